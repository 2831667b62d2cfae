import type { FullQuery } from "../data/queries.ts";

/** After a step of tau, work waits this many times as long as it last took, up to a limit. */
const PATIENCE = { factor: 4, mostMilliseconds: 1000 };

function pause(milliseconds: number, signal: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(resolve, milliseconds);
    signal.addEventListener("abort", () => {
      clearTimeout(timer);
      reject(signal.reason);
    });
  });
}

/**
 * Work on the whole answer, which a step of tau outdates. The step costs only its delta, and
 * another is likely to follow, so the dearer the work is, the longer tau must rest before it starts.
 */
export class Rationed {
  #last: { tau: number; rest: string; milliseconds: number } | undefined;

  async run<T>(query: FullQuery, signal: AbortSignal, work: () => Promise<T>): Promise<T> {
    const rest = JSON.stringify({ ...query, tau: 0 });
    if (this.#last?.rest === rest && this.#last.tau !== query.tau) {
      const wait = PATIENCE.factor * this.#last.milliseconds;
      await pause(Math.min(PATIENCE.mostMilliseconds, wait), signal);
    }
    const began = Date.now();
    const answer = await work();
    this.#last = { tau: query.tau, rest, milliseconds: Date.now() - began };
    return answer;
  }
}
