/** The count-against-tau chart over the tau slider. */
import { html, svg, type TemplateResult } from "lit-html";
import type { Settings } from "../session/settings.ts";
import { SPECTRUM_BARS, type Spectrum } from "../session/spectrum.ts";
import type { Language } from "../text/language.ts";

/** The space on each side of a bar, as a share of its place. */
const GAP = 0.08;

export interface SpectrumProps {
  counts: Spectrum;
  /** Whether the counts are of an earlier query. */
  isStale: boolean;
  /** The count at tau, once it is known. */
  total: bigint | undefined;
}

export function spectrumChart(
  { counts, isStale, total }: SpectrumProps,
  { tau, mostTau }: Pick<Settings, "tau" | "mostTau">,
  language: Language,
): TemplateResult {
  const height = (count: bigint) => Math.log(1 + Number(count));
  const most = counts.reduce<bigint>((most, count) => (count && count > most ? count : most), 1n);
  const bars = counts.map((count, at) => {
    const share = count === undefined ? 1 : height(count) / height(most);
    const side = at + 0.5 >= (tau.amount / mostTau) * SPECTRUM_BARS ? "within" : "beyond";
    const kind = count === undefined ? "unknown" : side;
    return svg`<rect class=${kind} x=${at + GAP} y=${1 - share} width=${1 - 2 * GAP} height=${share} />`;
  });
  const values = { tau: language.quantity(tau.amount, tau.unit), count: total };
  return html`<div class="spectrum" title=${language.say("spectrumCaption")}>
    <span aria-hidden="true">${language.say("spectrumCaption")}</span>
    <svg viewBox="0 0 ${SPECTRUM_BARS} 1" preserveAspectRatio="none" role="img" ?data-stale=${isStale}
      aria-label=${language.say(total === undefined ? "spectrum" : "spectrumAt", values)}>${bars}</svg>
  </div>`;
}
