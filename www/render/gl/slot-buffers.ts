/** The GPU's copy of some slots, one instance for each, and of those that are fading out. */
import type { Figure } from "../../api/figures.ts";
import { CHANGE_SECONDS } from "../state/measures.ts";
import type { SlotChange } from "../state/render-state.ts";
import type { Slots } from "../state/slots.ts";
import type { GL } from "./gl.ts";

/** The start of a vertex shader that draws a figure for each slot. */
export const SLOT_INPUTS = `
layout(location = 0) in uvec4 firstMembers;
layout(location = 1) in uvec4 otherMembers;
layout(location = 2) in vec3 state; // durability, exactness, time of change
layout(location = 3) in ivec2 places; // this vertex's member, and the one that its line began at
layout(location = 4) in vec2 lifespan;

bool isResultAlive() { return holdsInstant(lifespan); }
int member(int place) { return int(place < 4 ? firstMembers[place & 3] : otherMembers[place & 3]); }
vec4 locate(int place) { return positionNear(member(place), member(0)); }

uniform float pixels;
float pixelsAlongLine() {
  return distance(fromCentre(locate(places.x)), fromCentre(locate(places.y))) * pixels;
}
`;

interface Instances {
  buffer: WebGLBuffer;
  array: WebGLVertexArrayObject;
}

/** Figures to draw in one call. The vertices of a figure's lines come before those of its faces. */
export interface InstanceSet {
  array: WebGLVertexArrayObject;
  count: number;
  isGhost: boolean;
}

export class SlotBuffers {
  readonly #gl: GL;
  readonly #places: WebGLBuffer;
  readonly #live: Instances;
  readonly #ghosts: Instances;
  #slots: Slots | undefined;
  #ghostCount = 0;
  #ghostsEnd = 0;

  constructor(gl: GL) {
    this.#gl = gl;
    this.#places = gl.createBuffer();
    const instances = () => ({ buffer: gl.createBuffer(), array: gl.createVertexArray() });
    this.#live = instances();
    this.#ghosts = instances();
  }

  /** Starts over with these slots, and uploads what they hold. */
  reset(figure: Figure, slots: Slots): void {
    const gl = this.#gl;
    // Groups have no one figure, and are drawn as strips.
    this.#slots = slots.arity > 0 ? slots : undefined;
    this.#ghostCount = 0;
    if (!this.#slots) return;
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
      gl.vertexAttribPointer(4, 2, gl.FLOAT, false, bytes, 4 * (slots.arity + 3));
      for (const location of [0, 1, 2, 3, 4]) {
        gl.enableVertexAttribArray(location);
        gl.vertexAttribDivisor(location, location === 3 ? 0 : 1);
      }
    }
    if (slots.length > 0)
      this.#write(this.#live, 0, slots.words.subarray(0, slots.length * slots.stride));
  }

  #write({ buffer }: Instances, word: number, words: Uint32Array): void {
    this.#gl.bindBuffer(this.#gl.ARRAY_BUFFER, buffer);
    this.#gl.bufferSubData(this.#gl.ARRAY_BUFFER, 4 * word, words);
  }

  upload(change: SlotChange): void {
    if (!this.#slots) return;
    const { dirty, time } = change;
    const ghosts = change.ghosts?.words;
    const { words, stride } = this.#slots;
    for (const [first, end] of dirty) {
      this.#write(this.#live, first * stride, words.subarray(first * stride, end * stride));
    }
    if (!ghosts?.length) return;
    if (time > this.#ghostsEnd || this.#ghostCount * stride + ghosts.length > words.length)
      this.#ghostCount = 0;
    this.#write(this.#ghosts, this.#ghostCount * stride, ghosts);
    this.#ghostCount += ghosts.length / stride;
    this.#ghostsEnd = time + CHANGE_SECONDS;
  }

  /** The live figures, and the ghosts that have not yet faded at a time. */
  setsAt(time: number): InstanceSet[] {
    const ghosts = time < this.#ghostsEnd ? this.#ghostCount : 0;
    return [
      { array: this.#live.array, count: this.#slots?.length ?? 0, isGhost: false },
      { array: this.#ghosts.array, count: ghosts, isGhost: true },
    ].filter(({ count }) => count > 0);
  }
}
