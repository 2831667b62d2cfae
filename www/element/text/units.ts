/** The units in which the controls show a radius or a tau, and how times are spelled. */
import { refuse } from "../../api/checks.ts";
import {
  BARE,
  parseQuantity,
  type Quantity,
  splitAmount,
  symbolOf,
  tidy,
  type Unit,
} from "../../api/units.ts";

export { BARE, DURATIONS, LENGTHS, type Quantity, tidy, type Unit } from "../../api/units.ts";

/** A stretch of time. */
export type Span = readonly [start: number, end: number];

/** What a sentence calls the units whose symbols will not do. */
export const NOUNS: Partial<
  Record<Unit["symbol"], "seconds" | "minutes" | "hours" | "days" | "weeks" | "years">
> = { s: "seconds", min: "minutes", h: "hours", d: "days", w: "weeks", y: "years" };

/** An amount is shown in a unit of which it holds at least this many. */
const A_FEW = 3;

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

/** What a host can do about an amount with a unit, when the data's numbers have none. */
const CURES = {
  duration:
    `the times are plain numbers, so give no unit, or set columns to {"dates":"unix-ms"} if they ` +
    `are from Date.now(), or to {"timeUnit":"s"} if they count seconds; data in the form of ` +
    `createGraph takes timeUnit: "ms" or "s" itself`,
  length:
    `the coordinates are plain numbers, so give no unit, or set columns to {"lengthUnit":"m"} if ` +
    `they count metres; data in the form of createGraph takes lengthUnit itself`,
};

/** Text takes a unit. A number is in the engine's terms, and is given a unit that suits it. */
export function quantityOf(name: string, value: string | number, units: Unit[]): Quantity {
  if (typeof value !== "string") return { amount: value, unit: fittingUnit(units, value) };
  const measure = name === "radius" ? "length" : "duration";
  if (units === BARE && symbolOf(measure, splitAmount(value).word))
    refuse(name, value, CURES[measure]);
  return parseQuantity(name, value, units);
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

/** As an attribute or a saved view has it. */
export function spellQuantity({ amount, unit }: Quantity): string | number {
  const count = tidy(amount / unit.size);
  const isFaithful = (unit.size === 1 ? count : tidy(count * unit.size)) === amount;
  return unit.symbol && isFaithful ? `${count}${unit.symbol}` : amount;
}
