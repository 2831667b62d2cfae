/** What `readTable` takes and gives. */
import { asList, asObject, asString, refuse } from "./checks.ts";
import { PerdureError } from "./error.ts";
import { type ArrowTable, arrowGrid, isArrowTable } from "./formats/arrow.ts";
import { GridBuilder, type GridColumn } from "./formats/grid.ts";
import type { MetricName } from "./types.ts";

/** The content of a file; or an object for each row, an array for each column, or an Arrow table. */
export type TableSource =
  | string
  | ArrayBuffer
  | ArrayBufferView
  | Blob
  | readonly object[]
  | { readonly [column: string]: ArrayLike<unknown> }
  | ArrowTable;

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
  /** Other columns to keep, as text. */
  keep?: readonly string[];
  /** The sheet of a workbook. By default, the first whose columns are recognised. */
  sheet?: string;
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
  /** The names of all the file's columns. */
  header: string[];
  /** The columns that `keep` named, by those names. */
  kept: Record<string, string[]>;
  /** `"ms"` for dates, which become milliseconds since 1970 in UTC; `null` for plain numbers. */
  timeUnit: "ms" | null;
  /** What was chosen, assumed or skipped, in sentences. */
  notes: string[];
  skipped: SkippedRow[];
}

/** The top of a file, whether or not it makes a table of points. */
export interface Preview {
  header: string[];
  /** Up to 20, each as long as the header. */
  rows: string[][];
  /** Those of a workbook. */
  sheets: string[];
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

const TEXT_OPTIONS = "lat lon start end duration durationUnit id name sheet metric dates decimal";

export function checkTableOptions(options: TableOptions = {}): CheckedOptions {
  const {
    coords = [],
    keep = [],
    asOf,
    strict,
  } = asObject("options", options, "an object of column choices");
  const names = typeof coords === "string" ? coords.split(",") : coords;
  if (!Array.isArray(names)) refuse("coords", coords, "give column names");
  if (!Array.isArray(keep)) refuse("keep", keep, "give an array of column names");
  const checked: CheckedOptions = {
    keep: keep.map((name) => asString("a name in keep", name)),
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

export type CheckedSource = Blob | Uint8Array | GridColumn[];

export function checkSource(source: TableSource): CheckedSource {
  if (typeof source === "string" && /^[^\n\r,;|\t]+\.[a-z]{2,8}$/i.test(source))
    refuse("the source", source, "give the file's content, not its name");
  if (typeof source === "string") return new TextEncoder().encode(source);
  if (ArrayBuffer.isView(source)) {
    return new Uint8Array(source.buffer, source.byteOffset, source.byteLength);
  }
  if (source instanceof ArrayBuffer) return new Uint8Array(source);
  if (source instanceof Blob) return source;
  const remedy = "give a file's text or bytes, a Blob, rows, columns or an Arrow table";
  if (typeof source !== "object" || !source) refuse("the source", source, remedy);
  if (Array.isArray(source)) return rowGrid(source);
  if (isArrowTable(source)) return arrowGrid(source);
  const columns = Object.entries(source);
  if (columns.length === 0) refuse("the source", source, remedy);
  return columnGrid(columns as [string, ArrayLike<unknown>][]);
}

function rowGrid(rows: readonly object[]): GridColumn[] {
  const grid = new GridBuilder(rows.length);
  // No rows have no names to go by, and are still a table.
  if (rows.length === 0) for (const name of ["x", "y", "start", "end"]) grid.column(name);
  rows.forEach((row, at) => {
    const cells = Object.entries(asObject(`row ${at}`, row, "an object for each row"));
    for (const [name, value] of cells) grid.put(name, at, value);
  });
  return grid.finish();
}

function columnGrid(columns: [name: string, values: ArrayLike<unknown>][]): GridColumn[] {
  const [first, firstValues] = columns[0];
  const { length } = asList(`the column ${first}`, firstValues);
  const grid = new GridBuilder(length);
  for (const [name, values] of columns) {
    if (asList(`the column ${name}`, values).length !== length) {
      throw new PerdureError(
        "length_mismatch",
        `${name} has ${values.length} values but ${first} has ${length}; give one of each for every row`,
      );
    }
    if (length === 0) grid.column(name);
    for (let row = 0; row < length; row++) grid.put(name, row, values[row]);
  }
  return grid.finish();
}
