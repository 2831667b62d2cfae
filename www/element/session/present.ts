/** What differs in a session whose data is the recent history of a live feed. */
import type { Group } from "../../api/batch.ts";
import type { SessionState } from "./state.ts";

/** Totals are of the whole history, so with them there is no present to show. */
export const showsPresent = ({ isAtPresent, settings }: SessionState): boolean =>
  isAtPresent && !settings.total;

/** The state with its playhead at the present if it follows that, and tau's slider as long as the history. */
export function atPresent(state: SessionState): SessionState {
  const { settings, dataset, isAtPresent } = state;
  const { live } = dataset.loaded;
  if (!live) return state;
  const followed = showsPresent(state) ? live.now : undefined;
  const time = isAtPresent ? followed : settings.time;
  const mostTau = Math.max(live.keep, settings.tau.amount);
  if (time === settings.time && mostTau === settings.mostTau) return state;
  return { ...state, settings: { ...settings, time, mostTau } };
}

type Begun = Pick<Group, "members" | "start">;

/** When a result began, which may be before the history does. */
export function beginningOf({ members, start }: Begun, { dataset }: SessionState): number {
  return dataset.loaded.live?.startOf(members.map(dataset.idOf), start) ?? start;
}

/** How long a result has lasted so far. */
export const ageOf = (result: Begun, state: SessionState): number =>
  (state.settings.time ?? result.start) - beginningOf(result, state);

/** Marks the drawn results that the present leaves out, and returns the slots of those that it shows. */
export function sortOutPresent(state: SessionState): number[] | undefined {
  const { dataset, settings, picture } = state;
  const { time } = settings;
  if (!picture) return undefined;
  const { drawn, query } = picture;
  const { slots } = drawn;
  slots.leftOut = undefined;
  if (!showsPresent(state) || time === undefined) return undefined;
  const hasMatured = (slot: number) =>
    time - slots.start(slot) >= query.tau || ageOf(slots.result(slot), state) >= query.tau;
  const sorted = dataset.loaded.live?.leftOutAt(drawn, time, hasMatured);
  slots.leftOut = sorted && { time, slots: sorted.leftOut };
  return sorted?.shown;
}
