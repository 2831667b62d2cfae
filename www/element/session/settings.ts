/** The query that the controls set, in its units, and the ranges of the sliders. */
import { PerdureError } from "../../api/error.ts";
import type { Pattern } from "../../api/types.ts";
import type { Dataset } from "../data/dataset.ts";
import { splitPattern } from "../text/patterns.ts";
import type { ViewState } from "./view-state.ts";
import {
  fittingUnit,
  parseQuantity,
  parseTime,
  type Quantity,
  spellQuantity,
  type Unit,
} from "../text/units.ts";

export interface Settings {
  pattern: Pattern;
  radius: number;
  tau: number;
  eps: number;
  window: [from: number, to: number] | undefined;
}

export function quantity(name: string, value: string | number, units: Unit[]): Quantity {
  if (typeof value === "string") return parseQuantity(name, value, units);
  return { amount: value, unit: fittingUnit(units, value) };
}

export class QueryControls {
  pattern: Pattern = "triangle";
  eps = 0;
  radius: Quantity;
  tau: Quantity;
  window: Settings["window"];
  mostRadius = 0;
  /** Where the tau slider ends. It grows to hold any tau or score met under this pattern. */
  mostTau: number;
  readonly #dataset: Dataset;

  constructor(dataset: Dataset) {
    this.#dataset = dataset;
    this.radius = { amount: 0, unit: dataset.lengthUnits[0] };
    this.tau = { amount: 0, unit: dataset.timeUnits[0] };
    this.mostTau = dataset.long;
  }

  /** Changes nothing if a value cannot be read. */
  set({ pattern, radius, tau, eps, window }: ViewState): void {
    const { lengthUnits, timeUnits, long, hasDates } = this.#dataset;
    const newRadius = radius === undefined ? this.radius : quantity("radius", radius, lengthUnits);
    const newTau = tau === undefined ? this.tau : quantity("tau", tau, timeUnits);
    const period = window?.map((time) => parseTime("a side of the window", time, hasDates));
    if (period && period[0] > period[1]) {
      throw new PerdureError(
        "bad_argument",
        "the window ends before it starts; give the earlier time first",
      );
    }
    if (newTau.amount === 0 && newTau.unit === timeUnits[0])
      newTau.unit = fittingUnit(timeUnits, long / 4);
    if (pattern && pattern !== this.pattern) this.mostTau = long;
    if (window !== undefined) this.window = period as Settings["window"];
    [this.pattern, this.eps, this.tau, this.radius] = [
      pattern ?? this.pattern,
      eps ?? this.eps,
      newTau,
      newRadius,
    ];
    this.makeRoomFor(newTau.amount);
    if (newRadius.amount > this.mostRadius || this.mostRadius === 0) {
      this.mostRadius = newRadius.amount > 0 ? 4 * newRadius.amount : newRadius.unit.size;
    }
  }

  makeRoomFor(durability: number): void {
    if (durability > this.mostTau && durability < Infinity) this.mostTau = 1.1 * durability;
  }

  /** A score must be positive, so the far left of the slider means "any score at all". */
  get leastScore(): number {
    return this.#dataset.longest * 1e-12;
  }

  get settings(): Settings {
    const least = splitPattern(this.pattern).kind.score ? this.leastScore : 0;
    const tau = this.tau.amount === 0 ? least : this.tau.amount;
    return {
      pattern: this.pattern,
      radius: this.radius.amount,
      tau,
      eps: this.eps,
      window: this.window,
    };
  }

  get state(): ViewState {
    const { pattern, eps, window = null } = this;
    return {
      pattern,
      radius: spellQuantity(this.radius),
      tau: spellQuantity(this.tau),
      eps,
      window,
    };
  }
}
