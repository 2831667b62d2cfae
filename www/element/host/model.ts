/** All of `<perdure-view>` that needs no document: it turns properties and calls into requests. */
import type { TableOptions } from "../../api/table.ts";
import type { CallOptions } from "../../api/worker.ts";
import { readSource, type ViewSource } from "../data/source.ts";
import { checkFilter, type RowFilter } from "../data/subset.ts";
import type { Feed } from "../drivers/stream-driver.ts";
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
  readonly #host: ModelHost;
  readonly #requested = new RequestedProps();
  /** The display properties, as they were when they last worked. */
  #displayed: ViewProperties = {};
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
    // A framework may set the same data again at each render.
    const isRepeat =
      SOURCES.includes(name) && (name === "columns" ? isSame : Object.is)(value, this.get(name));
    if (isRepeat && this.#hasData) return;
    if (DISPLAY_NAMES.includes(name as never) && isSame(value, this.get(name))) return;
    this.#requested.pending[name] = value as never;
    this.schedule();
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
    };
    if (!(source instanceof Promise)) noteSource(source);
    const read = async (call: CallOptions) => {
      const given = await source;
      if (!call.signal?.aborted) noteSource(given);
      return readSource(given, columns, call);
    };
    const isShown = await this.controller.open(read, { state, wording });
    if (isShown && !this.#host.isConnected()) this.controller.suspend();
    return isShown;
  }

  live(options: LiveOptions): Promise<Feed> {
    this.#startAfresh({});
    return this.controller.live(options);
  }

  #startAfresh(requested: ViewProperties): void {
    this.#awaitsSource = false;
    this.#requested.replace(requested);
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
    const filter = this.#checkedFilter();
    const isChanged = STATE_NAMES.some((name) => name in changed);
    const source = given.data ?? given.src;
    const isWaiting = this.#awaitsSource ? !controller.loading : isChanged && !this.#hasData;
    if (source && (hasNewSource || isWaiting)) {
      this.#awaitsSource = true;
      const request = { state: given, wording: given.wording ?? {}, filter };
      controller
        .open((call) => readSource(source, given.columns, call), request)
        .catch((error) => controller.report(error));
    } else {
      controller.resume();
      if (isChanged) controller.set(changed);
      if ("filter" in changed) controller.filter(filter);
    }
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
  #checkedFilter(): RowFilter | undefined {
    const { standing } = this.#requested;
    try {
      return checkFilter(standing.filter);
    } catch (error) {
      standing.filter = this.controller.shown?.dataset.filter;
      this.controller.report(error);
      return standing.filter;
    }
  }
}
