/** `<perdure-view>`: its attributes, properties, methods and events. The work is the controller's. */
import { render } from "lit-html";
import { refuse } from "../../api/checks.ts";
import type { TableOptions } from "../../api/table.ts";
import type { CallOptions } from "../../api/worker.ts";
import { type InputData, readSource, type ViewData, type ViewSource } from "../data/source.ts";
import { checkFilter, type RowFilter } from "../data/subset.ts";
import type { Feed } from "../drivers/stream-driver.ts";
import { styleSheet } from "../panels/styles.ts";
import { FORMATS, toBlob, type ViewFormat } from "../session/downloads.ts";
import type { ViewEvents } from "../session/events.ts";
import type { LiveOptions } from "../session/prepare.ts";
import {
  checkSaved,
  type SavedView,
  STATE_NAMES,
  savedView,
  type ViewState,
} from "../session/view-state.ts";
import type { Wording } from "../text/words.ts";
import { ATTRIBUTES, DISPLAY_NAMES, type ViewProperties } from "./attributes.ts";
import { Controller } from "./controller.ts";
import { displayOf } from "./display.ts";
import { NextFrame } from "./next-frame.ts";
import { displayPart, type Name, RequestedProps, SOURCES } from "./requested-props.ts";
import { Screen } from "./screen.ts";
import { Surroundings } from "./surroundings.ts";

export interface LoadOptions extends ViewState {
  columns?: TableOptions;
  wording?: Wording;
}

/** The properties that are not text, but may be given as their attribute's text. */
const SPELLED: Name[] = [
  "eps",
  "window",
  "columns",
  "wording",
  "cells",
  "axes",
  "selection",
  "tooltipColumns",
  "strings",
  "basemap",
];

const isSame = (one: unknown, other: unknown) => JSON.stringify(one) === JSON.stringify(other);

/** On a server there is no HTMLElement, and the class is never constructed. */
const Base = (globalThis.HTMLElement ?? class {}) as { new (): HTMLElement & ViewProperties };

export class PerdureView extends Base {
  static readonly observedAttributes: string[] = Object.values(ATTRIBUTES).flatMap(
    (attribute) => attribute?.name ?? [],
  );

  static {
    for (const name of Object.keys(ATTRIBUTES) as Name[]) {
      Object.defineProperty(PerdureView.prototype, name, {
        configurable: true,
        get(this: PerdureView) {
          const { all, pending } = this.#requested;
          const isCurrent = STATE_NAMES.includes(name as never) && !(name in pending);
          const state: ViewProperties | undefined = isCurrent
            ? this.#controller.viewState
            : undefined;
          return (state ?? all)[name];
        },
        set(this: PerdureView, value: never) {
          // React sets properties, even from the text that JSX gives.
          const isSpelled = typeof value === "string" && SPELLED.includes(name);
          const parsed = isSpelled ? (ATTRIBUTES[name]?.parse(value) as never) : value;
          // A framework may set the same data again at each render.
          const isRepeat =
            SOURCES.includes(name) && (name === "columns" ? isSame : Object.is)(parsed, this[name]);
          if (isRepeat && this.#hasData) return;
          if (DISPLAY_NAMES.includes(name as never) && isSame(parsed, this[name])) return;
          this.#requested.pending[name] = parsed;
          this.#schedule();
        },
      });
    }
  }

  readonly #requested = new RequestedProps();
  readonly #root = this.attachShadow({ mode: "open" });
  readonly #surroundings = new Surroundings(this);
  readonly #rendering = new NextFrame(() => this.#render());
  readonly #controller = new Controller({
    render: () => this.#schedule(),
    holdsTau: () => this.#requested.holdsTau,
    emit: (name, detail) =>
      this.dispatchEvent(new CustomEvent(name, { detail, cancelable: name === "error" })),
    touched: (state, isOtherMetric) => this.#requested.follow(state, isOtherMetric),
    settled: (isAccepted) => {
      this.#isOutdated = false;
      this.#requested.settle(isAccepted);
    },
  });
  readonly #screen = new Screen(this.#controller, this.#rendering.request);
  /** The display properties, as they were when they last worked. */
  #displayed: ViewProperties = {};
  #isScheduled = false;
  /** Whether `src` or `data` was set, and has neither come nor failed. */
  #isOutdated = false;
  #listening: AbortController | undefined;

  constructor() {
    super();
    this.#root.adoptedStyleSheets = [styleSheet(), this.#surroundings.sheet];
    this.#root.append(this.#surroundings.ruler);
    // What was set before the element was defined hides its accessors.
    for (const name of (Object.keys(ATTRIBUTES) as Name[]).filter((name) =>
      Object.hasOwn(this, name),
    )) {
      const value = this[name];
      delete this[name];
      Object.assign(this, { [name]: value });
    }
  }

  /** The points, the fixes or the contacts, as they were given or read. */
  get input(): InputData | undefined {
    return this.#controller.shown?.dataset.loaded.data;
  }

  /** What rows refer to: the points, or else the entities. Points from a file are a whole table. */
  get table(): ViewData | undefined {
    return this.#controller.shown?.dataset.data;
  }

  get #hasData(): boolean {
    return Boolean(this.#controller.shown ?? this.#controller.loading);
  }

  /**
   * Shows other data. Settings that are left out start at values that suit it. If it fails, or
   * gives false because it was cancelled or overtaken, the present data stays.
   */
  async load(
    source: ViewSource | Promise<ViewSource>,
    { columns, wording = {}, ...state }: LoadOptions = {},
  ): Promise<boolean> {
    const { pattern, metric, radius, tau, eps, bridge, maxGap, edges } = state;
    this.#startAfresh({
      columns,
      wording,
      pattern,
      metric,
      radius,
      tau,
      eps,
      bridge,
      maxGap,
      edges,
    });
    const name = (given: ViewSource) => {
      const isUrl = typeof given === "string" || given instanceof URL;
      Object.assign(this.#requested.standing, isUrl ? { src: String(given) } : { data: given });
    };
    if (!(source instanceof Promise)) name(source);
    const read = async (call: CallOptions) => {
      const given = await source;
      if (!call.signal?.aborted) name(given);
      return readSource(given, columns, call);
    };
    const isShown = await this.#controller.open(read, { state, wording });
    if (isShown && !this.isConnected) this.#controller.suspend();
    return isShown;
  }

  /** Shows points as they open and close, in place of other data. */
  live(options: LiveOptions): Promise<Feed> {
    this.#startAfresh({});
    return this.#controller.live(options);
  }

  #startAfresh(requested: ViewProperties): void {
    this.#isOutdated = false;
    this.#requested.replace(requested);
  }

  /** The settings, the camera and the selection as plain JSON, with the data's URL if it has one. */
  save(): SavedView {
    const { shown, loading } = this.#controller;
    const { all, hasNewSource } = this.#requested;
    const { src, columns } = shown?.dataset.loaded ?? all;
    // Settings that are meant for data still to come are no part of this view.
    const settings: ViewState = shown && (loading || hasNewSource) ? shown.viewState : this;
    return savedView(settings, { src, columns });
  }

  /** Brings back a saved view. One without a URL applies to the present data. */
  async restore(saved: SavedView): Promise<void> {
    const state = checkSaved(saved);
    const { all, pending, hasNewSource } = this.#requested;
    const source = saved.src ?? all.data ?? all.src;
    const columns = saved.columns ?? (saved.src ? undefined : all.columns);
    const isSameData = (saved.src ?? all.src) === all.src && isSame(columns, all.columns);
    if (this.#hasData && !hasNewSource && (isSameData || !source)) {
      for (const name of STATE_NAMES) delete pending[name];
      this.#controller.ask(state);
      await this.#controller.opened;
    } else if (source) await this.load(source, { ...state, columns, wording: all.wording });
    else Object.assign(pending, state, { columns });
  }

  /** The results or the picture as a file. */
  async export(format: ViewFormat): Promise<Blob> {
    const { session } = this.#controller;
    if (!Object.hasOwn(FORMATS, format))
      refuse("format", format, `use ${Object.keys(FORMATS).join(", ")}`);
    this.#rendering.flush();
    return toBlob(session ?? refuse("the data", session, "wait for the ready event"), format);
  }

  /** Reads the colours again. Call it after changing a `--perdure-` property. */
  restyle(): void {
    this.#surroundings.readScheme();
    this.#controller.stage.restyle();
  }

  attributeChangedCallback(attribute: string, _: string | null, text: string | null): void {
    const [name, { parse }] = Object.entries(ATTRIBUTES).find(
      ([, known]) => known?.name === attribute,
    ) as [Name, { parse(text: string | null): unknown }];
    Object.assign(this, { [name]: parse(text) });
  }

  connectedCallback(): void {
    if (!this.#listening) {
      this.#listening = new AbortController();
      const restyle = () => this.restyle();
      this.#surroundings.watch(this.#listening.signal, restyle, this.#rendering.request);
    }
    this.#schedule();
  }

  disconnectedCallback(): void {
    this.#schedule();
  }

  /** Changes wait for a microtask, so several are one, and a listener may make them safely. */
  #schedule(): void {
    if (this.#isScheduled) return;
    this.#isScheduled = true;
    queueMicrotask(() => {
      this.#isScheduled = false;
      if (this.isConnected) this.#update();
      else if (this.#listening) this.#leave();
    });
  }

  #leave(): void {
    this.#listening?.abort();
    this.#listening = undefined;
    this.#controller.suspend();
    if (!this.#isOutdated) this.#requested.settle(false);
    render(undefined, this.#root);
  }

  #update(): void {
    const controller = this.#controller;
    const { hasNewSource } = this.#requested;
    const changed = this.#requested.take();
    const given = this.#requested.standing;
    if (DISPLAY_NAMES.some((name) => name in changed)) this.#present();
    const filter = this.#checkedFilter();
    const isChanged = STATE_NAMES.some((name) => name in changed);
    const source = given.data ?? given.src;
    const isWaiting = this.#isOutdated ? !controller.loading : isChanged && !this.#hasData;
    if (source && (hasNewSource || isWaiting)) {
      this.#isOutdated = true;
      const request = { state: given, wording: given.wording ?? {}, filter };
      controller
        .open((call) => readSource(source, given.columns, call), request)
        .catch((error) => controller.report(error));
    } else {
      controller.resume();
      if (isChanged) controller.set(changed);
      if ("filter" in changed) controller.filter(filter);
    }
    this.#rendering.request();
  }

  /** A bad value is reported, and the display stays as it was. */
  #present(): void {
    const { standing } = this.#requested;
    try {
      this.#controller.present(displayOf(standing));
      this.#displayed = standing;
    } catch (error) {
      Object.assign(standing, displayPart(this.#displayed));
      this.#controller.report(error);
    }
  }

  /** A bad filter is reported, and the one in force stays. */
  #checkedFilter(): RowFilter | undefined {
    const { standing } = this.#requested;
    try {
      return checkFilter(standing.filter);
    } catch (error) {
      standing.filter = this.#controller.shown?.dataset.filter;
      this.#controller.report(error);
      return standing.filter;
    }
  }

  #render(): void {
    if (!this.isConnected) return;
    if (!this.#surroundings.isMeasured) this.#surroundings.measure();
    render(this.#screen.render(this.#surroundings), this.#root);
  }

  declare addEventListener: (<Type extends keyof ViewEvents>(
    type: Type,
    listener: (event: ViewEvents[Type]) => void,
    options?: boolean | AddEventListenerOptions,
  ) => void) &
    HTMLElement["addEventListener"];
  declare removeEventListener: (<Type extends keyof ViewEvents>(
    type: Type,
    listener: (event: ViewEvents[Type]) => void,
    options?: boolean | EventListenerOptions,
  ) => void) &
    HTMLElement["removeEventListener"];
}
