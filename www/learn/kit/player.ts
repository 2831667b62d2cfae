/** Play, pause and a scrubber, for a figure that has a playhead. */
import { html, type TemplateResult } from "lit-html";
import { slider } from "./figure.ts";

export interface Reel {
  label: string;
  first?: number;
  /** How far the playhead goes at a time, and the milliseconds that it then rests. */
  step: number;
  rest: number;
}

export interface Playhead {
  at: number;
  last: number;
  text?: string;
  /** Moves the playhead, and must draw the figure again. */
  seek(at: number): void;
}

export class Player {
  readonly #reel: Required<Reel>;
  /** The playhead as it was last drawn. */
  #playhead: Playhead | undefined;
  #timer: ReturnType<typeof setInterval> | undefined;

  constructor(reel: Reel) {
    this.#reel = { first: 0, ...reel };
  }

  /** Stops playing. The button changes when the figure is next drawn. */
  pause(): void {
    clearInterval(this.#timer);
    this.#timer = undefined;
  }

  /** Pauses and redraws, so that what is said of the figure next stays true. */
  hold(): void {
    const { at, seek } = this.#playhead as Playhead;
    this.pause();
    seek(at);
  }

  #advance(): void {
    const { at, last, seek } = this.#playhead as Playhead;
    const next = Math.min(last, at + this.#reel.step);
    if (next === last) this.pause();
    seek(next);
  }

  render(playhead: Playhead): TemplateResult {
    this.#playhead = playhead;
    const { at, last, text, seek } = playhead;
    const { label, first, step, rest } = this.#reel;
    const isPlaying = this.#timer !== undefined;
    const scrub = (to: number) => {
      this.pause();
      seek(to);
    };
    const play = () => {
      this.#timer = setInterval(() => this.#advance(), rest);
      seek(at === last ? first : at);
    };
    return html`<div class="player"><button type="button" @click=${isPlaying ? () => this.hold() : play}>${isPlaying ? "Pause" : "Play"}</button>
      ${slider(label, at, { min: first, max: last, step, text }, scrub)}</div>`;
  }
}
