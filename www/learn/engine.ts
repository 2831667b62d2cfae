/** How the figures ask the engine. The lesson is built with an engine that can leave a trace. */
import { startTrace, stopTrace } from "#wasm/whole.js";
import type { Group } from "../api/batch.ts";
import { checkDataset } from "../api/dataset.ts";
import { type Graph, graphOf } from "../api/graph.ts";
import type { Query } from "../api/types.ts";
import { type Dot, letter, pointsOf } from "../app/link.ts";

export type Place = Pick<Dot, "x" | "y">;

export const graphOn = (dots: Dot[]): Graph => graphOf(checkDataset(pointsOf(dots)));

export const ask = <T>(dots: Dot[], question: (graph: Graph) => T): T =>
  askOnce(graphOn(dots), question);

function askOnce<T>(graph: Graph, question: (graph: Graph) => T): T {
  try {
    return question(graph);
  } finally {
    graph.free();
  }
}

/** The results, most durable first. */
export const results = (dots: Dot[], query: Query): Group[] =>
  ask(dots, (graph) => [...graph.top(query, Infinity)]);

/** Where one of some things that move was at one time. Tracks are numbered in order, from 0. */
export interface Fix extends Place {
  track: number;
  time: number;
}

/** No gap between fixes is an absence. */
function graphOfTracks(fixes: Fix[]): Graph {
  const times = fixes.map(({ time }) => time);
  return graphOf(
    checkDataset({
      kind: "tracks",
      ids: fixes.map(({ track }) => track),
      times,
      coords: fixes.flatMap(({ x, y }) => [x, y]),
      dim: 2,
      maxGap: Math.max(...times),
    }),
  );
}

/** The results among things that move, earliest first. */
export const meetings = (fixes: Fix[], query: Query): Group[] =>
  askOnce(graphOfTracks(fixes), (graph) => [...graph.top(query, Infinity)]).sort(
    (a, b) => a.start - b.start,
  );

/** How long two things that move were together: in their longest meeting, and in all of them. */
export function timeTogether(fixes: Fix[], query: Query): { longest: number; total: number } {
  const [pair] = askOnce(graphOfTracks(fixes), (graph) => graph.totals(query));
  return pair ?? { longest: 0, total: 0 };
}

/** The result with these members, in any order. */
export const named = (all: Group[], name: string): Group | undefined =>
  all.find(({ members }) => nameOf(members) === name);

export const namesOf = (all: Group[]): string[] => all.map(({ members }) => nameOf(members)).sort();

/** Some dots in their places, but all alive at once. */
export const timeless = (dots: Dot[]): Dot[] =>
  dots.map(({ x, y }) => ({ x, y, start: 0, end: 1 }));

export const nameOf = (members: number[]): string =>
  members
    .toSorted((a, b) => a - b)
    .map(letter)
    .join("");

export const distance = (a: Place, b: Place): number => Math.hypot(a.x - b.x, a.y - b.y);

/** The kinds of step in a trace, as in `src/trace.rs`, which says what their values are. */
const STEPS = ["cell", "ball", "elders", "pair", "output", "done", "woken", "work"] as const;

export interface Step {
  kind: (typeof STEPS)[number];
  values: number[];
}

/** Does some work, and returns its value and the steps that the engine took. */
export function traced<T>(work: () => T): { value: T; steps: Step[] } {
  startTrace();
  const value = work();
  const tape = stopTrace();
  const steps: Step[] = [];
  // Each step is its number, how many values it has, and then the values.
  for (let at = 0; at < tape.length; at += 2 + tape[at + 1]) {
    steps.push({
      kind: STEPS[tape[at]],
      values: [...tape.subarray(at + 2, at + 2 + tape[at + 1])],
    });
  }
  return { value, steps };
}

export const valuesOf = (steps: Step[], kind: Step["kind"]): number[][] =>
  steps.filter((step) => step.kind === kind).map(({ values }) => values);

/** The box round some points, which they touch on every side. A lone point's has no size. */
export interface Cell {
  left: number;
  bottom: number;
  right: number;
  top: number;
}

/** Each cell, once however often the engine made its cut. */
export function cellsOf(steps: Step[]): Cell[] {
  const distinct = new Map(valuesOf(steps, "cell").map((corners) => [String(corners), corners]));
  return [...distinct.values()].map(([left, bottom, right, top]) => ({ left, bottom, right, top }));
}

/** A point that is in no cell of the cut stands alone. */
export function cellOf(cut: Cell[], { x, y }: Place): Cell {
  const holds = ({ left, bottom, right, top }: Cell) =>
    left <= x && x <= right && bottom <= y && y <= top;
  return cut.find(holds) ?? { left: x, bottom: y, right: x, top: y };
}

/** The ends of a shortest line from one cell to another. */
export function gapBetween(a: Cell, b: Cell): [Place, Place] {
  const clamp = (value: number, least: number, most: number) =>
    Math.min(most, Math.max(least, value));
  const nearest = ({ left, bottom, right, top }: Cell, { x, y }: Place) => ({
    x: clamp(x, left, right),
    y: clamp(y, bottom, top),
  });
  const from = nearest(a, { x: b.left, y: b.bottom });
  return [from, nearest(b, from)];
}

/** How many triangles there are, and how many operations the engine took to count them. */
export function costOf(dots: Dot[], query: Query): { found: number; work: number } {
  const { value, steps } = traced(() => ask(dots, (graph) => graph.count(query)));
  const [[work]] = valuesOf(steps, "work");
  return { found: Number(value), work };
}
