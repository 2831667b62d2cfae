/** What is said of the picture, derived from the state. */
import { patternInfo } from "../../api/patterns.ts";
import type { FullQuery } from "../data/queries.ts";
import type { ShownDataset } from "../data/shown-dataset.ts";
import { describe, type Sentence, type Summary } from "../text/sentence.ts";
import { evenUnit, type Quantity } from "../text/units.ts";
import { chipsOf } from "./chips.ts";
import { showsPresent } from "./present.ts";
import { isSameQuery, leastTau, queryOf, type Settings } from "./settings.ts";
import type { SessionState } from "./state.ts";

/** Whether the picture has yet to catch up with the settings. */
export function isBehind({ dataset, settings, picture }: SessionState): boolean {
  return !picture || !isSameQuery(picture.query, queryOf(settings, dataset));
}

function perOf(
  { total }: FullQuery,
  settings: Settings,
  dataset: ShownDataset,
): Quantity | undefined {
  if (typeof total !== "number") return undefined;
  const isAsked = typeof settings.total === "object" && settings.total.amount === total;
  return isAsked
    ? (settings.total as Quantity)
    : { amount: total, unit: evenUnit(dataset.timeUnits, total) };
}

/** The amounts are the picture's own. Only their units are from the settings. */
export function sentenceOf(state: SessionState, isBrief = false): Sentence | undefined {
  const { dataset, settings, picture, presentation } = state;
  if (!picture) return undefined;
  const { query, total, drawn } = picture;
  const { time } = settings;
  const isAnyScore =
    patternInfo(query.pattern).isScored && query.tau <= leastTau(query.pattern, dataset);
  const summary: Summary = {
    kind: dataset.capabilities.isLive ? "live" : (dataset.loaded.data.kind ?? "points"),
    bridge: { amount: query.bridge ?? 0, unit: settings.bridge.unit },
    pattern: query.pattern,
    radius: { amount: query.radius, unit: settings.radius.unit },
    tau: isAnyScore ? undefined : { amount: query.tau, unit: settings.tau.unit },
    eps: dataset.capabilities.canApproximate ? query.eps : 0,
    window: query.window,
    conditions: chipsOf(dataset, presentation.language).map(({ text }) => text),
    total,
    sets: picture.sets,
    summed: picture.summed && {
      length: picture.summed.length,
      per: perOf(query, settings, dataset),
    },
    drawn: drawn.slots.length,
    approximate: drawn.approximate,
    moment: time === undefined ? undefined : { time, alive: drawn.countAlive(time) },
    wording: dataset.wording,
    hasDates: dataset.hasDates,
    hasYears: dataset.hasYears,
  };
  if (showsPresent(state)) {
    const count = summary.moment?.alive ?? 0;
    Object.assign(summary, {
      kind: "present",
      total: BigInt(count),
      sets: count,
      drawn: count,
      moment: undefined,
    });
  }
  return describe(summary, presentation.language, isBrief);
}
