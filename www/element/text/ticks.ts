/** Round times to mark along an axis. */
import type { Language } from "./language.ts";
import { roundStep, type Span, spellTime, tidy } from "./units.ts";

export interface Tick {
  time: number;
  label: string;
}

const SECOND = 1000;
const MINUTE = 60 * SECOND;
const HOUR = 60 * MINUTE;
const DAY = 24 * HOUR;
const YEAR = 365.25 * DAY;
const MONTH = YEAR / 12;
const MONTH_STEPS = [1, 3, 6];
const CLOCK_STEPS = [
  ...[1, 5, 15, 30].flatMap((count) => [count * SECOND, count * MINUTE]),
  ...[1, 3, 6, 12].map((count) => count * HOUR),
  ...[1, 2, 7, 14].map((count) => count * DAY),
].sort((a, b) => a - b);
/** Round steps are at most this many times apart, so this much up reaches the next one. */
const STEP_RATIO = 2.5;

function multiples([first, last]: Span, step: number): number[] {
  const from = Math.ceil(first / step);
  const length = Math.floor(last / step) - from + 1;
  return Array.from({ length: length || 0 }, (_, at) => tidy((from + at) * step));
}

/** The first days of every so many months. */
function monthStarts(period: Span, step: number): number[] {
  const [first, last] = period.map((time) => {
    const date = new Date(time);
    return 12 * date.getUTCFullYear() + date.getUTCMonth();
  });
  return multiples([first, last], step)
    .map((month) => new Date(0).setUTCFullYear(0, month))
    .filter((time) => time >= period[0]);
}

/** About `most` ticks at most. */
export function ticksOf(period: Span, hasDates: boolean, most: number, language: Language): Tick[] {
  if (!hasDates) return roundTicks(period, false, most, language);
  const { zone } = language;
  return roundTicks([zone.toWall(period[0]), zone.toWall(period[1])], true, most, language)
    .filter(({ time }) => zone.toWall(zone.fromWall(time)) === time)
    .map(({ time, label }) => ({ time: zone.fromWall(time), label }));
}

function roundTicks(period: Span, hasDates: boolean, most: number, language: Language): Tick[] {
  const least = (period[1] - period[0]) / most;
  const labelled = (times: number[], label: (time: number) => string) =>
    times.map((time) => ({ time, label: label(time) }));
  if (!hasDates) {
    return labelled(multiples(period, roundStep(STEP_RATIO * least)), (time) => String(time));
  }
  const step = CLOCK_STEPS.find((step) => step >= least);
  if (step) {
    const clock = { timeStyle: step < MINUTE ? "medium" : "short", hourCycle: "h23" } as const;
    return labelled(multiples(period, step), (time) =>
      language.date(time, time % DAY ? clock : { month: "short", day: "numeric" }),
    );
  }
  const months = MONTH_STEPS.find((months) => months * MONTH >= least);
  if (months) {
    return labelled(monthStarts(period, months), (time) =>
      language.date(time, { month: "short", year: "numeric" }),
    );
  }
  const years = Math.max(1, roundStep((STEP_RATIO * least) / YEAR));
  return labelled(monthStarts(period, 12 * years), (time) =>
    spellTime(time, true).replace(/-01-01$/, ""),
  );
}
