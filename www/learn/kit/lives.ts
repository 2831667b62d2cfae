/** Lifespans as bars on one axis of time, whose ends may be dragged. */
import { html, nothing, type TemplateResult } from "lit-html";
import { type Dot, letter } from "../../app/link.ts";
import { listeners, within } from "./handle.ts";

/** The axis of time runs from 0 to this. */
export const LAST = 20;

export interface Lives {
  look?(row: number): string;
  name?(row: number): string;
  /** A word beside a bar. */
  note?(row: number): string;
  /** The time to shade across all the bars. */
  common?: { start: number; end: number };
  now?: number;
  isFixed?(row: number): boolean;
  onChange?(dots: Dot[]): void;
}

const span = (start: number, end: number) =>
  `left: ${(100 * start) / LAST}%; width: ${(100 * (end - start)) / LAST}%`;

export function lives(
  dots: Dot[],
  { look, name = letter, note, common, now, isFixed, onChange }: Lives = {},
): TemplateResult {
  const bar = ({ start, end }: Dot, row: number) => {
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
      return html`<span class="grip handle ${isEnd ? "end" : "start"}" role="slider" tabindex="0" aria-label="${isEnd ? "End" : "Start"} of ${name(row)}"
        aria-valuenow=${value} aria-valuemin=${least} aria-valuemax=${most} .style=${`left: ${(100 * value) / LAST}%`}
        @pointerdown=${grab} @pointermove=${drag} @keydown=${press}></span>`;
    };
    return html`<div class="life ${look?.(row) ?? ""}"><b>${name(row)}</b><span class="unseen">lives from ${start} to ${end}</span><div class="track">
      <i .style=${span(start, end)}>${note?.(row)}</i>${onChange && !isFixed?.(row) ? [grip(false), grip(true)] : nothing}</div></div>`;
  };
  return html`<div class="lives ${onChange ? "editable" : ""}">
    <div class="over">${common && html`<i class="common" .style=${span(common.start, common.end)}></i>`}${now === undefined ? nothing : html`<i class="now" .style=${span(now, now)}></i>`}</div>
    ${dots.map(bar)}
    <div class="axis" aria-hidden="true">${[0, 5, 10, 15, 20].map((time) => html`<span>${time}</span>`)}</div>
  </div>`;
}
