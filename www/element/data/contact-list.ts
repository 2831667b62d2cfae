/** A list of contacts or of visits. A row is an entity, which lives from its first to its last. */

import {
  type CallOptions,
  type ContactQuery,
  createGraph,
  type WorkerGraph,
} from "../../api/worker.ts";
import { type Listed, type ListedData, listed } from "./listed.ts";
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
import { entityTable, withNotes } from "./source.ts";

export class ContactList extends ShownDataset {
  readonly capabilities: Capabilities = {
    ...STORED,
    hasMeetings: true,
    hasRadius: false,
    canApproximate: false,
  };
  readonly queries: Queries;
  readonly #listed: Listed;

  /** It has a worker, until its queries are freed. */
  static async open(recipe: Recipe, source: ListedData, call: CallOptions): Promise<ContactList> {
    const { loaded, filter, like, older } = recipe;
    const placed = older instanceof ContactList ? older.#listed : undefined;
    // The engine checks the contacts, so it sees them first.
    let graph = filter && like ? undefined : await createGraph(source, call);
    try {
      const all =
        like instanceof ContactList
          ? like.#listed
          : await listed(source, graph as WorkerGraph<ContactQuery>, placed, call);
      const { entities, names, lifespans, layout } = all;
      const noted = withNotes(loaded, graph?.noteDetails ?? []);
      const rows = { ids: entities.ids, names, lifespans };
      const entityRows = entityTable(noted.data as ListedData, rows);
      const subset = filter?.subsetOf(entityRows);
      const data = subset ? all.among(subset) : source;
      if (subset || !graph) {
        void graph?.free();
        graph = await createGraph(data, call);
      }
      const parts = {
        ...recipe,
        loaded: noted,
        data: entityRows,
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

  private constructor(parts: DatasetParts, all: Listed, queries: Queries) {
    super(parts);
    this.queries = queries;
    this.#listed = all;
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
    const { sources, targets, starts, ends } = this.#listed.network;
    const wanted = new Set(rows);
    const found: Contact[] = [];
    for (let row = 0; row < starts.length; row++) {
      if (!wanted.has(sources[row]) || !wanted.has(targets[row])) continue;
      found.push({ pair: [sources[row], targets[row]], span: [starts[row], ends[row]] });
    }
    return found;
  }
}
