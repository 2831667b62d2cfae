/** What `readTable` takes and gives. */
import { asObject, asString, refuse } from "./checks.ts";
import type { MetricName } from "./types.ts";

/** The content of a file. */
export type TableSource = string | ArrayBuffer | ArrayBufferView | Blob;

/** Whatever is left out is detected. Column names match in any case. */
export interface TableOptions {
  /** The coordinate columns: names, or a pattern such as `z_*`. One may hold a list. */
  coords?: string | readonly string[];
  lat?: string;
  lon?: string;
  start?: string;
  end?: string;
  /** A column of durations, in place of an end. */
  duration?: string;
  /** The unit of durations that are bare numbers, when the starts are dates. */
  durationUnit?: "ms" | "s" | "min" | "h" | "d" | "w" | "y";
  /** The id column; `""` for none. */
  id?: string;
  /** The column of names to show; `""` for none. */
  name?: string;
  metric?: MetricName;
  /** When a blank end closes. By default, at the latest time in the usable rows. */
  asOf?: string | number | Date;
  dates?: "day-first" | "month-first" | "spreadsheet" | "unix" | "unix-ms" | "numbers";
  decimal?: "point" | "comma";
  /** Makes an unusable row an error, where it would be skipped. */
  strict?: boolean;
}

/** The usable rows of a file. `createGraph` takes it as it is. */
export interface Table {
  coords: Float64Array;
  dim: number;
  starts: Float64Array;
  ends: Float64Array;
  /** Without an id column, each row's place among the file's rows, from 1. */
  ids: string[];
  /** Each row's name, or else its id. */
  names: string[];
  metric: MetricName;
  columns: Columns;
  /** `"ms"` for dates, which become milliseconds since 1970 in UTC; `null` for plain numbers. */
  timeUnit: "ms" | null;
  /** What was chosen, assumed or skipped, in sentences. */
  notes: string[];
  skipped: SkippedRow[];
}

/** The columns that were used. */
export interface Columns {
  /** For a place on Earth: the longitude, then the latitude. */
  coords: string[];
  start: string;
  end: string | null;
  duration: string | null;
  id: string | null;
  name: string | null;
}

export interface SkippedRow {
  /** From 1: the line in a text file, and otherwise the row. */
  line: number;
  id: string;
  reason:
    | "no_position"
    | "impossible_coordinate"
    | "no_start"
    | "unreadable_time"
    | "end_before_start"
    | "too_many_cells";
  detail: string;
}

export type CheckedOptions = Record<string, string | string[] | boolean>;

const TEXT_OPTIONS = "lat lon start end duration durationUnit id name metric dates decimal";

export function checkTableOptions(options: TableOptions = {}): CheckedOptions {
  const { coords = [], asOf, strict } = asObject("options", options, "an object of column choices");
  const names = typeof coords === "string" ? coords.split(",") : coords;
  if (!Array.isArray(names)) refuse("coords", coords, "give column names");
  const checked: CheckedOptions = {
    coords: names.map((name) => asString("a name in coords", name)),
    strict: Boolean(strict),
  };
  for (const name of TEXT_OPTIONS.split(" ")) {
    const value = options[name as keyof TableOptions];
    if (value !== undefined && value !== null) checked[name] = asString(name, value);
  }
  if (asOf !== undefined) checked.asOf = String(asOf instanceof Date ? asOf.toJSON() : asOf);
  return checked;
}

export function checkSource(source: TableSource): Blob | Uint8Array {
  if (typeof source === "string") return new TextEncoder().encode(source);
  if (ArrayBuffer.isView(source)) {
    return new Uint8Array(source.buffer, source.byteOffset, source.byteLength);
  }
  if (source instanceof ArrayBuffer) return new Uint8Array(source);
  if (source instanceof Blob) return source;
  return refuse("the source", source, "give a file's text, its bytes or a Blob");
}
