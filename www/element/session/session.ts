/**
 * One data set on screen. Every change replaces its state, and `#derive` then brings the linked
 * queries, the scene and the panels into line with that.
 */
import { type DeltaArrays, type Group, toDelta } from "../../api/batch.ts";
import { patternInfo } from "../../api/patterns.ts";
import { isMotionReduced, type Viewpoint } from "../../render/geometry/camera.ts";
import type { Pixel } from "../../render/geometry/viewport.ts";
import { homeOf } from "../../render/home.ts";
import type { Scene } from "../../render/scene.ts";
import type { FullQuery, Slider } from "../data/queries.ts";
import type { ShownDataset } from "../data/shown-dataset.ts";
import {
  type Driver,
  type DriverListener,
  type DriverScene,
  type Goal,
  isPartial,
  type Picture,
} from "../drivers/driver.ts";
import type { OffstagePicture } from "../drivers/offstage.ts";
import { spellQuantity } from "../text/units.ts";
import { type ColourKey, keyByColumn, keyByCount } from "./colouring.ts";
import { Descriptions } from "./descriptions.ts";
import type { Emit } from "./events.ts";
import type { Gesture } from "./gesture.ts";
import { LinkedQueries } from "./linked-queries.ts";
import { memo } from "./memo.ts";
import { Playback } from "./playback.ts";
import { atPresent, showsPresent, sortOutPresent } from "./present.ts";
import { Ranking } from "./ranking.ts";
import { isBehind } from "./readings.ts";
import {
  choiceAt,
  fitsPicture,
  highlightsOf,
  hoverAt,
  selectedResult,
  viewpointOn,
} from "./selection.ts";
import {
  fitted,
  isSameQuery,
  queryOf,
  type Settings,
  stateAsking,
  viewStateOf,
  withEndFor,
  withEndNear,
  withRoomFor,
  withRoomForGrowth,
  withState,
} from "./settings.ts";
import type { Choice, Presentation, SessionState } from "./state.ts";
import type { Succession } from "./succession.ts";
import { changesScale, TauScales } from "./tau-scales.ts";
import { BY_PATTERNS, type ViewState } from "./view-state.ts";

/** Milliseconds of rest before the work that can wait begins, so that a drag has the worker. */
const REST = 150;

const NOTHING: Choice = { members: [] };
const NO_CHANGE = { added: 0, removed: 0, milliseconds: 0 };

/** The presentation, with a language that tells times in the zone that is set. */
function inZone(presentation: Presentation, { zone }: Settings): Presentation {
  const language = presentation.language.inZone(zone);
  return language === presentation.language ? presentation : { ...presentation, language };
}

/** What a session needs of the element around it. */
export interface SessionHost {
  readonly scene: Scene;
  readonly gesture: Gesture;
  /** How many triangles may be drawn. */
  budget(): number;
  /** Whether the host has set tau itself. */
  holdsTau(): boolean;
  render(): void;
  emit: Emit;
  /** Passes on what a user has set. */
  ask(state: ViewState): void;
  /** A picture of this query was drawn, so it is safe to go back to. */
  pictured(query: FullQuery): void;
  failed(error: unknown): void;
}

/** Data that is ready to show, with its first settings and the driver that suits it. */
export interface Prepared<D extends Driver = Driver> {
  dataset: ShownDataset;
  settings: Settings;
  /** Whether the results may be far briefer or longer than those that the tau slider was made for. */
  isOtherScale?: boolean;
  makeDriver(scene: DriverScene, listener: DriverListener): D;
}

export class Session<D extends Driver = Driver> {
  readonly scene: Scene;
  driver: D;
  readonly linked: LinkedQueries;
  readonly ranking: Ranking;
  readonly descriptions = new Descriptions(() => this.#host.render());
  readonly playback: Playback;
  readonly #host: SessionHost;
  readonly gesture: Gesture;
  readonly #tauScales = new TauScales();
  readonly #highlightsOf = memo(highlightsOf, (state, leader) => {
    const { picture, edges, settings, touched, presentation } = state;
    return [
      picture,
      edges,
      settings.selection,
      settings.meeting,
      settings.time,
      touched,
      presentation,
      !leader,
    ];
  });
  readonly #sortOutPresent = memo(sortOutPresent, ({ picture, settings, isAtPresent }) => [
    picture,
    settings.time,
    isAtPresent,
  ]);
  readonly #keyByCount = memo(keyByCount);
  readonly #keyByColumn = memo(keyByColumn);
  /** Puts entities that move where they are at a time. */
  readonly #placeAt = memo((dataset: ShownDataset, time: number) => {
    dataset.moveTo?.(time);
    this.scene.refreshPoints();
  });
  /** Whether the first results decide the camera's home, as they do for a new layout. */
  readonly #fitsHome: boolean;
  readonly #isOtherScale: boolean;
  readonly #driverListener: DriverListener = {
    picture: (picture, delta, isFresh) => this.#takePicture(picture, delta, isFresh),
    edges: (edges) => this.#update({ edges }),
    progress: (share) => this.#takeProgress(share),
    error: (error) => this.#host.failed(error),
  };
  #state: SessionState;
  /** Whether the host has yet to hear of a picture of these rows. */
  #owesReady = true;
  /** Whether it has yet to hear of the selection, which waits for the picture that has its meeting. */
  #owesSelection = true;
  #restTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    host: SessionHost,
    { dataset, settings, isOtherScale = false, makeDriver }: Prepared<D>,
    presentation: Presentation,
  ) {
    this.#host = host;
    this.#state = {
      dataset,
      settings,
      presentation: inZone(presentation, settings),
      picture: undefined,
      edges: undefined,
      change: undefined,
      phase: "following",
      progress: undefined,
      hover: undefined,
      touched: NOTHING,
      lastSelected: undefined,
      isVisiting: false,
      isAtPresent: dataset.loaded.live !== undefined,
      isClosed: false,
    };
    this.#replace({});
    this.scene = host.scene;
    this.gesture = host.gesture;
    this.#isOtherScale = isOtherScale;
    this.#fitsHome = this.scene.setPoints(dataset.pointData) && !dataset.capabilities.isLive;
    this.linked = new LinkedQueries({ answered: () => this.#derive(), failed: host.failed });
    this.ranking = new Ranking(dataset.capabilities.isLive, () => this.#derive());
    this.playback = new Playback({
      moved: (time) =>
        this.#update({ settings: { ...this.#state.settings, time }, isAtPresent: false }),
      finished: (time) => {
        const { isVisiting } = this.#state;
        host.ask({ time });
        this.#replace({ isVisiting });
      },
    });
    this.driver = makeDriver(this.scene, this.#driverListener);
  }

  get state(): SessionState {
    return this.#state;
  }

  get dataset(): ShownDataset {
    return this.#state.dataset;
  }

  get query(): FullQuery {
    return queryOf(this.#state.settings, this.dataset);
  }

  get goal(): Goal {
    return { query: this.query, edges: this.#state.settings.edges, budget: this.#host.budget() };
  }

  get viewState(): ViewState {
    const { settings, isAtPresent } = this.#state;
    return viewStateOf(isAtPresent ? { ...settings, time: undefined } : settings, this.dataset);
  }

  get isSettled(): boolean {
    return this.#state.phase !== "following" && !this.#tauScales.isSearching;
  }

  /** Whether the linked views have caught up too. */
  get isIdle(): boolean {
    return (
      this.#state.phase === "resting" &&
      this.isSettled &&
      !this.linked.isBusy &&
      !this.descriptions.isBusy
    );
  }

  get leader(): Group | undefined {
    return this.ranking.isCurrent ? this.ranking.at(0) : undefined;
  }

  /**
   * What a camera at home has in sight, if these settings would open on another home. The home
   * suits the first results, and stays while the sliders move.
   */
  get framing(): Viewpoint | undefined {
    const { dataset, picture } = this.#state;
    const { camera } = this.scene;
    if (!picture || dataset.capabilities.isLive || camera.width === 0) return undefined;
    const isAsOpened = homeOf(dataset.pointData, picture.drawn).join() === camera.home.join();
    return isAsOpened ? undefined : camera.sight;
  }

  get cells(): Float64Array | undefined {
    return this.#state.settings.cells ? this.linked.cells.value : undefined;
  }

  /** If some results are not drawn, each point is shaded by its count of results even unasked. */
  get colourKey(): ColourKey | undefined {
    const { settings, picture, presentation } = this.#state;
    const { colorBy } = settings;
    const { language } = presentation;
    if (colorBy && colorBy !== BY_PATTERNS) {
      const texts = this.linked.colourColumn.value?.[colorBy];
      return texts && this.#keyByColumn(colorBy, texts, language);
    }
    const survey = this.linked.survey.value;
    const isWanted = colorBy || (picture && isPartial(picture));
    return survey && isWanted
      ? this.#keyByCount(survey.pointCounts, !colorBy, language)
      : undefined;
  }

  #replace(change: Partial<SessionState>): void {
    const state = atPresent({ ...this.#state, ...change });
    this.#state = { ...state, presentation: inZone(state.presentation, state.settings) };
  }

  #update(change: Partial<SessionState>): void {
    this.#replace(change);
    this.#derive();
  }

  /** Brings all else into line with the state. Each step does nothing if its inputs are as they were. */
  #derive(): void {
    const { scene } = this;
    const { dataset, settings, picture, isClosed } = this.#state;
    if (isClosed) return;
    if (dataset.moveTo && settings.time !== undefined) this.#placeAt(dataset, settings.time);
    if (dataset.loaded.live && picture && this.ranking.keepTo(this.#sortOutPresent(this.#state)))
      this.ranking.rank();
    this.linked.update(this.#state);
    scene.setTime(settings.time);
    scene.setTints(this.colourKey);
    scene.setCells(this.cells);
    scene.setHighlights(this.#highlightsOf(this.#state, this.leader));
    if (settings.camera !== scene.camera.viewpoint) scene.camera.look(settings.camera);
    this.#host.render();
  }

  /** Sets what a user has set. It goes by way of the host, which may load other data for it. */
  readonly ask = (state: ViewState): void => this.#host.ask(state);

  present(presentation: Presentation): void {
    if (presentation !== this.#state.presentation) this.#update({ presentation });
  }

  /** Takes note that the present of a live feed has moved. */
  followPresent(): void {
    if (this.#state.isAtPresent) this.#update({});
  }

  /** Changes nothing if a value cannot be read. */
  apply(state: ViewState): void {
    const { dataset, settings: before } = this.#state;
    const settings = withState(before, state, dataset);
    const isOtherQuery = !isSameQuery(queryOf(settings, dataset), this.query);
    const needsTau =
      changesScale(before.pattern, settings.pattern) &&
      state.tau === undefined &&
      dataset.capabilities.canScorePairs &&
      !this.#host.holdsTau();
    if (state.time !== undefined) {
      this.playback.pause();
      const isAtPresent = state.time === null && dataset.loaded.live !== undefined;
      this.#replace({ isVisiting: false, isAtPresent });
    }
    if (needsTau) this.#rescale(settings);
    else if (isOtherQuery || settings.edges !== before.edges) {
      if (isOtherQuery) this.#tauScales.cancel();
      this.follow(settings);
    } else this.#update({ settings });
    if (settings.selection === before.selection && settings.meeting === before.meeting) return;
    this.ranking.followSelection(settings.selection);
    this.#replace({ lastSelected: selectedResult(this.#state) });
    this.#tellSelection();
    if (!settings.selection && this.#state.isVisiting) this.#host.ask({ time: null });
  }

  #tellSelection(): void {
    const { dataset, settings, picture } = this.#state;
    const members = [...(settings.selection ?? [])];
    const mayBeMeeting = dataset.capabilities.hasMeetings && members.length > 1;
    const result = selectedResult(this.#state);
    this.#owesSelection = !picture || (mayBeMeeting && !result && isBehind(this.#state));
    if (!this.#owesSelection) this.#emitChoice("select", { ...result, members });
  }

  /** Goes over to newer rows of the same data, whose picture is drawn already. */
  renew(dataset: ShownDataset, offstage: OffstagePicture, succession: Succession): void {
    const { scene, ranking } = this;
    const { settings, picture: before, hover, touched, lastSelected, isVisiting } = this.#state;
    const { picture, delta, edges, goal } = offstage;
    const selection = succession.rows(settings.selection);
    const hoveredRow = hover && succession.row(hover.row);
    const camera = settings.camera && succession.viewpoint(settings.camera);
    const home = succession.home(scene.camera.home, homeOf(dataset.pointData, picture.drawn));
    const roomy = before
      ? withRoomForGrowth(settings, before.range[1], picture.range[1])
      : settings;
    this.driver.close();
    this.driver = offstage.driver as D;
    this.#replace({
      dataset,
      settings: {
        ...(this.gesture.isHeld ? settings : roomy),
        selection,
        meeting: selection && settings.meeting,
        camera,
      },
      picture: undefined,
      edges,
      hover: hover && hoveredRow !== undefined ? { ...hover, row: hoveredRow } : undefined,
      touched: succession.choice(touched) ?? NOTHING,
      lastSelected: succession.choice(lastSelected),
      isVisiting: isVisiting && selection !== undefined,
    });
    ranking.around = ranking.around === undefined ? undefined : succession.row(ranking.around);
    this.linked.renew(succession);
    scene.setPoints(dataset.pointData, true);
    offstage.enter(scene, this.#driverListener);
    scene.camera.reframe(home, camera);
    this.#owesReady = true;
    this.#owesSelection = true;
    this.#replace({ picture: before });
    // The readout tells what the sliders did, and they did nothing here.
    this.#takePicture({ ...picture, change: NO_CHANGE }, delta, true);
    if (JSON.stringify(goal) !== JSON.stringify(this.goal)) this.follow();
    else if (this.#state.phase === "following") this.#takeProgress(undefined);
    this.#host.emit("statechange", undefined);
  }

  /** Switches between a sum and another pattern, with the tau last used there or else a readable one. */
  #rescale(settings: Settings): void {
    const known = this.#tauScales.swap(settings.tau);
    this.#tauScales.cancel();
    if (known) {
      this.follow(withRoomFor(fitted({ ...settings, tau: known }, this.dataset), known.amount));
      this.#host.ask({ tau: spellQuantity(known) });
      return;
    }
    this.#tauScales.search(settings, this.dataset, (tau) =>
      tau ? this.#host.ask({ tau: spellQuantity(tau) }) : this.#derive(),
    );
    this.follow(settings);
  }

  /** Has the picture follow the settings, within the present budget. */
  follow(settings = this.#state.settings): void {
    clearTimeout(this.#restTimer);
    this.gesture.noteRequest();
    this.#update({ settings, phase: "following" });
    this.driver.follow(this.goal);
  }

  /** Gets ready for a slider that a user has taken hold of. */
  expect(slider: Slider): void {
    this.gesture.slider = slider;
    this.driver.rehearse(slider);
  }

  /** Stops long work, and puts the settings back to what the picture shows. */
  cancel(): void {
    const { dataset, settings, picture } = this.#state;
    this.#tauScales.cancel();
    this.driver.cancel();
    if (picture)
      this.#update({ settings: withState(settings, stateAsking(picture.query), dataset) });
  }

  /** Records a move of the camera. Only the scale bar depends on it, so nothing else is derived. */
  noteCamera(): void {
    this.#replace({ settings: { ...this.#state.settings, camera: this.scene.camera.viewpoint } });
    this.#host.render();
    if (this.#state.picture) this.#host.emit("statechange", undefined);
  }

  pointAt(pixel: Pixel | undefined): void {
    const hover = pixel && hoverAt(pixel, this.scene, this.#state);
    this.#update({ hover });
    this.touch(hover && { members: [hover.row] });
  }

  touch(choice = NOTHING): void {
    const { members, start } = this.#state.touched;
    if (choice.members.join() === members.join() && choice.start === start) return;
    this.#update({ touched: choice });
    this.#emitChoice("hover", choice);
  }

  clickAt(pixel: Pixel): void {
    const choice = choiceAt(pixel, this.scene, this.#state);
    const isPlayed = this.dataset.moveTo && !showsPresent(this.#state);
    if (choice?.start !== undefined && isPlayed) this.visit(choice);
    else this.#select(choice);
  }

  #select({ members, start }: Choice = NOTHING): void {
    this.#host.ask({ selection: members, meeting: start ?? null });
  }

  /** Selects something, and brings it to the middle of the picture. A meeting of tracks is played. */
  visit(choice: Choice): void {
    // At the present, its members are shown where they are, and nothing is played.
    const sought: Choice = showsPresent(this.#state) ? { members: choice.members } : choice;
    const { start, end } = sought;
    const wasOverAllTime = this.#state.isVisiting || this.#state.settings.time === undefined;
    this.#select(choice);
    if (!this.#state.settings.selection) return;
    this.scene.camera.flyTo(viewpointOn(sought, this.#state));
    if (!this.dataset.moveTo || start === undefined || end === undefined) return;
    if (isMotionReduced()) this.#host.ask({ time: (start + end) / 2 });
    else this.playback.playMeeting([start, end], this.#state);
    this.#replace({ isVisiting: wasOverAllTime });
  }

  close(): void {
    this.#replace({ isClosed: true });
    clearTimeout(this.#restTimer);
    this.#tauScales.cancel();
    this.linked.close();
    this.playback.pause();
    this.ranking.stop();
    this.driver.close();
  }

  #emitChoice(name: "hover" | "select", { members: rows, start, end }: Choice): void {
    const { dataset, presentation } = this.#state;
    const names = rows.map((row) => dataset.plainName(row, presentation.language));
    this.#host.emit(name, {
      rows: [...rows],
      names,
      ids: rows.map(dataset.idOf),
      ...(dataset.capabilities.hasMeetings && start !== undefined && { start, end }),
    });
  }

  #takePicture(picture: Picture, delta: DeltaArrays | undefined, isFresh = false): void {
    const { dataset, settings, picture: before } = this.#state;
    const { query, drawn, total, range } = picture;
    // The tau slider grows to hold the best result, but not for live results, which age without
    // end, nor for meetings, of which a few last far longer than the rest.
    const { isLive, hasMeetings } = dataset.capabilities;
    const isUnbounded =
      isLive || (hasMeetings && !picture.summed && !patternInfo(query.pattern).isCumulative);
    let widened = isUnbounded ? settings : withRoomFor(settings, range[1]);
    const isFirst = this.#fitsHome && !before;
    if (hasMeetings && isFirst && !this.gesture.isHeld)
      widened = withEndNear(widened, drawn.strongest);
    const isOtherScale = before
      ? query.total !== before.query.total
      : this.#isOtherScale || (isFirst && picture.summed);
    if (hasMeetings && isOtherScale)
      widened = withEndFor(
        widened,
        dataset,
        picture.summed?.table.totals.total[0] ?? drawn.strongest,
      );
    let { change } = this.#state;
    if (isLive) change = picture.change;
    else if (total !== undefined) change = this.gesture.add(picture.change);
    this.#replace({ picture, change, settings: widened });
    if (delta || isLive) this.ranking.followPicture(drawn);
    this.#derive();
    if (isFirst) {
      const { layout } = dataset.pointData;
      this.scene.camera.setHome(homeOf(dataset.pointData, drawn), layout.kind === "map");
    }

    if (!fitsPicture(settings.selection ?? [], dataset, picture))
      this.#host.ask({ selection: null });
    else if (hasMeetings) this.#followMeeting(picture);
    const isOtherSize = before?.drawn.figure.arity !== drawn.figure.arity;
    if (isOtherSize || !fitsPicture(this.#state.touched.members, dataset, picture))
      this.pointAt(undefined);

    this.#host.pictured(query);
    if (this.#owesReady) {
      this.#owesReady = false;
      this.#host.emit("ready", undefined);
      this.#emitChoice("hover", this.#state.touched);
    }
    if (this.#owesSelection) this.#tellSelection();
    this.#host.emit("change", {
      ...query,
      count: total,
      drawn: drawn.slots.length,
      delta: delta && toDelta(delta),
      isFresh,
      idOf: dataset.idOf,
    });
  }

  /** Keeps a meeting selected when a smaller radius or a window cuts off the time that names it. */
  #followMeeting({ drawn: { slots } }: Picture): void {
    const found = selectedResult(this.#state);
    const lastSelected = found ?? this.#state.lastSelected;
    this.#replace({ lastSelected });
    if (found || !lastSelected) return;
    const { members, start, end } = lastSelected;
    const rest = slots.meetingOver(members, [start, end]);
    if (rest !== undefined) this.#host.ask({ meeting: slots.start(rest) });
  }

  #takeProgress(progress: number | undefined): void {
    clearTimeout(this.#restTimer);
    this.#update({ progress, phase: progress === undefined ? "settled" : "following" });
    if (progress !== undefined) return;
    this.#restTimer = setTimeout(() => {
      this.#update({ phase: "resting" });
      if (!this.ranking.isCurrent) this.ranking.rank();
      this.driver.rehearse(this.gesture.slider);
    }, REST);
  }
}
