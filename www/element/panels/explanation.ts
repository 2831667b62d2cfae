/** Why the selection qualifies, or does not: its lifespans, its distances and its witnesses. */
import { html, nothing, type TemplateResult } from "lit-html";
import type { Batch } from "../../api/batch.ts";
import type { Picture } from "../drivers/driver.ts";
import { isPartial } from "../drivers/driver.ts";
import { shareOfTau, splitPattern } from "../text/patterns.ts";
import type { Session } from "../session/session.ts";
import { showCount, showQuantity, showTime } from "../text/units.ts";

const MOST_WITNESSES = 50;
/** Bounds hold as typed, so a value this near to one meets it. */
const SLACK = 1e-9;

const unbroken = (text: string) => text.replaceAll(" ", "\u00a0");

type Span = readonly [number, number];

/** A bar for each span, over the `whole`, with the `common` part shaded. */
function bars(
  rows: [name: string, span: Span, note?: string][],
  whole: Span,
  common?: Span,
): TemplateResult {
  const place = ([start, end]: Span) => {
    const [left, right] = [start, end].map(
      (time) => (100 * (time - whole[0])) / (whole[1] - whole[0] || 1),
    );
    return `left: ${left}%; width: ${right - left}%`;
  };
  const bar = ([name, span, note]: (typeof rows)[number]) => html`<li>
    <span>${name}</span><small>${note}</small>
    <div class="track"><i .style=${place(span)}></i>${common && common[0] <= common[1] ? html`<i class="shared" .style=${place(common)}></i>` : nothing}</div>
  </li>`;
  return html`<ul class="bars">${rows.map(bar)}</ul>`;
}

function lifespans(
  { dataset, queryControls }: Session,
  { settings }: Picture,
  rows: number[],
): TemplateResult {
  const spans = rows.map((row) => dataset.common([row]));
  const [start, end] = dataset.common(rows, settings.window);
  const period = (span: Span) => span.map((time) => showTime(time, dataset.hasDates)).join(" to ");
  const whole: Span = [
    Math.min(...spans.map(([start]) => start)),
    Math.max(...spans.map(([, end]) => end)),
  ];
  const [length, tau] = [end - start, settings.tau].map((amount) =>
    showQuantity(amount, queryControls.tau.unit),
  );
  const verdict = splitPattern(settings.pattern).kind.score
    ? ""
    : `, ${end - start >= settings.tau * (1 - SLACK) ? "which reaches" : "short of"} ${unbroken(`τ = ${tau}`)}`;
  return html`${bars(
    rows.map((row, at) => [dataset.name(row), spans[at], period(spans[at])]),
    whole,
    [start, end],
  )}
    <p>${end < start ? "They were never alive together." : html`${rows.length > 1 ? "Together" : "Alive"} for <b>${length}</b>${verdict}.`}</p>`;
}

function distances(
  { dataset, queryControls }: Session,
  { settings, drawn }: Picture,
  rows: number[],
  matrix: Float64Array,
): TemplateResult {
  const [{ lines }, { radius, eps }] = [drawn.figure, settings];
  const line = (a: number, b: number) => {
    const distance = matrix[a * rows.length + b];
    const kind =
      distance <= radius * (1 + SLACK)
        ? ""
        : distance <= radius * (1 + eps)
          ? "only with ε"
          : "too far";
    return html`<li><span>${dataset.name(rows[a])} – ${dataset.name(rows[b])}</span>
      <small>${showQuantity(distance, queryControls.radius.unit, 3)}${kind && `, ${kind}`}</small>
      <div class="track"><i class=${kind ? "over" : ""} .style=${`width: ${Math.min(100, (100 * distance) / (radius * (1 + eps)) || 0)}%`}></i>
        <i class="tick" .style=${`left: ${100 / (1 + eps)}%`}></i></div></li>`;
  };
  return html`<h3>Distances against r = ${showQuantity(radius, queryControls.radius.unit)}</h3>
    <ul class="bars">${lines.map((a, at) => (at % 2 ? nothing : line(a, lines[at + 1])))}</ul>`;
}

function witnesses(
  { dataset, queryControls }: Session,
  { settings }: Picture,
  rows: number[],
  batch: Batch,
): TemplateResult {
  const isSum = settings.pattern === "sum";
  const amount = (length: number) => showQuantity(length, queryControls.tau.unit);
  let [score, covered] = [0, -Infinity];
  // They come in order of start, so a union gains what each reaches past the ones before.
  const all = Array.from(batch, ({ members, start, end }): [string, Span, string] => {
    const gain = Math.max(0, end - (isSum ? start : Math.max(start, covered)));
    [score, covered] = [score + gain, Math.max(covered, end)];
    return [dataset.name(members[2]), [start, end], `+${amount(gain)}`];
  });
  const share = shareOfTau(settings.pattern);
  const verdict = score >= settings.tau * share * (1 - SLACK) ? "which reaches" : "short of";
  return html`<h3>${showCount(all.length)} ${all.length === 1 ? "witness" : "witnesses"}, near both</h3>
    <p>They ${isSum ? "add up to" : "cover"} <b>${amount(score)}</b>, ${verdict} ${share < 1 ? "63% of " : ""}${unbroken(`τ = ${amount(settings.tau)}`)}.</p>
    ${bars(all.slice(0, MOST_WITNESSES), dataset.common(rows, settings.window))}
    ${all.length > MOST_WITNESSES ? html`<p>And ${showCount(all.length - MOST_WITNESSES)} more.</p>` : nothing}`;
}

function membership({ survey }: Session, picture: Picture, row: number): TemplateResult {
  const { kind, size } = splitPattern(picture.settings.pattern);
  const drawn = picture.drawn.counts[row];
  const count = isPartial(picture) ? survey.value?.pointCounts[row] : drawn;
  const noun = (count: number) => kind.nouns(size)[Number(count !== 1)];
  if (count === undefined) return html`<p>In <b>${showCount(drawn)}</b> drawn ${noun(drawn)}.</p>`;
  return html`<p>In <b>${showCount(count)}</b> ${noun(count)}${count > drawn ? `, ${showCount(drawn)} of them drawn` : ""}.</p>`;
}

export function explanation(session: Session): TemplateResult | typeof nothing {
  const { picture, selector, host } = session;
  const rows = selector.selection;
  if (!picture || !rows) return nothing;
  const { kind, size } = splitPattern(picture.settings.pattern);
  const known = selector.details.value;
  const details =
    known?.rows.join() === rows.join() && rows.length === picture.drawn.figure.arity
      ? known
      : undefined;
  return html`<section class="explanation card" part="explanation" aria-labelledby="why" tabindex="0">
    <div class="heading"><h2 id="why">This ${rows.length > 1 ? kind.nouns(size)[0] : "point"}</h2>
      <button type="button" aria-label="Clear the selection" title="Clear the selection" @click=${() => host.ask({ selection: null })}>×</button></div>
    ${lifespans(session, picture, rows)}
    ${rows.length === 1 ? membership(session, picture, rows[0]) : nothing}
    ${details && distances(session, picture, rows, details.distances)}
    ${details?.witnesses && witnesses(session, picture, rows, details.witnesses)}
  </section>`;
}
