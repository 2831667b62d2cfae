/**
 * Rings stand for the results among tracks that are too small to see. One ring stands for all those
 * at a spot, which depends on the zoom, so a pen draws them.
 */

import type { Viewport } from "../geometry/viewport.ts";
import { CHANGE_SECONDS } from "../state/measures.ts";
import { type Frame, isOverAllTracks, type RenderState } from "../state/render-state.ts";
import type { Pen } from "./pens.ts";
import { byHeight, OVERHANG, ResultPen, type ShapedResult } from "./results.ts";
import { RING_RADIUS, ringAround, ringOn, type Shape } from "./shapes.ts";

/** Rings in neighbouring squares of this side, in CSS pixels, are at one spot. */
const SPOT = 8;
/** A ring grows by this many CSS pixels each time its results double. */
const GROWTH = 1.8;
/** More rings than this would hide each other, so all shrink, to no less than a share. */
const CROWD = { rings: 60, leastShare: 0.4 };
/** More squares than lie across any picture. */
const ACROSS = 2 ** 14;
const AROUND = [0, -1, 1].flatMap((right) => [0, -1, 1].map((down) => right + down * ACROSS));

const squareOf = ({ pixels: [[x, y]] }: Shape) =>
  Math.floor(x / SPOT) + Math.floor(y / SPOT) * ACROSS;

/** The best result at a spot, and how many are there. */
interface Ring extends ShapedResult {
  count: number;
}

function ringAt(slot: number, state: RenderState, viewport: Viewport): Shape | undefined {
  const { slots } = state.drawn;
  const { tracks } = state.pointData;
  if (tracks && isOverAllTracks(state)) {
    const way = slots.way(slot, tracks, state.slice);
    return way && ringOn(way, viewport);
  }
  if (!slots.isAlive(slot, state.appearance.time)) return undefined;
  return ringAround(viewport.corners(slots.members(slot)));
}

/** Of the rings at one spot only the best stays, and it grows with their number. */
function ringsInSight(state: RenderState, viewport: Viewport): ShapedResult[] {
  const order = byHeight(state.drawn);
  const squares = new Map<number, Ring>();
  for (let slot = 0; slot < state.drawn.slots.length; slot++) {
    const shape = ringAt(slot, state, viewport);
    if (!shape || !viewport.isInSight(shape.pixels, OVERHANG)) continue;
    const other = squares.get(squareOf(shape));
    if (other && order(slot, other.slot) < 0) other.count++;
    else squares.set(squareOf(shape), { slot, shape, count: 1 + (other?.count ?? 0) });
  }
  // A spot may lie across the squares' sides.
  const spots = new Map<number, Ring>();
  for (const [square, ring] of [...squares].sort(([, a], [, b]) => order(b.slot, a.slot))) {
    const better = AROUND.map((step) => spots.get(square + step)).find(Boolean);
    if (better) better.count += ring.count;
    else spots.set(square, ring);
  }
  const share = Math.max(CROWD.leastShare, Math.min(1, Math.sqrt(CROWD.rings / spots.size)));
  return Array.from(spots.values(), ({ slot, shape, count }) => ({
    slot,
    shape: { ...shape, radius: share * (RING_RADIUS + GROWTH * Math.log2(count)) },
  }));
}

export function drawRings(pen: Pen, frame: Frame, state: RenderState, viewport: Viewport): void {
  const resultPen = new ResultPen(frame, state, viewport);
  if (!isOverAllTracks(state)) {
    // A hull is large enough as it is.
    if (state.drawn.figure.arity > 0) resultPen.drawAll(pen.shape, ringsInSight(state, viewport));
    return;
  }
  const rings = ringsInSight(state, viewport);
  if (rings.length > 0) pen.unblended((draw) => resultPen.drawAll(draw, rings));
}

/** The rings of what has just come glow, and those of what has just gone fade. */
export function drawChanges(pen: Pen, frame: Frame, state: RenderState, viewport: Viewport): void {
  if (!isOverAllTracks(state)) return;
  const resultPen = new ResultPen(frame, state, viewport);
  for (const change of state.changes) {
    const strength = 1 - (frame.time - change.time) / CHANGE_SECONDS;
    if (strength <= 0) continue;
    for (const side of ["removed", "added"] as const) {
      const shapes = change[side].flatMap((way) => ringOn(way, viewport) ?? []);
      resultPen.draw(pen.shape, shapes, { colour: frame.theme[side], strength, isDashed: false });
    }
  }
}
