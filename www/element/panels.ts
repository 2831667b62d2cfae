/** The parts of the element that only show things. */
import { html, nothing, type TemplateResult } from "lit";
import { styleMap } from "lit/directives/style-map.js";
import type { Dataset } from "./dataset.ts";
import type { Picture } from "./follower.ts";
import { splitPattern } from "./patterns.ts";
import { showCount, showNumber, showQuantity, showTime, type Unit } from "./units.ts";

export function legend(
  { range, settings, drawn }: Picture,
  unit: Unit,
  hasRings: boolean,
): TemplateResult {
  const { kind } = splitPattern(settings.pattern);
  return html`<div class="legend card" ?hidden=${drawn === 0}>
    <span>${kind.score ? "Score" : "Together"} ${showQuantity(range[0], unit, 3)}<i class="ramp"></i>${showQuantity(range[1], unit, 3)}</span>
    ${settings.eps > 0 ? html`<span><i class="dashes"></i>only with ε</span>` : nothing}
    ${hasRings ? html`<span><i class="ring"></i>all at one spot</span>` : nothing}
  </div>`;
}

export function readout({ change }: Picture): TemplateResult {
  return html`<div class="readout card" title="Added and removed by the last change, and the time that it took">
    <b class="added">+${showCount(change.added)}</b> <b class="removed">−${showCount(change.removed)}</b>
    · ${showNumber(change.milliseconds, 2)} ms
  </div>`;
}

/** Says how the picture relates to the data, where that is not plain. */
export function layoutNote({ ground, data }: Dataset): TemplateResult | typeof nothing {
  const notes: Record<string, string> = {
    projected: `Two principal components. Distances use all ${data.dim} dimensions.`,
    line: "Position runs across, and start time upwards.",
  };
  const note = notes[ground.layout.kind];
  return note ? html`<p class="layout-note card">${note}</p>` : nothing;
}

export interface Hover {
  row: number;
  /** Other points at the same spot. */
  others: number;
  /** Drawn results that it is in. */
  count: number;
  /** The pointer's place on the canvas, as shares of its width and height. */
  x: number;
  y: number;
}

export function tooltip(
  { row, others, count, x, y }: Hover,
  dataset: Dataset,
  { settings }: Picture,
  unit: Unit,
): TemplateResult {
  const [start, end] = [dataset.data.starts[row], dataset.data.ends[row]].map(Number);
  const { kind, size } = splitPattern(settings.pattern);
  const place = {
    left: `${100 * x}%`,
    top: `${100 * y}%`,
    translate: `${-100 * x}% ${y > 0.4 ? "calc(-100% - 18px)" : "22px"}`,
  };
  return html`<div class="tooltip card" role="tooltip" style=${styleMap(place)}>
    <b>${dataset.name(row)}</b>
    <span>${showTime(start, dataset.hasDates)} to ${showTime(end, dataset.hasDates)} (${showQuantity(end - start, unit, 3)})</span>
    <span>In ${showCount(count)} drawn ${kind.nouns(size)[count === 1 ? 0 : 1]}${others > 0 ? ` · ${showCount(others)} more at this spot` : ""}</span>
  </div>`;
}

export function leaderList(
  { leaders }: Picture,
  dataset: Dataset,
  unit: Unit,
  onFocus: (members: number[] | undefined) => void,
): TemplateResult {
  const item = ({ members, durability }: Picture["leaders"][number]) => {
    const [enter, leave] = [() => onFocus(members), () => onFocus(undefined)];
    return html`<li><button type="button" @pointerenter=${enter} @pointerleave=${leave} @focus=${enter} @blur=${leave}>
      <span>${members.map((row) => dataset.name(row)).join(", ")}</span> <b>${showQuantity(durability, unit, 3)}</b>
    </button></li>`;
  };
  return html`<section class="leaders" aria-labelledby="leaders">
    <h2 id="leaders">Most durable</h2>
    ${leaders.length > 0 ? html`<ol>${leaders.map(item)}</ol>` : html`<p>None. Try a lower τ or a larger r.</p>`}
  </section>`;
}
