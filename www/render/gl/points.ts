/** The points, uploaded once. Tau, the window and the playhead fade them through uniforms. */

import { FADED, TINTED_GROWTH } from "../state/measures.ts";
import {
  type Frame,
  type PointData,
  pointStyle,
  type RenderState,
  type Tints,
} from "../state/render-state.ts";
import { palette } from "../state/theme.ts";
import { floatTexture, type GL, Program } from "./gl.ts";

const VERTEX = `
layout(location = 0) in float tint;
uniform float shortest, size, density, strength;
uniform vec2 window;
uniform bool isOverPatterns;
uniform vec3 palette[8];
out vec4 paint;
void main() {
  vec2 lifespan = lifespanOf(gl_VertexID);
  bool lasts = holdsInstant(lifespan) && min(lifespan.y, window.y) - max(lifespan.x, window.x) >= shortest;
  bool isTinted = tint > 0.5;
  paint = vec4(palette[int(tint)], 1) * (isTinted ? sqrt(strength) : strength) * (lasts ? 1.0 : ${FADED.opacity});
  gl_PointSize = (lasts ? size + (isTinted ? ${TINTED_GROWTH} : 0.0) : ${FADED.size} * size) * density;
  gl_Position = lifespan.y < lifespan.x || (isOverPatterns && !(isTinted && lasts)) ? NOWHERE : vec4(project(positionOf(gl_VertexID)), 0, 1);
}`;

const FRAGMENT = `
in vec4 paint;
// A disc with a soft edge.
void main() { colour = paint * (1.0 - smoothstep(0.3, 0.55, distance(gl_PointCoord, vec2(0.5)))); }`;

export class PointLayer {
  readonly textures: { positions: WebGLTexture; lifespans: WebGLTexture };
  readonly #gl: GL;
  readonly #program;
  readonly #tints;
  readonly #array;
  #length = 0;

  constructor(gl: GL) {
    this.#gl = gl;
    this.#program = new Program(gl, VERTEX, FRAGMENT);
    this.textures = { positions: floatTexture(gl), lifespans: floatTexture(gl) };
    this.#tints = gl.createBuffer();
    this.#array = gl.createVertexArray();
    gl.bindVertexArray(this.#array);
    gl.bindBuffer(gl.ARRAY_BUFFER, this.#tints);
    gl.enableVertexAttribArray(0);
    gl.vertexAttribPointer(0, 1, gl.UNSIGNED_BYTE, false, 0, 0);
  }

  set({ layout: { positions }, times }: PointData): void {
    const gl = this.#gl;
    const length = times.length / 2;
    // A square holds the most points that the GPU's limit on a side allows.
    const side = Math.max(1, Math.ceil(Math.sqrt(length)));
    const fill = (texture: WebGLTexture, stored: number, format: number, texels: Float32Array) => {
      gl.bindTexture(gl.TEXTURE_2D, texture);
      gl.texImage2D(gl.TEXTURE_2D, 0, stored, side, side, 0, format, gl.FLOAT, texels);
    };
    const parts = new Float32Array(4 * side * side);
    for (let at = 0; at < positions.length; at++) {
      const coarse = 2 * at - (at % 2);
      parts[coarse] = positions[at];
      parts[coarse + 2] = positions[at] - parts[coarse];
    }
    const lifespans = new Float32Array(2 * side * side);
    lifespans.set(times);
    fill(this.textures.positions, gl.RGBA32F, gl.RGBA, parts);
    fill(this.textures.lifespans, gl.RG32F, gl.RG, lifespans);
    if (length === this.#length) return;
    this.#length = length;
    this.tint(undefined);
  }

  tint(tints: Tints | undefined): void {
    const gl = this.#gl;
    gl.bindBuffer(gl.ARRAY_BUFFER, this.#tints);
    if (tints) gl.bufferData(gl.ARRAY_BUFFER, tints.classes, gl.STATIC_DRAW);
    else gl.bufferData(gl.ARRAY_BUFFER, this.#length, gl.STATIC_DRAW);
  }

  draw(frame: Frame, { appearance, tints, shifts }: RenderState, shared: object): void {
    const gl = this.#gl;
    const uniforms = {
      ...shared,
      ...pointStyle(frame.camera, this.#length),
      shortest: appearance.shortest,
      window: appearance.window,
      palette: palette(frame.theme, tints?.kind).flat(),
    };
    gl.bindVertexArray(this.#array);
    this.#program.drawCopies(frame, uniforms, shifts, () =>
      gl.drawArrays(gl.POINTS, 0, this.#length),
    );
  }
}
