/** What can be asked about all of a data set's time, whatever kind of data it is. */
import type { Batch } from "../../api/batch.ts";
import type { ExportOptions } from "../../api/export.ts";
import type { Pattern, Survey } from "../../api/types.ts";
import type { CallOptions } from "../../api/worker.ts";

/** A query with nothing left to a default, in the engine's units. */
export interface FullQuery {
  pattern: Pattern;
  radius: number;
  tau: number;
  eps: number;
  window: [from: number, to: number] | undefined;
}

/** Why some points make a result, or do not. */
export interface Evidence {
  rows: readonly number[];
  /** From each member to each. */
  distances: Float64Array;
  /** Only a scored pair has them. */
  witnesses: Batch | undefined;
}

export interface Queries {
  count(query: FullQuery, call: CallOptions): Promise<bigint>;
  spectrum(query: FullQuery, taus: number[], call: CallOptions): Promise<bigint[]>;
  survey(query: FullQuery, times: number[], call: CallOptions): Promise<Survey>;
  /** Left, top, right and bottom of each cell that eps makes, in layout coordinates. */
  cells(query: FullQuery, call: CallOptions): Promise<Float32Array>;
  explain(query: FullQuery, rows: readonly number[]): Promise<Evidence>;
  export(query: FullQuery, options: ExportOptions): AsyncIterable<Uint8Array<ArrayBuffer>>;
}
