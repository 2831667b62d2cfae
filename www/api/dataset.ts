/** Checks the types of a data set, and numbers its ids. */
import type { Described } from "./attributes.ts";
import {
  asCount,
  asFloats,
  asList,
  asObject,
  asOptionalAmount,
  asString,
  refuse,
} from "./checks.ts";
import { Entities } from "./entities.ts";
import type { Table } from "./table.ts";
import type {
  Contacts,
  CustomPoints,
  Dataset,
  Distance,
  Id,
  Labels,
  OfPoints,
  Points,
  Tracks,
  Visits,
  WithUnits,
} from "./types.ts";
import { type Units, unitsOf } from "./units.ts";

function numberPoints(ids: ArrayLike<Id>): Uint32Array {
  const entities = new Entities();
  return new Uint32Array(asList("ids", ids).length).map((_, row) =>
    entities.addPoint(ids[row], row),
  );
}

export interface CheckedPoints {
  kind?: "points";
  coords: Float64Array;
  dim: number;
  starts: Float64Array;
  ends: Float64Array;
  entities?: Uint32Array;
  metric: string | Distance;
}

function checkPoints(points: Points | CustomPoints): CheckedPoints {
  const given = asObject("the input", points, "{ coords, dim, starts, ends }");
  const { coords, dim, starts, ends, ids } = given;
  const metric = given.metric ?? "euclidean";
  const isBare = typeof metric === "function" && !coords?.length;
  return {
    coords: asFloats("coords", isBare ? [] : (coords as ArrayLike<number>)),
    dim: isBare ? 0 : asCount("dim", dim),
    starts: asFloats("starts", starts),
    ends: asFloats("ends", ends),
    entities: ids ? numberPoints(ids) : undefined,
    metric: typeof metric === "function" ? metric : asString("metric", metric),
  };
}

export interface CheckedTracks {
  kind: "tracks";
  entities: Uint32Array;
  times: Float64Array;
  coords: Float64Array;
  dim: number;
  metric: string;
  maxGap?: number;
  breaks?: Uint32Array;
}

/** The number of each row's id. `name` is that of the column, for messages. */
function numberRows(name: string, ids: ArrayLike<Id>, numbering: Entities): Uint32Array {
  const numbers = new Uint32Array(asList(name, ids).length);
  // The rows of one id mostly come together, and are then looked up once.
  for (let row = 0; row < numbers.length; ) {
    const id = ids[row];
    const number = numbering.add(id, name, row);
    do numbers[row++] = number;
    while (row < numbers.length && ids[row] === id);
  }
  return numbers;
}

function checkTracks(tracks: WithUnits<Tracks>, numbering: Entities, units: Units): CheckedTracks {
  const entities = numberRows("ids", tracks.ids, numbering);
  const metric = tracks.metric ?? "euclidean";
  if (typeof metric !== "string") refuse("metric", metric, "tracks need euclidean or haversine");
  return {
    kind: "tracks",
    entities,
    times: asFloats("times", tracks.times),
    coords: asFloats("coords", tracks.coords),
    dim: asCount("dim", tracks.dim),
    metric,
    maxGap: asOptionalAmount("maxGap", tracks.maxGap, units.durations),
    breaks:
      tracks.breaks &&
      Uint32Array.from(asList("breaks", tracks.breaks), (row) => asCount("a row in breaks", row)),
  };
}

export interface CheckedContacts {
  kind: "contacts";
  sources: Uint32Array;
  targets: Uint32Array;
  starts: Float64Array;
  ends: Float64Array;
}

function checkContacts(contacts: Contacts, numbering: Entities): CheckedContacts {
  const sources = new Uint32Array(asList("sources", contacts.sources).length);
  const targets = new Uint32Array(asList("targets", contacts.targets).length);
  // The engine refuses lengths that differ.
  for (let row = 0; row < Math.min(sources.length, targets.length); row++) {
    sources[row] = numbering.add(contacts.sources[row], "sources", row);
    targets[row] = numbering.add(contacts.targets[row], "targets", row);
  }
  const starts = asFloats("starts", contacts.starts);
  return { kind: "contacts", sources, targets, starts, ends: asFloats("ends", contacts.ends) };
}

export interface CheckedVisits {
  kind: "visits";
  entities: Uint32Array;
  places: Uint32Array;
  placeNames: string[];
  starts: Float64Array;
  ends: Float64Array;
}

function checkVisits(visits: Visits, numbering: Entities): CheckedVisits {
  const places = new Entities();
  return {
    kind: "visits",
    entities: numberRows("ids", visits.ids, numbering),
    places: numberRows("places", visits.places, places),
    placeNames: places.ids.map(String),
    starts: asFloats("starts", visits.starts),
    ends: asFloats("ends", visits.ends),
  };
}

export type CheckedDataset = CheckedPoints | CheckedTracks | CheckedContacts | CheckedVisits;

/** What the engine takes, the ids that its numbers stand for, and the units that text is read in. */
export interface Numbered {
  checked: CheckedDataset;
  /** Points have none. */
  entities: Entities;
  units: Units;
  described: Described;
}

/** What a graph keeps of that. It holds none of the arrays that were copied. */
export type Known = Pick<Numbered, "units" | "described"> & { ids: Id[] };

export function checkDataset(dataset: Dataset | (CustomPoints & OfPoints & Labels)): Numbered {
  const given = asObject("the input", dataset, "{ coords, dim, starts, ends }");
  const entities = new Entities();
  const units = unitsOf(given);
  const checked = checkRows(given, entities, units);
  const idColumns = (given as Partial<Table>).columns?.idParts;
  const described = {
    attributes: given.attributes,
    ids: (given.kind ?? "points") === "points" ? (given as Points).ids : entities.ids,
    idColumn: idColumns?.length === 1 ? idColumns[0] : undefined,
  };
  return { checked, entities, units, described };
}

function checkRows(
  given: Dataset | (CustomPoints & OfPoints),
  entities: Entities,
  units: Units,
): CheckedDataset {
  if (given.kind === "tracks") return checkTracks(given, entities, units);
  if (given.kind === "contacts") return checkContacts(given, entities);
  if (given.kind === "visits") return checkVisits(given, entities);
  if ((given.kind ?? "points") !== "points") {
    refuse("kind", given.kind, "use points, tracks, contacts or visits");
  }
  return checkPoints(given);
}
