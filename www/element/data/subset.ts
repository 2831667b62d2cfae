/** The rows that a filter keeps. The engine is given only those, and numbers them from 0. */
import type { BatchArrays } from "../../api/batch.ts";
import type { Attributes } from "../../api/types.ts";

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

  static of(isKept: (row: number) => unknown, length: number): Subset {
    const all = new Uint32Array(length).map((_, row) => row);
    return new Subset(
      all.filter((row) => isKept(row)),
      length,
    );
  }

  /** How many rows there are, kept or not. */
  get allRows(): number {
    return this.#numbers.length;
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

  /** The same for attributes, each of which is picked only if it is read. */
  pickAttributes(attributes: Attributes = {}): Attributes {
    const picked = {};
    for (const name of Object.keys(attributes)) {
      const get = () => Array.from(this.rows, (row) => attributes[name][row]);
      Object.defineProperty(picked, name, { get, enumerable: true });
    }
    return picked;
  }

  /** The reverse of `pick`, with `absent` for the other rows. */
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
