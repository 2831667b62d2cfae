/** The GPU's copy of a layer's ribbons or hulls, and of those that are fading out. */
import { type Group, groupAt } from "../../api/batch.ts";
import { placeBeside } from "../geometry/layout.ts";
import type { DrawnResults } from "../state/drawn.ts";
import { CHANGE_SECONDS, LEAST_SIZE } from "../state/measures.ts";
import {
  type Frame,
  isOverAllTracks,
  type RenderState,
  type SlotChange,
} from "../state/render-state.ts";
import { FIXES_OF_A_WAY, holdsAt, type Way } from "../tracks/ways.ts";
import { DASHED, floatTexture, type GL, Program } from "./gl.ts";
import { PAGE_ROWS, ROW, ROW_SPOKES, StripRows, type StripState } from "./strip-rows.ts";
import { hullStrip, ribbonStrips, SPOKE_FLOATS, type Strip } from "./strips.ts";

/** Two vertices for each spoke. The first and the last come twice, to part a row from the next. */
const ROW_VERTICES = 2 * ROW_SPOKES + 2;
/** Equally durable strips are ordered by a hash of their members, modulo this prime. */
const TIES = 1021;

/** The start of a vertex shader that draws a page of rows as one triangle strip. */
export const STRIP_INPUTS = `
uniform highp sampler2D rows;
// How many pixels out the two ends of a spoke are. A face's inner end is the origin.
uniform vec2 spokeEnds;
uniform bool isFace, isRibbon;
uniform float pixels;

struct StripVertex {
  vec2 position;
  vec4 state; // durability, exactness, time of change, tie
  float travelled;
  bool isShown;
};

StripVertex stripVertex() {
  int row = gl_VertexID / ${ROW_VERTICES};
  int end = clamp(gl_VertexID % ${ROW_VERTICES} - 1, 0, ${ROW_VERTICES - 3});
  bool isInner = end % 2 == 0;
  vec4 origin = texelFetch(rows, ivec2(0, row), 0);
  vec4 state = texelFetch(rows, ivec2(1, row), 0);
  vec3 extent = texelFetch(rows, ivec2(2, row), 0).xyz; // start, end, size
  vec4 spoke = texelFetch(rows, ivec2(${ROW.head} + end / 2, row), 0);

  float outwards = isInner ? spokeEnds.x : spokeEnds.y;
  vec2 offset = spoke.xy + vec2(cos(spoke.z), sin(spoke.z)) * outwards / pixels;
  if (isFace && isInner) offset = vec2(0);
  // Round a hull's corners the angle falls.
  float travelled = spoke.w * pixels - (isRibbon ? 0.0 : spoke.z * spokeEnds.y);
  bool isShown = isRibbon ? extent.z * pixels >= float(${LEAST_SIZE}) : holdsInstant(extent.xy);
  return StripVertex((fromCentre(origin) + offset) * scale, state, travelled, isShown);
}
`;

/** A texture, and how many vertices its rows make. */
interface StripPage {
  rows: WebGLTexture;
  count: number;
  isGhost: boolean;
}

interface Store {
  rows: StripRows;
  textures: WebGLTexture[];
}

function stripsOf(result: Group, state: RenderState, way: Way | undefined): Strip[] {
  const { layout } = state.pointData;
  if (isOverAllTracks(state)) return way ? ribbonStrips(way) : [];
  return [hullStrip(result.members.map((row) => placeBeside(layout, row, result.members[0])))];
}

function stateOf(
  result: Group,
  changed: number,
  { pointData: { scale } }: RenderState,
): StripState {
  const hash = result.members.reduce((sum, row) => (31 * sum + row) % TIES, 0);
  return {
    durability: result.durability / scale.longest,
    isExact: result.exact,
    changed,
    tie: hash / TIES,
    start: scale.share(result.start),
    end: scale.share(result.end),
  };
}

/** Changes are only noted as they come. Their strips are made when they are first to be drawn. */
export class StripTextures {
  readonly #gl: GL;
  readonly #vertexShader: string;
  /** Compiled at the first draw, since most pictures have no strips. */
  #program: Program | undefined;
  /** The strips of the drawn results, keyed by slot. */
  readonly #live: Store = { rows: new StripRows(), textures: [] };
  readonly #ghosts: Store = { rows: new StripRows(), textures: [] };
  /** What the live strips were made for. Hulls of tracks hold for one time only. */
  #made:
    | { time: number | undefined; maxSpread?: number; length: number; leftOut: unknown }
    | undefined;
  /** For each slot, the way that its ribbon was made from. */
  readonly #ways: (Way | undefined)[] = [];
  readonly #dirty = new Set<number>();
  #leaving: SlotChange[] = [];
  #ghostsEnd = 0;

  constructor(gl: GL, vertexShader: string) {
    this.#gl = gl;
    this.#vertexShader = vertexShader;
  }

  /** Starts over with other results. */
  reset(): void {
    this.#made = undefined;
    this.#leaving = [];
    this.#ghosts.rows.clear();
  }

  note(change: SlotChange): void {
    if (!this.#made) return;
    for (const [first, end] of change.dirty) {
      for (let slot = first; slot < end; slot++) this.#dirty.add(slot);
    }
    this.#leaving = this.#leaving.filter(({ time }) => change.time - time < CHANGE_SECONDS);
    if (change.ghosts) this.#leaving.push(change);
  }

  #noteMaxSpread(maxSpread: number): void {
    for (const [slot, way] of this.#ways.entries())
      if (way && !holdsAt(way, maxSpread)) this.#dirty.add(slot);
  }

  /** Makes the strips that have changed. Ribbons that the slice has no time for stay dirty. */
  prepare({ slots }: DrawnResults, state: RenderState): void {
    const { rows } = this.#live;
    const { tracks } = state.pointData;
    const time = tracks && state.appearance.time;
    if (this.#made && this.#made.time === time && this.#made.leftOut === slots.leftOut) {
      if (tracks && tracks.maxSpread !== this.#made.maxSpread)
        this.#noteMaxSpread(tracks.maxSpread);
      for (let slot = this.#made.length - 1; slot >= slots.length; slot--) rows.remove(slot);
      for (const slot of this.#dirty) rows.remove(slot);
    } else {
      // A ribbon that is fading out would be drawn as a hull, and the reverse.
      if ((this.#made?.time === undefined) !== (time === undefined)) this.#ghosts.rows.clear();
      rows.clear();
      this.#ways.length = 0;
      this.#dirty.clear();
      for (let slot = 0; slot < slots.length; slot++) {
        if (slots.isAlive(slot, time)) this.#dirty.add(slot);
      }
    }
    const areRibbons = tracks && time === undefined;
    for (const slot of this.#dirty) {
      if (slot < slots.length && slots.isAlive(slot, time)) {
        // A strip takes its time even if its way is known.
        const isAdmitted = areRibbons && state.slice.admits(FIXES_OF_A_WAY);
        const way = isAdmitted ? slots.way(slot, tracks, state.slice) : undefined;
        if (areRibbons && !way) break;
        if (way) this.#ways[slot] = way;
        const result = slots.result(slot);
        rows.add(slot, stripsOf(result, state, way), stateOf(result, slots.changed(slot), state));
      }
      this.#dirty.delete(slot);
    }
    this.#ways.splice(slots.length);
    this.#made = {
      time,
      maxSpread: tracks?.maxSpread,
      length: slots.length,
      leftOut: slots.leftOut,
    };
  }

  #updateGhosts(now: number, state: RenderState): void {
    const { rows } = this.#ghosts;
    const instant = state.appearance.time;
    if (now > this.#ghostsEnd) rows.clear();
    for (const { ghosts, time } of this.#leaving.splice(0)) {
      if (!ghosts || now - time > CHANGE_SECONDS) continue;
      // A long drag starts afresh now and then, as it never lets them all fade.
      if (rows.length > PAGE_ROWS) rows.clear();
      const { length } = isOverAllTracks(state) ? ghosts.ways : ghosts.batch.exact;
      for (let index = 0; index < length; index++) {
        const result = groupAt(ghosts.batch, index);
        if (instant !== undefined && (instant < result.start || result.end < instant)) continue;
        rows.add(
          rows.length,
          stripsOf(result, state, ghosts.ways[index]),
          stateOf(result, time, state),
        );
        this.#ghostsEnd = time + CHANGE_SECONDS;
      }
    }
  }

  #newTexture(): WebGLTexture {
    const gl = this.#gl;
    const texture = floatTexture(gl);
    gl.texStorage2D(gl.TEXTURE_2D, 1, gl.RGBA32F, ROW.texels, PAGE_ROWS);
    return texture;
  }

  #upload({ rows, textures }: Store, isGhost: boolean): StripPage[] {
    const gl = this.#gl;
    for (const { page, first, floats } of rows.takeDirty()) {
      const height = floats.length / SPOKE_FLOATS / ROW.texels;
      textures[page] ??= this.#newTexture();
      gl.bindTexture(gl.TEXTURE_2D, textures[page]);
      gl.texSubImage2D(gl.TEXTURE_2D, 0, 0, first, ROW.texels, height, gl.RGBA, gl.FLOAT, floats);
    }
    return textures.slice(0, Math.ceil(rows.length / PAGE_ROWS)).map((texture, page) => ({
      rows: texture,
      count: ROW_VERTICES * Math.min(PAGE_ROWS, rows.length - page * PAGE_ROWS),
      isGhost,
    }));
  }

  /** Uploads what has changed, and draws every strip once with the uniforms of each pass. */
  draw(frame: Frame, drawn: DrawnResults, state: RenderState, shared: object, passes: object[]) {
    const gl = this.#gl;
    const isRibbon = isOverAllTracks(state);
    this.prepare(drawn, state);
    this.#updateGhosts(frame.time, state);
    const pages = [...this.#upload(this.#live, false), ...this.#upload(this.#ghosts, true)];
    this.#program ??= new Program(gl, this.#vertexShader, DASHED);
    gl.bindVertexArray(null);
    for (const { rows, count, isGhost } of pages) {
      for (const pass of passes) {
        const uniforms = { ...shared, ...pass, rows, isRibbon, isGhost };
        this.#program.drawCopies(frame, uniforms, state.shifts, () =>
          gl.drawArrays(gl.TRIANGLE_STRIP, 0, count),
        );
      }
    }
  }
}
