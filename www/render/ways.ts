/** A result among tracks, over all time: the way that its members went together. */
import type { Group } from "../api/batch.ts";
import { nearestCopy, type Place } from "./layout.ts";
import type { Motion } from "./motion.ts";

/** A result, or any other members over some time. */
export type Meeting = Pick<Group, "start" | "end"> & { members: ArrayLike<number> };

export interface Way {
  /** Runs of x and y of the members' middle. There are several if they parted over a bridged break. */
  stretches: Float64Array[];
  /** The centre of the longest stretch, and how far that gets from its first place, across or down. */
  centre: Place;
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

/** Nothing while the members are apart. */
function middleAt(motion: Motion, members: ArrayLike<number>, time: number): Place | undefined {
  const places = [motion.placeNear(members[0], time)];
  for (let member = 1; member < Math.min(members.length, MOST_AVERAGED); member++) {
    const [x, y] = motion.placeNear(members[member], time);
    places.push([motion.fixes.isOnEarth ? nearestCopy(x, places[0][0]) : x, y]);
  }
  const middle = centreOf(places);
  return places.every((place) => motion.isWith(place, middle)) ? middle : undefined;
}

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

/** Without the places that are within `step` of the last one kept. The two ends stay. */
export function thinned(places: Place[], step: number): Place[] {
  const kept = [places[0]];
  for (let at = 1; at < places.length; at++) {
    const isEnd = at + 1 === places.length;
    if (isEnd || apart(places[at], kept[kept.length - 1]) > step) kept.push(places[at]);
  }
  return kept;
}

function stretchesOf(motion: Motion, meeting: Meeting): Place[][] {
  const stretches: Place[][] = [];
  let isBroken = true;
  for (const time of timesOf(motion, meeting)) {
    const middle = middleAt(motion, meeting.members, time);
    if (middle && isBroken) stretches.push([]);
    if (middle) stretches[stretches.length - 1].push(middle);
    isBroken = !middle;
  }
  // Bridged pairs may make a result whose members are never all at one place.
  return stretches.length > 0 ? stretches : [[motion.placeNear(meeting.members[0], meeting.start)]];
}

function packed(places: Place[]): Float64Array {
  const run = new Float64Array(2 * places.length);
  for (let at = 0; at < run.length; at++) run[at] = places[at >> 1][at % 2];
  return run;
}

export function wayOf(motion: Motion, meeting: Meeting): Way {
  const stretches = stretchesOf(motion, meeting);
  const sizes = stretches.map(sizeOf);
  const size = Math.max(...sizes);
  return {
    stretches: stretches.map((places) => packed(thinned(places, LEAST_STEP * size))),
    centre: centreOf(stretches[sizes.indexOf(size)]),
    size,
  };
}

export function unpacked(run: Float64Array): Place[] {
  const places: Place[] = [];
  for (let at = 0; at < run.length; at += 2) places.push([run[at], run[at + 1]]);
  return places;
}

export const placesOf = ({ stretches }: Way): Place[] => stretches.flatMap(unpacked);
