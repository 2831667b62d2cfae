/** The picture: it knows points and batches, and nothing of the engine. */
import type KDBush from "kdbush";
import type { DeltaArrays } from "../api/batch.ts";
import { Camera, isMotionReduced } from "./camera.ts";
import type { DrawnResults } from "./drawn.ts";
import { WORLD } from "./layout.ts";
import { outlinesAt } from "./outlines.ts";
import { drawOverlay } from "./overlay.ts";
import { CHANGE_SECONDS } from "./patterns.ts";
import { canvasPen } from "./pens.ts";
import { indexPoints, patternAt, pointsAt } from "./picking.ts";
import { toPng, toSvg } from "./pictures.ts";
import type { Pixel } from "./plotter.ts";
import type {
  Appearance,
  Frame,
  Highlight,
  Painter,
  PointData,
  RenderState,
  Tints,
} from "./render-state.ts";
import { flatPainter } from "./sketch.ts";
import { readTheme, type Theme } from "./theme.ts";
import { GlPainter } from "./webgl.ts";

/** A time of change that is long past. */
const SETTLED = -1e9;
/** Degrees by which a figure or a disc may reach beyond its points. */
const OVERHANG = 20;
/** A saved picture has at least this many pixels for each CSS pixel. */
const EXPORT_DENSITY = 2;
const PLAIN: Appearance = { range: [0, 1], shortest: 0, window: [0, 1], instant: undefined };

export interface SceneListener {
  moved(): void;
  /** The milliseconds from a frame in which the picture was drawn to the next. */
  paced(milliseconds: number): void;
}

export class Scene {
  readonly camera: Camera;
  /** Holds the canvases, and takes the pointer and the keys. */
  readonly surface = document.createElement("div");
  readonly #canvas = document.createElement("canvas");
  readonly #overlay = document.createElement("canvas");
  readonly #gl = this.#canvas.getContext("webgl2", { stencil: true });
  readonly #listener: SceneListener;
  readonly #listening = new AbortController();
  #painter: Painter | undefined;
  #pointData: PointData | undefined;
  #drawn: DrawnResults | undefined;
  #appearance = PLAIN;
  #tints: Tints | undefined;
  #cells: Float32Array | undefined;
  #highlights: Highlight[] = [];
  /** On a map, the longitudes between which the points lie. */
  #extent = { west: 0, east: 0 };
  #finder: KDBush | undefined;
  #theme: Theme | undefined;
  #changingUntil = 0;
  #request = 0;
  #isStale = false;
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
    this.surface.append(this.#canvas, this.#overlay);
    this.camera = new Camera(this.surface, () => {
      this.#invalidate();
      listener.moved();
    });
    const lose = (event: Event) => {
      event.preventDefault();
      this.#painter = undefined;
    };
    this.#canvas.addEventListener("webglcontextlost", lose, { signal });
    this.#canvas.addEventListener("webglcontextrestored", () => this.#build(), { signal });
    this.#overlay.addEventListener("contextrestored", () => this.#invalidate(), { signal });
    this.#watchDensity();
    this.#resizer.observe(this.surface);
    this.#build();
  }

  get hasGpu(): boolean {
    return this.#gl !== null;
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
    this.#painter = this.#gl ? new GlPainter(this.#gl) : flatPainter(this.#canvas);
    this.refreshPoints();
    if (this.#tints) this.#painter.setTints?.(this.#tints);
    if (this.#drawn) this.show(this.#drawn);
  }

  /** Starts over with other points, and no patterns. */
  setPoints(pointData: PointData): void {
    const { positions, home, kind } = pointData.layout;
    this.#pointData = pointData;
    this.#drawn = undefined;
    this.#cells = undefined;
    this.#highlights = [];
    this.#appearance = PLAIN;
    const isPacific = positions.some((x, at) => at % 2 === 0 && x > WORLD / 2);
    this.#extent = isPacific ? { west: 0, east: WORLD } : { west: -WORLD / 2, east: WORLD / 2 };
    this.refreshPoints();
    this.setTints(undefined);
    this.camera.setHome(home, kind === "map");
  }

  /** Takes note that the points have been changed in place. */
  refreshPoints(): void {
    this.#finder = undefined;
    if (this.#pointData) this.#painter?.setPoints?.(this.#pointData);
    this.#invalidate();
  }

  /** Replaces the patterns. */
  show(drawn: DrawnResults): void {
    this.#drawn = drawn;
    this.#painter?.setDrawn?.(drawn);
    this.#invalidate();
  }

  /** Changes the patterns. Unless `isQuiet`, what comes glows and what goes fades. */
  apply(delta: DeltaArrays, isQuiet: boolean): void {
    const isAbrupt = isQuiet || !this.hasGpu || isMotionReduced();
    const time = isAbrupt ? SETTLED : performance.now() / 1000;
    const ghosts = this.#drawn?.apply(delta, time) ?? new Uint32Array();
    if (this.#painter?.change) this.#painter.change(isAbrupt ? new Uint32Array() : ghosts, time);
    else this.#drawn?.slots.takeDirty();
    if (delta.added.exact.length + delta.removed.exact.length > 0) {
      this.#changingUntil = Math.max(this.#changingUntil, time + CHANGE_SECONDS);
    }
    this.#invalidate();
  }

  setAppearance(appearance: Partial<Appearance>): void {
    this.#appearance = { ...this.#appearance, ...appearance };
    this.#invalidate();
  }

  setInstant(instant: number | undefined): void {
    if (instant !== this.#appearance.instant) this.setAppearance({ instant });
  }

  setTints(tints: Tints | undefined): void {
    if (tints === this.#tints) return;
    this.#tints = tints;
    this.#painter?.setTints?.(tints);
    this.#invalidate();
  }

  setCells(cells: Float32Array | undefined): void {
    if (cells === this.#cells) return;
    this.#cells = cells;
    this.#schedule();
  }

  setHighlights(highlights: Highlight[]): void {
    if (highlights === this.#highlights) return;
    this.#highlights = highlights;
    this.#schedule();
  }

  /** Takes note that the CSS colours may have changed. */
  restyle(): void {
    this.#theme = undefined;
    this.#invalidate();
  }

  pointsAt(pixel: Pixel, reach: number): number[] {
    const state = this.#renderState();
    if (!state) return [];
    this.#finder ??= indexPoints(state.pointData);
    return pointsAt(pixel, reach, this.camera, state, this.#finder);
  }

  patternAt(pixel: Pixel): number[] | undefined {
    const state = this.#renderState();
    return state && patternAt(pixel, this.camera, state);
  }

  /** Nothing if there is no picture, or no room for one. */
  async picture(format: "png" | "svg", caption: string): Promise<Blob | undefined> {
    const frame = this.#frame(Math.max(EXPORT_DENSITY, devicePixelRatio));
    const state = this.#renderState();
    if (!frame || !state) return undefined;
    if (format === "svg") return toSvg(frame, state, caption);
    this.#invalidate();
    this.#draw({ ...frame, time: frame.time + CHANGE_SECONDS }, state);
    this.#invalidate();
    return toPng(frame, state, caption, this.#canvas);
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
    });
  }

  #frame(density: number): Frame | undefined {
    if (this.camera.width === 0 || !this.surface.isConnected) return undefined;
    this.#theme ??= readTheme(this.surface);
    return { camera: this.camera, theme: this.#theme, density, time: performance.now() / 1000 };
  }

  #renderState(): RenderState | undefined {
    const pointData = this.#pointData;
    const drawn = this.#drawn;
    const { west, east } = this.#extent;
    if (!pointData || !drawn) return undefined;
    const isMap = pointData.layout.kind === "map";
    return {
      pointData,
      drawn,
      appearance: this.#appearance,
      tints: this.#tints,
      cells: this.#cells,
      highlights: this.#highlights,
      outlines: isMap ? outlinesAt(this.camera.transform.k, () => this.#invalidate()) : undefined,
      shifts: this.camera.shifts(west - OVERHANG, east + OVERHANG),
    };
  }

  /** Returns whether the picture was drawn, and not only the marks over it. */
  #draw(frame: Frame, state: RenderState): boolean {
    const [width, height] = [this.camera.width, this.camera.height].map((side) =>
      Math.round(side * frame.density),
    );
    for (const canvas of [this.#canvas, this.#overlay]) {
      if (canvas.width === width && canvas.height === height) continue;
      Object.assign(canvas, { width, height });
      this.#isStale = true;
    }
    drawOverlay(canvasPen(this.#overlay, frame.density), frame, state);
    if (!this.#isStale || !this.#painter) return false;
    this.#painter.draw(frame, state);
    this.#isStale = frame.time < this.#changingUntil;
    return true;
  }

  destroy(): void {
    cancelAnimationFrame(this.#request);
    this.#listening.abort();
    this.#resizer.disconnect();
    this.camera.stop();
    this.#gl?.getExtension("WEBGL_lose_context")?.loseContext();
    this.surface.remove();
  }
}
