/** The scene of step 7, and the engine's trace on it as moves through the pseudo-code. */
import type { Group } from "../../api/batch.ts";
import { type Dot, dot, letter } from "../../app/link.ts";
import {
  ask,
  cellsOf,
  counted,
  distance,
  named,
  nameOf,
  rounded,
  type Step,
  traced,
  valuesOf,
} from "../engine.ts";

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

export interface Move {
  /** The line of pseudo-code that is running, until the anchor is done. */
  line?: keyof typeof CODE;
  words: string;
  /** The points that are in play. */
  rows: number[];
  pair?: { rows: number[]; link: (typeof LINKS)[number] };
  /** What has been reported so far. */
  output: Group[];
}

export interface Turn {
  moves: Move[];
  elders: number[];
  output: Group[];
}

const list = (rows: number[]) => [...nameOf(rows)].join(", ") || "nobody";

function answer([q, s]: number[], link: (typeof LINKS)[number]): string {
  if (link !== "approximate") return link === "exact" ? "Yes." : "No.";
  const apart = rounded(distance(VILLAGE[q], VILLAGE[s]));
  return `Yes, though the points are ${apart} apart. That is past r, but ε allows up to ${rounded(QUERY.radius * (1 + QUERY.eps))}.`;
}

function turnOf(anchor: number, steps: Step[], found: Group[]): Turn {
  const find = (kind: Step["kind"]) =>
    steps.findIndex((step) => step.kind === kind && step.values[0] === anchor);
  const [, ...near] = steps[find("ball")].values;
  const [, ...elders] = steps[find("elders")].values;
  const name = letter(anchor);
  const { start } = VILLAGE[anchor];
  const moves: Move[] = [];
  let output: Group[] = [];
  const say = (line: Move["line"], rows: number[], words: string, pair?: Move["pair"]) =>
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
    `Elders must be alive from ${start}, when ${name} starts, to ${start + QUERY.tau}. That leaves ${list(elders)}.`,
  );
  // The engine tests several pairs at once and then reports them. Here each report follows its test.
  for (const [q, s, number] of valuesOf(steps.slice(find("elders"), find("done")), "pair")) {
    const pair = { rows: [q, s], link: LINKS[number] };
    const question = `Are the cells of ${[...nameOf(pair.rows)].join(" and ")} within r?`;
    say("test", elders, `${question} ${answer(pair.rows, pair.link)}`, pair);
    const triangle = named(found, nameOf([anchor, q, s]));
    if (!triangle) continue;
    output = [...output, triangle];
    const remark = triangle.exact
      ? ". Its times need no check: both elders last long enough."
      : ", as approximate. At ε = 0 it would be left out.";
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
export function replay(): { cut: number[][]; turns: Turn[] } {
  const { tau, ...options } = QUERY;
  const { value: found, steps } = traced(() =>
    ask(VILLAGE, (graph) => [...graph.view(options).update({ tau }).added]),
  );
  return { cut: cellsOf(steps), turns: VILLAGE.map((_, anchor) => turnOf(anchor, steps, found)) };
}
