/** Checks the types of a feed's options and rows. What it gives can be sent to a worker. */
import { attributesNamed, type SentAttributes } from "./attributes.ts";
import * as check from "./checks.ts";
import { type CheckedConditions, checkConditions, testedNames } from "./conditions.ts";
import { PerdureError } from "./error.ts";
import type {
  ContactRows,
  FeedOptions,
  FeedRows,
  FixRows,
  TrackFeedOptions,
  VisitRows,
} from "./feed-types.ts";
import type { Id, Time } from "./types.ts";
import { type Units, unitsOf } from "./units.ts";

export interface FeedSetup {
  kind: FeedOptions["kind"];
  dim: number;
  metric: string;
  maxGap: number;
  lateness: number;
  maxJump: number | undefined;
  timeUnit: string | undefined;
  query: check.CheckedQuery;
  conditions: CheckedConditions;
  units: Units;
}

export function checkFeed(options: FeedOptions): FeedSetup {
  const { kind, dim, metric, maxGap, lateness, maxJump, timeUnit, lengthUnit, hasDates, ...asked } =
    options as TrackFeedOptions & { window?: undefined };
  const { pattern, radius, tau, eps, bridge, window, ...conditions } = asked;
  if (!["tracks", "contacts", "visits"].includes(kind))
    check.refuse("kind", kind, "use points, tracks, contacts or visits");
  const isOfTracks = kind === "tracks";
  if (isOfTracks && maxGap === undefined)
    check.refuse("maxGap", maxGap, "say how long an entity may go without a fix, and be present");
  const units = unitsOf({ timeUnit, lengthUnit, hasDates, metric });
  return {
    kind,
    dim: isOfTracks ? check.asCount("dim", dim) : 0,
    metric: check.asString("metric", metric ?? "euclidean"),
    maxGap: isOfTracks ? check.asAmount("maxGap", maxGap, units.durations) : 0,
    lateness: check.asAmount("lateness", lateness ?? 0, units.durations),
    maxJump: check.asOptionalAmount("maxJump", maxJump, units.durations),
    timeUnit: units.hasDates ? "ms" : (timeUnit ?? undefined),
    query: check.checkQuery({ pattern, radius, tau, eps, bridge, window }, units),
    conditions: checkConditions(conditions, units),
    units,
  };
}

export const checkTime = (time: Time, { units }: FeedSetup): number =>
  check.asTimes("time", [time], units)[0];

export interface CheckedRows {
  ids: ArrayLike<Id>;
  /** The targets of contacts, or the places of visits. */
  others: ArrayLike<Id>;
  starts: Float64Array;
  /** The coordinates of fixes, or else the ends. */
  values: Float64Array;
  columns: SentAttributes["columns"];
}

/** What is not a number becomes NaN, so that only its own row is lost. */
export function numbersOf(
  name: string,
  values: ArrayLike<unknown>,
  takesDates = false,
): Float64Array {
  if (values instanceof Float64Array) return values;
  const isNumber = (value: unknown) =>
    typeof value === "number" || typeof value === "bigint" || (takesDates && value instanceof Date);
  return Float64Array.from(check.asList(name, values), (value) =>
    isNumber(value) ? Number(value) : Number.NaN,
  );
}

export function checkRows(given: FeedRows, { kind, conditions, units }: FeedSetup): CheckedRows {
  const rows = check.asObject("the rows", given, "an array for each field") as FixRows &
    ContactRows &
    VisitRows & { kind?: string };
  if ((rows.kind ?? kind) !== kind)
    throw new PerdureError(
      "bad_argument",
      `these rows are of ${rows.kind}, but the feed is of ${kind}`,
    );
  const times = (name: "times" | "starts" | "ends") => numbersOf(name, rows[name], units.hasDates);
  const ids = (name: "ids" | "sources" | "targets" | "places") => check.asList(name, rows[name]);
  const tested = testedNames(conditions);
  const described = { attributes: rows.attributes, ids: undefined, idColumn: undefined };
  const columns = tested.length > 0 ? attributesNamed(tested, described).columns : [];
  if (kind === "tracks") {
    const values = numbersOf("coords", rows.coords);
    return { ids: ids("ids"), others: [], starts: times("times"), values, columns };
  }
  return {
    ids: ids(kind === "contacts" ? "sources" : "ids"),
    others: ids(kind === "contacts" ? "targets" : "places"),
    starts: times("starts"),
    values: times("ends"),
    columns,
  };
}
