/** Gets other data ready to show. Nothing on screen changes, so a failure costs nothing. */
import { refuse } from "../../api/checks.ts";
import { connectionOf } from "../../api/remote/graph.ts";
import { createStream } from "../../api/stream.ts";
import { type CallOptions, createGraph, type WorkerGraph } from "../../api/worker.ts";
import { Dataset, type Wording } from "../data/dataset.ts";
import { QueryControls, quantity } from "./settings.ts";
import type { LiveOptions } from "../drivers/stream-driver.ts";
import type { Loaded } from "../data/source.ts";
import { checkState, type ViewState } from "./view-state.ts";
import { BARE, DURATIONS, isEveryday } from "../text/units.ts";

/** What `state` leaves out starts at a value that gives a readable picture. */
export async function prepare(
  read: (call: CallOptions) => Promise<Loaded> | Loaded,
  state: ViewState,
  wording: Wording,
  call: CallOptions,
): Promise<[Dataset, QueryControls, WorkerGraph]> {
  let loaded = await read(call);
  const metric = state.metric ?? loaded.data.metric ?? "euclidean";
  const graph = await createGraph({ ...loaded.data, metric }, call);
  try {
    const notes = [...new Set([...(loaded.data.notes ?? []), ...graph.notes])];
    if (graph.notes.length > 0) loaded = { ...loaded, data: { ...loaded.data, notes } };
    const worker = connectionOf(graph);
    const lifespans = await worker.call("lifespans", [], call);
    const dataset = new Dataset(loaded, lifespans, wording, metric, state.axes ?? undefined);
    const units = Float64Array.from(dataset.timeUnits.filter(isEveryday), ({ size }) => size);
    const isComplete = state.radius !== undefined && state.tau !== undefined;
    const suggested = isComplete ? {} : await worker.callOrClose("suggest", [units], call);
    const queryControls = new QueryControls(dataset);
    queryControls.set({ ...suggested, ...state });
    call.signal?.throwIfAborted();
    return [dataset, queryControls, graph];
  } catch (error) {
    void graph.free();
    throw error;
  }
}

export async function prepareLive(options: LiveOptions): Promise<[Dataset, QueryControls]> {
  const dataset = liveDataset(options);
  const queryControls = new QueryControls(dataset);
  queryControls.set(checkState(options));
  // Only a stream knows what a stream refuses.
  (await createStream({ ...queryControls.settings, dim: dataset.data.dim, metric: dataset.metric })).free();
  return [dataset, queryControls];
}

/** Rows for the points to come, with the bounds and the scale of time that they will have. */
function liveDataset({
  bounds,
  dim = 2,
  timeUnit,
  capacity = 10_000,
  tau,
  metric = "euclidean",
  wording,
}: LiveOptions): Dataset {
  if (bounds?.length !== 4 || !bounds.every(Number.isFinite))
    refuse("bounds", bounds, "give four numbers");
  if (!(Number.isInteger(dim) && dim >= 2 && dim <= 4096))
    refuse("dim", dim, "give a whole number from 2 to 4096");
  if (!(Number.isInteger(capacity) && capacity >= 2 && capacity <= 1e6))
    refuse("capacity", capacity, "give a whole number from 2 to 1,000,000");
  const long = 4 * quantity("tau", tau, timeUnit ? DURATIONS : BARE).amount;
  const coords = new Float64Array(capacity * dim);
  for (let row = 0; row < capacity; row++)
    coords.set(bounds.slice(2 * (row % 2), 2 * (row % 2) + 2), row * dim);
  const [starts, names] = [new Float64Array(capacity), []];
  const lifespans = Float64Array.from({ length: 2 * capacity }, (_, at) => (at % 2) * long);
  const data = { coords, dim, starts, ends: starts, names, timeUnit, metric };
  const dataset = new Dataset({ data }, lifespans, wording ?? {}, metric, [0, 1]);
  lifespans.fill(Number.NaN);
  return dataset;
}
