/** What the WebGL layers share. */
import { createProgramInfo, type ProgramInfo, setUniforms } from "twgl.js";
import type { Frame } from "./render-state.ts";

export type GL = WebGL2RenderingContext;

/** Texels in a row of the texture that holds the points. */
export const ROW = 2048;

const HEADER = "#version 300 es\nprecision highp float;\n";
const PROJECT = `
uniform vec2 centre, scale;
vec2 project(vec2 position) { return (position - centre) * scale; }

uniform highp sampler2D points;
// Its x, y, start and end.
vec4 pointAt(int row) { return texelFetch(points, ivec2(row % ${ROW}, row / ${ROW}), 0); }

uniform bool hasInstant;
uniform float instant;
bool isAlive(vec4 point) { return !hasInstant || (point.z <= instant && instant <= point.w); }

const vec4 NOWHERE = vec4(2, 2, 2, 1);
`;

export function program(gl: GL, vertex: string, fragment: string): ProgramInfo {
  return createProgramInfo(gl, [
    HEADER + PROJECT + vertex,
    `${HEADER}out vec4 colour;\n${fragment}`,
  ]);
}

/** Calls `draw` for each copy of the world in sight, with the program and its uniforms set. */
export function drawCopies(
  gl: GL,
  info: ProgramInfo,
  { camera, theme, density, time }: Frame,
  uniforms: object,
  shifts: number[],
  draw: () => void,
): void {
  const { centre, width, height, transform } = camera;
  const scale = [(2 * transform.k) / width, (-2 * transform.k) / height];
  gl.useProgram(info.program);
  setUniforms(info, { ...theme, ...uniforms, density, time, scale, pixels: transform.k });
  for (const shift of shifts) {
    setUniforms(info, { centre: [centre[0] - shift, centre[1]] });
    draw();
  }
}

/** A vertex array with one attribute of floats. */
export function floatArray(gl: GL, buffer: WebGLBuffer, size: number): WebGLVertexArrayObject {
  const array = gl.createVertexArray();
  gl.bindVertexArray(array);
  gl.bindBuffer(gl.ARRAY_BUFFER, buffer);
  gl.enableVertexAttribArray(0);
  gl.vertexAttribPointer(0, size, gl.FLOAT, false, 0, 0);
  return array;
}
