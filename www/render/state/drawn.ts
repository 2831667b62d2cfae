/** What is drawn, and the running totals that deltas keep up to date. */
import { type BatchArrays, type DeltaArrays, membersAt } from "../../api/batch.ts";
import type { Figure } from "../../api/figures.ts";
import type { Layout } from "../geometry/layout.ts";
import type { TrackLayout } from "../tracks/track-layout.ts";
import { Slots, type TimeScale } from "./slots.ts";

export interface Ring {
  row: number;
  count: number;
}

interface Placed {
  layout: Layout;
  scale: TimeScale;
  tracks?: TrackLayout;
  hasMeetings?: boolean;
}

export class DrawnResults {
  readonly figure: Figure;
  readonly slots: Slots;
  /** For each point, how many drawn results it is in. */
  readonly counts: Uint32Array;
  /** Results whose members all coincide have no area, so each such place gets a ring. */
  readonly rings = new Map<string, Ring>();
  /** Where members can meet several times: how many results each set of them has. */
  readonly sets: Map<string, number> | undefined;
  /** How many of the results only eps admits. */
  approximate = 0;
  /** The greatest durability. */
  strongest = -Infinity;
  /** The positions of the points, unless they move. */
  readonly #positions: Float64Array | undefined;

  constructor({ layout, scale, tracks, hasMeetings }: Placed, figure: Figure, capacity: number) {
    this.figure = figure;
    this.sets = hasMeetings ? new Map() : undefined;
    this.slots = new Slots(figure.arity, capacity, scale);
    this.counts = new Uint32Array(layout.positions.length / 2);
    this.#positions = tracks ? undefined : layout.positions;
  }

  /** Applies a delta. Returns the words of the removed slots, to be drawn as ghosts. */
  apply({ added, removed }: DeltaArrays, time: number): Uint32Array {
    const ghosts = this.slots.remove(removed, time);
    this.slots.add(added, time);
    this.#tally(removed, -1);
    this.#tally(added, 1);
    // Raising tau removes the weakest, so only other changes need a look at every slot.
    const isTopGone = removed.durabilities.some((durability) => durability >= this.strongest);
    if (isTopGone) this.strongest = -Infinity;
    const { length } = this.slots;
    for (let slot = isTopGone ? 0 : length - added.exact.length; slot < length; slot++) {
      this.strongest = Math.max(this.strongest, this.slots.durability(slot));
    }
    return ghosts;
  }

  #tally(batch: BatchArrays, sign: number): void {
    const positions = this.#positions;
    for (let index = 0; index < batch.exact.length; index++) {
      const members = membersAt(batch, index);
      for (const member of members) this.counts[member] += sign;
      if (!batch.exact[index]) this.approximate += sign;
      if (this.sets) {
        const key = members.slice().sort().join();
        const meetings = (this.sets.get(key) ?? 0) + sign;
        if (meetings > 0) this.sets.set(key, meetings);
        else this.sets.delete(key);
      }
      if (!positions || batch.arity === 0) continue;
      const row = members[0];
      const x = positions[2 * row];
      const y = positions[2 * row + 1];
      if (members.some((at) => positions[2 * at] !== x || positions[2 * at + 1] !== y)) continue;
      const count = (this.rings.get(`${x} ${y}`)?.count ?? 0) + sign;
      if (count > 0) this.rings.set(`${x} ${y}`, { row, count });
      else this.rings.delete(`${x} ${y}`);
    }
  }

  /** Sorts slots with the most durable first, and ties by their members and then their starts. */
  readonly byRank = (a: number, b: number): number => {
    const { slots } = this;
    const lead = slots.durability(b) - slots.durability(a);
    if (lead !== 0) return lead;
    const byMember = (place: number) => slots.member(a, place) - slots.member(b, place);
    return byMember(0) || byMember(1) || slots.start(a) - slots.start(b);
  };

  /** The slots of up to `most` drawn results that a point is in. */
  around(row: number, most = Infinity): number[] {
    const { slots } = this;
    const found: number[] = [];
    const wanted = Math.min(most, this.counts[row]);
    for (let slot = 0; slot < slots.length && found.length < wanted; slot++) {
      if (slots.members(slot).includes(row)) found.push(slot);
    }
    return found;
  }

  countAlive(time: number): number {
    let alive = 0;
    for (let slot = 0; slot < this.slots.length; slot++) {
      if (this.slots.isAlive(slot, time)) alive++;
    }
    return alive;
  }

  /** How many of these results `other` has too, if only for a part of their time. */
  countSharedWith({ slots: others }: DrawnResults): number {
    const { slots } = this;
    let shared = 0;
    for (let slot = 0; slot < slots.length; slot++) {
      const overlaps = (other: number) =>
        others.start(other) <= slots.end(slot) && slots.start(slot) <= others.end(other);
      if (others.meetings(slots.members(slot)).some(overlaps)) shared++;
    }
    return Math.min(shared, others.length);
  }
}
