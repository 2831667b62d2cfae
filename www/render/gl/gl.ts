/** What the WebGL layers share. */

import { createProgramInfo, type ProgramInfo, setUniforms } from "twgl.js";
import { DASH } from "../state/measures.ts";
import type { Frame } from "../state/render-state.ts";

export type GL = WebGL2RenderingContext;

const HEADER = "#version 300 es\nprecision highp float;\n";
/**
 * A position is two floats for each axis, a coarse part and what that leaves. Each part is taken
 * from the centre's before they are added, so metres survive beside hundreds of degrees.
 */
const PROJECT = `
uniform vec4 centre;
uniform vec2 scale;
vec2 fromCentre(vec4 position) {
  vec4 parts = position - centre;
  return parts.xy + parts.zw;
}
vec2 project(vec4 position) { return fromCentre(position) * scale; }

uniform highp sampler2D positions, lifespans;
ivec2 texelOf(int row) {
  int width = textureSize(positions, 0).x;
  return ivec2(row % width, row / width);
}
vec4 positionOf(int row) { return texelFetch(positions, texelOf(row), 0); }
vec2 lifespanOf(int row) { return texelFetch(lifespans, texelOf(row), 0).xy; }

// On a map, takes the copy of a row that is nearest to another.
uniform float period;
vec4 positionNear(int row, int other) {
  vec4 position = positionOf(row);
  if (period > 0.0) position.x -= period * round((position.x - positionOf(other).x) / period);
  return position;
}

uniform bool hasInstant;
uniform float instant;
bool holdsInstant(vec2 span) { return !hasInstant || (span.x <= instant && instant <= span.y); }

const vec4 NOWHERE = vec4(2, 2, 2, 1);
`;

/** For lines that are dashed by how far they have `travelled`. A solid one stays at 0. */
export const DASHED = `
in vec4 paint;
in float travelled;
void main() {
  if (mod(travelled + 0.01, float(${DASH.period})) > ${DASH.length}) discard;
  colour = paint;
}`;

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
    const exact = [centre[0] - shift, centre[1]];
    setUniforms(info, { centre: [...exact, ...exact.map((part) => part - Math.fround(part))] });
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

/** Makes and binds a texture that is only read a texel at a time. */
export function floatTexture(gl: GL): WebGLTexture {
  const texture = gl.createTexture();
  gl.bindTexture(gl.TEXTURE_2D, texture);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.NEAREST);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAG_FILTER, gl.NEAREST);
  return texture;
}
