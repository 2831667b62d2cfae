/** Reads a time that a person has written, such as `2024-05-04 9:30` or `4 May 2024, 9:30 PM`. */
import { PerdureError } from "./error.ts";

/** How a language writes dates. Words are in lower case, with no full stops. */
export interface DateWords {
  /** The names of each month. */
  months: string[][];
  /** The words for before noon, and for after. */
  halves: string[][];
  /** The words that stand between the parts and mean nothing. */
  fillers: string[];
  /** Whether the day comes before the month, where both are numbers and the year is last. */
  isDayFirst?: boolean;
}

const MONTHS =
  "january february march april may june july august september october november december";

const ENGLISH_DATES: DateWords = {
  months: MONTHS.split(" ").map((name) => [name, name.slice(0, 3), name.slice(0, 4)]),
  halves: [["am"], ["pm"]],
  fillers: ["t", "at", "of", "st", "nd", "rd", "th", "z", "utc", "gmt"],
};

const MINUTE = 60_000;

/** The words in a text. Those of one letter that end in a full stop are joined: `p.m.` is `pm`. */
export function wordsIn(text: string): string[] {
  const joined = text.toLowerCase().replaceAll(/(?<!\p{L})(\p{L})\.\s?(?=\p{L}\.)/gu, "$1");
  return joined.match(/[\p{L}\p{M}]+/gu) ?? [];
}

/** The year, the month and the day, from the numbers that a date is written with. */
function calendarDate(numbers: string[], month: number, isDayFirst?: boolean): number[] {
  const isYearFirst = numbers[0]?.length > 2;
  const [year, ...rest] = (isYearFirst ? numbers : numbers.toReversed()).map(Number);
  if (!isYearFirst && !(numbers.at(-1) ?? "").match(/\d{3}/)) return [];
  if (month > 0) return [year, month, rest[0] ?? 1];
  const [first = 1, second = 1] = rest;
  if (isYearFirst || rest.length < 2) return [year, first, second];
  // Read backwards, a date with its day first has its month next to the year.
  const isMonthNext =
    isDayFirst ?? (second > 12 || first === second || (first > 12 ? false : undefined));
  if (isMonthNext === undefined) return [];
  return isMonthNext ? [year, first, second] : [year, second, first];
}

/** Milliseconds since 1970, or NaN. A time with no zone is UTC. */
export function parseDate(text: string, words: DateWords = ENGLISH_DATES): number {
  const [, sign, unsigned] = /^([-+]?)(.*)$/s.exec(text.trim()) ?? [];
  const [, body = unsigned, offsetSign, offsetHours = 0, offsetMinutes = 0] =
    /^(.*:.*?)\s*([-+])(\d\d):?(\d\d)?$/s.exec(unsigned) ?? [];
  const [clockText = "", ...clock] = /(\d\d?):(\d\d)(?::(\d\d(?:\.\d+)?))?/.exec(body) ?? [];
  const rest = body.replace(clockText, " ");
  const found = wordsIn(rest);
  const among = (names: string[][]) =>
    names.findIndex((own) => own.some((name) => found.includes(name)));
  const known = [words.months, words.halves, words.fillers].flat(2);
  const month = among(words.months) + 1;
  const half = among(words.halves);

  // Numbers after the date's own are a time of day, as in `9.30` or `9 pm`.
  const numbers: string[] = rest.match(/\d+/g) ?? [];
  const later = numbers.splice(month > 0 ? 2 : 3);
  const [hour = 0, minute = 0, second = 0] = (clockText ? clock : later).map((n) => Number(n ?? 0));
  const [year, monthNumber, day] = calendarDate(numbers, month, words.isDayFirst);
  const midnight = new Date(0);
  midnight.setUTCFullYear(sign === "-" ? -year : year, monthNumber - 1, day);
  const isValid =
    found.every((word) => known.includes(word)) &&
    later.length <= (clockText ? 0 : 3) &&
    midnight.getUTCMonth() === monthNumber - 1 &&
    midnight.getUTCDate() === day &&
    hour + minute / 60 + second / 3600 <= (half < 0 ? 24 : 13) &&
    Math.max(minute, second) < 60;
  if (!isValid) return Number.NaN;
  const hours = half < 0 ? hour : (hour % 12) + 12 * half;
  const offset = (offsetSign === "-" ? -1 : 1) * (60 * Number(offsetHours) + Number(offsetMinutes));
  return midnight.getTime() + (60 * hours + minute - offset) * MINUTE + Math.round(1000 * second);
}

/** Reads a date if the data has dates, and otherwise a number. */
export function parseTime(name: string, value: string | number | Date, hasDates: boolean): number {
  if (typeof value === "number") return value;
  // No year has seven digits, so those are milliseconds.
  const isCount = /^\s*-?\d{7,15}\s*$/.test(String(value));
  let time = hasDates ? Number(value) : Number.NaN;
  if (typeof value === "string") {
    time = hasDates && !isCount ? parseDate(value) : Number(value.trim() || Number.NaN);
  }
  if (Number.isFinite(time)) return time;
  throw new PerdureError(
    "bad_argument",
    `${name} is “${value}”; give ${hasDates ? "a date such as 2024-12-31" : "a number"}`,
  );
}
