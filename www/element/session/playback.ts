/** Moves the playhead through the period, a step for each frame. */
import type { SessionState } from "./state.ts";

/** Milliseconds to play the whole period at the plain speed. */
const SWEEP = 24_000;
/** A hidden tab gets no frames, and should skip no more milliseconds than this when it is shown. */
const LONGEST_FRAME = 250;
/** A playhead within this share of the period from the end starts over. */
const NEAR_END = 0.001;

export interface PlaybackListener {
  moved(time: number): void;
  finished(time: number): void;
}

export class Playback {
  speed = 1;
  readonly #listener: PlaybackListener;
  #frame: number | undefined;

  constructor(listener: PlaybackListener) {
    this.#listener = listener;
  }

  get isPlaying(): boolean {
    return this.#frame !== undefined;
  }

  /** From the playhead to the end of the window. */
  play({ dataset, settings }: SessionState): void {
    const [from, to] = (settings.window ?? dataset.period).map((time) =>
      Math.min(1, Math.max(0, dataset.share(time))),
    );
    let share = dataset.share(settings.time ?? -Infinity);
    if (share < from || share >= to - NEAR_END) share = from;
    let before = performance.now();
    const advance = () => {
      const now = performance.now();
      share = Math.min(to, share + (Math.min(now - before, LONGEST_FRAME) * this.speed) / SWEEP);
      before = now;
      this.#frame = share < to ? requestAnimationFrame(advance) : undefined;
      const time = dataset.timeAt(share);
      this.#listener.moved(time);
      if (share >= to) this.#listener.finished(time);
    };
    this.pause();
    advance();
  }

  pause(): void {
    if (this.#frame !== undefined) cancelAnimationFrame(this.#frame);
    this.#frame = undefined;
  }
}
