/** What `readTable` takes and gives. */
import { lazyAttributes } from "./attributes.ts";
import { asList, asObject, asString, refuse } from "./checks.ts";
import { PerdureError } from "./error.ts";
import { type ArrowTable, arrowGrid, isArrowTable } from "./formats/arrow.ts";
import { type Grid, GridBuilder, type GridColumn } from "./formats/grid.ts";
import { type JoinedLabels, splitLabels } from "./formats/texts.ts";
import type { Labels, LengthUnit, MetricName, TimeUnit } from "./types.ts";

/**
 * The content of a file, or several `File`s; or an object for each row, an array for each column,
 * or an Arrow table.
 */
export type TableSource =
  | string
  | ArrayBuffer
  | ArrayBufferView
  | Blob
  | ArrayLike<Blob>
  | readonly object[]
  | { readonly [column: string]: ArrayLike<unknown> }
  | ArrowTable;

/** Whatever is left out is detected. Column names match in any case. */
export interface TableOptions {
  kind?: AnyTable["kind"];
  /** The coordinate columns: names, or a pattern such as `z_*`. One may hold a list. */
  coords?: string | readonly string[];
  /** Alone, it may name a column of pairs that have the latitude first. */
  lat?: string;
  /** Likewise, with the longitude first. */
  lon?: string;
  /** A column, or the pieces of one time: `"date,time"`. */
  start?: string;
  /** Likewise; `""` for none. */
  end?: string;
  /** Likewise, for the time of a fix or of a contact. */
  time?: string;
  /** The columns with the two ids of each contact. An id may be of several: `"house,member"`. */
  source?: string;
  target?: string;
  /** The column that names the place of each visit. It implies that kind. */
  place?: string;
  /** How long a contact or a visit at an instant lasts: in the unit of the times, or such as `"20s"`. */
  hold?: number | string;
  /** The longest time between fixes that an entity stays present for, written likewise. */
  maxGap?: number | string;
  /** A column of durations, in place of an end. */
  duration?: string;
  /** The unit of durations that are bare numbers, when the starts are dates. */
  durationUnit?: "ms" | "s" | "min" | "h" | "d" | "w" | "y";
  /** What times that are plain numbers count. */
  timeUnit?: TimeUnit;
  /** What coordinates in a plane count. */
  lengthUnit?: LengthUnit;
  /** The id column, or several separated by commas; `""` for none. */
  id?: string;
  /** The column of names to show; `""` for none. */
  name?: string;
  /** Columns to keep as text, in `kept`. If it is given, they are the only attributes. */
  keep?: readonly string[];
  /** In a contact list, an attribute of entities that is in two columns: `"class=4,5"`. */
  attribute?: string | readonly string[];
  /** A table with a row for each id, whose columns become attributes of those entities. */
  entities?: TableSource;
  /** Columns that are given no role, unless they are named for one. */
  ignore?: readonly string[];
  /** That of a text file, such as `gbk` or `shift_jis`. */
  encoding?: string;
  /** The sheet of a workbook. By default, the first whose columns are recognised. */
  sheet?: string;
  metric?: MetricName;
  /** When a blank end closes. By default, at the latest time in the usable rows. */
  asOf?: string | number | Date;
  dates?:
    | "day-first"
    | "month-first"
    | "year-first"
    | "spreadsheet"
    | "unix"
    | "unix-ms"
    | "before-present"
    | "numbers";
  /** The first of the hundred years that years of two digits lie in. */
  century?: number;
  /** Skips rows at latitude 0, longitude 0. */
  skipOrigin?: boolean;
  /** Keeps the rows that the file marks as bad, and joins a track across its segments. */
  keepMarked?: boolean;
  decimal?: "point" | "comma";
  /** Makes an unusable row an error, where it would be skipped. */
  strict?: boolean;
}

/** The usable rows of a file. `createGraph` takes it as it is. */
export type AnyTable = PointTable | TrackTable | ContactTable | VisitTable;

export interface PointTable extends Table {
  kind: "points";
}

/** A row is a fix. Its `starts` and `ends` are its `times`. */
export interface TrackTable extends Table {
  kind: "tracks";
  metric: "euclidean" | "haversine";
  times: Float64Array;
  /** As it was given, or else the default. */
  maxGap: number;
  /** The rows that begin a segment or a period, before which their entity is absent. */
  breaks: Uint32Array;
}

/** A row is a contact. It has no `coords`, and its `ids` and `names` are its `sources`. */
export interface ContactTable extends Table {
  kind: "contacts";
  sources: string[];
  targets: string[];
}

/** A row is a visit. It has no `coords`. */
export interface VisitTable extends Table {
  kind: "visits";
  places: string[];
}

/** What `readTable` gives: a table with all the labels of a data set. */
export type ReadTable = AnyTable &
  Required<Omit<Labels, "timeUnit" | "attributes">> & {
    /** The columns that have no role, as text. */
    attributes: Record<string, string[]>;
  };

/** The same, when it was told what its times count. */
export type TimedTable<Own = ReadTable> = Own extends unknown
  ? Omit<Own, "timeUnit"> & { timeUnit: TimeUnit }
  : never;

/** What tables of every kind have. */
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
  /** What was chosen, assumed or skipped, in the sentences that the command line prints. */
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
  /** The likeliest kind, and as many of its columns as could be settled. */
  kind: AnyTable["kind"];
  columns: Columns;
  /** Whether the position is a longitude and a latitude. */
  isGeographic: boolean;
}

/** The columns that were used. */
export interface Columns {
  /** For a place on Earth: the longitude, then the latitude, unless one column holds both. */
  coords: string[];
  /** The starts, or the times of fixes and of instants. */
  start: string;
  end: string | null;
  duration: string | null;
  time: string | null;
  source: string | null;
  target: string | null;
  place: string | null;
  id: string | null;
  name: string | null;
  /** Every column that the start or the time, the end, and the id are made of. */
  startParts: string[];
  endParts: string[];
  idParts: string[];
}

export interface SkippedRow {
  /** From 1: the line in a text file, and otherwise the row. Of several files, `detail` names one. */
  line: number;
  id: string;
  reason:
    | "no_position"
    | "impossible_coordinate"
    | "no_start"
    | "unreadable_time"
    | "end_before_start"
    | "too_many_cells"
    | "at_origin"
    | "no_id"
    | "no_time"
    | "repeated_time"
    | "same_ids"
    | "no_place"
    | "marked_bad"
    | "stale_position"
    | "nobodys_id";
  detail: string;
}

export type CheckedOptions = Record<string, string | string[] | boolean | number>;

const TEXT_OPTIONS =
  "kind lat lon start end time source target place duration durationUnit timeUnit lengthUnit id name sheet encoding metric dates decimal";

export function checkTableOptions(options: TableOptions = {}): CheckedOptions {
  const {
    coords = [],
    keep = [],
    ignore = [],
    asOf,
    century,
    strict,
    skipOrigin,
  } = asObject("options", options, "an object of column choices");
  const names = typeof coords === "string" ? coords.split(",") : coords;
  if (!Array.isArray(names)) refuse("coords", coords, "give column names");
  if (!Array.isArray(keep)) refuse("keep", keep, "give an array of column names");
  if (!Array.isArray(ignore)) refuse("ignore", ignore, "give an array of column names");
  const checked: CheckedOptions = {
    keep: keep.map((name) => asString("a name in keep", name)),
    coords: names.map((name) => asString("a name in coords", name)),
    ignore: ignore.map((name) => asString("a name in ignore", name)),
    onlyKept: options.keep !== undefined,
    attribute: [options.attribute ?? []].flat().map((text) => asString("attribute", text)),
    strict: Boolean(strict),
    skipOrigin: Boolean(skipOrigin),
    keepMarked: Boolean(options.keepMarked),
  };
  for (const name of TEXT_OPTIONS.split(" ")) {
    const value = options[name as keyof TableOptions];
    if (value !== undefined && value !== null) checked[name] = asString(name, value);
  }
  for (const name of ["hold", "maxGap"] as const) {
    if (options[name] !== undefined && options[name] !== null)
      checked[name] = String(options[name]);
  }
  if (century !== undefined) {
    if (!/^\d{1,4}$/.test(String(century))) refuse("century", century, "give a year such as 1930");
    checked.century = Number(century);
  }
  if (asOf !== undefined) checked.asOf = String(asOf instanceof Date ? asOf.toJSON() : asOf);
  return checked;
}

/** A table as it comes from the reader, whose labels and attributes are still joined. */
export type RawTable = Omit<ReadTable, "attributes" | "kept" | "ids" | "names"> & {
  /** By field. Fields that have one value here have one array in the table. */
  labels: Record<string, JoinedLabels>;
  attributes: Parameters<typeof lazyAttributes>[0];
};

/** The first attributes are the columns that `keep` named. */
export function toTable({ labels, ...raw }: RawTable, { keep }: CheckedOptions): ReadTable {
  const attributes = lazyAttributes(raw.attributes);
  const kept = (keep as string[]).map((name, at) => [name, attributes[raw.attributes[at].name]]);
  const arrays = new Map([...new Set(Object.values(labels))].map((own) => [own, splitLabels(own)]));
  const fields = Object.entries(labels).map(([field, own]) => [field, arrays.get(own)]);
  return {
    ...raw,
    ...Object.fromEntries(fields),
    attributes,
    kept: Object.fromEntries(kept),
  } as ReadTable;
}

export const checkEntities = (options?: TableOptions): CheckedSource | undefined =>
  options?.entities === undefined ? undefined : checkSource(options.entities);

/** Names are kept apart, since not every platform sends them to a worker with the content. */
export interface NamedFiles {
  files: { name: string; content: Blob }[];
}

export type CheckedSource = Blob | Uint8Array | Grid | NamedFiles;

function checkFiles(files: ArrayLike<unknown>): NamedFiles {
  const named = (content: unknown, at: number) => {
    if (!(content instanceof Blob)) refuse(`file ${at}`, content, "give a File for each");
    const { webkitRelativePath: path, name } = content as Partial<File>;
    return { name: path || name || `file ${at + 1}`, content };
  };
  return { files: Array.from(files, named) };
}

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
  if (Object(source)[0] instanceof Blob) return checkFiles(source as ArrayLike<unknown>);
  if (Array.isArray(source)) return { columns: rowGrid(source) };
  if (isArrowTable(source)) return arrowGrid(source);
  const columns = Object.entries(source);
  if (columns.length === 0) refuse("the source", source, remedy);
  return { columns: columnGrid(columns as [string, ArrayLike<unknown>][]) };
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
