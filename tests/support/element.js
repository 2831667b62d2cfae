// Runs the element's model in Node, with the real engine in its worker and a scene that draws nothing.
import { EventEmitter, once } from "node:events";
import { setImmediate as nextTask } from "node:timers/promises";
import { assetUrls, moved } from "../../www/api/assets.ts";
import { NAMES, parseAttribute } from "../../www/element/host/attributes.ts";
import { ViewModel } from "../../www/element/host/model.ts";
import { Screen } from "../../www/element/host/screen.ts";
import { Camera } from "../../www/render/geometry/camera.ts";

for (const [name, url] of Object.entries(assetUrls()))
  moved[name] = url.replace("/www/api/", "/dist/");

/** The user's preference, and the callbacks that wait for a frame. Only a test makes frames. */
export const browser = { isMotionReduced: true, waiting: new Map() };
let frames = 0;
globalThis.navigator ??= {};
globalThis.matchMedia = () => ({ matches: browser.isMotionReduced });
globalThis.cancelAnimationFrame = (frame) => browser.waiting.delete(frame);
globalThis.requestAnimationFrame = (callback) => {
  browser.waiting.set(++frames, callback);
  return frames;
};

const nothing = () => {};
globalThis.ResizeObserver = class {};

/** It keeps the drawn results up to date, and has a real camera. */
function blankScene(listener) {
  const style = { setProperty: nothing };
  const surface = Object.assign(new EventTarget(), { style, setAttribute: nothing });
  const camera = new Camera(surface, listener.moved);
  const layers = {};
  let shownLayout;
  return {
    surface,
    camera,
    hasGpu: true,
    mostPoints: Infinity,
    setPoints({ layout }, keepsCamera) {
      const isSameLayout = layout === shownLayout;
      shownLayout = layout;
      if (isSameLayout || keepsCamera) return false;
      camera.goHome();
      return true;
    },
    show: (layer, drawn) => Object.assign(layers, { [layer]: drawn }),
    apply: (layer, delta) => layers[layer]?.apply(delta, 0),
    ground: { set: nothing },
    setBasemap: async () => {},
    destroy: () => camera.stop(),
    refreshPoints: nothing,
    setAppearance: nothing,
    setTime: nothing,
    setTints: nothing,
    setCells: nothing,
    setHighlights: nothing,
  };
}

/** The HTML of a template, less its listeners and directives. */
function markupOf(value) {
  if (Array.isArray(value)) return value.map(markupOf).join("");
  if (value?.strings) return String.raw({ raw: value.strings }, ...value.values.map(markupOf));
  const isText = typeof value === "string" || typeof value === "number";
  return isText ? String(value).replaceAll("<", "‹").replaceAll(">", "›") : "";
}

/** What the first element of a class says, on one line. Nothing if there is no such element. */
function textIn(markup, className) {
  const opening = new RegExp(`<(\\w+) class="${className}[" ]`).exec(markup);
  if (!opening) return undefined;
  const rest = markup.slice(opening.index);
  let depth = 0;
  const closing = [...rest.matchAll(new RegExp(`<(/?)${opening[1]}\\b`, "g"))].find(([, slash]) => {
    depth += slash ? -1 : 1;
    return depth === 0;
  });
  const words = rest.slice(0, closing.index).replaceAll(/<\/?b>/g, "");
  return words.replaceAll(/(<[^>]*>|\s)+/g, " ").trim();
}

/** Has the properties, the methods and the events of `<perdure-view>`. A listener gets the detail. */
class HeadlessView extends EventEmitter {
  static {
    for (const name of NAMES) {
      Object.defineProperty(HeadlessView.prototype, name, {
        get() {
          return this.#model.get(name);
        },
        set(value) {
          this.#model.set(name, value);
        },
      });
    }
  }

  errors = [];
  #isConnected = true;
  #model = new ViewModel({
    isConnected: () => this.#isConnected,
    makeScene: blankScene,
    emit: (name, detail) => {
      if (name === "error") this.errors.push(detail);
      else this.emit(name, detail);
      return true;
    },
    render: () => this.emit("render"),
    left: nothing,
  });
  #screen = new Screen(this.#model.controller, nothing);

  load = (source, { columns, wording = {}, ...state } = {}) =>
    this.#model.load(source, { state, columns, wording });
  live = (options) => this.#model.live(options);
  refresh = (rows) => this.#model.refresh(rows);
  save = () => this.#model.save();
  restore = (saved) => this.#model.restore(saved);
  export = (format) => this.#model.export(format);
  setAttribute = (name, text) => Object.assign(this, parseAttribute(name, text));

  /** Puts it into the document, or takes it out. */
  setConnected(isConnected) {
    this.#isConnected = isConnected;
    this.#model.schedule();
  }

  get controller() {
    return this.#model.controller;
  }

  get table() {
    return this.#model.table;
  }

  get session() {
    return this.controller.session;
  }

  /** What the panel with this class says. */
  text(className, { isSmall = false } = {}) {
    return textIn(markupOf(this.#screen.render({ isSmall })), className);
  }

  get sentence() {
    return this.text("status")
      .replace(this.text("note") ?? "", "")
      .trim();
  }

  /** Tries the condition after each render, and then returns the sentence. */
  async until(isMet) {
    await nextTask();
    while (!isMet()) {
      await once(this, "render");
      await nextTask();
    }
    return this.sentence;
  }

  /** Waits for the picture to catch up. */
  settled = () => this.until(() => !this.controller.loading && this.session?.isSettled);
  /** Waits for the linked views too. */
  idle = () => this.until(() => !this.controller.loading && this.session?.isIdle);

  async says(words) {
    await this.until(() => this.sentence.includes(words));
    return this.settled();
  }

  /** Sets properties as a host does, and waits for all that follows. */
  change(properties) {
    Object.assign(this, properties);
    return this.idle();
  }

  /** Changes settings as a control does, and waits for the picture. */
  ask(state) {
    this.session.ask(state);
    return this.settled();
  }

  /** Chooses a result of the list, as a click does. */
  choose(index) {
    this.session.visit(this.session.ranking.at(index));
    return this.idle();
  }
}

/** An element with these properties, which ends with the test. */
export function headless(t, properties) {
  const view = new HeadlessView();
  t.after(() => view.setConnected(false));
  return Object.assign(view, { budget: 10_000, ...properties });
}

/** The same, once it has shown its data. */
export async function showing(t, data, properties) {
  const view = headless(t, { data, ...properties });
  await view.idle();
  return view;
}
