/** Why a meeting qualifies: each pair's distance over time, or its contacts. */
import { html, nothing, svg, type TemplateResult } from "lit-html";
import type { FullQuery } from "../data/queries.ts";
import type { ShownDataset } from "../data/shown-dataset.ts";
import type { MeetingHistory, Pair } from "../session/meeting-history.ts";
import type { Language } from "../text/language.ts";
import type { Span, Unit } from "../text/units.ts";

/** The chart reaches this many times the wider radius. */
const HEADROOM = 1.7;

export interface MeetingProps {
  language: Language;
  points: Pick<ShownDataset, "name" | "hasDates">;
  query: FullQuery;
  lengthUnit: Unit;
  history: MeetingHistory;
  /** The lifespan of the selected result, if it is one. */
  lifespan: Span | undefined;
  time: number | undefined;
}

const shareIn = ([from, to]: Span, time: number) =>
  Math.min(1, Math.max(0, (time - from) / (to - from || 1)));

function pairName({ language, points }: MeetingProps, pair: Pair | undefined): string {
  return pair?.map((row) => points.name(row, language)).join(" – ") ?? language.say("widestPair");
}

function stripe(kind: string, { span }: MeetingHistory, [start, end]: Span) {
  const [left, right] = [start, end].map((time) => shareIn(span, time));
  return svg`<rect class=${kind} x=${left} width=${right - left} height="1" />`;
}

/** The meetings, shaded, with the playhead. */
function backdrop({ history, lifespan, time }: MeetingProps) {
  const { span, meetings } = history;
  const isInSight = time !== undefined && span[0] <= time && time <= span[1];
  return svg`${meetings.map((meeting) => stripe(meeting[0] === lifespan?.[0] ? "chosen" : "other", history, meeting))}
    ${isInSight ? svg`<path class="playhead" d="M${shareIn(span, time)},0v1" />` : nothing}`;
}

function ends({ language, points, history }: MeetingProps): TemplateResult {
  return html`<p class="extent">${Object.values(language.ends(history.span, points.hasDates)).map((time) => html`<small>${time}</small>`)}</p>`;
}

function distanceChart(
  props: MeetingProps,
  curves: NonNullable<MeetingHistory["curves"]>,
): TemplateResult {
  const { language, query, lengthUnit } = props;
  const wider = query.radius * (1 + query.eps);
  // What is far off the chart is drawn just off it.
  const heightOf = (distance: number) => Math.max(-1, 1 - distance / (HEADROOM * wider || 1));
  const curve = ({ distances }: (typeof curves)[number], at: number) => {
    const steps = distances.map((distance, place) => {
      if (Number.isNaN(distance)) return "";
      const command = distances[place - 1] >= 0 ? "L" : "M";
      return `${command}${place / (distances.length - 1)},${heightOf(distance)}`;
    });
    return svg`<path class="curve" .style=${`stroke: var(--_c${at + 1})`} d=${steps.join("")} />`;
  };
  const limit = (kind: string, name: string, distance: number) =>
    html`<small class="limit ${kind}" .style=${`top: ${100 * heightOf(distance)}%`}><span>${name} = ${language.quantity(distance, lengthUnit)}</span></small>`;
  return html`<h3>${language.say("distanceChart")}</h3>
    <div class="distances" role="img" aria-label=${language.say("distanceChartAlt")}>
      <svg viewBox="0 0 1 1" preserveAspectRatio="none">${backdrop(props)}${curves.map(curve)}</svg>
      ${limit("must", "r", query.radius)}${query.eps > 0 ? limit("may", "r(1+ε)", wider) : nothing}
    </div>
    ${ends(props)}
    <ul class="curves">${curves.map(({ pair }, at) => html`<li><i .style=${`background: var(--_c${at + 1})`}></i>${pairName(props, pair)}</li>`)}</ul>`;
}

function contactLanes(
  props: MeetingProps,
  lanes: NonNullable<MeetingHistory["lanes"]>,
): TemplateResult {
  const lane = ({ pair, spans }: (typeof lanes)[number]) =>
    html`<li><span>${pairName(props, pair)}</span>
      <svg class="track" viewBox="0 0 1 1" preserveAspectRatio="none" aria-hidden="true">
        ${spans.map((span) => stripe("contact", props.history, span))}${backdrop(props)}
      </svg></li>`;
  const { language, history } = props;
  return html`<h3>${language.say("contactsOfPairs")}</h3><ul class="bars">${lanes.map(lane)}</ul>${ends(props)}
    ${history.unlisted ? html`<p>${language.say("witnessesMore", { count: history.unlisted })}</p>` : nothing}`;
}

export function meetingChart(props: MeetingProps): TemplateResult | undefined {
  const { curves, lanes } = props.history;
  return curves ? distanceChart(props, curves) : lanes && contactLanes(props, lanes);
}
