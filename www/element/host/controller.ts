/** The life of the element: loading data, swapping sessions, and recovering from failures. */
import { freed, hasCode, messageOf, PerdureError } from "../../api/error.ts";
import type { CallOptions } from "../../api/worker.ts";
import { areSameConditions, conditionsIn } from "../data/conditions.ts";
import type { Filter } from "../data/filter.ts";
import type { FullQuery } from "../data/queries.ts";
import type { ShownDataset } from "../data/shown-dataset.ts";
import type { Loaded } from "../data/source.ts";
import type { Driver } from "../drivers/driver.ts";
import type { Feed } from "../drivers/stream-driver.ts";
import type { Emit, RowsDetail } from "../session/events.ts";
import type { ViewFormat } from "../session/formats.ts";
import { type Shown, withSliderEnds } from "../session/opening.ts";
import { type LiveOptions, prepareLive, prepareStored, type Request } from "../session/prepare.ts";
import { type Prepared, Session } from "../session/session.ts";
import { stateAsking, withState } from "../session/settings.ts";
import {
  checkState,
  NO_CONDITIONS,
  sifted,
  understood,
  type ViewState,
} from "../session/view-state.ts";
import { quantityOf } from "../text/units.ts";
import { sentenceCase } from "../text/words.ts";
import { type Display, displayOf } from "./display.ts";
import type { MeetingPanels } from "./meeting-panels.ts";
import { type SceneMaker, Stage } from "./stage.ts";
import { type Task, TaskRunner } from "./task-runner.ts";

/** A failed worker is replaced once to try again, and once more to go back to what worked. */
const MOST_RESTARTS = 2;
/** The settings that a data set is made with. */
const OF_THE_DATA = ["metric", "axes", "maxGap", ...Object.keys(NO_CONDITIONS)];

const spelled = ({ rows, ids, start, end }: RowsDetail) => [rows, ids, start, end].join(" ");
const NO_ROWS = spelled({ rows: [], ids: [], names: [] });

const gapIn = ({ maxGap }: ViewState, dataset: ShownDataset) =>
  maxGap === undefined
    ? undefined
    : dataset.maxGap && quantityOf("maxGap", maxGap, dataset.timeUnits);

export interface ControllerListener {
  makeScene: SceneMaker;
  render(): void;
  emit: Emit;
  holdsTau(): boolean;
  /** A user or a saved view has changed these settings. */
  asked(state: ViewState, isOtherMetric: boolean): void;
  /** One of several properties was bad. */
  refused(name: keyof ViewState): void;
  /** The latest request is shown, or was refused or cancelled. */
  concluded(isAccepted: boolean): void;
}

/** A request for other data. Its settings wait here, since only the data can say what they mean. */
interface Load {
  readonly given: ViewState;
  /** The filter that is wanted, which may change while it loads. */
  filter: Filter | undefined;
  /** The settings made while it loaded. If it fails, they go to the data that stays on screen. */
  late: ViewState;
  isOther?: boolean;
}

export class Controller {
  session: Session | undefined;
  /** For data that has meetings. */
  meetingPanels: MeetingPanels | undefined;
  message = "";
  display: Display = displayOf({});
  /** Resolves once the data that is loading has come or failed. */
  opened: Promise<unknown> | undefined;
  readonly stage: Stage;
  readonly #listener: ControllerListener;
  readonly #loading: TaskRunner;
  readonly #exporting: TaskRunner;
  /** The latest request for data. A request that is no longer this one was overtaken. */
  #load: Load | undefined;
  /** The data and the settings that were shown when the element left the document. */
  #parked: Shown | undefined;
  /** The last view with rows, while data with none is shown. */
  #interrupted: Shown | undefined;
  #isSuspended = false;
  /** The query of the last picture, and how often the worker has failed since. */
  #recovery: { lastGood?: FullQuery; failures: number } = { failures: 0 };

  /** What the host last heard of the pointer and the selection, whichever session told it. */
  readonly #told = { hover: NO_ROWS, select: NO_ROWS };
  readonly #emit: Emit = (name, detail) => {
    if (name === "hover" || name === "select") {
      const choice: "hover" | "select" = name;
      const text = spelled(detail as RowsDetail);
      if (text === this.#told[choice]) return true;
      this.#told[choice] = text;
    }
    return this.#listener.emit(name, detail);
  };

  constructor(listener: ControllerListener) {
    this.#listener = listener;
    this.stage = new Stage(listener.makeScene, () => this.session, listener.render);
    this.#loading = new TaskRunner("loading", listener.render);
    this.#exporting = new TaskRunner("exporting", listener.render);
  }

  get loading(): Task | undefined {
    return this.#loading.task;
  }

  /** Whether what loads is another file or table, of which nothing on screen is true. */
  get isLoadingOther(): boolean {
    return this.#loading.isRunning && Boolean(this.#load?.isOther);
  }

  get exporting(): Task | undefined {
    return this.#exporting.task;
  }

  get shown(): Shown | undefined {
    return this.session ?? this.#parked;
  }

  /** What is shown, or while that has no rows, what was shown before. */
  get lastWithRows(): Shown | undefined {
    return this.#interrupted ?? this.shown;
  }

  /** The settings that are shown, or are about to be. */
  get viewState(): ViewState | undefined {
    if (!this.loading) return this.shown?.viewState;
    return { ...this.#load?.given, ...this.#load?.late };
  }

  /** Shows other data. If it fails, or is cancelled and so gives false, the present data stays. */
  async open(
    read: (call: CallOptions) => Promise<Loaded> | Loaded,
    request: Omit<Request, "before"> & Pick<Load, "isOther">,
  ): Promise<boolean> {
    const load = this.#begin(request.state, request.filter);
    load.isOther = request.isOther;
    let isOpen = false;
    const work = async (call: CallOptions) => {
      const { usable } = sifted(request.state, (one) => request.isLenient && this.#checked(one));
      const state = this.#checked(usable);
      const { dataset, viewState } = this.lastWithRows ?? {};
      const shown = dataset && viewState && { dataset, viewState };
      const before = shown && { shown, isInterrupted: this.#interrupted !== undefined };
      const loaded = await read(call);
      const isOfPoints = (loaded.data.kind ?? "points") === "points";
      const panels = isOfPoints ? undefined : await import("./meeting-panels.ts");
      const prepared = await prepareStored(loaded, { ...request, state, before }, call);
      this.#swap(prepared).follow();
      this.meetingPanels = panels && new panels.MeetingPanels();
      const isPause = prepared.dataset.length === 0 && !prepared.dataset.loaded.live;
      if (isPause && dataset?.length) this.#interrupted = shown;
      isOpen = true;
    };
    this.message = "";
    const done = this.#loading.run(work, () => {
      if (load === this.#load) this.#conclude(load, isOpen);
    });
    this.opened = done.catch(() => {});
    await done;
    return isOpen;
  }

  async live(options: LiveOptions): Promise<Feed> {
    const load = this.#begin({}, undefined);
    let isOpen = false;
    try {
      const prepared = await prepareLive({ ...options, ...this.#checked(options) });
      if (load !== this.#load) throw freed("feed");
      const session = this.#swap(prepared);
      isOpen = true;
      await session.driver.restart(session.goal);
      if (session !== this.session) throw freed("feed");
      return session.driver.feed;
    } finally {
      if (load === this.#load) this.#listener.concluded(isOpen);
    }
  }

  #checked(state: ViewState): ViewState {
    return understood(checkState(state), this.display.language);
  }

  #begin(given: ViewState, filter: Filter | undefined): Load {
    this.#loading.cancel();
    this.#load = { given, filter, late: {} };
    return this.#load;
  }

  #conclude({ given, filter, late }: Load, isOpen: boolean): void {
    if (isOpen) {
      const { message } = this;
      this.setEach({ ...given, ...late }, () => this.#listener.concluded(true));
      this.message ||= message;
      this.filter(filter);
    } else {
      this.#listener.concluded(false);
      if (this.shown && Object.keys(late).length > 0) this.ask(late);
    }
  }

  #swap<D extends Driver>(prepared: Prepared<D>): Session<D> {
    try {
      this.stage.checkRoomFor(prepared.dataset);
    } catch (error) {
      prepared.dataset.queries?.free();
      throw error;
    }
    const settings = withSliderEnds(prepared, this.session?.state, this.stage.gesture.isHeld);
    this.#closeSession();
    this.#parked = undefined;
    this.#interrupted = undefined;
    const host = {
      scene: this.stage.scene,
      gesture: this.stage.gesture,
      budget: () => this.stage.budget,
      holdsTau: this.#listener.holdsTau,
      render: this.#listener.render,
      emit: this.#emit,
      ask: (state: ViewState) => this.ask(state),
      pictured: (lastGood: FullQuery) => {
        this.#recovery = { lastGood, failures: 0 };
      },
      failed: (error: unknown) => this.#recover(error),
    };
    const session = new Session(host, { ...prepared, settings }, this.display);
    this.session = session;
    return session;
  }

  #closeSession(): void {
    this.#exporting.cancel();
    this.session?.close();
    this.session = undefined;
  }

  present(display: Display): void {
    this.display = display;
    this.stage.fixBudget(display.budget);
    this.session?.present(display);
  }

  /** Shows the same data and settings under another filter. A load takes the last filter set. */
  filter(filter: Filter | undefined): void {
    const { shown, session } = this;
    if (this.#load && this.#loading.isRunning) this.#load.filter = filter;
    else if (filter && shown?.dataset.capabilities.isLive) {
      const message = "a feed of points takes no filter; open only the points that should count";
      this.report(new PerdureError("bad_argument", message));
    } else if (shown?.dataset.capabilities.canReopen && filter !== shown.dataset.filter) {
      const like = { dataset: shown.dataset, settings: session?.state.settings };
      void this.#reopen(shown.dataset, shown.viewState, { filter, like });
    }
  }

  /** Sets what a user or a saved view asks for, and lets the host's properties follow. */
  ask(state: ViewState): void {
    const isOtherMetric = state.metric !== undefined && state.metric !== this.viewState?.metric;
    this.#listener.asked(state, isOtherMetric);
    this.set(state);
  }

  /** Each value that cannot be used is reported, and the others are set. */
  setEach(given: ViewState, onSifted?: () => void): void {
    const session = this.#loading.isRunning ? undefined : this.session;
    // Under another metric, only the data that is opened with it can judge an amount.
    const canJudge = session && (given.metric ?? session.dataset.metric) === session.dataset.metric;
    const { usable, failures } = sifted(given, (one) => {
      const state = this.#checked(one);
      if (!canJudge) return;
      withState(session.state.settings, state, session.dataset);
      gapIn(state, session.dataset);
    });
    for (const name of failures.keys()) this.#listener.refused(name);
    onSifted?.();
    this.set(usable);
    for (const failure of failures.values()) this.report(failure);
  }

  /** A value that cannot be used is reported, and changes nothing. */
  set(given: ViewState): void {
    let isAccepted = true;
    try {
      this.#route(this.#checked(given));
    } catch (error) {
      isAccepted = false;
      this.report(error);
    }
    if (this.session && !this.#loading.isRunning) this.#listener.concluded(isAccepted);
  }

  /** Settings go to the data that is loading, or else to the data that is shown or was. */
  #route(state: ViewState): void {
    if (this.#load && this.#loading.isRunning) {
      this.#load.late = { ...this.#load.late, ...state };
    } else if (this.session) {
      this.#apply(this.session, state);
    } else if (this.#parked) {
      this.#parked = { ...this.#parked, viewState: { ...this.#parked.viewState, ...state } };
    }
  }

  #apply(session: Session, state: ViewState): void {
    const { dataset } = session;
    const { metric = dataset.metric, axes } = state;
    const isOtherMetric = dataset.capabilities.hasRadius && metric !== dataset.metric;
    const maxGap = gapIn(state, dataset);
    const isOtherAxes =
      axes !== undefined && dataset.hasAxes(axes ?? []) && axes?.join() !== dataset.axes?.join();
    if (dataset.capabilities.canReopen && (isOtherMetric || isOtherAxes)) {
      // A radius means something else under another metric, so it starts afresh with its tau.
      const afresh = isOtherMetric ? { radius: undefined, tau: undefined } : { camera: null };
      const reopened = this.#reopen(dataset, { ...session.viewState, ...afresh, ...state });
      void this.#salvage(session, { ...state, ...afresh }, reopened);
      return;
    }
    const conditions = conditionsIn({ ...dataset.conditions, ...state });
    const isOtherCondition =
      dataset.capabilities.canReopen && !areSameConditions(conditions, dataset.conditions);
    if (isOtherCondition || (maxGap && maxGap.amount !== dataset.maxGap?.amount)) {
      const like = { dataset, settings: session.state.settings };
      const reopened = this.#reopen(dataset, { ...session.viewState, ...state }, { like });
      void this.#salvage(session, state, reopened);
      return;
    }
    session.apply(state);
    this.message = "";
    this.#listener.emit("statechange", undefined);
  }

  /** If the data could not be opened again, sets those of the settings that did not need that. */
  async #salvage(session: Session, state: ViewState, reopened: Promise<unknown>): Promise<void> {
    const others = Object.entries(state).filter(
      ([name, value]) => value !== undefined && !OF_THE_DATA.includes(name),
    );
    if ((await reopened) !== undefined || session !== this.session || others.length === 0) return;
    const { message } = this;
    this.ask(Object.fromEntries(others));
    this.message = message;
  }

  /** Gives what `open` does, or nothing if it failed. */
  #reopen(dataset: ShownDataset, state: ViewState, changes?: Partial<Request>): Promise<unknown> {
    const { loaded, wording, filter } = dataset;
    const request = { state, wording, filter, ...changes };
    return this.open(() => loaded, request).catch((error) => this.report(error));
  }

  #recover(error: unknown): void {
    const { session } = this;
    const recovery = this.#recovery;
    if (session && !session.dataset.capabilities.canReopen) {
      // A stream that could not be restarted goes on as it was.
      this.#goBack(session);
      this.report(error);
      return;
    }
    const isWorkerLost = hasCode(error, "worker_failed", "out_of_memory");
    if (!session || !isWorkerLost || ++recovery.failures > MOST_RESTARTS) {
      this.report(error);
      return;
    }
    const isRetry = recovery.failures === 1;
    const fallback = !isRetry && recovery.lastGood && stateAsking(recovery.lastGood);
    void this.#reopen(session.dataset, { ...session.viewState, ...fallback }).then(() => {
      if (isRetry) this.#say(this.display.language.say("restarted"));
      else this.report(error);
    });
  }

  report(error: unknown): void {
    const detail = error instanceof Error ? error : new Error(String(error));
    const isShown = this.#listener.emit("error", detail);
    this.#say(isShown ? sentenceCase(messageOf(error)) : "");
  }

  #say(message: string): void {
    this.message = message;
    this.#listener.render();
  }

  dismiss(): void {
    this.#say("");
  }

  saveAs(format: ViewFormat): void {
    const { session } = this;
    if (!session) return;
    this.message = "";
    this.#exporting
      .run(async (call) => (await import("../session/downloads.ts")).saveAs(session, format, call))
      .catch((error) => this.report(error));
  }

  cancel(): void {
    if (this.loading) this.#loading.cancel();
    else if (this.exporting) this.#exporting.cancel();
    else if (this.session) this.#goBack(this.session);
  }

  /** Puts the settings, and the host's properties, back to those of the picture. */
  #goBack(session: Session): void {
    session.cancel();
    const { pattern, radius, tau, eps, bridge } = session.viewState;
    this.#listener.asked({ pattern, radius, tau, eps, bridge }, false);
    this.#listener.concluded(true);
    this.#listener.emit("statechange", undefined);
  }

  /** Releases the worker and the GPU. A live feed ends, and any other view can be resumed. */
  suspend(): void {
    const { session } = this;
    if (session?.dataset.capabilities.canReopen) {
      this.#parked = { dataset: session.dataset, viewState: session.viewState };
    }
    this.#load = undefined;
    this.#loading.abandon();
    this.#closeSession();
    this.stage.release();
    this.#isSuspended = true;
  }

  resume(): void {
    if (!this.#isSuspended || this.loading) return;
    this.#isSuspended = false;
    if (this.#parked) void this.#reopen(this.#parked.dataset, this.#parked.viewState);
  }
}
