/**
 * The drawn results, packed without holes in the form that the GPU reads.
 *
 * Additions go at the end, most durable first, so a move of tau is an append or a shorter draw.
 * A removal elsewhere is filled from the end. Either way only the changed slots become dirty.
 */
import { type BatchArrays, type Group, membersAt } from "../../api/batch.ts";
import type { TrackLayout } from "../tracks/track-layout.ts";
import { FIXES_OF_A_WAY, holdsAt, type Way, wayOf } from "../tracks/ways.ts";
import type { Slice } from "./slice.ts";

const NONE = -1;
/** The floats that follow a slot's members. The start and the end are shares of the period. */
const STATE = { durability: 0, exact: 1, changed: 2, start: 3, end: 4 };
const STATE_WORDS = Object.keys(STATE).length;
/** How many doubles each slot has beside its words: the start, the end and the durability. */
const MEASURES = 3;
/** 2^32 over the golden ratio, which spreads neighbouring rows far apart. */
const HASH_FACTOR = 0x9e3779b1;

/** Brings any times within single precision. */
export interface TimeScale {
  /** The durability that is stored as 1. */
  longest: number;
  /** How far through the period a time is. */
  share(time: number): number;
}

/** Compares members in any order, since a result's order depends on the query. */
export function areSameMembers(one: ArrayLike<number>, other: ArrayLike<number>): boolean {
  if (one.length !== other.length) return false;
  let at = 0;
  while (at < one.length && one[at] === other[at]) at++;
  if (at === one.length) return true;
  const sorted = Uint32Array.from(other).sort();
  return Uint32Array.from(one)
    .sort()
    .every((row, place) => row === sorted[place]);
}

export type IndexRange = [first: number, onePastLast: number];

/** The ranges that some numbers make, leaving out those from `end` up. */
export function rangesBelow(end: number, numbers: number[]): IndexRange[] {
  const ranges: IndexRange[] = [];
  for (const number of Uint32Array.from(numbers).sort()) {
    if (number >= end) break;
    const range = ranges.at(-1);
    if (range && number <= range[1]) range[1] = number + 1;
    else ranges.push([number, number + 1]);
  }
  return ranges;
}

const emptyBuckets = (capacity: number) =>
  new Int32Array(2 ** Math.ceil(Math.log2(capacity + 1))).fill(NONE);

export class Slots {
  length = 0;
  /** The slots that do not count as alive at one time, although they hold it. */
  leftOut: { time: number; slots: ReadonlySet<number> } | undefined;
  /** Members in a result, or 0 if results differ in size. The members are then in `#groups`. */
  readonly arity: number;
  /** Words in a slot: the members, and then the state. */
  readonly stride: number;
  words: Uint32Array;
  #floats: Float32Array;
  #measures: Float64Array;
  #groups: Uint32Array[] = [];
  /** By slot, the ways that have been asked for. Only results among tracks have one. */
  readonly #ways = new Map<number, Way>();
  readonly #scale: TimeScale;
  /** A hash table of slots by their members, chained through `#next`. */
  #buckets: Int32Array;
  #next: Int32Array;
  #dirty: number[] = [];

  constructor(arity: number, capacity: number, scale: TimeScale) {
    this.arity = arity;
    this.stride = arity + STATE_WORDS;
    this.words = new Uint32Array(capacity * this.stride);
    this.#floats = new Float32Array(this.words.buffer);
    this.#measures = new Float64Array(capacity * MEASURES);
    this.#scale = scale;
    this.#buckets = emptyBuckets(capacity);
    this.#next = new Int32Array(capacity);
  }

  /** Makes room for this many results in all. Returns whether `words` had to be replaced. */
  reserve(capacity: number): boolean {
    if (capacity <= this.#next.length) return false;
    const words = new Uint32Array(capacity * this.stride);
    const measures = new Float64Array(capacity * MEASURES);
    words.set(this.words);
    measures.set(this.#measures);
    this.words = words;
    this.#floats = new Float32Array(words.buffer);
    this.#measures = measures;
    this.#buckets = emptyBuckets(capacity);
    this.#next = new Int32Array(capacity);
    for (let slot = 0; slot < this.length; slot++) this.#link(slot);
    return true;
  }

  members(slot: number): Uint32Array {
    if (this.arity === 0) return this.#groups[slot];
    return this.words.subarray(slot * this.stride, slot * this.stride + this.arity);
  }

  member(slot: number, place: number): number {
    return this.arity === 0 ? this.#groups[slot][place] : this.words[slot * this.stride + place];
  }

  start(slot: number): number {
    return this.#measures[slot * MEASURES];
  }

  end(slot: number): number {
    return this.#measures[slot * MEASURES + 1];
  }

  durability(slot: number): number {
    return this.#measures[slot * MEASURES + 2];
  }

  isExact(slot: number): boolean {
    return this.#floats[slot * this.stride + this.arity + STATE.exact] === 1;
  }

  /** When a slot was filled, as `add` was told. */
  changed(slot: number): number {
    return this.#floats[slot * this.stride + this.arity + STATE.changed];
  }

  /** The way that was last made for a slot. */
  knownWay(slot: number): Way | undefined {
    return this.#ways.get(slot);
  }

  /** Nothing if it has yet to be made, and the slice has no time for that. */
  way(slot: number, tracks: TrackLayout, slice: Slice): Way | undefined {
    const known = this.#ways.get(slot);
    if (known && holdsAt(known, tracks.maxSpread)) return known;
    if (!slice.admits(FIXES_OF_A_WAY)) return undefined;
    const way = wayOf(tracks, this.result(slot));
    this.#ways.set(slot, way);
    return way;
  }

  result(slot: number): Group {
    return {
      members: [...this.members(slot)],
      start: this.start(slot),
      end: this.end(slot),
      durability: this.durability(slot),
      exact: this.isExact(slot),
    };
  }

  /** A copy with no room for more results. */
  copy(): Slots {
    const { length } = this;
    const copy = new Slots(this.arity, length, this.#scale);
    copy.length = length;
    copy.words.set(this.words.subarray(0, length * this.stride));
    copy.#measures.set(this.#measures.subarray(0, length * MEASURES));
    copy.#groups = this.#groups.slice(0, length);
    copy.#buckets = this.#buckets.slice();
    copy.#next.set(this.#next.subarray(0, length));
    return copy;
  }

  /** Whether a result is alive at a time. With no time, every result is alive. */
  isAlive(slot: number, time: number | undefined): boolean {
    if (time === undefined) return true;
    const isLeftOut = time === this.leftOut?.time && this.leftOut.slots.has(slot);
    return this.start(slot) <= time && time <= this.end(slot) && !isLeftOut;
  }

  #bucket(members: ArrayLike<number>): number {
    let hash = 0;
    for (let at = 0; at < members.length; at++) {
      const mixed = Math.imul(members[at] + 1, HASH_FACTOR);
      hash = (hash + Math.imul(mixed ^ (mixed >>> 15), HASH_FACTOR)) | 0;
    }
    // The low bits of a product are the least mixed.
    return (hash >>> 8) & (this.#buckets.length - 1);
  }

  /** The slots of all the results with these members, which may have met several times. */
  meetings(members: ArrayLike<number>): number[] {
    const found: number[] = [];
    for (let slot = this.#buckets[this.#bucket(members)]; slot !== NONE; slot = this.#next[slot]) {
      if (areSameMembers(this.members(slot), members)) found.push(slot);
    }
    return found;
  }

  /** The members' last meeting to start that holds a time; with no time, their most durable. */
  meetingAt(members: ArrayLike<number>, time: number | undefined): number | undefined {
    const merit = (slot: number) => (time === undefined ? this.durability(slot) : this.start(slot));
    return this.meetings(members)
      .filter((slot) => this.isAlive(slot, time))
      .sort((a, b) => merit(b) - merit(a))[0];
  }

  /** The members' meeting that overlaps a period the most, if any overlaps it. */
  meetingOver(members: ArrayLike<number>, [from, to]: readonly number[]): number | undefined {
    const shared = (slot: number) =>
      Math.min(to, this.end(slot)) - Math.max(from, this.start(slot));
    return this.meetings(members)
      .filter((slot) => shared(slot) > 0)
      .sort((a, b) => shared(b) - shared(a))[0];
  }

  /** The slot of one of a batch's results, or -1. Its members and its start identify it. */
  find(batch: BatchArrays, index: number): number {
    const members = membersAt(batch, index);
    const start = batch.starts[index];
    let slot = this.#buckets[this.#bucket(members)];
    while (slot !== NONE) {
      if (this.start(slot) === start && areSameMembers(this.members(slot), members)) break;
      slot = this.#next[slot];
    }
    return slot;
  }

  #link(slot: number): void {
    const bucket = this.#bucket(this.members(slot));
    this.#next[slot] = this.#buckets[bucket];
    this.#buckets[bucket] = slot;
    this.#dirty.push(slot);
  }

  #unlink(slot: number): void {
    let links = this.#buckets;
    let at = this.#bucket(this.members(slot));
    while (links[at] !== slot) {
      at = links[at];
      links = this.#next;
    }
    links[at] = this.#next[slot];
  }

  add(batch: BatchArrays, time: number): void {
    const { starts, ends, durabilities, exact } = batch;
    const order = Uint32Array.from(exact, (_, index) => index);
    for (const index of order.sort((a, b) => durabilities[b] - durabilities[a])) {
      const slot = this.length++;
      const state = slot * this.stride + this.arity;
      if (this.arity === 0) this.#groups[slot] = membersAt(batch, index).slice();
      else this.words.set(membersAt(batch, index), slot * this.stride);
      this.#floats[state + STATE.durability] = durabilities[index] / this.#scale.longest;
      this.#floats[state + STATE.exact] = exact[index];
      this.#floats[state + STATE.changed] = time;
      this.#floats[state + STATE.start] = this.#scale.share(starts[index]);
      this.#floats[state + STATE.end] = this.#scale.share(ends[index]);
      this.#measures.set([starts[index], ends[index], durabilities[index]], slot * MEASURES);
      this.#link(slot);
    }
  }

  /** Removes results. Returns their slots' words, stamped with `time`, to be drawn as ghosts. */
  remove(batch: BatchArrays, time: number): Uint32Array {
    const doomed = Int32Array.from(batch.exact, (_, index) => this.find(batch, index));
    const ghosts = new Uint32Array(doomed.length * this.stride);
    const floats = new Float32Array(ghosts.buffer);
    // Last first, so that a slot is never filled with one that is about to go.
    for (const [index, slot] of doomed.sort().reverse().entries()) {
      const base = slot * this.stride;
      const last = --this.length;
      ghosts.set(this.words.subarray(base, base + this.stride), index * this.stride);
      floats[index * this.stride + this.arity + STATE.changed] = time;
      this.#unlink(slot);
      const way = this.#ways.get(last);
      this.#ways.delete(slot);
      this.#ways.delete(last);
      if (slot === last) continue;
      if (way) this.#ways.set(slot, way);
      this.#unlink(last);
      this.words.copyWithin(base, last * this.stride, (last + 1) * this.stride);
      this.#measures.copyWithin(slot * MEASURES, last * MEASURES, (last + 1) * MEASURES);
      if (this.arity === 0) this.#groups[slot] = this.#groups[last];
      this.#link(slot);
    }
    return ghosts;
  }

  /** The slots that have changed since the last call. */
  takeDirty(): IndexRange[] {
    const ranges = rangesBelow(this.length, this.#dirty);
    this.#dirty = [];
    return ranges;
  }
}
