/** The picture: it knows points and batches, and nothing of the engine. */
import type KDBush from "kdbush";
import type { DeltaArrays } from "../api/batch.ts";
import { CanvasStack } from "./canvas-stack.ts";
import { Camera, isMotionReduced } from "./geometry/camera.ts";
import { extentOf } from "./geometry/layout.ts";
import type { Pixel } from "./geometry/viewport.ts";
import { GlPainter } from "./gl/painter.ts";
import { Ground } from "./map/ground.ts";
import type { Basemap } from "./map/tiles.ts";
import { prepareBackground } from "./pen/canvases.ts";
import { drawOverlay } from "./pen/overlay.ts";
import { penPainter } from "./pen/painter.ts";
import { canvasPen } from "./pen/pens.ts";
import { indexPoints, patternAt, pointsAt, trailAt } from "./picking.ts";
import type { DrawnResults } from "./state/drawn.ts";
import type { Caption } from "./state/legend.ts";
import { CHANGE_SECONDS, SETTLED } from "./state/measures.ts";
import {
  type Appearance,
  type Change,
  type Frame,
  type Highlight,
  isOverAllTracks,
  type Layer,
  type Painter,
  type PointData,
  type RenderState,
  type Tints,
} from "./state/render-state.ts";
import { Slice } from "./state/slice.ts";
import { readTheme, type Theme } from "./state/theme.ts";
import type { Way } from "./tracks/ways.ts";

/** Degrees by which a figure or a disc may reach beyond its points. */
const OVERHANG = 20;
/** A saved picture has at least this many pixels for each CSS pixel. */
const EXPORT_DENSITY = 2;
/** The longest side of a 2D canvas that every browser allows. */
const MOST_2D_SIDE = 16_384;
/** Among tracks, no more results than this fade for one change, and no more rings glow. */
const MOST_GLOWING = 500;
/** While a picture is made in slices, what there is of it is shown after so many milliseconds. */
const INTERIM = 400;
const PLAIN: Appearance = {
  range: [0, 1],
  shortest: 0,
  window: [0, 1],
  period: [-Infinity, Infinity],
  briefBelow: 0,
  time: undefined,
};

export interface SceneListener {
  moved(): void;
  /** `lacksTiles` has changed. */
  tilesChanged(): void;
  /** The milliseconds from a frame in which the picture was drawn to the next. */
  paced(milliseconds: number): void;
}

export class Scene {
  readonly camera: Camera;
  /** Holds the canvases, and takes the pointer and the keys. */
  readonly surface = document.createElement("div");
  /** Whether some of the basemap that is in sight could not be loaded. */
  lacksTiles = false;
  readonly #canvases = new CanvasStack(this.surface, () => this.#invalidate());
  readonly ground = new Ground(() => this.#invalidate());
  #changes: Change[] = [];
  readonly #gl = this.#canvases.main.getContext("webgl2", { stencil: true });
  readonly #listener: SceneListener;
  readonly #listening = new AbortController();
  #painter: Painter | undefined;
  #pointData: PointData | undefined;
  #layers: Partial<Record<Layer, DrawnResults>> = {};
  /** The longest side of a canvas or a texture, in device pixels. */
  readonly #mostSide: number = this.#gl?.getParameter(this.#gl.MAX_TEXTURE_SIZE) ?? MOST_2D_SIDE;
  #appearance = PLAIN;
  #tints: Tints | undefined;
  #cells: Float64Array | undefined;
  #highlights: Highlight[] = [];
  /** On a map, the longitudes between which the points lie. */
  #extent = { west: 0, east: 0 };
  #pointIndex: KDBush | undefined;
  #theme: Theme | undefined;
  #changingUntil = 0;
  #request = 0;
  #isStale = false;
  #revision = 0;
  /** The timer of the next slice, while parts of the picture are still to be made. */
  #catchingUp: ReturnType<typeof setTimeout> | undefined;
  /** When the last frame began, if the picture was drawn in it. */
  #drewAt: number | undefined;
  readonly #resizer = new ResizeObserver(([{ contentRect }]) => {
    if (contentRect.width === 0 || contentRect.height === 0) return;
    this.camera.resize(contentRect.width, contentRect.height);
    this.restyle();
  });

  constructor(listener: SceneListener) {
    const { signal } = this.#listening;
    this.#listener = listener;
    this.camera = new Camera(this.surface, () => {
      this.#invalidate();
      listener.moved();
    });
    const lose = (event: Event) => {
      event.preventDefault();
      this.#painter = undefined;
    };
    const { main, overlay } = this.#canvases;
    main.addEventListener("webglcontextlost", lose, { signal });
    main.addEventListener("webglcontextrestored", () => this.#build(), { signal });
    const restore = () => {
      this.#canvases.forget();
      this.#invalidate();
    };
    overlay.addEventListener("contextrestored", restore, { signal });
    this.#watchDensity();
    this.#resizer.observe(this.surface);
    this.#build();
  }

  get hasGpu(): boolean {
    return this.#gl !== null;
  }

  /** The surface must be on the page. */
  get theme(): Theme {
    this.#theme ??= readTheme(this.surface);
    return this.#theme;
  }

  get mostPoints(): number {
    return this.#mostSide ** 2;
  }

  /** Browser zoom, or another screen, may change the pixels without changing the size. */
  #watchDensity(): void {
    const changed = () => {
      this.#watchDensity();
      this.#invalidate();
    };
    const options = { once: true, signal: this.#listening.signal };
    matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener(
      "change",
      changed,
      options,
    );
  }

  #build(): void {
    if (this.#gl?.isContextLost()) return;
    this.#painter = this.#gl ? new GlPainter(this.#gl) : penPainter(this.#canvases.main);
    this.refreshPoints();
    if (this.#tints) this.#painter.setTints?.(this.#tints);
    for (const [layer, drawn] of Object.entries(this.#layers)) this.show(layer as Layer, drawn);
  }

  /** Starts over with other points. Returns whether the camera has started over too. */
  setPoints(pointData: PointData, keepsCamera = false): boolean {
    const { home, kind } = pointData.layout;
    const { positions } = pointData.tracks?.fixes ?? pointData.layout;
    const isSameLayout = pointData.layout === this.#pointData?.layout;
    this.#pointData = pointData;
    this.#layers = {};
    this.#cells = undefined;
    this.#highlights = [];
    this.#appearance = PLAIN;
    this.#extent = extentOf(positions);
    // The sea of a map has a colour of its own.
    if (this.surface.hasAttribute("data-map") !== (kind === "map")) {
      this.surface.toggleAttribute("data-map");
      this.restyle();
    }
    this.refreshPoints();
    this.setTints(undefined);
    if (isSameLayout || keepsCamera) return false;
    this.camera.goHome();
    this.camera.setHome(home, kind === "map");
    return true;
  }

  /** Takes note that the points have been changed in place. */
  refreshPoints(): void {
    this.#pointIndex = undefined;
    this.#revision++;
    if (this.#pointData) this.#painter?.setPoints?.(this.#pointData);
    this.#invalidate();
  }

  /** Replaces what a layer holds. */
  show(layer: Layer, drawn: DrawnResults | undefined): void {
    this.#layers[layer] = drawn;
    if (layer === "patterns") {
      this.#changes = [];
      this.#revision++;
    }
    if (drawn) this.#painter?.setDrawn?.(layer, drawn);
    this.#invalidate();
  }

  /** Changes a layer. Unless `isQuiet`, the patterns that come glow and those that go fade. */
  apply(layer: Layer, delta: DeltaArrays, isQuiet: boolean): void {
    const drawn = this.#layers[layer];
    const isAbrupt = isQuiet || layer === "edges" || !this.hasGpu || isMotionReduced();
    const time = isAbrupt ? SETTLED : performance.now() / 1000;
    if (!drawn) return;
    const { slots } = drawn;
    const fading = isAbrupt || !this.#pointData?.tracks ? 0 : delta.removed.exact.length;
    const ways = Array.from({ length: Math.min(fading, MOST_GLOWING) }, (_, index) =>
      slots.knownWay(slots.find(delta.removed, index)),
    );
    const words = drawn.apply(delta, time);
    if (layer === "patterns") this.#revision++;
    if (!isAbrupt) this.#noteChange(drawn, delta.added.exact.length, ways, time);
    const dirty = slots.takeDirty();
    const ghosts = isAbrupt ? undefined : { batch: delta.removed, words, ways };
    this.#painter?.change?.(layer, { dirty, ghosts, time });
    if (delta.added.exact.length + delta.removed.exact.length > 0) {
      this.#changingUntil = Math.max(this.#changingUntil, time + CHANGE_SECONDS);
    }
    this.#invalidate();
  }

  /** The results that were added are in the last slots. */
  #noteChange(
    { slots }: DrawnResults,
    added: number,
    removed: (Way | undefined)[],
    time: number,
  ): void {
    const tracks = this.#pointData?.tracks;
    if (!tracks || this.#appearance.time !== undefined) return;
    const slice = new Slice();
    const ways = Array.from({ length: Math.min(added, MOST_GLOWING) }, (_, at) =>
      slots.way(slots.length - added + at, tracks, slice),
    );
    const known = (all: (Way | undefined)[]) => all.filter((way) => way !== undefined);
    this.#changes = this.#changes.filter((change) => time - change.time < CHANGE_SECONDS);
    this.#changes.push({ added: known(ways), removed: known(removed), time });
  }

  setAppearance(appearance: Partial<Appearance>): void {
    this.#appearance = { ...this.#appearance, ...appearance };
    this.#invalidate();
  }

  setTime(time: number | undefined): void {
    if (time !== this.#appearance.time) this.setAppearance({ time });
  }

  setTints(tints: Tints | undefined): void {
    if (tints === this.#tints) return;
    this.#tints = tints;
    this.#painter?.setTints?.(tints);
    this.#invalidate();
  }

  setCells(cells: Float64Array | undefined): void {
    if (cells === this.#cells) return;
    this.#cells = cells;
    this.#schedule();
  }

  setHighlights(highlights: Highlight[]): void {
    if (highlights === this.#highlights) return;
    this.#highlights = highlights;
    this.#schedule();
  }

  /** Resolves once the tiles can be asked for. */
  setBasemap(basemap: Basemap | undefined): Promise<void> {
    return this.#canvases.setBasemap(basemap);
  }

  /** Takes note that the CSS colours may have changed. */
  restyle(): void {
    this.#theme = undefined;
    this.#invalidate();
  }

  pointsAt(pixel: Pixel, pickRadius: number): number[] {
    const state = this.#renderState();
    if (!state) return [];
    if (isOverAllTracks(state)) return trailAt(pixel, pickRadius, this.camera, state);
    this.#pointIndex ??= indexPoints(state.pointData);
    return pointsAt(pixel, pickRadius, this.camera, state, this.#pointIndex);
  }

  patternAt(pixel: Pixel): number | undefined {
    const state = this.#renderState();
    return state && patternAt(pixel, this.camera, state);
  }

  /** The picture as a file. Undefined if there is no picture, or no room for one. */
  async picture(format: "png" | "svg", caption: () => Caption): Promise<Blob | undefined> {
    const { toPng, toSvg } = await import("./pictures.ts");
    // The surface may have been put on the page since the last frame.
    const { clientWidth, clientHeight } = this.surface;
    if (this.camera.width === 0 && clientHeight > 0) this.camera.resize(clientWidth, clientHeight);
    if (this.#pointData) await this.ground.loaded(this.#pointData, this.camera);
    const frame = this.#frame(Math.max(EXPORT_DENSITY, devicePixelRatio));
    const state = this.#renderState(new Slice(Infinity));
    if (!frame || !state) return undefined;
    this.#invalidate();
    frame.time += CHANGE_SECONDS;
    this.#draw(frame, state);
    this.#invalidate();
    const snapshot = {
      frame,
      state,
      caption: caption(),
      tiles: this.#canvases.tilesOf(state)?.canvas,
    };
    return format === "svg" ? toSvg(snapshot) : toPng(snapshot, this.#canvases.main);
  }

  #invalidate(): void {
    this.#isStale = true;
    this.#schedule();
  }

  #schedule(): void {
    if (this.#listening.signal.aborted) return;
    this.#request ||= requestAnimationFrame((now) => {
      this.#request = 0;
      if (this.#drewAt !== undefined) this.#listener.paced(now - this.#drewAt);
      const frame = this.#frame(devicePixelRatio);
      const state = this.#renderState();
      this.#drewAt = frame && state && this.#draw(frame, state) ? now : undefined;
      if (this.#drewAt !== undefined) this.#schedule();
      if (state?.slice.isCut) {
        // Such a frame says nothing of how much the GPU can draw.
        this.#drewAt = undefined;
        if (!this.#catchingUp) this.#catchUp(now);
      }
      this.surface.toggleAttribute("data-drawing", this.#catchingUp !== undefined);
    });
  }

  /** Makes what a frame had no time for, between frames, and then has the picture drawn again. */
  #catchUp(drawnAt: number): void {
    this.#catchingUp = setTimeout(() => {
      this.#catchingUp = undefined;
      const frame = this.#frame(devicePixelRatio);
      const state = this.#renderState();
      if (frame && state) {
        prepareBackground(frame, state);
        this.#painter?.prepare(state);
      }
      if (state?.slice.isCut && performance.now() - drawnAt < INTERIM) {
        this.#catchUp(drawnAt);
      } else {
        this.#revision++;
        this.#invalidate();
      }
    });
  }

  #frame(wanted: number): Frame | undefined {
    if (this.camera.width === 0 || !this.surface.isConnected) return undefined;
    const density = Math.min(
      wanted,
      this.#mostSide / Math.max(this.camera.width, this.camera.height),
    );
    return { camera: this.camera, theme: this.theme, density, time: performance.now() / 1000 };
  }

  #renderState(slice = new Slice()): RenderState | undefined {
    const pointData = this.#pointData;
    const { patterns: drawn, edges } = this.#layers;
    const { west, east } = this.#extent;
    if (!pointData || !drawn) return undefined;
    return {
      pointData,
      drawn,
      edges,
      appearance: this.#appearance,
      tints: this.#tints,
      cells: this.#cells,
      highlights: this.#highlights,
      changes: this.#changes,
      outlines: this.ground.at(pointData, this.camera),
      shifts: this.camera.shifts(west - OVERHANG, east + OVERHANG),
      revision: this.#revision,
      slice,
    };
  }

  /** Draws what is stale. Returns whether the picture was drawn, and not only what lies over it. */
  #draw(frame: Frame, state: RenderState): boolean {
    const wasResized = this.#canvases.arrange(frame, state);
    this.#isStale ||= wasResized;
    const painter = this.#isStale ? this.#painter : undefined;
    if (painter) this.#canvases.draw(frame, state, painter);
    this.#canvases.drawForeground(frame, state);
    drawOverlay(canvasPen(this.#canvases.overlay, frame.density), frame, state);
    if (!painter) return false;
    this.#isStale = frame.time < this.#changingUntil;
    const lacksTiles = this.#canvases.tilesOf(state)?.isLacking ?? false;
    if (lacksTiles !== this.lacksTiles) {
      this.lacksTiles = lacksTiles;
      this.#listener.tilesChanged();
    }
    return true;
  }

  destroy(): void {
    cancelAnimationFrame(this.#request);
    clearTimeout(this.#catchingUp);
    this.#listening.abort();
    this.#resizer.disconnect();
    this.camera.stop();
    this.#gl?.getExtension("WEBGL_lose_context")?.loseContext();
    this.surface.remove();
  }
}
