/**
 * The patterns, one instance for each slot.
 *
 * Depth is durability, so each pixel shows the most durable pattern over it, once. However many
 * overlap, the picture stays translucent and the top ones keep their outlines.
 */
import type { ProgramInfo } from "twgl.js";
import { DASHED, drawCopies, type GL, program } from "./gl.ts";
import { APPROXIMATE_OPACITY, FACE_OPACITY, LINE_OPACITY } from "./look.ts";
import type { Frame, RenderState } from "./render-state.ts";
import { CHANGE_SECONDS, SLOT_INPUTS, SlotBuffers } from "./slot-buffers.ts";

/** Just enough depth to put an outline over its own face. */
const LINE_LIFT = 1e-6;

const VERTEX = `${SLOT_INPUTS}
uniform vec3 low, mid, high, approximate, added, removed;
uniform vec2 range;
uniform float time, opacity, lift, density;
uniform bool isGhost, isLine;
out vec4 paint;
out float travelled;

void main() {
  bool isExact = state.y > 0.5;
  travelled = isLine && !isExact ? pixelsAlongLine() : 0.0;

  float rank = range.y > range.x ? clamp((state.x - range.x) / (range.y - range.x), 0.0, 1.0) : 1.0;
  rank = sqrt(rank);
  float change = 1.0 - smoothstep(0.0, ${CHANGE_SECONDS}, time - state.z);
  vec3 hue = rank < 0.5 ? mix(low, mid, 2.0 * rank) : mix(mid, high, 2.0 * rank - 1.0);
  if (!isExact) hue = approximate;
  paint = isGhost
    ? vec4(removed, 1) * opacity * change
    : vec4(mix(hue, added, change), 1) * min(1.0, opacity * ((isExact ? 1.0 : ${APPROXIMATE_OPACITY}) + change));
  // Ties are parted by the members, so that the picture does not depend on the order of slots.
  float tie = float((firstMembers.x * 7919u + firstMembers.y * 104729u) % 1021u) / 1021.0;
  // From the bottom: ghosts, approximate results, exact ones, and whatever still glows.
  float layer = isGhost ? 0.0 : (isExact ? 2.0 : 1.0) + 2.0 * change;
  // Every layer fits between the near and far planes, and rank and tie stay within a layer.
  float height = 0.3 * (layer + 0.9 * rank + 0.005 * tie);
  gl_Position = vec4(project(locate(places.x)), 0.9 - height - lift, 1);
  gl_PointSize = 2.0 * density;
  if (!isResultAlive()) gl_Position = NOWHERE;
}`;

export class PatternLayer {
  readonly buffers: SlotBuffers;
  readonly #gl: GL;
  readonly #info: ProgramInfo;

  constructor(gl: GL) {
    this.#gl = gl;
    this.#info = program(gl, VERTEX, DASHED);
    this.buffers = new SlotBuffers(gl);
  }

  /** Draws first, on a clear canvas, with blending off. */
  draw(frame: Frame, { appearance, pointData, drawn, shifts }: RenderState, shared: object): void {
    const gl = this.#gl;
    const { lines, faces } = drawn.figure;
    const range = appearance.range.map((end) => end / pointData.scale.longest);
    gl.enable(gl.DEPTH_TEST);
    for (const { array, count, isGhost } of this.buffers.setsAt(frame.time)) {
      const pass = (mode: number, first: number, vertices: number, opacity: number) => {
        const isLine = mode !== gl.TRIANGLES;
        const lift = isLine ? LINE_LIFT : 0;
        const uniforms = { ...shared, range, isLine, opacity, lift, isGhost };
        drawCopies(gl, this.#info, frame, uniforms, shifts, () =>
          gl.drawArraysInstanced(mode, first, vertices, count),
        );
      };
      gl.bindVertexArray(array);
      if (faces.length > 0) pass(gl.TRIANGLES, lines.length, faces.length, FACE_OPACITY);
      pass(gl.LINES, 0, lines.length, LINE_OPACITY);
      // A pattern that is smaller than a pixel still shows.
      pass(gl.POINTS, 0, 1, LINE_OPACITY);
    }
    gl.disable(gl.DEPTH_TEST);
  }
}
