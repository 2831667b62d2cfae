/**
 * The patterns: an instance of a figure for each slot, or else a strip.
 *
 * Depth is durability, so each pixel shows the most durable pattern over it, once. However many
 * overlap, the picture stays translucent and the top ones keep their outlines.
 */
import {
  APPROXIMATE_OPACITY,
  CHANGE_SECONDS,
  FACE_OPACITY,
  HULL_FACE_OPACITY,
  HULL_MARGIN,
  LINE_OPACITY,
  WIDTHS,
} from "../state/measures.ts";
import {
  type Frame,
  hasFigures,
  isOverAllTracks,
  type RenderState,
} from "../state/render-state.ts";
import { DASHED, type GL, Program } from "./gl.ts";
import { SLOT_INPUTS, SlotBuffers } from "./slot-buffers.ts";
import { STRIP_INPUTS, StripTextures } from "./strip-textures.ts";

/** Just enough depth to put an outline over its own face. */
const LINE_LIFT = 1e-6;

const PAINT = `
uniform vec3 low, mid, high, approximate, added, removed;
uniform vec2 range;
uniform float time, opacity, lift;
uniform bool isGhost;
out vec4 paint;
out float travelled;

// Ties are parted by the members, so that the picture does not depend on the order of slots.
void paintAt(vec2 position, vec3 state, float tie) {
  bool isExact = state.y > 0.5;
  float rank = range.y > range.x ? clamp((state.x - range.x) / (range.y - range.x), 0.0, 1.0) : 1.0;
  rank = sqrt(rank);
  float change = 1.0 - smoothstep(0.0, ${CHANGE_SECONDS}, time - state.z);
  vec3 hue = rank < 0.5 ? mix(low, mid, 2.0 * rank) : mix(mid, high, 2.0 * rank - 1.0);
  if (!isExact) hue = approximate;
  paint = isGhost
    ? vec4(removed, 1) * opacity * change
    : vec4(mix(hue, added, change), 1) * min(1.0, opacity * ((isExact ? 1.0 : ${APPROXIMATE_OPACITY}) + change));
  // From the bottom: ghosts, approximate results, exact ones, and whatever still glows.
  float layer = isGhost ? 0.0 : (isExact ? 2.0 : 1.0) + 2.0 * change;
  // Every layer fits between the near and far planes, and rank and tie stay within a layer.
  float height = 0.3 * (layer + 0.9 * rank + 0.005 * tie);
  gl_Position = vec4(position, 0.9 - height - lift, 1);
}`;

const FIGURE = `${SLOT_INPUTS}${PAINT}
uniform float density;
uniform bool isLine;
void main() {
  travelled = isLine && state.y < 0.5 ? pixelsAlongLine() : 0.0;
  float tie = float((firstMembers.x * 7919u + firstMembers.y * 104729u) % 1021u) / 1021.0;
  paintAt(project(locate(places.x)), state, tie);
  gl_PointSize = 2.0 * density;
  if (!isResultAlive()) gl_Position = NOWHERE;
}`;

const STRIP = `${STRIP_INPUTS}${PAINT}
void main() {
  StripVertex vertex = stripVertex();
  travelled = !isFace && vertex.state.y < 0.5 ? vertex.travelled : 0.0;
  paintAt(vertex.position, vertex.state.xyz, vertex.state.w);
  if (!vertex.isShown) gl_Position = NOWHERE;
}`;

const RIBBON_PASSES = [
  {
    isFace: false,
    opacity: LINE_OPACITY,
    lift: 0,
    spokeEnds: [-WIDTHS.ribbon / 2, WIDTHS.ribbon / 2],
  },
];
const HULL_PASSES = [
  { isFace: true, opacity: HULL_FACE_OPACITY, lift: 0, spokeEnds: [0, HULL_MARGIN] },
  {
    isFace: false,
    opacity: LINE_OPACITY,
    lift: LINE_LIFT,
    spokeEnds: [HULL_MARGIN - WIDTHS.outline / 2, HULL_MARGIN + WIDTHS.outline / 2],
  },
];

export class PatternLayer {
  readonly buffers: SlotBuffers;
  readonly strips: StripTextures;
  readonly #gl: GL;
  readonly #figureProgram: Program;

  constructor(gl: GL) {
    this.#gl = gl;
    this.#figureProgram = new Program(gl, FIGURE, DASHED);
    this.buffers = new SlotBuffers(gl);
    this.strips = new StripTextures(gl, STRIP);
  }

  /** The patterns must be drawn first, on a clear canvas, with blending off. */
  draw(frame: Frame, state: RenderState, shared: object): void {
    const gl = this.#gl;
    const range = state.appearance.range.map((end) => end / state.pointData.scale.longest);
    const uniforms = { ...shared, range };
    const passes = isOverAllTracks(state) ? RIBBON_PASSES : HULL_PASSES;
    gl.enable(gl.DEPTH_TEST);
    if (hasFigures(state)) this.#drawFigures(frame, state, uniforms);
    else this.strips.draw(frame, state.drawn, state, uniforms, passes);
    gl.disable(gl.DEPTH_TEST);
  }

  #drawFigures(frame: Frame, { drawn, shifts }: RenderState, shared: object): void {
    const gl = this.#gl;
    const { lines, faces } = drawn.figure;
    for (const { array, count, isGhost } of this.buffers.setsAt(frame.time)) {
      const pass = (mode: number, first: number, vertices: number, opacity: number) => {
        const isLine = mode !== gl.TRIANGLES;
        const lift = isLine ? LINE_LIFT : 0;
        const uniforms = { ...shared, isLine, opacity, lift, isGhost };
        this.#figureProgram.drawCopies(frame, uniforms, shifts, () =>
          gl.drawArraysInstanced(mode, first, vertices, count),
        );
      };
      gl.bindVertexArray(array);
      if (faces.length > 0) pass(gl.TRIANGLES, lines.length, faces.length, FACE_OPACITY);
      pass(gl.LINES, 0, lines.length, LINE_OPACITY);
      // A pattern that is smaller than a pixel still shows.
      pass(gl.POINTS, 0, 1, LINE_OPACITY);
    }
  }
}
