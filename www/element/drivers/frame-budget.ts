/** Fits the drawing budget to the frame rate. */

const [LEAST, FIRST, MOST] = [5000, 50_000, 400_000];
/** Milliseconds for a frame, above which the budget falls and below which it may rise. */
const [SLOW, QUICK] = [60, 20];
const FRAMES = 12;

export class FrameBudget {
  budget = FIRST;
  /** It never rises again to where it was too slow. */
  #ceiling = MOST;
  #times: number[] = [];

  /** A 2D canvas is far slower than a GPU. */
  slowDown(): void {
    this.budget = this.#ceiling = Math.min(this.budget, 2 * LEAST);
  }

  /** Takes note of a frame that used a `share` of the budget. Returns whether the budget changed. */
  note(milliseconds: number, share: number): boolean {
    if (this.#times.push(milliseconds) < FRAMES) return false;
    const [usual, before] = [this.#times.sort((a, b) => a - b)[FRAMES / 2], this.budget];
    this.#times = [];
    if (usual > SLOW && share * before > LEAST) {
      this.budget = this.#ceiling = Math.max(
        LEAST,
        LEAST * Math.floor((share * before) / 2 / LEAST),
      );
    } else if (usual < QUICK && share >= 1) {
      this.budget = Math.min(this.#ceiling, 2 * before);
    }
    return this.budget !== before;
  }
}
