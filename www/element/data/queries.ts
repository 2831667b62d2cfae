/** What can be asked about all of a data set's time, whatever kind of data it is. */
import type { Batch, BatchArrays, DeltaArrays, Group } from "../../api/batch.ts";
import type { ExportOptions, TotalsExportOptions } from "../../api/export.ts";
import type { Note } from "../../api/notes.ts";
import type { Totals } from "../../api/totals.ts";
import type { Pattern, Survey } from "../../api/types.ts";
import type { CallOptions } from "../../api/worker.ts";
import type { Unit } from "../text/units.ts";
import type { Summed } from "./summed.ts";

/** A query with nothing left to a default, in the engine's units. */
export interface FullQuery {
  pattern: Pattern;
  radius: number;
  tau: number;
  eps: number;
  /** Only for tracks and contact lists. A contact list has 0 for the radius and for eps. */
  bridge?: number;
  window: [from: number, to: number] | undefined;
  /** If set, tau applies to each set's total: over all the time, or in each period of this length. */
  total?: "all" | number;
  /** A time at which such a period starts. */
  origin?: number;
}

/** What `describe` gives for one meeting. Visits have only the place, and tracks all but that. */
export interface Description {
  closest: number;
  closestAt: number;
  position: number[];
  travelled: number;
  place: string | undefined;
}

export interface TotalQueries {
  /** At any tau, for a query that has a `total`. */
  of(query: FullQuery, call: CallOptions): Promise<Summed>;
  /** The same totals in the same order, each with its `p`. */
  test(query: FullQuery, shuffles: number, call: CallOptions): Promise<Totals>;
  /** For a query with no `total`: how many sets of members its meetings are of. */
  countSets(query: FullQuery, call: CallOptions): Promise<number>;
  /** Writes the first totals. With `by`, `categories` has that attribute of each row. */
  export(
    totals: Totals,
    length: number,
    options: TotalsExportOptions & { categories?: string[] },
  ): AsyncIterable<Uint8Array<ArrayBuffer>>;
}

/** Why some points make a result, or do not. */
export interface Evidence {
  rows: readonly number[];
  /** From each member to each, if they stand still. */
  distances: Float64Array | undefined;
  /** Only a scored pair has them. */
  witnesses: Batch | undefined;
}

/** A setting that a view follows by deltas. */
export type Slider = "tau" | "eps" | "radius" | "bridge";

/** Some results that follow the sliders. */
export interface SlidingView {
  /** An update that would leave more than `limit` results is refused. */
  update(query: FullQuery, limit: number, call: CallOptions): Promise<DeltaArrays>;
  /** Makes ahead of time the pass that a slider's first step needs. */
  rehearse(slider: Slider, call: CallOptions): Promise<void>;
  free(): Promise<void>;
}

export interface Queries {
  /** What the engine has to say of the conditions, such as that nothing passes one. */
  notes: Note[];
  view(query: FullQuery): Promise<SlidingView>;
  top(query: FullQuery, k: number, call: CallOptions): Promise<BatchArrays>;
  /** A radius, if there is one, and a tau that give a readable picture. Cancelling ends the worker. */
  suggest(units: Unit[], call: CallOptions): Promise<{ radius: number; tau: number }>;
  /** Whether raising eps would make a long count quicker. */
  epsWouldHelp(query: FullQuery): Promise<boolean>;
  count(query: FullQuery, call: CallOptions): Promise<bigint>;
  spectrum(query: FullQuery, taus: number[], call: CallOptions): Promise<bigint[]>;
  survey(query: FullQuery, times: number[], call: CallOptions): Promise<Survey>;
  /** Left, top, right and bottom of each cell that eps makes, in layout coordinates. */
  cells?(query: FullQuery, call: CallOptions): Promise<Float64Array>;
  explain(query: FullQuery, rows: readonly number[]): Promise<Evidence>;
  export(query: FullQuery, options: ExportOptions): AsyncIterable<Uint8Array<ArrayBuffer>>;
  /** For tracks and visits. */
  describe?(meetings: Group[]): Promise<Description[]>;
  /** Where the same members can meet several times. */
  totals?: TotalQueries;
  /** Ends the worker. */
  free(): void;
}
