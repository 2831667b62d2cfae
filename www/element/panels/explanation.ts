/** Why the selection qualifies, or does not: its lifespans, its distances and its witnesses. */
import { html, nothing, type TemplateResult } from "lit-html";
import type { Batch } from "../../api/batch.ts";
import { patternInfo } from "../../api/patterns.ts";
import type { Dataset } from "../data/dataset.ts";
import type { Evidence, FullQuery } from "../data/queries.ts";
import {
  BRIEF_DIGITS,
  type Span,
  showCount,
  showPeriod,
  showQuantity,
  type Unit,
} from "../text/units.ts";
import { nounFor } from "../text/words.ts";

export interface ExplanationProps {
  rows: readonly number[];
  points: Pick<Dataset, "name" | "lifespan" | "common" | "hasDates">;
  query: FullQuery;
  timeUnit: Unit;
  lengthUnit: Unit;
  /** For one point: how many drawn results it is in, and how many in all if that is known. */
  membership?: { drawn: number; total: number | undefined };
  /** For several, once the engine has answered. */
  evidence?: Evidence;
  onClose(): void;
}

interface Bar {
  name: string;
  span: Span;
  note: string;
}

const MOST_WITNESSES = 50;
/** Bounds hold as typed, so a value this near to one meets it. */
const SLACK = 1e-9;

const unbroken = (text: string) => text.replaceAll(" ", "\u00a0");

/** Such as "which reaches τ = 14 y". */
function verdict(amount: number, { query, timeUnit }: ExplanationProps): string {
  const { shareOfTau } = patternInfo(query.pattern);
  const reaches = amount >= query.tau * shareOfTau * (1 - SLACK);
  const share = shareOfTau < 1 ? `${Math.round(100 * shareOfTau)}% of ` : "";
  const tau = unbroken(`τ = ${showQuantity(query.tau, timeUnit)}`);
  return `${reaches ? "which reaches" : "short of"} ${share}${tau}`;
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
  const { rows, points, query, timeUnit } = props;
  const bars = rows.map((row): Bar => {
    const span = points.lifespan(row);
    return { name: points.name(row), span, note: showPeriod(span, points.hasDates) };
  });
  const whole: Span = [
    Math.min(...bars.map(({ span }) => span[0])),
    Math.max(...bars.map(({ span }) => span[1])),
  ];
  const common = points.common(rows, query.window);
  const length = common[1] - common[0];
  const judged = patternInfo(query.pattern).isScored ? "" : `, ${verdict(length, props)}`;
  const together = html`${rows.length > 1 ? "Together" : "Alive"} for <b>${showQuantity(length, timeUnit)}</b>${judged}.`;
  return html`${barChart(bars, whole, common)}
    <p>${length < 0 ? "They were never alive together." : together}</p>`;
}

function distances(props: ExplanationProps, matrix: Float64Array): TemplateResult {
  const { rows, points, lengthUnit } = props;
  const { pattern, radius, eps } = props.query;
  const { lines } = patternInfo(pattern).figure;
  const wider = radius * (1 + eps);
  const line = (a: number, b: number) => {
    const distance = matrix[a * rows.length + b];
    const isOver = distance > radius * (1 + SLACK);
    const fault = distance <= wider ? ", only with ε" : ", too far";
    return html`<li><span>${points.name(rows[a])} – ${points.name(rows[b])}</span>
      <small>${showQuantity(distance, lengthUnit, BRIEF_DIGITS)}${isOver ? fault : ""}</small>
      <div class="track"><i class=${isOver ? "over" : ""} .style=${`width: ${Math.min(100, (100 * distance) / wider || 0)}%`}></i>
        <i class="tick" .style=${`left: ${100 / (1 + eps)}%`}></i></div></li>`;
  };
  return html`<h3>Distances against r = ${showQuantity(radius, lengthUnit)}</h3>
    <ul class="bars">${lines.map((a, at) => (at % 2 ? nothing : line(a, lines[at + 1])))}</ul>`;
}

function witnesses(props: ExplanationProps, batch: Batch): TemplateResult {
  const { rows, points, query, timeUnit } = props;
  const countsOverlaps = patternInfo(query.pattern).kind.score?.countsOverlaps;
  let score = 0;
  let covered = -Infinity;
  // They come in order of start, so a union gains what each reaches past the ones before.
  const bars = Array.from(batch, ({ members, start, end }): Bar => {
    const gain = Math.max(0, end - (countsOverlaps ? start : Math.max(start, covered)));
    score += gain;
    covered = Math.max(covered, end);
    const note = `+${showQuantity(gain, timeUnit)}`;
    return { name: points.name(members[2]), span: [start, end], note };
  });
  return html`<h3>${showCount(bars.length)} ${bars.length === 1 ? "witness" : "witnesses"}, near both</h3>
    <p>They ${countsOverlaps ? "add up to" : "cover"} <b>${showQuantity(score, timeUnit)}</b>, ${verdict(score, props)}.</p>
    ${barChart(bars.slice(0, MOST_WITNESSES), points.common(rows, query.window))}
    ${bars.length > MOST_WITNESSES ? html`<p>And ${showCount(bars.length - MOST_WITNESSES)} more.</p>` : nothing}`;
}

function counts({ query, membership }: ExplanationProps): TemplateResult | undefined {
  if (!membership) return undefined;
  const { drawn, total } = membership;
  const { nouns } = patternInfo(query.pattern);
  if (total === undefined)
    return html`<p>In <b>${showCount(drawn)}</b> drawn ${nounFor(drawn, nouns)}.</p>`;
  return html`<p>In <b>${showCount(total)}</b> ${nounFor(total, nouns)}${total > drawn ? `, ${showCount(drawn)} of them drawn` : ""}.</p>`;
}

export function explanation(props: ExplanationProps): TemplateResult {
  const { rows, query, evidence, onClose } = props;
  return html`<section class="explanation card" part="explanation" aria-labelledby="why" tabindex="0">
    <div class="heading"><h2 id="why">This ${rows.length > 1 ? patternInfo(query.pattern).nouns.one : "point"}</h2>
      <button type="button" aria-label="Clear the selection" title="Clear the selection" @click=${onClose}>×</button></div>
    ${lifespans(props)}
    ${counts(props)}
    ${evidence && distances(props, evidence.distances)}
    ${evidence?.witnesses && witnesses(props, evidence.witnesses)}
  </section>`;
}
