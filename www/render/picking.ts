/** What lies under the pointer. */
import KDBush from "kdbush";
import type { Camera } from "./camera.ts";
import { facesOf, type Pixel, Plotter, turn } from "./plotter.ts";
import { isPointAlive, type PointData, type RenderState } from "./render-state.ts";

/** Points in a leaf of the index, which is the library's default. */
const LEAF_SIZE = 64;
/** A point in no pattern counts as further off by this share of the reach. */
const FAINT_HANDICAP = 1 / 3;
/** How near a click must be to a line, in CSS pixels. */
const LINE_REACH = 4;

export function indexPoints({ layout: { positions } }: PointData): KDBush {
  const finder = new KDBush(positions.length / 2, LEAF_SIZE, Float64Array);
  for (let at = 0; at < positions.length; at += 2) finder.add(positions[at], positions[at + 1]);
  return finder.finish();
}

/** The rows at the position nearest to a pixel, if there is one within `reach` pixels. */
export function pointsAt(
  pixel: Pixel,
  reach: number,
  { transform }: Camera,
  state: RenderState,
  finder: KDBush,
): number[] {
  const { layout, times } = state.pointData;
  const [x, y] = transform.invert(pixel);
  let nearest: number[] = [];
  let least = Infinity;
  for (const shift of state.shifts) {
    for (const row of finder.within(x - shift, y, reach / transform.k)) {
      if (times[2 * row + 1] < times[2 * row] || !isPointAlive(state, row)) continue;
      const apart = Math.hypot(
        layout.positions[2 * row] + shift - x,
        layout.positions[2 * row + 1] - y,
      );
      // Points in no pattern are faint, so they yield to those that are in one.
      const distance = apart * transform.k + (state.drawn.counts[row] ? 0 : FAINT_HANDICAP * reach);
      if (distance < least) {
        nearest = [];
        least = distance;
      }
      if (distance === least) nearest.push(row);
    }
  }
  return nearest;
}

function isNearLine(pixel: Pixel, from: Pixel, to: Pixel): boolean {
  const between = (a: Pixel, b: Pixel) => Math.hypot(a[0] - b[0], a[1] - b[1]);
  const length = between(from, to);
  const isAlongside = Math.max(between(pixel, from), between(pixel, to)) <= length + LINE_REACH;
  return isAlongside && Math.abs(turn(from, to, pixel)) <= LINE_REACH * length;
}

/** The slot of the most durable result under a pixel. */
export function patternAt(pixel: Pixel, camera: Camera, state: RenderState): number | undefined {
  const { slots, figure } = state.drawn;
  const covers = ([a, b, c]: Pixel[]) =>
    Math.abs(
      Math.sign(turn(a, b, pixel)) + Math.sign(turn(b, c, pixel)) + Math.sign(turn(c, a, pixel)),
    ) === 3;
  let best = -1;
  for (const shift of state.shifts) {
    const plotter = new Plotter(camera, state.pointData.layout, shift);
    for (let slot = 0; slot < slots.length; slot++) {
      if (best >= 0 && slots.durability(slot) <= slots.durability(best)) continue;
      if (!slots.isAlive(slot, state.appearance.time)) continue;
      const corners = plotter.corners(slots.members(slot));
      const touches = (place: number, at: number) =>
        at % 2 === 0 && isNearLine(pixel, corners[place], corners[figure.lines[at + 1]]);
      const isUnder = figure.lines.some(touches) || facesOf(corners, figure.faces).some(covers);
      if (isUnder) best = slot;
    }
  }
  return best < 0 ? undefined : best;
}
