/** The data that the element shows, and what it derives from it once. */
import type { Table } from "../api/table.ts";
import type { MetricName, Points } from "../api/types.ts";
import { layOut } from "../render/layout.ts";
import type { Ground } from "../render/scene.ts";
import { BARE, DURATIONS, LENGTHS, type Unit } from "./units.ts";

/** Points, with whatever else of a table is known about them. */
export type ViewData = Points & Partial<Pick<Table, "names" | "timeUnit">>;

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
  readonly data: ViewData;
  readonly wording: Wording;
  readonly ground: Ground;
  readonly hasDates: boolean;
  readonly timeUnits: Unit[];
  /** The longest lifespan, or 1 if all are instants. */
  readonly longest: number;
  /** A length that only one point in a thousand exceeds, so that groups all but never do. */
  readonly long: number;
  /** The metrics that make sense for these coordinates. */
  readonly metrics: MetricName[];

  constructor(data: ViewData, wording: Wording) {
    const { starts, ends, dim, metric } = data;
    this.data = data;
    this.wording = wording;
    this.hasDates = data.timeUnit === "ms";
    this.timeUnits = this.hasDates ? DURATIONS : BARE;
    const lengths = Float64Array.from(starts, (start, row) => Number(ends[row]) - Number(start));
    this.longest = lengths.reduce((most, length) => Math.max(most, length), 0) || 1;
    this.ground = {
      layout: layOut(data, metric === "haversine"),
      lengths: Float32Array.from(lengths, (length) => length / this.longest),
    };
    this.long = lengths.sort().at(-1 - Math.floor(lengths.length / 1000)) || this.longest;
    const norms: MetricName[] = ["euclidean", "manhattan", "chebyshev", "minkowski:3"];
    this.metrics = metric === "haversine" ? [metric] : dim > 1 ? [...norms, "cosine"] : norms;
  }

  get lengthUnits(): Unit[] {
    return this.data.metric === "haversine" ? LENGTHS : BARE;
  }

  name(row: number): string {
    return String(this.data.names?.[row] ?? this.data.ids?.[row] ?? `Row ${row}`);
  }
}
