/** The totals of a query at any tau, with the meetings that each adds up. */
import { type BatchArrays, type Group, membersAt } from "../../api/batch.ts";
import { type Total, type Totals, type TotalsArrays, toTotals, totalAt } from "../../api/totals.ts";
import type { Survey } from "../../api/types.ts";
import type { Sort } from "./sorts.ts";
import type { Subset } from "./subset.ts";

/** As in the engine, a total within this share of tau reaches it. */
const SLACK = 1e-9;

/** A total, which also stands for its longest meeting. Its durability is the total. */
export interface SummedResult extends Group {
  total: Total;
}

export interface Periods {
  per: number | undefined;
  origin: number;
}

const keyOf = (members: ArrayLike<number>) => Uint32Array.from(members).sort().join();

/** How many of the first of `length` places pass a test that those after them fail. */
function leading(length: number, passes: (at: number) => boolean): number {
  let [low, high] = [0, length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (passes(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The first of some totals. */
export function firstTotals(totals: Totals, length: number): Totals {
  const { arity, members, offsets, length: _, ...columns } = totals;
  const cut = Object.entries(columns).map(([name, values]) => [name, values.slice(0, length)]);
  return toTotals({
    ...Object.fromEntries(cut),
    arity,
    members: members.slice(0, offsets?.[length] ?? arity * length),
    offsets: offsets?.slice(0, length + 1),
  });
}

/** Gives each meeting to its total, cut at the borders of the periods. */
class Pieces {
  readonly totals: number[] = [];
  readonly starts: number[] = [];
  readonly ends: number[] = [];
  readonly exact: number[] = [];
  /** For a pattern of fixed size, in its order. */
  readonly members: number[] = [];
  /** By set of members, and then by the number of the period. */
  readonly sets = new Map<string, Map<number, number>>();
  /** How many sets there are among so many of the first totals. */
  readonly setCounts: Uint32Array;
  readonly #periods: Periods;

  constructor(totals: Totals, periods: Periods) {
    const { per = 1, origin } = periods;
    this.#periods = periods;
    this.setCounts = new Uint32Array(totals.length + 1);
    for (let at = 0; at < totals.length; at++) {
      const key = keyOf(membersAt(totals, at));
      const period = totals.period ? Math.round((totals.period[at] - origin) / per) : 0;
      this.sets.set(key, (this.sets.get(key) ?? new Map()).set(period, at));
      this.setCounts[at + 1] = this.sets.size;
    }
  }

  add(batch: BatchArrays): void {
    const { per, origin } = this.#periods;
    const periodAt = (time: number) => (per ? Math.floor((time - origin) / per + SLACK) : 0);
    for (let index = 0; index < batch.exact.length; index++) {
      const members = membersAt(batch, index);
      const [start, end] = [batch.starts[index], batch.ends[index]];
      const totals = this.sets.get(keyOf(members));
      for (let period = periodAt(start); period <= periodAt(end); period++) {
        const total = totals?.get(period);
        const from = per ? Math.max(start, origin + period * per) : start;
        const to = per ? Math.min(end, origin + (period + 1) * per) : end;
        if (total === undefined || (to <= from && end > start)) continue;
        this.totals.push(total);
        this.starts.push(from);
        this.ends.push(to);
        this.exact.push(batch.exact[index]);
        if (batch.arity > 0) this.members.push(...members);
      }
    }
  }
}

export class Summed {
  /** In order of falling total. Their members are the engine's numbers, and not rows. */
  readonly totals: Totals;
  readonly #subset: Subset;
  readonly #pieces: Pieces;
  /** The pieces, total after total, and where those of each total begin among them. */
  readonly #order: Uint32Array;
  readonly #firsts: Uint32Array;

  /** `meetings` are all of those that the totals were made from. */
  static async of(
    totals: Totals,
    meetings: AsyncIterable<BatchArrays>,
    periods: Periods,
    subset: Subset,
  ): Promise<Summed> {
    const pieces = new Pieces(totals, periods);
    for await (const batch of meetings) pieces.add(batch);
    return new Summed(totals, pieces, subset);
  }

  private constructor(totals: Totals, pieces: Pieces, subset: Subset) {
    this.totals = totals;
    this.#subset = subset;
    this.#pieces = pieces;
    this.#firsts = new Uint32Array(totals.length + 1);
    for (const total of pieces.totals) this.#firsts[total + 1]++;
    for (let at = 0; at < totals.length; at++) this.#firsts[at + 1] += this.#firsts[at];
    const next = this.#firsts.slice();
    this.#order = new Uint32Array(pieces.totals.length);
    for (const [piece, total] of pieces.totals.entries()) this.#order[next[total]++] = piece;
  }

  /** How many totals reach tau. They are the first. */
  reaching(tau: number): number {
    return leading(this.totals.length, (at) => this.totals.total[at] >= tau * (1 - SLACK));
  }

  /** How many sets of members so many of the first totals are of. */
  setsIn(length: number): number {
    return this.#pieces.setCounts[length];
  }

  /** How many meetings they add up. One counts in each period that it reaches. */
  meetingsIn(length: number): number {
    return this.#firsts[length];
  }

  members(index: number): number[] {
    return Array.from(membersAt(this.totals, index), (number) => this.#subset.rows[number]);
  }

  /** A meeting, by its place among all. Its durability is its total. */
  meeting(at: number): Group {
    const { totals, starts, ends, exact, members } = this.#pieces;
    const { arity } = this.totals;
    const piece = this.#order[at];
    const numbers = members.slice(arity * piece, arity * (piece + 1));
    return {
      members: arity ? numbers.map((own) => this.#subset.rows[own]) : this.members(totals[piece]),
      start: starts[piece],
      end: ends[piece],
      durability: this.totals.total[totals[piece]],
      exact: exact[piece] === 1,
    };
  }

  meetings(from: number, to: number): Group[] {
    return Array.from({ length: Math.max(0, to - from) }, (_, at) => this.meeting(from + at));
  }

  /** `tested` are the same totals, after a test against chance. */
  result(index: number, tested: TotalsArrays = this.totals): SummedResult {
    const { starts, ends, exact } = this.#pieces;
    const lengthAt = (at: number) => ends[this.#order[at]] - starts[this.#order[at]];
    let longest = this.#firsts[index];
    let isExact = true;
    for (let at = longest; at < this.#firsts[index + 1]; at++) {
      if (lengthAt(at) > lengthAt(longest)) longest = at;
      isExact &&= exact[this.#order[at]] === 1;
    }
    const total = { ...totalAt(tested, index), members: this.members(index) };
    return { ...this.meeting(longest), exact: isExact, total };
  }

  /** The place of the total that holds a meeting of some rows, or of their greatest; or else -1. */
  indexOf(rows: readonly number[], time: number | undefined): number {
    const numbers = rows.map((row) => this.#subset.numberOf(row));
    const places = [...(this.#pieces.sets.get(keyOf(numbers))?.values() ?? [])];
    const { period } = this.totals;
    if (!period || time === undefined) return places[0] ?? -1;
    const begun = places.filter((at) => period[at] <= time);
    return begun.sort((a, b) => period[b] - period[a])[0] ?? -1;
  }

  /** The places of the first totals, or of those of them that a row is in, the best first. */
  sorted(
    length: number,
    sort: Sort,
    around: number | undefined,
    tested?: TotalsArrays,
  ): Uint32Array {
    const number = around === undefined ? undefined : this.#subset.numberOf(around);
    const places = new Uint32Array(length)
      .map((_, at) => at)
      .filter((at) => number === undefined || membersAt(this.totals, at).includes(number));
    if (sort === "total") return places;
    const values = this.totals[sort === "p" ? "share" : sort];
    const byChance = (a: number, b: number) =>
      sort === "p" && tested?.p ? (tested.p[a] || 1) - (tested.p[b] || 1) : 0;
    return places.sort((a, b) => byChance(a, b) || (values[b] || 0) - (values[a] || 0) || a - b);
  }

  /** Of the meetings of the first totals. `times` rise. */
  survey(length: number, times: number[], rows: number): Survey {
    const pointCounts = new Float64Array(rows);
    const alive = new Float64Array(times.length + 1);
    for (let at = 0; at < this.#firsts[length]; at++) {
      const { members, start, end } = this.meeting(at);
      for (const row of members) pointCounts[row]++;
      alive[leading(times.length, (place) => times[place] < start)]++;
      alive[leading(times.length, (place) => times[place] <= end)]--;
    }
    for (let at = 1; at < times.length; at++) alive[at] += alive[at - 1];
    return { pointCounts, alive: alive.slice(0, -1) };
  }
}
