/** What is said of the picture, derived from the state. */
import { patternInfo } from "../../api/patterns.ts";
import { areAlive } from "../../render/render-state.ts";
import type { Dataset } from "../data/dataset.ts";
import type { Picture } from "../drivers/driver.ts";
import { describe, type Sentence } from "../text/sentence.ts";
import { leastScore } from "./settings.ts";
import type { SessionState } from "./state.ts";

/** The amounts are the picture's own. Only their units are from the settings. */
export function sentenceOf({ dataset, settings, picture }: SessionState): Sentence | undefined {
  if (!picture) return undefined;
  const { query, total, drawn } = picture;
  const isAnyScore = patternInfo(query.pattern).isScored && query.tau <= leastScore(dataset);
  return describe({
    pattern: query.pattern,
    radius: { amount: query.radius, unit: settings.radius.unit },
    tau: isAnyScore ? undefined : { amount: query.tau, unit: settings.tau.unit },
    eps: dataset.capabilities.canApproximate ? query.eps : 0,
    window: query.window,
    total,
    drawn: drawn.slots.length,
    approximate: drawn.approximate,
    wording: dataset.wording,
    hasDates: dataset.hasDates,
    isLive: dataset.capabilities.isLive,
  });
}

/** A time as the picture keeps it: a share of the period, in single precision. */
export function instantOf(dataset: Dataset, time: number | undefined): number | undefined {
  return time === undefined ? undefined : Math.fround(dataset.share(time));
}

/** How many of the drawn results are alive at a time. */
export function aliveAt(time: number, dataset: Dataset, { query, drawn }: Picture): number {
  const [from, to] = query.window ?? [-Infinity, Infinity];
  if (time < from || time > to) return 0;
  const moment = {
    pointData: dataset.pointData,
    appearance: { instant: instantOf(dataset, time) },
  };
  let alive = 0;
  for (let slot = 0; slot < drawn.slots.length; slot++) {
    if (areAlive(moment, drawn.slots.members(slot))) alive++;
  }
  return alive;
}
