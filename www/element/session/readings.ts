/** What is said of the picture, derived from the state. */
import { patternInfo } from "../../api/patterns.ts";
import { describe, type Sentence, type Summary } from "../text/sentence.ts";
import { type Quantity, roundedDown, spellQuantity } from "../text/units.ts";
import { chipsOf } from "./chips.ts";
import { isSameQuery, leastTau, queryOf } from "./settings.ts";
import type { SessionState } from "./state.ts";
import type { ViewState } from "./view-state.ts";

/** The factor by which a radius that finds nothing is offered to grow. */
const WIDER = 2;

/** Whether the picture has yet to catch up with the settings. */
export function isBehind({ dataset, settings, picture }: SessionState): boolean {
  return !picture || !isSameQuery(picture.query, queryOf(settings, dataset));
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
    drawn: drawn.slots.length,
    approximate: drawn.approximate,
    moment: time === undefined ? undefined : { time, alive: drawn.countAlive(time) },
    wording: dataset.wording,
    hasDates: dataset.hasDates,
    hasYears: dataset.hasYears,
  };
  return describe(summary, presentation.language, isBrief);
}

/** Why there are no results, and what would give some. */
export interface Emptiness {
  reason: string;
  fix?: { label: string; state: ViewState };
}

/** `best` is the greatest durability at any tau: null if nothing has one, or else not yet known. */
export function emptinessOf(
  state: SessionState,
  best: number | null | undefined,
): Emptiness | undefined {
  const { dataset, settings, picture } = state;
  const { language } = state.presentation;
  if (picture?.total !== 0n || isBehind(state)) return undefined;
  if (dataset.isEmpty) return { reason: language.say("noRows") };
  if (best === undefined) return undefined;
  const { pattern, tau, window } = picture.query;
  const noun = language.noun(pattern, 1);
  const show = ({ amount, unit }: Quantity) => language.quantity(amount, unit);
  const { figure, size } = patternInfo(pattern);
  const { step = 0, defaultGap = 0 } = dataset.sampling ?? {};
  if (dataset.maxGap && dataset.maxGap.amount < step) {
    const [usual, maxGap] = [step, defaultGap].map((time) => roundedDown(time, dataset.timeUnits));
    const label = language.say("setMaxGap", { maxGap: show(maxGap) });
    const fix = { label, state: { maxGap: spellQuantity(maxGap) } };
    return { reason: language.say("mostlyLost", { step: show(usual) }), fix };
  }
  const needed = figure.arity || size;
  if (best === null && dataset.mostAtOnce < needed) {
    return { reason: language.say("neverAtOnce", { count: needed }) };
  }
  if (best === null && !dataset.capabilities.hasRadius)
    return { reason: language.say("noneMet", { noun }) };
  if (best === null) {
    const { amount, unit } = settings.radius;
    const radius = { amount: WIDER * amount || settings.mostRadius, unit };
    const label = language.say("setRadius", { radius: show(radius) });
    const fix = { label, state: { radius: spellQuantity(radius) } };
    return { reason: language.say("noneNear", { noun }), fix };
  }
  const lower = roundedDown(best, dataset.timeUnits);
  const isTooShort = window && window[1] - window[0] < tau && !patternInfo(pattern).isCumulative;
  const reached = language.duration(best, lower.unit);
  return {
    reason: language.say(isTooShort ? "periodTooShort" : "noneLasts", { noun, best: reached }),
    fix: {
      label: language.say("setTau", { tau: show(lower) }),
      state: { tau: spellQuantity(lower) },
    },
  };
}
