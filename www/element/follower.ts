/**
 * Keeps the picture following the settings, through a view in the worker.
 *
 * A newer setting replaces one that is waiting, and cuts short one that has run for long. Past
 * the drawing budget the picture holds the most durable results, and the rest are only counted.
 */
import type { Batch, BatchArrays, DeltaArrays } from "../api/batch.ts";
import { PerdureError } from "../api/error.ts";
import type { Pattern } from "../api/types.ts";
import type { CallOptions, WorkerGraph, WorkerView } from "../api/worker.ts";
import { Drawn } from "../render/drawn.ts";
import { figureOf } from "../render/figures.ts";
import type { Scene } from "../render/scene.ts";
import type { Dataset } from "./dataset.ts";
import { shareOfTau } from "./patterns.ts";

/** The most lines that are drawn. */
const LINE_BUDGET = 150_000;
const MOST_DRAWN = 50_000;
/** Milliseconds that work may go on for once newer settings wait. Short work gets to be seen. */
const PATIENCE = 150;
/** How many results the list beside the picture names. */
const LEADERS = 6;

export interface Settings {
  pattern: Pattern;
  radius: number;
  tau: number;
  eps: number;
}

/** What is on the canvas. */
export interface Picture {
  settings: Settings;
  /** The number of results, unless they are still being counted. */
  total: bigint | undefined;
  drawn: number;
  approximate: number;
  /** The durabilities at the ends of the colour ramp. */
  range: [number, number];
  /** The most durable of those drawn. */
  leaders: { members: number[]; durability: number }[];
  change: { added: number; removed: number; milliseconds: number };
}

export interface Listener {
  picture(picture: Picture, delta?: DeltaArrays): void;
  /** How far long work has come; nothing once the picture and its count are up to date. */
  progress(share: number | undefined): void;
  error(error: unknown): void;
}

function subset(batch: BatchArrays, keep: (index: number) => boolean): BatchArrays {
  const kept = Array.from(batch.exact, (_, index) => keep(index));
  const isKept = (_: number, index: number) => kept[index];
  return {
    arity: batch.arity,
    members: batch.members.filter((_, at) => kept[Math.floor(at / batch.arity)]),
    starts: batch.starts.filter(isKept),
    ends: batch.ends.filter(isKept),
    durabilities: batch.durabilities.filter(isKept),
    exact: batch.exact.filter(isKept),
  };
}

const hasCode = (error: unknown, code: string) =>
  error instanceof PerdureError && error.code === code;

export class Follower {
  drawn: Drawn | undefined;
  readonly #graph: WorkerGraph;
  readonly #dataset: Dataset;
  readonly #scene: Scene;
  readonly #listener: Listener;
  #view: { pattern: Pattern; view: WorkerView; budget: number } | undefined;
  /** Past the budget: the most durable results, and those of them that the view does not hold. */
  #overflow: { settings: Settings; best: Batch; extras: BatchArrays } | undefined;
  #wanted: Settings | undefined;
  #running: { controller: AbortController; began: number } | undefined;
  #isClosed = false;

  constructor(graph: WorkerGraph, dataset: Dataset, scene: Scene, listener: Listener) {
    this.#graph = graph;
    this.#dataset = dataset;
    this.#scene = scene;
    this.#listener = listener;
  }

  follow(settings: Settings): void {
    this.#wanted = settings;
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
      const [settings, controller, began] = [
        this.#wanted,
        new AbortController(),
        performance.now(),
      ];
      [this.#wanted, this.#running] = [undefined, { controller, began }];
      const onProgress = (share: number) => {
        if (performance.now() - began < PATIENCE) return;
        if (this.#wanted) controller.abort();
        else this.#listener.progress(share);
      };
      try {
        await this.#reach(settings, { signal: controller.signal, onProgress });
      } catch (error) {
        if (!hasCode(error, "cancelled") && !this.#isClosed) this.#listener.error(error);
      }
    }
    this.#running = undefined;
    if (!this.#isClosed) this.#listener.progress(undefined);
  }

  async #reach(settings: Settings, options: CallOptions): Promise<void> {
    const isFirst = this.#view?.pattern !== settings.pattern;
    const { view, budget } = await this.#viewFor(settings);
    const old = this.#overflow;
    const isSameGraph =
      old?.settings.radius === settings.radius && old.settings.eps === settings.eps;
    const weakest = (best: Batch) => best.durabilities[budget - 1] / shareOfTau(settings.pattern);

    let best = isSameGraph && settings.tau <= old.settings.tau ? old.best : undefined;
    let delta: DeltaArrays | undefined;
    if (!best) {
      delta = await view.update(settings, options).catch((error) => {
        if (!hasCode(error, "limit")) throw error;
        return undefined;
      });
    }
    if (!delta) {
      best ??= isSameGraph ? old.best : await this.#graph.top(settings, budget, options);
      // Just past the tolerance of the weakest, so that none of its ties is in the view.
      const tau = Math.max(weakest(best) * (1 + 2e-6), Number.MIN_VALUE);
      delta = await view.update({ ...settings, tau }, options);
    }
    if (this.#isClosed) return;
    if (isFirst || !this.drawn) this.#startDrawing(settings.pattern, budget);
    const picture = this.#draw(settings, delta, best, isFirst);
    if (best)
      this.#listener.picture({ ...picture, total: await this.#graph.count(settings, options) });
  }

  async #viewFor({ pattern, radius }: Settings) {
    if (this.#view?.pattern !== pattern) {
      const budget = Math.min(
        MOST_DRAWN,
        Math.floor((2 * LINE_BUDGET) / figureOf(pattern).lines.length / 1000) * 1000,
      );
      const view = await this.#graph.view({ pattern, radius, limit: budget });
      void this.#view?.view.free();
      [this.#view, this.#overflow, this.drawn] = [{ pattern, view, budget }, undefined, undefined];
    }
    return this.#view;
  }

  #startDrawing(pattern: Pattern, budget: number): void {
    const { ground, longest } = this.#dataset;
    this.drawn = new Drawn(ground.layout, figureOf(pattern), budget, longest);
    this.#scene.show(this.drawn);
  }

  #draw(
    settings: Settings,
    delta: DeltaArrays,
    best: Batch | undefined,
    isQuiet: boolean,
  ): Picture {
    const [drawn, scene, old] = [this.drawn as Drawn, this.#scene, this.#overflow];
    const [before, none] = [drawn.slots.length, subset(delta.added, () => false)];
    const keepsExtras = old && old.best === best;
    if (old && !keepsExtras) scene.apply({ added: none, removed: old.extras }, true);
    scene.apply(delta, isQuiet);
    const extras = keepsExtras
      ? old.extras
      : best
        ? subset(best, (index) => drawn.slots.find(best, index) < 0)
        : none;
    if (best && !keepsExtras) scene.apply({ added: extras, removed: none }, true);
    this.#overflow = best && { settings, best, extras };

    const leaders = leadersOf(drawn);
    const least = best
      ? best.durabilities[best.length - 1]
      : settings.tau * shareOfTau(settings.pattern);
    const range: [number, number] = [least, Math.max(least, leaders[0]?.durability ?? 0)];
    const shortest =
      settings.pattern === "sum" ? 0 : settings.tau * shareOfTau(settings.pattern) * (1 - 1e-6);
    scene.setScale([range[0] / drawn.unit, range[1] / drawn.unit], shortest / drawn.unit);
    const growth = drawn.slots.length - before;
    const removed = Math.max(delta.removed.exact.length, -growth);
    const picture = {
      settings,
      total: best ? undefined : BigInt(drawn.slots.length),
      drawn: drawn.slots.length,
      approximate: drawn.approximate,
      range,
      leaders,
      change: {
        added: growth + removed,
        removed,
        milliseconds: performance.now() - (this.#running?.began ?? 0),
      },
    };
    this.#listener.picture(picture, delta);
    return picture;
  }
}

function leadersOf({ slots, unit }: Drawn): Picture["leaders"] {
  const best: number[] = [];
  for (let slot = 0; slot < slots.length; slot++) {
    const durability = slots.durability(slot);
    if (best.length === LEADERS && durability <= slots.durability(best[LEADERS - 1])) continue;
    best.splice(best.findLastIndex((other) => slots.durability(other) >= durability) + 1, 0, slot);
    best.length = Math.min(best.length, LEADERS);
  }
  return best.map((slot) => ({
    members: [...slots.members(slot)],
    durability: slots.durability(slot) * unit,
  }));
}
