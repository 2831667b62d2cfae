/** The land under a map, in WebGL. */

import type { Frame, Outlines } from "../state/render-state.ts";
import { type GL, Program } from "./gl.ts";

const VERTEX = `
layout(location = 0) in vec2 position;
void main() { gl_Position = vec4(project(vec4(position, 0, 0)), 0, 1); }`;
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
    gl.vertexAttribPointer(0, 2, gl.FLOAT, false, 0, 0);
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
    gl.bindBuffer(gl.ARRAY_BUFFER, this.#buffer);
    gl.bufferData(gl.ARRAY_BUFFER, new Float32Array(fans.concat(lines)), gl.STATIC_DRAW);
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

    // A fan over any ring covers the ring's inside an odd number of times.
    gl.enable(gl.STENCIL_TEST);
    gl.colorMask(false, false, false, false);
    gl.stencilFunc(gl.ALWAYS, 0, 1);
    gl.stencilOp(gl.KEEP, gl.KEEP, gl.INVERT);
    pass(frame.theme.land, gl.TRIANGLES, 0, fans);
    gl.colorMask(true, true, true, true);
    gl.stencilFunc(gl.EQUAL, 1, 1);
    gl.stencilOp(gl.KEEP, gl.KEEP, gl.ZERO);
    pass(frame.theme.land, gl.TRIANGLES, 0, fans);
    gl.disable(gl.STENCIL_TEST);
  }
}
