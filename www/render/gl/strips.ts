/**
 * Ribbons and hulls in a form that holds at any zoom: a row of spokes, each a place with a
 * direction. The GPU goes out along each spoke by some pixels, and fills between one and the next.
 */
import type { Place } from "../geometry/layout.ts";
import { arcAt, hullOf, sizeOf } from "../geometry/polygons.ts";
import type { Way } from "../tracks/ways.ts";

/** The numbers of a spoke: x and y from the origin, its angle, and the length before it. */
export const SPOKE_FLOATS = 4;
/** In radians. Spokes are at most this far apart round a corner, and one serves a lesser bend. */
const MOST_TURN = Math.PI / 6;

export interface Strip {
  origin: Place;
  /** How far the strip gets from the origin, across or down. */
  size: number;
  spokes: number[];
}

/** The strip of a ribbon, whose spokes stand across the way. */
function ribbonStrip(path: Float64Array, size: number): Strip {
  const origin: Place = [path[0], path[1]];
  const spokes: number[] = [];
  let length = 0;
  let before: number | undefined;
  const addSpoke = (at: number, angle: number) =>
    spokes.push(path[at] - origin[0], path[at + 1] - origin[1], angle, length);
  for (let at = 0; at + 2 < path.length; at += 2) {
    const across = path[at + 2] - path[at];
    const down = path[at + 3] - path[at + 1];
    if (across === 0 && down === 0) continue;
    const angle = Math.atan2(across, -down);
    if (before === undefined) addSpoke(at, angle);
    else if (Math.abs(angle - before) < MOST_TURN) addSpoke(at, (angle + before) / 2);
    else for (const side of [before, angle]) addSpoke(at, side);
    length += Math.sqrt(across * across + down * down);
    before = angle;
  }
  if (before !== undefined) addSpoke(path.length - 2, before);
  return { origin, size, spokes };
}

export const ribbonStrips = ({ polylines, size }: Way): Strip[] =>
  polylines.map((path) => ribbonStrip(path, size));

/** The strip of a hull. Its spokes point outwards from the corners, and the last is the first. */
export function hullStrip(members: Place[]): Strip {
  const [origin] = members;
  const corners = hullOf(members.map(([x, y]) => [x - origin[0], y - origin[1]]));
  const spokes: number[] = [];
  let length = 0;
  for (const [at, [x, y]] of corners.entries()) {
    const { from, sweep } = arcAt(corners, at);
    const steps = Math.max(1, Math.ceil(sweep / MOST_TURN));
    for (let step = 0; step <= steps; step++)
      spokes.push(x, y, from - (sweep * step) / steps, length);
    const next = corners[(at + 1) % corners.length];
    length += Math.hypot(next[0] - x, next[1] - y);
  }
  spokes.push(spokes[0], spokes[1], spokes[spokes.length - 2], length);
  return { origin, size: sizeOf(members), spokes };
}
