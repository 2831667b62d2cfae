/** What is said of one meeting beyond its length, and of one total. */
import type { Group } from "../../api/batch.ts";
import type { Total } from "../../api/totals.ts";
import type { Description } from "../data/queries.ts";
import type { Sort } from "../data/sorts.ts";
import { BRIEF_DIGITS, type Language } from "../text/language.ts";
import { speedUnitFor } from "./chips.ts";
import type { SessionState } from "./state.ts";

/** Degrees to this many decimals place a point within about a metre. */
const POSITION_DIGITS = 5;

export const sayShare = (share: number, language: Language): string =>
  share >= 0 ? language.say("shareOf", { share: language.percent(share) }) : "";

export const sayChance = (p: number | undefined, language: Language): string =>
  p === undefined || Number.isNaN(p) ? "" : `p = ${language.number(p, 2)}`;

/** Such as "6.9 kn" and "closest 78 m", or the place of a visit. */
export function sayBriefly(
  { start, end }: Group,
  { closest, travelled, place }: Description,
  { dataset, settings, presentation: { language } }: SessionState,
): string[] {
  if (place) return [place];
  if (!(closest >= 0)) return [];
  const { word, size } = speedUnitFor(dataset);
  const speed = travelled / (end - start) / size;
  const distance = language.quantity(
    closest,
    lengthUnitFor(closest, dataset.lengthUnits, settings.radius.unit),
    2,
  );
  // A speed in no known unit would be a riddle.
  const pace =
    /^\w/.test(word) && speed >= 0
      ? `${language.number(speed, 2, { maximumFractionDigits: 1, maximumSignificantDigits: undefined })} ${word}`
      : "";
  return [pace, language.say("closest", { distance })];
}

/** The unit of the radius, or metres for less than one of that. */
function lengthUnitFor<Unit extends { size: number }>(length: number, units: Unit[], usual: Unit) {
  return length < usual.size ? units[0] : usual;
}

/** Where and when the members were closest, and how far they went. */
export function sayInFull(description: Description, state: SessionState): string {
  const { closest, closestAt, position, travelled, place } = description;
  const { dataset, settings } = state;
  const { language } = state.presentation;
  if (place) return language.say("atPlace", { place });
  if (!(closest >= 0)) return "";
  const length = (amount: number) =>
    language.quantity(
      amount,
      lengthUnitFor(amount, dataset.lengthUnits, settings.radius.unit),
      BRIEF_DIGITS,
    );
  // People give a latitude first.
  const coords = dataset.metric === "haversine" ? position.toReversed() : position;
  return language.say("described", {
    distance: length(closest),
    time: language.time(closestAt, dataset.hasDates),
    position: coords
      .map((coord) => Number(coord.toFixed(dataset.metric === "haversine" ? POSITION_DIGITS : 2)))
      .join(", "),
    travelled: length(travelled),
  });
}

/** A total's period, its share and what chance would give, as far as it has those. */
export function sayTotal({ period, share, expected, p }: Total, state: SessionState): string[] {
  const { language } = state.presentation;
  const time = period !== undefined && language.time(period, state.dataset.hasDates);
  const chance = expected !== undefined &&
    expected >= 0 && { expected: language.percent(expected), p: sayChance(p, language) };
  return [
    time ? language.say("totalIn", { time }) : "",
    sayShare(share, language),
    chance ? language.say("byChance", chance) : "",
  ].filter(Boolean);
}

/** First the figure that the list is sorted by, and then the others. */
export function figuresOf(total: Total, sort: Sort, state: SessionState): string[] {
  const { dataset, settings } = state;
  const { language } = state.presentation;
  const duration = (length: number) => language.duration(length, settings.tau.unit);
  const figures: Record<Sort, string> = {
    total: duration(total.total),
    share: total.share >= 0 ? language.percent(total.share) : "",
    meetings: language.say("meetings", { count: total.meetings }),
    p: sayChance(total.p, language),
    longest: sort === "longest" ? duration(total.longest) : "",
  };
  const { [sort]: lead, ...others } = figures;
  const period =
    total.period === undefined ? "" : language.time(total.period, dataset.hasDates, false);
  const rest = Object.values<string>(others);
  return [lead || rest.shift() || "", ...[period, ...rest].filter(Boolean)];
}
