/** Land and borders from Natural Earth, loaded when a map needs them, and finer when zoomed in. */
import { feature, mesh } from "topojson-client";
import type { GeometryCollection, Topology } from "topojson-specification";
import { drawCopies, type Frame, floatArray, type GL, program } from "./gl.ts";
import { mapLines } from "./layout.ts";

/** Pixels in a degree, past which the coarse outlines look angular. */
const FINE_FROM = 24;

const VERTEX = `
layout(location = 0) in vec2 position;
void main() { gl_Position = vec4(project(position), 0, 1); }`;
const FRAGMENT = "uniform vec3 paint; void main() { colour = vec4(paint, 1); }";

async function load(isFine: boolean): Promise<{ fans: number[]; lines: number[] }> {
  const url = isFine
    ? new URL("./countries-50m.json", import.meta.url)
    : new URL("./countries-110m.json", import.meta.url);
  const world: Topology<Record<string, GeometryCollection>> = await (await fetch(url)).json();
  const [fans, lines]: number[][] = [[], []];
  for (const ring of mapLines(feature(world, world.objects.land))) {
    for (let at = 2; at + 3 < ring.length; at += 2)
      fans.push(ring[0], ring[1], ...ring.slice(at, at + 4));
  }
  for (const line of mapLines(mesh(world, world.objects.countries))) {
    for (let at = 0; at + 3 < line.length; at += 2) lines.push(...line.slice(at, at + 4));
  }
  return { fans, lines };
}

export class LandLayer {
  readonly #gl: GL;
  readonly #info;
  readonly #buffer;
  readonly #array;
  readonly #onLoad: () => void;
  /** 1 for coarse and 2 for fine. */
  #asked = 0;
  #shown = { detail: 0, fans: 0, lines: 0 };

  constructor(gl: GL, onLoad: () => void) {
    this.#gl = gl;
    this.#onLoad = onLoad;
    this.#info = program(gl, VERTEX, FRAGMENT);
    this.#buffer = gl.createBuffer();
    this.#array = floatArray(gl, this.#buffer, 2);
  }

  async #ask(detail: number): Promise<void> {
    this.#asked = detail;
    // Without outlines the picture is still right, so a failure only leaves them out.
    const loaded = await load(detail === 2).catch(() => undefined);
    if (!loaded || detail < this.#shown.detail) return;
    const gl = this.#gl;
    gl.bindBuffer(gl.ARRAY_BUFFER, this.#buffer);
    gl.bufferData(
      gl.ARRAY_BUFFER,
      new Float32Array(loaded.fans.concat(loaded.lines)),
      gl.STATIC_DRAW,
    );
    this.#shown = { detail, fans: loaded.fans.length / 2, lines: loaded.lines.length / 2 };
    this.#onLoad();
  }

  /** Draws beneath what is already there. */
  draw(frame: Frame): void {
    const gl = this.#gl;
    const detail = frame.camera.transform.k > FINE_FROM ? 2 : 1;
    if (detail > this.#asked) void this.#ask(detail);
    const { fans, lines } = this.#shown;
    const pass = (paint: number[], mode: number, first: number, count: number) =>
      drawCopies(gl, this.#info, frame, { paint }, frame.camera.shifts(), () =>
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
