/** The scene of step 7, and the engine's trace on it as moves through the pseudo-code. */
import type { Group } from "../../api/batch.ts";
import { type Dot, dot, letter } from "../../app/link.ts";
import {
  ask,
  type Cell,
  cellOf,
  cellsOf,
  distance,
  gapBetween,
  named,
  nameOf,
  type Step,
  traced,
  valuesOf,
} from "../engine.ts";
import { counted, listed, rounded, roundedBeside } from "../words.ts";

export const VILLAGE: Dot[] = [
  dot(18, 40, 0, 10),
  dot(25, 45, 1, 13),
  dot(47, 47, 2, 18),
  dot(42, 27, 8, 19),
  dot(22, 12, 3, 15),
  dot(30, 9, 11, 20),
  dot(64, 14, 9, 17),
  dot(72, 10, 5, 10),
  dot(65, 36, 6, 20),
  dot(91, 42, 1, 19),
];
export const QUERY = { radius: 30, tau: 4, eps: 0.6 };

/** The pseudo-code, in order. */
export const CODE = {
  anchor: "for each anchor p:",
  ball: "  find the cells within r of p’s",
  elders: "  keep the elders of p in them",
  pair: "  for each two elders q, s:",
  test: "    if their cells are within r:",
  report: "      report p, q, s",
};

/** What the trace's numbers for a tested pair mean. */
const LINKS = ["apart", "approximate", "exact"] as const;

/** Two elders, and what their test found. */
export interface Pair {
  rows: number[];
  link: (typeof LINKS)[number];
}

export interface Move {
  /** The line of pseudo-code that is running, until the anchor is done. */
  line?: keyof typeof CODE;
  words: string;
  /** The points that are in play. */
  rows: number[];
  pair?: Pair;
  /** What has been reported so far. */
  output: Group[];
}

export interface Turn {
  moves: Move[];
  elders: number[];
  output: Group[];
}

const list = (rows: number[]) => listed(nameOf(rows));
const apart = ([q, s]: number[]) => distance(VILLAGE[q], VILLAGE[s]);
const length = (value: number) => roundedBeside(value, QUERY.radius);

function answer({ rows, link }: Pair, cut: Cell[]): string {
  const [own, other] = rows.map((row) => cellOf(cut, VILLAGE[row]));
  if (own === other) return "Yes: they share one.";
  const gap = `they are ${length(distance(...gapBetween(own, other)))} apart`;
  if (link !== "approximate") return `${link === "exact" ? "Yes" : "No"}: ${gap}.`;
  return `Yes: ${gap}. The points are ${length(apart(rows))} apart, which is past r, but ε allows up to ${rounded(QUERY.radius * (1 + QUERY.eps))}.`;
}

/** The longest side of a triangle, in words. */
function strain(members: number[]): string {
  const sides = members.map((_, left) => members.toSpliced(left, 1));
  const [longest] = sides.sort((a, b) => apart(b) - apart(a));
  return `${list(longest)} are ${length(apart(longest))} apart`;
}

function turnOf(anchor: number, steps: Step[], cut: Cell[], found: Group[]): Turn {
  const find = (kind: Step["kind"]) =>
    steps.findIndex((step) => step.kind === kind && step.values[0] === anchor);
  const [, ...near] = steps[find("ball")].values;
  const [, ...elders] = steps[find("elders")].values;
  const name = letter(anchor);
  const { start } = VILLAGE[anchor];
  const moves: Move[] = [];
  let output: Group[] = [];
  const say = (line: Move["line"], rows: number[], words: string, pair?: Pair) =>
    moves.push({ line, rows, words, pair, output });

  say(
    "anchor",
    [...VILLAGE.keys()],
    `${name} is the anchor. We want the triangles in which it starts last.`,
  );
  say("ball", near, `The cells within r of ${name}’s hold ${list(near)}.`);
  say(
    "elders",
    elders,
    `Elders must start before ${name} does, at ${start}, and live until ${start + QUERY.tau}. That leaves ${list(elders)}.`,
  );
  // The engine tests several pairs at once and then reports them. Here each report follows its test.
  for (const [q, s, number] of valuesOf(steps.slice(find("elders"), find("done")), "pair")) {
    const pair = { rows: [q, s], link: LINKS[number] };
    const question = `Are the cells of ${list(pair.rows)} within r?`;
    say("test", elders, `${question} ${answer(pair, cut)}`, pair);
    const triangle = named(found, nameOf([anchor, q, s]));
    if (!triangle) continue;
    output = [...output, triangle];
    const remark = triangle.exact
      ? ". Its times need no check: both elders last long enough."
      : `, as approximate: ${strain(triangle.members)}, which is past r. At ε = 0 it would be left out.`;
    say("report", elders, `Report ${nameOf(triangle.members)}${remark}`);
  }
  const loose = output.filter(({ exact }) => !exact).length;
  say(
    undefined,
    elders,
    `${name} is done, with ${counted(output.length, "triangle")}${loose > 0 ? ` (${loose} approximate)` : ""}.`,
  );
  return { moves, elders, output };
}

/** Runs the engine once, and gives its cells and each point's turn as the anchor. */
export function replay(): { cut: Cell[]; turns: Turn[] } {
  const { tau, ...options } = QUERY;
  const { value: found, steps } = traced(() =>
    ask(VILLAGE, (graph) => [...graph.view(options).update({ tau }).added]),
  );
  const cut = cellsOf(steps);
  return { cut, turns: VILLAGE.map((_, anchor) => turnOf(anchor, steps, cut, found)) };
}
