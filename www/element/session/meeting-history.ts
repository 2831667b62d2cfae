/** How the selected members stood to each other before, during and after their meeting. */
import { patternInfo } from "../../api/patterns.ts";
import type { Ruler } from "../data/distances.ts";
import type { ShownDataset } from "../data/shown-dataset.ts";
import type { Picture } from "../drivers/driver.ts";
import { isEveryday, roundStep, type Span, tidy } from "../text/units.ts";

/** The history reaches this share of the meeting's length to each side of it. */
const MARGIN = 0.6;
/** That margin is at least this share of the period. */
const LEAST_MARGIN = 0.002;
const SAMPLES = 240;
/** With more pairs than this, one line follows whichever is furthest apart. */
const MOST_CURVES = 6;
const MOST_LANES = 15;
/** The furthest pair of a larger group is sought among this many of its members. */
const MOST_MEASURED = 30;

export type Pair = readonly [number, number];

export interface MeetingHistory {
  /** The stretch of time that it covers. */
  span: Span;
  /** The drawn meetings of the same members, in order. */
  meetings: Span[];
  /** For tracks: distances at even times, NaN where one is absent. No pair means the furthest. */
  curves?: { pair: Pair | undefined; distances: number[] }[];
  /** For a contact list: the contacts of each pair. */
  lanes?: { pair: Pair; spans: Span[] }[];
  /** How many pairs have no lane. */
  unlisted?: number;
}

function pairsOf(rows: readonly number[], { query }: Picture): Pair[] {
  const { arity, lines } = patternInfo(query.pattern).figure;
  if (arity > 0)
    return lines.flatMap((a, at) => (at % 2 ? [] : [[rows[a], rows[lines[at + 1]]] as const]));
  const some = rows.slice(0, MOST_MEASURED);
  return some.flatMap((a, at) => some.slice(at + 1).map((b) => [a, b] as const));
}

function curvesOf(pairs: Pair[], [from, to]: Span, ruler: Ruler): MeetingHistory["curves"] {
  const rows = [...new Set(pairs.flat())];
  const samples = Array.from({ length: SAMPLES + 1 }, (_, at) => {
    const places = new Map(
      rows.map((row) => [row, ruler.coordsAt(row, from + (at / SAMPLES) * (to - from))]),
    );
    return pairs.map(([a, b]) => ruler.between(places.get(a), places.get(b)));
  });
  if (pairs.length > MOST_CURVES)
    return [{ pair: undefined, distances: samples.map((all) => Math.max(...all)) }];
  return pairs.map((pair, at) => ({ pair, distances: samples.map((all) => all[at]) }));
}

/** `focus` is the selected meeting, or else the time that the members share. */
export function historyOf(
  rows: readonly number[],
  focus: Span,
  dataset: ShownDataset,
  picture: Picture,
): MeetingHistory {
  const { slots } = picture.drawn;
  const [first, last] = dataset.period;
  const margin = Math.max(MARGIN * (focus[1] - focus[0]), LEAST_MARGIN * (last - first));
  const unit = dataset.timeUnits.findLast(
    (unit) => isEveryday(unit) && unit.symbol !== "y" && unit.size <= margin / 4,
  );
  const size = unit?.size ?? 1;
  // The ends are round, or they would show their fractions.
  const step = size * roundStep(margin / 4 / size);
  const before = tidy(step * Math.floor((focus[0] - margin) / step));
  const after = tidy(step * Math.ceil((focus[1] + margin) / step));
  const span: Span = [
    Math.min(focus[0], Math.max(first, before)),
    Math.max(focus[1], Math.min(last, after)),
  ];
  const meetings = slots
    .meetings(rows)
    .map((slot): Span => [slots.start(slot), slots.end(slot)])
    .sort((a, b) => a[0] - b[0]);
  const pairs = pairsOf(rows, picture);
  if (dataset.ruler) return { span, meetings, curves: curvesOf(pairs, span, dataset.ruler) };
  const contacts = (dataset.contactsAmong?.(rows) ?? []).filter(
    ({ span: [start, end] }) => end >= span[0] && start <= span[1],
  );
  const lanes = pairs.slice(0, MOST_LANES).map((pair) => ({
    pair,
    spans: contacts
      .filter((contact) => contact.pair.every((row) => pair.includes(row)))
      .map(({ span }) => span),
  }));
  const isGroup = picture.drawn.figure.arity === 0;
  const allPairs = isGroup ? (rows.length * (rows.length - 1)) / 2 : pairs.length;
  return { span, meetings, lanes, unlisted: allPairs - lanes.length };
}
