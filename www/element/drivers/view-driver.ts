/**
 * Keeps the picture following a query, through a view in the worker.
 *
 * A newer query replaces one that is waiting, and cuts short one that has run for long. Past
 * the drawing budget the picture holds the most durable results, and the rest are only counted.
 */
import type { Batch, BatchArrays, DeltaArrays } from "../../api/batch.ts";
import { hasCode } from "../../api/error.ts";
import { patternInfo } from "../../api/patterns.ts";
import type { CallOptions, WorkerGraph, WorkerView } from "../../api/worker.ts";
import { DrawnResults } from "../../render/drawn.ts";
import type { Scene } from "../../render/scene.ts";
import type { Dataset } from "../data/dataset.ts";
import type { FullQuery } from "../data/queries.ts";
import { batchOf, joined, subset } from "./batches.ts";
import type { Driver, DriverListener, Picture } from "./driver.ts";
import { budgetFor } from "./frame-budget.ts";

/** Milliseconds that work may go on for once a newer query waits. Short work gets to be seen. */
const PATIENCE = 150;
/** A factor that takes a durability past the engine's tolerance, and so past all of its ties. */
const PAST_TIES = 1 + 2e-6;
/** How far single precision may round a length, as a share of the period. */
const TIME_ROUNDING = 2e-7;

interface Goal {
  query: FullQuery;
  /** The most results to draw. */
  limit: number;
}

/** A view serves one pattern, window and budget. */
interface Followed {
  key: string;
  view: WorkerView;
  limit: number;
  drawn: DrawnResults;
  /** Past the budget: the most durable results, and those of them that the view does not hold. */
  overflow?: { query: FullQuery; best: Batch; extras: BatchArrays };
}

/** A move of the view, with the most durable results if there are too many to draw. */
interface Move {
  delta: DeltaArrays;
  best?: Batch;
}

export class ViewDriver implements Driver {
  readonly #graph: WorkerGraph;
  readonly #dataset: Dataset;
  readonly #scene: Scene;
  readonly #listener: DriverListener;
  #followed: Followed | undefined;
  #waiting: Goal | undefined;
  #running: { controller: AbortController; began: number } | undefined;
  #isClosed = false;

  constructor(graph: WorkerGraph, dataset: Dataset, scene: Scene, listener: DriverListener) {
    this.#graph = graph;
    this.#dataset = dataset;
    this.#scene = scene;
    this.#listener = listener;
  }

  follow(query: FullQuery, budget: number): void {
    this.#waiting = { query, limit: budgetFor(query.pattern, budget) };
    if (!this.#running) void this.#run();
  }

  cancel(): void {
    this.#waiting = undefined;
    this.#running?.controller.abort();
  }

  close(): void {
    this.#isClosed = true;
    this.cancel();
    void this.#graph.free();
  }

  async #run(): Promise<void> {
    while (this.#waiting) {
      const goal = this.#waiting;
      const controller = new AbortController();
      const began = performance.now();
      this.#waiting = undefined;
      this.#running = { controller, began };
      const onProgress = (share: number) => {
        if (performance.now() - began < PATIENCE) return;
        if (this.#waiting) controller.abort();
        else this.#listener.progress(share);
      };
      try {
        await this.#reach(goal, { signal: controller.signal, onProgress });
      } catch (error) {
        if (!hasCode(error, "cancelled") && !this.#isClosed) this.#listener.error(error);
      }
    }
    this.#running = undefined;
    if (!this.#isClosed) this.#listener.progress(undefined);
  }

  async #viewFor({ query, limit }: Goal): Promise<Followed> {
    const key = [query.pattern, query.window, limit].join();
    if (this.#followed?.key === key) return this.#followed;
    const { pointData, longest } = this.#dataset;
    const view = await this.#graph.view({ ...query, limit });
    const { figure } = patternInfo(query.pattern);
    return { key, limit, view, drawn: new DrawnResults(pointData.layout, figure, limit, longest) };
  }

  async #reach(goal: Goal, call: CallOptions): Promise<void> {
    const { query } = goal;
    const followed = await this.#viewFor(goal);
    const isFresh = followed !== this.#followed;
    const move = await this.#move(followed, query, call).catch((error) => {
      if (isFresh) void followed.view.free();
      throw error;
    });
    if (this.#isClosed) return;
    if (isFresh) {
      void this.#followed?.view.free();
      this.#followed = followed;
      this.#scene.show(followed.drawn);
    }
    const picture = this.#draw(followed, query, move, isFresh);
    if (!move.best) return;
    const total = await this.#graph.count(query, call);
    if (!this.#isClosed) this.#listener.picture({ ...picture, total });
  }

  /** Moves the view as far towards the query as its limit allows. */
  async #move(
    { view, limit, overflow }: Followed,
    query: FullQuery,
    call: CallOptions,
  ): Promise<Move> {
    const isSameGraph = overflow?.query.radius === query.radius && overflow.query.eps === query.eps;
    const known = isSameGraph ? overflow : undefined;
    if (!known || query.tau > known.query.tau) {
      try {
        return { delta: await view.update(query, call) };
      } catch (error) {
        if (!hasCode(error, "limit")) throw error;
      }
    }
    const best = known?.best ?? (await this.#graph.top(query, limit, call));
    const weakest = best.durabilities[limit - 1] / patternInfo(query.pattern).shareOfTau;
    const tau = Math.max(weakest * PAST_TIES, Number.MIN_VALUE);
    return { delta: await view.update({ ...query, tau }, call), best };
  }

  #draw(followed: Followed, query: FullQuery, { delta, best }: Move, isFresh: boolean): Picture {
    const { drawn, overflow } = followed;
    const scene = this.#scene;
    const before = drawn.slots.length;
    const none = batchOf(delta.added.arity, []);
    const isKept = overflow?.best === best;
    const dropped = overflow && !isKept ? overflow.extras : none;
    scene.apply({ added: none, removed: dropped }, true);
    scene.apply(delta, isFresh);
    const taken =
      best && !isKept ? subset(best, (index) => drawn.slots.find(best, index) < 0) : none;
    scene.apply({ added: taken, removed: none }, true);
    followed.overflow = best && {
      query,
      best,
      extras: overflow && isKept ? overflow.extras : taken,
    };

    const range = this.#shade(query, drawn, best);
    const growth = drawn.slots.length - before;
    const removed = Math.max(delta.removed.exact.length, -growth);
    const milliseconds = performance.now() - (this.#running?.began ?? 0);
    const total = best ? undefined : BigInt(drawn.slots.length);
    const change = { added: growth + removed, removed, milliseconds };
    const picture = { query, drawn, total, range, change };
    this.#listener.picture(
      picture,
      { added: joined(delta.added, taken), removed: joined(delta.removed, dropped) },
      isFresh,
    );
    return picture;
  }

  /** Fits the colour ramp to the results, and fades the points too brief to be in one. */
  #shade(query: FullQuery, drawn: DrawnResults, best: Batch | undefined): Picture["range"] {
    const dataset = this.#dataset;
    const { kind, shareOfTau } = patternInfo(query.pattern);
    const floor = query.tau * shareOfTau;
    const least = best?.durabilities.at(-1) ?? floor;
    const most = Math.max(least, drawn.strongest * drawn.unit);
    // Where overlaps count, a brief pair with many witnesses can reach any score.
    const shortest = kind.score?.countsOverlaps ? 0 : floor;
    const [from, to] = query.window ?? dataset.period;
    this.#scene.setAppearance({
      range: [least / drawn.unit, most / drawn.unit],
      shortest: shortest / (dataset.period[1] - dataset.period[0]) - TIME_ROUNDING,
      window: [dataset.share(from), dataset.share(to)],
    });
    return [least, most];
  }
}
