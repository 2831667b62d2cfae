/** A list of contacts or of visits. A row is an entity, which lives from its first to its last. */

import {
  type CallOptions,
  type ContactQuery,
  createGraph,
  type WorkerGraph,
} from "../../api/worker.ts";
import { readAttributes } from "./attributes.ts";
import { graphUnder, hasConditions } from "./conditions.ts";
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
import { entityTable, type Loaded, withNotes } from "./source.ts";

type Columns = Record<string, string[]>;

/** A file with fewer columns has no two to spare for an attribute of entities. */
const LEAST_COLUMNS = 5;

/** For a contact list, the attributes of its entities. Its other columns say something of a contact. */
async function entityColumnsOf(loaded: Loaded, { signal }: CallOptions): Promise<Columns> {
  const { data, columns } = loaded;
  const isBare = data.header && data.header.length < LEAST_COLUMNS && !columns?.entities;
  return isBare ? {} : (await readAttributes(loaded, signal)).ofEntities;
}

export class ContactList extends ShownDataset {
  readonly capabilities: Capabilities = {
    ...STORED,
    hasMeetings: true,
    hasPresence: this.loaded.data.kind === "visits",
    hasRadius: false,
    canApproximate: false,
  };
  readonly queries: Queries;
  readonly #listed: Listed;
  /** Nothing for visits, whose rows each have one entity. */
  readonly #entityColumns: Columns | undefined;

  /** It has a worker, until its queries are freed. */
  static async open(recipe: Recipe, source: ListedData, call: CallOptions): Promise<ContactList> {
    const { loaded, filter, conditions, like, older } = recipe;
    const isNarrowed = filter || hasConditions(conditions);
    const placed = older instanceof ContactList ? older.#listed : undefined;
    // The engine checks the contacts, so it sees them first.
    let graph: WorkerGraph<ContactQuery> | undefined =
      isNarrowed && like ? undefined : await createGraph(source, call);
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
      const data = subset ? all.among(subset, source) : source;
      if (isNarrowed || !graph) {
        void graph?.free();
        graph = await graphUnder(conditions, data, call);
      }
      const parts = {
        ...recipe,
        loaded: noted,
        data: entityRows,
        lifespans: subset ? subset.spread(subset.pick(lifespans, 2), Number.NaN, 2) : lifespans,
        layout,
        sourceRows: entities.firstRows,
      };
      const columns = source.kind === "contacts" ? await entityColumnsOf(loaded, call) : undefined;
      const queries = meetingQueries(graph, data, entities, ({ radius, eps, ...query }) => query);
      return new ContactList(parts, all, queries, columns);
    } catch (error) {
      void graph?.free();
      throw error;
    }
  }

  private constructor(parts: DatasetParts, all: Listed, queries: Queries, columns?: Columns) {
    super(parts);
    this.queries = queries;
    this.#listed = all;
    this.#entityColumns = columns;
    this.pointData.hasMeetings = true;
    this.pointData.labelOf = (row) => this.name(row);
  }

  override get metrics() {
    return [];
  }

  override get columnNames(): string[] {
    return this.#entityColumns ? Object.keys(this.#entityColumns) : super.columnNames;
  }

  override hasColumn(name: string): boolean {
    return this.#entityColumns ? this.columnNames.includes(name) : super.hasColumn(name);
  }

  override async columns(names: readonly string[], signal: AbortSignal): Promise<Columns> {
    const known = this.#entityColumns;
    if (!known) return super.columns(names, signal);
    return Object.fromEntries(Object.entries(known).filter(([name]) => names.includes(name)));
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
