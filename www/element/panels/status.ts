/** The sentence above the picture, and the cards that show long work or an empty answer. */
import { html, nothing, type TemplateResult } from "lit-html";
import type { Emptiness } from "../session/emptiness.ts";
import type { ViewState } from "../session/view-state.ts";
import type { Language } from "../text/language.ts";
import { plainText, type Sentence } from "../text/sentence.ts";

export interface StatusProps {
  language: Language;
  sentence: Sentence | undefined;
  /** In a card, which shows a brief sentence: the full one, for its tooltip. */
  whole?: Sentence;
  /** A remark on the data, shown while the sentence has no caveat. */
  note: string | undefined;
  isLoading: boolean;
  isStale: boolean;
  /** A sentence that never stops changing is not read aloud. */
  isRestless: boolean;
}

export function status(props: StatusProps): TemplateResult {
  const { language, sentence, whole, note, isLoading, isStale, isRestless } = props;
  const parts = sentence?.parts.map((part) =>
    typeof part === "string" ? part : html`<b>${part.subject}</b>`,
  );
  const aside =
    note && !sentence?.caveat
      ? html`<span class="note">${note}</span>`
      : html`<span class="caveat">${sentence?.caveat}</span>`;
  return html`<p class="status" part="status" role="status" aria-live=${isRestless ? "off" : "polite"}
    title=${whole ? plainText(whole) : nothing} ?data-stale=${sentence && isStale}>${
      parts ? html`${parts} ${aside}` : language.say(isLoading ? "waiting" : "noData")
    }</p>`;
}

export interface ProgressProps {
  language: Language;
  work: "loading" | "counting" | "exporting" | "shuffling";
  /** How much is done, if that is known. */
  share: number | undefined;
  suggestsEps?: boolean;
  onCancel(): void;
}

export function progress(props: ProgressProps): TemplateResult {
  const { language, work, share, suggestsEps, onCancel } = props;
  const label = language.say(work);
  return html`<div class="busy card">
    ${label}<progress aria-label=${label} value=${share ?? nothing}></progress>
    <button type="button" @click=${onCancel}>${language.say("cancel")}</button>
    ${suggestsEps ? html`<span class="hint">${language.say("epsHint")}</span>` : nothing}
  </div>`;
}

export function emptiness(
  { reason, fix, otherFix }: Emptiness,
  onChange: (state: ViewState) => void,
): TemplateResult {
  return html`<div class="empty card" part="empty" role="status">
    ${reason} ${[fix, otherFix].map((own) => own && html`<button type="button" @click=${() => onChange(own.state)}>${own.label}</button>`)}
  </div>`;
}
