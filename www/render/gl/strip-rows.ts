/**
 * Strips, cut into rows of one length and packed without holes in the form that the GPU reads.
 * As with slots, a removal is filled from the end, and only the changed rows become dirty.
 */
import { type IndexRange, rangesBelow } from "../state/slots.ts";
import { SPOKE_FLOATS, type Strip } from "./strips.ts";

/** A row of the texture, in texels of four floats. Its head has the origin and the state. */
export const ROW = { texels: 24, head: 3 };
export const ROW_SPOKES = ROW.texels - ROW.head;
const ROW_FLOATS = ROW.texels * SPOKE_FLOATS;
/** Every GPU has textures this high. Rows come a page at a time, so none is ever sent twice. */
export const PAGE_ROWS = 2048;

/** What a strip's result is drawn by. The durability, the start and the end are shares. */
export interface StripState {
  durability: number;
  isExact: boolean;
  changed: number;
  /** From 0 to 1. It decides which of two equally durable strips is on top. */
  tie: number;
  start: number;
  end: number;
}

/** Rows that follow each other on one page. */
export interface Patch {
  page: number;
  first: number;
  floats: Float32Array;
}

export class StripRows {
  readonly #pages: Float32Array[] = [];
  /** The key of each row's result, and the rows of each key. */
  #owners: number[] = [];
  readonly #rows = new Map<number, number[]>();
  #dirty: number[] = [];

  get length(): number {
    return this.#owners.length;
  }

  #floatsOf(row: number, count = 1): Float32Array {
    const page = Math.floor(row / PAGE_ROWS);
    const first = (row % PAGE_ROWS) * ROW_FLOATS;
    this.#pages[page] ??= new Float32Array(PAGE_ROWS * ROW_FLOATS);
    return this.#pages[page].subarray(first, first + count * ROW_FLOATS);
  }

  add(key: number, strips: Strip[], state: StripState): void {
    this.#rows.set(
      key,
      strips.flatMap((strip) => this.#append(key, strip, state)),
    );
  }

  /** Adds a strip at the end, and returns the rows that it fills. */
  #append(key: number, { origin, size, spokes }: Strip, state: StripState): number[] {
    const { durability, isExact, changed, tie, start, end } = state;
    const fine = origin.map((part) => part - Math.fround(part));
    const head = [
      ...origin,
      ...fine,
      durability,
      Number(isExact),
      changed,
      tie,
      start,
      end,
      size,
      0,
    ];
    const last = spokes.length / SPOKE_FLOATS - 1;
    const rows: number[] = [];
    // Each row begins with the spoke that the one before ended on, and the last spoke fills it up.
    for (let first = 0; first < last; first += ROW_SPOKES - 1) {
      const row = this.#owners.push(key) - 1;
      const floats = this.#floatsOf(row);
      floats.set(head);
      for (let at = 0; at < ROW_SPOKES * SPOKE_FLOATS; at++) {
        const spoke = Math.min(last, first + Math.floor(at / SPOKE_FLOATS));
        floats[head.length + at] = spokes[spoke * SPOKE_FLOATS + (at % SPOKE_FLOATS)];
      }
      rows.push(row);
      this.#dirty.push(row);
    }
    return rows;
  }

  remove(key: number): void {
    // Last first, so that a row is never filled with one that is about to go.
    for (const row of this.#rows.get(key)?.sort((a, b) => b - a) ?? []) {
      const owner = this.#owners.pop() as number;
      const last = this.length;
      if (row === last) continue;
      const moved = this.#rows.get(owner) as number[];
      moved[moved.indexOf(last)] = row;
      this.#owners[row] = owner;
      this.#floatsOf(row).set(this.#floatsOf(last));
      this.#dirty.push(row);
    }
    this.#rows.delete(key);
  }

  clear(): void {
    this.#owners = [];
    this.#rows.clear();
    this.#dirty = [];
  }

  #patchesOf([first, end]: IndexRange): Patch[] {
    const patches: Patch[] = [];
    for (let row = first; row < end; ) {
      const count = Math.min(end - row, PAGE_ROWS - (row % PAGE_ROWS));
      const page = Math.floor(row / PAGE_ROWS);
      patches.push({ page, first: row % PAGE_ROWS, floats: this.#floatsOf(row, count) });
      row += count;
    }
    return patches;
  }

  /** The rows that have changed since the last call. */
  takeDirty(): Patch[] {
    const ranges = rangesBelow(this.length, this.#dirty);
    this.#dirty = [];
    return ranges.flatMap((range) => this.#patchesOf(range));
  }
}
