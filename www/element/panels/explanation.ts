/** Why the selection qualifies, or does not: its lifespans, its distances and its witnesses. */
import { html, nothing, type TemplateResult } from "lit-html";
import type { Batch } from "../../api/batch.ts";
import { complete } from "../../api/figures.ts";
import { patternInfo } from "../../api/patterns.ts";
import type { Evidence, FullQuery } from "../data/queries.ts";
import type { ShownDataset } from "../data/shown-dataset.ts";
import { BRIEF_DIGITS, type Language } from "../text/language.ts";
import type { MessageKey } from "../text/strings.ts";
import type { Span, Unit } from "../text/units.ts";

export interface MeetingParts {
  /** That of the selected result, if it is one. */
  lifespan: Span | undefined;
  /** The drawn meetings of the same members, in order. */
  meetings: Span[];
  chart: TemplateResult | undefined;
  /** Where it was, and how close. */
  description: string | undefined;
  /** If tau applies to totals: the one that it is a part of. */
  summed: { total: number; details: TemplateResult } | undefined;
}

export interface ExplanationProps {
  language: Language;
  rows: readonly number[];
  points: Pick<ShownDataset, "name" | "lifespan" | "common" | "hasDates">;
  query: FullQuery;
  timeUnit: Unit;
  lengthUnit: Unit;
  /** For one point: how many drawn results it is in, and how many in all if that is known. */
  membership?: { drawn: number; total: number | undefined };
  /** For several rows: their distances and witnesses, once the engine has answered. */
  evidence?: Evidence;
  /** For several entities of tracks or of a contact list. */
  meeting?: MeetingParts;
  hasMeetings: boolean;
  /** Whether the rows move. */
  isTrack: boolean;
  isStale: boolean;
  onClose(): void;
}

interface Bar {
  name: string;
  span: Span;
  note: string;
}

const MOST_WITNESSES = 50;
/** A length that is held against tau needs more digits than one in the list. */
const DIGITS = 4;
const MOST_LIFESPANS = 30;
/** As in the engine, a value within this share of tau or of the radius meets it. */
const SLACK = 1e-9;

const unbroken = (text: string) => text.replaceAll(" ", "\u00a0");

/** Such as ", which reaches τ = 14 y". */
function verdict(amount: number, { language, query, timeUnit }: ExplanationProps): string {
  const { shareOfTau } = patternInfo(query.pattern);
  const reaches = amount >= query.tau * shareOfTau * (1 - SLACK);
  const tau = unbroken(`τ = ${language.quantity(query.tau, timeUnit)}`);
  const count = Math.round(100 * shareOfTau);
  const goal = shareOfTau < 1 ? language.say("shareOfTau", { count, tau }) : tau;
  return language.say(reaches ? "reaches" : "fallsShort", { goal });
}

/** A sentence on a length of time, which is held against tau if it `isJudged`. */
function lengthSentence(
  key: MessageKey,
  amount: number,
  isJudged: boolean,
  props: ExplanationProps,
) {
  const { language, timeUnit } = props;
  const length = html`<b>${language.duration(amount, timeUnit, DIGITS)}</b>`;
  const values = { length, verdict: isJudged ? verdict(amount, props) : "" };
  return html`<p>${language.parts(key, values)}</p>`;
}

/** A bar for each span, over the `whole`, with the `common` part shaded. */
function barChart(bars: Bar[], whole: Span, common?: Span): TemplateResult {
  const place = (span: Span) => {
    const [left, right] = span.map(
      (time) => (100 * (time - whole[0])) / (whole[1] - whole[0] || 1),
    );
    return `left: ${left}%; width: ${right - left}%`;
  };
  const item = ({ name, span, note }: Bar) => html`<li>
    <span>${name}</span><small>${note}</small>
    <div class="track"><i .style=${place(span)}></i>${common && common[0] <= common[1] ? html`<i class="shared" .style=${place(common)}></i>` : nothing}</div>
  </li>`;
  return html`<ul class="bars">${bars.map(item)}</ul>`;
}

function lifespans(props: ExplanationProps): TemplateResult {
  const { language, rows, points, query } = props;
  const bars = rows.map((row): Bar => {
    const span = points.lifespan(row);
    return { name: points.name(row, language), span, note: language.period(span, points.hasDates) };
  });
  const whole: Span = [
    Math.min(...bars.map(({ span }) => span[0])),
    Math.max(...bars.map(({ span }) => span[1])),
  ];
  const common = points.common(rows, query.window);
  const length = common[1] - common[0];
  const key = rows.length > 1 ? "togetherFor" : props.isTrack ? "trackedFor" : "aliveFor";
  const together = lengthSentence(key, length, !patternInfo(query.pattern).isScored, props);
  const unlisted = bars.length - MOST_LIFESPANS;
  return html`${barChart(bars.slice(0, MOST_LIFESPANS), whole, common)}
    ${unlisted > 0 ? html`<p>${language.say("witnessesMore", { count: unlisted })}</p>` : nothing}
    ${length < 0 ? html`<p>${language.say("neverTogether")}</p>` : together}`;
}

function meetingSummary(
  props: ExplanationProps,
  { lifespan, meetings, summed, description }: MeetingParts,
): TemplateResult {
  const { language, rows, points, query } = props;
  const names = rows.slice(0, MOST_LIFESPANS).map((row) => points.name(row, language));
  const unlisted = rows.length - names.length;
  const who = html`<p class="members">${names.join(", ")} ${unlisted > 0 ? language.say("andMore", { count: unlisted }) : nothing}</p>`;
  if (!lifespan) return html`${who}<p>${language.say("notAResult")}</p>`;
  const period = language.period(lifespan, points.hasDates);
  const count = 1 + meetings.findIndex(([start]) => start === lifespan[0]);
  const when =
    meetings.length > 1
      ? language.say("meetingOf", { period, count, total: meetings.length })
      : period;
  const isJudged = !patternInfo(query.pattern).isScored && !summed;
  const total = summed && [lengthSentence("totalFor", summed.total, true, props), summed.details];
  return html`${who}${total}${lengthSentence(summed ? "meetingFor" : "togetherFor", lifespan[1] - lifespan[0], isJudged, props)}<small>${when}</small>
    ${description ? html`<small class="description">${description}</small>` : nothing}`;
}

function distances(props: ExplanationProps, matrix: Float64Array): TemplateResult {
  const { language, rows, points, lengthUnit } = props;
  const { pattern, radius, eps } = props.query;
  const { key, figure } = patternInfo(pattern);
  const { lines } = figure.arity > 0 ? figure : complete(rows.length);
  const wider = radius * (1 + eps);
  const line = (a: number, b: number) => {
    const apart = matrix[a * rows.length + b];
    const isOver = apart > radius * (1 + SLACK);
    // A herd needs no one pair to be near.
    if (isOver && key === "herd:") return nothing;
    const distance = language.quantity(apart, lengthUnit, BRIEF_DIGITS);
    const fault = language.say(apart <= wider ? "onlyWithEps" : "tooFar", { distance });
    return html`<li><span>${points.name(rows[a], language)} – ${points.name(rows[b], language)}</span>
      <small>${isOver ? fault : distance}</small>
      <div class="track"><i class=${isOver ? "over" : ""} .style=${`width: ${Math.min(100, (100 * apart) / wider || 0)}%`}></i>
        <i class="tick" .style=${`left: ${100 / (1 + eps)}%`}></i></div></li>`;
  };
  return html`<h3>${language.say("distances", { radius: language.quantity(radius, lengthUnit) })}</h3>
    <ul class="bars">${lines.map((a, at) => (at % 2 ? nothing : line(a, lines[at + 1])))}</ul>`;
}

function witnesses(props: ExplanationProps, batch: Batch): TemplateResult {
  const { language, rows, points, query, timeUnit } = props;
  const { isCumulative } = patternInfo(query.pattern);
  let score = 0;
  let covered = -Infinity;
  // They come in order of start, so a union gains what each reaches past the ones before.
  const whole = props.meeting?.lifespan ?? points.common(rows, query.window);
  const during = [...batch].filter(({ start, end }) => whole[0] <= start && end <= whole[1]);
  const bars = during.map(({ members, start, end }): Bar => {
    const gain = Math.max(0, end - (isCumulative ? start : Math.max(start, covered)));
    score += gain;
    covered = Math.max(covered, end);
    const note = `+${language.duration(gain, timeUnit, DIGITS)}`;
    return { name: points.name(members[2], language), span: [start, end], note };
  });
  const unlisted = bars.length - MOST_WITNESSES;
  // An entity that comes back has several bars.
  const count = new Set(during.map(({ members }) => members[2])).size;
  return html`<h3>${language.say("witnesses", { count })}</h3>
    ${lengthSentence(isCumulative ? "witnessesSum" : "witnessesCover", score, true, props)}
    ${barChart(bars.slice(0, MOST_WITNESSES), whole)}
    ${unlisted > 0 ? html`<p>${language.say("witnessesMore", { count: unlisted })}</p>` : nothing}`;
}

function counts({
  language,
  query,
  membership,
  hasMeetings,
}: ExplanationProps): TemplateResult | undefined {
  if (!membership) return undefined;
  const { drawn, total = drawn } = membership;
  const isKnown = membership.total !== undefined;
  const key = total > drawn ? "memberOfSome" : isKnown ? "memberOf" : "memberOfDrawn";
  const noun = language.results(query.pattern, hasMeetings, total);
  const values = { total: html`<b>${language.count(total)}</b>`, noun, count: drawn };
  return html`<p>${language.parts(key, values)}</p>`;
}

function titleOf({ language, rows, query, isTrack }: ExplanationProps): string {
  if (rows.length === 1) return language.say(isTrack ? "thisTrack" : "thisPoint");
  const { key, figure } = patternInfo(query.pattern);
  const values = { noun: language.noun(query.pattern, 1), count: rows.length };
  if (figure.arity > 0) return language.say("thisResult", values);
  return language.say(key === "herd:" ? "thisHerd" : "thisGroup", values);
}

export function explanation(props: ExplanationProps): TemplateResult {
  const { language, evidence, meeting, isTrack, isStale, onClose } = props;
  const clear = language.say("clearSelection");
  return html`<section class="explanation card" part="explanation" aria-labelledby="why" tabindex="0" ?data-moving=${isTrack} ?data-stale=${isStale}>
    <div class="heading"><h2 id="why">${titleOf(props)}</h2>
      <button type="button" aria-label=${clear} title=${clear} @click=${onClose}>×</button></div>
    ${meeting ? [meetingSummary(props, meeting), meeting.chart] : lifespans(props)}
    ${counts(props)}
    ${evidence?.distances && distances(props, evidence.distances)}
    ${evidence?.witnesses && witnesses(props, evidence.witnesses)}
  </section>`;
}
