/** The meetings that a total adds up, each of which can be chosen. */
import { html, nothing, type TemplateResult } from "lit-html";
import type { Language } from "../text/language.ts";
import type { Span, Unit } from "../text/units.ts";

const MOST_LISTED = 100;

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
