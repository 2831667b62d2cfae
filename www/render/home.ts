/** What a picture shows at first: the part where its results are. */

import { type Bounds, boundsOfCounted, type Place } from "./geometry/layout.ts";
import type { DrawnResults } from "./state/drawn.ts";
import type { PointData } from "./state/render-state.ts";
import { Slice } from "./state/slice.ts";
import type { Slots } from "./state/slots.ts";
import type { TrackLayout } from "./tracks/track-layout.ts";
import { placesOf } from "./tracks/ways.ts";

/** Around the ways of meetings, this share of their longer side is shown too. */
const MARGIN = 0.15;
/** However close together they are, at least this share of the tracks' longer side is shown. */
const LEAST_SHARE = 0.2;
/** Past this share, the tracks are shown whole. */
const MOST_SHARE = 0.6;
/** This many tracks or fewer are always shown whole, since each is then worth following. */
const FEW_TRACKS = 25;
/** Tracks fill their bounds, so these shares of the height are added for a ring and the legend. */
const ROOM = { above: 0.04, below: 0.16 };

/** With more results than this, each counts by a few places of one member, and needs no way. */
const MOST_WAYS = 300;
const LOOKS = [0, 0.25, 0.5, 0.75, 1];

const longerSide = ([left, top, right, bottom]: Bounds) => Math.max(right - left, bottom - top);

function placesAlong(slots: Slots, slot: number, tracks: TrackLayout): Place[] {
  const way = slots.length <= MOST_WAYS && slots.way(slot, tracks, new Slice(Infinity));
  if (way) return placesOf(way);
  const start = slots.start(slot);
  const row = slots.members(slot).reduce((least, member) => Math.min(least, member));
  return LOOKS.map((share) => tracks.placeNear(row, start + share * (slots.end(slot) - start)));
}

function boundsOfWays({ layout }: PointData, tracks: TrackLayout, { slots }: DrawnResults): Bounds {
  if (slots.length === 0 || tracks.length <= FEW_TRACKS) return layout.home;
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (let slot = 0; slot < slots.length; slot++) {
    for (const [x, y] of placesAlong(slots, slot, tracks)) {
      left = Math.min(left, x);
      top = Math.min(top, y);
      right = Math.max(right, x);
      bottom = Math.max(bottom, y);
    }
  }
  const side = longerSide([left, top, right, bottom]);
  const whole = longerSide(layout.home);
  if (side > MOST_SHARE * whole) return layout.home;
  const margin = Math.max(MARGIN * side, (LEAST_SHARE * whole - side) / 2);
  return [left - margin, top - margin, right + margin, bottom + margin];
}

/** Tracks that are still coming are shown whole, since their results come and go. */
export function homeOf(pointData: PointData, drawn: DrawnResults): Bounds {
  const { layout, tracks, isGrowing } = pointData;
  if (!tracks) return boundsOfCounted(layout, drawn.counts);
  const [left, top, right, bottom] = isGrowing
    ? layout.home
    : boundsOfWays(pointData, tracks, drawn);
  return [left, top - ROOM.above * (bottom - top), right, bottom + ROOM.below * (bottom - top)];
}
