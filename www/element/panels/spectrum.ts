/** The count-against-tau chart over the tau slider. */
import { html, svg, type TemplateResult } from "lit-html";
import { SPECTRUM_BARS, type Spectrum } from "../session/spectrum.ts";
import { showCount } from "../text/units.ts";

/** The space on each side of a bar, as a share of its place. */
const GAP = 0.08;

/** `position` is where tau stands, from 0 to 1. */
export function spectrumChart(counts: Spectrum, position: number): TemplateResult {
  const height = (count: bigint) => Math.log(1 + Number(count));
  const most = counts.reduce<bigint>((most, count) => (count && count > most ? count : most), 1n);
  const bars = counts.map((count, at) => {
    const share = count === undefined ? 1 : height(count) / height(most);
    const side = at + 0.5 >= position * SPECTRUM_BARS ? "within" : "beyond";
    const kind = count === undefined ? "unknown" : side;
    return svg`<rect class=${kind} x=${at + GAP} y=${1 - share} width=${1 - 2 * GAP} height=${share} />`;
  });
  return html`<div class="spectrum">
    <svg viewBox="0 0 ${SPECTRUM_BARS} 1" preserveAspectRatio="none" role="img"
      aria-label="The count falls as τ rises, from ${showCount(most)} at most">${bars}</svg>
    <span aria-hidden="true">count by τ, log scale</span>
  </div>`;
}
