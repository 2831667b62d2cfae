/** Checks the types of the three kinds of input, and numbers their ids. */
import { asCount, asFloats, asList, asObject, asOptional, asString, refuse } from "./checks.ts";
import type {
  Contacts,
  CustomPoints,
  Distance,
  Id,
  Input,
  OfPoints,
  Points,
  Tracks,
} from "./types.ts";

/** One Map holds at most 2^24 keys, so another is begun well before that. */
const MOST_KEYS = 2 ** 23;

/** A Map from ids to numbers, of any size. */
class IdMap {
  readonly #maps = [new Map<Id, number>()];

  get(id: Id): number | undefined {
    for (const map of this.#maps) {
      const number = map.get(id);
      if (number !== undefined) return number;
    }
    return undefined;
  }

  set(id: Id, number: number): void {
    if (this.#maps[0].set(id, number).size === MOST_KEYS) this.#maps.unshift(new Map());
  }
}

/** Numbers each id by the first row that has it. A missing id matches no other. */
function numberPoints(ids: ArrayLike<Id>): Uint32Array {
  const numbers = new Uint32Array(asList("ids", ids).length);
  const firstRows = new IdMap();
  for (let row = 0; row < numbers.length; row++) {
    const id = ids[row];
    const first = firstRows.get(id);
    numbers[row] = first ?? row;
    if (first === undefined && id !== undefined && id !== null && id !== "") firstRows.set(id, row);
  }
  return numbers;
}

/** Numbers ids in order of first appearance. */
class Numbering {
  readonly entities: Id[] = [];
  readonly #numbers = new IdMap();

  /** `name` and `row` are for the message. */
  number(id: Id, name: string, row: number): number {
    const known = this.#numbers.get(id);
    if (known !== undefined) return known;
    const isId = typeof id === "string" ? id !== "" : typeof id === "bigint" || Number.isFinite(id);
    if (!isId) refuse(`${name}[${row}]`, id, "give every row an id, as a string or a number");
    this.#numbers.set(id, this.entities.length);
    return this.entities.push(id) - 1;
  }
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

export function checkPoints(points: Points | CustomPoints): CheckedPoints {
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
}

function checkTracks(tracks: Tracks, numbering: Numbering): CheckedTracks {
  const ids = asList("ids", tracks.ids);
  const entities = new Uint32Array(ids.length);
  // The fixes of one id mostly come together, and are then looked up once.
  for (let row = 0; row < entities.length; ) {
    const id = ids[row];
    const number = numbering.number(id, "ids", row);
    do entities[row++] = number;
    while (row < entities.length && ids[row] === id);
  }
  const metric = tracks.metric ?? "euclidean";
  if (typeof metric !== "string") refuse("metric", metric, "tracks need euclidean or haversine");
  return {
    kind: "tracks",
    entities,
    times: asFloats("times", tracks.times),
    coords: asFloats("coords", tracks.coords),
    dim: asCount("dim", tracks.dim),
    metric,
    maxGap: asOptional("maxGap", tracks.maxGap),
  };
}

export interface CheckedContacts {
  kind: "contacts";
  sources: Uint32Array;
  targets: Uint32Array;
  starts: Float64Array;
  ends: Float64Array;
}

function checkContacts(contacts: Contacts, numbering: Numbering): CheckedContacts {
  const sources = new Uint32Array(asList("sources", contacts.sources).length);
  const targets = new Uint32Array(asList("targets", contacts.targets).length);
  // The engine refuses lengths that differ.
  for (let row = 0; row < Math.min(sources.length, targets.length); row++) {
    sources[row] = numbering.number(contacts.sources[row], "sources", row);
    targets[row] = numbering.number(contacts.targets[row], "targets", row);
  }
  const starts = asFloats("starts", contacts.starts);
  return { kind: "contacts", sources, targets, starts, ends: asFloats("ends", contacts.ends) };
}

export type CheckedInput = CheckedPoints | CheckedTracks | CheckedContacts;

/** What the engine takes, and the ids that its numbers stand for. Points have none. */
export function checkInput(input: Input | (CustomPoints & OfPoints)): {
  checked: CheckedInput;
  entities: Id[];
} {
  const given = asObject("the input", input, "{ coords, dim, starts, ends }");
  const numbering = new Numbering();
  const { entities } = numbering;
  if (given.kind === "tracks") return { checked: checkTracks(given, numbering), entities };
  if (given.kind === "contacts") return { checked: checkContacts(given, numbering), entities };
  if ((given.kind ?? "points") !== "points") {
    refuse("kind", given.kind, "use points, tracks or contacts");
  }
  return { checked: checkPoints(given), entities };
}
