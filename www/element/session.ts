/** One data set under one metric: its worker, its settings, and the ranges of its sliders. */
import { connectionOf } from "../api/remote/graph.ts";
import type { MetricName, Pattern } from "../api/types.ts";
import { type CallOptions, createGraph, type WorkerGraph } from "../api/worker.ts";
import type { Dataset } from "./dataset.ts";
import type { Settings } from "./follower.ts";
import { splitPattern } from "./patterns.ts";
import { fittingUnit, parseQuantity, type Quantity, type Unit } from "./units.ts";

/** Settings as a caller gives them. Text takes units; a number is in metres or milliseconds. */
export interface Asked {
  pattern?: Pattern;
  metric?: MetricName;
  radius?: string | number;
  tau?: string | number;
  eps?: number;
}

function quantity(name: string, value: string | number, units: Unit[]): Quantity {
  if (typeof value === "string") return parseQuantity(name, value, units);
  return { amount: value, unit: fittingUnit(units, value) };
}

export class Session {
  readonly dataset: Dataset;
  readonly graph: WorkerGraph;
  readonly metric: MetricName;
  pattern: Pattern = "triangle";
  eps = 0;
  radius: Quantity;
  tau: Quantity;
  mostRadius: number;
  /** Where the tau slider ends. It grows to hold any tau or score met under this pattern. */
  mostTau: number;

  /** Whatever is not `asked` starts at a value that gives a readable picture. */
  static async open(dataset: Dataset, asked: Asked, options: CallOptions): Promise<Session> {
    const metric = asked.metric ?? dataset.data.metric ?? "euclidean";
    const graph = await createGraph({ ...dataset.data, metric }, options);
    try {
      const timeUnit = fittingUnit(dataset.timeUnits, dataset.longest / 4).size;
      const isComplete = asked.radius !== undefined && asked.tau !== undefined;
      const { radius, tau } = isComplete
        ? { radius: 0, tau: 0 }
        : await connectionOf(graph).callOrClose("suggest", [timeUnit], options);
      const session = new Session(dataset, graph, metric);
      session.set({ ...asked, radius: asked.radius ?? radius, tau: asked.tau ?? tau });
      // An empty spectrum costs nothing, and has the engine check the settings.
      await graph.spectrum(session.settings, []);
      return session;
    } catch (error) {
      void graph.free();
      throw error;
    }
  }

  constructor(dataset: Dataset, graph: WorkerGraph, metric: MetricName) {
    this.dataset = dataset;
    this.graph = graph;
    this.metric = metric;
    this.radius = { amount: 0, unit: dataset.lengthUnits[0] };
    this.tau = { amount: 0, unit: dataset.timeUnits[0] };
    this.mostRadius = 0;
    this.mostTau = dataset.long;
  }

  /** Changes nothing if a value cannot be read. */
  set({ pattern, radius, tau, eps }: Asked): void {
    const { lengthUnits, timeUnits, longest } = this.dataset;
    const newRadius = radius === undefined ? this.radius : quantity("radius", radius, lengthUnits);
    const newTau = tau === undefined ? this.tau : quantity("tau", tau, timeUnits);
    if (newTau.amount === 0 && tau !== undefined) newTau.unit = fittingUnit(timeUnits, longest / 4);
    if (pattern && pattern !== this.pattern) this.mostTau = this.dataset.long;
    [this.pattern, this.eps] = [pattern ?? this.pattern, eps ?? this.eps];
    this.setTau(newTau);
    this.setRadius(newRadius);
  }

  setRadius(radius: Quantity): void {
    this.radius = radius;
    const isOffScale = radius.amount > this.mostRadius || this.mostRadius === 0;
    if (isOffScale) this.mostRadius = radius.amount > 0 ? 4 * radius.amount : radius.unit.size;
  }

  setTau(tau: Quantity): void {
    this.tau = tau;
    this.makeRoomFor(tau.amount);
  }

  makeRoomFor(durability: number): void {
    if (durability > this.mostTau && durability < Infinity) this.mostTau = 1.1 * durability;
  }

  get settings(): Settings {
    // A score must be positive, so the far left of the slider means "any score at all".
    const least = splitPattern(this.pattern).kind?.score ? this.dataset.longest * 1e-12 : 0;
    const tau = this.tau.amount === 0 ? least : this.tau.amount;
    return { pattern: this.pattern, radius: this.radius.amount, tau, eps: this.eps };
  }
}
