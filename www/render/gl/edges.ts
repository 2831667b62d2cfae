/**
 * The proximity graph: a thin line for each pair that is near, dashed if it is too brief. Among
 * tracks over all time, the line runs along the way that the two went together.
 */
import type { DrawnResults } from "../state/drawn.ts";
import { EDGE_OPACITY, WIDTHS } from "../state/measures.ts";
import { type Frame, isOverAllTracks, type RenderState } from "../state/render-state.ts";
import { DASHED, type GL, Program } from "./gl.ts";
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

const RIBBON_PASSES = [
  { isFace: false, spokeEnds: [-WIDTHS.edgeRibbon / 2, WIDTHS.edgeRibbon / 2] },
];

export class EdgeLayer {
  readonly buffers: SlotBuffers;
  readonly strips: StripTextures;
  readonly #gl: GL;
  readonly #lineProgram: Program;

  constructor(gl: GL) {
    this.#gl = gl;
    this.#lineProgram = new Program(gl, LINE, DASHED);
    this.buffers = new SlotBuffers(gl);
    this.strips = new StripTextures(gl, RIBBON);
  }

  /** Draws the edges beneath the patterns, through whose faces they show. */
  draw(frame: Frame, edges: DrawnResults, state: RenderState, shared: object): void {
    const gl = this.#gl;
    const briefBelow = state.appearance.briefBelow / state.pointData.scale.longest;
    gl.clear(gl.DEPTH_BUFFER_BIT);
    gl.enable(gl.DEPTH_TEST);
    const uniforms = { ...shared, briefBelow };
    if (isOverAllTracks(state)) this.strips.draw(frame, edges, state, uniforms, RIBBON_PASSES);
    else this.#drawLines(frame, state, uniforms);
    gl.disable(gl.DEPTH_TEST);
  }

  #drawLines(frame: Frame, { shifts }: RenderState, uniforms: object): void {
    const gl = this.#gl;
    for (const { array, count } of this.buffers.setsAt(frame.time)) {
      gl.bindVertexArray(array);
      this.#lineProgram.drawCopies(frame, uniforms, shifts, () =>
        gl.drawArraysInstanced(gl.LINES, 0, 2, count),
      );
    }
  }
}
