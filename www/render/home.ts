/** What a picture shows at first: the part where its results are. */

import { type Bounds, boundsOfCounted } from "./geometry/layout.ts";
import type { DrawnResults } from "./state/drawn.ts";
import type { PointData } from "./state/render-state.ts";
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

const longerSide = ([left, top, right, bottom]: Bounds) => Math.max(right - left, bottom - top);

function boundsOfWays({ layout }: PointData, tracks: TrackLayout, { slots }: DrawnResults): Bounds {
  if (slots.length === 0 || tracks.length <= FEW_TRACKS) return layout.home;
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (let slot = 0; slot < slots.length; slot++) {
    for (const [x, y] of placesOf(slots.way(slot, tracks))) {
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

export function homeOf(pointData: PointData, drawn: DrawnResults): Bounds {
  const { layout, tracks } = pointData;
  if (!tracks) return boundsOfCounted(layout, drawn.counts);
  const [left, top, right, bottom] = boundsOfWays(pointData, tracks, drawn);
  return [left, top - ROOM.above * (bottom - top), right, bottom + ROOM.below * (bottom - top)];
}
