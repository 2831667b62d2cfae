/** Entities that move. A row is an entity, whose lifespan runs from its first fix to its last. */
import type { OrderedFixes } from "../../api/ordered-fixes.ts";
import { patternInfo } from "../../api/patterns.ts";
import { connectionOf } from "../../api/remote/graph.ts";
import { unitsOf } from "../../api/units.ts";
import type { CallOptions } from "../../api/worker.ts";
import { LEFT_OUT, TrackLayout } from "../../render/tracks/track-layout.ts";
import { evenUnit, type Quantity, quantityOf, type Span, type Unit } from "../text/units.ts";
import { areSameConditions, graphUnder } from "./conditions.ts";
import { Ruler } from "./distances.ts";
import { FixTable } from "./fix-table.ts";
import { meetingQueries } from "./meeting-queries.ts";
import type { FullQuery, Queries } from "./queries.ts";
import {
  type Capabilities,
  type DatasetParts,
  type Recipe,
  ShownDataset,
  STORED,
} from "./shown-dataset.ts";
import { entityTable, type Loaded, type TrackData, withNotes } from "./source.ts";
import { Subset } from "./subset.ts";

/** A tail reaches back this share of the period. */
const TAIL = 1 / 120;

function fixesOf(subset: Subset, data: TrackData, { owners }: FixTable): TrackData {
  const kept = Subset.of((row) => subset.numberOf(owners[row]) >= 0, owners.length);
  const { ids, names } = data;
  return {
    ...data,
    attributes: kept.pickAttributes(data.attributes),
    ids: Array.from(kept.rows, (row) => ids[row]),
    names: names && Array.from(kept.rows, (row) => names[row]),
    times: kept.pick(data.times),
    breaks: Array.from(data.breaks ?? [], (row) => kept.numberOf(row)).filter((row) => row >= 0),
    coords: kept.pick(data.coords, data.dim),
  };
}

function readGap(gap: string | number, units: Unit[]): Quantity {
  return typeof gap === "number"
    ? { amount: gap, unit: evenUnit(units, gap) }
    : quantityOf("maxGap", gap, units);
}

/** What was said of one `maxGap` is not true of another. */
function withoutGapNotes(loaded: Loaded): Loaded {
  const { notes = [], noteDetails = [] } = loaded.data;
  const stale = noteDetails.filter(({ option }) => option === "maxGap");
  const kept = {
    notes: notes.filter((text) => !stale.some(({ message }) => message === text)),
    noteDetails: noteDetails.filter((note) => !stale.includes(note)),
  };
  return { ...loaded, data: { ...loaded.data, ...kept } };
}

/** When the entities are present, as the engine has settled it. */
type Presence = Pick<OrderedFixes, "endsStretch" | "maxGap" | "step" | "defaultGap">;

/** A condition may leave out all of an entity's fixes. */
function isEverPresent(row: number, { fixes }: FixTable, { endsStretch }: Presence): boolean {
  const marks = endsStretch.subarray(fixes.offsets[row], fixes.offsets[row + 1]);
  return marks.some((mark) => mark !== LEFT_OUT);
}

export class Tracks extends ShownDataset {
  readonly capabilities: Capabilities = {
    ...STORED,
    hasMeetings: true,
    hasPresence: true,
    canScorePairs: !this.loaded.live,
  };
  readonly queries: Queries;
  override readonly maxGap: Quantity;
  override readonly sampling: Presence;
  override readonly ruler: Ruler;
  readonly #table: FixTable;
  readonly #trackLayout: TrackLayout;
  /** The shares of the period between which each entity is ever present. */
  readonly #shares: Float32Array;
  #slow: { row: number; step: number }[] | undefined;

  /** It has a worker, until its queries are freed. */
  static async open(recipe: Recipe, source: TrackData, call: CallOptions): Promise<Tracks> {
    const { loaded, axes, filter, conditions, like } = recipe;
    // The engine refuses any other.
    const metric = recipe.metric as TrackData["metric"];
    const units = unitsOf(source).durations;
    const asked = recipe.maxGap ?? source.maxGap ?? like?.maxGap?.amount;
    const given = asked === undefined ? undefined : readGap(asked, units);
    const whole = { ...source, metric, maxGap: given?.amount };
    const known = like instanceof Tracks ? like : undefined;
    // The engine checks and orders all the fixes, unless it has done so in this way before.
    const isSettled =
      filter &&
      known &&
      known.maxGap.amount === given?.amount &&
      areSameConditions(known.conditions, conditions);
    let graph = isSettled ? undefined : await graphUnder(conditions, whole, call);
    try {
      const ordered = graph && (await connectionOf(graph).call("fixes", [], call));
      const { table, presence } = Tracks.#settled(whole, ordered, axes, known);
      const amount = presence.maxGap;
      const maxGap = given ?? readGap(amount, units);
      const notedGap = like?.maxGap?.amount ?? source.maxGap ?? amount;
      const noted = withNotes(
        notedGap === amount ? loaded : withoutGapNotes(loaded),
        graph?.noteDetails ?? [],
      );
      const all = table.lifespans;
      const rows = { ids: table.entities.ids, names: table.names, lifespans: all };
      const entityRows = entityTable(noted.data as TrackData, rows);
      const subset = filter?.subsetOf(entityRows);
      const data = {
        ...(subset ? fixesOf(subset, source, table) : source),
        metric,
        maxGap: amount,
      };
      if (subset || !graph) {
        void graph?.free();
        graph = await graphUnder(conditions, data, call);
      }
      const isShown = (row: number) =>
        subset?.numberOf(row) !== -1 && isEverPresent(row, table, presence);
      const shown = Subset.of(isShown, table.entities.length);
      const parts = {
        ...recipe,
        loaded: noted,
        data: entityRows,
        lifespans: shown.spread(shown.pick(all, 2), Number.NaN, 2),
        layout: table.layout,
        sourceRows: table.entities.firstRows,
      };
      const queries = meetingQueries(graph, data, table.entities, (query) => query);
      return new Tracks(parts, table, presence, maxGap, queries);
    } catch (error) {
      void graph?.free();
      throw error;
    }
  }

  /** One of `ordered` and `known` is given. */
  static #settled(
    data: TrackData,
    ordered: OrderedFixes | undefined,
    axes: Recipe["axes"],
    known: Tracks | undefined,
  ): { table: FixTable; presence: Presence } {
    const { endsStretch, maxGap, step, defaultGap } = ordered ?? (known as Tracks).sampling;
    // A greatest speed drops the spikes, and so may leave other fixes.
    const kept = known && (!ordered || known.#table.has(ordered)) ? known.#table : undefined;
    const table = kept ?? new FixTable(data, ordered as OrderedFixes, axes);
    return { table, presence: { endsStretch, maxGap, step, defaultGap } };
  }

  private constructor(
    parts: DatasetParts,
    table: FixTable,
    presence: Presence,
    maxGap: Quantity,
    queries: Queries,
  ) {
    super(parts);
    const tail = TAIL * (this.period[1] - this.period[0]);
    this.queries = queries;
    this.maxGap = maxGap;
    this.sampling = presence;
    this.#table = table;
    this.#trackLayout = new TrackLayout(
      table.fixes,
      presence.endsStretch,
      tail,
      (row) => this.isPoint(row),
      (y) => this.pointData.layout.unitAt(y, this.metric),
    );
    this.#shares = this.pointData.times.slice();
    this.ruler = new Ruler(this.#trackLayout, table.coords, this.data.dim);
    this.pointData.tracks = this.#trackLayout;
    this.pointData.hasMeetings = true;
    this.pointData.isGrowing = this.loaded.live !== undefined;
    this.pointData.labelOf = (row) => this.name(row);
  }

  override get metrics() {
    return [this.metric];
  }

  override presence(row: number): Span[] {
    return this.#trackLayout.presence(row);
  }

  /** Of several, it is the middle one, so that a stray with two fixes does not decide. */
  override slowTracker(): { row: number; step: number } | undefined {
    const { offsets, times } = this.#table.fixes;
    this.#slow ??= Array.from({ length: this.length }, (_, row) => {
      const own = times.subarray(offsets[row], offsets[row + 1]);
      const steps = own
        .subarray(1)
        .map((time, at) => time - own[at])
        .sort();
      return { row, step: steps[steps.length >> 1] };
    })
      .filter(({ row, step }) => this.isPoint(row) && step > this.maxGap.amount)
      .sort((a, b) => a.step - b.step);
    return this.#slow[(this.#slow.length - 1) >> 1];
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
