/**
 * The WebAssembly engine, with its memory and its errors tamed. Long calls return a task, which
 * the plain API runs to the end and the worker runs in slices.
 */
import * as contacts from "#wasm/contacts.js";
import * as wasm from "#wasm/engine.js";
import * as whole from "#wasm/whole.js";
import type { BatchArrays, DeltaArrays } from "./batch.ts";
import type { CheckedQuery } from "./checks.ts";
import type { Restriction } from "./conditions.ts";
import type { CheckedDataset, CheckedPoints } from "./dataset.ts";
import type { CheckedMeetings, Descriptions } from "./descriptions.ts";
import { freed, messageOf, PerdureError, revive } from "./error.ts";
import { hasWhole, needsWhole, requireWhole } from "./modules.ts";
import type { Note } from "./notes.ts";
import type { OrderedFixes } from "./ordered-fixes.ts";
import { rawDataset, restrictRaw } from "./raw-dataset.ts";
import type { CategoryTotals, CheckedTotals, Grouping, TotalsArrays } from "./totals.ts";
import type { Distance, Survey, Update } from "./types.ts";

let isBusy = false;
/** How a caller's distance failed during the call in progress. */
let failure: { message: string; cause?: unknown } | undefined;

/** Calls into the engine, which cannot be entered twice. */
export function call<T>(work: () => T): T {
  if (isBusy) throw new PerdureError("bad_distance", "a distance function may not call Perdure");
  isBusy = true;
  try {
    return work();
  } catch (thrown) {
    if (!failure) throw revive(thrown);
    throw new PerdureError("bad_distance", failure.message, { cause: failure.cause });
  } finally {
    isBusy = false;
    failure = undefined;
  }
}

/** After its first failure, the function is left alone until the call in progress has ended. */
function guarded(distance: Distance): Distance {
  return (i, j) => {
    if (failure) return Number.NaN;
    try {
      const value = distance(i, j);
      if (typeof value === "number" && value >= 0 && value < Infinity) return value;
      const problem = `is ${String(value)}; return a finite number from 0 up`;
      failure = { message: `the distance between rows ${i} and ${j} ${problem}` };
    } catch (cause) {
      const message = `the distance between rows ${i} and ${j} failed: ${messageOf(cause)}`;
      failure = { message, cause };
    }
    return Number.NaN;
  };
}

interface Freeable {
  free(): void;
}

/** Something in WebAssembly memory. Freeing its owner ends it too. */
export class Handle<Raw extends Freeable> {
  #raw: Raw | undefined;
  readonly #noun: string;
  readonly #owner: Handle<Freeable> | undefined;
  /** Weak, so that what a caller drops without freeing can still be collected. */
  readonly #owned = new Set<WeakRef<Freeable>>();
  readonly #self: WeakRef<Freeable> = new WeakRef(this);

  constructor(noun: string, raw: Raw, owner?: Handle<Freeable>) {
    this.#raw = raw;
    this.#noun = noun;
    this.#owner = owner;
    if (owner) owner.#owned.add(this.#self);
  }

  use<T>(work: (raw: Raw) => T): T {
    const raw = this.#raw;
    if (!raw) throw this.#freedError();
    return call(() => work(raw));
  }

  #freedError(): PerdureError {
    return this.#owner && !this.#owner.#raw ? this.#owner.#freedError() : freed(this.#noun);
  }

  free(): void {
    for (const owned of this.#owned) owned.deref()?.free();
    if (this.#raw) this.use((raw) => raw.free());
    this.#raw = undefined;
    if (this.#owner) this.#owner.#owned.delete(this.#self);
  }
}

export class Task<T> extends Handle<wasm.Task> {
  /** Works for about this long. Returns true when there is something to take. */
  step(milliseconds: number): boolean {
    return this.use((task) => task.step(milliseconds));
  }

  progress(): number {
    return this.use((task) => task.progress());
  }

  take(): T {
    return this.use((task) => task.take());
  }
}

type RawGraph = wasm.Graph | contacts.Graph | whole.Graph;

/** The arrays that a graph can give back. The rest of its input is small, and is its recipe. */
const ROWS = ["coords", "starts", "ends", "times", "entities", "sources", "targets"];
type Recipe = Partial<CheckedDataset>;

export class EngineGraph extends Handle<RawGraph> {
  readonly isOfPoints: boolean;
  readonly notes: Note[] = this.use((graph) => graph.notes());
  /** For a graph in a lean module: how to make it again in the whole one, and that graph. */
  readonly #recipe: Recipe | undefined;
  #whole: Handle<whole.Graph> | undefined;

  private constructor(make: () => RawGraph, isOfPoints: boolean, recipe?: Recipe) {
    super("graph", call(make));
    this.isOfPoints = isOfPoints;
    this.#recipe = recipe;
  }

  /** The engine for its kind must be loaded. Once the whole one is, it serves every kind. */
  static of(input: CheckedDataset): EngineGraph {
    const isOfPoints = (input.kind ?? "points") === "points";
    const { metric } = input as CheckedPoints;
    const given = typeof metric === "function" ? { ...input, metric: guarded(metric) } : input;
    const recipe = Object.fromEntries(
      Object.entries(given).filter(([name]) => !ROWS.includes(name)),
    );
    const lean = isOfPoints ? wasm : contacts;
    const module = hasWhole() ? whole : lean;
    const make = () => new module.Graph(rawDataset(module, given as CheckedDataset));
    return new EngineGraph(make, isOfPoints, hasWhole() ? undefined : recipe);
  }

  /** For the calls that the lean modules lack. */
  useWhole<T>(work: (graph: whole.Graph) => T): T {
    if (!this.#recipe) return this.use((graph) => work(graph as whole.Graph));
    if (!this.#whole) {
      const input: CheckedDataset = { ...this.use((graph) => graph.rows()), ...this.#recipe };
      requireWhole();
      const again = call(() => new whole.Graph(rawDataset(whole, input)));
      this.#whole = new Handle("graph", again, this);
    }
    return this.#whole.use(work);
  }

  /** Once tracks are in the whole module they stay there, so that their contacts are found once. */
  #useFor<T>({ pattern }: CheckedQuery, work: (graph: RawGraph) => T): T {
    const hasMoved = !this.isOfPoints && this.#whole !== undefined;
    return hasMoved || needsWhole(pattern) ? this.useWhole(work) : this.use(work);
  }

  /** A graph of its own, which is freed apart. */
  restrict({ conditions, attributes }: Restriction): EngineGraph {
    const raw = this.useWhole((graph) => restrictRaw(graph.dataset(), attributes, [conditions]));
    return new EngineGraph(() => new whole.Graph(raw), this.isOfPoints);
  }

  /** For the calls that only points answer. */
  usePoints<T>(work: (graph: wasm.Graph) => T): T {
    if (!this.isOfPoints) throw new PerdureError("bad_argument", "this graph is not of points");
    return this.use((graph) => work(graph as wasm.Graph));
  }

  fixes(): OrderedFixes {
    return this.use((graph) => (graph as contacts.Graph).fixes());
  }

  #task<T>(query: CheckedQuery, start: (graph: RawGraph) => wasm.Task): Task<T> {
    return new Task("list", this.#useFor(query, start), this);
  }

  /** A task of a call that the lean modules lack. */
  wholeTask<T>(start: (graph: whole.Graph) => wasm.Task): Task<T> {
    return new Task("list", this.useWhole(start), this);
  }

  spectrum(query: CheckedQuery, taus: Float64Array): Task<bigint[]> {
    return this.#task(query, (graph) => graph.spectrum(query, taus));
  }

  /** A task that can be run again for each next batch. An empty batch is the end. */
  list(query: CheckedQuery): Task<BatchArrays> {
    return this.#task(query, (graph) => graph.list(query));
  }

  top(query: CheckedQuery, k: number): Task<BatchArrays> {
    return this.#task(query, (graph) => graph.top(query, k));
  }

  survey(query: CheckedQuery, times: Float64Array): Task<Survey> {
    return this.#task(query, (graph) => graph.survey(query, times));
  }

  totals(asked: CheckedTotals): Task<TotalsArrays> {
    return this.wholeTask((graph) => graph.totals(asked.query, asked));
  }

  totalsBy({ totals, attribute, attributes }: Grouping): CategoryTotals {
    return this.useWhole((graph) =>
      graph.totalsBy(restrictRaw(graph.dataset(), attributes, []), totals, attribute),
    );
  }

  describe({ members, offsets, starts, ends }: CheckedMeetings): Task<Descriptions> {
    return this.wholeTask((graph) => graph.describe(members, offsets, starts, ends));
  }

  witnesses(query: CheckedQuery, a: number, b: number): BatchArrays {
    return this.useWhole((graph) => graph.witnesses(query, a, b));
  }

  view(query: CheckedQuery, limit: number): EngineView {
    const view = this.#useFor(query, (graph) => graph.view(query, limit));
    return new EngineView("view", view, this);
  }

  /** The radius of a contact list is NaN. */
  suggest(units: Float64Array): { radius: number; tau: number } {
    const [radius, tau] = this.use((graph) => graph.suggest(units));
    return { radius, tau };
  }
}

export class EngineView extends Handle<wasm.View> {
  /** The view changes when the delta is taken. One update must end before the next begins. */
  update({ tau, eps, radius, bridge, limit }: Update): Task<DeltaArrays> {
    const task = this.use((view) => view.update(tau, eps, radius, bridge, limit));
    return new Task("update", task, this);
  }

  /** An update that changes nothing, but makes the pass that a slider's first step would. */
  rehearse(slider: keyof Update): Task<DeltaArrays> {
    const task = this.use((view) => view.rehearse(slider));
    return new Task("update", task, this);
  }
}
