/** The settings that data opens with, where nobody has given them. */
import { patternInfo } from "../../api/patterns.ts";
import type { CallOptions } from "../../api/worker.ts";
import type { FullQuery } from "../data/queries.ts";
import type { ShownDataset } from "../data/shown-dataset.ts";
import type { Loaded, ViewData } from "../data/source.ts";
import { BARE, type Quantity, roundedDown } from "../text/units.ts";
import { leastTau, type Settings } from "./settings.ts";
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
 * An opening tau for meetings, which is above 0 if any of them is. They are drawn over each other, so
 * it leaves about one for every two entities. Those of tracks often share one greatest length, such
 * as a day's recording, so it is at most half of that.
 */
export async function meetingTau(
  dataset: ShownDataset,
  query: FullQuery,
  call: CallOptions,
): Promise<Quantity | undefined> {
  const { hasRadius } = dataset.capabilities;
  const most = Math.max(LEAST_SHOWN, Math.round(dataset.length / 2));
  const topFrom = async (tau: number) =>
    (await dataset.queries?.top({ ...query, tau }, most, call))?.durabilities.filter(Boolean) ?? [];
  // A search that starts at the suggested tau is far quicker, and mostly finds enough.
  let lengths = await topFrom(query.tau);
  if (lengths.length === 0 && query.tau > 0) lengths = await topFrom(0);
  if (lengths.length === 0) return undefined;
  const weakest = lengths[lengths.length - 1];
  const tau = lengths.length < most && query.tau > 0 ? Math.min(query.tau, weakest) : weakest;
  return roundedDown(hasRadius ? Math.min(tau, lengths[0] / 2) : tau, dataset.timeUnits);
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

function areInSameUnits(one: ShownDataset, other: ShownDataset): boolean {
  const unitsOf = ({ metric, hasDates, timeUnits, lengthUnits }: ShownDataset) =>
    [metric, hasDates, timeUnits === BARE, lengthUnits === BARE].join();
  return unitsOf(one) === unitsOf(other);
}

/** Of the settings that were in force, those that are named, if they mean the same for `dataset`. */
export function carriedOver(
  before: Shown | undefined,
  dataset: ShownDataset,
  names: Iterable<keyof ViewState>,
): ViewState {
  if (!before || !areInSameUnits(before.dataset, dataset)) return {};
  const fits = (name: keyof ViewState) =>
    before.viewState[name] !== undefined && (name !== "bridge" || dataset.capabilities.hasMeetings);
  return Object.fromEntries([...names].filter(fits).map((name) => [name, before.viewState[name]]));
}

interface Setup {
  dataset: ShownDataset;
  settings: Settings;
}

/**
 * A slider's end follows from its first value, so new data would move it. One that `isHeld` keeps
 * its end, or the same place of the hand would mean more each time. So does r's, if r has stayed.
 */
export function withSliderEnds(next: Setup, before: Setup | undefined, isHeld: boolean): Settings {
  const { settings } = next;
  if (!before || !areInSameUnits(before.dataset, next.dataset)) return settings;
  const { radius, mostRadius, mostTau } = before.settings;
  if (isHeld) return { ...settings, mostRadius, mostTau };
  return radius.amount === settings.radius.amount ? { ...settings, mostRadius } : settings;
}
