/** Rows for the points of a live feed, which are filled and emptied as it goes. */
import { asFloats, refuse } from "../../api/checks.ts";
import type { Id, MetricName } from "../../api/types.ts";
import { BARE, DURATIONS, quantityOf } from "../text/units.ts";
import type { Wording } from "../text/words.ts";
import { type Capabilities, ShownDataset } from "./shown-dataset.ts";

/** The bounds and the scale of time that the points will have. */
export interface FeedShape {
  bounds: readonly [number, number, number, number];
  tau: string | number;
  dim?: number;
  timeUnit?: "ms" | null;
  capacity?: number;
  metric?: MetricName;
  wording?: Wording;
}

/** The engine's own limit. */
const MOST_DIMENSIONS = 4096;
const USUAL_CAPACITY = 10_000;
const MOST_CAPACITY = 1_000_000;
/** Lifespans are expected to reach this many times the first tau, and so does its slider. */
const EXPECTED_TAUS = 4;

/** A point's length in the picture is 1 once it has lasted tau, and 0 before. This parts them. */
export const MATURE_LENGTH = 0.5;

function checkWhole(name: string, value: number, most: number, shown = String(most)): void {
  if (!(Number.isInteger(value) && value >= 2 && value <= most))
    refuse(name, value, `give a whole number from 2 to ${shown}`);
}

export class LivePoints extends ShownDataset {
  readonly capabilities: Capabilities = {
    isLive: true,
    hasMeetings: false,
    hasRadius: true,
    canApproximate: false,
    canScorePairs: false,
    canSurvey: false,
    canExportResults: false,
    canReopen: false,
  };
  readonly queries = undefined;
  readonly #coords: Float64Array;
  readonly #ids: Id[];
  readonly #names: string[];

  constructor(shape: FeedShape) {
    const { bounds, dim = 2, timeUnit, capacity = USUAL_CAPACITY, metric = "euclidean" } = shape;
    if (bounds?.length !== 4 || !bounds.every(Number.isFinite))
      refuse("bounds", bounds, "give four numbers");
    checkWhole("dim", dim, MOST_DIMENSIONS);
    checkWhole("capacity", capacity, MOST_CAPACITY, MOST_CAPACITY.toLocaleString("en"));

    // Until the layout and the scale of time are fixed, the rows stand at the two corners.
    const corners = [bounds.slice(0, 2), bounds.slice(2)];
    const coords = new Float64Array(capacity * dim);
    for (let row = 0; row < capacity; row++) coords.set(corners[row % 2], row * dim);
    const long = EXPECTED_TAUS * quantityOf("tau", shape.tau, timeUnit ? DURATIONS : BARE).amount;
    const lifespans = Float64Array.from({ length: 2 * capacity }, (_, at) => (at % 2) * long);
    const starts = new Float64Array(capacity);
    const ids: Id[] = [];
    const names: string[] = [];
    const data = { coords, dim, starts, ends: starts, ids, names, timeUnit, metric };
    super({
      loaded: { data },
      data,
      lifespans,
      wording: shape.wording ?? {},
      metric,
      axes: [0, 1],
    });
    lifespans.fill(Number.NaN);
    this.#coords = coords;
    this.#ids = ids;
    this.#names = names;
  }

  coordsOf(row: number): Float64Array {
    return this.#coords.subarray(row * this.data.dim, (row + 1) * this.data.dim);
  }

  fill(row: number, id: Id, coords: ArrayLike<number>, start: number): void {
    this.coordsOf(row).set(asFloats("coords", coords));
    this.#ids[row] = id;
    this.#names[row] = String(id);
    this.lifespans.fill(start, 2 * row, 2 * row + 2);
    this.pointData.layout.place(row);
  }

  empty(row: number): void {
    this.lifespans.fill(Number.NaN, 2 * row, 2 * row + 2);
  }

  /** Stretches the lifespans to `now`, and marks the points that have lasted `tau`. */
  advance(now: number, tau: number): void {
    const { lifespans } = this;
    const { times } = this.pointData;
    for (let at = 0; at < lifespans.length; at += 2) {
      const age = now - lifespans[at];
      const isEmpty = Number.isNaN(age);
      lifespans[at + 1] = isEmpty ? Number.NaN : now;
      times[at] = 0;
      times[at + 1] = isEmpty ? -1 : Number(age >= tau);
    }
  }
}
