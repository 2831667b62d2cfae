/**
 * The proximity graph: a thin line for each pair that is near, dashed if it is too brief. Among
 * tracks over all time, the line runs along the way that the two went together.
 */
import type { ProgramInfo } from "twgl.js";
import type { DrawnResults } from "../state/drawn.ts";
import { EDGE_OPACITY, WIDTHS } from "../state/measures.ts";
import { type Frame, isOverAllTracks, type RenderState } from "../state/render-state.ts";
import { DASHED, drawCopies, type GL, program } from "./gl.ts";
import { SLOT_INPUTS, SlotBuffers } from "./slot-buffers.ts";
import { STRIP_INPUTS, StripTextures } from "./strip-textures.ts";

const PAINT = `
uniform vec3 edge;
uniform float briefBelow;
out vec4 paint;
out float travelled;
void paintAt(vec2 position, bool isBrief, bool isShown) {
  paint = vec4(edge, 1) * (isBrief ? ${EDGE_OPACITY.brief} : ${EDGE_OPACITY.durable});
  // Edges of a kind are at one depth, so however many cross a pixel, it is painted once.
  gl_Position = isShown ? vec4(position, isBrief ? 0.5 : 0.0, 1) : NOWHERE;
}`;

const LINE = `${SLOT_INPUTS}${PAINT}
void main() {
  bool isBrief = state.x < briefBelow;
  travelled = isBrief ? pixelsAlongLine() : 0.0;
  paintAt(project(locate(places.x)), isBrief, isResultAlive());
}`;

const RIBBON = `${STRIP_INPUTS}${PAINT}
void main() {
  StripVertex vertex = stripVertex();
  bool isBrief = vertex.state.x < briefBelow;
  travelled = isBrief ? vertex.travelled : 0.0;
  paintAt(vertex.position, isBrief, vertex.isShown);
}`;

export class EdgeLayer {
  readonly buffers: SlotBuffers;
  readonly strips: StripTextures;
  readonly #gl: GL;
  readonly #lineProgram: ProgramInfo;
  #ribbonProgram: ProgramInfo | undefined;

  constructor(gl: GL) {
    this.#gl = gl;
    this.#lineProgram = program(gl, LINE, DASHED);
    this.buffers = new SlotBuffers(gl);
    this.strips = new StripTextures(gl);
  }

  /** Draws beneath the patterns, and shows through their faces. */
  draw(frame: Frame, edges: DrawnResults, state: RenderState, shared: object): void {
    const gl = this.#gl;
    const briefBelow = state.appearance.briefBelow / state.pointData.scale.longest;
    gl.clear(gl.DEPTH_BUFFER_BIT);
    gl.enable(gl.DEPTH_TEST);
    if (isOverAllTracks(state)) this.#drawRibbons(frame, edges, state, { ...shared, briefBelow });
    else this.#drawLines(frame, state, { ...shared, briefBelow });
    gl.disable(gl.DEPTH_TEST);
  }

  #drawLines(frame: Frame, { shifts }: RenderState, uniforms: object): void {
    const gl = this.#gl;
    for (const { array, count } of this.buffers.setsAt(frame.time)) {
      gl.bindVertexArray(array);
      drawCopies(gl, this.#lineProgram, frame, uniforms, shifts, () =>
        gl.drawArraysInstanced(gl.LINES, 0, 2, count),
      );
    }
  }

  #drawRibbons(frame: Frame, edges: DrawnResults, state: RenderState, shared: object): void {
    const gl = this.#gl;
    const spokeEnds = [-WIDTHS.edgeRibbon / 2, WIDTHS.edgeRibbon / 2];
    this.#ribbonProgram ??= program(gl, RIBBON, DASHED);
    gl.bindVertexArray(null);
    for (const { rows, count } of this.strips.pagesAt(frame.time, edges, state)) {
      const uniforms = { ...shared, rows, spokeEnds, isRibbon: true, isFace: false };
      drawCopies(gl, this.#ribbonProgram, frame, uniforms, state.shifts, () =>
        gl.drawArrays(gl.TRIANGLE_STRIP, 0, count),
      );
    }
  }
}
