/** The life of the element: loading data, swapping sessions, and recovering from failures. */
import { freed, hasCode, messageOf } from "../../api/error.ts";
import type { CallOptions } from "../../api/worker.ts";
import { Scene } from "../../render/scene.ts";
import type { Dataset, Wording } from "../data/dataset.ts";
import type { QueryControls } from "../session/settings.ts";
import { budgetFor } from "../drivers/driver.ts";
import type { Emit } from "../session/events.ts";
import type { Feed, StreamDriver, LiveOptions } from "../drivers/stream-driver.ts";
import { FrameBudget } from "../drivers/frame-budget.ts";
import { prepare, prepareLive } from "../session/prepare.ts";
import { Session, type SessionHost } from "../session/session.ts";
import type { Loaded } from "../data/source.ts";
import { checkState, type ViewState } from "../session/view-state.ts";

/** Something long besides following the sliders, of which there is one at a time. */
export interface Task {
  label: string;
  progress: number | undefined;
  controller: AbortController;
}

export interface Host {
  render(): void;
  emit: Emit;
  /** A user or a saved view has set this. */
  touched(state: ViewState, isOtherMetric: boolean): void;
  /** What was last asked for is shown, or was refused or cancelled. */
  settled(isAccepted: boolean): void;
}

export class Controller implements SessionHost {
  session: Session | undefined;
  loading: Task | undefined;
  exporting: Task | undefined;
  message = "";
  /** Replaces the budget that follows the frame rate. */
  fixedBudget: number | undefined;
  readonly render: () => void;
  readonly emit: Emit;
  readonly #host: Host;
  readonly #frameBudget = new FrameBudget();
  #scene: Scene | undefined;
  /** Resolves once the data that is loading has come or failed. */
  opened: Promise<unknown> | undefined;
  /** What was shown when the element left the document. */
  #parked: Pick<Session, "dataset" | "state"> | undefined;
  #isSuspended = false;
  /** Counts the times that other data was asked for, so that the latest can be told. */
  #turn = 0;
  /** What the data that is loading was asked with, and what was set while it loaded. */
  #wanted: ViewState = {};
  #late: ViewState = {};
  /** How often the worker has failed since the last picture, and the state of that picture. */
  #failures = 0;
  #safe: ViewState | undefined;

  constructor(host: Host) {
    [this.#host, this.render, this.emit] = [host, host.render, host.emit];
  }

  get shown(): Pick<Session, "dataset" | "state"> | undefined {
    return this.session ?? this.#parked;
  }

  /** The settings that are shown, or are about to be. */
  get state(): ViewState | undefined {
    return this.loading ? { ...this.#wanted, ...this.#late } : this.shown?.state;
  }

  get budget(): number {
    return this.fixedBudget ?? this.#frameBudget.budget;
  }

  get scene(): Scene {
    this.#scene ??= this.#makeScene();
    return this.#scene;
  }

  #makeScene(): Scene {
    const scene = new Scene({
      moved: () => this.session?.picture && this.emit("statechange", undefined),
      paced: (milliseconds) => {
        const picture = this.session?.isSettled && !this.fixedBudget ? this.session.picture : undefined;
        const share =
          picture && picture.drawn.slots.length / budgetFor(picture.settings.pattern, this.budget);
        if (share && this.#frameBudget.note(milliseconds, share)) this.session?.follow();
      },
    });
    if (!scene.hasGpu) this.#frameBudget.slowDown();
    const { surface } = scene;
    Object.assign(surface, { className: "surface", tabIndex: 0, role: "img" });
    surface.ariaLabel =
      "The points and their patterns. Arrow keys pan, plus and minus zoom, and 0 resets.";
    const point = (event?: MouseEvent) =>
      this.session?.selector.point(
        event && !event.buttons ? [event.offsetX, event.offsetY] : undefined,
      );
    surface.addEventListener("pointermove", point);
    surface.addEventListener("pointerleave", () => point());
    surface.addEventListener("wheel", () => point(), { passive: true, capture: true });
    surface.addEventListener("click", (event) =>
      this.session?.selector.click([event.offsetX, event.offsetY]),
    );
    return scene;
  }

  /** Runs work that shows its progress, in place of any of its kind. Cancelled, it gives nothing. */
  async run<T>(
    kind: "loading" | "exporting",
    label: string,
    work: (call: Required<CallOptions>) => Promise<T>,
    after?: () => void,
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
      after?.();
      this.render();
    }
  }

  /**
   * Shows other data. If it fails, or is cancelled and so gives false, the present data stays.
   */
  async open(
    read: (call: CallOptions) => Promise<Loaded> | Loaded,
    given: ViewState,
    wording: Wording,
  ): Promise<boolean> {
    const turn = ++this.#turn;
    [this.#wanted, this.#late] = [given, {}];
    let isOpen = false;
    const work = async (call: CallOptions) => {
      this.#swap(...(await prepare(read, checkState(given), wording, call))).follow();
      isOpen = true;
    };
    const conclude = () => turn === this.#turn && this.#conclude(isOpen);
    const opening = this.run("loading", "Loading", work, conclude);
    this.opened = opening.catch(() => {});
    await opening;
    return isOpen;
  }

  #conclude(isOpen: boolean): void {
    const [{ colorBy, ...state }, late] = [{ ...this.#wanted, ...this.#late }, this.#late];
    this.#host.settled(isOpen);
    if (isOpen) {
      this.set(state);
      // Apart, so that data without that column still takes the rest.
      if (colorBy) this.set({ colorBy });
    } else if (this.shown && Object.keys(late).length > 0) this.ask(late);
  }

  async live(options: LiveOptions): Promise<Feed> {
    const turn = ++this.#turn;
    this.loading?.controller.abort();
    let isOpen = false;
    try {
      const [dataset, queryControls] = await prepareLive(options);
      if (turn !== this.#turn) throw freed("feed");
      const driver = this.#swap(dataset, queryControls, undefined).driver as StreamDriver;
      isOpen = true;
      await driver.restart(queryControls.settings, this.budget);
      if (this.session?.driver !== driver) throw freed("feed");
      return driver.feed;
    } finally {
      if (turn === this.#turn) this.#host.settled(isOpen);
    }
  }

  #swap(...parts: [Dataset, QueryControls, Session["graph"]]): Session {
    this.exporting?.controller.abort();
    this.session?.close();
    // So that the camera's going home is not taken for a change to the old session.
    this.session = this.#parked = undefined;
    this.session = new Session(this, ...parts);
    return this.session;
  }

  ask(state: ViewState): void {
    const { metric = this.state?.metric } = state;
    this.#host.touched(state, metric !== this.state?.metric);
    this.set(state);
  }

  /** A value that cannot be used is reported, and changes nothing. */
  set(given: ViewState): void {
    const isLoading = () => this.loading && !this.loading.controller.signal.aborted;
    let isAccepted = true;
    try {
      const [state, { session }, parked] = [checkState(given), this, this.#parked];
      if (isLoading()) this.#late = { ...this.#late, ...state };
      else if (session) this.#apply(session, state);
      else if (parked) this.#parked = { ...parked, state: { ...parked.state, ...state } };
    } catch (error) {
      isAccepted = false;
      this.report(error);
    }
    if (this.session && !isLoading()) this.#host.settled(isAccepted);
  }

  #apply(session: Session, state: ViewState): void {
    const [{ metric = session.dataset.metric, axes }, { dataset }] = [state, session];
    const isOtherMetric = metric !== dataset.metric;
    const canTurn = dataset.data.dim > 2 && (axes ?? []).every((axis) => axis < dataset.data.dim);
    const isTurned = canTurn && axes !== undefined && String(axes) !== String(dataset.axes ?? null);
    if (session.graph && (isOtherMetric || isTurned)) {
      // A radius means something else under another metric, so it starts afresh with its tau.
      const afresh = isOtherMetric ? { radius: undefined, tau: undefined } : { camera: null };
      return void this.#reopen(session, { ...session.state, ...afresh, ...state });
    }
    session.apply(state);
    this.message = "";
    this.emit("statechange", undefined);
    this.render();
  }

  #reopen({ dataset }: Pick<Session, "dataset">, state: ViewState): Promise<unknown> {
    return this.open(() => dataset.loaded, state, dataset.wording).catch((error) =>
      this.report(error),
    );
  }

  pictured(): void {
    const session = this.session as Session;
    const { settings } = session.picture ?? {};
    [this.#failures, this.#safe] = [0, { ...settings, window: settings?.window ?? null }];
  }

  /** A worker that has died or is out of memory is replaced: once to try again, and then to go back. */
  failed(error: unknown): void {
    const { session } = this;
    if (!session?.graph || !hasCode(error, "worker_failed", "out_of_memory") || ++this.#failures > 2) {
      // A stream that could not be restarted goes on as it was.
      if (session && !session.graph) this.#goBack(session);
      this.report(error);
      return;
    }
    const isRetry = this.#failures === 1;
    void this.#reopen(session, { ...session.state, ...(isRetry ? {} : this.#safe) }).then(() => {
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
    else if (this.session) this.#goBack(this.session);
  }

  #goBack(session: Session): void {
    session.cancel();
    const { pattern, radius, tau, eps } = session.state;
    this.#host.touched({ pattern, radius, tau, eps }, false);
    this.#host.settled(true);
    this.emit("statechange", undefined);
  }

  restyle(): void {
    this.#scene?.restyle();
  }

  /** Releases the worker and the GPU. A live feed ends, and any other view can be resumed. */
  suspend(): void {
    const { session } = this;
    if (session?.graph) this.#parked = { dataset: session.dataset, state: session.state };
    this.#turn++;
    this.loading?.controller.abort();
    this.exporting?.controller.abort();
    session?.close();
    this.#scene?.destroy();
    this.session = this.#scene = this.loading = undefined;
    this.#isSuspended = true;
  }

  resume(): void {
    if (!this.#isSuspended || this.loading) return;
    this.#isSuspended = false;
    if (this.#parked) void this.#reopen(this.#parked, this.#parked.state);
  }
}
