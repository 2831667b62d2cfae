/** All of `<perdure-view>` that needs no document: it turns properties and calls into requests. */

import { asObject, refuse } from "../../api/checks.ts";
import type { TableOptions } from "../../api/table.ts";
import type { CallOptions } from "../../api/worker.ts";
import { Filter } from "../data/filter.ts";
import {
  type Loaded,
  outlineOf,
  readSource,
  type ViewData,
  type ViewSource,
} from "../data/source.ts";
import type { Feed } from "../drivers/stream-driver.ts";
import type { Emit } from "../session/events.ts";
import type { ViewFormat } from "../session/formats.ts";
import type { LiveOptions } from "../session/prepare.ts";
import {
  CLEARED,
  checkSaved,
  failureOf,
  type SavedView,
  STATE_NAMES,
  savedView,
  type ViewState,
} from "../session/view-state.ts";
import type { Wording } from "../text/words.ts";
import {
  DISPLAY_NAMES,
  type DisplayProperties,
  type Name,
  parseProperty,
  type ViewProperties,
} from "./attributes.ts";
import { Controller } from "./controller.ts";
import { displayOf } from "./display.ts";
import type { LiveTrackOptions, TrackFeed } from "./live-options.ts";
import { Refresher } from "./refresher.ts";
import { RequestedProps, SOURCES } from "./requested-props.ts";
import type { SceneMaker } from "./stage.ts";

/** The element around a model, or a test that stands in for it. */
export interface ModelHost {
  isConnected(): boolean;
  makeScene: SceneMaker;
  emit: Emit;
  render(): void;
  /** The element has left the document, and was not only moved within it. */
  left(): void;
}

const isSame = (one: unknown, other: unknown) =>
  one === other || JSON.stringify(one) === JSON.stringify(other);

export class ViewModel {
  readonly controller: Controller;
  readonly refresher: Refresher;
  readonly #host: ModelHost;
  readonly #requested = new RequestedProps();
  /** The display properties, as they were when they last worked. */
  #displayed: DisplayProperties = {};
  #filter: Filter | undefined;
  /** A saved view that has yet to meet any rows. */
  #restored: ViewState = {};
  /** Of `data`, as it was when it was set. */
  #outline: unknown[] = [];
  /** How many calls of `export` are at work on the data. */
  #exports = 0;
  /** What the last refresh that failed has left on screen. */
  #refreshFailure = "";
  /** Ends the live feed of tracks, if there is one. */
  #feed: AbortController | undefined;
  #isScheduled = false;
  #wasConnected = false;
  /** Whether `src` or `data` was set, and that data has neither come nor failed. */
  #awaitsSource = false;

  constructor(host: ModelHost) {
    this.#host = host;
    this.controller = new Controller({
      makeScene: host.makeScene,
      emit: host.emit,
      render: () => this.schedule(),
      holdsTau: () => this.#requested.holdsTau,
      asked: (state, isOtherMetric) => this.#requested.follow(state, isOtherMetric),
      refused: (name) => this.#requested.forget(name),
      concluded: (isAccepted) => {
        this.#awaitsSource = false;
        if (this.controller.shown?.dataset.length) this.#restored = {};
        this.#requested.conclude(isAccepted);
      },
    });
    this.refresher = new Refresher(this.controller, () => this.#isFree);
  }

  /** Whether no other data is on its way, and nothing is at work on that which is shown. */
  get #isFree(): boolean {
    const { session, shown, loading, exporting } = this.controller;
    const isBusy = loading || exporting || this.#exports > 0 || this.#requested.hasNewSource;
    return this.#host.isConnected() && shown === session && !isBusy;
  }

  /** While a filter runs, it is the table that the filter is for. */
  get table(): ViewData | undefined {
    return this.#filter?.tested ?? this.controller.shown?.dataset.data;
  }

  get #hasData(): boolean {
    return Boolean(this.controller.shown ?? this.controller.loading);
  }

  /** A setting gives its value in force, unless another was just set. The rest give what was set. */
  get(name: Name): unknown {
    const { all, pending } = this.#requested;
    const isInForce = STATE_NAMES.includes(name as never) && !(name in pending);
    const state: ViewProperties | undefined = isInForce ? this.controller.viewState : undefined;
    return (state ?? all)[name];
  }

  set(name: Name, given: unknown): void {
    const value = parseProperty(name, given);
    if (SOURCES.includes(name)) {
      if (this.#hasData && this.#isRepeat(name, value)) return;
      if (name === "data") this.#outline = outlineOf(value);
      if (value || name === "columns" || !this.get(name === "src" ? "data" : "src"))
        this.refresher.cancel();
    }
    if (DISPLAY_NAMES.includes(name as never) && isSame(value, this.get(name))) return;
    delete this.#restored[name as keyof ViewState];
    this.#requested.pending[name] = value as never;
    this.schedule();
  }

  /** A framework may set the same data again at each render. An array that has grown is new. */
  #isRepeat(name: Name, value: unknown): boolean {
    if (name === "columns") return isSame(value, this.get(name));
    if (value !== this.get(name)) return false;
    const outline = name === "data" ? outlineOf(value) : this.#outline;
    return (
      outline.length === this.#outline.length &&
      outline.every((part, at) => Object.is(part, this.#outline[at]))
    );
  }

  /** A failure is reported too, since the viewer should know that the picture is out of date. */
  async refresh(rows?: ViewSource | null): Promise<boolean> {
    const { controller } = this;
    const { src, data, columns } = this.#requested.all;
    const isLive =
      controller.session?.dataset.capabilities.isLive || this.#feed?.signal.aborted === false;
    if (isLive && !this.#requested.hasNewSource)
      refuse("the data", "a live feed", "give its rows to the feed, and not to refresh");
    const source = rows ?? src ?? data ?? refuse("rows", rows, "give them, or set src first");
    const outline = outlineOf(source);
    const landed = () => {
      const isUrl = typeof source === "string" || source instanceof URL;
      this.#requested.renew(isUrl ? { src: String(source), data: undefined } : { data: source });
      this.#outline = outline;
      if (controller.message === this.#refreshFailure) controller.message = "";
    };
    try {
      return await this.refresher.refresh({
        read: (call) => readSource(source, columns, call, "no-cache"),
        open: (loaded) => this.#open(() => loaded),
        landed,
      });
    } catch (error) {
      controller.report(error);
      this.#refreshFailure = controller.message;
      throw error;
    }
  }

  /** Shows other data with the properties that stand. */
  #open(read: (call: CallOptions) => Promise<Loaded> | Loaded): Promise<boolean> {
    const { standing, chosen } = this.#requested;
    return this.controller.open(read, {
      state: { ...standing, ...this.#restored },
      wording: standing.wording ?? {},
      filter: this.#filter,
      chosen,
      isLenient: true,
      // A host that sets `data` again and again would have the sentence blink.
      isOther: !standing.data && standing.src !== this.controller.shown?.dataset.loaded.src,
    });
  }

  /** Newer rows wait until it is done. */
  async export(format: ViewFormat): Promise<Blob> {
    const { session } = this.controller;
    this.#exports++;
    try {
      const { toBlob } = await import("../session/downloads.ts");
      return await toBlob(
        session ?? refuse("the data", session, "wait for the ready event"),
        format,
      );
    } finally {
      this.#exports--;
      this.refresher.wake();
    }
  }

  async load(
    source: ViewSource | Promise<ViewSource>,
    { state, columns, wording }: { state: ViewState; columns?: TableOptions; wording: Wording },
  ): Promise<boolean> {
    // A selection, a window and the like are for this data alone.
    const lasting = STATE_NAMES.filter((name) => !(name in CLEARED));
    const settings = Object.fromEntries(lasting.map((name) => [name, state[name]]));
    this.#startAfresh({ columns, wording, ...settings });
    const noteSource = (given: ViewSource) => {
      const isUrl = typeof given === "string" || given instanceof URL;
      Object.assign(this.#requested.standing, isUrl ? { src: String(given) } : { data: given });
      this.#outline = outlineOf(given);
    };
    if (!(source instanceof Promise)) noteSource(source);
    const read = async (call: CallOptions) => {
      const given = await source;
      if (!call.signal?.aborted) noteSource(given);
      return readSource(given, columns, call);
    };
    const isShown = await this.controller.open(read, {
      state,
      wording,
      filter: this.#filter,
      isOther: true,
    });
    if (isShown && !this.#host.isConnected()) this.controller.suspend();
    return isShown;
  }

  async live(options: LiveOptions | LiveTrackOptions): Promise<Feed | TrackFeed> {
    const { kind = "points" } = asObject("the options", options, "{ radius, tau, … }");
    if (kind === "tracks") return this.#liveTracks(options as LiveTrackOptions);
    if (kind !== "points") refuse("kind", kind, "use points or tracks");
    this.#startAfresh({});
    const feed = await this.controller.live(options as LiveOptions);
    this.controller.filter(this.#filter);
    return feed;
  }

  async #liveTracks(options: LiveTrackOptions): Promise<TrackFeed> {
    const settings = Object.entries(options).filter(([name]) =>
      STATE_NAMES.includes(name as never),
    );
    this.#startAfresh({ ...Object.fromEntries(settings), wording: options.wording });
    const feed = new AbortController();
    this.#feed = feed;
    const host = {
      controller: this.controller,
      refresher: this.refresher,
      signal: feed.signal,
      emit: this.#host.emit,
      filter: () => this.#filter,
      open: (loaded: Loaded) => this.#open(() => loaded),
    };
    try {
      return await (await import("./live-tracks.ts")).LiveTracks.start(host, options);
    } catch (error) {
      if (!feed.signal.aborted) this.#requested.conclude(false);
      feed.abort();
      throw error;
    }
  }

  #endFeed(): void {
    if (this.#feed?.signal.aborted === false) this.refresher.cancel();
    this.#feed?.abort();
  }

  #startAfresh(requested: ViewProperties): void {
    this.#awaitsSource = false;
    this.#restored = {};
    this.#endFeed();
    this.refresher.cancel();
    this.#requested.replace(requested);
    for (const failure of this.#takeFilter()) this.controller.report(failure);
  }

  save(): SavedView {
    const { shown, loading } = this.controller;
    const { all, hasNewSource } = this.#requested;
    const { src, columns } = shown?.dataset.loaded ?? all;
    const properties = Object.fromEntries(STATE_NAMES.map((name) => [name, this.get(name)]));
    // Settings that are meant for data still to come are no part of this view.
    const settings: ViewState = shown && (loading || hasNewSource) ? shown.viewState : properties;
    const camera = settings.camera ?? this.controller.session?.framing ?? settings.camera;
    return savedView({ ...settings, camera }, { src, columns });
  }

  async restore(saved: SavedView): Promise<void> {
    const state = checkSaved(saved);
    const { all, pending, hasNewSource } = this.#requested;
    const wording = all.wording ?? {};
    const source = saved.src ?? all.data ?? all.src;
    const columns = saved.columns ?? (saved.src ? undefined : all.columns);
    const isSameData = (saved.src ?? all.src) === all.src && isSame(columns, all.columns);
    const { shown, loading } = this.controller;
    // Data with no rows takes its units from the settings, so it is opened again with them.
    const isEmpty = Array.isArray(source)
      ? source.length === 0
      : source && !loading && shown?.dataset.length === 0;
    const waiting = Object.entries(state).filter(([name]) => name in CLEARED);
    if (this.#hasData && !hasNewSource && !isEmpty && (isSameData || !source)) {
      for (const name of STATE_NAMES) delete pending[name];
      this.#restored = Object.fromEntries(waiting);
      this.controller.ask(state);
      await this.controller.opened;
    } else if (source) {
      const loaded = this.load(source, { state, columns, wording });
      this.#restored = Object.fromEntries(waiting);
      await loaded;
    } else {
      Object.assign(pending, state, { columns });
      this.schedule();
    }
  }

  /** Changes wait for a microtask, so several are one, and a listener may make them safely. */
  schedule(): void {
    this.#wasConnected ||= this.#host.isConnected();
    if (this.#isScheduled) return;
    this.#isScheduled = true;
    queueMicrotask(() => {
      this.#isScheduled = false;
      if (this.#host.isConnected()) this.#update();
      else if (this.#wasConnected) this.#leave();
    });
  }

  #leave(): void {
    this.#wasConnected = false;
    this.#endFeed();
    this.controller.suspend();
    if (!this.#awaitsSource) this.#requested.conclude(false);
    this.#host.left();
  }

  #update(): void {
    const { controller } = this;
    const { hasNewSource } = this.#requested;
    const changed = this.#requested.take();
    const given = this.#requested.standing;
    const failures = this.#present(DISPLAY_NAMES.filter((name) => name in changed));
    if ("filter" in changed || hasNewSource) failures.push(...this.#takeFilter());
    const isChanged = STATE_NAMES.some((name) => name in changed);
    const isCleared = changed.data === null && this.#hasData;
    const source = given.data ?? given.src ?? (isCleared ? [] : undefined);
    const isWaiting = this.#awaitsSource ? !controller.loading : isChanged && !this.#hasData;
    if (source && (hasNewSource || isWaiting)) {
      this.#awaitsSource = true;
      this.#endFeed();
      this.#open((call) => readSource(source, given.columns, call)).catch((error) =>
        controller.report(error),
      );
    } else {
      controller.resume();
      if (isChanged) controller.setEach(changed);
      if ("filter" in changed) controller.filter(this.#filter);
    }
    for (const failure of failures) controller.report(failure);
    this.refresher.wake();
    this.#host.render();
  }

  /** Returns what was wrong with those of the properties that were bad, which stay as they were. */
  #present(changed: (keyof DisplayProperties)[]): unknown[] {
    const { standing } = this.#requested;
    const failures = changed.flatMap((name) => {
      const failure = failureOf(() => displayOf({ [name]: standing[name] }));
      if (failure) standing[name] = this.#displayed[name] as never;
      else this.#displayed[name] = standing[name] as never;
      return failure ?? [];
    });
    if (failures.length < changed.length) this.controller.present(displayOf(standing));
    return failures;
  }

  /** Returns what was wrong with a bad filter, in which case the one in force stays. */
  #takeFilter(): unknown[] {
    const { standing } = this.#requested;
    const given = standing.filter ?? undefined;
    if (this.#filter?.isOf(given)) return [];
    try {
      this.#filter = given === undefined ? undefined : new Filter(given);
      return [];
    } catch (error) {
      standing.filter = this.#filter?.given;
      return [error];
    }
  }
}
