/** The choice between one go and a total, and the meetings that a total adds up. */
import { html, nothing, type TemplateResult } from "lit-html";
import { live } from "lit-html/directives/live.js";
import type { Settings } from "../session/settings.ts";
import type { ViewState } from "../session/view-state.ts";
import type { Language } from "../text/language.ts";
import { type Quantity, type Span, spellQuantity, type Unit } from "../text/units.ts";

const MOST_LISTED = 100;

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

export interface MeetingListProps {
  language: Language;
  meetings: Span[];
  chosen: Span | undefined;
  hasDates: boolean;
  unit: Unit;
  onChoose(meeting: Span): void;
}

export function meetingList(props: MeetingListProps): TemplateResult {
  const { language, meetings, chosen, hasDates, unit, onChoose } = props;
  const item = (span: Span) =>
    html`<li><button type="button" class="row" aria-pressed=${span[0] === chosen?.[0]} @click=${() => onChoose(span)}>
      <span>${language.time(span[0], hasDates)}</span><b>${language.duration(span[1] - span[0], unit)}</b></button></li>`;
  // Of very many, the longest are listed.
  const listed = meetings
    .toSorted((a, b) => b[1] - b[0] - (a[1] - a[0]))
    .slice(0, MOST_LISTED)
    .sort((a, b) => a[0] - b[0]);
  const unlisted = meetings.length - listed.length;
  return html`<h3>${language.say("meetings", { count: meetings.length })}</h3>
    <ul class="meetings">${listed.map(item)}</ul>
    ${unlisted > 0 ? html`<p>${language.say("brieferMore", { count: unlisted })}</p>` : nothing}`;
}
