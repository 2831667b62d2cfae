/**
 * Checks the types of what callers pass, which JavaScript would otherwise coerce in silence.
 * Values and ranges are checked once, in Rust.
 */
import { PerdureError } from "./error.ts";
import type { AnyQuery, Id, Update } from "./types.ts";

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

export function asOptional(name: string, value: unknown): number | undefined {
  return value === undefined ? undefined : asNumber(name, value);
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

/** `tau`, if given, replaces the query's own. */
export function checkQuery(query: Omit<AnyQuery, "tau">, tau?: number): CheckedQuery {
  const { pattern, radius, eps, bridge, window } = asObject("the query", query, "{ radius, tau }");
  const period = asFloats("window", window ?? [-Infinity, Infinity]);
  if (period.length !== 2) refuse("window", window, "give [from, to]");
  return {
    pattern: asString("pattern", pattern ?? "triangle"),
    radius: asOptional("radius", radius),
    tau: tau ?? asNumber("tau", (query as AnyQuery).tau),
    eps: asNumber("eps", eps ?? 0),
    bridge: asNumber("bridge", bridge ?? 0),
    from: period[0],
    to: period[1],
  };
}

export function checkUpdate(update: Update): Update {
  const given = asObject("the update", update, "{ tau }, { eps }, { radius } or { bridge }");
  return {
    tau: asOptional("tau", given.tau),
    eps: asOptional("eps", given.eps),
    radius: asOptional("radius", given.radius),
    bridge: asOptional("bridge", given.bridge),
  };
}

export function checkLimit(limit: number | undefined): number {
  return asCount("limit", limit ?? USUAL_LIMIT);
}
