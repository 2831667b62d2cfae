/** The words for units and the forms of dates that a locale has, as the browser knows them. */
import { type DateWords, parseDate, wordsIn } from "../../api/dates.ts";
import type { Unit } from "../../api/units.ts";

/** What `Intl` calls each unit. It has no nautical mile. */
const INTL_UNITS: Partial<Record<Unit["symbol"], string>> = {
  m: "meter",
  km: "kilometer",
  mi: "mile",
  ms: "millisecond",
  s: "second",
  min: "minute",
  h: "hour",
  d: "day",
  w: "week",
  y: "year",
};
/** Between them, these take every plural form of every language. */
const COUNTS = [0, 1, 1.5, 2, 3, 5, 11, 100];

/** A word as it is compared: in lower case, and with no spaces or full stops. */
export const folded = (word: string): string => word.toLowerCase().replaceAll(/[\s.]/g, "");

/** Every way in which a locale writes a unit after a number, folded. */
export function unitWords(locale: string, { symbol }: Unit): string[] {
  const unit = INTL_UNITS[symbol];
  if (!unit) return [];
  return (["long", "short"] as const).flatMap((unitDisplay) => {
    const format = new Intl.NumberFormat(locale, { style: "unit", unit, unitDisplay });
    const partsOf = (count: number) => format.formatToParts(count);
    const named = COUNTS.flatMap(partsOf).filter(({ type }) => type === "unit");
    return named.map(({ value }) => folded(value));
  });
}

function dateWords(locale: string): DateWords {
  const partsOf = (time: number, options: Intl.DateTimeFormatOptions) =>
    new Intl.DateTimeFormat(locale, { ...options, timeZone: "UTC" }).formatToParts(time);
  const written = (time: number) =>
    (["short", "medium", "long"] as const).flatMap((dateStyle) =>
      partsOf(time, { dateStyle, timeStyle: "short" }),
    );
  const words = (parts: Intl.DateTimeFormatPart[], type: string) =>
    parts.filter((part) => part.type === type).flatMap(({ value }) => wordsIn(value));
  const halves = [9, 21].map((hour) => written(Date.UTC(2024, 0, 1, hour)));
  const months = Array.from({ length: 12 }, (_, month) =>
    words(written(Date.UTC(2024, month)), "month"),
  );
  // A word that every month has, as "tháng" in Vietnamese, tells none from another.
  const common = months[0].filter((word) => months[1].includes(word));
  const order = halves[0].map(({ type }) => type);
  return {
    months: months.map((names) => names.filter((name) => !common.includes(name))),
    halves: halves.map((parts) => words(parts, "dayPeriod")),
    fillers: [...words(halves[0], "literal"), ...common, "utc"],
    isDayFirst: order.indexOf("day") < order.indexOf("month"),
  };
}

/** Reads a date as a locale writes it, in UTC. It is NaN if that locale has another calendar. */
export function parseLocalDate(locale: string, text: string): number {
  if (new Intl.DateTimeFormat(locale).resolvedOptions().calendar !== "gregory") return Number.NaN;
  const digits = new Intl.NumberFormat(locale);
  let latin = text;
  for (let digit = 0; digit < 10; digit++)
    latin = latin.replaceAll(digits.format(digit), `${digit}`);
  return parseDate(latin, dateWords(locale));
}
