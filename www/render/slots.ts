/**
 * The drawn results, packed without holes in the form that the GPU reads.
 *
 * Additions go at the end, most durable first, so a move of tau is an append or a shorter draw.
 * A removal elsewhere is filled from the end. Either way only the changed slots become dirty.
 */
import type { BatchArrays } from "../api/batch.ts";

const NONE = -1;
/** The words after the members: durability, exactness and time of change. */
const STATE_WORDS = 3;
/** 2^32 over the golden ratio, which spreads neighbouring rows far apart. */
const HASH_FACTOR = 0x9e3779b1;

export class Slots {
  length = 0;
  readonly arity: number;
  /** Words in a slot: the members, then as floats the durability, exactness and time of change. */
  readonly stride: number;
  readonly words: Uint32Array;
  readonly floats: Float32Array;
  /** A hash table of slots by their members, chained through `#next`. */
  readonly #buckets: Int32Array;
  readonly #next: Int32Array;
  #dirty: number[] = [];

  constructor(arity: number, capacity: number) {
    this.arity = arity;
    this.stride = arity + STATE_WORDS;
    this.words = new Uint32Array(capacity * this.stride);
    this.floats = new Float32Array(this.words.buffer);
    this.#buckets = new Int32Array(2 ** Math.ceil(Math.log2(capacity + 1))).fill(NONE);
    this.#next = new Int32Array(capacity);
  }

  members(slot: number): Uint32Array {
    return this.words.subarray(slot * this.stride, slot * this.stride + this.arity);
  }

  durability(slot: number): number {
    return this.floats[slot * this.stride + this.arity];
  }

  isExact(slot: number): boolean {
    return this.floats[slot * this.stride + this.arity + 1] === 1;
  }

  #bucket(rows: ArrayLike<number>, from: number): number {
    let hash = 0;
    for (let at = from; at < from + this.arity; at++) {
      hash = Math.imul(hash ^ (hash >>> 15) ^ rows[at], HASH_FACTOR);
    }
    // The low bits of a product are the least mixed.
    return (hash >>> 8) & (this.#buckets.length - 1);
  }

  /** The slot of one of a batch's results, or -1. */
  find({ members }: { members: ArrayLike<number> }, index: number): number {
    const from = index * this.arity;
    let slot = this.#buckets[this.#bucket(members, from)];
    for (; slot !== NONE; slot = this.#next[slot]) {
      let at = 0;
      while (at < this.arity && this.words[slot * this.stride + at] === members[from + at]) at++;
      if (at === this.arity) break;
    }
    return slot;
  }

  #link(slot: number): void {
    const bucket = this.#bucket(this.words, slot * this.stride);
    this.#next[slot] = this.#buckets[bucket];
    this.#buckets[bucket] = slot;
    this.#dirty.push(slot);
  }

  #unlink(slot: number): void {
    let links = this.#buckets;
    let at = this.#bucket(this.words, slot * this.stride);
    while (links[at] !== slot) {
      at = links[at];
      links = this.#next;
    }
    links[at] = this.#next[slot];
  }

  /** `unit` is the durability that is stored as 1, which keeps any times within `float`. */
  add(batch: BatchArrays, unit: number, time: number): void {
    const { members, durabilities, exact } = batch;
    const order = Uint32Array.from(exact, (_, index) => index);
    for (const index of order.sort((a, b) => durabilities[b] - durabilities[a])) {
      const base = this.length * this.stride;
      for (let at = 0; at < this.arity; at++)
        this.words[base + at] = members[index * this.arity + at];
      this.floats[base + this.arity] = durabilities[index] / unit;
      this.floats[base + this.arity + 1] = exact[index];
      this.floats[base + this.arity + 2] = time;
      this.#link(this.length++);
    }
  }

  /** Returns the removed slots, stamped with `time`, so that they can be drawn fading out. */
  remove(batch: BatchArrays, time: number): Uint32Array {
    const doomed = Int32Array.from(batch.exact, (_, index) => this.find(batch, index));
    const ghosts = new Uint32Array(doomed.length * this.stride);
    const times = new Float32Array(ghosts.buffer);
    // Last first, so that a slot is never filled with one that is about to go.
    for (const [index, slot] of doomed.sort().reverse().entries()) {
      const base = slot * this.stride;
      const last = --this.length;
      ghosts.set(this.words.subarray(base, base + this.stride), index * this.stride);
      times[(index + 1) * this.stride - 1] = time;
      this.#unlink(slot);
      if (slot === last) continue;
      this.#unlink(last);
      this.words.copyWithin(base, last * this.stride, (last + 1) * this.stride);
      this.#link(slot);
    }
    return ghosts;
  }

  /** The runs of slots that have changed since the last call, as first and one past last. */
  takeDirty(): [first: number, end: number][] {
    const runs: [first: number, end: number][] = [];
    for (const slot of Uint32Array.from(this.#dirty).sort()) {
      if (slot >= this.length) break;
      const run = runs.at(-1);
      if (run && slot <= run[1]) run[1] = slot + 1;
      else runs.push([slot, slot + 1]);
    }
    this.#dirty = [];
    return runs;
  }
}
