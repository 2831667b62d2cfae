/** `<perdure-view>`: its attributes, properties, methods and events. The work is the explorer's. */
import { render } from "lit-html";
import { refuse } from "../api/checks.ts";
import type { TableOptions } from "../api/table.ts";
import { ATTRIBUTES, type ViewProperties } from "./attributes.ts";
import type { Wording } from "./dataset.ts";
import { FORMATS, toBlob, type ViewFormat } from "./downloads.ts";
import type { ViewEvents } from "./events.ts";
import { Explorer } from "./explorer.ts";
import type { Feed, LiveOptions } from "./live.ts";
import { readSource, type ViewData, type ViewSource } from "./source.ts";
import { checkSaved, type SavedView, STATE_NAMES, type ViewState } from "./state.ts";
import { styleSheet } from "./styles.ts";
import { PANELS, template } from "./template.ts";

export interface LoadOptions extends ViewState {
  columns?: TableOptions;
  wording?: Wording;
}

type Name = keyof ViewProperties;
const SOURCES: Name[] = ["src", "data", "columns"];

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
          const isCurrent =
            STATE_NAMES.includes(name as never) &&
            !this.#changed.has(name) &&
            !this.#explorer.loading;
          const state: ViewProperties | undefined = isCurrent
            ? this.#explorer.show?.state
            : undefined;
          return (state ?? this.#given)[name];
        },
        set(this: PerdureView, value: never) {
          // A framework may set the same data again at each render.
          if (
            SOURCES.includes(name) &&
            (name === "columns"
              ? JSON.stringify(value) === JSON.stringify(this.#given.columns)
              : value === this.#given[name])
          )
            return;
          // React sets properties, even from the text that JSX gives.
          const isSpelled =
            typeof value === "string" &&
            ["eps", "window", "columns", "wording", "cells", "axes", "selection"].includes(name);
          this.#given[name] = isSpelled ? (ATTRIBUTES[name]?.parse(value) as never) : value;
          this.#changed.add(name);
          this.#schedule();
        },
      });
    }
  }

  /** What the host has set, and what a user has set since. */
  #given: ViewProperties = {};
  readonly #changed = new Set<Name>();
  readonly #root = this.attachShadow({ mode: "open" });
  readonly #explorer = new Explorer({
    render: () => this.#schedule(),
    emit: (name, detail) =>
      this.dispatchEvent(new CustomEvent(name, { detail, cancelable: name === "error" })),
    touched: ({ pattern, metric, radius, tau, eps }) => {
      // Other data keeps the query that a user chose. A radius does not outlast its metric.
      const kept = Object.entries({ pattern, metric, radius, tau, eps }).filter(
        ([, value]) => value !== undefined,
      );
      Object.assign(
        this.#given,
        metric && { radius: undefined, tau: undefined },
        Object.fromEntries(kept),
      );
    },
  });
  #isScheduled = false;
  /** Brings back what was shown when the element left the document. */
  #resume: (() => void) | undefined;
  #listening: AbortController | undefined;

  constructor() {
    super();
    this.#root.adoptedStyleSheets = [styleSheet()];
    // What was set before the element was defined hides its accessors.
    for (const name of (Object.keys(ATTRIBUTES) as Name[]).filter((name) =>
      Object.hasOwn(this, name),
    )) {
      const value = this[name];
      delete this[name];
      Object.assign(this, { [name]: value });
    }
  }

  /** The points that are shown, to which rows refer. Read from a file, they are a whole table. */
  get table(): ViewData | undefined {
    return this.#explorer.show?.dataset.data;
  }

  /**
   * Shows other data. Settings that are left out start at values that suit it. If it fails, or
   * gives false because it was cancelled or overtaken, the present data stays.
   */
  async load(
    source: ViewSource | Promise<ViewSource>,
    { columns, wording = {}, ...state }: LoadOptions = {},
  ): Promise<boolean> {
    this.#drop([...SOURCES, ...STATE_NAMES]);
    const isShown = await this.#explorer.open(
      async (call) => readSource(await source, columns, call),
      state,
      wording,
    );
    if (!isShown) return false;
    const { src, content, data } = this.#explorer.show?.dataset.loaded ?? {};
    const { panels, budget } = this.#given;
    const later = Object.fromEntries([...this.#changed].map((name) => [name, this.#given[name]]));
    this.#given = {
      panels,
      budget,
      columns,
      wording,
      ...state,
      ...(src ? { src } : { data: content ?? data }),
      ...later,
    };
    if (!this.isConnected) this.#resume = this.#explorer.suspend();
    return true;
  }

  /** Shows points as they open and close, in place of other data. */
  live(options: LiveOptions): Promise<Feed> {
    this.#drop([...SOURCES, ...STATE_NAMES]);
    this.#given = { panels: this.#given.panels, budget: this.#given.budget };
    return this.#explorer.live(options);
  }

  #drop(names: Name[]): void {
    for (const name of names) this.#changed.delete(name);
    this.#resume = undefined;
  }

  /** The settings, the camera and the selection as plain JSON, with the data's URL if it has one. */
  save(): SavedView {
    const { src, columns } = this.#explorer.show?.dataset.loaded ?? this.#given;
    const state = Object.fromEntries(STATE_NAMES.map((name) => [name, this[name]]));
    return JSON.parse(JSON.stringify({ version: 1, src, columns, ...state }));
  }

  /** Brings back a saved view. One without a URL applies to the present data. */
  async restore(saved: SavedView): Promise<void> {
    const state = checkSaved(saved);
    const { src, data, columns, wording } = this.#given;
    const { show, loading } = this.#explorer;
    const source = saved.src ?? data ?? src;
    const isSameData =
      (saved.src ?? src) === src &&
      JSON.stringify(saved.columns ?? columns) === JSON.stringify(columns);
    const isReady = show && !loading && !SOURCES.some((name) => this.#changed.has(name));
    if (source && !(isReady && isSameData)) {
      await this.load(source, {
        ...state,
        columns: saved.columns ?? (saved.src ? undefined : columns),
        wording,
      });
      return;
    }
    this.#drop(STATE_NAMES);
    Object.assign(this.#given, state);
    this.#explorer.set(state);
  }

  /** The results or the picture as a file. */
  async export(format: ViewFormat): Promise<Blob> {
    const { show } = this.#explorer;
    if (!Object.hasOwn(FORMATS, format))
      refuse("format", format, `use ${Object.keys(FORMATS).join(", ")}`);
    return toBlob(show ?? refuse("the data", show, "wait for the ready event"), format);
  }

  /** Reads the colours again. Call it after changing a `--perdure-` property. */
  restyle(): void {
    this.#explorer.restyle();
  }

  attributeChangedCallback(attribute: string, _: string | null, text: string | null): void {
    const [name, { parse }] = Object.entries(ATTRIBUTES).find(
      ([, known]) => known?.name === attribute,
    ) as [Name, { parse(text: string | null): unknown }];
    Object.assign(this, { [name]: parse(text) });
  }

  connectedCallback(): void {
    this.#listening ??= this.#watchTheme();
    this.#schedule();
  }

  /** A theme is most often switched by the system, or by a class or a style on the root or here. */
  #watchTheme(): AbortController {
    const [listening, restyle] = [new AbortController(), () => this.restyle()];
    const { signal } = listening;
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", restyle, { signal });
    const observer = new MutationObserver(restyle);
    for (const node of [this, document.documentElement, document.body ?? this])
      observer.observe(node, { attributes: true });
    signal.addEventListener("abort", () => observer.disconnect());
    return listening;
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
    const wasLoading = this.#explorer.loading && !this.#explorer.show;
    this.#resume = this.#explorer.suspend();
    if (wasLoading) this.#changed.add(this.#given.data ? "data" : "src");
    render(undefined, this.#root);
  }

  #update(): void {
    const [explorer, given, changed, resume] = [
      this.#explorer,
      this.#given,
      [...this.#changed],
      this.#resume,
    ];
    this.#changed.clear();
    this.#resume = undefined;
    if (changed.includes("budget")) {
      explorer.fixedBudget =
        Math.min(1_000_000, Math.max(0, Math.floor(Number(given.budget)))) || undefined;
      explorer.show?.follow();
    }
    const state = STATE_NAMES.filter((name) => changed.includes(name));
    const source =
      (changed.includes("src") && !changed.includes("data") ? undefined : given.data) ?? given.src;
    const isStuck = state.length > 0 && !explorer.show && !explorer.loading && !resume;
    if (source && (isStuck || SOURCES.some((name) => changed.includes(name)))) {
      if (source === given.src) given.data = undefined;
      explorer
        .open((call) => readSource(source, given.columns, call), given, given.wording ?? {})
        .catch((error) => explorer.report(error));
    } else {
      resume?.();
      if (state.length > 0)
        explorer.set(Object.fromEntries(state.map((name) => [name, given[name]])));
    }
    render(template(explorer, given.panels?.split(/[\s,]+/) ?? PANELS), this.#root);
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
