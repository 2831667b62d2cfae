/**
 * The patterns, one instance for each slot.
 *
 * Depth is durability, so each pixel shows the most durable pattern over it, once. However many
 * overlap, the picture stays translucent and the top ones keep their outlines.
 */
import type { ProgramInfo } from "twgl.js";
import type { Figure } from "../api/figures.ts";
import { drawCopies, type GL, program } from "./gl.ts";
import { WORLD } from "./layout.ts";
import type { Frame, RenderState } from "./render-state.ts";
import type { Slots } from "./slots.ts";

/** How long an addition glows and a removal fades. */
export const CHANGE_SECONDS = 0.7;

const FACE_OPACITY = 0.34;
const LINE_OPACITY = 0.95;
/** Just enough depth to put an outline over its own face. */
const LINE_LIFT = 1e-6;

const VERTEX = `
layout(location = 0) in uvec4 firstMembers;
layout(location = 1) in uvec4 otherMembers;
layout(location = 2) in vec3 state; // durability, exactness, time of change
layout(location = 3) in ivec2 places; // this vertex's member, and the one that its line began at
uniform int arity;
uniform vec3 low, mid, high, approximate, added, removed;
uniform vec2 range;
uniform float time, opacity, period, pixels, lift, density;
uniform bool isGhost, isLine;
out vec4 paint;
out float travelled;

vec4 lookUp(int place) {
  return pointAt(int(place < 4 ? firstMembers[place & 3] : otherMembers[place & 3]));
}

// On a map, takes the copy of the member that is nearest to the first.
vec2 locate(int place, float firstX) {
  vec2 position = lookUp(place).xy;
  if (period > 0.0) position.x -= period * round((position.x - firstX) / period);
  return position;
}

void main() {
  float firstX = lookUp(0).x;
  vec2 position = locate(places.x, firstX);
  bool isExact = state.y > 0.5;
  travelled = isLine && !isExact ? distance(position, locate(places.y, firstX)) * pixels : 0.0;

  float rank = range.y > range.x ? clamp((state.x - range.x) / (range.y - range.x), 0.0, 1.0) : 1.0;
  rank = sqrt(rank);
  float change = 1.0 - smoothstep(0.0, ${CHANGE_SECONDS}, time - state.z);
  vec3 hue = rank < 0.5 ? mix(low, mid, 2.0 * rank) : mix(mid, high, 2.0 * rank - 1.0);
  if (!isExact) hue = approximate;
  paint = isGhost
    ? vec4(removed, 1) * opacity * change
    : vec4(mix(hue, added, change), 1) * min(1.0, opacity * ((isExact ? 1.0 : 0.7) + change));
  // Ties are parted by the members, so that the picture does not depend on the order of slots.
  float tie = float((firstMembers.x * 7919u + firstMembers.y * 104729u) % 1021u) / 1021.0;
  // From the bottom: ghosts, approximate results, exact ones, and whatever still glows.
  float layer = isGhost ? 0.0 : (isExact ? 2.0 : 1.0) + 2.0 * change;
  // Every layer fits between the near and far planes, and rank and tie stay within a layer.
  float height = 0.3 * (layer + 0.9 * rank + 0.005 * tie);
  gl_Position = vec4(project(position), 0.9 - height - lift, 1);
  gl_PointSize = 2.0 * density;
  for (int place = 0; hasInstant && place < arity; place++) {
    if (!isAlive(lookUp(place))) gl_Position = NOWHERE;
  }
}`;

const FRAGMENT = `
in vec4 paint;
in float travelled;
void main() {
  // Dashes of 4.5 pixels in every 7. An exact result has travelled 0, and so has no gaps.
  if (mod(travelled + 0.01, 7.0) > 4.5) discard;
  colour = paint;
}`;

interface Instances {
  buffer: WebGLBuffer;
  array: WebGLVertexArrayObject;
}

export class PatternLayer {
  readonly #gl: GL;
  readonly #info: ProgramInfo;
  readonly #places: WebGLBuffer;
  readonly #live: Instances;
  readonly #ghosts: Instances;
  #figure: Figure = { arity: 0, lines: [], faces: [] };
  #slots: Slots | undefined;
  #ghostCount = 0;
  #ghostsEnd = 0;

  constructor(gl: GL) {
    this.#gl = gl;
    this.#info = program(gl, VERTEX, FRAGMENT);
    this.#places = gl.createBuffer();
    const instances = () => ({ buffer: gl.createBuffer(), array: gl.createVertexArray() });
    this.#live = instances();
    this.#ghosts = instances();
  }

  /** Starts over with these slots, and uploads what they hold. */
  reset(figure: Figure, slots: Slots): void {
    const gl = this.#gl;
    this.#figure = figure;
    this.#slots = slots;
    this.#ghostCount = 0;
    const lines = figure.lines.flatMap((place, at) => [place, figure.lines[at - (at % 2)]]);
    const faces = figure.faces.flatMap((place) => [place, place]);
    gl.bindBuffer(gl.ARRAY_BUFFER, this.#places);
    gl.bufferData(gl.ARRAY_BUFFER, new Int32Array([...lines, ...faces]), gl.STATIC_DRAW);

    const bytes = 4 * slots.stride;
    for (const { buffer, array } of [this.#ghosts, this.#live]) {
      gl.bindVertexArray(array);
      gl.bindBuffer(gl.ARRAY_BUFFER, this.#places);
      gl.vertexAttribIPointer(3, 2, gl.INT, 0, 0);
      gl.bindBuffer(gl.ARRAY_BUFFER, buffer);
      gl.bufferData(gl.ARRAY_BUFFER, slots.words.byteLength, gl.DYNAMIC_DRAW);
      // The members are read as two vectors of four.
      // Reading past the members is harmless, since no figure uses those places.
      gl.vertexAttribIPointer(0, 4, gl.UNSIGNED_INT, bytes, 0);
      gl.vertexAttribIPointer(1, 4, gl.UNSIGNED_INT, bytes, slots.arity > 4 ? 16 : 0);
      gl.vertexAttribPointer(2, 3, gl.FLOAT, false, bytes, 4 * slots.arity);
      for (const location of [0, 1, 2, 3]) {
        gl.enableVertexAttribArray(location);
        gl.vertexAttribDivisor(location, location < 3 ? 1 : 0);
      }
    }
    if (slots.length > 0)
      this.#write(this.#live, 0, slots.words.subarray(0, slots.length * slots.stride));
  }

  #write({ buffer }: Instances, word: number, words: Uint32Array): void {
    this.#gl.bindBuffer(this.#gl.ARRAY_BUFFER, buffer);
    this.#gl.bufferSubData(this.#gl.ARRAY_BUFFER, 4 * word, words);
  }

  /** Uploads the dirty slots, and the `ghosts` that were removed at `time`. */
  upload(ghosts: Uint32Array, time: number): void {
    if (!this.#slots) return;
    const { words, stride } = this.#slots;
    for (const [first, end] of this.#slots.takeDirty()) {
      this.#write(this.#live, first * stride, words.subarray(first * stride, end * stride));
    }
    if (ghosts.length === 0) return;
    if (time > this.#ghostsEnd || this.#ghostCount * stride + ghosts.length > words.length)
      this.#ghostCount = 0;
    this.#write(this.#ghosts, this.#ghostCount * stride, ghosts);
    this.#ghostCount += ghosts.length / stride;
    this.#ghostsEnd = time + CHANGE_SECONDS;
  }

  /** Draws first, on a clear canvas, with blending off. */
  draw(frame: Frame, { appearance, pointData, shifts }: RenderState, shared: object): void {
    const gl = this.#gl;
    const { lines, faces, arity } = this.#figure;
    const groups = [
      { instances: this.#live, count: this.#slots?.length ?? 0 },
      { instances: this.#ghosts, count: frame.time < this.#ghostsEnd ? this.#ghostCount : 0 },
    ];
    gl.enable(gl.DEPTH_TEST);
    for (const { instances, count } of groups.filter(({ count }) => count > 0)) {
      const pass = (mode: number, first: number, vertices: number, opacity: number) => {
        const isLine = mode !== gl.TRIANGLES;
        const uniforms = {
          ...shared,
          arity,
          range: appearance.range,
          period: pointData.layout.kind === "map" ? WORLD : 0,
          isLine,
          opacity,
          lift: isLine ? LINE_LIFT : 0,
          isGhost: instances === this.#ghosts,
        };
        drawCopies(gl, this.#info, frame, uniforms, shifts, () =>
          gl.drawArraysInstanced(mode, first, vertices, count),
        );
      };
      gl.bindVertexArray(instances.array);
      if (faces.length > 0) pass(gl.TRIANGLES, lines.length, faces.length, FACE_OPACITY);
      pass(gl.LINES, 0, lines.length, LINE_OPACITY);
      // A pattern that is smaller than a pixel still shows.
      pass(gl.POINTS, 0, 1, LINE_OPACITY);
    }
    gl.disable(gl.DEPTH_TEST);
  }
}
