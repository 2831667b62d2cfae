/** The points, uploaded once. Those too short-lived for tau fade, which takes only a uniform. */
import { drawCopies, type Frame, floatArray, type GL, program } from "./gl.ts";

const VERTEX = `
layout(location = 0) in vec3 place;
uniform float shortest, size, density, strength;
out float opacity;
void main() {
  bool lasts = place.z >= shortest;
  opacity = lasts ? strength : 0.16 * strength;
  gl_PointSize = (lasts ? size : 0.8 * size) * density;
  gl_Position = vec4(project(place.xy), 0, 1);
}`;

const FRAGMENT = `
uniform vec3 point;
in float opacity;
void main() {
  colour = vec4(point, 1) * opacity * (1.0 - smoothstep(0.3, 0.55, distance(gl_PointCoord, vec2(0.5))));
}`;

/** Texels in a row of the texture in which patterns look their members up. */
export const ROW = 2048;

export class PointLayer {
  readonly positions: WebGLTexture;
  readonly #gl: GL;
  readonly #info;
  readonly #buffer;
  readonly #array;
  #length = 0;

  constructor(gl: GL) {
    this.#gl = gl;
    this.#info = program(gl, VERTEX, FRAGMENT);
    this.#buffer = gl.createBuffer();
    this.#array = floatArray(gl, this.#buffer, 3);
    this.positions = gl.createTexture();
  }

  set(positions: Float32Array, lengths: Float32Array): void {
    const gl = this.#gl;
    this.#length = lengths.length;
    const places = new Float32Array(3 * lengths.length);
    for (let row = 0; row < lengths.length; row++) {
      places[3 * row] = positions[2 * row];
      places[3 * row + 1] = positions[2 * row + 1];
      places[3 * row + 2] = lengths[row];
    }
    gl.bindBuffer(gl.ARRAY_BUFFER, this.#buffer);
    gl.bufferData(gl.ARRAY_BUFFER, places, gl.STATIC_DRAW);

    const height = Math.max(1, Math.ceil(lengths.length / ROW));
    const texels = new Float32Array(2 * ROW * height);
    texels.set(positions);
    gl.bindTexture(gl.TEXTURE_2D, this.positions);
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.RG32F, ROW, height, 0, gl.RG, gl.FLOAT, texels);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.NEAREST);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAG_FILTER, gl.NEAREST);
  }

  draw(frame: Frame, shortest: number, shifts: number[]): void {
    const gl = this.#gl;
    const { width, height } = frame.camera;
    const spacing = Math.sqrt((width * height) / Math.max(this.#length, 1));
    const uniforms = {
      shortest,
      size: Math.min(7, Math.max(2, 1.8 + spacing / 7)),
      strength: Math.min(0.8, 0.25 + spacing / 14),
    };
    gl.bindVertexArray(this.#array);
    drawCopies(gl, this.#info, frame, uniforms, shifts, () =>
      gl.drawArrays(gl.POINTS, 0, this.#length),
    );
  }
}
