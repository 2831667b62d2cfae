/** Gets each kind of data ready to show. Nothing on screen changes, so a failure costs nothing. */
import { patternInfo } from "../../api/patterns.ts";
import type { CallOptions } from "../../api/worker.ts";
import { areSameConditions, conditionsIn } from "../data/conditions.ts";
import type { Filter } from "../data/filter.ts";
import { openDataset, type StoredData } from "../data/open.ts";
import type { ShownDataset } from "../data/shown-dataset.ts";
import { hasNoRows, type Loaded, type ViewData } from "../data/source.ts";
import type { StreamDriver } from "../drivers/stream-driver.ts";
import { ViewDriver } from "../drivers/view-driver.ts";
import { spellQuantity } from "../text/units.ts";
import type { Wording } from "../text/words.ts";
import { carriedOver, inUnitsOf, meetingTau, readableTau, type Shown } from "./opening.ts";
import type { Prepared } from "./session.ts";
import { firstSettings, queryOf, type Settings, withState } from "./settings.ts";
import { checkState, failureOf, type ViewState } from "./view-state.ts";

export interface LiveOptions
  extends Pick<ViewState, "pattern" | "metric" | "eps">,
    Required<Pick<ViewState, "radius" | "tau">> {
  kind?: "points";
  /** What to show: the least x and y, then the greatest. For `haversine`, x is the longitude. */
  bounds: readonly [number, number, number, number];
  /** The default is 2. Only the first two coordinates are drawn. */
  dim?: number;
  /** `"ms"` if the times are milliseconds since 1970. */
  timeUnit?: "ms" | null;
  /** The most points that may be alive at once. The default is 10,000. */
  capacity?: number;
  edges?: ViewState["edges"];
  wording?: Wording;
}

/** What stored data is to be shown with. */
export interface Request {
  state: ViewState;
  wording: Wording;
  filter?: Filter;
  /** The settings that a user chose for the data `before`. */
  chosen?: Iterable<keyof ViewState>;
  /** Whether a bad setting is passed over, unless the data cannot be asked anything without it. */
  isLenient?: boolean;
  /** The last data that had rows, and whether data with none has been shown since. */
  before?: { shown: Shown; isInterrupted: boolean };
  /** The same data as it is now shown, whose layout and sliders stay. */
  like?: { dataset: ShownDataset; settings?: Settings };
  /** Older rows of the same data. */
  older?: ShownDataset;
}

/** What `state` leaves out starts at a value that gives a readable picture. */
async function openingSettings(
  dataset: StoredData,
  { state, before, chosen = [], isLenient }: Request,
  call: CallOptions,
): Promise<Settings> {
  const carries = dataset.length === 0 || before?.isInterrupted;
  const carried = [...chosen, ...(carries ? (["radius", "tau"] as const) : [])];
  const given = { ...carriedOver(before?.shown, dataset, carried), ...state };
  // A bad one of these is reported once the data is shown.
  for (const name of isLenient ? (["window", "bridge", "total"] as const) : []) {
    if (failureOf(() => firstSettings(dataset, { [name]: given[name] }))) delete given[name];
  }
  const { hasRadius, hasMeetings } = dataset.capabilities;
  const isComplete = given.tau !== undefined && (given.radius !== undefined || !hasRadius);
  if (isComplete) return firstSettings(dataset, given);
  const { queries, timeUnits } = dataset;
  const suggested = await queries.suggest(timeUnits, call);
  if (given.tau !== undefined) return firstSettings(dataset, { ...suggested, ...given });
  // Of things that meet, the first question is who met whom.
  if (hasMeetings) given.pattern ??= "edge";
  const settings = firstSettings(dataset, { ...suggested, ...given });
  const { isCumulative } = patternInfo(settings.pattern);
  if (!isCumulative && !hasMeetings) return settings;
  const choose = isCumulative ? readableTau : meetingTau;
  const tau = await choose(dataset, queryOf(settings, dataset), call);
  return tau
    ? firstSettings(dataset, { ...suggested, ...given, tau: spellQuantity(tau) })
    : settings;
}

export async function prepareStored(
  read: Loaded,
  request: Request,
  call: CallOptions,
): Promise<Prepared> {
  const { state, wording, filter, before, like } = request;
  const loaded = hasNoRows(read) ? inUnitsOf(read, state, before?.shown) : read;
  const metric = state.metric ?? (loaded.data as ViewData).metric ?? "euclidean";
  const axes = state.axes ?? undefined;
  const recipe = {
    loaded,
    wording,
    metric,
    axes,
    filter,
    maxGap: state.maxGap,
    conditions: conditionsIn(state),
    like: like?.dataset,
    older: request.older,
  };
  const dataset = await openDataset(recipe, call);
  try {
    const settings = like?.settings
      ? withState(like.settings, state, dataset)
      : await openingSettings(dataset, request, call);
    call.signal?.throwIfAborted();
    return {
      dataset,
      settings,
      isOtherScale: like && !areSameConditions(like.dataset.conditions, dataset.conditions),
      makeDriver: (scene, listener) => new ViewDriver(dataset.queries, dataset, scene, listener),
    };
  } catch (error) {
    dataset.queries.free();
    throw error;
  }
}

export async function prepareLive(options: LiveOptions): Promise<Prepared<StreamDriver>> {
  const { LivePoints, openStream, StreamDriver } = await import("../drivers/streaming.ts");
  const dataset = new LivePoints(options);
  const settings = firstSettings(dataset, checkState(options));
  // Only a stream knows what a stream refuses.
  const { data, metric } = dataset;
  const trial = await openStream({ ...queryOf(settings, dataset), dim: data.dim, metric });
  trial.free();
  return {
    dataset,
    settings,
    makeDriver: (scene, listener) => new StreamDriver(dataset, scene, listener),
  };
}
