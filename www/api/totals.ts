/** Totals: what a caller may ask for, and the answer. */
import { attributesNamed, type Described, type SentAttributes } from "./attributes.ts";
import { membersAt } from "./batch.ts";
import * as check from "./checks.ts";
import type { AnyQuery, Query, SpectrumQuery, Time, WithUnits } from "./types.ts";
import type { Units } from "./units.ts";

/** A query whose tau, which says which meetings count, is 0 unless it is given. */
export type TotalsQuery<Q = Query> = WithUnits<SpectrumQuery<Q>> & { tau?: number | string };

/** Durations may be text, such as `"15min"`. */
export interface TotalsOptions {
  /** Gives a total for each period of this length. Meetings are cut at the periods' borders. */
  per?: number | string;
  /** A time at which a period starts. The default is 0, which for dates is midnight UTC. */
  origin?: Time;
  /** Keeps only the totals that are at least this long. */
  atLeast?: number | string;
  /** For tracks and visits, tests each share against so many shuffles in time, such as 199. */
  shuffles?: number;
  /**
   * Shuffles move an entity by a whole number of these. The default is a day for dates that span a
   * week or more, and otherwise a thousandth of the span.
   */
  shift?: number | string;
  /** One seed gives one answer on every platform. The default is 0. */
  seed?: number;
}

/** The meetings of one set of members, as a plain object. */
export interface Total {
  /** Ascending. Points count by id, and each id goes by its first row. */
  members: number[];
  /** With `per`, when the period starts. */
  period?: number;
  /** How many meetings there were, the longest, the first start and the last end. */
  meetings: number;
  longest: number;
  first: number;
  last: number;
  /** The length of their union. */
  total: number;
  /** The length of the time in which all were present, or in a meeting. NaN for a contact list. */
  observed: number;
  /** `total / observed`, the simple ratio index. */
  share: number;
  /** With `shuffles`, their mean share. */
  expected?: number;
  /** With `shuffles`, how likely chance is to reach the share. It is not corrected for many sets. */
  p?: number;
}

/** Each array has an entry for each `Total`, which says what it means. */
export interface TotalsArrays {
  /** 0 for groups and herds, which are of any size. */
  readonly arity: number;
  /** `arity` for each total. */
  readonly members: Uint32Array;
  /** For sets of any size: where each begins in `members`, and then where the last ends. */
  readonly offsets?: Uint32Array;
  readonly period?: Float64Array;
  readonly meetings: Uint32Array;
  readonly longest: Float64Array;
  readonly first: Float64Array;
  readonly last: Float64Array;
  readonly total: Float64Array;
  readonly observed: Float64Array;
  readonly share: Float64Array;
  readonly expected?: Float64Array;
  readonly p?: Float64Array;
}

/** In order of falling total, then members, then period. It owns its arrays. */
export interface Totals extends TotalsArrays, Iterable<Total> {
  readonly length: number;
}

/** The totals of pairs, added up by the two values of an attribute. The largest comes first. */
export interface CategoryTotals {
  /** The attribute's values, in order of first appearance. One may be blank. */
  readonly categories: string[];
  /** Two places in `categories` for each total, the lesser first. They may be the same. */
  readonly members: Uint32Array;
  readonly period?: Float64Array;
  /** How many totals of pairs went into each, and the sums of their meetings and their totals. */
  readonly pairs: Uint32Array;
  readonly meetings: Uint32Array;
  readonly total: Float64Array;
}

/** The fields of a total that are numbers. */
const TOTAL_FIELDS = [
  "period",
  "meetings",
  "longest",
  "first",
  "last",
  "total",
  "observed",
  "share",
  "expected",
  "p",
] as const;

export function totalAt(totals: TotalsArrays, index: number): Total {
  const total: Partial<Total> = { members: Array.from(membersAt(totals, index)) };
  for (const field of TOTAL_FIELDS) {
    const values = totals[field];
    if (values) total[field] = values[index];
  }
  return total as Total;
}

const iterable = {
  *[Symbol.iterator](this: Totals): Iterator<Total> {
    for (let index = 0; index < this.length; index++) yield totalAt(this, index);
  },
};

export function toTotals(arrays: TotalsArrays): Totals {
  const given = Object.fromEntries(Object.entries(arrays).filter(([, own]) => own !== undefined));
  return Object.assign(Object.create(iterable), { length: arrays.total.length }, given);
}

export interface CheckedTotals {
  query: check.CheckedQuery;
  per?: number;
  origin: number;
  atLeast: number;
  shuffles: number;
  shift?: number;
  seed: number;
}

/** For totals that a caller hands back. The engine checks that their lengths agree. */
export function checkTotalsArrays(totals: TotalsArrays): TotalsArrays {
  const { arity, members, offsets, meetings, total, ...rest } = Object(totals) as TotalsArrays;
  const areCounts = [members, offsets ?? members, meetings].every(
    (own) => own instanceof Uint32Array,
  );
  const isMeasure = (field: string) => (Reflect.get(rest, field) ?? total) instanceof Float64Array;
  if (!areCounts || !TOTAL_FIELDS.every(isMeasure)) {
    check.refuse("totals", totals, "give what a graph's totals gave");
  }
  return { ...totals, arity: check.asCount("arity", arity) };
}

const OPTIONS = ["per", "origin", "atLeast", "shuffles", "shift", "seed"];

export function checkTotals(
  query: TotalsQuery<AnyQuery>,
  options: TotalsOptions,
  units: Units,
): CheckedTotals {
  const given = check.asObject("the options", options, "{ per, atLeast } or { shuffles }");
  // A misspelled option would otherwise give other totals in silence.
  const known = [...OPTIONS, "signal", "onProgress"];
  const unknown = Object.keys(given).find((name) => !known.includes(name));
  if (unknown) check.refuse("an option", unknown, `use ${OPTIONS.join(", ")}`);
  const duration = (name: string, value: unknown) =>
    check.asOptionalAmount(name, value, units.durations);
  const seed = given.seed ?? 0;
  if (!Number.isSafeInteger(seed) || seed < 0) {
    check.refuse("seed", seed, "give a whole number from 0 up, and below 2^53");
  }
  return {
    query: { ...check.checkWithoutTau(query, units), tau: duration("tau", query.tau) ?? 0 },
    per: duration("per", given.per),
    origin: check.asTimes("origin", [given.origin ?? 0], units)[0],
    atLeast: duration("atLeast", given.atLeast) ?? 0,
    shuffles: check.asCount("shuffles", given.shuffles ?? 0),
    shift: duration("shift", given.shift),
    seed,
  };
}

/** Totals and the name of an attribute, with what the engine needs of it. */
export interface Grouping {
  totals: TotalsArrays;
  attribute: string;
  attributes: SentAttributes;
}

export function groupingOf(totals: Totals, attribute: string, described: Described): Grouping {
  const attributes = attributesNamed([check.asString("the attribute", attribute)], described);
  return { totals: checkTotalsArrays(totals), attribute, attributes };
}
