/**
 * The grammar of a number with a unit, such as `20 mins` or `1,500km`. The words are those of the
 * command line, from one table, and both are tested on the samples in `tests/files/units.txt`.
 */
import TABLE from "../../src/dataset/units.json" with { type: "json" };
import { PerdureError } from "./error.ts";
import type { Labels, LengthUnit, TimeUnit } from "./types.ts";

export type Measure = "length" | "duration" | "speed";

export interface Unit {
  symbol: "" | LengthUnit | TimeUnit;
  /** In the data's own units, which are metres on Earth and milliseconds for dates. */
  size: number;
  /** Whether a caller has said that the data's plain numbers are in it. A bare number then is too. */
  isOwn?: boolean;
}

export interface Quantity {
  amount: number;
  unit: Unit;
}

/** The units that a data set's lengths and durations may be given in. */
export interface Units {
  lengths: Unit[];
  durations: Unit[];
  hasDates: boolean;
}

const rowsOf = (measure: Measure) => TABLE.filter(([own]) => own === measure);

const unitsIn = (measure: Measure): Unit[] =>
  rowsOf(measure).map(([, symbol, size]) => ({ symbol, size: Number(size) }) as Unit);

/** For numbers whose unit is not known. */
export const BARE: Unit[] = [{ symbol: "", size: 1, isOwn: true }];
export const LENGTHS = unitsIn("length");
export const DURATIONS = unitsIn("duration");

/** Drops the digits that are only binary rounding. */
export const tidy = (value: number) => Number(value.toPrecision(15));

/** The symbol that a word stands for, in any case, and in the plural too. */
export function symbolOf(measure: Measure, word: string): string | undefined {
  const lower = word.trim().toLowerCase();
  const singular = lower.replace(/(..)s$/, "$1");
  const isNamed = ([, symbol, , words]: string[]) =>
    [symbol, ...words.split(", ")].some((known) => known === lower || known === singular);
  return rowsOf(measure).find(isNamed)?.[1];
}

/** The units of a measure, for plain numbers that are in the one called `word`. */
function inOwnUnit(measure: Measure, name: string, word: unknown): Unit[] {
  if (word === undefined || word === null) return BARE;
  const units = unitsIn(measure);
  const own = units.find(({ symbol }) => symbol === symbolOf(measure, String(word)));
  if (own)
    return units.map((unit) => ({ ...unit, size: unit.size / own.size, isOwn: unit === own }));
  const symbols = units.map((unit) => unit.symbol).join(", ");
  throw new PerdureError("bad_argument", `${name} is “${word}”; use one of ${symbols}`);
}

/** Units that no duration is written in, in milliseconds. */
const FINE_UNITS: Record<string, number> = { us: 1e-3, ns: 1e-6 };

function plainDurations({ timeUnit, unixUnit }: Labels): Unit[] {
  const fine = timeUnit ? undefined : FINE_UNITS[unixUnit ?? ""];
  if (!fine) return inOwnUnit("duration", "timeUnit", timeUnit ?? unixUnit);
  return [...BARE, ...DURATIONS.map((unit) => ({ ...unit, size: tidy(unit.size / fine) }))];
}

export function unitsOf(data: Labels & { metric?: unknown }): Units {
  const { timeUnit, lengthUnit, metric, hasDates = timeUnit === "ms" } = data;
  return {
    lengths: metric === "haversine" ? LENGTHS : inOwnUnit("length", "lengthUnit", lengthUnit),
    durations: hasDates ? DURATIONS : plainDurations(data),
    hasDates,
  };
}

/** The digits at the start of a text, and the word after them. */
export function splitAmount(text: string): { digits: string; word: string } {
  const [, digits = "", word = ""] =
    /^\s*(\+?[\d.,]*(?:e[-+]?\d+)?)\s*(.*?)\s*$/is.exec(text) ?? [];
  return { digits, word };
}

/** Commas that part thousands are passed over, and any other comma is a decimal mark. */
export function parseDigits(digits: string): number {
  const isGrouped = /^\+?[1-9]\d{0,2}(,\d{3})+(\.|$)/.test(digits);
  return Number(digits.replaceAll(",", isGrouped ? "" : ".") || Number.NaN);
}

/** Reads `250 km`. A bare number is in the `assumed` unit, or an error if there is none. */
export function parseQuantity(
  name: string,
  text: string,
  units: Unit[],
  assumed = units.find((unit) => unit.isOwn),
): Quantity {
  const { digits, word } = splitAmount(text);
  const number = parseDigits(digits);
  const symbols = [symbolOf("length", word), symbolOf("duration", word)];
  // Zero is the same in every unit.
  const bare = assumed ?? (number === 0 ? units[0] : undefined);
  const unit = word ? units.find(({ symbol }) => symbols.includes(symbol)) : bare;
  if (Number.isFinite(number) && unit) {
    return { amount: unit.size === 1 ? number : tidy(number * unit.size), unit };
  }
  throw refusal(name, text, units === BARE ? undefined : units.map((unit) => unit.symbol));
}

function refusal(name: string, text: string, symbols: string[] | undefined): PerdureError {
  const remedy = symbols
    ? `and one of ${symbols.join(", ")}`
    : "and no unit, or say what the data's numbers stand for with timeUnit or lengthUnit";
  const message = `${name} is ${JSON.stringify(text)}; give a number from 0 up, ${remedy}`;
  return new PerdureError("bad_argument", message);
}

/** Reads `2kn` or `5 km/day`, in the data's own units. */
export function parseSpeed(name: string, text: string, { lengths, durations }: Units): number {
  const { digits, word } = splitAmount(text);
  const number = parseDigits(digits);
  const ratio = rowsOf("speed").find(([, symbol]) => symbol === symbolOf("speed", word))?.[2];
  const [over, per = "", ...more] = (ratio ?? word).split("/");
  const length = lengths.find(({ symbol }) => symbol === symbolOf("length", over));
  const duration = durations.find(({ symbol }) => symbol === symbolOf("duration", per));
  const isKnown = lengths !== BARE && durations !== BARE;
  const takesBare = !isKnown || (lengths !== LENGTHS && durations !== DURATIONS) || number === 0;
  if (Number.isFinite(number)) {
    if (length && duration && more.length === 0) return (number * length.size) / duration.size;
    if (!word && takesBare) return number;
  }
  const symbols = rowsOf("speed").map(([, symbol]) => symbol);
  throw refusal(name, text, isKnown ? symbols : undefined);
}
