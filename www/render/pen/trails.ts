/** The ways that entities went: faint trails over all time, and short tails at the playhead. */
import type { Camera } from "../geometry/camera.ts";
import { distanceToLine } from "../geometry/polygons.ts";
import type { Pixel, Trace, Viewport } from "../geometry/viewport.ts";
import { GAP_DASHES, TRAIL_PALENESS } from "../state/measures.ts";
import { type Frame, isPointAlive, type RenderState } from "../state/render-state.ts";
import type { Slice } from "../state/slice.ts";
import { cssColour, mix, palette } from "../state/theme.ts";
import type { Thinned, TrackLayout } from "../tracks/track-layout.ts";
import type { Pen } from "./pens.ts";

/** Fixes closer than this many CSS pixels are drawn as one. */
const TOLERANCE = 1.5;
/** Trails are thinned further until they have no more legs in sight than this. */
const MOST_LEGS = 60_000;
/** Thinning stops after this many doublings, since the ends of tracks always stay. */
const MOST_DOUBLINGS = 8;
/** At one pixel to the degree, a piece of a great circle this long bends by about half a pixel. */
const PIECE_DEGREES = 15;
const TRAIL = { opacity: 0.45, underPlayhead: 0.35, width: 0.9, casing: 2.6 };
/** Fewer trails than this cross less, and are the darker for it. */
const CROWD = 80;
/** A tail is drawn in this many pieces, each fainter than the one before. */
const TAIL = { pieces: 4, steps: 4, opacity: 0.7, width: 2 };
const MOST_TAILS = 2000;

/** The part of the layout that is in sight, and the times to draw. */
interface Bounds {
  low: Pixel;
  high: Pixel;
  period: readonly [from: number, to: number];
}

type Visit = (from: number, to: number) => void;

/** Visits each leg of a thinned track that may be in sight, by the numbers of its two fixes. */
function eachLeg(tracks: TrackLayout, thinned: Thinned, row: number, bounds: Bounds, visit: Visit) {
  const { positions, times } = tracks.fixes;
  const { low, high, period } = bounds;
  const misses = (a: number, b: number, axis: number, margin: number) =>
    Math.max(a, b) + margin < low[axis] || Math.min(a, b) - margin > high[axis];
  for (let at = thinned.offsets[row]; at + 1 < thinned.offsets[row + 1]; at++) {
    const from = thinned.fixes[at];
    const to = thinned.fixes[at + 1];
    if (times[to] < period[0] || times[from] > period[1]) continue;
    if (misses(positions[2 * from], positions[2 * to], 0, 0)) continue;
    // A great circle may bend towards a pole, by less than its length.
    const bend = tracks.arcBetween(from, to);
    if (!misses(positions[2 * from + 1], positions[2 * to + 1], 1, bend)) visit(from, to);
  }
}

/** Each slice of a long redraw asks again whether a thinning has few legs in the same sight. */
const latestTallies = new WeakMap<Thinned, { asked: string; areFew: boolean }>();

/** The tracks of some entities, as finely as is worth drawing. */
export class Trails {
  readonly #tracks: TrackLayout;
  readonly #viewport: Viewport;
  readonly #bounds: Bounds;
  readonly #pieceDegrees: number;
  readonly #thinned: Thinned;

  constructor(
    tracks: TrackLayout,
    rows: number[],
    camera: Camera,
    state: RenderState,
    viewport: Viewport,
  ) {
    this.#tracks = tracks;
    this.#viewport = viewport;
    this.#bounds = {
      low: viewport.place([0, 0]),
      high: viewport.place([camera.width, camera.height]),
      period: state.appearance.period,
    };
    this.#pieceDegrees = PIECE_DEGREES / Math.sqrt(camera.transform.k);
    const finest = Math.floor(Math.log2(TOLERANCE / camera.transform.k));
    this.#thinned = this.#thin(rows, finest, state.slice);
  }

  /** The finest thinning with few enough legs, of those that are known or that there is time for. */
  #thin(rows: number[], finest: number, slice: Slice): Thinned {
    const tracks = this.#tracks;
    const coarsest = finest + MOST_DOUBLINGS;
    for (let level = finest; level <= coarsest; level++) {
      if (!tracks.hasThinned(level) && !slice.admits(tracks.fixes.times.length)) continue;
      const thinned = tracks.thinned(level);
      if (level === coarsest || this.#hasFewLegs(thinned, rows)) return thinned;
    }
    return { offsets: new Uint32Array(tracks.length + 1), fixes: new Uint32Array() };
  }

  #hasFewLegs(thinned: Thinned, rows: number[]): boolean {
    if (thinned.fixes.length <= MOST_LEGS) return true;
    const { low, high, period } = this.#bounds;
    const asked = `${low} ${high} ${period} ${rows}`;
    const latest = latestTallies.get(thinned);
    if (latest?.asked === asked) return latest.areFew;
    let count = 0;
    const tally = () => count++;
    const areFew = rows.every((row) => {
      eachLeg(this.#tracks, thinned, row, this.#bounds, tally);
      return count <= MOST_LEGS;
    });
    if (rows.length > 1) latestTallies.set(thinned, { asked, areFew });
    return areFew;
  }

  #pixelOf(fix: number): Pixel {
    return this.#viewport.pixel(...this.#tracks.placeOf(fix));
  }

  /** Visits the end of each straight piece of a leg. */
  #eachPiece(from: number, to: number, visit: (end: Pixel) => void): void {
    const pieces = this.#tracks.piecesBetween(from, to, this.#pieceDegrees);
    for (let piece = 1; piece <= pieces; piece++) {
      visit(this.#viewport.pixel(...this.#tracks.placeBetween(from, to, piece / pieces)));
    }
  }

  /** Traces the legs on which an entity was present, or else those across its gaps. */
  trace(path: Trace, row: number, isGaps: boolean): void {
    const lineTo = (end: Pixel) => path.lineTo(...end);
    let pen = -1;
    eachLeg(this.#tracks, this.#thinned, row, this.#bounds, (from, to) => {
      if (this.#tracks.isGapAfter(from) !== isGaps) return;
      if (pen !== from) path.moveTo(...this.#pixelOf(from));
      this.#eachPiece(from, to, lineTo);
      pen = to;
    });
  }

  /** How far a pixel is from an entity's trail, if that may be within `pickRadius`. */
  distance(target: Pixel, row: number, pickRadius: number): number {
    const [low, high] = [-pickRadius, pickRadius].map((by) =>
      this.#viewport.place([target[0] + by, target[1] + by]),
    );
    let least = Infinity;
    eachLeg(this.#tracks, this.#thinned, row, { ...this.#bounds, low, high }, (from, to) => {
      let start = this.#pixelOf(from);
      this.#eachPiece(from, this.#tracks.isGapAfter(from) ? from : to, (end) => {
        least = Math.min(least, distanceToLine(target, start, end));
        start = end;
      });
    });
    return least;
  }
}

export function keptRows(tracks: TrackLayout): number[] {
  return Array.from({ length: tracks.length }, (_, row) => row).filter(tracks.isKept);
}

/** Gets on with the thinning that a draw had no time for. */
export function prepareTrails({ camera }: Frame, state: RenderState, viewport: Viewport): void {
  const { tracks } = state.pointData;
  if (tracks) new Trails(tracks, keptRows(tracks), camera, state, viewport);
}

/** The rows of each tint, with the colour for them. */
function byTint(rows: number[], { theme }: Frame, { tints }: RenderState) {
  const classes = tints?.isShading ? undefined : tints?.classes;
  return palette(theme, tints?.kind).map((colour, tint) => ({
    colour,
    isTinted: tint > 0,
    rows: rows.filter((row) => (classes?.[row] ?? 0) === tint),
  }));
}

export function drawTrails(pen: Pen, frame: Frame, state: RenderState, viewport: Viewport): void {
  const { tracks } = state.pointData;
  if (!tracks) return;
  const kept = keptRows(tracks);
  const trails = new Trails(tracks, kept, frame.camera, state, viewport);
  const plain = state.appearance.time === undefined ? TRAIL.opacity : TRAIL.underPlayhead;
  const fullest =
    TRAIL_PALENESS[state.appearance.time === undefined ? "overAllTime" : "underPlayhead"];
  const paleness = fullest * Math.min(1, Math.sqrt(kept.length / CROWD));
  for (const { colour, isTinted, rows } of byTint(kept, frame, state)) {
    // Where many trails cross they add up, and must still be paler than a dot or a ribbon.
    const isFull = isTinted || state.isOverTiles;
    const stroke = cssColour(isFull ? colour : mix(colour, frame.theme.sea, paleness));
    const opacity = isFull ? 1.5 * plain : plain;
    const legs = (path: Trace) => {
      for (const row of rows) trails.trace(path, row, false);
    };
    // Tiles may be of any colour, the trail's own too, so there it has a casing.
    if (state.isOverTiles)
      pen.shape({ stroke: cssColour(frame.theme.sea), opacity: plain, width: TRAIL.casing }, legs);
    pen.shape({ stroke, opacity, width: TRAIL.width }, legs);
    pen.shape({ stroke, opacity, dashes: GAP_DASHES }, (path) => {
      for (const row of rows) trails.trace(path, row, true);
    });
  }
}

export function drawTails(pen: Pen, frame: Frame, state: RenderState, viewport: Viewport): void {
  const { tracks } = state.pointData;
  const { time } = state.appearance;
  if (!tracks || time === undefined) return;
  const isShown = (row: number) =>
    isPointAlive(state, row) && viewport.isInSight([viewport.at(row)]);
  const shown = keptRows(tracks).filter(isShown);
  if (shown.length > MOST_TAILS) return;
  const step = tracks.tail / (TAIL.pieces * TAIL.steps);
  for (const { colour, rows } of byTint(shown, frame, state)) {
    const stroke = cssColour(colour);
    for (let piece = 0; piece < TAIL.pieces && rows.length > 0; piece++) {
      const opacity = TAIL.opacity * (1 - piece / TAIL.pieces);
      pen.shape({ stroke, opacity, width: TAIL.width }, (path) => {
        for (const row of rows) {
          for (let at = 0; at <= TAIL.steps; at++) {
            const place = tracks.placeAt(row, time - (piece * TAIL.steps + at) * step);
            if (!place) break;
            path[at ? "lineTo" : "moveTo"](...viewport.pixel(...place));
          }
        }
      });
    }
  }
}
