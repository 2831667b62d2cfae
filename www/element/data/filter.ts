/** A host's choice of rows. */
import { refuse } from "../../api/checks.ts";
import type { Id } from "../../api/types.ts";
import type { ViewData } from "./source.ts";
import { Subset } from "./subset.ts";

/** The row numbers to keep, or a test of a row's number and its id. */
export type RowFilter = ArrayLike<number> | ((row: number, id: Id) => unknown);

const isRowList = (given: unknown): given is number[] =>
  (Array.isArray(given) || ArrayBuffer.isView(given)) &&
  (given as number[]).every(Number.isInteger);

export class Filter {
  readonly given: RowFilter;
  /** The table whose rows are being tested, while they are. */
  tested: ViewData | undefined;
  /** A list is copied, since the host may change it. */
  readonly #rows: number[] | undefined;
  #test: (row: number, id: Id) => unknown;
  #isPinned = false;

  /** Throws if it is neither a list nor a function. */
  constructor(given: RowFilter) {
    this.given = given;
    if (typeof given === "function") {
      this.#test = given;
      return;
    }
    if (!isRowList(given)) refuse("filter", given, "give row numbers, or a function of a row");
    this.#rows = Array.from(given);
    const wanted = new Set(this.#rows);
    this.#test = (row) => wanted.has(row);
  }

  /** Whether it was made from this very function or list, and the list has not changed since. */
  isOf(given: unknown): boolean {
    const list = given as ArrayLike<number>;
    const isAsItWas = (rows: number[]) =>
      rows.length === list.length && rows.every((row, at) => row === list[at]);
    return given === this.given && (!this.#rows || isAsItWas(this.#rows));
  }

  /** From now on, a list stands for the ids that its rows have in this table. */
  pinTo({ ids }: ViewData): void {
    if (!this.#rows || this.#isPinned || !ids?.length) return;
    const wanted = new Set(this.#rows.map((row) => ids[row]));
    this.#test = (_, id) => wanted.has(id);
    this.#isPinned = true;
  }

  subsetOf(table: ViewData): Subset {
    const test = this.#test;
    this.tested = table;
    try {
      return Subset.of((row) => test(row, table.ids?.[row] ?? row), table.starts.length);
    } finally {
      this.tested = undefined;
    }
  }
}
