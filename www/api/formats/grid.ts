/** Values of any type as the columns that the reader takes. See `src/read/formats/grid.rs`. */
import { messageOf, PerdureError } from "../error.ts";
import { joinTexts } from "./texts.ts";

// The kinds of cell, by the numbers that the reader knows them by.
const BLANK = 0;
const NUMBER = 1;
const DATE = 2;
const TEXT = 3;
const LIST = 4;

/** The reader's own limit, which a cycle would pass. */
const MOST_NESTING = 64;
/** The size is checked each time that it grows by this many bytes. */
const CHECK_EVERY = 1e6;
/** A cell holds its kind and a number. */
const CELL_BYTES = 1 + Float64Array.BYTES_PER_ELEMENT;
/** The factor by which the room for items grows. */
const GROWTH = 1.5;

export interface GridColumn {
  name: string;
  kinds: Uint8Array;
  values: Float64Array;
  /** As `joinTexts` gives them. */
  texts: string[];
  items: Float64Array;
  /** Why it could not be decoded, which only matters if it is used. */
  fault?: string;
}

export interface Grid {
  columns: GridColumn[];
  /** For Parquet and Arrow: the metadata of GeoParquet, or that of a GeoArrow `field`. */
  file?: { field?: string; about: string };
}

/** Refuses a file that is past a limit. */
export type SizeCheck = (unpacked: number, rows: number, columns: number) => void;

export const damage = (format: string, cause: unknown): string =>
  `the file cannot be read as ${format} (${messageOf(cause)}); save it again`;

/** A time that may hold a fraction of a millisecond, as a `Date` cannot. */
export class Instant {
  readonly milliseconds: number;

  constructor(milliseconds: number) {
    this.milliseconds = milliseconds;
  }
}

interface Draft extends GridColumn {
  /** How many of the items are in use. */
  filled: number;
}

export class GridBuilder {
  readonly #rows: number;
  readonly #check: SizeCheck;
  readonly #columns = new Map<string, Draft>();
  #bytes = 0;

  constructor(rows: number, check: SizeCheck = () => {}) {
    this.#rows = rows;
    this.#check = check;
  }

  #grow(bytes: number): void {
    const before = this.#bytes;
    this.#bytes += bytes;
    if (Math.floor(before / CHECK_EVERY) < Math.floor(this.#bytes / CHECK_EVERY)) {
      this.#check(this.#bytes, this.#rows, this.#columns.size);
    }
  }

  /** Makes sure that a column exists, even if it stays blank. */
  column(name: string): Draft {
    let column = this.#columns.get(name);
    if (column) return column;
    this.#grow(CELL_BYTES * this.#rows);
    const kinds = new Uint8Array(this.#rows);
    const values = new Float64Array(this.#rows);
    column = { name, kinds, values, texts: [], items: new Float64Array(), filled: 0 };
    this.#columns.set(name, column);
    return column;
  }

  /** Leaves a column that could not be decoded blank and at fault. Damage to one spoils the file. */
  spoil(name: string, format: string, cause: unknown): void {
    if (["limit", "damaged"].includes(Object(cause).code)) throw cause;
    const column = this.column(name);
    column.kinds.fill(BLANK);
    column.fault = damage(format, cause);
  }

  /** An object becomes columns with dotted names. */
  put(name: string, row: number, given: unknown, depth = 1): void {
    const isOpaque = !(given instanceof Date) && typeof Object(given).toJSON === "function";
    const value: unknown = isOpaque ? Object(given).toJSON() : given;
    const set = (kind: number, stored: number) => {
      const { kinds, values } = this.column(name);
      kinds[row] = Number.isNaN(stored) ? BLANK : kind;
      values[row] = stored;
    };
    if (value === null || value === undefined) set(BLANK, 0);
    else if (typeof value === "number") set(NUMBER, value);
    else if (typeof value === "bigint" && Number.isSafeInteger(Number(value)))
      set(NUMBER, Number(value));
    else if (value instanceof Date) set(DATE, value.getTime());
    else if (value instanceof Instant) set(DATE, value.milliseconds);
    else if (typeof value !== "object") {
      this.#grow(String(value).length);
      set(TEXT, this.column(name).texts.push(String(value)) - 1);
    } else if (Array.isArray(value) || ArrayBuffer.isView(value)) {
      set(LIST, this.#list(this.column(name), value as ArrayLike<unknown>));
    } else if (depth < MOST_NESTING) {
      for (const [key, inner] of Object.entries(value))
        this.put(`${name}.${key}`, row, inner, depth + 1);
    } else {
      throw new PerdureError(
        "limit",
        `row ${row} nests deeper than the limit of ${MOST_NESTING} levels; flatten it`,
      );
    }
  }

  #list(column: Draft, values: ArrayLike<unknown>): number {
    const from = column.filled;
    const length = values.length ?? 0;
    this.#grow(Float64Array.BYTES_PER_ELEMENT * (length + 1));
    column.filled += length + 1;
    if (column.filled > column.items.length) {
      const items = new Float64Array(Math.ceil(GROWTH * column.filled));
      items.set(column.items);
      column.items = items;
    }
    column.items[from] = length;
    for (let at = 0; at < length; at++) {
      const isNumeric = typeof values[at] === "number" || typeof values[at] === "bigint";
      column.items[from + 1 + at] = isNumeric ? Number(values[at]) : Number.NaN;
    }
    return from;
  }

  finish(): GridColumn[] {
    return Array.from(this.#columns.values(), ({ filled, texts, items, ...column }) => ({
      ...column,
      texts: joinTexts(texts),
      items: items.subarray(0, filled),
    }));
  }
}
