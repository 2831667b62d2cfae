/**
 * Checks the types of what callers pass, which JavaScript would otherwise coerce in silence.
 * Values and ranges are checked once, in Rust.
 */

import { parseTime } from "./dates.ts";
import { PerdureError } from "./error.ts";
import type { AnyQuery, Id, Time, Update, WithUnits } from "./types.ts";
import { parseQuantity, type Unit, type Units } from "./units.ts";

/** The engine's counts have 32 bits. */
const MOST_COUNT = 2 ** 32 - 1;
/** The most results that a view holds, unless it is told otherwise. */
const USUAL_LIMIT = 5_000_000;

function show(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "object" && value) return Array.isArray(value) ? "an array" : "an object";
  return typeof value === "function" ? "a function" : String(value);
}

export function refuse(name: string, value: unknown, remedy: string): never {
  throw new PerdureError("bad_argument", `${name} is ${show(value)}; ${remedy}`);
}

export function asNumber(name: string, value: unknown): number {
  return typeof value === "number" ? value : refuse(name, value, "give a number");
}

/** A number, or else text with one of the units. With no units, text is refused. */
export function asAmount(name: string, value: unknown, units?: Unit[]): number {
  if (typeof value !== "string" || !units) return asNumber(name, value);
  return parseQuantity(name, value, units).amount;
}

export function asOptionalAmount(name: string, value: unknown, units?: Unit[]): number | undefined {
  return value === undefined ? undefined : asAmount(name, value, units);
}

export function asAmounts(name: string, values: ArrayLike<unknown>, units?: Unit[]): Float64Array {
  const read = (value: unknown) =>
    typeof value === "string" && units ? asAmount(name, value, units) : value;
  return asFloats(name, Array.from(asList(name, values), read) as number[]);
}

export function asTimes(name: string, values: ArrayLike<Time>, units?: Units): Float64Array {
  if (values instanceof Float64Array) return values;
  const read = (value: Time, at: number) =>
    units && (typeof value === "string" || value instanceof Date)
      ? parseTime(`${name}[${at}]`, value, units.hasDates)
      : value;
  return asFloats(name, Array.from(asList(name, values), read) as number[]);
}

export function asCount(name: string, value: unknown): number {
  const count = asNumber(name, value);
  if (count >= 0 && Math.floor(count) === count) return Math.min(count, MOST_COUNT);
  return refuse(name, value, "give a whole number from 0 up");
}

export function asString(name: string, value: unknown): string {
  return typeof value === "string" ? value : refuse(name, value, "give a string");
}

export function asId(id: Id): Id {
  const isId = typeof id === "string" || typeof id === "bigint" || Number.isFinite(id);
  return isId ? id : refuse("id", id, "give a string or a number");
}

export function asObject<T>(name: string, value: T, example: string): T {
  return typeof value === "object" && value ? value : refuse(name, value, `give ${example}`);
}

export function asList<T>(name: string, value: ArrayLike<T>): ArrayLike<T> {
  const isList = typeof value === "object" && Number.isSafeInteger(value?.length);
  return isList ? value : refuse(name, value, "give an array or a typed array");
}

export function asFloats(name: string, value: ArrayLike<number>): Float64Array {
  if (value instanceof Float64Array) return value;
  const floats = new Float64Array(asList(name, value).length);
  for (let at = 0; at < floats.length; at++) {
    const item: unknown = value[at];
    if (typeof item !== "number" && typeof item !== "bigint") {
      refuse(`${name}[${at}]`, item, "give numbers only");
    }
    floats[at] = Number(item);
  }
  return floats;
}

export interface CheckedQuery {
  pattern: string;
  /** A contact list takes none. */
  radius?: number;
  tau: number;
  eps: number;
  bridge: number;
  from: number;
  to: number;
}

/** For a call that takes its tau from elsewhere. */
export function checkWithoutTau(
  query: WithUnits<Omit<AnyQuery, "tau">>,
  units?: Units,
): CheckedQuery {
  const { pattern, radius, eps, bridge, window } = asObject("the query", query, "{ radius, tau }");
  const period = asTimes("window", window ?? [-Infinity, Infinity], units);
  if (period.length !== 2) refuse("window", window, "give [from, to]");
  return {
    pattern: asString("pattern", pattern ?? "triangle"),
    radius: asOptionalAmount("radius", radius, units?.lengths),
    tau: Infinity,
    eps: asNumber("eps", eps ?? 0),
    bridge: asAmount("bridge", bridge ?? 0, units?.durations),
    from: period[0],
    to: period[1],
  };
}

export function checkQuery(query: WithUnits<AnyQuery>, units?: Units): CheckedQuery {
  return { ...checkWithoutTau(query, units), tau: asAmount("tau", query.tau, units?.durations) };
}

export function checkUpdate(update: WithUnits<Update>, units?: Units): Update {
  const given = asObject("the update", update, "{ tau }, { eps }, { radius } or { bridge }");
  return {
    tau: asOptionalAmount("tau", given.tau, units?.durations),
    eps: asOptionalAmount("eps", given.eps),
    radius: asOptionalAmount("radius", given.radius, units?.lengths),
    bridge: asOptionalAmount("bridge", given.bridge, units?.durations),
    limit: given.limit == null ? undefined : asCount("limit", given.limit),
  };
}

export function checkLimit(limit: number | undefined): number {
  return asCount("limit", limit ?? USUAL_LIMIT);
}
