/** How the figures ask the engine. The lesson is built with the one that can leave a trace. */
import { startTrace, stopTrace } from "#wasm/traced.js";
import type { Group } from "../api/batch.ts";
import { checkPoints } from "../api/checks.ts";
import { type Graph, graphOf } from "../api/graph.ts";
import type { Query } from "../api/types.ts";
import { type Dot, letter, pointsOf } from "../app/link.ts";

export const graphOn = (dots: Dot[]): Graph => graphOf(checkPoints(pointsOf(dots)));

export function ask<T>(dots: Dot[], question: (graph: Graph) => T): T {
  const graph = graphOn(dots);
  try {
    return question(graph);
  } finally {
    graph.free();
  }
}

/** The results, most durable first. */
export const results = (dots: Dot[], query: Query): Group[] =>
  ask(dots, (graph) => [...graph.top(query, Infinity)]);

/** The same places, all alive at once. */
export const timeless = (dots: Dot[]): Dot[] =>
  dots.map(({ x, y }) => ({ x, y, start: 0, end: 1 }));

export const nameOf = (members: number[]): string =>
  members
    .toSorted((a, b) => a - b)
    .map(letter)
    .join("");

export const counted = (count: number, noun: string): string =>
  `${count === 0 ? "no" : count} ${noun}${count === 1 ? "" : "s"}`;

/** As in `src/trace.rs`, which says what the values are. */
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
  // Each step is its number, how many values it has, and those.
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
