/** What a caller may say about an export. */
import type { CallOptions } from "./remote/connection.ts";

/** `graphml` is the durable graph. `counts` is CSV with the number of results that each point is in. */
export type ExportFormat = "csv" | "jsonl" | "geojson" | "graphml" | "counts";

export interface ExportOptions extends CallOptions {
  /** The default is `csv`. */
  format?: ExportFormat;
  /** Durations are written in this unit: `"d"`, or its size, such as 86,400,000. The default is 1. */
  unit?: number | string;
  /** In CSV, writes names beside the ids. */
  withNames?: boolean;
  /** Also writes these attributes of each member. */
  withAttributes?: readonly string[];
  /** For tracks and visits, adds what `describe` gives. */
  describe?: boolean;
  /**
   * Names the unit of the durabilities, and rounds them and the times to what the data can tell.
   * The default `unit` is then one that suits the data.
   */
  tidy?: boolean;
}

/** Totals are always written as with `tidy`. */
export interface TotalsExportOptions extends Omit<ExportOptions, "format" | "describe" | "tidy"> {
  /** The default is `csv`. `graphml` has one weighted edge for each pair. */
  format?: "csv" | "jsonl" | "graphml";
  /** Adds the totals of pairs up by the two values of this attribute. */
  by?: string;
}
