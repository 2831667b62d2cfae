/** The rows that a filter keeps. The engine is given only those, and numbers them from 0. */
import type { BatchArrays } from "../../api/batch.ts";
import { refuse } from "../../api/checks.ts";

/** The row numbers to keep, or a test of a row number. */
export type RowFilter = ArrayLike<number> | ((row: number) => unknown);

export function checkFilter(filter: unknown): RowFilter | undefined {
  if (filter === undefined || filter === null) return undefined;
  const isList = Array.isArray(filter) || ArrayBuffer.isView(filter);
  if (typeof filter === "function") return filter as RowFilter;
  if (isList && (filter as number[]).every(Number.isInteger)) return filter as RowFilter;
  return refuse("filter", filter, "give row numbers, or a function of a row number");
}

export class Subset {
  /** The row that each of the engine's numbers stands for. */
  readonly rows: Uint32Array;
  /** The reverse; -1 for a row that is left out. */
  readonly #numbers: Int32Array;

  constructor(rows: Uint32Array, length: number) {
    this.rows = rows;
    this.#numbers = new Int32Array(length).fill(-1);
    for (let number = 0; number < rows.length; number++) this.#numbers[rows[number]] = number;
  }

  static of(filter: RowFilter, length: number): Subset {
    const all = new Uint32Array(length).map((_, row) => row);
    if (typeof filter === "function") {
      return new Subset(
        all.filter((row) => filter(row)),
        length,
      );
    }
    const wanted = new Set(Array.from(filter));
    return new Subset(
      all.filter((row) => wanted.has(row)),
      length,
    );
  }

  numberOf(row: number): number {
    return this.#numbers[row];
  }

  /** Of values with `width` for each row, those of the rows that are kept. */
  pick(values: ArrayLike<number>, width = 1): Float64Array {
    return Float64Array.from({ length: width * this.rows.length }, (_, at) =>
      Number(values[width * this.rows[Math.floor(at / width)] + (at % width)]),
    );
  }

  /** The reverse, with `absent` for the other rows. */
  spread(values: ArrayLike<number>, absent: number, width = 1): Float64Array {
    const all = new Float64Array(width * this.#numbers.length).fill(absent);
    for (let at = 0; at < values.length; at++) {
      all[width * this.rows[Math.floor(at / width)] + (at % width)] = values[at];
    }
    return all;
  }

  /** Changes the engine's numbers to rows, in place. */
  renumber<Results extends BatchArrays>(batch: Results): Results {
    const { members } = batch;
    for (let at = 0; at < members.length; at++) members[at] = this.rows[members[at]];
    return batch;
  }
}
