/** The proximity graph: a thin line for each pair that is near, dashed if it is too brief. */
import type { ProgramInfo } from "twgl.js";
import { DASHED, drawCopies, type GL, program } from "./gl.ts";
import { EDGE_OPACITY } from "./look.ts";
import type { Frame, RenderState } from "./render-state.ts";
import { SLOT_INPUTS, SlotBuffers } from "./slot-buffers.ts";

const VERTEX = `${SLOT_INPUTS}
uniform vec3 edge;
uniform float briefBelow;
out vec4 paint;
out float travelled;
void main() {
  bool isBrief = state.x < briefBelow;
  travelled = isBrief ? pixelsAlongLine() : 0.0;
  paint = vec4(edge, 1) * (isBrief ? ${EDGE_OPACITY.brief} : ${EDGE_OPACITY.durable});
  // Edges of a kind are at one depth, so however many cross a pixel, it is painted once.
  vec4 position = vec4(project(locate(places.x)), isBrief ? 0.5 : 0.0, 1);
  gl_Position = isResultAlive() ? position : NOWHERE;
}`;

export class EdgeLayer {
  readonly buffers: SlotBuffers;
  readonly #gl: GL;
  readonly #info: ProgramInfo;

  constructor(gl: GL) {
    this.#gl = gl;
    this.#info = program(gl, VERTEX, DASHED);
    this.buffers = new SlotBuffers(gl);
  }

  /** Draws beneath the patterns, and shows through their faces. */
  draw(frame: Frame, { appearance, pointData, shifts }: RenderState, shared: object): void {
    const gl = this.#gl;
    const briefBelow = appearance.briefBelow / pointData.scale.longest;
    gl.clear(gl.DEPTH_BUFFER_BIT);
    gl.enable(gl.DEPTH_TEST);
    for (const { array, count } of this.buffers.setsAt(frame.time)) {
      gl.bindVertexArray(array);
      drawCopies(gl, this.#info, frame, { ...shared, briefBelow }, shifts, () =>
        gl.drawArraysInstanced(gl.LINES, 0, 2, count),
      );
    }
    gl.disable(gl.DEPTH_TEST);
  }
}
