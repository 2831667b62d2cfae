/** Counts as bars. */
import { html, nothing, type TemplateResult } from "lit-html";

export interface Bar {
  label: string;
  count: number;
  /** The bar's length, as a share of the full width. */
  share: number;
  /** Written at the end of the bar. */
  tag?: string;
  /** The bar's CSS class: `ours` or `found`. */
  className?: string;
}

export function bars(all: Bar[]): TemplateResult {
  const bar = ({ label, count, share, tag, className = "" }: Bar) =>
    html`<li class=${className}><span>${label}</span><b>${count.toLocaleString("en")}</b>
      <div><i .style=${`width: ${100 * share}%`}>${tag ? html`<small>${tag}</small>` : nothing}</i></div></li>`;
  return html`<ul class="counters">${all.map(bar)}</ul>`;
}
