/** A result among tracks, over all time: the way that its members went together. */
import type { Group } from "../api/batch.ts";
import { type Place, WORLD } from "./layout.ts";
import type { Motion } from "./motion.ts";

/** A result, or any other members over some time. */
export type Meeting = Pick<Group, "start" | "end"> & { members: ArrayLike<number> };

export interface Way {
  /** x and y of the members' middle, from the start to the end. */
  path: Float64Array;
  centre: Place;
  /** How far it gets from its first place, across or down. */
  size: number;
}

const MOST_SAMPLES = 160;
/** A great circle is sampled at about this many degrees. */
const PIECE_DEGREES = 1;
/** The middle of a larger group is taken from this many of its members. */
const MOST_AVERAGED = 8;
/** A place is left out if it is within this share of the way's size from the one before. */
const LEAST_STEP = 1 / 400;

/** The start, the end, and between them the fixes of the first member and steps along its arcs. */
function timesOf(motion: Motion, { members, start, end }: Meeting): number[] {
  const { times, offsets } = motion.fixes;
  const row = members[0];
  const first = Math.max(offsets[row], motion.fixBefore(row, start));
  const last = Math.min(offsets[row + 1] - 1, motion.fixBefore(row, end) + 1);
  const stride = Math.max(1, Math.ceil((last - first) / MOST_SAMPLES));
  const found = [start];
  for (let from = first; from < last; from += stride) {
    const to = Math.min(last, from + stride);
    const pieces = stride > 1 ? 1 : motion.piecesBetween(from, to, PIECE_DEGREES);
    for (let piece = 1; piece <= pieces; piece++) {
      const time = times[to] - (1 - piece / pieces) * (times[to] - times[from]);
      if (start < time && time < end) found.push(time);
    }
  }
  return [...found, end];
}

function middleAt(motion: Motion, members: ArrayLike<number>, time: number): Place {
  const count = Math.min(members.length, MOST_AVERAGED);
  const [x, y] = motion.placeNear(members[0], time);
  const middle: Place = [x, y];
  for (let member = 1; member < count; member++) {
    const place = motion.placeNear(members[member], time);
    const turns = motion.fixes.isOnEarth ? Math.round((place[0] - x) / WORLD) : 0;
    middle[0] += (place[0] - turns * WORLD - x) / count;
    middle[1] += (place[1] - y) / count;
  }
  return middle;
}

const apart = (one: Place, other: Place) =>
  Math.max(Math.abs(one[0] - other[0]), Math.abs(one[1] - other[1]));

/** How far some places get from the first, across or down. */
export const sizeOf = (places: Place[]): number =>
  places.reduce((size, place) => Math.max(size, apart(place, places[0])), 0);

export function centreOf(places: Place[]): Place {
  const mean = (axis: number) =>
    places.reduce((sum, place) => sum + place[axis], 0) / places.length;
  return [mean(0), mean(1)];
}

/** Without the places that are within `step` of the last one kept. The two ends stay. */
export function thinned(places: Place[], step: number): Place[] {
  const kept = [places[0]];
  for (let at = 1; at < places.length; at++) {
    const isEnd = at + 1 === places.length;
    if (isEnd || apart(places[at], kept[kept.length - 1]) > step) kept.push(places[at]);
  }
  return kept;
}

export function wayOf(motion: Motion, meeting: Meeting): Way {
  const places = timesOf(motion, meeting).map((time) => middleAt(motion, meeting.members, time));
  const size = sizeOf(places);
  const kept = thinned(places, LEAST_STEP * size);
  const path = new Float64Array(2 * kept.length);
  for (let at = 0; at < path.length; at++) path[at] = kept[at >> 1][at % 2];
  return { path, centre: centreOf(places), size };
}

export function placesOf({ path }: Way): Place[] {
  const places: Place[] = [];
  for (let at = 0; at < path.length; at += 2) places.push([path[at], path[at + 1]]);
  return places;
}
