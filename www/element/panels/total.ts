/** The choice between one go and a total. */
import { html, type TemplateResult } from "lit-html";
import { live } from "lit-html/directives/live.js";
import type { Settings } from "../session/settings.ts";
import type { ViewState } from "../session/view-state.ts";
import type { Language } from "../text/language.ts";
import { type Quantity, spellQuantity } from "../text/units.ts";

/** `periods` are those to offer. */
export function totalPicker(
  language: Language,
  total: Settings["total"],
  periods: Quantity[],
  onChange: (state: ViewState) => void,
): TemplateResult {
  const own = typeof total === "object" ? total : undefined;
  const offered = own ? [...periods.filter(({ amount }) => amount !== own.amount), own] : periods;
  const options: [Settings["total"], string][] = [
    [undefined, language.say("inOneGo")],
    ["all", language.say("inTotal")],
    ...offered
      .sort((a, b) => a.amount - b.amount)
      .map((per): [Quantity, string] => [per, language.per(per)]),
  ];
  const choose = ({ target }: { target: HTMLSelectElement }) => {
    const [chosen] = options[target.selectedIndex];
    onChange({ total: typeof chosen === "object" ? spellQuantity(chosen) : (chosen ?? null) });
  };
  return html`<select id="total" aria-label=${language.say("totalChoice")} @change=${choose}>
    ${options.map(([value, label]) => html`<option .selected=${live(value === total)}>${label}</option>`)}
  </select>`;
}
