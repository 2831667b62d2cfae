/** Where entities that move are at any time, and their trails, thinned for drawing. */
import { type Layout, WORLD } from "./layout.ts";

/** Fixes in order of entity, and then of time. */
export interface Fixes {
  /** Where each entity's fixes begin, and then where the last one's end. */
  offsets: Uint32Array;
  times: Float64Array;
  /** x and y, in layout coordinates. On a map a track runs on past 180°, with no jump. */
  positions: Float64Array;
}

export type Place = [x: number, y: number];

/** A moment between a fix and the next, as a share of the way. */
export interface Leg {
  fix: number;
  share: number;
}

/** Moves each fix to the copy of the world that is nearest to the fix before. */
export function unwrap({ offsets, positions }: Fixes, { kind }: Layout): void {
  for (let row = 0; kind === "map" && row + 1 < offsets.length; row++) {
    for (let at = 2 * offsets[row] + 2; at < 2 * offsets[row + 1]; at += 2) {
      positions[at] -= WORLD * Math.round((positions[at] - positions[at - 2]) / WORLD);
    }
  }
}

export class Motion {
  readonly fixes: Fixes;
  /** Over a longer gap between fixes, an entity is absent. */
  readonly maxGap: number;
  /** Whether an entity is shown at all. */
  readonly isKept: (row: number) => boolean;
  /** How far back a tail reaches. */
  readonly tail: number;
  readonly #levels = new Map<number, Thinned>();

  constructor(fixes: Fixes, maxGap: number, tail: number, isKept: (row: number) => boolean) {
    this.fixes = fixes;
    this.maxGap = maxGap;
    this.tail = tail;
    this.isKept = isKept;
  }

  get length(): number {
    return this.fixes.offsets.length - 1;
  }

  /** An entity's last fix at or before a time, or the place before its first. */
  fixBefore(row: number, time: number): number {
    const { offsets, times } = this.fixes;
    let low = offsets[row];
    let high = offsets[row + 1];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (times[middle] <= time) low = middle + 1;
      else high = middle;
    }
    return low - 1;
  }

  /** Whether an entity is absent between this fix of its own and the next. */
  isGapAfter(fix: number): boolean {
    return this.fixes.times[fix + 1] - this.fixes.times[fix] > this.maxGap;
  }

  /** Nothing while the entity is absent. */
  legAt(row: number, time: number): Leg | undefined {
    const { offsets, times } = this.fixes;
    const fix = this.fixBefore(row, time);
    if (fix < offsets[row]) return undefined;
    if (times[fix] === time) return { fix, share: 0 };
    if (fix + 1 === offsets[row + 1] || this.isGapAfter(fix)) return undefined;
    return { fix, share: (time - times[fix]) / (times[fix + 1] - times[fix]) };
  }

  placeAt(row: number, time: number): Place | undefined {
    const leg = this.legAt(row, time);
    if (!leg) return undefined;
    const { positions } = this.fixes;
    const at = 2 * leg.fix;
    const along = (at: number) =>
      leg.share ? positions[at] + leg.share * (positions[at + 2] - positions[at]) : positions[at];
    return [along(at), along(at + 1)];
  }

  /** While an entity is absent, where it was last seen, or will first be. */
  placeNear(row: number, time: number): Place {
    const { offsets, positions } = this.fixes;
    const at = 2 * Math.max(offsets[row], this.fixBefore(row, time));
    return this.placeAt(row, time) ?? [positions[at], positions[at + 1]];
  }

  /** The stretches for which an entity is present, as starts and ends. */
  presence(row: number): [start: number, end: number][] {
    const { offsets, times } = this.fixes;
    const spans: [number, number][] = [];
    for (let first = offsets[row], fix = first; fix < offsets[row + 1]; fix++) {
      if (fix + 1 < offsets[row + 1] && !this.isGapAfter(fix)) continue;
      spans.push([times[first], times[fix]]);
      first = fix + 1;
    }
    return spans;
  }

  /** The fixes that are each `2 ** level` or more from the last one kept, or beside a gap. */
  thinned(level: number): Thinned {
    const known = this.#levels.get(level);
    if (known) return known;
    const { offsets, positions } = this.fixes;
    const tolerance = 2 ** level;
    const kept = new Uint32Array(offsets[this.length]);
    const starts = new Uint32Array(offsets.length);
    let count = 0;
    for (let row = 0; row < this.length; row++) {
      for (let fix = offsets[row]; fix < offsets[row + 1]; fix++) {
        const isEnd = fix === offsets[row] || fix + 1 === offsets[row + 1];
        const last = 2 * kept[count - 1];
        const apart =
          Math.abs(positions[2 * fix] - positions[last]) +
          Math.abs(positions[2 * fix + 1] - positions[last + 1]);
        if (isEnd || apart >= tolerance || this.isGapAfter(fix) || this.isGapAfter(fix - 1))
          kept[count++] = fix;
      }
      starts[row + 1] = count;
    }
    const thinned = { offsets: starts, fixes: kept.slice(0, count) };
    this.#levels.set(level, thinned);
    return thinned;
  }
}

/** Some of the fixes, by their numbers. */
export interface Thinned {
  offsets: Uint32Array;
  fixes: Uint32Array;
}
