/** The drawn results, best first: all of them, or those of one point. */
import type { Group } from "../../api/batch.ts";
import type { DrawnResults } from "../../render/state/drawn.ts";
import type { Slots } from "../../render/state/slots.ts";

/** With more results than this, ranking waits until the sliders rest. */
const MOST_RANKED_AT_ONCE = 1000;
/** Milliseconds between rankings of live data, which never rests. */
const LIVE_INTERVAL = 400;

export class Ranking {
  /** The point whose results are listed, if not all are. */
  around: number | undefined;
  /** Whether the ranking is of the present picture. */
  isCurrent = false;
  /** Counts the rankings, so that what is derived from one can be kept. */
  version = 0;
  readonly #isLive: boolean;
  readonly #onChange: () => void;
  #drawn: DrawnResults | undefined;
  /** The slots that may be listed, if not all may. */
  #only: readonly number[] | undefined;
  /** The slots are copied, since they move as results come and go. `order` has those to list. */
  #ranked: { of: DrawnResults; slots: Slots; order: Uint32Array } | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(isLive: boolean, onChange: () => void) {
    this.#isLive = isLive;
    this.#onChange = onChange;
  }

  get length(): number {
    return this.#ranked?.order.length ?? 0;
  }

  at(index: number): Group | undefined {
    const slot = this.#ranked?.order[index];
    return slot === undefined ? undefined : this.#ranked?.slots.result(slot);
  }

  indexOf(rows: readonly number[] | undefined, meeting: number | undefined): number {
    if (!rows || !this.#ranked) return -1;
    const { slots, order } = this.#ranked;
    return order.indexOf(slots.meetingAt(rows, meeting) ?? -1);
  }

  /** Takes note of a new picture, and ranks it now if that is cheap or cannot wait. */
  followPicture(drawn: DrawnResults): void {
    this.#drawn = drawn;
    this.isCurrent = this.#isLive;
    const isUseless = this.length === 0 || this.#ranked?.of !== drawn;
    if (this.#isLive) this.#timer ??= setTimeout(() => this.rank(), LIVE_INTERVAL);
    else if (isUseless || drawn.slots.length <= MOST_RANKED_AT_ONCE) this.rank();
  }

  /** A point narrows the list to its own results, and it stays so while one of them is selected. */
  followSelection(selection: readonly number[] = []): void {
    const before = this.around;
    if (selection.length === 1) this.around = selection[0];
    else if (before !== undefined && !selection.includes(before)) this.around = undefined;
    if (this.around !== before) this.rank();
  }

  /** From the next ranking on, lists only these slots. Returns whether they are others than before. */
  keepTo(slots: readonly number[] | undefined): boolean {
    const isOther = slots?.join() !== this.#only?.join();
    this.#only = slots;
    return isOther;
  }

  rank(): void {
    this.stop();
    const drawn = this.#drawn;
    if (!drawn) return;
    const all =
      this.around === undefined
        ? new Uint32Array(drawn.slots.length).map((_, slot) => slot)
        : Uint32Array.from(drawn.around(this.around));
    const only = this.#only && new Set(this.#only);
    const order = only ? all.filter((slot) => only.has(slot)) : all;
    this.#ranked = { of: drawn, slots: drawn.slots.copy(), order: order.sort(drawn.byRank) };
    this.isCurrent = true;
    this.version++;
    this.#onChange();
  }

  stop(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }
}
