/** The number of patterns alive over time, with a playhead and a brush for the window. */
import { html, nothing, svg, type TemplateResult } from "lit-html";
import { live } from "lit-html/directives/live.js";
import { areAlive } from "../../render/render-state.ts";
import { textBox } from "./inputs.ts";
import { isPartial } from "../drivers/driver.ts";
import { splitPattern } from "../text/patterns.ts";
import type { Session } from "../session/session.ts";
import { parseTime, showCount, showTime } from "../text/units.ts";

const SAMPLES = 200;
const STEPS = 1000;
/** Milliseconds to play the whole period at the plain speed. */
const SWEEP = 24_000;
const SPEEDS = [0.25, 0.5, 1, 2, 4];

export class Timeline {
  /** Where the playhead is, if anywhere. */
  time: number | undefined;
  readonly #session: Session;
  #speed = 1;
  #playing = 0;
  /** The shares of the period at which a drag began, and at which it is. */
  #brush: [number, number] | undefined;

  constructor(session: Session) {
    this.#session = session;
  }

  /** The times at which the chart counts. */
  get samples(): number[] {
    const [first, last] = this.#session.dataset.period;
    return Array.from(
      { length: SAMPLES },
      (_, at) => first + ((at + 0.5) / SAMPLES) * (last - first),
    );
  }

  seek(time: number | undefined): void {
    this.pause();
    this.#move(time);
  }

  #move(time: number | undefined): void {
    const { scene, dataset, host } = this.#session;
    this.time = time;
    scene.setAppearance({ instant: time === undefined ? undefined : Math.fround(dataset.share(time)) });
    host.render();
  }

  pause(): void {
    cancelAnimationFrame(this.#playing);
    this.#playing = 0;
  }

  #play(): void {
    const { dataset, queryControls, host } = this.#session;
    const [from, to] = (queryControls.window ?? dataset.period).map((time) =>
      Math.min(1, Math.max(0, dataset.share(time))),
    );
    let [share, before] = [dataset.share(this.time ?? -Infinity), performance.now()];
    if (share < from || share >= to - 1 / STEPS) share = from;
    const advance = () => {
      const now = performance.now();
      // A hidden tab gets no frames, and should not skip ahead when it is shown.
      share = Math.min(to, share + (Math.min(now - before, 250) * this.#speed) / SWEEP);
      before = now;
      this.#move(dataset.timeAt(share));
      if (share < to) this.#playing = requestAnimationFrame(advance);
      else host.ask({ time: this.time });
    };
    advance();
  }

  #reading(): string {
    const { picture, dataset, survey } = this.#session;
    if (!picture) return "";
    const [{ slots }, { kind, size }] = [picture.drawn, splitPattern(picture.settings.pattern)];
    if (this.time === undefined) {
      const most = survey.value ? Math.max(...survey.value.alive) : undefined;
      const peak =
        most === undefined
          ? survey.isBusy || !this.#session.isIdle
            ? ""
            : ": too many to chart"
          : most > 0
            ? `, peaking near ${showCount(most)}`
            : "";
      return `${kind.nouns(size)[1].replace(/^./, (letter) => letter.toUpperCase())} alive over time${peak}`;
    }
    const [from, to] = picture.settings.window ?? [-Infinity, Infinity];
    const state = {
      pointData: dataset.pointData,
      appearance: { instant: Math.fround(dataset.share(this.time)) },
    };
    let alive = 0;
    for (let slot = 0; slot < slots.length && this.time >= from && this.time <= to; slot++) {
      alive += Number(areAlive(state, slots.members(slot)));
    }
    return `${showTime(this.time, dataset.hasDates)}: ${showCount(alive)} ${isPartial(picture) ? "drawn " : ""}${kind.nouns(size)[Number(alive !== 1)]} alive`;
  }

  #renderChart(): TemplateResult {
    const { dataset, queryControls, survey, wholeSurvey, selector, host } = this.#session;
    const [within, whole] = [survey.value?.alive, queryControls.window && wholeSurvey.value?.alive];
    const most = Math.max(1, ...(within ?? []), ...(whole || []));
    const area = (kind: string, counts?: Float64Array) =>
      counts &&
      svg`<path class=${kind} d="M0,1${Array.from(counts, (count, at) => `L${(at + 0.5) / SAMPLES},${1 - (0.95 * count) / most}`).join("")}L1,1Z" />`;
    const band = (kind: string, [a, b]: number[]) =>
      svg`<rect class=${kind} x=${Math.min(a, b)} width=${Math.abs(b - a)} y=${kind === "common" ? 0.92 : -1} height="3" />`;
    const shares = (times: number[]) => times.map((time) => dataset.share(time));
    const period = this.#brush ?? (queryControls.window && shares(queryControls.window));
    const common = selector.selection && dataset.common(selector.selection, queryControls.window);

    const shareAt = ({ clientX, currentTarget }: PointerEvent) => {
      const { left, width } = (currentTarget as Element).getBoundingClientRect();
      return Math.min(1, Math.max(0, (clientX - left) / width));
    };
    const brush = (to: [number, number] | undefined) => {
      this.#brush = to;
      host.render();
    };
    const begin = (event: PointerEvent) => {
      (event.currentTarget as Element).setPointerCapture(event.pointerId);
      brush([shareAt(event), shareAt(event)]);
    };
    const end = () => {
      if (!this.#brush) return;
      const [from, to] = this.#brush.sort((a, b) => a - b);
      host.ask(
        to - from < 0.01
          ? { time: dataset.timeAt(from) }
          : { window: [dataset.timeAt(from), dataset.timeAt(to)] },
      );
      brush(undefined);
    };
    return html`<svg class="chart" viewBox="0 0 1 1" preserveAspectRatio="none" aria-hidden="true" @pointerdown=${begin} @pointerup=${end}
        @pointermove=${(event: PointerEvent) => this.#brush && brush([this.#brush[0], shareAt(event)])} @pointercancel=${() => brush(undefined)}>
      ${area("beyond", whole)}${area("within", within)}${period && band("brush", period)}
      ${common && common[0] <= common[1] ? band("common", shares(common)) : nothing}
      ${this.time === undefined ? nothing : svg`<path class="playhead" d="M${dataset.share(this.time)},0v1" />`}
    </svg>`;
  }

  #renderSide(side: 0 | 1): TemplateResult {
    const { dataset, queryControls, host } = this.#session;
    const period = queryControls.window ?? dataset.period;
    return textBox(
      ["from", "to"][side],
      `The window ${["starts", "ends"][side]}`,
      showTime(period[side], dataset.hasDates),
      (text) => {
        const [from, to] = period.with(side, parseTime("The time", text, dataset.hasDates));
        if (from > to) throw new Error("The window must start before it ends");
        host.ask({ window: [from, to] });
      },
    );
  }

  render(): TemplateResult {
    const { dataset, queryControls, host } = this.#session;
    const [time, isPlaying] = [this.time, this.#playing !== 0];
    const reading = this.#reading();
    const pace = ({ target }: { target: HTMLSelectElement }) => {
      this.#speed = Number(target.value);
    };
    const label = isPlaying ? "Pause" : "Play";
    return html`<section class="timeline" part="timeline" aria-label="Timeline">
      <div class="transport">
        <button type="button" class="play" aria-label=${label} title=${label} @click=${() => (isPlaying ? host.ask({ time }) : this.#play())}>
          <svg viewBox="0 0 10 10" aria-hidden="true"><path d=${isPlaying ? "M2,1h2v8H2ZM6,1h2v8H6Z" : "M2,1L9,5L2,9Z"} /></svg>
        </button>
        <select aria-label="Speed" @change=${pace}>${SPEEDS.map((speed) => html`<option value=${speed} .selected=${speed === this.#speed}>${speed}×</option>`)}</select>
        <p class="reading">${reading}</p>
        <button type="button" ?disabled=${time === undefined && !queryControls.window} @click=${() => host.ask({ time: null, window: null })}>All time</button>
      </div>
      ${this.#renderChart()}
      <input id="time" type="range" aria-label="Playhead" min="0" max=${STEPS} step="5" ?data-off=${time === undefined}
        aria-valuetext=${time === undefined ? "all time" : isPlaying ? "playing" : reading} .value=${live(String(Math.round((STEPS / 5) * dataset.share(time ?? dataset.period[0])) * 5))}
        @input=${({ target }: { target: HTMLInputElement }) => host.ask({ time: dataset.timeAt(target.valueAsNumber / STEPS) })} />
      <div class="ends">${this.#renderSide(0)}<span class="hint">Drag across the chart to keep to a period</span>${this.#renderSide(1)}</div>
    </section>`;
  }
}
