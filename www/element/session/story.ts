/** Who was with whom at each of some even steps of time. Those whom results link are together. */
import type { Group } from "../../api/batch.ts";
import type { Span } from "../text/units.ts";
import { seriate } from "./seriation.ts";

/** Up to this many, all have a line, since those left out could be the ones that split off. */
const FEW = 60;
/** A step is looked at where most are present, of these shares of it. Trackers may sleep at night. */
const LOOKS = [0.5, 0.3, 0.7, 0.1, 0.9];

export interface Step {
  /** When it was looked at. */
  time: number;
  /** The lines of those who are present, parted into those who are together. Each is ascending. */
  bundles: number[][];
}

export interface Story {
  /** An entity for each line, from the top. */
  rows: number[];
  steps: Step[];
  /** The results that join two lines or more, the best first. */
  results: Group[];
  /** How many entities are in some result. */
  available: number;
}

export interface StoryRequest {
  /** The best first. */
  results: Group[];
  /** They have lines, whatever their results. */
  selection: readonly number[];
  period: Span;
  steps: number;
  /** How many lines there is room for, if there are not few. */
  lines: number;
  presence(row: number): Span[];
}

/** A number for each line, from 0. Neighbours that never part have the same. */
export function companiesOf({ rows, steps }: Pick<Story, "rows" | "steps">): number[] {
  const partsFromLast = (line: number) =>
    steps.some(({ bundles }) =>
      bundles.some((own) => own.includes(line) !== own.includes(line - 1)),
    );
  let company = 0;
  return rows.map((_, line) => (line > 0 && partsFromLast(line) ? ++company : company));
}

/** The members of the best results, which are taken whole while they fit. */
function castOf(results: Group[], first: readonly number[], most: number): Set<number> {
  const cast = new Set(first.slice(0, most));
  for (const { members } of results) {
    const joining = members.filter((row) => !cast.has(row));
    if (cast.size > first.length && cast.size + joining.length > most) continue;
    for (const row of joining.slice(0, most - cast.size)) cast.add(row);
  }
  return cast;
}

/** Parts the lines into those that some sets link. A line in no set is alone, if it is present. */
function bundlesOf(sets: number[][], isPresent: boolean[]): number[][] {
  const bundles = isPresent.map((is, line) => (is ? [line] : undefined));
  for (const lines of sets) {
    const own = bundles[lines[0]];
    if (own && lines.every((line) => bundles[line] === own)) continue;
    const joined = [...new Set(lines.flatMap((line) => bundles[line] ?? [line]))];
    for (const line of joined) bundles[line] = joined;
  }
  return [...new Set(bundles)].filter((bundle) => bundle !== undefined);
}

export function storyOf(request: StoryRequest): Story {
  const { selection, period, presence } = request;
  const available = new Set(request.results.flatMap(({ members }) => members)).size;
  const most = available <= FEW ? FEW : request.lines;
  let cast = castOf(request.results, [], most);
  if (!selection.every((row) => cast.has(row))) {
    const isRelated = ({ members }: Group) => members.some((row) => selection.includes(row));
    cast = castOf(request.results.filter(isRelated), selection, most);
  }
  const rows = [...cast];
  const lines = new Map(rows.map((row, line) => [row, line]));
  const linesOf = ({ members }: Group) => members.flatMap((row) => lines.get(row) ?? []);
  const told = request.results
    .map((result) => ({ result, lines: linesOf(result) }))
    .filter(({ lines }) => lines.length > 1);

  const spans = rows.map(presence);
  const presentAt = (time: number) =>
    spans.map((own) => own.some(([start, end]) => start <= time && time <= end));
  const affinities = new Float64Array(rows.length ** 2);
  const steps = Array.from({ length: request.steps }, (_, step): Step => {
    const looks = LOOKS.map((share) => {
      const time = period[0] + ((step + share) / request.steps) * (period[1] - period[0]);
      const isPresent = presentAt(time);
      return { time, isPresent, count: isPresent.filter(Boolean).length };
    });
    const { time, isPresent } = looks.reduce((best, look) =>
      look.count > best.count ? look : best,
    );
    const alive = told.filter(({ result }) => result.start <= time && time <= result.end);
    const bundles = bundlesOf(
      alive.map(({ lines }) => lines),
      isPresent,
    );
    for (const bundle of bundles)
      for (const a of bundle) for (const b of bundle) affinities[a * rows.length + b]++;
    return { time, bundles };
  });

  const order = seriate(rows.length, affinities);
  const reordered = (bundle: number[]) =>
    bundle.map((line) => order.indexOf(line)).sort((a, b) => a - b);
  return {
    rows: order.map((line) => rows[line]),
    steps: steps.map(({ time, bundles }) => ({ time, bundles: bundles.map(reordered) })),
    results: told.map(({ result }) => result),
    available,
  };
}
