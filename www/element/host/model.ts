/** All of `<perdure-view>` that needs no document: it turns properties and calls into requests. */

import { refuse } from "../../api/checks.ts";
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
import { toBlob, type ViewFormat } from "../session/downloads.ts";
import type { Emit } from "../session/events.ts";
import type { LiveOptions } from "../session/prepare.ts";
import {
  CLEARED,
  checkSaved,
  type SavedView,
  STATE_NAMES,
  savedView,
  type ViewState,
} from "../session/view-state.ts";
import type { Wording } from "../text/words.ts";
import { DISPLAY_NAMES, type Name, parseProperty, type ViewProperties } from "./attributes.ts";
import { Controller } from "./controller.ts";
import { displayOf } from "./display.ts";
import { Refresher } from "./refresher.ts";
import { displayPart, RequestedProps, SOURCES } from "./requested-props.ts";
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

const isSame = (one: unknown, other: unknown) => JSON.stringify(one) === JSON.stringify(other);

export class ViewModel {
  readonly controller: Controller;
  readonly refresher: Refresher;
  readonly #host: ModelHost;
  readonly #requested = new RequestedProps();
  /** The display properties, as they were when they last worked. */
  #displayed: ViewProperties = {};
  #filter: Filter | undefined;
  /** Of `data`, as it was when it was set. */
  #outline: unknown[] = [];
  /** How many calls of `export` are at work on the data. */
  #exports = 0;
  /** What the last refresh that failed has left on screen. */
  #refreshFailure = "";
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
      concluded: (isAccepted) => {
        this.#awaitsSource = false;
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
    const source = rows ?? src ?? data ?? refuse("rows", rows, "give them, or set src first");
    const outline = outlineOf(source);
    const landed = () => {
      const isUrl = typeof source === "string" || source instanceof URL;
      this.#requested.renew(isUrl ? { src: String(source), data: undefined } : { data: source });
      this.#outline = outline;
      if (controller.message === this.#refreshFailure) controller.message = "";
    };
    if (controller.session?.dataset.capabilities.isLive && !this.#requested.hasNewSource)
      refuse("the data", "a live feed", "give its rows to the feed, and not to refresh");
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
    const { standing } = this.#requested;
    const request = { state: standing, wording: standing.wording ?? {}, filter: this.#filter };
    return this.controller.open(read, request);
  }

  /** Newer rows wait until it is done. */
  async export(format: ViewFormat): Promise<Blob> {
    const { session } = this.controller;
    this.#exports++;
    try {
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
    const isShown = await this.controller.open(read, { state, wording, filter: this.#filter });
    if (isShown && !this.#host.isConnected()) this.controller.suspend();
    return isShown;
  }

  live(options: LiveOptions): Promise<Feed> {
    this.#startAfresh({});
    return this.controller.live(options);
  }

  #startAfresh(requested: ViewProperties): void {
    this.#awaitsSource = false;
    this.refresher.cancel();
    this.#requested.replace(requested);
    this.#takeFilter();
  }

  save(): SavedView {
    const { shown, loading } = this.controller;
    const { all, hasNewSource } = this.#requested;
    const { src, columns } = shown?.dataset.loaded ?? all;
    const properties = Object.fromEntries(STATE_NAMES.map((name) => [name, this.get(name)]));
    // Settings that are meant for data still to come are no part of this view.
    const settings = shown && (loading || hasNewSource) ? shown.viewState : properties;
    return savedView(settings, { src, columns });
  }

  async restore(saved: SavedView): Promise<void> {
    const state = checkSaved(saved);
    const { all, pending, hasNewSource } = this.#requested;
    const wording = all.wording ?? {};
    const source = saved.src ?? all.data ?? all.src;
    const columns = saved.columns ?? (saved.src ? undefined : all.columns);
    const isSameData = (saved.src ?? all.src) === all.src && isSame(columns, all.columns);
    if (this.#hasData && !hasNewSource && (isSameData || !source)) {
      for (const name of STATE_NAMES) delete pending[name];
      this.controller.ask(state);
      await this.controller.opened;
    } else if (source) await this.load(source, { state, columns, wording });
    else Object.assign(pending, state, { columns });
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
    this.controller.suspend();
    if (!this.#awaitsSource) this.#requested.conclude(false);
    this.#host.left();
  }

  #update(): void {
    const { controller } = this;
    const { hasNewSource } = this.#requested;
    const changed = this.#requested.take();
    const given = this.#requested.standing;
    if (DISPLAY_NAMES.some((name) => name in changed)) this.#present();
    if ("filter" in changed || hasNewSource) this.#takeFilter();
    const isChanged = STATE_NAMES.some((name) => name in changed);
    const isCleared = changed.data === null && this.#hasData;
    const source = given.data ?? given.src ?? (isCleared ? [] : undefined);
    const isWaiting = this.#awaitsSource ? !controller.loading : isChanged && !this.#hasData;
    if (source && (hasNewSource || isWaiting)) {
      this.#awaitsSource = true;
      this.#open((call) => readSource(source, given.columns, call)).catch((error) =>
        controller.report(error),
      );
    } else {
      controller.resume();
      if (isChanged) controller.set(changed);
      if ("filter" in changed) controller.filter(this.#filter);
    }
    this.refresher.wake();
    this.#host.render();
  }

  /** A bad value is reported, and the display stays as it was. */
  #present(): void {
    const { standing } = this.#requested;
    try {
      this.controller.present(displayOf(standing));
      this.#displayed = standing;
    } catch (error) {
      Object.assign(standing, displayPart(this.#displayed));
      this.controller.report(error);
    }
  }

  /** A bad filter is reported, and the one in force stays. */
  #takeFilter(): void {
    const { standing } = this.#requested;
    const given = standing.filter ?? undefined;
    if (this.#filter?.isOf(given)) return;
    try {
      this.#filter = given === undefined ? undefined : new Filter(given);
    } catch (error) {
      standing.filter = this.#filter?.given;
      this.controller.report(error);
    }
  }
}
