/**
 * One data set on screen. Every change replaces its state, and `#derive` then brings the linked
 * queries, the scene and the panels into line with that.
 */
import { type DeltaArrays, toDelta } from "../../api/batch.ts";
import type { Pixel } from "../../render/plotter.ts";
import type { Scene } from "../../render/scene.ts";
import type { Dataset } from "../data/dataset.ts";
import type { FullQuery } from "../data/queries.ts";
import { type Driver, type DriverListener, isPartial, type Picture } from "../drivers/driver.ts";
import { type ColourKey, keyByCount } from "./colouring.ts";
import type { Emit } from "./events.ts";
import { LinkedQueries } from "./linked-queries.ts";
import { memo } from "./memo.ts";
import { Playback } from "./playback.ts";
import { Ranking } from "./ranking.ts";
import { instantOf } from "./readings.ts";
import {
  fitsPicture,
  highlightsOf,
  hoverAt,
  selectionAt,
  viewpointOnSelection,
} from "./selection.ts";
import {
  queryOf,
  type Settings,
  stateAsking,
  viewStateOf,
  withRoomFor,
  withState,
} from "./settings.ts";
import type { SessionState } from "./state.ts";
import { BY_PATTERNS, type ViewState } from "./view-state.ts";

/** Milliseconds of rest before the work that can wait begins, so that a drag has the worker. */
const REST = 150;

/** What a session needs of the element around it. */
export interface SessionHost {
  readonly scene: Scene;
  /** How many triangles may be drawn. */
  budget(): number;
  render(): void;
  emit: Emit;
  /** Passes on what a user has set. */
  ask(state: ViewState): void;
  pictured(query: FullQuery): void;
  failed(error: unknown): void;
}

/** Data that is ready to show, with its first settings and the driver that suits it. */
export interface Prepared<D extends Driver = Driver> {
  dataset: Dataset;
  settings: Settings;
  makeDriver(scene: Scene, listener: DriverListener): D;
}

export class Session<D extends Driver = Driver> {
  readonly scene: Scene;
  readonly driver: D;
  readonly linked: LinkedQueries;
  readonly ranking: Ranking;
  readonly playback: Playback;
  readonly #host: SessionHost;
  readonly #highlightsOf = memo(highlightsOf);
  readonly #keyByCount = memo(keyByCount);
  #state: SessionState;
  #restTimer: ReturnType<typeof setTimeout> | undefined;
  #isClosed = false;

  constructor(host: SessionHost, { dataset, settings, makeDriver }: Prepared<D>) {
    this.#host = host;
    this.#state = {
      dataset,
      settings,
      picture: undefined,
      phase: "following",
      progress: undefined,
      hover: undefined,
      touched: [],
    };
    this.scene = host.scene;
    this.scene.setPoints(dataset.pointData);
    this.linked = new LinkedQueries({ answered: () => this.#derive(), failed: host.failed });
    this.ranking = new Ranking(dataset.capabilities.isLive, host.render);
    this.playback = new Playback({
      moved: (time) => this.#update({ settings: { ...this.#state.settings, time } }),
      finished: (time) => host.ask({ time }),
    });
    this.driver = makeDriver(this.scene, {
      picture: (picture, delta, isFresh) => this.#takePicture(picture, delta, isFresh),
      progress: (share) => this.#takeProgress(share),
      error: host.failed,
    });
  }

  get state(): SessionState {
    return this.#state;
  }

  get dataset(): Dataset {
    return this.#state.dataset;
  }

  get query(): FullQuery {
    return queryOf(this.#state.settings, this.dataset);
  }

  get viewState(): ViewState {
    return viewStateOf(this.#state.settings, this.dataset);
  }

  get isSettled(): boolean {
    return this.#state.phase !== "following";
  }

  /** Whether the linked views have caught up too. */
  get isIdle(): boolean {
    return this.#state.phase === "resting" && !this.linked.isBusy;
  }

  get cells(): Float32Array | undefined {
    return this.#state.settings.cells ? this.linked.cells.value : undefined;
  }

  /** Unasked, the counts shade the points, to show what the drawn patterns leave out. */
  get colourKey(): ColourKey | undefined {
    const { settings, picture } = this.#state;
    const survey = this.linked.survey.value;
    if (settings.colorBy === BY_PATTERNS)
      return survey && this.#keyByCount(survey.pointCounts, false);
    if (settings.colorBy) return this.linked.columnKey.value;
    const showsMore =
      picture && survey && isPartial(picture) && survey.total > picture.drawn.slots.length;
    return showsMore ? this.#keyByCount(survey.pointCounts, true) : undefined;
  }

  #update(change: Partial<SessionState>): void {
    this.#state = { ...this.#state, ...change };
    this.#derive();
  }

  /** Each step does nothing if what it depends on is as it was. */
  #derive(): void {
    if (this.#isClosed) return;
    const { scene } = this;
    const { dataset, settings, picture, touched } = this.#state;
    this.linked.update(this.#state);
    scene.setInstant(instantOf(dataset, settings.time));
    scene.setTints(this.colourKey);
    scene.setCells(this.cells);
    scene.setHighlights(this.#highlightsOf(dataset, picture, settings.selection, touched));
    if (settings.camera !== scene.camera.viewpoint) scene.camera.look(settings.camera);
    this.#host.render();
  }

  /** Sets what a user has set. It goes by way of the host, which may load other data for it. */
  readonly ask = (state: ViewState): void => this.#host.ask(state);

  /** Changes nothing if a value cannot be read. */
  apply(state: ViewState): void {
    const before = this.#state.settings;
    const settings = withState(before, state, this.dataset);
    const isOtherQuery =
      JSON.stringify(queryOf(settings, this.dataset)) !== JSON.stringify(this.query);
    if (state.time !== undefined) this.playback.pause();
    if (isOtherQuery) this.follow(settings);
    else this.#update({ settings });
    if (settings.selection === before.selection) return;
    this.ranking.followSelection(settings.selection);
    this.#tell("select", settings.selection ?? []);
  }

  /** Has the picture follow the settings, within the present budget. */
  follow(settings = this.#state.settings): void {
    clearTimeout(this.#restTimer);
    this.#update({ settings, phase: "following" });
    this.driver.follow(this.query, this.#host.budget());
  }

  /** Stops long work, and puts the settings back to what the picture shows. */
  cancel(): void {
    const { dataset, settings, picture } = this.#state;
    this.driver.cancel();
    if (picture)
      this.#update({ settings: withState(settings, stateAsking(picture.query), dataset) });
  }

  /** Nothing is derived from the camera but the camera, so a pan renders no panel. */
  noteCamera(): void {
    const settings = { ...this.#state.settings, camera: this.scene.camera.viewpoint };
    this.#state = { ...this.#state, settings };
    if (this.#state.picture) this.#host.emit("statechange", undefined);
  }

  pointAt(pixel: Pixel | undefined): void {
    const hover = pixel && hoverAt(pixel, this.scene, this.#state);
    this.#update({ hover });
    this.touch(hover ? [hover.row] : []);
  }

  touch(rows: readonly number[]): void {
    if (rows.join() === this.#state.touched.join()) return;
    this.#update({ touched: rows });
    this.#tell("hover", rows);
  }

  clickAt(pixel: Pixel): void {
    this.#host.ask({ selection: selectionAt(pixel, this.scene, this.#state) });
  }

  /** Selects some rows, and brings them to the middle of the picture. */
  visit(rows: readonly number[]): void {
    this.#host.ask({ selection: rows });
    const viewpoint = viewpointOnSelection(this.#state);
    if (viewpoint) this.scene.camera.flyTo(viewpoint);
  }

  close(): void {
    this.#isClosed = true;
    clearTimeout(this.#restTimer);
    this.linked.close();
    this.playback.pause();
    this.ranking.stop();
    this.driver.close();
  }

  #tell(name: "hover" | "select", rows: readonly number[]): void {
    this.#host.emit(name, { rows: [...rows], names: rows.map((row) => this.dataset.name(row)) });
  }

  #takePicture(picture: Picture, delta: DeltaArrays | undefined, isFresh = false): void {
    const { dataset, settings, picture: before } = this.#state;
    const { query, drawn, total, range } = picture;
    // Live results age without end, and the slider would never stand still.
    const widened = dataset.capabilities.isLive ? settings : withRoomFor(settings, range[1]);
    this.#update({ picture, settings: widened });
    this.ranking.followPicture(drawn);

    if (!fitsPicture(settings.selection ?? [], dataset, picture))
      this.#host.ask({ selection: null });
    const isOtherSize = before?.drawn.figure.arity !== drawn.figure.arity;
    if (isOtherSize || !fitsPicture(this.#state.touched, dataset, picture)) this.pointAt(undefined);

    this.#host.pictured(query);
    if (!before) this.#host.emit("ready", undefined);
    this.#host.emit("change", {
      ...query,
      count: total,
      drawn: drawn.slots.length,
      delta: delta && toDelta(delta),
      isFresh,
    });
  }

  #takeProgress(progress: number | undefined): void {
    clearTimeout(this.#restTimer);
    this.#update({ progress, phase: progress === undefined ? "settled" : "following" });
    if (progress !== undefined) return;
    this.#restTimer = setTimeout(() => {
      this.#update({ phase: "resting" });
      this.ranking.rank();
    }, REST);
  }
}
