/** Lanes on one axis of time, and lifespans as bars in them, whose ends may be dragged. */
import { html, nothing, type TemplateResult } from "lit-html";
import { type Dot, letter } from "../../app/link.ts";
import { listeners, within } from "./handle.ts";

/** The axis of time runs from 0 to this. */
export const LAST = 20;
const TICKS = [0, 5, 10, 15, 20];

export interface Span {
  start: number;
  end: number;
}

export interface Marks {
  /** The time to shade across all the lanes. */
  common?: Span;
  now?: number;
  /** For bars that are lengths of time: the length to reach. */
  tau?: number;
}

export interface Lives extends Marks {
  className?(row: number): string;
  name?(row: number): string;
  /** A word on a bar. */
  note?(row: number): string;
  isFixed?(row: number): boolean;
  /** Whether a bar's end is yet to come, and so has no time. */
  isOpen?(row: number): boolean;
  onChange?(dots: Dot[]): void;
}

export const bar = ({ start, end }: Span, note?: string, className = ""): TemplateResult =>
  html`<i class=${className} .style=${`left: ${(100 * start) / LAST}%; width: ${(100 * (end - start)) / LAST}%`}>${note}</i>`;

/** The time at one end of a bar, written outside it. */
const stamp = (time: number, side: keyof Span) =>
  html`<span class="stamp ${side}" aria-hidden="true" .style=${`left: ${(100 * time) / LAST}%`}>${time}</span>`;

/** `words` say to a screen reader what the `content` shows. */
export const lane = (
  name: unknown,
  words: string,
  content: unknown,
  className = "",
): TemplateResult =>
  html`<div class="life ${className}"><b>${name}</b><span class="unseen">${words}</span><div class="track">${content}</div></div>`;

export function timeline(
  lanes: unknown,
  { common, now, tau }: Marks,
  className = "",
): TemplateResult {
  return html`<div class="lives ${className}">
    <div class="over">${common && bar(common, "", "common")}${now === undefined ? nothing : bar({ start: now, end: now }, "", "now")}
      ${tau === undefined ? nothing : bar({ start: tau, end: tau }, "τ", "tau")}</div>
    ${lanes}
    <div class="axis" aria-hidden="true">${TICKS.map((time) => html`<span>${time}</span>`)}</div>
  </div>`;
}

export function lives(
  dots: Dot[],
  { className, name = letter, note, isFixed, isOpen, onChange, ...marks }: Lives = {},
): TemplateResult {
  const life = ({ start, end }: Dot, row: number) => {
    const grip = (isEnd: boolean) => {
      const value = isEnd ? end : start;
      const least = isEnd ? start + 1 : 0;
      const most = isEnd ? LAST : end - 1;
      const put = (time: number) =>
        onChange?.(
          dots.with(row, { ...dots[row], [isEnd ? "end" : "start"]: within(time, least, most) }),
        );
      const { grab, drag, press } = listeners({
        to: (across) => put(across * LAST),
        by: (right, up) => put(value + right + up),
      });
      return html`<span class="stamp handle ${isEnd ? "end" : "start"}" role="slider" tabindex="0" aria-label="${isEnd ? "End" : "Start"} of ${name(row)}"
        aria-valuenow=${value} aria-valuemin=${least} aria-valuemax=${most} .style=${`left: ${(100 * value) / LAST}%`}
        @pointerdown=${grab} @pointermove=${drag} @keydown=${press}>${value}</span>`;
    };
    const ends =
      onChange && !isFixed?.(row)
        ? [grip(false), grip(true)]
        : [stamp(start, "start"), isOpen?.(row) ? nothing : stamp(end, "end")];
    const content = [bar({ start, end }, note?.(row)), ends];
    return lane(name(row), `lives from ${start} to ${end}`, content, className?.(row));
  };
  return timeline(dots.map(life), marks, onChange ? "editable" : "");
}
