/** What lies under the pointer. */
import KDBush from "kdbush";
import type { Camera } from "./geometry/camera.ts";
import { type Pixel, Viewport } from "./geometry/viewport.ts";
import { isUnder, shapeAt } from "./pen/shapes.ts";
import { keptRows, Trails } from "./pen/trails.ts";
import { isPointAlive, type PointData, type RenderState } from "./state/render-state.ts";

/** Points in a leaf of the index, which is the library's default. */
const LEAF_SIZE = 64;
/** A point in no pattern counts as further off by this share of `pickRadius`. */
const FAINT_HANDICAP = 1 / 3;

export function indexPoints({ layout: { positions } }: PointData): KDBush {
  const pointIndex = new KDBush(positions.length / 2, LEAF_SIZE, Float64Array);
  for (let at = 0; at < positions.length; at += 2) pointIndex.add(positions[at], positions[at + 1]);
  return pointIndex.finish();
}

/** The rows at the position nearest to a pixel, if there is one within `pickRadius` pixels. */
export function pointsAt(
  pixel: Pixel,
  pickRadius: number,
  { transform }: Camera,
  state: RenderState,
  pointIndex: KDBush,
): number[] {
  const { layout, times } = state.pointData;
  const [x, y] = transform.invert(pixel);
  let nearest: number[] = [];
  let least = Infinity;
  for (const shift of state.shifts) {
    for (const row of pointIndex.within(x - shift, y, pickRadius / transform.k)) {
      if (times[2 * row + 1] < times[2 * row] || !isPointAlive(state, row)) continue;
      const apart = Math.hypot(
        layout.positions[2 * row] + shift - x,
        layout.positions[2 * row + 1] - y,
      );
      // Points in no pattern are faint, so they yield to those that are in one.
      const distance =
        apart * transform.k + (state.drawn.counts[row] ? 0 : FAINT_HANDICAP * pickRadius);
      if (distance < least) {
        nearest = [];
        least = distance;
      }
      if (distance === least) nearest.push(row);
    }
  }
  return nearest;
}

/** The entity whose trail is nearest to a pixel, if one is within `pickRadius` pixels. */
export function trailAt(
  pixel: Pixel,
  pickRadius: number,
  camera: Camera,
  state: RenderState,
): number[] {
  const { tracks, layout } = state.pointData;
  if (!tracks) return [];
  const rows = keptRows(tracks);
  let nearest = { rows: [] as number[], distance: pickRadius };
  for (const shift of state.shifts) {
    const trails = new Trails(tracks, rows, camera, state, new Viewport(camera, layout, shift));
    for (const row of rows) {
      const distance = trails.distance(pixel, row, pickRadius);
      if (distance < nearest.distance) nearest = { rows: [row], distance };
    }
  }
  return nearest.rows;
}

/** The slot of the most durable result under a pixel. */
export function patternAt(pixel: Pixel, camera: Camera, state: RenderState): number | undefined {
  const { slots, figure } = state.drawn;
  let best: number | undefined;
  for (const shift of state.shifts) {
    const viewport = new Viewport(camera, state.pointData.layout, shift);
    for (let slot = 0; slot < slots.length; slot++) {
      if (best !== undefined && slots.durability(slot) <= slots.durability(best)) continue;
      if (!slots.isAlive(slot, state.appearance.time)) continue;
      if (isUnder(pixel, shapeAt(slot, state.drawn, state, viewport), figure)) best = slot;
    }
  }
  return best;
}
