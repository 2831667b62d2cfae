/** What every kind of data gives the element: rows with lifespans, places, units and abilities. */
import type { Conditions } from "../../api/conditions.ts";
import type { Id, MetricName } from "../../api/types.ts";
import { BARE, type Units, unitsOf } from "../../api/units.ts";
import { type Layout, layOut } from "../../render/geometry/layout.ts";
import type { PointData } from "../../render/state/render-state.ts";
import { ENGLISH } from "../text/language.ts";
import { type Quantity, roundStep, type Span, tidy, type Unit } from "../text/units.ts";
import { isolated, type Wording } from "../text/words.ts";
import { columnNames, hasColumn, readColumns } from "./columns.ts";
import { hasConditions } from "./conditions.ts";
import type { Ruler } from "./distances.ts";
import type { Filter } from "./filter.ts";
import type { FullQuery, Queries } from "./queries.ts";
import type { Loaded, ViewData } from "./source.ts";
import { mostOverlapping, type TimeAxis, timeAxisOf } from "./time-axis.ts";

/** What a kind of data can do. Nothing above this folder asks which kind it is. */
export interface Capabilities {
  /** Points come and go while they are shown, and their rows are used again. */
  isLive: boolean;
  /** Whether the same members can meet several times, and `bridge` can join their contacts. */
  hasMeetings: boolean;
  /** Whether it is known when each entity could have met others, as a share and chance need. */
  hasPresence?: boolean;
  hasRadius: boolean;
  /** Whether eps has any effect. */
  canApproximate: boolean;
  canScorePairs: boolean;
  /** Whether results can be charted over time and over tau, and counted for each point. */
  canSurvey: boolean;
  canExportResults: boolean;
  /** Whether it can be opened again: under another metric, on other axes or in a new worker. */
  canReopen: boolean;
}

/** What stored points can do. */
export const STORED: Capabilities = {
  isLive: false,
  hasMeetings: false,
  hasRadius: true,
  canApproximate: true,
  canScorePairs: true,
  canSurvey: true,
  canExportResults: true,
  canReopen: true,
};

/** What a data set is made from. To change any of these is to make another. */
export interface Recipe {
  loaded: Loaded;
  wording: Wording;
  metric: MetricName;
  axes: readonly [number, number] | undefined;
  filter?: Filter;
  maxGap?: string | number;
  conditions?: Conditions;
  /** The same data under another filter, `maxGap` or condition, whose layout and axis of time stay. */
  like?: ShownDataset;
  /** Older rows of the same data. Entities with no positions keep the places that they have there. */
  older?: ShownDataset;
}

export interface DatasetParts extends Recipe {
  /** The rows that results refer to. */
  data: ViewData;
  /** The row of the loaded data that each of those takes its other columns from, if not its own. */
  sourceRows?: readonly number[];
  /** By default the rows are laid out by their coordinates. */
  layout?: Layout;
  /** The start and the end of each row; NaN for one that is filtered out, or joined another. */
  lifespans: Float64Array;
}

export interface Contact {
  pair: [number, number];
  span: Span;
}

/** The period is cut into about this many round times. */
const TIME_STEPS = 1000;
/** Weeks and years since 1970 do not begin on round dates, and a bare unit has no size to keep. */
const UNEVEN_UNITS = ["w", "y", ""];
const NORMS: MetricName[] = ["euclidean", "manhattan", "chebyshev", "minkowski:3"];

export abstract class ShownDataset {
  abstract readonly capabilities: Capabilities;
  /** None for data that keeps no past. */
  abstract readonly queries: Queries | undefined;
  readonly loaded: Loaded;
  readonly data: ViewData;
  readonly wording: Wording;
  readonly metric: MetricName;
  readonly axes: readonly [number, number] | undefined;
  readonly pointData: PointData;
  readonly hasDates: boolean;
  readonly units: Units;
  readonly timeUnits: Unit[];
  readonly lengthUnits: Unit[];
  /** Whether times that are plain numbers are calendar years. */
  readonly hasYears: boolean;
  readonly filter: Filter | undefined;
  readonly conditions: Conditions;
  readonly period: Span;
  readonly longest: number;
  readonly long: number;
  protected readonly lifespans: Float64Array;
  readonly #axis: TimeAxis;
  #mostAtOnce: number | undefined;

  /** For entities that move. */
  readonly maxGap?: Quantity;
  /** The median time between fixes, and the `maxGap` that follows from it. */
  readonly sampling?: { step: number; defaultGap: number };
  readonly ruler?: Ruler;
  readonly #sourceRows: readonly number[] | undefined;

  constructor(parts: DatasetParts) {
    const { loaded, data, lifespans, wording, metric, axes, filter, like } = parts;
    this.#sourceRows = parts.sourceRows;
    this.loaded = loaded;
    this.data = data;
    this.lifespans = lifespans;
    this.wording = wording;
    this.metric = metric;
    this.filter = filter;
    this.conditions = parts.conditions ?? {};
    this.axes = axes && this.hasAxes(axes) ? axes : undefined;
    const units = unitsOf({ ...data, metric });
    this.units = units;
    this.hasDates = units.hasDates;
    this.timeUnits = units.durations;
    this.lengthUnits = units.lengths;

    // Data that opens under a filter or a condition has the axis of all its rows too.
    const unfiltered = () =>
      lifespans.map((_, at) => Number((at % 2 ? data.ends : data.starts)[at >> 1]));
    const isNarrowed = filter || hasConditions(this.conditions);
    this.#axis = like ? like.#axis : timeAxisOf(isNarrowed ? unfiltered() : lifespans);
    this.period = this.#axis.period;
    this.longest = this.#axis.longest;
    this.long = this.#axis.long;
    this.hasYears = units.durations === BARE && this.#axis.looksLikeYears;

    const times = new Float32Array(lifespans.length);
    for (let at = 0; at < times.length; at++) {
      // A row that is no point runs from 0 to -1.
      times[at] = Number.isNaN(lifespans[at]) ? -(at % 2) : this.share(lifespans[at]);
    }
    const layout =
      parts.layout ?? like?.pointData.layout ?? layOut(data, metric === "haversine", this.axes);
    this.pointData = { layout, times, scale: this };
  }

  get hasTimesOfDay(): boolean {
    return this.hasDates && !this.#axis.isInWholeDays;
  }

  /** Whether it has no point, for want of rows or under its filter. */
  get isEmpty(): boolean {
    return !this.capabilities.isLive && this.lifespans.every(Number.isNaN);
  }

  get length(): number {
    return this.lifespans.length / 2;
  }

  /** The metrics that make sense for these coordinates. */
  get metrics(): MetricName[] {
    if (this.metric === "haversine") return [this.metric];
    return this.data.dim > 1 ? [...NORMS, "cosine"] : NORMS;
  }

  /** The columns that say something of each row. */
  get columnNames(): string[] {
    return columnNames(this.loaded);
  }

  hasColumn(name: string): boolean {
    return hasColumn(this.loaded, name);
  }

  /** Columns of the loaded data, with a value for each row. */
  async columns(names: readonly string[], signal: AbortSignal): Promise<Record<string, string[]>> {
    const columns = Object.entries(await readColumns(this.loaded, names, signal));
    const forRows = (texts: string[]) => this.#sourceRows?.map((row) => texts[row]) ?? texts;
    return Object.fromEntries(columns.map(([name, texts]) => [name, forRows(texts)]));
  }

  /** For entities that move: puts each where it is at a time. */
  moveTo?(time: number): void;

  /** For entities that move: tells their ways how far apart the members of a result can be. */
  drawFor?(query: FullQuery): void;

  /** For entities that move: one whose fixes are mostly further apart than `maxGap`, and by how much. */
  slowTracker?(): { row: number; step: number } | undefined;

  /** For a contact list: its contacts between any two of some rows. */
  contactsAmong?(rows: readonly number[]): Contact[];

  /** The stretches of its lifespan for which a row is present. */
  presence(row: number): Span[] {
    return [this.lifespan(row)];
  }

  /** Whether there is a choice of axes, and these are among them. */
  hasAxes(axes: readonly number[]): boolean {
    return this.data.dim > 2 && axes.every((axis) => axis < this.data.dim);
  }

  /** How far through the period a time is. */
  share(time: number): number {
    return (time - this.period[0]) / (this.period[1] - this.period[0]);
  }

  /** A round time near a share of the period. */
  timeAt(share: number): number {
    const [first, last] = this.period;
    const fine = (last - first) / TIME_STEPS;
    const unit = this.timeUnits.findLast(
      ({ symbol, size }) => size <= fine && !UNEVEN_UNITS.includes(symbol),
    );
    const step = unit?.size ?? roundStep(fine);
    const rounded = tidy(Math.round((first + share * (last - first)) / step) * step);
    return Math.min(last, Math.max(first, rounded));
  }

  /** The most rows that are alive at once. */
  get mostAtOnce(): number {
    this.#mostAtOnce ??= mostOverlapping(this.lifespans);
    return this.#mostAtOnce;
  }

  isPoint(row: number): boolean {
    return this.lifespans[2 * row] <= this.lifespans[2 * row + 1];
  }

  lifespan(row: number): Span {
    return [this.lifespans[2 * row], this.lifespans[2 * row + 1]];
  }

  /** The time that some points share, within a window. It ends before it starts if there is none. */
  common(rows: ArrayLike<number>, window: Span = [-Infinity, Infinity]): Span {
    const times = (side: number) => Array.from(rows, (row) => this.lifespans[2 * row + side]);
    return [Math.max(window[0], ...times(0)), Math.min(window[1], ...times(1))];
  }

  get hasNames(): boolean {
    return Boolean(this.data.names ?? this.data.ids);
  }

  /** Whether some names say more than the ids do. */
  get hasOwnNames(): boolean {
    const { names = [] } = this.data;
    return Array.prototype.some.call(names, (name, row) => name !== String(this.idOf(row)));
  }

  /** As it is shown among other words, which it leaves in their order whichever way it runs. */
  name(row: number, language = ENGLISH): string {
    return isolated(this.plainName(row, language));
  }

  plainName(row: number, language = ENGLISH): string {
    const name = this.data.names?.[row] ?? this.data.ids?.[row];
    return name === undefined ? language.say("row", { row: String(row) }) : String(name);
  }

  /** The row's number, if the data has no ids. */
  readonly idOf = (row: number): Id => this.data.ids?.[row] ?? row;
}
