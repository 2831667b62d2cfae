/** How much may be drawn: a number of triangles that follows the frame rate. */
import { type Pattern, patternInfo } from "../../api/patterns.ts";

const LEAST = 5000;
const FIRST = 50_000;
const MOST = 400_000;
/** A 2D canvas is far slower than a GPU. */
const MOST_WITHOUT_GPU = 10_000;
/** The budget falls when a frame takes more milliseconds than this. */
const SLOW_FRAME = 60;
/** It may rise when a frame takes fewer than this. */
const QUICK_FRAME = 20;
/** The median of this many frames decides, so that one stall does not. */
const FRAMES = 12;
const TRIANGLE_LINES = 3;
/** A hull takes about as long as this many lines. */
const HULL_LINES = 10;
/** The most meetings of tracks to draw, since the way of each is worked out on the main thread. */
export const MOST_RIBBONS = 10_000;

/** How many of a pattern take as long to draw as `budget` triangles. */
export function budgetFor(pattern: Pattern, budget: number): number {
  const { figure } = patternInfo(pattern);
  const lines = figure.arity === 0 ? HULL_LINES : figure.lines.length / 2;
  if (lines <= TRIANGLE_LINES) return budget;
  // Rounded to two digits, since the sentence above the picture shows this number.
  return Math.max(1, Number(Math.round((TRIANGLE_LINES * budget) / lines).toPrecision(2)));
}

export class FrameBudget {
  triangles = FIRST;
  /** The budget never rises again to where it was too slow. */
  #ceiling = MOST;
  #times: number[] = [];

  doWithoutGpu(): void {
    this.#lowerTo(Math.min(this.triangles, MOST_WITHOUT_GPU));
  }

  #lowerTo(triangles: number): void {
    this.triangles = triangles;
    this.#ceiling = triangles;
  }

  /** Takes note of a frame that used a `share` of the budget. Returns whether the budget changed. */
  note(milliseconds: number, share: number): boolean {
    if (this.#times.push(milliseconds) < FRAMES) return false;
    const median = this.#times.sort((a, b) => a - b)[FRAMES / 2];
    const before = this.triangles;
    this.#times = [];
    if (median > SLOW_FRAME && share * before > LEAST) {
      this.#lowerTo(Math.max(LEAST, LEAST * Math.floor((share * before) / 2 / LEAST)));
    } else if (median < QUICK_FRAME && share >= 1) {
      this.triangles = Math.min(this.#ceiling, 2 * before);
    }
    return this.triangles !== before;
  }
}
