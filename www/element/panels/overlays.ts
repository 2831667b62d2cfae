/** The cards that lie over the picture. */
import { html, nothing, type TemplateResult } from "lit-html";
import type { Nouns } from "../../api/patterns.ts";
import type { Camera } from "../../render/camera.ts";
import type { Layout } from "../../render/layout.ts";
import type { Picture } from "../drivers/driver.ts";
import type { ColourKey } from "../session/colouring.ts";
import type { Hover } from "../session/state.ts";
import {
  BRIEF_DIGITS,
  type Span,
  showCount,
  showNumber,
  showPeriod,
  showQuantity,
  type Unit,
} from "../text/units.ts";
import { nounFor } from "../text/words.ts";

const ZOOM_FACTOR = 2;
/** Within this share of the height from the top, the tooltip goes below the pointer. */
const NEAR_TOP = 0.4;

export interface LegendProps {
  range: Picture["range"];
  unit: Unit;
  isScored: boolean;
  hasResults: boolean;
  hasLeeway: boolean;
  hasRings: boolean;
  /** How many are outlined, if they are. */
  cells: number | undefined;
  colourKey: ColourKey | undefined;
}

function swatches({ kind, title, labels }: ColourKey): TemplateResult {
  if (kind === "ramp")
    return html`<span>${title} ${labels[0]}<i class="ramp tints"></i>${labels[1]}</span>`;
  return html`${labels.map((label, at) => html`<span class="swatch"><i class="dot" .style=${`background: var(--_c${at + 1})`}></i>${label}</span>`)}`;
}

export function legend(props: LegendProps): TemplateResult {
  const { range, unit, isScored, hasResults, hasLeeway, hasRings, cells, colourKey } = props;
  const [least, most] = range.map((end) => showQuantity(end, unit, BRIEF_DIGITS));
  return html`<div class="legend card" part="legend" ?hidden=${!hasResults && !colourKey && cells === undefined}>
    <span>${isScored ? "Score" : "Together"} ${least}<i class="ramp"></i>${most}</span>
    ${hasLeeway ? html`<span><i class="dashes"></i>only with ε</span>` : nothing}
    ${cells === undefined ? nothing : html`<span><i class="cell"></i>${showCount(cells)} ${cells === 1 ? "cell" : "cells"}</span>`}
    ${hasRings ? html`<span><i class="ring"></i>all at one spot</span>` : nothing}
    ${colourKey && swatches(colourKey)}
  </div>`;
}

export function readout({ added, removed, milliseconds }: Picture["change"]): TemplateResult {
  return html`<div class="readout card" title="Added and removed by the last change, and the time that it took">
    <b class="added">+${showCount(added)}</b> <b class="removed">−${showCount(removed)}</b>
    · ${showNumber(milliseconds, 2)} ms
  </div>`;
}

export interface LayoutNoteProps {
  kind: Layout["kind"];
  dim: number;
  hasChosenAxes: boolean;
}

/** Says how the picture relates to the data, where that is not plain. */
export function layoutNote({
  kind,
  dim,
  hasChosenAxes,
}: LayoutNoteProps): TemplateResult | undefined {
  const notes: Record<Layout["kind"], string | undefined> = {
    map: undefined,
    plane: undefined,
    line: "Position runs across, and start time upwards.",
    projected: `${hasChosenAxes ? "Two of the coordinates" : "Two principal components"}. Distances use all ${dim} dimensions.`,
  };
  return notes[kind] ? html`<p class="layout-note card">${notes[kind]}</p>` : undefined;
}

export function zoomButtons(camera: Pick<Camera, "zoomBy" | "goHome">): TemplateResult {
  const button = (label: string, text: string, act: () => void) =>
    html`<button type="button" aria-label=${label} title=${label} @click=${act}>${text}</button>`;
  return html`<div class="zoom" part="zoom">
    ${button("Zoom in", "+", () => camera.zoomBy(ZOOM_FACTOR))}${button("Zoom out", "−", () => camera.zoomBy(1 / ZOOM_FACTOR))}
    ${button("Reset the view", "⌂", () => camera.goHome())}
  </div>`;
}

export interface TooltipProps {
  hover: Hover;
  name: string;
  lifespan: Span;
  hasDates: boolean;
  unit: Unit;
  /** How many drawn results the point is in. */
  count: number;
  nouns: Nouns;
}

export function tooltip(props: TooltipProps): TemplateResult {
  const { name, lifespan, hasDates, unit, count, nouns } = props;
  const { others, x, y } = props.hover;
  const lift = y > NEAR_TOP ? "calc(-100% - 18px)" : "22px";
  const place = `left: ${100 * x}%; top: ${100 * y}%; translate: ${-100 * x}% ${lift}`;
  return html`<div class="tooltip card" part="tooltip" role="tooltip" .style=${place}>
    <b>${name}</b>
    <span>${showPeriod(lifespan, hasDates)} (${showQuantity(lifespan[1] - lifespan[0], unit, BRIEF_DIGITS)})</span>
    <span>In ${showCount(count)} drawn ${nounFor(count, nouns)}${others > 0 ? ` · ${showCount(others)} more at this spot` : ""}</span>
  </div>`;
}
