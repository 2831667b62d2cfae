/** Gets each kind of data ready to show. Nothing on screen changes, so a failure costs nothing. */
import { createStream } from "../../api/stream.ts";
import { type CallOptions, createGraph } from "../../api/worker.ts";
import { LivePoints } from "../data/live-points.ts";
import type { Loaded } from "../data/source.ts";
import { StoredPoints } from "../data/stored-points.ts";
import { StreamDriver } from "../drivers/stream-driver.ts";
import { ViewDriver } from "../drivers/view-driver.ts";
import type { Wording } from "../text/words.ts";
import type { Prepared } from "./session.ts";
import { firstSettings, queryOf } from "./settings.ts";
import { checkState, type ViewState } from "./view-state.ts";

export interface LiveOptions
  extends Pick<ViewState, "pattern" | "metric" | "eps">,
    Required<Pick<ViewState, "radius" | "tau">> {
  /** What to show: the least x and y, then the greatest. For `haversine`, x is the longitude. */
  bounds: readonly [number, number, number, number];
  /** The default is 2. Only the first two coordinates are drawn. */
  dim?: number;
  /** `"ms"` if the times are milliseconds since 1970. */
  timeUnit?: "ms" | null;
  /** The most points that may be alive at once. The default is 10,000. */
  capacity?: number;
  wording?: Wording;
}

/** What `state` leaves out starts at a value that gives a readable picture. */
export async function prepareStored(
  loaded: Loaded,
  state: ViewState,
  wording: Wording,
  call: CallOptions,
): Promise<Prepared> {
  const metric = state.metric ?? loaded.data.metric ?? "euclidean";
  const graph = await createGraph({ ...loaded.data, metric }, call);
  try {
    const axes = state.axes ?? undefined;
    const dataset = await StoredPoints.of(graph, { loaded, wording, metric, axes }, call);
    const isComplete = state.radius !== undefined && state.tau !== undefined;
    const suggested = isComplete ? {} : await dataset.suggest(call);
    const settings = firstSettings(dataset, { ...suggested, ...state });
    call.signal?.throwIfAborted();
    return {
      dataset,
      settings,
      makeDriver: (scene, listener) => new ViewDriver(graph, dataset, scene, listener),
    };
  } catch (error) {
    void graph.free();
    throw error;
  }
}

export async function prepareLive(options: LiveOptions): Promise<Prepared<StreamDriver>> {
  const dataset = new LivePoints(options);
  const settings = firstSettings(dataset, checkState(options));
  // Only a stream knows what a stream refuses.
  const { data, metric } = dataset;
  const trial = await createStream({ ...queryOf(settings, dataset), dim: data.dim, metric });
  trial.free();
  return {
    dataset,
    settings,
    makeDriver: (scene, listener) => new StreamDriver(dataset, scene, listener),
  };
}
