/** What the lifespans of some data say of its time: its period, its lengths and its unit. */
import type { Span } from "../text/units.ts";

export interface TimeAxis {
  /** From the first start to the last end, strays aside. The two differ. */
  period: Span;
  /** The longest lifespan, or 1 if all are instants. */
  longest: number;
  /** A length that few lifespans exceed. */
  long: number;
  /** Whether plain numbers would make sense as calendar years. */
  looksLikeYears: boolean;
  /** Whether, as dates, all the times would be midnights in UTC. */
  isInWholeDays: boolean;
}

const DAY = 86_400_000;
/** One point in this many outlasts `long`, so that groups all but never do. */
const RARELY = 500;
/** At most one time in this many, at each end, is a stray. */
const STRAYS = 200;
/** A single instant is given a period of this share of its time: for a date, a few minutes. */
const LEAST_PERIOD = 1e-7;
/** Years that data is commonly of: the middle one is no earlier, and the last is within these. */
const YEARS = { middle: 1500, last: [1800, 2200] };

/** A stray is further from all the other times than those are from each other. */
function periodOf(times: Float64Array): Span {
  if (times.length === 0) return [0, 1];
  const spare = Math.floor(times.length / STRAYS);
  let from = spare;
  let to = times.length - 1 - spare;
  const longestGap = times[to] - times[from] || Infinity;
  while (from > 0 && times[from] - times[from - 1] <= longestGap) from--;
  while (to < times.length - 1 && times[to + 1] - times[to] <= longestGap) to++;
  const [first, last] = [times[from], times[to]];
  return first < last
    ? [first, last]
    : [first, first + Math.ceil(LEAST_PERIOD * Math.abs(first) || 1)];
}

/** `lifespans` has a start and an end for each row, or NaN for one that is no point. */
export function timeAxisOf(lifespans: Float64Array): TimeAxis {
  const lengths = new Float64Array(lifespans.length / 2);
  for (let row = 0; row < lengths.length; row++) {
    lengths[row] = lifespans[2 * row + 1] - lifespans[2 * row] || 0;
  }
  lengths.sort();
  const times = lifespans.filter(Number.isFinite).sort();
  const period = periodOf(times);
  const longest = lengths.at(-1) || 1;
  return {
    period,
    longest,
    long: lengths.at(-1 - Math.floor(lengths.length / RARELY)) || longest,
    isInWholeDays: times.every((time) => time % DAY === 0),
    looksLikeYears:
      times[times.length >> 1] >= YEARS.middle &&
      period[1] >= YEARS.last[0] &&
      period[1] <= YEARS.last[1] &&
      times.every(Number.isInteger),
  };
}

export function mostOverlapping(lifespans: Float64Array): number {
  const [starts, ends] = [0, 1].map((side) =>
    lifespans.filter((time, at) => at % 2 === side && !Number.isNaN(time)).sort(),
  );
  let most = 0;
  for (let begun = 0, ended = 0; begun < starts.length; begun++) {
    while (ends[ended] < starts[begun]) ended++;
    most = Math.max(most, begun + 1 - ended);
  }
  return most;
}
