/** The entities of tracks and of contact lists, numbered in order of first appearance. */
import type { Id } from "../../api/types.ts";

export class Entities {
  readonly ids: Id[] = [];
  /** The row of the data in which each first appears. */
  readonly firstRows: number[] = [];
  readonly #numbers = new Map<Id, number>();

  get length(): number {
    return this.ids.length;
  }

  numberOf(id: Id): number {
    return this.#numbers.get(id) as number;
  }

  /** Returns the entity's number. */
  add(id: Id, row: number): number {
    const known = this.#numbers.get(id);
    if (known !== undefined) return known;
    this.#numbers.set(id, this.length);
    this.firstRows.push(row);
    return this.ids.push(id) - 1;
  }
}

/** The rows of each entity together, in order of `times`. `offsets` has where each entity's begin. */
export function groupRows(
  owners: Uint32Array,
  times: ArrayLike<number>,
  length: number,
): { offsets: Uint32Array; rows: Uint32Array } {
  const offsets = new Uint32Array(length + 1);
  for (const owner of owners) offsets[owner + 1]++;
  for (let entity = 0; entity < length; entity++) offsets[entity + 1] += offsets[entity];
  const next = offsets.slice();
  const rows = new Uint32Array(owners.length);
  for (let row = 0; row < owners.length; row++) rows[next[owners[row]]++] = row;
  for (let entity = 0; entity < length; entity++) {
    const own = rows.subarray(offsets[entity], offsets[entity + 1]);
    const isSorted = own.every((row, at) => at === 0 || times[own[at - 1]] <= times[row]);
    if (!isSorted) own.sort((a, b) => times[a] - times[b] || a - b);
  }
  return { offsets, rows };
}
