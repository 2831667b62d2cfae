/**
 * Answers the queries that have a `total`. Their results are still meetings, so they are drawn and
 * played as any others: those of the sets whose total reaches tau, each as durable as that total.
 */
import type { Group } from "../../api/batch.ts";
import { PerdureError } from "../../api/error.ts";
import type { AnyQuery, CallOptions, WorkerGraph } from "../../api/worker.ts";
import { ENGLISH } from "../text/language.ts";
import { batchOf } from "./batches.ts";
import type { Adapter } from "./graph-queries.ts";
import type { FullQuery, Queries, SlidingView } from "./queries.ts";
import type { Subset } from "./subset.ts";
import { type Periods, Summed } from "./summed.ts";

/** The page holds every meeting that it adds up, at some 60 bytes each. */
const MOST_MEETINGS = 2_000_000;
/** The results, the edges beneath them, and the results without the window. */
const MOST_KEPT = 3;

const periodsOf = ({ total, origin = 0 }: FullQuery): Periods => ({
  per: total === "all" ? undefined : total,
  origin,
});

/** Those of `some` that are not among `others`. */
function without(some: Group[], others: Group[]): Group[] {
  const keyOf = (meeting: Group) => Object.values(meeting).join();
  const known = new Set(others.map(keyOf));
  return some.filter((meeting) => !known.has(keyOf(meeting)));
}

type Summing = Pick<Queries, "view" | "top" | "count" | "spectrum" | "survey">;

export class SummedQueries implements Summing {
  readonly #graph: WorkerGraph<AnyQuery>;
  readonly #subset: Subset;
  readonly #adapt: Adapter;
  /** By query, the last used at the end. Tau is no part of it, so a step of tau costs the engine nothing. */
  readonly #kept = new Map<string, Summed>();

  constructor(graph: WorkerGraph<AnyQuery>, subset: Subset, adapt: Adapter) {
    this.#graph = graph;
    this.#subset = subset;
    this.#adapt = adapt;
  }

  /** Every meeting counts, however brief. */
  #everyMeeting({ total, origin, ...query }: FullQuery): AnyQuery {
    return this.#adapt({ ...query, tau: 0 });
  }

  /** The totals at any tau, tested against so many shuffles. */
  totals(query: FullQuery, shuffles: number, call: CallOptions) {
    return this.#graph.totals(this.#everyMeeting(query), { ...periodsOf(query), shuffles }, call);
  }

  async #add(query: FullQuery, call: CallOptions): Promise<Summed> {
    const plain = this.#everyMeeting(query);
    const check = (count: number | bigint) => {
      if (count <= MOST_MEETINGS) return;
      const numbers = `${ENGLISH.count(count)} meetings are past the page's limit of ${ENGLISH.count(MOST_MEETINGS)}`;
      const remedy = "keep to a period, add a condition, or use the command line";
      throw new PerdureError("bad_argument", `${numbers} for totals; ${remedy}`);
    };
    check(await this.#graph.count(plain, call));
    const totals = await this.totals(query, 0, call);
    check(totals.meetings.reduce((sum, more) => sum + more, 0));
    return Summed.of(totals, this.#graph.list(plain, call), periodsOf(query), this.#subset);
  }

  async summed(query: FullQuery, call: CallOptions): Promise<Summed> {
    const key = JSON.stringify({ ...query, tau: 0 });
    const summed = this.#kept.get(key) ?? (await this.#add(query, call));
    this.#kept.delete(key);
    this.#kept.set(key, summed);
    for (const old of [...this.#kept.keys()].slice(0, -MOST_KEPT)) this.#kept.delete(old);
    return summed;
  }

  async #meetings(query: FullQuery, call: CallOptions) {
    const summed = await this.summed(query, call);
    return { summed, length: summed.meetingsIn(summed.reaching(query.tau)) };
  }

  async view(): Promise<SlidingView> {
    let shown: { summed: Summed; length: number } | undefined;
    const update: SlidingView["update"] = async (query, limit, call) => {
      const { summed, length } = await this.#meetings(query, call);
      if (length > limit) throw new PerdureError("limit", "there are too many meetings to draw");
      const before = shown ?? { summed, length: 0 };
      // The same totals differ only past the end of the shorter list.
      const shared = before.summed === summed ? Math.min(before.length, length) : 0;
      const older = before.summed.meetings(shared, before.length);
      const newer = summed.meetings(shared, length);
      const { arity } = summed.totals;
      shown = { summed, length };
      return {
        added: batchOf(arity, without(newer, older)),
        removed: batchOf(arity, without(older, newer)),
      };
    };
    return { update, rehearse: async () => {}, free: async () => {} };
  }

  async top(query: FullQuery, k: number, call: CallOptions) {
    const { summed, length } = await this.#meetings(query, call);
    return batchOf(summed.totals.arity, summed.meetings(0, Math.min(k, length)));
  }

  async count(query: FullQuery, call: CallOptions) {
    return BigInt((await this.#meetings(query, call)).length);
  }

  /** Of the totals, and not of their meetings. */
  async spectrum(query: FullQuery, taus: number[], call: CallOptions) {
    const summed = await this.summed(query, call);
    return taus.map((tau) => BigInt(summed.reaching(tau)));
  }

  async survey(query: FullQuery, times: number[], call: CallOptions) {
    const summed = await this.summed(query, call);
    return summed.survey(summed.reaching(query.tau), times, this.#subset.allRows);
  }
}
