/** The conditions that are on, each of which can be taken away, and the button that adds one. */
import { html, type TemplateResult } from "lit-html";
import type { Chip } from "../session/chips.ts";
import type { ViewState } from "../session/view-state.ts";
import type { Language } from "../text/language.ts";

export interface ChipsProps {
  language: Language;
  chips: Chip[];
  isAdding: boolean;
  onToggle(): void;
  onChange(state: ViewState): void;
}

export function chipRow(props: ChipsProps): TemplateResult {
  const { language, chips, isAdding, onToggle, onChange } = props;
  const chip = ({ text, without }: Chip) => {
    const label = language.say("removeCondition", { condition: text });
    const remove = ({ currentTarget }: { currentTarget: Element }) => {
      currentTarget.parentElement?.querySelector<HTMLElement>("#add-condition")?.focus();
      onChange(without);
    };
    return html`<button type="button" class="chip" aria-label=${label} title=${label} @click=${remove}><bdi>${text}</bdi>×</button>`;
  };
  const add = language.say("addCondition");
  return html`<div class="chips" part="conditions" role="group" aria-label=${language.say("conditions")}>
    ${chips.length > 0 ? html`<span>${language.say("only")}</span>` : undefined}${chips.map(chip)}
    <button type="button" id="add-condition" aria-label=${add} title=${add} aria-expanded=${isAdding} @click=${onToggle}>${chips.length > 0 ? "+" : language.say("onlySome")}</button>
  </div>`;
}
