/** What the WebGL layers share. */
import { createProgramInfo, type ProgramInfo, setUniforms } from "twgl.js";
import type { Camera } from "./camera.ts";
import type { Theme } from "./theme.ts";

export type GL = WebGL2RenderingContext;

/** What one frame is drawn with. */
export interface Frame {
  camera: Camera;
  theme: Theme;
  /** Device pixels in a CSS pixel. */
  density: number;
  /** Seconds, on the clock that changes are stamped with. */
  time: number;
}

const HEADER = "#version 300 es\nprecision highp float;\n";
const PROJECT = `
uniform vec2 centre, scale;
vec2 project(vec2 position) { return (position - centre) * scale; }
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
