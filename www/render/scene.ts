/** The picture: it knows points and batches, and nothing of the engine. */
import KDBush from "kdbush";
import type { DeltaArrays } from "../api/batch.ts";
import { Camera } from "./camera.ts";
import type { Drawn } from "./drawn.ts";
import type { Frame, GL } from "./gl.ts";
import { LandLayer } from "./land.ts";
import { type Layout, WORLD } from "./layout.ts";
import { drawOverlay, type Focus } from "./overlay.ts";
import { CHANGE_SECONDS, PatternLayer } from "./patterns.ts";
import { PointLayer } from "./points.ts";
import { readTheme, type Theme } from "./theme.ts";

/** How near the pointer must be to a point, in CSS pixels. */
const REACH = 14;
/** A time of change that is long past. */
const SETTLED = -1e9;

/** The points of a picture. */
export interface Ground {
  layout: Layout;
  /** Each point's length of life, in the unit of the drawn durabilities. */
  lengths: Float32Array;
}

export class Scene {
  readonly camera: Camera;
  /** Holds the canvases, and takes the pointer and the keys. */
  readonly surface = document.createElement("div");
  readonly #canvas = document.createElement("canvas");
  readonly #overlay = document.createElement("canvas");
  readonly #gl: GL | null;
  #layers: { land: LandLayer; points: PointLayer; patterns: PatternLayer } | undefined;
  #ground: Ground | undefined;
  #extent: [number, number] = [0, 0];
  #finder: KDBush | undefined;
  #drawn: Drawn | undefined;
  #theme: Theme | undefined;
  #focus: Focus | undefined;
  #range: [number, number] = [0, 1];
  #shortest = 0;
  #changingUntil = 0;
  #request = 0;
  #isStale = false;
  readonly #resizer = new ResizeObserver(([{ contentRect }]) => {
    if (contentRect.width > 0) this.camera.resize(contentRect.width, contentRect.height);
  });

  constructor() {
    this.surface.append(this.#canvas, this.#overlay);
    this.camera = new Camera(this.surface, () => this.#invalidate());
    this.#gl = this.#canvas.getContext("webgl2", { stencil: true });
    this.#canvas.addEventListener("webglcontextlost", (event) => event.preventDefault());
    this.#canvas.addEventListener("webglcontextrestored", () => this.#build());
    this.#resizer.observe(this.surface);
    this.#build();
  }

  get canDraw(): boolean {
    return this.#gl !== null;
  }

  #build(): void {
    const gl = this.#gl;
    if (!gl || gl.isContextLost()) return;
    const land = new LandLayer(gl, () => this.#invalidate());
    this.#layers = { land, points: new PointLayer(gl), patterns: new PatternLayer(gl) };
    if (this.#ground) this.#layers.points.set(this.#ground.layout.positions, this.#ground.lengths);
    if (this.#drawn) this.show(this.#drawn);
  }

  setGround(ground: Ground): void {
    const { positions, home, kind } = ground.layout;
    [this.#ground, this.#finder, this.#focus] = [ground, undefined, undefined];
    this.#extent = positions.some((x, at) => at % 2 === 0 && x > WORLD / 2)
      ? [0, WORLD]
      : [-WORLD / 2, WORLD / 2];
    this.#layers?.points.set(positions, ground.lengths);
    this.camera.setHome(home, kind === "map");
  }

  /** Replaces the patterns. */
  show(drawn: Drawn): void {
    this.#drawn = drawn;
    this.#layers?.patterns.reset(drawn.figure, drawn.slots);
    this.#invalidate();
  }

  /** Changes the patterns. Unless `isQuiet`, what comes glows and what goes fades. */
  apply(delta: DeltaArrays, isQuiet: boolean): void {
    const isStill = isQuiet || matchMedia("(prefers-reduced-motion: reduce)").matches;
    const time = isStill ? SETTLED : performance.now() / 1000;
    const ghosts = this.#drawn?.apply(delta, time) ?? new Uint32Array();
    this.#layers?.patterns.upload(isStill ? new Uint32Array() : ghosts, time);
    if (delta.added.exact.length + delta.removed.exact.length > 0) {
      this.#changingUntil = Math.max(this.#changingUntil, time + CHANGE_SECONDS);
    }
    this.#invalidate();
  }

  /** Sets the durabilities at the ends of the ramp, and the length below which points fade. */
  setScale(range: [number, number], shortest: number): void {
    [this.#range, this.#shortest] = [range, shortest];
    this.#invalidate();
  }

  setFocus(focus: Focus | undefined): void {
    this.#focus = focus;
    this.#schedule();
  }

  /** Takes note that the CSS colours have changed. */
  restyle(): void {
    this.#theme = undefined;
    this.#invalidate();
  }

  /** The rows at the position nearest to a pixel, if there is one in reach. */
  pick(left: number, top: number): number[] {
    if (!this.#ground) return [];
    const { positions } = this.#ground.layout;
    if (!this.#finder) {
      this.#finder = new KDBush(positions.length / 2, 64, Float32Array);
      for (let at = 0; at < positions.length; at += 2)
        this.#finder.add(positions[at], positions[at + 1]);
      this.#finder.finish();
    }
    const [x, y] = this.camera.transform.invert([left, top]);
    let [nearest, least]: [number[], number] = [[], Infinity];
    for (const shift of this.camera.shifts(...this.#extent)) {
      for (const row of this.#finder.within(x - shift, y, REACH / this.camera.transform.k)) {
        const pixels =
          Math.hypot(positions[2 * row] + shift - x, positions[2 * row + 1] - y) *
          this.camera.transform.k;
        // Points in no pattern are faint, so they yield to those that are in one.
        const distance = pixels + (this.#drawn?.counts[row] ? 0 : REACH / 3);
        if (distance < least) [nearest, least] = [[], distance];
        if (distance === least) nearest.push(row);
      }
    }
    return nearest;
  }

  #invalidate(): void {
    this.#isStale = true;
    this.#schedule();
  }

  #schedule(): void {
    this.#request ||= requestAnimationFrame(() => {
      this.#request = 0;
      const frame = this.#frame(performance.now() / 1000);
      if (frame) this.#draw(frame);
    });
  }

  #frame(time: number): Frame | undefined {
    if (this.camera.width === 0 || this.camera.height === 0 || !this.surface.isConnected) return;
    this.#theme ??= readTheme(this.surface);
    return { camera: this.camera, theme: this.#theme, density: devicePixelRatio, time };
  }

  #draw(frame: Frame): void {
    const [gl, layers, layout, drawn] = [this.#gl, this.#layers, this.#ground?.layout, this.#drawn];
    if (!gl || !layers || !layout || !drawn) return;
    const [width, height] = [this.camera.width, this.camera.height].map((side) =>
      Math.round(side * frame.density),
    );
    for (const canvas of [this.#canvas, this.#overlay]) {
      if (canvas.width === width && canvas.height === height) continue;
      Object.assign(canvas, { width, height });
      this.#isStale = true;
    }
    const paint = this.#overlay.getContext("2d");
    if (paint) drawOverlay(paint, frame, layout, drawn, this.#focus);
    if (!this.#isStale) return;

    const isMap = layout.kind === "map";
    const [west, east] = this.#extent;
    const shifts = this.camera.shifts(west - 20, east + 20);
    gl.viewport(0, 0, width, height);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT | gl.STENCIL_BUFFER_BIT);
    gl.disable(gl.BLEND);
    layers.patterns.draw(frame, {
      positions: layers.points.positions,
      range: this.#range,
      period: isMap ? WORLD : 0,
      shifts,
    });
    // Everything else goes beneath the patterns.
    gl.enable(gl.BLEND);
    gl.blendFunc(gl.ONE_MINUS_DST_ALPHA, gl.ONE);
    layers.points.draw(frame, this.#shortest, shifts);
    if (isMap) layers.land.draw(frame);
    this.#isStale = false;
    if (frame.time < this.#changingUntil) this.#invalidate();
  }

  destroy(): void {
    cancelAnimationFrame(this.#request);
    this.#resizer.disconnect();
    this.#gl?.getExtension("WEBGL_lose_context")?.loseContext();
  }
}
