/**
 * Keeps the patterns and the edges following a query.
 *
 * A newer query replaces one that is waiting, and cuts short one that has run for long. Past
 * the drawing budget the picture holds the most durable results, and the rest are only counted.
 */
import { hasCode } from "../../api/error.ts";
import { patternInfo } from "../../api/patterns.ts";
import type { CallOptions } from "../../api/worker.ts";
import type { FullQuery, Queries, Slider } from "../data/queries.ts";
import type { ShownDataset } from "../data/shown-dataset.ts";
import type { DriverScene } from "./driver.ts";
import {
  type Driver,
  type DriverListener,
  edgeQueryOf,
  type Goal,
  isPartial,
  type Picture,
} from "./driver.ts";
import { Follower, type LayerChange } from "./follower.ts";
import { budgetFor, MOST_RIBBONS } from "./frame-budget.ts";

/** Milliseconds that work may go on for once a newer query waits. Shorter work is drawn. */
const PATIENCE = 150;
/** Milliseconds between reports of progress, each of which renders the panels. */
const PROGRESS_INTERVAL = 120;
/** How far single precision may round a length, as a share of the period. */
const TIME_ROUNDING = 2e-7;
/** Of more meetings than this, the sets are not counted, since that must list them. */
const MOST_ADDED_UP = 500_000;
/** In shares of the period, a window that holds even a time far outside the period. */
const ALWAYS: [number, number] = [-1e30, 1e30];

export class ViewDriver implements Driver {
  readonly #queries: Queries;
  readonly #dataset: ShownDataset;
  readonly #scene: DriverScene;
  readonly #listener: DriverListener;
  readonly #patterns: Follower;
  readonly #edges: Follower;
  #waiting: Goal | undefined;
  #running: AbortController | undefined;
  #rehearsal: { slider: Slider; controller: AbortController } | undefined;
  #lastQuery: FullQuery | undefined;
  #lastCounted = { count: 0, isAllDrawn: true, kind: "" };
  #isClosed = false;

  constructor(
    queries: Queries,
    dataset: ShownDataset,
    scene: DriverScene,
    listener: DriverListener,
  ) {
    this.#queries = queries;
    this.#dataset = dataset;
    this.#scene = scene;
    this.#listener = listener;
    this.#patterns = new Follower("patterns", queries, dataset.pointData, scene);
    this.#edges = new Follower("edges", queries, dataset.pointData, scene);
  }

  follow(goal: Goal): void {
    // A rehearsal goes on only if its own slider has moved, since that step needs the same work.
    const slider = this.#rehearsal?.slider;
    if (slider && goal.query[slider] === this.#lastQuery?.[slider]) this.#stopRehearsal();
    this.#lastQuery = goal.query;
    this.#waiting = goal;
    if (!this.#running) void this.#run();
  }

  rehearse(slider: Slider): void {
    if (this.#running || this.#rehearsal?.slider === slider) return;
    this.#stopRehearsal();
    const rehearsal = { slider, controller: new AbortController() };
    const call = { signal: rehearsal.controller.signal };
    this.#rehearsal = rehearsal;
    // A rehearsal only saves time. If it fails, so will the step, which reports that.
    void Promise.allSettled([
      this.#patterns.rehearse(slider, call),
      this.#edges.rehearse(slider, call),
    ]).then(() => {
      if (this.#rehearsal === rehearsal) this.#rehearsal = undefined;
    });
  }

  #stopRehearsal(): void {
    this.#rehearsal?.controller.abort();
    this.#rehearsal = undefined;
  }

  cancel(): void {
    this.#waiting = undefined;
    this.#stopRehearsal();
    this.#running?.abort();
  }

  close(): void {
    this.#isClosed = true;
    this.cancel();
    this.#patterns.close();
    this.#edges.close();
    this.#queries.free();
  }

  async #run(): Promise<void> {
    while (this.#waiting) {
      const goal = this.#waiting;
      const controller = new AbortController();
      const began = performance.now();
      let reported = began;
      this.#waiting = undefined;
      this.#running = controller;
      const onProgress = (share: number) => {
        const now = performance.now();
        if (now - began < PATIENCE) return;
        if (this.#waiting) controller.abort();
        else if (now - reported >= PROGRESS_INTERVAL) {
          reported = now;
          this.#listener.progress(share);
        }
      };
      try {
        await this.#draw(goal, { signal: controller.signal, onProgress });
      } catch (error) {
        if (!hasCode(error, "cancelled") && !this.#isClosed) this.#listener.error(error);
      }
    }
    this.#running = undefined;
    if (!this.#isClosed) this.#listener.progress(undefined);
  }

  #limit({ pattern }: FullQuery, { budget }: Goal): number {
    return Math.min(budgetFor(pattern, budget), this.#dataset.moveTo ? MOST_RIBBONS : Infinity);
  }

  async #draw(goal: Goal, call: CallOptions): Promise<void> {
    const { query } = goal;
    const began = performance.now();
    const table =
      query.total === undefined ? undefined : await this.#queries.totals?.of(query, call);
    const step = await this.#patterns.follow(query, this.#limit(query, goal), call);
    if (!step) return;
    const { drawn, added, removed, cutoff } = step;
    const summed = table && { table, length: table.reaching(query.tau) };
    const picture: Picture = {
      query,
      drawn,
      total: cutoff === undefined ? BigInt(drawn.slots.length) : undefined,
      sets: summed
        ? summed.table.setsIn(summed.length)
        : cutoff === undefined
          ? drawn.sets?.size
          : undefined,
      summed,
      range: this.#shade(query, step),
      change: { added, removed, milliseconds: performance.now() - began },
    };
    this.#listener.picture(this.#counted(picture), step.delta, step.isFresh);
    await this.#drawEdges(goal, call);
    if (cutoff === undefined) return;
    const total = await this.#queries.count(query, call);
    const canCountSets = total <= MOST_ADDED_UP && !patternInfo(query.pattern).isScored;
    const sets =
      picture.sets ??
      (canCountSets ? await this.#queries.totals?.countSets(query, call) : undefined);
    const change = { ...picture.change, milliseconds: performance.now() - began };
    if (!this.#isClosed) this.#listener.picture(this.#counted({ ...picture, total, sets, change }));
  }

  /** Where the drawn results are not all that is counted, the change is that of the count. */
  #counted(picture: Picture): Picture {
    const before = this.#lastCounted;
    if (picture.total === undefined) {
      before.isAllDrawn = false;
      return picture;
    }
    this.#lastCounted = {
      count: picture.summed?.length ?? Number(picture.total),
      isAllDrawn: !picture.summed && !isPartial(picture),
      kind: `${picture.query.pattern} ${picture.query.total}`,
    };
    const { count, isAllDrawn, kind } = this.#lastCounted;
    if (isAllDrawn && before.isAllDrawn) return picture;
    const kept = kind === before.kind ? Math.min(count, before.count) : 0;
    const change = { ...picture.change, added: count - kept, removed: before.count - kept };
    return { ...picture, change };
  }

  /** If the new edges are slow to come, the old ones are hidden meanwhile. */
  async #drawEdges(goal: Goal, call: CallOptions): Promise<void> {
    const query = edgeQueryOf(goal);
    const hide = () => {
      this.#edges.hide();
      if (!this.#isClosed) this.#listener.edges(undefined);
    };
    if (!query) return hide();
    const timer = setTimeout(hide, PATIENCE);
    try {
      const step = await this.#edges.follow(query, this.#limit(query, goal), call);
      if (!step) return;
      this.#scene.setAppearance({ briefBelow: goal.edges === "near" ? goal.query.tau : 0 });
      this.#listener.edges({ drawn: step.drawn, isPartial: step.cutoff !== undefined });
    } catch (error) {
      hide();
      throw error;
    } finally {
      clearTimeout(timer);
    }
  }

  /** Fits the colour ramp to the results, and fades the points too brief to be in one. */
  #shade(query: FullQuery, { drawn, cutoff }: LayerChange): Picture["range"] {
    const dataset = this.#dataset;
    const { isCumulative, shareOfTau } = patternInfo(query.pattern);
    const floor = query.tau * shareOfTau;
    const least = cutoff ?? floor;
    const range: Picture["range"] = [least, Math.max(least, drawn.strongest)];
    // Where overlaps count, a brief pair with many witnesses can reach any score.
    const shortest = isCumulative ? 0 : floor;
    const { window } = query;
    dataset.drawFor?.(query);
    this.#scene.setAppearance({
      range,
      isWeighted: query.total !== undefined,
      shortest: shortest / (dataset.period[1] - dataset.period[0]) - TIME_ROUNDING,
      period: window ?? [-Infinity, Infinity],
      window: window ? [dataset.share(window[0]), dataset.share(window[1])] : ALWAYS,
    });
    return range;
  }
}
