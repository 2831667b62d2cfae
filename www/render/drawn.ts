/** What is drawn, and the running totals that deltas keep up to date. */
import type { BatchArrays, DeltaArrays } from "../api/batch.ts";
import type { Figure } from "../api/figures.ts";
import type { Layout } from "./layout.ts";
import { Slots } from "./slots.ts";

export interface Ring {
  row: number;
  count: number;
}

export class DrawnResults {
  readonly figure: Figure;
  readonly slots: Slots;
  /** The durability that slots store as 1. */
  readonly unit: number;
  /** For each point, how many drawn results it is in. */
  readonly counts: Uint32Array;
  /** Results whose members all coincide have no area, so each such place gets a ring. */
  readonly rings = new Map<string, Ring>();
  approximate = 0;
  /** The greatest stored durability. */
  strongest = -Infinity;
  readonly #positions: Float32Array;

  constructor(layout: Layout, figure: Figure, capacity: number, unit: number) {
    this.figure = figure;
    this.unit = unit;
    this.slots = new Slots(figure.arity, capacity);
    this.counts = new Uint32Array(layout.positions.length / 2);
    this.#positions = layout.positions;
  }

  /** Returns the removed slots. */
  apply({ added, removed }: DeltaArrays, time: number): Uint32Array {
    const ghosts = this.slots.remove(removed, time);
    this.slots.add(added, this.unit, time);
    this.#tally(removed, -1);
    this.#tally(added, 1);
    // Raising tau removes the weakest, so only other changes need a look at every slot.
    const isTopGone = removed.durabilities.some(
      (durability) => Math.fround(durability / this.unit) >= this.strongest,
    );
    if (isTopGone) this.strongest = -Infinity;
    const { length } = this.slots;
    for (let slot = isTopGone ? 0 : length - added.exact.length; slot < length; slot++) {
      this.strongest = Math.max(this.strongest, this.slots.durability(slot));
    }
    return ghosts;
  }

  #tally({ arity, members, exact }: BatchArrays, sign: number): void {
    const positions = this.#positions;
    for (let index = 0; index < exact.length; index++) {
      const row = members[index * arity];
      const [x, y] = [positions[2 * row], positions[2 * row + 1]];
      let coincide = true;
      for (let at = index * arity; at < (index + 1) * arity; at++) {
        this.counts[members[at]] += sign;
        coincide &&= positions[2 * members[at]] === x && positions[2 * members[at] + 1] === y;
      }
      if (!exact[index]) this.approximate += sign;
      if (!coincide) continue;
      const count = (this.rings.get(`${x} ${y}`)?.count ?? 0) + sign;
      if (count > 0) this.rings.set(`${x} ${y}`, { row, count });
      else this.rings.delete(`${x} ${y}`);
    }
  }

  /** The slots of up to `most` drawn results that a point is in. */
  around(row: number, most = Infinity): number[] {
    const { words, stride, arity, length } = this.slots;
    const found: number[] = [];
    const wanted = Math.min(most, this.counts[row]);
    for (let at = 0; at < length * stride && found.length < wanted; at++) {
      if (words[at] === row && at % stride < arity) found.push(Math.floor(at / stride));
    }
    return found;
  }
}
