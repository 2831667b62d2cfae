/** Moves the playhead through the period, a step for each frame. */
import type { Span } from "../text/units.ts";
import type { SessionState } from "./state.ts";

/** Milliseconds to play the whole period at the plain speed, and to play one meeting. */
const SWEEP = { still: 24_000, moving: 60_000, meeting: 8000 };
/** A hidden tab gets no frames, and should skip no more milliseconds than this when it is shown. */
const LONGEST_FRAME = 250;
/** A playhead within this share of the period from the end starts over. */
const NEAR_END = 0.001;
/** A meeting is played from this share of its length before it, so that it is seen to form. */
const LEAD_IN = 0.15;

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
    const [first, last] = dataset.period;
    const [from, to] = (settings.window ?? dataset.period).map((time) =>
      Math.min(last, Math.max(first, time)),
    );
    const { time = from } = settings;
    const start = time < from || time >= to - NEAR_END * (last - first) ? from : time;
    if (dataset.moveTo) this.#run([start, to], (last - first) / SWEEP.moving, (time) => time);
    else
      this.#run([start, to], (last - first) / SWEEP.still, (time) =>
        dataset.timeAt(dataset.share(time)),
      );
  }

  playMeeting([start, end]: Span, { dataset }: SessionState): void {
    const from = Math.max(dataset.period[0], start - LEAD_IN * (end - start));
    this.#run([Math.min(from, start), end], (end - from) / SWEEP.meeting, (time) => time);
  }

  /** `pace` is the data's time for each millisecond, and `round` gives the time to show. */
  #run([from, to]: Span, pace: number, round: (time: number) => number): void {
    let time = from;
    let before = performance.now();
    const advance = () => {
      const now = performance.now();
      time = Math.min(to, time + Math.min(now - before, LONGEST_FRAME) * this.speed * pace);
      before = now;
      this.#frame = time < to ? requestAnimationFrame(advance) : undefined;
      this.#listener.moved(round(time));
      if (time >= to) this.#listener.finished(round(time));
    };
    this.pause();
    advance();
  }

  pause(): void {
    if (this.#frame !== undefined) cancelAnimationFrame(this.#frame);
    this.#frame = undefined;
  }
}
