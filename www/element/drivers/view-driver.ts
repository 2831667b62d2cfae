/**
 * Keeps the picture following the settings, through a view in the worker.
 *
 * A newer setting replaces one that is waiting, and cuts short one that has run for long. Past
 * the drawing budget the picture holds the most durable results, and the rest are only counted.
 */
import type { Batch, BatchArrays, DeltaArrays } from "../../api/batch.ts";
import { hasCode } from "../../api/error.ts";
import type { CallOptions, WorkerGraph, WorkerView } from "../../api/worker.ts";
import { DrawnResults } from "../../render/drawn.ts";
import { patternInfo } from "../../api/patterns.ts";
import type { Scene } from "../../render/scene.ts";
import { batchOf, joined, subset } from "./batches.ts";
import type { Dataset } from "../data/dataset.ts";
import type { Settings } from "../session/settings.ts";
import { budgetFor, type Driver, type DriverListener, type Picture } from "./driver.ts";
import { shareOfTau } from "../text/patterns.ts";

/** Milliseconds that work may go on for once newer settings wait. Short work gets to be seen. */
const PATIENCE = 150;

/** A view serves one pattern, window and budget. */
interface Followed {
  key: string;
  view: WorkerView;
  limit: number;
  drawn: DrawnResults;
  /** Past the budget: the most durable results, and those of them that the view does not hold. */
  overflow?: { settings: Settings; best: Batch; extras: BatchArrays };
}

export class ViewDriver implements Driver {
  readonly #graph: WorkerGraph;
  readonly #dataset: Dataset;
  readonly #scene: Scene;
  readonly #listener: DriverListener;
  #followed: Followed | undefined;
  #wanted: [Settings, number] | undefined;
  #running: { controller: AbortController; began: number } | undefined;
  #isClosed = false;

  constructor(graph: WorkerGraph, dataset: Dataset, scene: Scene, listener: DriverListener) {
    this.#graph = graph;
    this.#dataset = dataset;
    this.#scene = scene;
    this.#listener = listener;
  }

  follow(settings: Settings, budget: number): void {
    this.#wanted = [settings, budgetFor(settings.pattern, budget)];
    if (!this.#running) void this.#run();
  }

  cancel(): void {
    this.#wanted = undefined;
    this.#running?.controller.abort();
  }

  close(): void {
    this.#isClosed = true;
    this.cancel();
  }

  async #run(): Promise<void> {
    while (this.#wanted) {
      const [wanted, controller, began] = [this.#wanted, new AbortController(), performance.now()];
      [this.#wanted, this.#running] = [undefined, { controller, began }];
      const onProgress = (share: number) => {
        if (performance.now() - began < PATIENCE) return;
        if (this.#wanted) controller.abort();
        else this.#listener.progress(share);
      };
      try {
        await this.#reach(...wanted, { signal: controller.signal, onProgress });
      } catch (error) {
        if (!hasCode(error, "cancelled") && !this.#isClosed) this.#listener.error(error);
      }
    }
    this.#running = undefined;
    if (!this.#isClosed) this.#listener.progress(undefined);
  }

  async #reach(settings: Settings, limit: number, options: CallOptions): Promise<void> {
    const [before, key] = [this.#followed, [settings.pattern, settings.window, limit].join()];
    const { pointData, longest } = this.#dataset;
    const followed =
      before?.key === key
        ? before
        : {
            key,
            limit,
            view: await this.#graph.view({ ...settings, limit }),
            drawn: new DrawnResults(pointData.layout, patternInfo(settings.pattern).figure, limit, longest),
          };
    const { delta, best } = await this.#update(followed, settings, options).catch((error) => {
      if (followed !== before) void followed.view.free();
      throw error;
    });
    if (this.#isClosed) return;
    if (followed !== before) {
      void before?.view.free();
      this.#followed = followed;
      this.#scene.show(followed.drawn);
    }
    const picture = this.#draw(followed, settings, delta, best, followed !== before);
    if (!best) return;
    const total = await this.#graph.count(settings, options);
    if (!this.#isClosed) this.#listener.picture({ ...picture, total });
  }

  /** Moves the view as far towards the settings as its limit allows. */
  async #update(
    { view, limit, overflow }: Followed,
    settings: Settings,
    options: CallOptions,
  ): Promise<{ delta: DeltaArrays; best?: Batch }> {
    const known =
      overflow?.settings.radius === settings.radius && overflow.settings.eps === settings.eps
        ? overflow
        : undefined;
    if (!known || settings.tau > known.settings.tau) {
      try {
        return { delta: await view.update(settings, options) };
      } catch (error) {
        if (!hasCode(error, "limit")) throw error;
      }
    }
    const best = known?.best ?? (await this.#graph.top(settings, limit, options));
    // Just past the tolerance of the weakest, so that none of its ties is in the view.
    const weakest = best.durabilities[limit - 1] / shareOfTau(settings.pattern);
    const tau = Math.max(weakest * (1 + 2e-6), Number.MIN_VALUE);
    return { delta: await view.update({ ...settings, tau }, options), best };
  }

  #draw(
    followed: Followed,
    settings: Settings,
    delta: DeltaArrays,
    best: Batch | undefined,
    isFresh: boolean,
  ): Picture {
    const [{ drawn, overflow }, scene] = [followed, this.#scene];
    const [before, none] = [drawn.slots.length, batchOf(delta.added.arity, [])];
    const isKept = overflow?.best === best;
    const dropped = overflow && !isKept ? overflow.extras : none;
    scene.apply({ added: none, removed: dropped }, true);
    scene.apply(delta, isFresh);
    const taken =
      best && !isKept ? subset(best, (index) => drawn.slots.find(best, index) < 0) : none;
    scene.apply({ added: taken, removed: none }, true);
    followed.overflow = best && {
      settings,
      best,
      extras: overflow && isKept ? overflow.extras : taken,
    };

    const floor = settings.tau * shareOfTau(settings.pattern);
    const least = best?.durabilities.at(-1) ?? floor;
    const range: [number, number] = [least, Math.max(least, drawn.strongest * drawn.unit)];
    const dataset = this.#dataset;
    scene.setAppearance({
      range: [range[0] / drawn.unit, range[1] / drawn.unit],
      // Less the rounding of times as the picture keeps them.
      shortest:
        (settings.pattern === "sum" ? 0 : floor / (dataset.period[1] - dataset.period[0])) - 2e-7,
      window: (settings.window?.map((time) => dataset.share(time)) as [number, number]) ?? [0, 1],
    });
    const growth = drawn.slots.length - before;
    const removed = Math.max(delta.removed.exact.length, -growth);
    const milliseconds = performance.now() - (this.#running?.began ?? 0);
    const total = best ? undefined : BigInt(drawn.slots.length);
    const picture = {
      settings,
      drawn,
      total,
      range,
      change: { added: growth + removed, removed, milliseconds },
    };
    this.#listener.picture(
      picture,
      { added: joined(delta.added, taken), removed: joined(delta.removed, dropped) },
      isFresh,
    );
    return picture;
  }
}
