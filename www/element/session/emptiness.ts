/** Why there are no results, and what would give some. */
import { patternInfo } from "../../api/patterns.ts";
import { type Quantity, roundedDown, spellQuantity } from "../text/units.ts";
import { showsPresent } from "./present.ts";
import { isBehind } from "./readings.ts";
import type { SessionState } from "./state.ts";
import type { ViewState } from "./view-state.ts";

/** The factor by which a radius that finds nothing is offered to grow. */
const WIDER = 2;
/** A gap of this many of a slow tracker's steps lets it miss a fix. */
const STEPS_IN_GAP = 2.5;

interface Fix {
  label: string;
  state: ViewState;
}

export interface Emptiness {
  reason: string;
  fix?: Fix;
  /** One that is less likely to be what is wanted. */
  otherFix?: Fix;
}

export const PAIRS_IN_TOTAL = { pattern: "edge", total: "all" } satisfies ViewState;

function fixBy(name: "tau" | "radius" | "maxGap", value: Quantity, state: SessionState): Fix {
  const { language } = state.presentation;
  const key = ({ tau: "setTau", radius: "setRadius", maxGap: "setMaxGap" } as const)[name];
  const label = language.say(key, { [name]: language.quantity(value.amount, value.unit) });
  return { label, state: { [name]: spellQuantity(value) } };
}

/** If the tracks, or one of them, count as lost between most of their fixes. */
function lossOf(state: SessionState): (Emptiness & { isOfAll: boolean }) | undefined {
  const { dataset } = state;
  const { language } = state.presentation;
  const { maxGap, sampling, timeUnits } = dataset;
  if (!maxGap || !sampling) return undefined;
  const isOfAll = maxGap.amount < sampling.step;
  const slow = isOfAll ? { row: 0, step: sampling.step } : dataset.slowTracker?.();
  if (!slow) return undefined;
  const { amount, unit } = roundedDown(slow.step, timeUnits);
  const values = { step: language.quantity(amount, unit), name: dataset.name(slow.row, language) };
  const gap = roundedDown(isOfAll ? sampling.defaultGap : STEPS_IN_GAP * slow.step, timeUnits);
  const reason = language.say(isOfAll ? "mostlyLost" : "slowTracker", values);
  return { reason, fix: fixBy("maxGap", gap, state), isOfAll };
}

function widening(state: SessionState): Fix | undefined {
  const { radius, mostRadius } = state.settings;
  const wider = { amount: WIDER * radius.amount || mostRadius, unit: radius.unit };
  return state.dataset.capabilities.hasRadius ? fixBy("radius", wider, state) : undefined;
}

/** `best` is the greatest durability at any tau: null if nothing has one, or else not yet known. */
export function emptinessOf(
  state: SessionState,
  best: number | null | undefined,
  reachesInTotal = false,
): Emptiness | undefined {
  const { dataset, settings, picture } = state;
  const { language } = state.presentation;
  if (!picture || isBehind(state)) return undefined;
  if (settings.chart === "matrix" && picture.summed?.table.totals.arity !== 2) {
    const fix = { label: language.say("setPairs"), state: PAIRS_IN_TOTAL };
    return { reason: language.say("needsPairs"), fix };
  }
  if (picture.total !== 0n) return undefined;
  if (showsPresent(state))
    return dataset.length ? undefined : { reason: language.say("noRowsYet") };
  if (dataset.isEmpty) return { reason: language.say("noRows") };
  if (best === undefined) return undefined;
  const { pattern, tau, window } = picture.query;
  const noun = language.noun(pattern, 1);
  const { figure, size, isCumulative } = patternInfo(pattern);
  const loss = lossOf(state);
  if (loss?.isOfAll) return loss;
  const needed = figure.arity || size;
  if (best === null && dataset.mostAtOnce < needed) {
    return { reason: language.say("neverAtOnce", { count: needed }) };
  }
  if (!best) {
    const fix = widening(state);
    if (loss) return { ...loss, otherFix: fix };
    const key = best === 0 ? "onlyInstants" : fix ? "noneNear" : "noneMet";
    return { reason: language.say(key, { noun }), fix };
  }
  const lower = roundedDown(best, dataset.timeUnits);
  const lowering = fixBy("tau", lower, state);
  if (reachesInTotal) {
    const fix = { label: language.say("setTotal"), state: { total: "all" } };
    return { reason: language.say("reachesInTotal"), fix, otherFix: lowering };
  }
  const isTooShort = window && window[1] - window[0] < tau && !isCumulative;
  const key = isTooShort ? "periodTooShort" : picture.summed ? "noneAddsUp" : "noneLasts";
  const reason = language.say(key, { noun, best: language.duration(best, lower.unit) });
  return { reason, fix: lowering, otherFix: isTooShort ? undefined : loss?.fix };
}
