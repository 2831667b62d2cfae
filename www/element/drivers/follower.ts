/**
 * Keeps one layer of the picture following a query, through a view in the worker. Past its limit
 * the layer holds the most durable results.
 */
import type { BatchArrays, DeltaArrays } from "../../api/batch.ts";
import { hasCode } from "../../api/error.ts";
import { patternInfo } from "../../api/patterns.ts";
import type { CallOptions } from "../../api/worker.ts";
import { DrawnResults } from "../../render/state/drawn.ts";
import type { Layer, PointData } from "../../render/state/render-state.ts";
import { batchOf, joined, subset } from "../data/batches.ts";
import type { FullQuery, Queries, Slider, SlidingView } from "../data/queries.ts";
import type { DriverScene } from "./driver.ts";

/** A factor that takes a durability past the engine's tolerance, and so past all of its ties. */
const PAST_TIES = 1 + 2e-6;

/** A view in the worker, with what is drawn of it. Another pattern or window needs a new one. */
interface Followed {
  key: string;
  query: FullQuery;
  view: SlidingView;
  drawn: DrawnResults;
  /** Past the limit: the most durable results, and those of them that the view does not hold. */
  overflow?: { query: FullQuery; best: BatchArrays; extras: BatchArrays };
}

/** The delta of the view, with the most durable results if there are too many to draw. */
interface ViewUpdate {
  delta: DeltaArrays;
  best?: BatchArrays;
}

/** What has become of the layer. */
export interface LayerChange {
  drawn: DrawnResults;
  /** From the results drawn before, or from none if the change `isFresh`. */
  delta: DeltaArrays;
  isFresh: boolean;
  /** How many results were not drawn before, even if the change `isFresh`. */
  added: number;
  removed: number;
  /** The least durability that is drawn, if some results are left out. */
  cutoff: number | undefined;
}

const isSameButTau = (one: FullQuery, other: FullQuery) =>
  JSON.stringify({ ...one, tau: 0 }) === JSON.stringify({ ...other, tau: 0 });

export class Follower {
  readonly #layer: Layer;
  readonly #queries: Queries;
  readonly #pointData: PointData;
  readonly #scene: DriverScene;
  #followed: Followed | undefined;
  #isShown = false;
  #isClosed = false;

  constructor(layer: Layer, queries: Queries, pointData: PointData, scene: DriverScene) {
    this.#layer = layer;
    this.#queries = queries;
    this.#pointData = pointData;
    this.#scene = scene;
  }

  /** Draws the results of a query. Gives nothing if closed meanwhile, and changes nothing if it throws. */
  async follow(
    query: FullQuery,
    limit: number,
    call: CallOptions,
  ): Promise<LayerChange | undefined> {
    const before = this.#followed;
    const followed = await this.#viewFor(query, limit);
    const isFresh = followed !== before;
    const update = await this.#updateView(followed, query, limit, call).catch((error) => {
      if (isFresh) void followed.view.free();
      throw error;
    });
    if (this.#isClosed) return undefined;
    if (isFresh) void before?.view.free();
    // The scene makes room for all the slots when it is shown them.
    const hasGrown = followed.drawn.slots.reserve(limit);
    if (isFresh || hasGrown || !this.#isShown) this.#scene.show(this.#layer, followed.drawn);
    this.#followed = followed;
    this.#isShown = true;

    const { drawn } = followed;
    const length = before?.drawn.slots.length ?? 0;
    const delta = this.#draw(followed, query, update, isFresh);
    const growth = drawn.slots.length - length;
    let removed = Math.max(update.delta.removed.exact.length, -growth);
    if (isFresh && before) {
      const isSamePattern = before.query.pattern === query.pattern;
      removed = length - (isSamePattern ? drawn.countSharedWith(before.drawn) : 0);
    }
    const cutoff = update.best?.durabilities.at(-1);
    return { drawn, delta, isFresh, added: growth + removed, removed, cutoff };
  }

  /** Past the limit a step starts from the most durable results, so there is nothing to prepare. */
  async rehearse(slider: Slider, call: CallOptions): Promise<void> {
    const followed = this.#followed;
    if (followed && this.#isShown && !followed.overflow) await followed.view.rehearse(slider, call);
  }

  /** Takes the layer off the picture, until it next follows a query. */
  hide(): void {
    if (this.#isShown && !this.#isClosed) this.#scene.show(this.#layer, undefined);
    this.#isShown = false;
  }

  close(): void {
    this.#isClosed = true;
  }

  async #viewFor(query: FullQuery, limit: number): Promise<Followed> {
    const key = [query.pattern, query.window, query.total].join();
    if (this.#followed?.key === key) return this.#followed;
    const view = await this.#queries.view(query);
    const { figure } = patternInfo(query.pattern);
    return { key, query, view, drawn: new DrawnResults(this.#pointData, figure, limit) };
  }

  /** Moves the view as far towards the query as its limit allows. */
  async #updateView(
    followed: Followed,
    query: FullQuery,
    limit: number,
    call: CallOptions,
  ): Promise<ViewUpdate> {
    const { view, overflow } = followed;
    const serves =
      overflow && limit <= overflow.best.exact.length && isSameButTau(overflow.query, query);
    const known = serves ? overflow : undefined;
    if (!known || query.tau > known.query.tau) {
      try {
        return { delta: await view.update(query, limit, call) };
      } catch (error) {
        if (!hasCode(error, "limit")) throw error;
      }
    }
    let best = known?.best ?? (await this.#queries.top(query, limit, call));
    if (best.exact.length > limit) best = subset(best, (index) => index < limit);
    const weakest = best.durabilities[limit - 1] / patternInfo(query.pattern).shareOfTau;
    const tau = Math.max(weakest * PAST_TIES, Number.MIN_VALUE);
    return { delta: await view.update({ ...query, tau }, limit, call), best };
  }

  #draw(
    followed: Followed,
    query: FullQuery,
    { delta, best }: ViewUpdate,
    isFresh: boolean,
  ): DeltaArrays {
    const { drawn, overflow } = followed;
    const none = batchOf(delta.added.arity, []);
    const isKept = overflow?.best === best;
    const dropped = overflow && !isKept ? overflow.extras : none;
    this.#scene.apply(this.#layer, { added: none, removed: dropped }, true);
    this.#scene.apply(this.#layer, delta, isFresh);
    const taken =
      best && !isKept ? subset(best, (index) => drawn.slots.find(best, index) < 0) : none;
    this.#scene.apply(this.#layer, { added: taken, removed: none }, true);
    followed.overflow = best && {
      query,
      best,
      extras: overflow && isKept ? overflow.extras : taken,
    };
    return { added: joined(delta.added, taken), removed: joined(delta.removed, dropped) };
  }
}
