/** The picture: it knows points and batches, and nothing of the engine. */
import type KDBush from "kdbush";
import type { DeltaArrays } from "../api/batch.ts";
import { Camera, isMotionReduced } from "./camera.ts";
import type { Drawn } from "./drawn.ts";
import { WORLD } from "./layout.ts";
import { outlinesAt } from "./outlines.ts";
import { drawOverlay } from "./overlay.ts";
import { CHANGE_SECONDS } from "./patterns.ts";
import { canvasPen } from "./pens.ts";
import { indexPoints, patternAt, pointsAt } from "./picking.ts";
import { toPng, toSvg } from "./pictures.ts";
import type { Pixel } from "./plotter.ts";
import { flatPainter } from "./sketch.ts";
import type { Focus, Frame, Ground, Look, Painter, Still, Tints } from "./render-state.ts";
import { readTheme, type Theme } from "./theme.ts";
import { GlPainter } from "./webgl.ts";

/** A time of change that is long past. */
const SETTLED = -1e9;
const PLAIN: Look = { range: [0, 1], shortest: 0, window: [0, 1], instant: undefined };

export interface Watcher {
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
  readonly #watcher: Watcher;
  readonly #listening = new AbortController();
  #painter: Painter | undefined;
  #ground: Ground | undefined;
  #drawn: Drawn | undefined;
  #look = PLAIN;
  #tints: Tints | undefined;
  #cells: Float32Array | undefined;
  #foci: Focus[] = [];
  #extent: [number, number] = [0, 0];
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

  constructor(watcher: Watcher) {
    const { signal } = this.#listening;
    this.#watcher = watcher;
    this.surface.append(this.#canvas, this.#overlay);
    this.camera = new Camera(this.surface, () => {
      this.#invalidate();
      watcher.moved();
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
    this.refreshGround();
    if (this.#tints) this.#painter.setTints?.(this.#tints);
    if (this.#drawn) this.show(this.#drawn);
  }

  /** Starts over with other points, and no patterns. */
  setGround(ground: Ground): void {
    const { positions, home, kind } = ground.layout;
    [this.#ground, this.#drawn, this.#cells, this.#foci, this.#look] = [
      ground,
      undefined,
      undefined,
      [],
      PLAIN,
    ];
    const isPacific = positions.some((x, at) => at % 2 === 0 && x > WORLD / 2);
    this.#extent = isPacific ? [0, WORLD] : [-WORLD / 2, WORLD / 2];
    this.refreshGround();
    this.setTints(undefined);
    this.camera.setHome(home, kind === "map");
  }

  /** Takes note that the points have been changed in place. */
  refreshGround(): void {
    this.#finder = undefined;
    if (this.#ground) this.#painter?.setGround?.(this.#ground);
    this.#invalidate();
  }

  /** Replaces the patterns. */
  show(drawn: Drawn): void {
    this.#drawn = drawn;
    this.#painter?.setDrawn?.(drawn);
    this.#invalidate();
  }

  /** Changes the patterns. Unless `isQuiet`, what comes glows and what goes fades. */
  apply(delta: DeltaArrays, isQuiet: boolean): void {
    const isStill = isQuiet || !this.hasGpu || isMotionReduced();
    const time = isStill ? SETTLED : performance.now() / 1000;
    const ghosts = this.#drawn?.apply(delta, time) ?? new Uint32Array();
    if (this.#painter?.change) this.#painter.change(isStill ? new Uint32Array() : ghosts, time);
    else this.#drawn?.slots.takeDirty();
    if (delta.added.exact.length + delta.removed.exact.length > 0) {
      this.#changingUntil = Math.max(this.#changingUntil, time + CHANGE_SECONDS);
    }
    this.#invalidate();
  }

  setLook(look: Partial<Look>): void {
    this.#look = { ...this.#look, ...look };
    this.#invalidate();
  }

  setTints(tints: Tints | undefined): void {
    if (tints === this.#tints) return;
    this.#tints = tints;
    this.#painter?.setTints?.(tints);
    this.#invalidate();
  }

  setCells(cells: Float32Array | undefined): void {
    this.#cells = cells;
    this.#schedule();
  }

  setFoci(foci: Focus[]): void {
    this.#foci = foci;
    this.#schedule();
  }

  /** Takes note that the CSS colours may have changed. */
  restyle(): void {
    this.#theme = undefined;
    this.#invalidate();
  }

  pointsAt(pixel: Pixel, reach: number): number[] {
    const still = this.#still();
    if (!still) return [];
    this.#finder ??= indexPoints(still.ground);
    return pointsAt(pixel, reach, this.camera, still, this.#finder);
  }

  patternAt(pixel: Pixel): number[] | undefined {
    const still = this.#still();
    return still && patternAt(pixel, this.camera, still);
  }

  /** Nothing if there is no picture, or no room for one. */
  async picture(format: "png" | "svg", caption: string): Promise<Blob | undefined> {
    const [frame, still] = [this.#frame(Math.max(2, devicePixelRatio)), this.#still()];
    if (!frame || !still) return undefined;
    if (format === "svg") return toSvg(frame, still, caption);
    this.#invalidate();
    this.#draw({ ...frame, time: frame.time + CHANGE_SECONDS }, still);
    this.#invalidate();
    return toPng(frame, still, caption, this.#canvas);
  }

  #invalidate(): void {
    this.#isStale = true;
    this.#schedule();
  }

  #schedule(): void {
    if (this.#listening.signal.aborted) return;
    this.#request ||= requestAnimationFrame((now) => {
      this.#request = 0;
      if (this.#drewAt !== undefined) this.#watcher.paced(now - this.#drewAt);
      const [frame, still] = [this.#frame(devicePixelRatio), this.#still()];
      this.#drewAt = frame && still && this.#draw(frame, still) ? now : undefined;
      if (this.#drewAt !== undefined) this.#schedule();
    });
  }

  #frame(density: number): Frame | undefined {
    if (this.camera.width === 0 || !this.surface.isConnected) return undefined;
    this.#theme ??= readTheme(this.surface);
    return { camera: this.camera, theme: this.#theme, density, time: performance.now() / 1000 };
  }

  #still(): Still | undefined {
    const [ground, drawn, [west, east]] = [this.#ground, this.#drawn, this.#extent];
    if (!ground || !drawn) return undefined;
    const isMap = ground.layout.kind === "map";
    return {
      ...{
        ground,
        drawn,
        look: this.#look,
        tints: this.#tints,
        cells: this.#cells,
        foci: this.#foci,
      },
      outlines: isMap ? outlinesAt(this.camera.transform.k, () => this.#invalidate()) : undefined,
      shifts: this.camera.shifts(west - 20, east + 20),
    };
  }

  /** Returns whether the picture was drawn, and not only the marks over it. */
  #draw(frame: Frame, still: Still): boolean {
    const [width, height] = [this.camera.width, this.camera.height].map((side) =>
      Math.round(side * frame.density),
    );
    for (const canvas of [this.#canvas, this.#overlay]) {
      if (canvas.width === width && canvas.height === height) continue;
      Object.assign(canvas, { width, height });
      this.#isStale = true;
    }
    drawOverlay(canvasPen(this.#overlay, frame.density), frame, still);
    if (!this.#isStale || !this.#painter) return false;
    this.#painter.draw(frame, still);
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
