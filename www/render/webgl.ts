/** The painter that uses the GPU. After a lost context, a new one takes its place. */
import type { DrawnResults } from "./drawn.ts";
import type { GL } from "./gl.ts";
import { LandLayer } from "./land.ts";
import { PatternLayer } from "./patterns.ts";
import { PointLayer } from "./points.ts";
import type { Frame, Painter, PointData, RenderState, Tints } from "./render-state.ts";

export class GlPainter implements Painter {
  readonly #gl: GL;
  readonly #land: LandLayer;
  readonly #points: PointLayer;
  readonly #patterns: PatternLayer;

  constructor(gl: GL) {
    this.#gl = gl;
    this.#land = new LandLayer(gl);
    this.#points = new PointLayer(gl);
    this.#patterns = new PatternLayer(gl);
  }

  setPoints(pointData: PointData): void {
    this.#points.set(pointData);
  }

  setTints(tints: Tints | undefined): void {
    this.#points.tint(tints);
  }

  setDrawn({ figure, slots }: DrawnResults): void {
    this.#patterns.reset(figure, slots);
  }

  change(ghosts: Uint32Array, time: number): void {
    this.#patterns.upload(ghosts, time);
  }

  draw(frame: Frame, state: RenderState): void {
    const gl = this.#gl;
    const { instant } = state.appearance;
    const shared = {
      points: this.#points.texture,
      hasInstant: instant !== undefined,
      instant: instant ?? 0,
    };
    gl.viewport(0, 0, gl.drawingBufferWidth, gl.drawingBufferHeight);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT | gl.STENCIL_BUFFER_BIT);
    gl.disable(gl.BLEND);
    this.#patterns.draw(frame, state, shared);
    // Everything else goes beneath the patterns.
    gl.enable(gl.BLEND);
    gl.blendFunc(gl.ONE_MINUS_DST_ALPHA, gl.ONE);
    this.#points.draw(frame, state, { ...shared, isOverPatterns: false });
    if (state.outlines) this.#land.draw(frame, state.outlines);
    if (!state.tints || state.tints.isShading) return;
    gl.blendFunc(gl.ONE, gl.ONE_MINUS_SRC_ALPHA);
    this.#points.draw(frame, state, { ...shared, isOverPatterns: true });
  }
}
