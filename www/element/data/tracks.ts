/** Entities that move. A row is an entity, whose lifespan runs from its first fix to its last. */
import { patternInfo } from "../../api/patterns.ts";
import { connectionOf } from "../../api/remote/graph.ts";
import { type CallOptions, createGraph, type WorkerGraph } from "../../api/worker.ts";
import { TrackLayout } from "../../render/tracks/track-layout.ts";
import { evenUnit, type Quantity, quantityOf, type Span, type Unit } from "../text/units.ts";
import {
  type Capabilities,
  Dataset,
  type DatasetParts,
  type Recipe,
  STORED,
  unitsOf,
} from "./dataset.ts";
import { Ruler } from "./distances.ts";
import { FixTable } from "./fix-table.ts";
import { meetingQueries } from "./meeting-queries.ts";
import type { FullQuery, Queries } from "./queries.ts";
import { entityTable, type TrackData, withNotes } from "./source.ts";
import { Subset } from "./subset.ts";

/** A tail reaches back this share of the period. */
const TAIL = 1 / 120;

function fixesOf(subset: Subset, data: TrackData, { owners }: FixTable): TrackData {
  const kept = Subset.of((row) => subset.numberOf(owners[row]) >= 0, owners.length);
  const { ids, names } = data;
  return {
    ...data,
    ids: Array.from(kept.rows, (row) => ids[row]),
    names: names && Array.from(kept.rows, (row) => names[row]),
    times: kept.pick(data.times),
    coords: kept.pick(data.coords, data.dim),
  };
}

/** An entity's name may be on only some of its rows. */
function namesOf({ ids, names }: TrackData, { entities, owners }: FixTable): string[] {
  const found = entities.ids.map(String);
  for (let row = owners.length - 1; names && row >= 0; row--) {
    if (names[row] && names[row] !== String(ids[row])) found[owners[row]] = names[row];
  }
  return found;
}

function readGap(gap: string | number, units: Unit[]): Quantity {
  return typeof gap === "number"
    ? { amount: gap, unit: evenUnit(units, gap) }
    : quantityOf("maxGap", gap, units);
}

async function usualMaxGap(graph: WorkerGraph | undefined): Promise<number> {
  return (graph && (await connectionOf(graph).call("maxGap", []))) ?? 0;
}

export class Tracks extends Dataset {
  readonly capabilities: Capabilities = { ...STORED, hasMeetings: true };
  readonly queries: Queries;
  override readonly maxGap: Quantity;
  override readonly ruler: Ruler;
  readonly #table: FixTable;
  readonly #trackLayout: TrackLayout;
  /** The shares of the period between which each entity is ever present. */
  readonly #shares: Float32Array;

  /** It has a worker, until its queries are freed. */
  static async open(recipe: Recipe, source: TrackData, call: CallOptions): Promise<Tracks> {
    const { loaded, axes, filter, like } = recipe;
    // The engine refuses any other.
    const metric = recipe.metric as TrackData["metric"];
    const units = unitsOf(source);
    const asked = recipe.maxGap ?? source.maxGap;
    const given = asked === undefined ? undefined : readGap(asked, units);
    // The engine checks the fixes, so with no filter it sees them first.
    const index = (data: TrackData) =>
      createGraph({ ...data, metric, maxGap: given?.amount }, call);
    let graph = filter && like ? undefined : await index(source);
    try {
      const table =
        like instanceof Tracks ? like.#table : new FixTable(source, metric === "haversine", axes);
      const amount = given?.amount ?? like?.maxGap?.amount ?? (await usualMaxGap(graph));
      const maxGap = given ?? readGap(amount, units);
      const noted = withNotes(loaded, graph?.notes ?? []);
      const subset = filter && Subset.of(filter, table.entities.length);
      const data = {
        ...(subset ? fixesOf(subset, source, table) : source),
        metric,
        maxGap: amount,
      };
      if (subset || !graph) {
        void graph?.free();
        graph = await createGraph(data, call);
      }
      const all = table.lifespans;
      const rows = { ids: table.entities.ids, names: namesOf(source, table), lifespans: all };
      const parts = {
        ...recipe,
        loaded: noted,
        data: entityTable(noted.data as TrackData, rows),
        lifespans: subset ? subset.spread(subset.pick(all, 2), Number.NaN, 2) : all,
        layout: table.layout,
        sourceRows: table.entities.firstRows,
      };
      const queries = meetingQueries(graph, data, table.entities, (query) => query);
      return new Tracks(parts, table, maxGap, queries);
    } catch (error) {
      void graph?.free();
      throw error;
    }
  }

  private constructor(parts: DatasetParts, table: FixTable, maxGap: Quantity, queries: Queries) {
    super(parts);
    const tail = TAIL * (this.period[1] - this.period[0]);
    this.queries = queries;
    this.maxGap = maxGap;
    this.#table = table;
    this.#trackLayout = new TrackLayout(
      table.fixes,
      maxGap.amount,
      tail,
      (row) => this.isPoint(row),
      (y) => this.pointData.layout.unitAt(y, this.metric),
    );
    this.#shares = this.pointData.times.slice();
    this.ruler = new Ruler(this.#trackLayout, table.coords, this.data.dim);
    this.pointData.tracks = this.#trackLayout;
    this.pointData.labelOf = (row) => this.name(row);
  }

  override get metrics() {
    return [this.metric];
  }

  override presence(row: number): Span[] {
    return this.#trackLayout.presence(row);
  }

  override drawFor({ pattern, radius, eps, bridge }: FullQuery): void {
    // The end of a path is furthest from the middle.
    const radii = Math.max(1, (patternInfo(pattern).figure.arity - 1) / 2);
    this.#trackLayout.maxSpread = bridge ? radii * radius * (1 + eps) : Infinity;
  }

  override moveTo(time: number): void {
    const { layout, times } = this.pointData;
    for (let row = 0; row < this.length; row++) {
      const [start, end] = this.lifespan(row);
      const place = start <= time && time <= end ? this.#trackLayout.placeAt(row, time) : undefined;
      if (place) layout.positions.set(place, 2 * row);
      times[2 * row] = place ? this.#shares[2 * row] : 0;
      times[2 * row + 1] = place ? this.#shares[2 * row + 1] : -1;
    }
  }
}
