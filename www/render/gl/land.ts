/** The ground under the data, in WebGL. */

import type { Frame, Outlines } from "../state/render-state.ts";
import { type GL, Program } from "./gl.ts";

const VERTEX = `
layout(location = 0) in vec4 position;
void main() { gl_Position = vec4(project(position), 0, 1); }`;
const FRAGMENT = "uniform vec3 paint; void main() { colour = vec4(paint, 1); }";

export class LandLayer {
  readonly #gl: GL;
  readonly #program;
  readonly #buffer;
  readonly #array;
  /** How many vertices of each kind the buffer holds. */
  #shown: { outlines: Outlines; fans: number; lines: number } | undefined;

  constructor(gl: GL) {
    this.#gl = gl;
    this.#program = new Program(gl, VERTEX, FRAGMENT);
    this.#buffer = gl.createBuffer();
    this.#array = gl.createVertexArray();
    gl.bindVertexArray(this.#array);
    gl.bindBuffer(gl.ARRAY_BUFFER, this.#buffer);
    gl.enableVertexAttribArray(0);
    gl.vertexAttribPointer(0, 4, gl.FLOAT, false, 0, 0);
  }

  #upload(outlines: Outlines) {
    const gl = this.#gl;
    const fans: number[] = [];
    const lines: number[] = [];
    for (const ring of outlines.land) {
      for (let at = 2; at + 3 < ring.length; at += 2)
        fans.push(ring[0], ring[1], ...ring.slice(at, at + 4));
    }
    for (const line of outlines.borders) {
      for (let at = 0; at + 3 < line.length; at += 2) lines.push(...line.slice(at, at + 4));
    }
    // Each place has a coarse part and what that leaves, so that a floor plan on a map keeps its shape.
    const places = fans.concat(lines);
    const parts = new Float32Array(2 * places.length);
    for (const [at, value] of places.entries()) {
      const coarse = 2 * at - (at % 2);
      parts[coarse] = value;
      parts[coarse + 2] = value - parts[coarse];
    }
    gl.bindBuffer(gl.ARRAY_BUFFER, this.#buffer);
    gl.bufferData(gl.ARRAY_BUFFER, parts, gl.STATIC_DRAW);
    return { outlines, fans: fans.length / 2, lines: lines.length / 2 };
  }

  /** Draws the land beneath what is already there. */
  draw(frame: Frame, outlines: Outlines): void {
    const gl = this.#gl;
    if (this.#shown?.outlines !== outlines) this.#shown = this.#upload(outlines);
    const { fans, lines } = this.#shown;
    const pass = (paint: number[], mode: number, first: number, count: number) =>
      this.#program.drawCopies(frame, { paint }, frame.camera.shifts(), () =>
        gl.drawArrays(mode, first, count),
      );
    gl.bindVertexArray(this.#array);
    pass(frame.theme.coast, gl.LINES, fans, lines);

    // The faces of a ring's fan, counted up or down by their side, add up to 0 only outside it.
    gl.enable(gl.STENCIL_TEST);
    gl.colorMask(false, false, false, false);
    gl.stencilFunc(gl.ALWAYS, 0, 0xff);
    gl.stencilOpSeparate(gl.FRONT, gl.KEEP, gl.KEEP, gl.INCR_WRAP);
    gl.stencilOpSeparate(gl.BACK, gl.KEEP, gl.KEEP, gl.DECR_WRAP);
    pass(frame.theme.land, gl.TRIANGLES, 0, fans);
    gl.colorMask(true, true, true, true);
    gl.stencilFunc(gl.NOTEQUAL, 0, 0xff);
    gl.stencilOp(gl.KEEP, gl.KEEP, gl.ZERO);
    pass(frame.theme.land, gl.TRIANGLES, 0, fans);
    gl.disable(gl.STENCIL_TEST);
  }
}
