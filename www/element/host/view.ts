/** `<perdure-view>`: its public surface, and its ties to the document. The logic is its model's. */
import { render } from "lit-html";
import { refuse } from "../../api/checks.ts";
import type { TableOptions } from "../../api/table.ts";
import { Scene } from "../../render/scene.ts";
import type { InputData, ViewData, ViewSource } from "../data/source.ts";
import type { Feed } from "../drivers/stream-driver.ts";
import { styleSheet } from "../panels/styles.ts";
import type { ViewEvents } from "../session/events.ts";
import { FORMATS, type ViewFormat } from "../session/formats.ts";
import type { LiveOptions } from "../session/prepare.ts";
import type { SavedView, ViewState } from "../session/view-state.ts";
import type { Wording } from "../text/words.ts";
import { ATTRIBUTES, NAMES, parseAttribute, type ViewProperties } from "./attributes.ts";
import type { LiveTrackOptions, TrackFeed } from "./live-options.ts";
import { ViewModel } from "./model.ts";
import { NextFrame } from "./next-frame.ts";
import { Screen } from "./screen.ts";
import { Surroundings } from "./surroundings.ts";

export interface LoadOptions extends ViewState {
  columns?: TableOptions;
  wording?: Wording;
}

/** On a server there is no HTMLElement, and the class is never constructed. */
const Base = (globalThis.HTMLElement ?? class {}) as { new (): HTMLElement & ViewProperties };

export class PerdureView extends Base {
  static readonly observedAttributes: string[] = Object.values(ATTRIBUTES).flatMap(
    (attribute) => attribute?.name ?? [],
  );

  static {
    for (const name of NAMES) {
      Object.defineProperty(PerdureView.prototype, name, {
        configurable: true,
        get(this: PerdureView) {
          return this.#model.get(name);
        },
        set(this: PerdureView, value: unknown) {
          this.#model.set(name, value);
        },
      });
    }
  }

  readonly #root = this.attachShadow({ mode: "open" });
  readonly #surroundings = new Surroundings(this);
  readonly #rendering = new NextFrame(() => this.#render());
  readonly #model = new ViewModel({
    isConnected: () => this.isConnected,
    makeScene: (listener) => new Scene(listener),
    emit: (name, detail) =>
      this.dispatchEvent(new CustomEvent(name, { detail, cancelable: name === "error" })),
    render: this.#rendering.request,
    left: () => {
      this.#surroundings.unwatch();
      render(undefined, this.#root);
    },
  });
  readonly #controller = this.#model.controller;
  readonly #screen = new Screen(this.#controller, this.#rendering.request);

  constructor() {
    super();
    this.#root.adoptedStyleSheets = [styleSheet(), this.#surroundings.sheet];
    this.#root.append(this.#surroundings.ruler);
    // What was set before the element was defined hides its accessors.
    for (const name of NAMES.filter((name) => Object.hasOwn(this, name))) {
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
    return this.#model.table;
  }

  /**
   * Shows other data. Settings that are left out start at values that suit it. If it fails, or
   * gives false because it was cancelled or overtaken, the present data stays.
   */
  async load(
    source: ViewSource | Promise<ViewSource>,
    { columns, wording = {}, ...state }: LoadOptions = {},
  ): Promise<boolean> {
    return this.#model.load(source, { state, columns, wording });
  }

  /**
   * Shows newer rows of the same data, or with none, reads `src` or `data` again. The viewer keeps
   * their place. It gives false if a later call, or other data, took the place of these rows.
   */
  refresh(rows?: ViewSource): Promise<boolean> {
    return this.#model.refresh(rows);
  }

  /** Shows things as they move, in place of other data, and fires `matured` and `ended`. */
  live(options: LiveTrackOptions): Promise<TrackFeed>;
  /** Shows points as they open and close, in place of other data. */
  live(options: LiveOptions): Promise<Feed>;
  live(options: LiveOptions | LiveTrackOptions): Promise<Feed | TrackFeed> {
    return this.#model.live(options);
  }

  /** The settings, the camera and the selection as plain JSON, with the data's URL if it has one. */
  save(): SavedView {
    return this.#model.save();
  }

  /** Brings back a saved view. One without a URL applies to the present data. */
  restore(saved: SavedView): Promise<void> {
    return this.#model.restore(saved);
  }

  /** The results or the picture as a file. */
  async export(format: ViewFormat): Promise<Blob> {
    if (!Object.hasOwn(FORMATS, format))
      refuse("format", format, `use ${Object.keys(FORMATS).join(", ")}`);
    this.#rendering.flush();
    return this.#model.export(format);
  }

  /** Reads the colours again. Call it after changing a `--perdure-` property. */
  restyle(): void {
    this.#surroundings.readScheme();
    this.#controller.stage.restyle();
    if (this.chart) this.#rendering.request();
  }

  attributeChangedCallback(attribute: string, _: string | null, text: string | null): void {
    Object.assign(this, parseAttribute(attribute, text));
  }

  connectedCallback(): void {
    this.#surroundings.watch(() => this.restyle(), this.#rendering.request);
    this.#model.schedule();
  }

  disconnectedCallback(): void {
    this.#model.schedule();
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
