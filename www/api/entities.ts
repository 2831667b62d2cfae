/** Ids, numbered in order of first appearance. */
import { refuse } from "./checks.ts";
import type { Id } from "./types.ts";

/** One Map holds at most 2^24 keys, so another is begun well before that. */
const MOST_KEYS = 2 ** 23;

export const isId = (id: unknown): id is Id =>
  typeof id === "string" ? id !== "" : typeof id === "bigint" || Number.isFinite(id);

export class Entities {
  readonly ids: Id[] = [];
  /** The row in which each first appears. */
  readonly firstRows: number[] = [];
  readonly #numbers = [new Map<Id, number>()];

  get length(): number {
    return this.ids.length;
  }

  numberOf(id: Id): number | undefined {
    for (const numbers of this.#numbers) {
      const number = numbers.get(id);
      if (number !== undefined) return number;
    }
    return undefined;
  }

  /** The number of a row's id. `name` is that of its column, for the message. */
  add(id: Id, name: string, row: number): number {
    const known = this.numberOf(id);
    if (known !== undefined) return known;
    if (!isId(id)) refuse(`${name}[${row}]`, id, "give every row an id, as a string or a number");
    return this.#addNew(id, row);
  }

  /** The same, for a row of points, where a missing id matches no other. */
  addPoint(id: Id, row: number): number {
    const isMissing = id === undefined || id === null || id === "";
    return (isMissing ? undefined : this.numberOf(id)) ?? this.#addNew(id, row);
  }

  #addNew(id: Id, row: number): number {
    const [newest] = this.#numbers;
    if (newest.set(id, this.length).size === MOST_KEYS) this.#numbers.unshift(new Map());
    this.firstRows.push(row);
    return this.ids.push(id) - 1;
  }

  /** Each has the first name that one of its rows has, or else its id. */
  names(entityOfRows: Uint32Array, rowNames: ArrayLike<string> | undefined): string[] {
    const ids = this.ids.map(String);
    const names = [...ids];
    for (let row = 0; rowNames && row < entityOfRows.length; row++) {
      const entity = entityOfRows[row];
      if (names[entity] === ids[entity]) names[entity] = String(rowNames[row] || ids[entity]);
    }
    return names;
  }
}
