/** Describes the meetings that are looked at, a few at a time, once the sliders rest. */
import type { Group } from "../../api/batch.ts";
import type { Description, Queries } from "../data/queries.ts";
import type { SessionState } from "./state.ts";

/** Past this many, all are forgotten. Those still in sight are then asked for again. */
const MOST_KEPT = 5000;

export class Descriptions {
  readonly #onChange: () => void;
  /** A meeting that was asked for has nothing until the answer comes, or if that failed. */
  #known = new Map<string, Description | undefined>();
  /** Those of the rows before a refresh, which stand in so that the list does not blink. */
  #older = new Map<string, Description | undefined>();
  #queries: Queries | undefined;
  #waiting = new Map<string, Group>();
  #calls = 0;

  constructor(onChange: () => void) {
    this.#onChange = onChange;
  }

  get isBusy(): boolean {
    return this.#calls > 0;
  }

  of(meeting: Group, { dataset: { queries, idOf }, phase }: SessionState): Description | undefined {
    const describe = queries?.describe;
    if (!describe) return undefined;
    if (queries !== this.#queries || this.#known.size > MOST_KEPT) {
      this.#queries = queries;
      this.#older = this.#known;
      this.#known = new Map();
      this.#waiting = new Map();
    }
    const key = [meeting.start, meeting.end, meeting.members.map(idOf).sort()].join();
    if (!this.#known.has(key) && phase === "resting") {
      this.#known.set(key, undefined);
      if (this.#waiting.set(key, meeting).size === 1) void this.#ask(describe);
    }
    return this.#known.get(key) ?? this.#older.get(key);
  }

  async #ask(describe: NonNullable<Queries["describe"]>): Promise<void> {
    const [known, waiting] = [this.#known, this.#waiting];
    this.#calls++;
    // The rest of this render asks for the others.
    await undefined;
    if (this.#waiting === waiting) this.#waiting = new Map();
    // They are an aid, so a failure only leaves them out.
    const found = await describe([...waiting.values()]).catch(() => []);
    for (const [at, key] of [...waiting.keys()].entries()) known.set(key, found[at]);
    this.#calls--;
    this.#onChange();
  }
}
