/** The cards that lie over the picture. */
import { html, nothing, type TemplateResult } from "lit-html";
import type { Camera } from "../../render/geometry/camera.ts";
import type { Attribution, LegendItem, ScaleBar } from "../../render/state/legend.ts";
import type { Picture } from "../drivers/driver.ts";
import type { Hover } from "../session/state.ts";
import type { Language } from "../text/language.ts";
import type { MessageKey } from "../text/strings.ts";
import { DURATIONS, type Span, type Unit } from "../text/units.ts";

const ZOOM_FACTOR = 2;
/** Within this share of the height from the top, the tooltip goes below the pointer. */
const NEAR_TOP = 0.4;

function legendItem({ mark, label, ends, tint }: LegendItem): TemplateResult {
  if (ends) return html`<span>${label} ${ends[0]}<i class="ramp ${mark}"></i>${ends[1]}</span>`;
  const paint = tint ? `background: var(--_c${tint})` : "";
  return html`<span class=${tint ? "swatch" : ""}><i class="key-${mark}" .style=${paint}></i>${label}</span>`;
}

export function legend(items: LegendItem[]): TemplateResult {
  return html`<div class="legend card" part="legend" ?hidden=${items.length === 0}>${items.map(legendItem)}</div>`;
}

export function scaleBar({ width, label }: ScaleBar): TemplateResult {
  return html`<div class="scale" part="scale"><i .style=${`width: ${width}px`}></i>${label}</div>`;
}

export function attribution({ text, link }: Attribution): TemplateResult {
  const credit = link ? html`<a href=${link} target="_blank" rel="noopener">${text}</a>` : text;
  return html`<p class="attribution" part="attribution">${credit}</p>`;
}

export const tileNote = (language: Language): TemplateResult =>
  html`<p class="tile-note card" role="status">${language.say("tilesFailed")}</p>`;

/** The sentence and the timeline say the same to a screen reader. */
export const clock = (text: string): TemplateResult =>
  html`<p class="clock card" part="clock" aria-hidden="true">${text}</p>`;

export interface ReadoutProps {
  language: Language;
  change: Picture["change"];
  isTimed: boolean;
  isStale: boolean;
}

export function readout({ language, change, isTimed, isStale }: ReadoutProps): TemplateResult {
  const timing = isTimed ? ` · ${language.quantity(change.milliseconds, DURATIONS[0], 2)}` : "";
  return html`<div class="readout card" part="readout" title=${language.say("readout")} ?data-stale=${isStale}>
    <b class="added">+${language.count(change.added)}</b> <b class="removed">−${language.count(change.removed)}</b>${timing}
  </div>`;
}

export const layoutNote = (text: string): TemplateResult =>
  html`<p class="layout-note card">${text}</p>`;

export function zoomButtons(
  language: Language,
  camera: Pick<Camera, "zoomBy" | "goHome">,
): TemplateResult {
  const button = (key: MessageKey, text: string, act: () => void) =>
    html`<button type="button" aria-label=${language.say(key)} title=${language.say(key)} @click=${act}>${text}</button>`;
  return html`<div class="zoom" part="zoom">
    ${button("zoomIn", "+", () => camera.zoomBy(ZOOM_FACTOR))}${button("zoomOut", "−", () => camera.zoomBy(1 / ZOOM_FACTOR))}
    ${button("zoomHome", "⌂", () => camera.goHome())}
  </div>`;
}

export interface TooltipProps {
  language: Language;
  hover: Hover;
  name: string;
  /** The point's values in the columns that the host chose. */
  fields: { column: string; text: string }[];
  lifespan: Span;
  hasDates: boolean;
  unit: Unit;
  /** How many drawn results the point is in. */
  count: number;
  /** What so many are called. */
  noun: string;
}

/** The style that puts a tooltip by the pointer, given as shares of the picture. */
export function tooltipPlace({ x, y }: Pick<Hover, "x" | "y">): string {
  const lift = y > NEAR_TOP ? "calc(-100% - 18px)" : "22px";
  return `left: ${100 * x}%; top: ${100 * y}%; translate: ${-100 * x}% ${lift}`;
}

export function tooltip(props: TooltipProps): TemplateResult {
  const { language, name, fields, lifespan, hasDates, unit, count, noun } = props;
  const { others } = props.hover;
  const place = tooltipPlace(props.hover);
  const more = others > 0 ? ` · ${language.say("moreHere", { count: others })}` : nothing;
  return html`<div class="tooltip card" part="tooltip" role="tooltip" .style=${place}>
    <b>${name}</b>
    ${fields.map(({ column, text }) => html`<span>${column}: ${text}</span>`)}
    <span>${language.period(lifespan, hasDates)} (${language.duration(lifespan[1] - lifespan[0], unit)})</span>
    <span>${language.say("inDrawn", { count, noun })}${more}</span>
  </div>`;
}

export const toPresent = (language: Language, onClick: () => void): TemplateResult =>
  html`<button type="button" class="to-present card" @click=${onClick}>${language.say("backToPresent")}</button>`;
