/** The sentence above the picture, and the card that shows long work. */
import { html, nothing, type TemplateResult } from "lit-html";
import type { Sentence } from "../text/sentence.ts";

export interface StatusProps {
  sentence: Sentence | undefined;
  isLoading: boolean;
  /** A sentence that never stops changing is not read aloud. */
  isLive: boolean;
}

export function status({ sentence, isLoading, isLive }: StatusProps): TemplateResult {
  const absence = isLoading ? "Loading…" : "No data yet.";
  const words = sentence
    ? html`<b>${sentence.subject}</b> ${sentence.predicate} <span class="caveat">${sentence.caveat}</span>`
    : absence;
  return html`<p class="status" part="status" role="status" aria-live=${isLive ? "off" : "polite"}>${words}</p>`;
}

export interface ProgressProps {
  label: string;
  /** How much is done, if that is known. */
  share: number | undefined;
  suggestsEps?: boolean;
  onCancel(): void;
}

export function progress({ label, share, suggestsEps, onCancel }: ProgressProps): TemplateResult {
  return html`<div class="busy card">
    ${label}<progress aria-label=${label} value=${share ?? nothing}></progress>
    <button type="button" @click=${onCancel}>Cancel</button>
    ${suggestsEps ? html`<span class="hint">Raising ε can make a large count quicker.</span>` : nothing}
  </div>`;
}
