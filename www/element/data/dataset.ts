/** The data that the element shows, and what it derives from it once. */
import type { MetricName } from "../../api/types.ts";
import { layOut } from "../../render/layout.ts";
import type { PointData } from "../../render/render-state.ts";
import type { Loaded, ViewData } from "./source.ts";
import { BARE, DURATIONS, LENGTHS, roundStep, tidy, type Unit } from "../text/units.ts";

/** The data's own words for the sentence above the picture. */
export interface Wording {
  /** Goes before "within 250 km". The default is "were". */
  near?: string;
  /** Goes after "shared 14+ years". */
  during?: string;
  /** What plain-number times count, in the plural. */
  timeNoun?: string;
}

export class Dataset {
  readonly loaded: Loaded;
  readonly data: ViewData;
  readonly wording: Wording;
  readonly metric: MetricName;
  readonly axes: readonly [number, number] | undefined;
  /** The start and the end of each row once ids are merged; NaN for one that joined another. */
  readonly lifespans: Float64Array;
  readonly pointData: PointData;
  readonly hasDates: boolean;
  readonly timeUnits: Unit[];
  readonly lengthUnits: Unit[];
  /** The first start and the last end, which differ. */
  readonly period: [number, number];
  /** The longest lifespan, or 1 if all are instants. */
  readonly longest: number;
  /** A length that only one point in 500 exceeds, so that groups all but never do. */
  readonly long: number;
  /** The metrics that make sense for these coordinates. */
  readonly metrics: MetricName[];

  constructor(
    loaded: Loaded,
    lifespans: Float64Array,
    wording: Wording,
    metric: MetricName,
    axes?: readonly [number, number],
  ) {
    const { data } = loaded;
    [this.loaded, this.data, this.lifespans, this.wording, this.metric] = [
      loaded,
      data,
      lifespans,
      wording,
      metric,
    ];
    this.axes = data.dim > 2 && axes?.every((axis) => axis < data.dim) ? axes : undefined;
    this.hasDates = data.timeUnit === "ms";
    this.timeUnits = this.hasDates ? DURATIONS : BARE;
    this.lengthUnits = metric === "haversine" ? LENGTHS : BARE;

    const lengths = new Float64Array(this.length);
    let [first, last] = [Infinity, -Infinity];
    for (let row = 0; row < lengths.length; row++) {
      const [start, end] = [lifespans[2 * row], lifespans[2 * row + 1]];
      if (start < first) first = start;
      if (end > last) last = end;
      lengths[row] = end - start || 0;
    }
    this.period =
      first < last
        ? [first, last]
        : first === last
          ? [first, first + Math.max(1, Math.abs(first))]
          : [0, 1];
    this.longest = lengths.sort().at(-1) || 1;
    this.long = lengths.at(-1 - Math.floor(lengths.length / 500)) || this.longest;

    const times = new Float32Array(lifespans.length);
    for (let at = 0; at < times.length; at++) {
      times[at] = Number.isNaN(lifespans[at]) ? -(at % 2) : this.share(lifespans[at]);
    }
    this.pointData = { layout: layOut(data, metric === "haversine", this.axes), times };
    const norms: MetricName[] = ["euclidean", "manhattan", "chebyshev", "minkowski:3"];
    this.metrics = metric === "haversine" ? [metric] : data.dim > 1 ? [...norms, "cosine"] : norms;
  }

  get length(): number {
    return this.lifespans.length / 2;
  }

  /** How far through the period a time is. */
  share(time: number): number {
    return (time - this.period[0]) / (this.period[1] - this.period[0]);
  }

  /** A round time near a share of the period. */
  timeAt(share: number): number {
    const [first, last] = this.period;
    const fine = (last - first) / 1000;
    const unit = this.timeUnits.findLast(
      ({ symbol, size }) => size <= fine && !"wy".includes(symbol),
    );
    const step = unit?.size ?? roundStep(fine);
    return Math.min(
      last,
      Math.max(first, tidy(Math.round((first + share * (last - first)) / step) * step)),
    );
  }

  isPoint(row: number): boolean {
    return this.lifespans[2 * row] <= this.lifespans[2 * row + 1];
  }

  /** The time that some points share, within a window. It ends before it starts if there is none. */
  common(
    rows: ArrayLike<number>,
    window: readonly [number, number] = [-Infinity, Infinity],
  ): [number, number] {
    const times = (side: number) => Array.from(rows, (row) => this.lifespans[2 * row + side]);
    return [Math.max(window[0], ...times(0)), Math.min(window[1], ...times(1))];
  }

  name(row: number): string {
    return String(this.data.names?.[row] ?? this.data.ids?.[row] ?? `Row ${row}`);
  }
}
