/** The drawn results, best first: all of them, or those of one point. */
import type { DrawnResults } from "../../render/drawn.ts";

/** With more results than this, ranking waits until the sliders rest. */
const MOST_RANKED_AT_ONCE = 1000;
/** Milliseconds between rankings of live data, which never rests. */
const LIVE_INTERVAL = 400;

export class Ranking {
  /** The point whose results are listed, if not all are. */
  around: number | undefined;
  readonly #isLive: boolean;
  readonly #onChange: () => void;
  #drawn: DrawnResults | undefined;
  /** A copy of the slots, since they move as results come and go. */
  #ranked = { arity: 1, members: new Uint32Array(), scores: new Float32Array(), unit: 1 };
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(isLive: boolean, onChange: () => void) {
    this.#isLive = isLive;
    this.#onChange = onChange;
  }

  get length(): number {
    return this.#ranked.scores.length;
  }

  membersAt(index: number): number[] {
    const { arity, members } = this.#ranked;
    return [...members.subarray(index * arity, (index + 1) * arity)];
  }

  /** In single precision. */
  scoreAt(index: number): number {
    return this.#ranked.scores[index] * this.#ranked.unit;
  }

  indexOf(rows: readonly number[] | undefined): number {
    const { arity, members, scores } = this.#ranked;
    if (rows?.length !== arity) return -1;
    return scores.findIndex((_, index) =>
      rows.every((row, at) => members[index * arity + at] === row),
    );
  }

  /** Takes note of a new picture, and ranks it now if that is cheap or cannot wait. */
  followPicture(drawn: DrawnResults): void {
    this.#drawn = drawn;
    const isUseless = this.length === 0 || this.#ranked.arity !== drawn.figure.arity;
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

  rank(): void {
    this.stop();
    const drawn = this.#drawn;
    if (!drawn) return;
    const { slots, unit } = drawn;
    const { words, stride, arity } = slots;
    const order = Uint32Array.from(
      this.around === undefined ? Array(slots.length).keys() : drawn.around(this.around),
    );
    order.sort(
      (a, b) =>
        slots.durability(b) - slots.durability(a) ||
        words[a * stride] - words[b * stride] ||
        words[a * stride + 1] - words[b * stride + 1],
    );
    const members = new Uint32Array(arity * order.length).map(
      (_, at) => words[order[Math.floor(at / arity)] * stride + (at % arity)],
    );
    const scores = Float32Array.from(order, (slot) => slots.durability(slot));
    this.#ranked = { arity, members, scores, unit };
    this.#onChange();
  }

  stop(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }
}
