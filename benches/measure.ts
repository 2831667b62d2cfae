/** Timing and reporting. Every figure is a ratio of two things measured in the same run. */

/** The WebAssembly memories made so far. The package keeps its own private, so we watch. */
const memories: WebAssembly.Memory[] = [];
const instantiate = WebAssembly.instantiate;
WebAssembly.instantiate = (async (module: WebAssembly.Module, imports?: WebAssembly.Imports) => {
  const instance = await instantiate(module, imports);
  memories.push(instance.exports.memory as WebAssembly.Memory);
  return instance;
}) as typeof instantiate;

/** The built package, as users get it. */
export const perdure: typeof import("../www/api/index.ts") = await import(
  new URL("../dist/index.js", import.meta.url).href
);

/** The most that the engine's memory has ever been, since it never shrinks. */
export function engineBytes(): number {
  return memories[0].buffer.byteLength;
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

/** The fastest of three runs, or of fewer once ten seconds are spent. */
export async function best<T>(work: () => T | Promise<T>): Promise<Timed<T>> {
  let fastest = await once(work);
  for (let runs = 1; runs < 3 && runs * fastest.time < 10_000; runs++) {
    const next = await once(work);
    if (next.time < fastest.time) fastest = next;
  }
  return fastest;
}

export function agree(what: string, ours: unknown, theirs: unknown): void {
  if (String(ours) !== String(theirs)) throw new Error(`${what}: ${ours} against ${theirs}`);
}

const digits = new Intl.NumberFormat("en", { maximumSignificantDigits: 3 });
export const size = (n: number | bigint) => n.toLocaleString("en");
const ms = (time: number) => `${digits.format(time)} ms`;

export type Target = { atLeast: number } | { atMost: number };

/** Prints a row of a Markdown table. */
export function report(what: string, detail: string, value: number, unit: string, target?: Target) {
  const isMet = !target || ("atLeast" in target ? value >= target.atLeast : value <= target.atMost);
  const goal = !target ? "" : "atLeast" in target ? `≥ ${target.atLeast}` : `≤ ${target.atMost}`;
  const verdict = `${goal}${goal && unit}${isMet ? "" : " MISSED"}`;
  console.log(`| ${what} | ${detail} | ${digits.format(value)}${unit} | ${verdict} |`);
}

/** Reports how many times as long `slow` took as `fast`. */
export function ratio(what: string, slow: Timed<unknown>, fast: Timed<unknown>, target?: Target) {
  report(what, `${ms(slow.time)} / ${ms(fast.time)}`, slow.time / fast.time, "×", target);
}
