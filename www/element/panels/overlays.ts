/** The cards that lie over the picture. */
import { html, nothing, type TemplateResult } from "lit-html";
import type { Camera } from "../../render/camera.ts";
import type { Hover } from "../session/selection.ts";
import type { ColourKey } from "../session/colouring.ts";
import type { Dataset } from "../data/dataset.ts";
import type { Picture } from "../drivers/driver.ts";
import type { Controller } from "../host/controller.ts";
import { splitPattern } from "../text/patterns.ts";
import type { Session } from "../session/session.ts";
import { showCount, showNumber, showQuantity, showTime } from "../text/units.ts";

function colourKey({ kind, title, labels }: ColourKey): TemplateResult {
  if (kind === "ramp")
    return html`<span>${title} ${labels[0]}<i class="ramp tints"></i>${labels[1]}</span>`;
  return html`${labels.map((label, at) => html`<span class="swatch"><i class="dot" .style=${`background: var(--_c${at + 1})`}></i>${label}</span>`)}`;
}

export function legend(
  { queryControls, colouring, cells, graph }: Session,
  { range, settings, drawn }: Picture,
): TemplateResult {
  const [{ kind }, { unit }] = [splitPattern(settings.pattern), queryControls.tau];
  const boxes = cells.task.value;
  return html`<div class="legend card" part="legend" ?hidden=${drawn.slots.length === 0 && !colouring.key && !boxes}>
    <span>${kind.score ? "Score" : "Together"} ${showQuantity(range[0], unit, 3)}<i class="ramp"></i>${showQuantity(range[1], unit, 3)}</span>
    ${settings.eps > 0 && graph ? html`<span><i class="dashes"></i>only with ε</span>` : nothing}
    ${boxes && html`<span><i class="cell"></i>${showCount(boxes.length / 4)} ${boxes.length === 4 ? "cell" : "cells"}</span>`}
    ${drawn.rings.size > 0 ? html`<span><i class="ring"></i>all at one spot</span>` : nothing}
    ${colouring.key && colourKey(colouring.key)}
  </div>`;
}

export function readout({ change }: Picture): TemplateResult {
  return html`<div class="readout card" title="Added and removed by the last change, and the time that it took">
    <b class="added">+${showCount(change.added)}</b> <b class="removed">−${showCount(change.removed)}</b>
    · ${showNumber(change.milliseconds, 2)} ms
  </div>`;
}

/** Says how the picture relates to the data, where that is not plain. */
export function layoutNote({ pointData, data, axes }: Dataset): TemplateResult | typeof nothing {
  const notes: Record<string, string> = {
    projected: `${axes ? "Two of the coordinates" : "Two principal components"}. Distances use all ${data.dim} dimensions.`,
    line: "Position runs across, and start time upwards.",
  };
  const note = notes[pointData.layout.kind];
  return note ? html`<p class="layout-note card">${note}</p>` : nothing;
}

export function progress(controller: Controller): TemplateResult | typeof nothing {
  const { session } = controller;
  const task =
    controller.loading ??
    controller.exporting ??
    (session?.progress === undefined ? undefined : { label: "Counting", progress: session.progress });
  if (!task) return nothing;
  const canHelp = task.label === "Counting" && session && session.queryControls.eps < 0.5;
  return html`<div class="busy card">
    ${task.label}<progress aria-label=${task.label} value=${task.progress ?? nothing}></progress>
    <button type="button" @click=${() => controller.cancel()}>Cancel</button>
    ${canHelp ? html`<span class="hint">Raising ε can make a large count quicker.</span>` : nothing}
  </div>`;
}

export function zoomButtons(camera: Camera): TemplateResult {
  const button = (label: string, text: string, act: () => void) =>
    html`<button type="button" aria-label=${label} title=${label} @click=${act}>${text}</button>`;
  return html`<div class="zoom" part="zoom">
    ${button("Zoom in", "+", () => camera.zoomBy(2))}${button("Zoom out", "−", () => camera.zoomBy(0.5))}
    ${button("Reset the view", "⌂", () => camera.goHome())}
  </div>`;
}

export function tooltip(
  { row, others, x, y }: Hover,
  { dataset, queryControls }: Session,
  { settings, drawn }: Picture,
): TemplateResult {
  const [[start, end], count] = [dataset.common([row]), drawn.counts[row]];
  const { kind, size } = splitPattern(settings.pattern);
  const place = `left: ${100 * x}%; top: ${100 * y}%; translate: ${-100 * x}% ${y > 0.4 ? "calc(-100% - 18px)" : "22px"}`;
  return html`<div class="tooltip card" part="tooltip" role="tooltip" .style=${place}>
    <b>${dataset.name(row)}</b>
    <span>${showTime(start, dataset.hasDates)} to ${showTime(end, dataset.hasDates)} (${showQuantity(end - start, queryControls.tau.unit, 3)})</span>
    <span>In ${showCount(count)} drawn ${kind.nouns(size)[count === 1 ? 0 : 1]}${others > 0 ? ` · ${showCount(others)} more at this spot` : ""}</span>
  </div>`;
}
