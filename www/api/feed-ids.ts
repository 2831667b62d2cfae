/** The ids of a feed, each with a number that is used again once the engine has forgotten it. */
import { isId } from "./entities.ts";
import type { Id } from "./types.ts";

/** Stands for a row that has no id. */
export const NO_ID = 2 ** 32 - 1;
/** The engine is not asked what it has forgotten until there are this many ids. */
const LEAST_CROWD = 8192;

export class FeedIds {
  /** By number. */
  readonly ids: Id[] = [];
  readonly #numbers = new Map<Id, number>();
  readonly #unused: number[] = [];
  #crowd = LEAST_CROWD;

  get isCrowded(): boolean {
    return this.#numbers.size >= this.#crowd;
  }

  numbersOf(ids: ArrayLike<Id>): Uint32Array {
    const numbers = new Uint32Array(ids.length);
    for (let row = 0; row < numbers.length; row++) {
      numbers[row] = this.#numbers.get(ids[row]) ?? this.#add(ids[row]);
    }
    return numbers;
  }

  #add(id: Id): number {
    if (!isId(id)) return NO_ID;
    const number = this.#unused.pop() ?? this.ids.length;
    this.ids[number] = id;
    this.#numbers.set(id, number);
    return number;
  }

  /** Forgets all but these numbers. */
  keep(numbers: Uint32Array): void {
    const isKept = new Uint8Array(this.ids.length);
    for (const number of numbers) isKept[number] = 1;
    for (const [id, number] of this.#numbers) {
      if (isKept[number]) continue;
      this.#numbers.delete(id);
      this.ids[number] = "";
      this.#unused.push(number);
    }
    this.#crowd = Math.max(LEAST_CROWD, 2 * this.#numbers.size);
  }
}
