/** The life of the element: loading data, swapping shows, and recovering from failures. */
import { freed, hasCode, messageOf } from "../api/error.ts";
import { connectionOf } from "../api/remote/graph.ts";
import { type CallOptions, createGraph } from "../api/worker.ts";
import { Scene } from "../render/scene.ts";
import { Dataset, type Wording } from "./dataset.ts";
import { Dials } from "./dials.ts";
import { budgetFor } from "./driver.ts";
import type { Emit } from "./events.ts";
import { type Feed, type Live, type LiveOptions, liveDataset } from "./live.ts";
import { Pacer } from "./pacer.ts";
import { Show, type Stage } from "./show.ts";
import type { Loaded } from "./source.ts";
import { checkState, type ViewState } from "./state.ts";
import { isEveryday } from "./units.ts";

/** Something long besides following the sliders, of which there is one at a time. */
export interface Task {
  label: string;
  progress: number | undefined;
  controller: AbortController;
}

export interface Host {
  render(): void;
  emit: Emit;
  /** A user has set this. */
  touched(state: ViewState): void;
}

export class Explorer implements Stage {
  show: Show | undefined;
  loading: Task | undefined;
  exporting: Task | undefined;
  message = "";
  /** Replaces the budget that follows the frame rate. */
  fixedBudget: number | undefined;
  readonly render: () => void;
  readonly emit: Emit;
  readonly #host: Host;
  readonly #pacer = new Pacer();
  #scene: Scene | undefined;
  /** What was set while data was loading. */
  #late: ViewState = {};
  /** How often the worker has failed since the last picture, and the state of that picture. */
  #failures = 0;
  #safe: ViewState | undefined;

  constructor(host: Host) {
    [this.#host, this.render, this.emit] = [host, host.render, host.emit];
  }

  get budget(): number {
    return this.fixedBudget ?? this.#pacer.budget;
  }

  get scene(): Scene {
    this.#scene ??= this.#makeScene();
    return this.#scene;
  }

  #makeScene(): Scene {
    const scene = new Scene({
      moved: () => this.show?.picture && this.emit("statechange", undefined),
      paced: (milliseconds) => {
        const picture = this.show?.isSettled && !this.fixedBudget ? this.show.picture : undefined;
        const share =
          picture && picture.drawn.slots.length / budgetFor(picture.settings.pattern, this.budget);
        if (share && this.#pacer.note(milliseconds, share)) this.show?.follow();
      },
    });
    if (!scene.hasGpu) this.#pacer.slowDown();
    const { surface } = scene;
    Object.assign(surface, { className: "surface", tabIndex: 0, role: "img" });
    surface.ariaLabel =
      "The points and their patterns. Arrow keys pan, plus and minus zoom, and 0 resets.";
    const point = (event?: MouseEvent) =>
      this.show?.attention.point(
        event && !event.buttons ? [event.offsetX, event.offsetY] : undefined,
      );
    surface.addEventListener("pointermove", point);
    surface.addEventListener("pointerleave", () => point());
    surface.addEventListener("wheel", () => point(), { passive: true, capture: true });
    surface.addEventListener("click", (event) =>
      this.show?.attention.click([event.offsetX, event.offsetY]),
    );
    return scene;
  }

  /** Runs work that shows its progress, in place of any of its kind. Cancelled, it gives nothing. */
  async run<T>(
    kind: "loading" | "exporting",
    label: string,
    work: (call: Required<CallOptions>) => Promise<T>,
  ): Promise<T | undefined> {
    this[kind]?.controller.abort();
    const task: Task = { label, progress: undefined, controller: new AbortController() };
    const onProgress = (share: number) => {
      task.progress = share;
      this.render();
    };
    [this[kind], this.message] = [task, ""];
    this.render();
    try {
      return await work({ signal: task.controller.signal, onProgress });
    } catch (error) {
      if (!task.controller.signal.aborted) throw error;
      return undefined;
    } finally {
      if (this[kind] === task) this[kind] = undefined;
      this.render();
    }
  }

  /**
   * Shows other data. What `state` leaves out starts at a value that gives a readable picture.
   * If it fails, or is cancelled and so gives false, the present data stays.
   */
  async open(
    read: (call: CallOptions) => Promise<Loaded> | Loaded,
    given: ViewState,
    wording: Wording,
  ): Promise<boolean> {
    const state = checkState(given);
    this.#late = {};
    const isOpen = await this.run("loading", "Loading", async (call) => {
      let loaded = await read(call);
      const metric = state.metric ?? loaded.data.metric ?? "euclidean";
      const graph = await createGraph({ ...loaded.data, metric }, call);
      try {
        const notes = [...new Set([...(loaded.data.notes ?? []), ...graph.notes])];
        if (graph.notes.length > 0) loaded = { ...loaded, data: { ...loaded.data, notes } };
        const worker = connectionOf(graph);
        const dataset = new Dataset(
          loaded,
          await worker.call("lifespans", [], call),
          wording,
          metric,
          state.axes ?? undefined,
        );
        const units = Float64Array.from(dataset.timeUnits.filter(isEveryday), ({ size }) => size);
        const isComplete = state.radius !== undefined && state.tau !== undefined;
        const suggested = isComplete ? {} : await worker.callOrClose("suggest", [units], call);
        const dials = new Dials(dataset);
        dials.set({ ...suggested, ...state });
        call.signal.throwIfAborted();
        this.#swap(dataset, dials, graph).follow();
      } catch (error) {
        void graph.free();
        throw error;
      }
      return true;
    });
    if (isOpen) this.set({ ...state, ...this.#late });
    return isOpen ?? false;
  }

  async live(options: LiveOptions): Promise<Feed> {
    const dataset = liveDataset(options);
    const dials = new Dials(dataset);
    dials.set(checkState(options));
    this.loading?.controller.abort();
    const show = this.#swap(dataset, dials, undefined);
    await (show.driver as Live).restart(dials.settings, this.budget);
    if (this.show !== show) throw freed("feed");
    return (show.driver as Live).feed;
  }

  #swap(...parts: [Dataset, Dials, Show["graph"]]): Show {
    this.exporting?.controller.abort();
    this.show?.close();
    // So that the camera's going home is not taken for a change to the old show.
    this.show = undefined;
    this.show = new Show(this, ...parts);
    return this.show;
  }

  ask(state: ViewState): void {
    this.#host.touched(state);
    this.set(state);
  }

  /** A value that cannot be used is reported, and changes nothing. */
  set(given: ViewState): void {
    try {
      const [state, { show }] = [checkState(given), this];
      if (this.loading && !this.loading.controller.signal.aborted)
        this.#late = { ...this.#late, ...state };
      else if (show) this.#apply(show, state);
    } catch (error) {
      this.report(error);
    }
  }

  #apply(show: Show, state: ViewState): void {
    const [{ metric = show.dataset.metric, axes }, { dataset }] = [state, show];
    const isOtherMetric = metric !== dataset.metric;
    const canTurn = dataset.data.dim > 2 && (axes ?? []).every((axis) => axis < dataset.data.dim);
    const isTurned = canTurn && axes !== undefined && String(axes) !== String(dataset.axes ?? null);
    if (show.graph && (isOtherMetric || isTurned)) {
      // A radius means something else under another metric, so it starts afresh with its tau.
      const afresh = isOtherMetric ? { radius: undefined, tau: undefined } : { camera: null };
      return void this.#reopen(show, { ...show.state, ...afresh, ...state });
    }
    show.apply(state);
    this.message = "";
    this.emit("statechange", undefined);
    this.render();
  }

  #reopen({ dataset }: Show, state: ViewState): Promise<unknown> {
    return this.open(() => dataset.loaded, state, dataset.wording).catch((error) =>
      this.report(error),
    );
  }

  pictured(): void {
    const show = this.show as Show;
    const { settings } = show.picture ?? {};
    [this.#failures, this.#safe] = [0, { ...settings, window: settings?.window ?? null }];
  }

  /** A worker that has died or is out of memory is replaced: once to try again, and then to go back. */
  failed(error: unknown): void {
    const { show } = this;
    if (!show?.graph || !hasCode(error, "worker_failed", "out_of_memory") || ++this.#failures > 2) {
      this.report(error);
      return;
    }
    const isRetry = this.#failures === 1;
    void this.#reopen(show, { ...show.state, ...(isRetry ? {} : this.#safe) }).then(() => {
      if (isRetry) this.message = "The engine stopped, and was restarted.";
      else this.report(error);
      this.render();
    });
  }

  report(error: unknown): void {
    const isShown = this.emit("error", error instanceof Error ? error : new Error(String(error)));
    this.message = isShown ? messageOf(error).replace(/^./, (letter) => letter.toUpperCase()) : "";
    this.render();
  }

  cancel(): void {
    const task = this.loading ?? this.exporting;
    if (task) task.controller.abort();
    else this.show?.cancel();
  }

  restyle(): void {
    this.#scene?.restyle();
  }

  /** Releases the worker and the GPU. Returns a function that brings the view back. */
  suspend(): (() => void) | undefined {
    const [{ show }, state] = [this, this.show?.state];
    this.loading?.controller.abort();
    this.exporting?.controller.abort();
    show?.close();
    this.#scene?.destroy();
    this.show = this.#scene = this.loading = undefined;
    return show?.graph && state && (() => void this.#reopen(show, state));
  }
}
