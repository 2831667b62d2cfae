/** Plane geometry of lines and polygons, in layout coordinates or in pixels alike. */
import { polygonHull } from "d3-polygon";
import type { Place } from "./layout.ts";

const apart = (one: Place, other: Place) =>
  Math.max(Math.abs(one[0] - other[0]), Math.abs(one[1] - other[1]));

/** How far some places get from the first, across or down. */
export const sizeOf = (places: Place[]): number =>
  places.reduce((size, place) => Math.max(size, apart(place, places[0])), 0);

export function centreOf(places: Place[]): Place {
  let x = 0;
  let y = 0;
  for (const place of places) {
    x += place[0];
    y += place[1];
  }
  return [x / places.length, y / places.length];
}

/** A line less the places that are within `step` of the last one kept. The two ends stay. */
export function thinned(places: Place[], step: number): Place[] {
  const kept = [places[0]];
  for (let at = 1; at < places.length; at++) {
    const isEnd = at + 1 === places.length;
    if (isEnd || apart(places[at], kept[kept.length - 1]) > step) kept.push(places[at]);
  }
  return kept;
}

/** The corners of the hull of some places, anticlockwise on the screen. */
export function hullOf(places: Place[]): Place[] {
  const hull = polygonHull(places) ?? places;
  return sizeOf(hull) > 0 ? hull : [places[0]];
}

/** How a hull's outline rounds a corner: from an angle, anticlockwise on the screen, by `sweep`. */
export function arcAt(corners: Place[], at: number): { from: number; sweep: number } {
  const outwards = (from: Place, to: Place) => Math.atan2(to[0] - from[0], from[1] - to[1]);
  const from = outwards(corners.at(at - 1) as Place, corners[at]);
  if (corners.length === 1) return { from, sweep: 2 * Math.PI };
  const to = outwards(corners[at], corners[(at + 1) % corners.length]);
  const turned = (from - to + 4 * Math.PI) % (2 * Math.PI);
  // No convex corner turns by more than a half, so more than that is the rounding of none.
  return { from, sweep: turned > 1.5 * Math.PI ? 0 : turned };
}

/** Positive if the way from `a` through `b` to `c` turns one way, and negative for the other. */
export function turn(a: Place, b: Place, c: Place): number {
  return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
}

export function distanceToLine([x, y]: Place, from: Place, to: Place): number {
  const across = to[0] - from[0];
  const down = to[1] - from[1];
  const along = ((x - from[0]) * across + (y - from[1]) * down) / (across ** 2 + down ** 2);
  const share = Math.min(1, Math.max(0, along || 0));
  return Math.hypot(from[0] + share * across - x, from[1] + share * down - y);
}

/** The corners of each face of a figure. */
export function facesOf(corners: Place[], faces: number[]): [Place, Place, Place][] {
  return Array.from({ length: faces.length / 3 }, (_, face) => [
    corners[faces[3 * face]],
    corners[faces[3 * face + 1]],
    corners[faces[3 * face + 2]],
  ]);
}
