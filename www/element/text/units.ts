/** The units in which the controls show and read a radius or a tau. */
import { PerdureError } from "../../api/error.ts";

export interface Unit {
  symbol: "" | "m" | "km" | "mi" | "nmi" | "ms" | "s" | "min" | "h" | "d" | "w" | "y";
  /** In the engine's terms: metres, milliseconds, or the data's own unit. */
  size: number;
  /** For a sentence, if the symbol will not do. */
  noun?: "seconds" | "minutes" | "hours" | "days" | "weeks" | "years";
}

/** A stretch of time. */
export type Span = readonly [start: number, end: number];

const DAY = 86_400_000;

export const BARE: Unit[] = [{ symbol: "", size: 1 }];
export const LENGTHS: Unit[] = [
  { symbol: "m", size: 1 },
  { symbol: "km", size: 1000 },
  { symbol: "mi", size: 1609.344 },
  { symbol: "nmi", size: 1852 },
];
export const DURATIONS: Unit[] = [
  { symbol: "ms", size: 1 },
  { symbol: "s", size: 1000, noun: "seconds" },
  { symbol: "min", size: 60_000, noun: "minutes" },
  { symbol: "h", size: 3_600_000, noun: "hours" },
  { symbol: "d", size: DAY, noun: "days" },
  { symbol: "w", size: 7 * DAY, noun: "weeks" },
  { symbol: "y", size: 365.25 * DAY, noun: "years" },
];

/** An amount is shown in a unit of which it holds at least this many. */
const A_FEW = 3;

/** Drops the digits that are only binary rounding. */
export const tidy = (value: number) => Number(value.toPrecision(15));

export const isEveryday = ({ symbol }: Unit): boolean => !["mi", "nmi", "w"].includes(symbol);

/** The largest everyday unit of which `amount` holds a few. */
export function fittingUnit(units: Unit[], amount: number): Unit {
  return units.findLast((unit) => isEveryday(unit) && A_FEW * unit.size <= amount) ?? units[0];
}

/** The same, unless only a smaller unit gives a short number, as for 355 s. */
export function evenUnit(units: Unit[], amount: number): Unit {
  const isEven = (unit: Unit) => Number.isInteger(tidy((10 * amount) / unit.size));
  const fitting = fittingUnit(units, amount);
  return (
    units.findLast((unit) => isEveryday(unit) && unit.size <= fitting.size && isEven(unit)) ??
    fitting
  );
}

export interface Quantity {
  amount: number;
  unit: Unit;
}

/** Reads `250 km`. A bare number is in the `assumed` unit, or an error if there is none. */
export function parseQuantity(name: string, text: string, units: Unit[], assumed?: Unit): Quantity {
  const [, digits = "NaN", word = ""] =
    /^\s*([\d.,]+(?:e[-+]?\d+)?)\s*([a-z]*)\s*$/i.exec(text) ?? [];
  const isGrouped = /^[1-9]\d{0,2}(,\d{3})+(\.|$)/.test(digits);
  const number = Number(isGrouped ? digits.replaceAll(",", "") : digits.replace(",", "."));
  const lower = word.toLowerCase();
  const named = units.find(({ symbol, noun }) =>
    [symbol, noun, noun?.slice(0, -1)].includes(lower),
  );
  const unit =
    named ?? (word === "" ? (assumed ?? (number === 0 ? units[0] : undefined)) : undefined);
  if (Number.isFinite(number) && unit)
    return { amount: unit.size === 1 ? number : tidy(number * unit.size), unit };
  const symbols =
    units === BARE ? "and no unit" : `and one of ${units.map((unit) => unit.symbol).join(", ")}`;
  throw new PerdureError(
    "bad_argument",
    `${name} is “${text}”; give a number from 0 up, ${symbols}`,
  );
}

/** Text takes a unit. A number is in the engine's terms, and is given a unit that suits it. */
export function quantityOf(name: string, value: string | number, units: Unit[]): Quantity {
  if (typeof value === "string") return parseQuantity(name, value, units);
  return { amount: value, unit: fittingUnit(units, value) };
}

/** A date in ISO 8601, as short as it can be. */
export function spellTime(time: number, hasDates: boolean): string {
  const iso = hasDates ? new Date(time).toJSON() : undefined;
  if (!iso) return String(tidy(time));
  return iso
    .replace(/(T00:00)?(:00)?\.000Z$|Z$/, "")
    .replace("T", " ")
    .replace(/^-00/, "-");
}

/** The largest of 1, 2, 5, 10, … that is at most `value`. */
export function roundStep(value: number): number {
  const power = 10 ** Math.floor(Math.log10(value));
  return tidy(power * ([5, 2].find((factor) => factor * power <= value) ?? 1));
}

/** An amount rounded down to two digits, in a unit that suits it. */
export function roundedDown(amount: number, units: Unit[]): Quantity {
  const unit = fittingUnit(units, amount);
  if (!(amount > 0)) return { amount: 0, unit };
  const step = 10 ** (Math.floor(Math.log10(amount / unit.size)) - 1);
  return { amount: tidy(Math.floor(tidy(amount / unit.size / step)) * step * unit.size), unit };
}

/** Reads a time as `spellTime` or ISO 8601 writes it. One with no zone is UTC. */
export function parseTime(name: string, value: string | number, hasDates: boolean): number {
  // No year has seven digits, so those are milliseconds.
  if (typeof value === "number" || /^\s*-?\d{7,15}\s*$/.test(value)) return Number(value);
  const [, sign, year, rest = "", clock = "00:00", zone = "Z"] =
    /^([-+]?)(\d{3,6})(-\d\d(?:-\d\d)?)?(?:[T ]([\d:.]+)(Z|[-+]\d\d:\d\d)?)?$/.exec(value.trim()) ??
    [];
  const time = hasDates
    ? Date.parse(
        `${sign || "+"}${year?.padStart(6, "0")}${`${rest}-01-01`.slice(0, 6)}T${clock}${zone}`,
      )
    : Number(value.trim() || Number.NaN);
  if (Number.isFinite(time)) return time;
  throw new PerdureError(
    "bad_argument",
    `${name} is “${value}”; give ${hasDates ? "a date such as 2024-12-31" : "a number"}`,
  );
}

/** As an attribute or a saved view has it. */
export function spellQuantity({ amount, unit }: Quantity): string | number {
  const count = tidy(amount / unit.size);
  const isFaithful = (unit.size === 1 ? count : tidy(count * unit.size)) === amount;
  return unit.symbol && isFaithful ? `${count}${unit.symbol}` : amount;
}
