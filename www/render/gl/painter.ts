/** The painter that uses the GPU. After a lost context, a new painter takes its place. */

import { WORLD } from "../geometry/layout.ts";
import type { DrawnResults } from "../state/drawn.ts";
import {
  type Frame,
  isOverAllTracks,
  type Layer,
  type Painter,
  type PointData,
  type RenderState,
  type SlotChange,
  type Tints,
} from "../state/render-state.ts";
import { EdgeLayer } from "./edges.ts";
import type { GL } from "./gl.ts";
import { LandLayer } from "./land.ts";
import { PatternLayer } from "./patterns.ts";
import { PointLayer } from "./points.ts";

export class GlPainter implements Painter {
  readonly #gl: GL;
  readonly #land: LandLayer;
  readonly #points: PointLayer;
  readonly #layers: { patterns: PatternLayer; edges: EdgeLayer };

  constructor(gl: GL) {
    this.#gl = gl;
    this.#land = new LandLayer(gl);
    this.#points = new PointLayer(gl);
    this.#layers = { patterns: new PatternLayer(gl), edges: new EdgeLayer(gl) };
  }

  setPoints(pointData: PointData): void {
    this.#points.set(pointData);
  }

  setTints(tints: Tints | undefined): void {
    this.#points.tint(tints);
  }

  setDrawn(layer: Layer, { figure, slots }: DrawnResults): void {
    this.#layers[layer].buffers.reset(figure, slots);
    this.#layers[layer].strips.reset();
  }

  change(layer: Layer, change: SlotChange): void {
    this.#layers[layer].buffers.upload(change);
    this.#layers[layer].strips.note(change);
  }

  prepare(state: RenderState): void {
    if (!isOverAllTracks(state)) return;
    this.#layers.patterns.strips.prepare(state.drawn, state);
    if (state.edges) this.#layers.edges.strips.prepare(state.edges, state);
  }

  draw(frame: Frame, state: RenderState): void {
    const gl = this.#gl;
    const { time } = state.appearance;
    const shared = {
      ...this.#points.textures,
      period: state.pointData.layout.kind === "map" ? WORLD : 0,
      hasInstant: time !== undefined,
      instant: time === undefined ? 0 : state.pointData.scale.share(time),
    };
    gl.viewport(0, 0, gl.drawingBufferWidth, gl.drawingBufferHeight);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT | gl.STENCIL_BUFFER_BIT);
    const hasPoints = !isOverAllTracks(state);
    gl.disable(gl.BLEND);
    this.#layers.patterns.draw(frame, state, shared);
    // Everything else goes beneath the patterns.
    gl.enable(gl.BLEND);
    gl.blendFunc(gl.ONE_MINUS_DST_ALPHA, gl.ONE);
    if (hasPoints) this.#points.draw(frame, state, { ...shared, isOverPatterns: false });
    if (state.edges) this.#layers.edges.draw(frame, state.edges, state, shared);
    if (state.outlines) this.#land.draw(frame, state.outlines);
    if (!hasPoints || !state.tints || state.tints.isShading) return;
    gl.blendFunc(gl.ONE, gl.ONE_MINUS_SRC_ALPHA);
    this.#points.draw(frame, state, { ...shared, isOverPatterns: true });
  }
}
