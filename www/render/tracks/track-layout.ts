/** Where entities that move are at any time, and their trails, thinned for drawing. */
import { alongGreatCircle, nearestCopy, type Place } from "../geometry/layout.ts";

/** On Earth, a leg of fewer degrees than this is within a metre or so of a straight line. */
const STRAIGHT = 0.05;
/** A longer one is drawn in no more pieces than this. */
const MOST_PIECES = 48;

/** The mark of a fix that a condition has left out. */
export const LEFT_OUT = 2;

/** Fixes in order of entity, and then of time. */
export interface Fixes {
  /** Where each entity's fixes begin, and then where the last one's end. */
  offsets: Uint32Array;
  times: Float64Array;
  /** x and y, in layout coordinates. On a map a track runs on past 180°, with no jump. */
  positions: Float64Array;
  /** Whether legs follow great circles. */
  isOnEarth: boolean;
}

/** A moment between a fix and the next, as a share of the way. */
export interface Leg {
  fix: number;
  share: number;
}

/** The distance that one unit of the layout stands for at a height, if it stands for any. */
type UnitAt = (y: number) => number | undefined;

/** Moves each fix to the copy of the world that is nearest to the fix before. */
export function unwrap({ offsets, positions, isOnEarth }: Fixes): void {
  for (let row = 0; isOnEarth && row + 1 < offsets.length; row++) {
    for (let at = 2 * offsets[row] + 2; at < 2 * offsets[row + 1]; at += 2) {
      positions[at] = nearestCopy(positions[at], positions[at - 2]);
    }
  }
}

export class TrackLayout {
  readonly fixes: Fixes;
  /** As the engine has it: 1 for each fix after which its entity is absent, or else `LEFT_OUT`. */
  readonly #endsStretch: Uint8Array;
  /** Whether an entity is shown at all. */
  readonly isKept: (row: number) => boolean;
  /** The time that a tail covers, back from the playhead. */
  readonly tail: number;
  /** How far from their middle the members of a result can be, and still be drawn as together. */
  maxSpread = Infinity;
  readonly #unitAt: UnitAt;
  readonly #levels = new Map<number, Thinned>();

  constructor(
    fixes: Fixes,
    endsStretch: Uint8Array,
    tail: number,
    isKept: (row: number) => boolean,
    unitAt: UnitAt,
  ) {
    this.fixes = fixes;
    this.#endsStretch = endsStretch;
    this.tail = tail;
    this.isKept = isKept;
    this.#unitAt = unitAt;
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

  /** Whether an entity is absent after this fix of its own, as it is after its last. */
  isGapAfter(fix: number): boolean {
    return this.#endsStretch[fix] > 0;
  }

  /** Nothing while the entity is absent. */
  legAt(row: number, time: number): Leg | undefined {
    const { offsets, times } = this.fixes;
    const fix = this.fixBefore(row, time);
    if (fix < offsets[row]) return undefined;
    if (this.#endsStretch[fix] === LEFT_OUT) return undefined;
    if (times[fix] === time) return { fix, share: 0 };
    if (this.isGapAfter(fix)) return undefined;
    return { fix, share: (time - times[fix]) / (times[fix + 1] - times[fix]) };
  }

  /** About how many degrees of a great circle lie between two fixes. Off the Earth, none do. */
  arcBetween(from: number, to: number): number {
    const { positions, isOnEarth } = this.fixes;
    if (!isOnEarth) return 0;
    const across = Math.abs(positions[2 * to] - positions[2 * from]);
    return across + Math.abs(positions[2 * to + 1] - positions[2 * from + 1]);
  }

  /** In how many straight pieces, of about `degrees` each, to draw the way between two fixes. */
  piecesBetween(from: number, to: number, degrees: number): number {
    return Math.min(MOST_PIECES, Math.ceil(this.arcBetween(from, to) / degrees)) || 1;
  }

  placeOf(fix: number): Place {
    return [this.fixes.positions[2 * fix], this.fixes.positions[2 * fix + 1]];
  }

  /** The place that is a share of the way from one fix to another. */
  placeBetween(from: number, to: number, share: number): Place {
    if (share === 0 || share === 1) return this.placeOf(share ? to : from);
    const start = this.placeOf(from);
    const end = this.placeOf(to);
    if (this.arcBetween(from, to) > STRAIGHT) return alongGreatCircle(start, end, share);
    return [start[0] + share * (end[0] - start[0]), start[1] + share * (end[1] - start[1])];
  }

  placeAt(row: number, time: number): Place | undefined {
    const leg = this.legAt(row, time);
    return leg && this.placeBetween(leg.fix, leg.fix + 1, leg.share);
  }

  /** While an entity is absent, where it was last seen, or will first be. */
  placeNear(row: number, time: number): Place {
    return (
      this.placeAt(row, time) ??
      this.placeOf(Math.max(this.fixes.offsets[row], this.fixBefore(row, time)))
    );
  }

  /** The stretches for which an entity is present, as starts and ends. */
  presence(row: number): [start: number, end: number][] {
    const { offsets, times } = this.fixes;
    const spans: [number, number][] = [];
    for (let first = offsets[row], fix = first; fix < offsets[row + 1]; fix++) {
      if (!this.isGapAfter(fix)) continue;
      if (this.#endsStretch[fix] !== LEFT_OUT) spans.push([times[first], times[fix]]);
      first = fix + 1;
    }
    return spans;
  }

  /** How far the furthest of some places is from their middle, or 0 if the picture cannot say. */
  spread(places: Place[], [x, y]: Place): number {
    let most = 0;
    for (const place of places) most = Math.max(most, (place[0] - x) ** 2 + (place[1] - y) ** 2);
    return (this.#unitAt(y) ?? 0) * Math.sqrt(most);
  }

  hasThinned(level: number): boolean {
    return this.#levels.has(level);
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
