/** A result among tracks, over all time: the way that its members went together. */
import type { Group } from "../api/batch.ts";
import { WORLD } from "./layout.ts";
import type { Motion, Place } from "./motion.ts";
import type { PointData } from "./render-state.ts";

/** A result, or any other members over some time. */
export type Meeting = Pick<Group, "start" | "end"> & { members: ArrayLike<number> };

const MOST_SAMPLES = 160;
/** The middle of a larger group is taken from this many of its members. */
const MOST_AVERAGED = 8;
/** More ways than this are forgotten, and worked out again when they are wanted. */
const MOST_REMEMBERED = 20_000;

const remembered = new WeakMap<Motion, Map<string, Place[]>>();

function middleAt(motion: Motion, members: number[], time: number, wraps: boolean): Place {
  const places = members.map((row) => motion.placeNear(row, time));
  const [[first]] = places;
  const middle: Place = [0, 0];
  for (const [x, y] of places) {
    middle[0] += (wraps ? x - WORLD * Math.round((x - first) / WORLD) : x) / places.length;
    middle[1] += y / places.length;
  }
  return middle;
}

/** The members' middle, at the start, at the end, and at fixes of the first member between. */
export function wayOf({ motion, layout }: PointData, meeting: Meeting): Place[] {
  if (!motion) return [];
  const { start, end } = meeting;
  const members = Array.from(meeting.members).slice(0, MOST_AVERAGED);
  const ways = remembered.get(motion) ?? new Map<string, Place[]>();
  const key = `${members} ${start} ${end}`;
  const known = ways.get(key);
  if (known) return known;

  const [first, last] = [start, end].map((time) => motion.fixBefore(members[0], time));
  const stride = Math.max(1, Math.ceil((last - first) / MOST_SAMPLES));
  const times = [start];
  for (let fix = first + 1; fix <= last; fix += stride) times.push(motion.fixes.times[fix]);
  times.push(end);
  const way = times.map((time) => middleAt(motion, members, time, layout.kind === "map"));
  if (ways.size >= MOST_REMEMBERED) ways.clear();
  remembered.set(motion, ways.set(key, way));
  return way;
}
