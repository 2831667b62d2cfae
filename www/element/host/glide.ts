/** Moves the present of a live picture smoothly from each update to the next. */
import { isMotionReduced } from "../../render/geometry/camera.ts";

/** In milliseconds. A longer glide would leave the picture too far behind the alerts. */
const LONGEST_GLIDE = 3000;

export class Glide {
  time: number | undefined;
  readonly #moved: () => void;
  #frame: number | undefined;
  /** When it was last given a goal. */
  #told = -Infinity;

  constructor(moved: () => void) {
    this.#moved = moved;
  }

  /** It takes about as long as the last update did to come, and starts no earlier than `earliest`. */
  head(goal: number, earliest: number): void {
    const began = performance.now();
    const duration = Math.min(began - this.#told, LONGEST_GLIDE);
    const from = Math.max(this.time ?? goal, Math.min(earliest, goal));
    const isAbrupt = goal <= from || isMotionReduced();
    const step = () => {
      const share = isAbrupt ? 1 : Math.min(1, (performance.now() - began) / duration);
      this.time = share < 1 ? from + share * (goal - from) : Math.max(from, goal);
      this.#frame = share < 1 ? requestAnimationFrame(step) : undefined;
      this.#moved();
    };
    this.#told = began;
    this.stop();
    step();
  }

  stop(): void {
    if (this.#frame !== undefined) cancelAnimationFrame(this.#frame);
    this.#frame = undefined;
  }
}
