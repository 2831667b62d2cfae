/** The points, uploaded once. Tau, the window and the playhead fade them through uniforms. */
import { drawCopies, type GL, program, ROW } from "./gl.ts";
import {
  type Frame,
  type PointData,
  pointStyle,
  type RenderState,
  type Tints,
} from "./render-state.ts";
import { palette } from "./theme.ts";

/** The opacity and the size of a point that fades, against one that does not. */
const FADED = { opacity: 0.16, size: 0.8 };
/** CSS pixels by which a tinted point is larger. */
const TINTED_GROWTH = 1.5;

const VERTEX = `
layout(location = 0) in float tint;
uniform float shortest, size, density, strength;
uniform vec2 window;
uniform bool isOverPatterns;
uniform vec3 palette[8];
out vec4 paint;
void main() {
  vec4 point = pointAt(gl_VertexID);
  bool lasts = isAlive(point) && min(point.w, window.y) - max(point.z, window.x) >= shortest;
  bool isTinted = tint > 0.5;
  paint = vec4(palette[int(tint)], 1) * (isTinted ? sqrt(strength) : strength) * (lasts ? 1.0 : ${FADED.opacity});
  gl_PointSize = (lasts ? size + (isTinted ? ${TINTED_GROWTH} : 0.0) : ${FADED.size} * size) * density;
  gl_Position = point.w < point.z || (isOverPatterns && !(isTinted && lasts)) ? NOWHERE : vec4(project(point.xy), 0, 1);
}`;

const FRAGMENT = `
in vec4 paint;
// A disc with a soft edge.
void main() { colour = paint * (1.0 - smoothstep(0.3, 0.55, distance(gl_PointCoord, vec2(0.5)))); }`;

export class PointLayer {
  readonly texture: WebGLTexture;
  readonly #gl: GL;
  readonly #info;
  readonly #tints;
  readonly #array;
  #length = 0;

  constructor(gl: GL) {
    this.#gl = gl;
    this.#info = program(gl, VERTEX, FRAGMENT);
    this.texture = gl.createTexture();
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
    const height = Math.max(1, Math.ceil(length / ROW));
    const texels = new Float32Array(4 * ROW * height);
    for (let at = 0; at < times.length; at += 2) {
      texels[2 * at] = positions[at];
      texels[2 * at + 1] = positions[at + 1];
      texels[2 * at + 2] = times[at];
      texels[2 * at + 3] = times[at + 1];
    }
    gl.bindTexture(gl.TEXTURE_2D, this.texture);
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA32F, ROW, height, 0, gl.RGBA, gl.FLOAT, texels);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.NEAREST);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAG_FILTER, gl.NEAREST);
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
    drawCopies(gl, this.#info, frame, uniforms, shifts, () =>
      gl.drawArrays(gl.POINTS, 0, this.#length),
    );
  }
}
