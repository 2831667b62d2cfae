/** The settings that data opens with, where nobody has given them. */
import { patternInfo } from "../../api/patterns.ts";
import type { CallOptions } from "../../api/worker.ts";
import type { FullQuery } from "../data/queries.ts";
import type { ShownDataset } from "../data/shown-dataset.ts";
import type { Loaded, ViewData } from "../data/source.ts";
import { type Quantity, roundedDown } from "../text/units.ts";
import { leastTau } from "./settings.ts";
import type { ViewState } from "./view-state.ts";

/** About how many results make a readable picture. */
const READABLE = 1500;
const LEAST_SHOWN = 200;

/** A data set with its settings, which is enough to open it again. */
export interface Shown {
  readonly dataset: ShownDataset;
  readonly viewState: ViewState;
}

/** A round tau that leaves a readable number of results, if there are any. */
export async function readableTau(
  dataset: ShownDataset,
  query: FullQuery,
  call: CallOptions,
): Promise<Quantity | undefined> {
  // A sum is usually above the tau of a lifespan, and a search that starts there is far quicker.
  const least = leastTau(query.pattern, dataset);
  const floors = patternInfo(query.pattern).isCumulative ? [query.tau, least] : [least];
  for (const tau of floors) {
    const best = await dataset.queries?.top({ ...query, tau }, READABLE, call);
    const weakest = best?.durabilities.at(-1);
    if (weakest !== undefined) return roundedDown(weakest, dataset.timeUnits);
  }
  return undefined;
}

/**
 * An opening tau for meetings. Those of tracks often share one greatest length, such as a day's
 * recording, so tau is at most half of it. Those of a contact list are drawn over each other, so
 * tau leaves about one for every two entities.
 */
export async function meetingTau(
  dataset: ShownDataset,
  query: FullQuery,
  call: CallOptions,
): Promise<Quantity | undefined> {
  if (dataset.capabilities.hasRadius) {
    const longest = (await dataset.queries?.top(query, 1, call))?.durabilities[0] ?? Infinity;
    return query.tau > longest / 2 ? roundedDown(longest / 2, dataset.timeUnits) : undefined;
  }
  const most = Math.max(LEAST_SHOWN, Math.round(dataset.length / 2));
  const best = await dataset.queries?.top(query, most, call);
  const weakest = best?.durabilities[most - 1];
  return weakest ? roundedDown(weakest, dataset.timeUnits) : undefined;
}

const isNumeric = (value: unknown) => typeof value !== "string" || !Number.isNaN(Number(value));

/** Data with no rows has no units of its own, so it takes those of the settings. */
export function inUnitsOf(loaded: Loaded, state: ViewState, before: Shown | undefined): Loaded {
  const data = loaded.data as ViewData;
  const times = [state.tau, state.time, ...(state.window ?? [])];
  const hasDates = !times.every(isNumeric) || (state.tau === undefined && before?.dataset.hasDates);
  const isOnEarth = !isNumeric(state.radius);
  const kept = typeof state.radius === "string" ? undefined : before?.dataset.metric;
  const hadDates = typeof state.tau === "number" && before?.dataset.hasDates;
  const metric = isOnEarth ? "haversine" : (kept ?? data.metric);
  const timeUnit = hasDates || hadDates ? "ms" : null;
  return { ...loaded, data: { ...data, metric, timeUnit, hasDates: timeUnit === "ms" } };
}

/** The radius and the tau that were in force, if they mean the same for `dataset`. */
export function carriedOver(before: Shown | undefined, dataset: ShownDataset): ViewState {
  if (before?.dataset.metric !== dataset.metric || before.dataset.hasDates !== dataset.hasDates) {
    return {};
  }
  return { radius: before.viewState.radius, tau: before.viewState.tau };
}
