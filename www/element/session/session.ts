/** One data set on screen: its settings, its picture, and the views that are linked to it. */
import { type DeltaArrays, toDelta } from "../../api/batch.ts";
import type { Survey } from "../../api/types.ts";
import type { WorkerGraph } from "../../api/worker.ts";
import type { Scene } from "../../render/scene.ts";
import { Selection } from "./selection.ts";
import { Cells } from "./cells.ts";
import { LatestTask } from "./latest-task.ts";
import { Colouring } from "./colouring.ts";
import type { Dataset } from "../data/dataset.ts";
import type { QueryControls, Settings } from "./settings.ts";
import type { Driver, DriverListener, Picture } from "../drivers/driver.ts";
import type { Emit } from "./events.ts";
import { ViewDriver } from "../drivers/view-driver.ts";
import { StreamDriver } from "../drivers/stream-driver.ts";
import { Results } from "../panels/results.ts";
import { describe, type Sentence } from "../text/sentence.ts";
import { Spectrum } from "../panels/spectrum.ts";
import type { ViewState } from "./view-state.ts";
import { Timeline } from "../panels/timeline.ts";
import { parseTime } from "../text/units.ts";

/** Milliseconds of rest before the work that can wait begins, so that a drag has the worker. */
const REST = 150;
/** Past this many results a survey would take minutes. Triangles are not listed for it. */
const MOST_SURVEYED = { triangle: 2e10, other: 5e8 };

/** What a session needs of the element around it. */
export interface SessionHost {
  readonly scene: Scene;
  readonly budget: number;
  render(): void;
  emit: Emit;
  /** Passes on what a user has set. */
  ask(state: ViewState): void;
  pictured(): void;
  failed(error: unknown): void;
}

export class Session {
  readonly host: SessionHost;
  readonly scene: Scene;
  readonly dataset: Dataset;
  readonly queryControls: QueryControls;
  /** A live feed has none. */
  readonly graph: WorkerGraph | undefined;
  readonly driver: Driver;
  readonly spectrum = new Spectrum(() => this.host.render());
  readonly survey = new LatestTask<Survey>(() => this.colouring.refresh());
  /** The same without the window, if there is one. */
  readonly wholeSurvey = new LatestTask<Survey>(() => this.host.render());
  readonly selector = new Selection(this);
  readonly timeline = new Timeline(this);
  readonly results = new Results(this);
  readonly colouring = new Colouring(this);
  readonly cells = new Cells(this);
  picture: Picture | undefined;
  /** How far long work has come, if there is any. */
  progress: number | undefined;
  isSettled = false;
  #resting: ReturnType<typeof setTimeout> | undefined;

  constructor(host: SessionHost, dataset: Dataset, queryControls: QueryControls, graph: WorkerGraph | undefined) {
    [this.host, this.scene, this.dataset, this.queryControls, this.graph] = [
      host,
      host.scene,
      dataset,
      queryControls,
      graph,
    ];
    const listener: DriverListener = {
      picture: (...news) => this.#display(...news),
      progress: (share) => this.#report(share),
      error: (error) => host.failed(error),
    };
    this.scene.setPoints(dataset.pointData);
    this.driver = graph
      ? new ViewDriver(graph, dataset, this.scene, listener)
      : new StreamDriver(dataset, this.scene, listener);
  }

  get #tasks(): LatestTask<unknown>[] {
    return [this.spectrum.task, this.survey, this.wholeSurvey, this.cells.task];
  }

  /** Whether the linked views have caught up too. */
  get isIdle(): boolean {
    const tasks = [...this.#tasks, this.colouring.task, this.selector.details];
    return this.isSettled && this.#resting === undefined && !tasks.some((task) => task.isBusy);
  }

  get sentence(): Sentence | undefined {
    return this.picture && describe(this.picture, this.queryControls, this.dataset, !this.graph);
  }

  get state(): ViewState {
    return {
      ...this.queryControls.state,
      metric: this.dataset.metric,
      time: this.timeline.time ?? null,
      colorBy: this.colouring.by ?? null,
      cells: this.cells.isOn,
      axes: this.dataset.axes ?? null,
      selection: this.selector.selection ?? null,
      camera: this.scene.camera.viewpoint ?? null,
    };
  }

  /** Changes nothing if a value cannot be read. */
  apply(state: ViewState): void {
    const { time, colorBy, cells, selection, camera } = state;
    const instant =
      time === null || time === undefined
        ? undefined
        : parseTime("time", time, this.dataset.hasDates);
    if (colorBy) this.colouring.check(colorBy);
    const before = JSON.stringify(this.queryControls.settings);
    this.queryControls.set(state);
    if (JSON.stringify(this.queryControls.settings) !== before) this.follow();
    if (time !== undefined) this.timeline.seek(instant);
    if (colorBy !== undefined) this.colouring.choose(colorBy ?? undefined);
    if (cells !== undefined) this.cells.turn(cells);
    if (selection !== undefined) this.selector.select(selection ?? undefined);
    if (camera !== undefined) this.scene.camera.look(camera ? { ...camera } : undefined);
  }

  /** Has the picture follow the controls. */
  follow(): void {
    this.#interrupt();
    this.isSettled = false;
    this.driver.follow(this.queryControls.settings, this.host.budget);
    this.host.render();
  }

  /** Stops long work, and puts the controls back to what the picture shows. */
  cancel(): void {
    this.driver.cancel();
    const { settings } = this.picture ?? {};
    if (settings) this.queryControls.set({ ...settings, window: settings.window ?? null });
  }

  #interrupt(): void {
    clearTimeout(this.#resting);
    this.#resting = undefined;
    for (const task of this.#tasks) task.cancel();
  }

  #display(picture: Picture, delta?: DeltaArrays, isFresh = false): void {
    const isFirst = !this.picture;
    this.picture = picture;
    if (this.graph) this.queryControls.makeRoomFor(picture.range[1]);
    this.results.outdate();
    this.selector.refresh();
    this.host.pictured();
    if (isFirst) this.host.emit("ready", undefined);
    const { settings, total: count, drawn } = picture;
    this.host.emit("change", {
      ...settings,
      count,
      drawn: drawn.slots.length,
      delta: delta && toDelta(delta),
      isFresh,
    });
  }

  #report(share: number | undefined): void {
    [this.progress, this.isSettled] = [share, share === undefined];
    this.host.render();
    if (!this.isSettled) return;
    clearTimeout(this.#resting);
    this.#resting = setTimeout(() => this.#catchUp(), REST);
  }

  #catchUp(): void {
    this.#resting = undefined;
    this.host.render();
    const { graph, picture } = this;
    if (!graph || !picture) return;
    const { settings, total } = picture;
    const most = MOST_SURVEYED[settings.pattern === "triangle" ? "triangle" : "other"];
    const survey = (query: Settings) => (signal: AbortSignal) =>
      total === undefined || total > most
        ? undefined
        : graph.survey(query, this.timeline.samples, { signal });
    const whole = { ...settings, window: undefined };
    this.results.rank();
    this.survey.want([settings, total === undefined], survey(settings));
    this.wholeSurvey.want(
      settings.window ? whole : null,
      settings.window ? survey(whole) : () => undefined,
    );
    this.spectrum.refresh(graph, settings, this.queryControls.mostTau);
    this.cells.refresh();
  }

  close(): void {
    this.#interrupt();
    this.colouring.task.cancel();
    this.selector.details.cancel();
    this.timeline.pause();
    this.results.close();
    this.driver.close();
    void this.graph?.free();
  }
}
