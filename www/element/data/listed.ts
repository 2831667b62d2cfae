/** The rows of a list of contacts or of visits, numbered and laid out once. No filter changes them. */

import { type CheckedContacts, type CheckedVisits, checkDataset } from "../../api/dataset.ts";
import type { Entities } from "../../api/entities.ts";
import { cancelled } from "../../api/error.ts";
import type { Network } from "../../api/network.ts";
import { Connection } from "../../api/remote/connection.ts";
import type { CallOptions, ContactQuery, WorkerGraph } from "../../api/worker.ts";
import { type Layout, layOutNetwork } from "../../render/geometry/layout.ts";
import type { ContactData, VisitData } from "./source.ts";
import { Subset } from "./subset.ts";

export type ListedData = ContactData | VisitData;

export interface Listed {
  entities: Entities;
  names: string[];
  /** The first start and the last end of each entity. */
  lifespans: Float64Array;
  network: Network;
  /** x and y for each entity, as the force layout gave them. */
  places: Float64Array;
  layout: Layout;
  /** The rows that concern only some of the entities. */
  among(subset: Subset, data: ListedData): ListedData;
}

/** `graph` is that of all the data. The entities that `older` has stay where they are. */
export async function listed(
  data: ListedData,
  graph: WorkerGraph<ContactQuery>,
  older: Listed | undefined,
  call: CallOptions,
): Promise<Listed> {
  const { checked, entities } = checkDataset(data);
  const rows = checked as CheckedContacts | CheckedVisits;
  const isOfVisits = rows.kind === "visits";
  const { sources, targets, starts, ends } = isOfVisits ? await contactsOf(graph, call) : rows;
  const network = { length: entities.length, sources, targets, starts, ends };
  const places = await placesOf(network, older && knownPlaces(entities, older), call);
  const members = isOfVisits ? [rows.entities] : [sources, targets];
  return {
    entities,
    names: entities.names(members[0], isOfVisits ? data.names : undefined),
    lifespans: lifespansOf(entities.length, members, rows),
    network,
    places,
    layout: layOutNetwork(places),
    among(subset, given) {
      const isKept = (row: number) => members.every((column) => subset.numberOf(column[row]) >= 0);
      return rowsOf(given, rows, Subset.of(isKept, rows.starts.length));
    },
  };
}

/** NaN for an entity that is new. Nothing if most are, since the old places would then mislead. */
function knownPlaces({ ids }: Entities, older: Listed): Float64Array | undefined {
  const rows = ids.map((id) => older.entities.numberOf(id));
  if (2 * rows.filter((row) => row !== undefined).length < rows.length) return undefined;
  return new Float64Array(2 * rows.length).map((_, at) => {
    const row = rows[at >> 1];
    return row === undefined ? Number.NaN : older.places[2 * row + (at % 2)];
  });
}

async function placesOf(
  network: Network,
  known: Float64Array | undefined,
  call: CallOptions,
): Promise<Float64Array> {
  if (known && !known.some(Number.isNaN)) return known;
  const worker = new Connection();
  const places = await worker.callOrClose("placeNetwork", [{ ...network, known }], call);
  worker.close(cancelled());
  return places;
}

/** The engine alone knows who met at a place. */
async function contactsOf(
  graph: WorkerGraph<ContactQuery>,
  call: CallOptions,
): Promise<Omit<Network, "length">> {
  const query = { pattern: "edge", tau: 0 } as const;
  const count = Number(await graph.count(query, call));
  const sources = new Uint32Array(count);
  const targets = new Uint32Array(count);
  const starts = new Float64Array(count);
  const ends = new Float64Array(count);
  let row = 0;
  for await (const batch of graph.list(query, call)) {
    starts.set(batch.starts, row);
    ends.set(batch.ends, row);
    for (let at = 0; at < batch.length; at++, row++) {
      sources[row] = batch.members[2 * at];
      targets[row] = batch.members[2 * at + 1];
    }
  }
  return { sources, targets, starts, ends };
}

type Spans = Pick<Network, "starts" | "ends">;

/** `members` are the columns that have each row's entities. */
function lifespansOf(length: number, members: Uint32Array[], { starts, ends }: Spans) {
  const lifespans = new Float64Array(2 * length).map((_, at) => (at % 2 ? -Infinity : Infinity));
  for (const entities of members) {
    for (const [row, entity] of entities.entries()) {
      lifespans[2 * entity] = Math.min(lifespans[2 * entity], starts[row]);
      lifespans[2 * entity + 1] = Math.max(lifespans[2 * entity + 1], ends[row]);
    }
  }
  return lifespans;
}

function rowsOf(data: ListedData, { starts, ends }: Spans, kept: Subset): ListedData {
  const pick = <Value>(column: ArrayLike<Value>) => Array.from(kept.rows, (row) => column[row]);
  const shared = {
    starts: kept.pick(starts),
    ends: kept.pick(ends),
    attributes: kept.pickAttributes(data.attributes),
  };
  if (data.kind === "contacts") {
    return { ...data, ...shared, sources: pick(data.sources), targets: pick(data.targets) };
  }
  const names = data.names && pick(data.names);
  return { ...data, ...shared, ids: pick(data.ids), places: pick(data.places), names };
}
