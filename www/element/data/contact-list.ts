/** A list of contacts. A row is an entity, whose lifespan runs from its first contact to its last. */

import { type CheckedContacts, checkDataset } from "../../api/dataset.ts";
import type { Entities } from "../../api/entities.ts";
import { cancelled } from "../../api/error.ts";
import type { Network } from "../../api/network.ts";
import { Connection } from "../../api/remote/connection.ts";
import { type CallOptions, createGraph } from "../../api/worker.ts";
import { type Layout, layOutNetwork } from "../../render/geometry/layout.ts";
import { meetingQueries } from "./meeting-queries.ts";
import type { Queries } from "./queries.ts";
import {
  type Capabilities,
  type Contact,
  type DatasetParts,
  type Recipe,
  ShownDataset,
  STORED,
} from "./shown-dataset.ts";
import { type ContactData, entityTable, withNotes } from "./source.ts";
import { Subset } from "./subset.ts";

/** All the contacts, numbered once. Filters do not change it. */
interface Numbered {
  entities: Entities;
  network: Network;
  layout: Layout;
}

async function numbered(data: ContactData, call: CallOptions): Promise<Numbered> {
  const { checked, entities } = checkDataset(data);
  const { sources, targets, starts, ends } = checked as CheckedContacts;
  const network = { length: entities.length, sources, targets, starts, ends };
  const worker = new Connection();
  const places = await worker.callOrClose("placeNetwork", [network], call);
  worker.close(cancelled());
  return { entities, network, layout: layOutNetwork(places) };
}

function lifespansOf({ length, sources, targets, starts, ends }: Network): Float64Array {
  const lifespans = new Float64Array(2 * length).map((_, at) => (at % 2 ? -Infinity : Infinity));
  for (const entities of [sources, targets]) {
    for (const [row, entity] of entities.entries()) {
      lifespans[2 * entity] = Math.min(lifespans[2 * entity], starts[row]);
      lifespans[2 * entity + 1] = Math.max(lifespans[2 * entity + 1], ends[row]);
    }
  }
  return lifespans;
}

function contactsOf(
  subset: Subset,
  data: ContactData,
  { entities, network }: Numbered,
): ContactData {
  const { sources, targets, starts, ends } = network;
  const isKept = (row: number) =>
    Math.min(subset.numberOf(sources[row]), subset.numberOf(targets[row])) >= 0;
  const kept = Subset.of(isKept, starts.length);
  const idsOf = (numbers: Uint32Array) =>
    Array.from(kept.rows, (row) => entities.ids[numbers[row]]);
  return {
    ...data,
    sources: idsOf(sources),
    targets: idsOf(targets),
    starts: kept.pick(starts),
    ends: kept.pick(ends),
  };
}

export class ContactList extends ShownDataset {
  readonly capabilities: Capabilities = {
    ...STORED,
    hasMeetings: true,
    hasRadius: false,
    canApproximate: false,
  };
  readonly queries: Queries;
  readonly #numbered: Numbered;

  /** It has a worker, until its queries are freed. */
  static async open(recipe: Recipe, source: ContactData, call: CallOptions): Promise<ContactList> {
    const { loaded, filter, like } = recipe;
    // The engine checks the contacts, so it sees them first.
    let graph = filter && like ? undefined : await createGraph(source, call);
    try {
      const all = like instanceof ContactList ? like.#numbered : await numbered(source, call);
      const { entities, network, layout } = all;
      const noted = withNotes(loaded, graph?.noteDetails ?? []);
      const subset = filter && Subset.of(filter, entities.length);
      const data = subset ? contactsOf(subset, source, all) : source;
      if (subset || !graph) {
        void graph?.free();
        graph = await createGraph(data, call);
      }
      const lifespans = lifespansOf(network);
      const parts = {
        ...recipe,
        loaded: noted,
        data: entityTable(noted.data as ContactData, {
          ids: entities.ids,
          names: entities.ids.map(String),
          lifespans,
        }),
        lifespans: subset ? subset.spread(subset.pick(lifespans, 2), Number.NaN, 2) : lifespans,
        layout,
      };
      const queries = meetingQueries(graph, data, entities, ({ radius, eps, ...query }) => query);
      return new ContactList(parts, all, queries);
    } catch (error) {
      void graph?.free();
      throw error;
    }
  }

  private constructor(parts: DatasetParts, all: Numbered, queries: Queries) {
    super(parts);
    this.queries = queries;
    this.#numbered = all;
    this.pointData.labelOf = (row) => this.name(row);
  }

  override get metrics() {
    return [];
  }

  /** A column says something of a contact, and not of an entity. */
  override get columnNames(): string[] {
    return [];
  }

  override contactsAmong(rows: readonly number[]): Contact[] {
    const { sources, targets, starts, ends } = this.#numbered.network;
    const wanted = new Set(rows);
    const found: Contact[] = [];
    for (let row = 0; row < starts.length; row++) {
      if (!wanted.has(sources[row]) || !wanted.has(targets[row])) continue;
      found.push({ pair: [sources[row], targets[row]], span: [starts[row], ends[row]] });
    }
    return found;
  }
}
