/** A result among tracks, over all time: the way that its members went together. */
import type { Group } from "../../api/batch.ts";
import { nearestCopy, type Place } from "../geometry/layout.ts";
import { centreOf, sizeOf, thinned } from "../geometry/polygons.ts";
import type { TrackLayout } from "./track-layout.ts";

/** A result, or any other members over some time. */
export type Meeting = Pick<Group, "start" | "end"> & { members: ArrayLike<number> };

export interface Way {
  /** The members' middle, as x and y in turn. A new line begins after each bridged break. */
  polylines: Float64Array[];
  /** The centre of the longest polyline, and its `sizeOf`. */
  centre: Place;
  size: number;
  /** The widest spread of the members where the way is drawn, and the narrowest where it breaks. */
  spreads: { together: number; apart?: number };
}

/** Where the members' middle is at one time, and how far the furthest is from it. */
interface Sample {
  middle: Place;
  spread: number;
}

const MOST_SAMPLES = 160;
/** About how many fixes the way of three members is made from. */
export const FIXES_OF_A_WAY = 3 * MOST_SAMPLES;
/** A great circle is sampled at about this many degrees. */
const PIECE_DEGREES = 1;
/** The middle of a larger group is taken from this many of its members. */
const MOST_AVERAGED = 8;
/** A place is left out if it is within this share of the way's size from the one before. */
const LEAST_STEP = 1 / 400;

/** The times to sample: the start, the end, the first member's fixes, and steps along its arcs. */
function timesOf(tracks: TrackLayout, { members, start, end }: Meeting): number[] {
  const { times, offsets } = tracks.fixes;
  const row = members[0];
  const first = Math.max(offsets[row], tracks.fixBefore(row, start));
  const last = Math.min(offsets[row + 1] - 1, tracks.fixBefore(row, end) + 1);
  const stride = Math.max(1, Math.ceil((last - first) / MOST_SAMPLES));
  const found = [start];
  for (let from = first; from < last; from += stride) {
    const to = Math.min(last, from + stride);
    const pieces = stride > 1 ? 1 : tracks.piecesBetween(from, to, PIECE_DEGREES);
    for (let piece = 1; piece <= pieces; piece++) {
      const time = times[to] - (1 - piece / pieces) * (times[to] - times[from]);
      if (start < time && time < end) found.push(time);
    }
  }
  return [...found, end];
}

function sampleAt(tracks: TrackLayout, members: ArrayLike<number>, time: number): Sample {
  const places = [tracks.placeNear(members[0], time)];
  for (let member = 1; member < Math.min(members.length, MOST_AVERAGED); member++) {
    const [x, y] = tracks.placeNear(members[member], time);
    places.push([tracks.fixes.isOnEarth ? nearestCopy(x, places[0][0]) : x, y]);
  }
  const middle = centreOf(places);
  return { middle, spread: tracks.spread(places, middle) };
}

/** The runs of samples at which the members are within `maxSpread` of their middle. */
function polylinesOf(samples: Sample[], maxSpread: number): Place[][] {
  const polylines: Place[][] = [];
  let isBroken = true;
  for (const { middle, spread } of samples) {
    const isTogether = spread <= maxSpread;
    if (isTogether && isBroken) polylines.push([]);
    if (isTogether) polylines[polylines.length - 1].push(middle);
    isBroken = !isTogether;
  }
  return polylines;
}

function spreadsOf(samples: Sample[], maxSpread: number): Way["spreads"] {
  let together = 0;
  let apart: number | undefined;
  for (const { spread } of samples) {
    if (spread <= maxSpread) together = Math.max(together, spread);
    else apart = Math.min(apart ?? spread, spread);
  }
  return { together, apart };
}

/** Whether a way would be just the same at another `maxSpread`. */
export const holdsAt = ({ spreads: { together, apart } }: Way, maxSpread: number): boolean =>
  together <= maxSpread && (apart === undefined || maxSpread < apart);

function packed(places: Place[]): Float64Array {
  const run = new Float64Array(2 * places.length);
  for (let at = 0; at < run.length; at++) run[at] = places[at >> 1][at % 2];
  return run;
}

export function wayOf(tracks: TrackLayout, meeting: Meeting): Way {
  const { members, start } = meeting;
  const samples = timesOf(tracks, meeting).map((time) => sampleAt(tracks, members, time));
  const polylines = polylinesOf(samples, tracks.maxSpread);
  // Bridged pairs may make a result whose members are never all at one place.
  if (polylines.length === 0) polylines.push([tracks.placeNear(members[0], start)]);
  const sizes = polylines.map(sizeOf);
  const size = Math.max(...sizes);
  return {
    polylines: polylines.map((places) => packed(thinned(places, LEAST_STEP * size))),
    centre: centreOf(polylines[sizes.indexOf(size)]),
    size,
    spreads: spreadsOf(samples, tracks.maxSpread),
  };
}

export function unpacked(run: Float64Array): Place[] {
  const places: Place[] = [];
  for (let at = 0; at < run.length; at += 2) places.push([run[at], run[at + 1]]);
  return places;
}

export const placesOf = ({ polylines }: Way): Place[] => polylines.flatMap(unpacked);
