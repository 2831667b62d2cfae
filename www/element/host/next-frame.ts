/** A hidden tab has no frames, so there the work is done after this many milliseconds. */
const LONGEST_WAIT = 250;

/** Does some work at the next frame, once, however often it is asked for. */
export class NextFrame {
  readonly #work: () => void;
  #waiting: { frame: number; timer: ReturnType<typeof setTimeout> } | undefined;

  constructor(work: () => void) {
    this.#work = work;
  }

  readonly request = (): void => {
    this.#waiting ??= {
      frame: requestAnimationFrame(this.flush),
      timer: setTimeout(() => document.hidden && this.flush(), LONGEST_WAIT),
    };
  };

  /** Does it now, if it is waiting. */
  readonly flush = (): void => {
    if (!this.#waiting) return;
    cancelAnimationFrame(this.#waiting.frame);
    clearTimeout(this.#waiting.timer);
    this.#waiting = undefined;
    this.#work();
  };
}
