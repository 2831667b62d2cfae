/**
 * The number of patterns alive over time, with a playhead and a brush for the window. It keeps
 * only a brush that is being dragged.
 */
import { html, nothing, svg, type TemplateResult } from "lit-html";
import { live } from "lit-html/directives/live.js";
import type { Pattern } from "../../api/patterns.ts";
import type { ShownDataset } from "../data/shown-dataset.ts";
import type { ViewState } from "../session/view-state.ts";
import type { Language } from "../text/language.ts";
import { ticksOf } from "../text/ticks.ts";
import { type Span, spellTime } from "../text/units.ts";
import { sentenceCase } from "../text/words.ts";
import { textBox } from "./inputs.ts";
import { zonePicker } from "./zone-picker.ts";

/** The playhead's input runs from 0 to this. */
const PLAYHEAD_END = 1000;
const SECOND = 1000;
const PLAYHEAD_STEP = 5;
const SPEEDS = [0.05, 0.25, 0.5, 1, 2, 4];
/** A drag over less than this share of the period is a click, and moves the playhead. */
const LEAST_BRUSH = 0.01;
/** The chart is 1 high. Its peak stops short of the top. */
const PEAK_HEIGHT = 0.95;
/** Where the strip for the selection's common time begins, from the top. */
const STRIP_TOP = 0.92;
/** CSS pixels for each tick's label. */
const TICK_ROOM = 96;
/** A label this near to an end, as a share of the period, stands beside its tick. */
const NEAR_END = 0.03;

export interface TimelineProps {
  language: Language;
  /** The panel's width, in CSS pixels. */
  width: number;
  axis: Pick<ShownDataset, "period" | "share" | "timeAt" | "hasDates" | "hasTimesOfDay">;
  time: number | undefined;
  window: Span | undefined;
  /** The time that the selection shares. */
  common: Span | undefined;
  /** How many results are alive in each of equal stretches of the period. */
  within: Float64Array | undefined;
  /** Those counts as they would be without the window. */
  whole: Float64Array | undefined;
  /** Whether those counts are of an earlier query, or have yet to come. */
  isCharting: boolean;
  /** Whether `results` is of an earlier query. */
  isStale: boolean;
  /** Absent until there is a picture. `alive` counts those drawn, at the playhead. */
  results?: { pattern: Pattern; alive: number; isPartial: boolean };
  /** Absent unless the data is a live feed. */
  isAtPresent?: boolean;
  isPlaying: boolean;
  speed: number;
  onPlay(): void;
  onSpeed(speed: number): void;
  onChange(state: Pick<ViewState, "time" | "window" | "timeZone">): void;
}

/** The shares of the period at which a drag began, and at which it is. */
interface Brush {
  from: number;
  to: number;
}

function readingOf({ language, results, time, axis, within, isCharting }: TimelineProps): string {
  if (!results) return "";
  const { pattern, alive, isPartial } = results;
  if (time !== undefined) {
    const values = { time: language.time(time, axis.hasDates), count: alive };
    const noun = language.noun(pattern, alive);
    return language.say(isPartial ? "drawnAliveAt" : "aliveAt", { ...values, noun });
  }
  const noun = language.noun(pattern);
  const count = within && !isCharting ? Math.max(...within) : 0;
  const charted = count > 0 ? "overTimePeak" : "overTime";
  return sentenceCase(
    language.say(within || isCharting ? charted : "overTimeTooMany", { noun, count }),
  );
}

function ticks({ language, width, axis }: TimelineProps): TemplateResult {
  const most = Math.max(2, Math.floor(width / TICK_ROOM));
  const labels = ticksOf(axis.period, axis.hasDates, most, language).map(({ time, label }) => {
    const share = axis.share(time);
    const side = share < NEAR_END ? "first" : share > 1 - NEAR_END ? "last" : "";
    return html`<i .style=${`left: ${100 * share}%`}><span class=${side}>${label}</span></i>`;
  });
  return html`<div class="ticks" aria-hidden="true">${labels}</div>`;
}

function transport(props: TimelineProps, reading: string): TemplateResult {
  const { language, time, window, isStale, isPlaying, onPlay, onSpeed, onChange } = props;
  const label = language.say(isPlaying ? "pause" : "play");
  const option = (speed: number) =>
    html`<option value=${speed} .selected=${speed === props.speed}>${language.number(speed)}×</option>`;
  const press = ({ currentTarget }: Event) => {
    if (isPlaying) onChange({ time });
    else onPlay();
    // On a phone the picture is about to be pinned to the top, where it must not hide this button.
    (currentTarget as Element).parentElement?.scrollIntoView({ block: "nearest" });
  };
  return html`<div class="transport">
    <button type="button" class="play" aria-label=${label} title=${label} @click=${press}>
      <svg viewBox="0 0 10 10" aria-hidden="true"><path d=${isPlaying ? "M2,1h2v8H2ZM6,1h2v8H6Z" : "M2,1L9,5L2,9Z"} /></svg>
    </button>
    <select aria-label=${language.say("speed")} @change=${({ target }: { target: HTMLSelectElement }) => onSpeed(Number(target.value))}>${SPEEDS.map(option)}</select>
    <p class="reading" ?data-stale=${isStale}>${reading}</p>
    <button type="button" ?disabled=${(props.isAtPresent ?? time === undefined) && !window} @click=${() => onChange({ time: null, window: null })}>${language.say(props.isAtPresent === undefined ? "allTime" : "present")}</button>
  </div>`;
}

function marks(props: TimelineProps, brush?: Brush) {
  const { axis, time, window, common, within, whole, isCharting } = props;
  const most = Math.max(1, ...(within ?? []), ...(whole ?? []));
  const area = (kind: string, counts: Float64Array) => {
    const line = (count: number, at: number) =>
      `L${(at + 0.5) / counts.length},${1 - (PEAK_HEIGHT * count) / most}`;
    return svg`<path class=${kind} d="M0,1${Array.from(counts, line).join("")}L1,1Z" />`;
  };
  // A stripe runs past the chart, so that only its sides show an outline.
  const stripe = (kind: string, top: number, { from, to }: Brush) =>
    svg`<rect class=${kind} x=${Math.min(from, to)} width=${Math.abs(to - from)} y=${top} height="3" />`;
  const shares = ([from, to]: Span) => ({ from: axis.share(from), to: axis.share(to) });
  const brushed = brush ?? (window && shares(window));
  return svg`<g ?data-stale=${isCharting}>${whole && area("beyond", whole)}${within && area("within", within)}</g>
    ${brushed && stripe("brush", -1, brushed)}
    ${common && common[0] <= common[1] ? stripe("common", STRIP_TOP, shares(common)) : nothing}
    ${time === undefined ? nothing : svg`<path class="playhead" d="M${axis.share(time)},0v1" />`}`;
}

function playhead(props: TimelineProps, reading: string): TemplateResult {
  const { language, axis, time, isPlaying, onChange } = props;
  const share = time === undefined ? 0 : axis.share(time);
  const value = PLAYHEAD_STEP * Math.round((share * PLAYHEAD_END) / PLAYHEAD_STEP);
  const spoken = isPlaying ? language.say("playing") : reading;
  return html`<input id="time" type="range" aria-label=${language.say("playhead")} min="0" max=${PLAYHEAD_END} step=${PLAYHEAD_STEP} ?data-off=${time === undefined}
    aria-valuetext=${time === undefined ? language.say("allTime") : spoken} .value=${live(String(value))}
    @input=${({ target }: { target: HTMLInputElement }) => onChange({ time: axis.timeAt(target.valueAsNumber / PLAYHEAD_END) })} />`;
}

function windowBoxes({ language, axis, window, onChange }: TimelineProps): TemplateResult {
  // The whole period, out to whole seconds, so that it fits its boxes.
  const [first, last] = axis.period;
  const step = axis.hasDates && last - first > SECOND ? SECOND : undefined;
  const period: Span =
    window ??
    (step ? [step * Math.floor(first / step), step * Math.ceil(last / step)] : axis.period);
  const read = (text: string) => {
    try {
      return language.zone.read("", language.timeOf(text), axis.hasDates);
    } catch {
      throw new Error(language.say(axis.hasDates ? "badDate" : "badTime", { text }));
    }
  };
  const box = (side: 0 | 1, id: string, label: string) =>
    textBox({
      id,
      label,
      text: spellTime(
        axis.hasDates ? language.zone.toWall(period[side]) : period[side],
        axis.hasDates,
      ),
      onChange(text) {
        const [from, to] = period.with(side, read(text));
        if (from > to) throw new Error(language.say("badWindow"));
        onChange({ window: [from, to] });
      },
    });
  const hasZone = axis.hasTimesOfDay || (axis.hasDates && language.zone.name !== "UTC");
  const zone = hasZone ? zonePicker(language, (timeZone) => onChange({ timeZone })) : nothing;
  return html`<div class="ends">${box(0, "from", language.say("windowStart"))}<span class="hint">${language.say("brushHint")}</span>${zone}${box(1, "to", language.say("windowEnd"))}</div>`;
}

function shareAt({ clientX, currentTarget }: PointerEvent): number {
  const { left, width } = (currentTarget as Element).getBoundingClientRect();
  return Math.min(1, Math.max(0, (clientX - left) / width));
}

export class TimelinePanel {
  readonly #onChange: () => void;
  #brush: Brush | undefined;

  constructor(onChange: () => void) {
    this.#onChange = onChange;
  }

  #setBrush(brush: Brush | undefined): void {
    this.#brush = brush;
    this.#onChange();
  }

  #chart(props: TimelineProps): TemplateResult {
    const { axis, onChange } = props;
    const begin = (event: PointerEvent) => {
      (event.currentTarget as Element).setPointerCapture(event.pointerId);
      this.#setBrush({ from: shareAt(event), to: shareAt(event) });
    };
    const move = (event: PointerEvent) => {
      if (this.#brush) this.#setBrush({ ...this.#brush, to: shareAt(event) });
    };
    const end = () => {
      if (!this.#brush) return;
      const from = Math.min(this.#brush.from, this.#brush.to);
      const to = Math.max(this.#brush.from, this.#brush.to);
      if (to - from < LEAST_BRUSH) onChange({ time: axis.timeAt(from) });
      else onChange({ window: [axis.timeAt(from), axis.timeAt(to)] });
      this.#setBrush(undefined);
    };
    return html`<svg class="chart" viewBox="0 0 1 1" preserveAspectRatio="none" aria-hidden="true"
        @pointerdown=${begin} @pointermove=${move} @pointerup=${end} @pointercancel=${() => this.#setBrush(undefined)}>
      ${marks(props, this.#brush)}
    </svg>`;
  }

  render(props: TimelineProps): TemplateResult {
    const reading = readingOf(props);
    return html`<section class="timeline" part="timeline" aria-label=${props.language.say("timeline")}>
      ${transport(props, reading)}
      ${this.#chart(props)}
      ${playhead(props, reading)}
      ${ticks(props)}
      ${windowBoxes(props)}
    </section>`;
  }
}
