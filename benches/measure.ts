/** Timing and reporting. Every figure is a ratio of two things measured in the same run. */
import type { Graph, Points, Query, Tracks } from "../www/api/index.ts";

/** The engine's memories made so far. The package keeps its own private, so we watch. */
const memories: WebAssembly.Memory[] = [];
const instantiate = WebAssembly.instantiate;
WebAssembly.instantiate = (async (module: WebAssembly.Module, imports?: WebAssembly.Imports) => {
  const instance = await instantiate(module, imports);
  if ("graph_spectrum" in instance.exports)
    memories.push(instance.exports.memory as WebAssembly.Memory);
  return instance;
}) as typeof instantiate;

/** The built package, as users get it. */
export const perdure: typeof import("../www/api/index.ts") = await import(
  new URL("../dist/index.js", import.meta.url).href
);

/** The most that the engine's memory has ever been, since it never shrinks. */
export function engineBytes(): number {
  return memories.reduce((sum, memory) => sum + memory.buffer.byteLength, 0);
}

export interface Timed<T> {
  /** Milliseconds. */
  time: number;
  value: T;
}

export async function once<T>(work: () => T | Promise<T>): Promise<Timed<T>> {
  const began = performance.now();
  const value = await work();
  return { time: performance.now() - began, value };
}

/** Work is run five times, or fewer once five seconds are spent, or up to forty within one. */
function wantsAnother(times: number[]): boolean {
  const spent = times.reduce((sum, time) => sum + time);
  return times.length < 5 ? spent < 5000 : times.length < 40 && spent < 1000;
}

/** The fastest of some runs that time themselves. */
export async function fastest<T extends Timed<unknown>>(run: () => T | Promise<T>): Promise<T> {
  const runs = [await run()];
  while (wantsAnother(runs.map(({ time }) => time))) runs.push(await run());
  return fastestOf(runs);
}

export const best = <T>(work: () => T | Promise<T>): Promise<Timed<T>> => fastest(() => once(work));

/**
 * The fastest run of each of two things, which take turns so that a slow spell of the machine
 * falls on both. There are five rounds, or fewer once thirty seconds are spent.
 */
export async function inTurns<A extends Timed<unknown>, B extends Timed<unknown>>(
  one: () => A | Promise<A>,
  other: () => B | Promise<B>,
): Promise<[A, B]> {
  const began = performance.now();
  const sides = [one, other].map((run) => ({ run, runs: [] as Timed<unknown>[] }));
  for (let round = 0; round < 5 && performance.now() - began < 30_000; round++) {
    for (const { run, runs } of sides) {
      const until = performance.now() + 400;
      do runs.push(await run());
      while (performance.now() < until);
    }
  }
  return sides.map(({ runs }) => fastestOf(runs)) as [A, B];
}

export const race = <A, B>(
  one: () => A | Promise<A>,
  other: () => B | Promise<B>,
): Promise<[Timed<A>, Timed<B>]> =>
  inTurns(
    () => once(one),
    () => once(other),
  );

const fastestOf = <T extends Timed<unknown>>(runs: T[]): T =>
  runs.reduce((best, run) => (run.time < best.time ? run : best));

export function median<T>(runs: Timed<T>[]): Timed<T> {
  return runs.toSorted((a, b) => a.time - b.time)[Math.floor(runs.length / 2)];
}

/** Builds the index, asks one question and frees it. */
export async function afresh<T>(data: Points | Tracks, ask: (graph: Graph) => T): Promise<T> {
  const graph = await perdure.createGraph(data);
  const answer = ask(graph);
  graph.free();
  return answer;
}

export function listed(graph: Graph, query: Query): number {
  let length = 0;
  for (const batch of graph.list(query)) length += batch.length;
  return length;
}

export function agree(what: string, ours: unknown, theirs: unknown): void {
  if (String(ours) !== String(theirs)) throw new Error(`${what}: ${ours} against ${theirs}`);
}

const digits = new Intl.NumberFormat("en", { maximumSignificantDigits: 3 });
export const size = (n: number | bigint) => n.toLocaleString("en");
export const ms = (time: number) => `${digits.format(time)} ms`;

export type Target = { atLeast: number } | { atMost: number };

export interface Row {
  what: string;
  value: number;
  target?: Target;
  isMet: boolean;
  /** The times behind it, its value, and how that meets the target, as text. */
  detail: string;
  result: string;
  verdict: string;
}

/** Those of the group that is running. */
export const rows: Row[] = [];

export function report(what: string, detail: string, value: number, unit: string, target?: Target) {
  const isMet = !target || ("atLeast" in target ? value >= target.atLeast : value <= target.atMost);
  const goal = !target ? "" : "atLeast" in target ? `≥ ${target.atLeast}` : `≤ ${target.atMost}`;
  const verdict = `${goal}${goal && unit}${isMet ? "" : ", **missed**"}`;
  const result = `${digits.format(value)}${unit}`;
  rows.push({ what, value, target, isMet, detail, result, verdict });
  console.log(`| ${what} | ${detail} | ${result} | ${verdict} |`);
}

/** Reports how many times as long `slow` took as `fast`. */
export function ratio(what: string, slow: Timed<unknown>, fast: Timed<unknown>, target?: Target) {
  report(what, `${ms(slow.time)} / ${ms(fast.time)}`, slow.time / fast.time, "×", target);
}
