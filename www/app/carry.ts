/** What is kept of a view when its file is read in another way. */
import type { InputData, ViewData, ViewState } from "../element/index.ts";

type Aspect = (data: InputData & Partial<ViewData>) => unknown;

const kind: Aspect = (data) => data.kind;
const lengths: Aspect = ({ metric, lengthUnit }) => [metric, lengthUnit];
const durations: Aspect = ({ hasDates, timeUnit }) => [hasDates, timeUnit];
const positions: Aspect = ({ columns }) => columns?.coords;
const times: Aspect = (data) => (data.kind === "tracks" ? data.times : data.starts)[0];
const rows: Aspect = ({ ids, columns }) => [ids?.length, columns?.idParts];
const gap: Aspect = (data) => data.kind === "tracks" && data.maxGap;

/** What must be as it was for a setting to mean the same. Any other setting needs only the kind. */
const NEEDS: Partial<Record<keyof ViewState, Aspect[]>> = {
  pattern: [],
  eps: [],
  edges: [],
  timeZone: [],
  metric: [kind, lengths],
  radius: [lengths],
  tau: [kind, durations],
  total: [kind, durations],
  bridge: [kind, durations],
  maxGap: [durations, gap],
  minSpeed: [kind, lengths, durations],
  maxSpeed: [kind, lengths, durations],
  area: [kind, lengths, positions],
  axes: [positions],
  camera: [kind, lengths, positions],
  window: [durations, times],
  time: [durations, times],
  selection: [kind, rows],
  meeting: [kind, rows, durations, times],
};

export function carried(state: ViewState, before: InputData, after: InputData): ViewState {
  const isSame = (aspect: Aspect) =>
    JSON.stringify(aspect(before as never)) === JSON.stringify(aspect(after as never));
  const holds = ([name]: [string, unknown]) =>
    (NEEDS[name as keyof ViewState] ?? [kind]).every(isSame);
  return Object.fromEntries(Object.entries(state).filter(holds));
}
