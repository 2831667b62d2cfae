/** The API on the calling thread. */
/// <reference lib="esnext.disposable" preserve="true" />
import { type Batch, type BatchArrays, type Delta, toBatch, toDelta } from "./batch.ts";
import * as check from "./checks.ts";
import { disposable } from "./disposable.ts";
import { EngineGraph, type EngineView, loadEngine, type Task } from "./engine.ts";
import type {
  CustomPoints,
  Points,
  Query,
  SpectrumQuery,
  Survey,
  Update,
  ViewOptions,
} from "./types.ts";

/** An index over the points. It serves every radius, tau and eps, in memory linear in the points. */
export interface Graph extends Disposable {
  /** What was noticed about the input, such as an id in two places at once. */
  readonly notes: readonly string[];
  /** The number of results. Cliques are counted without listing them. */
  count(query: Query): bigint;
  /** The results, lazily and in bounded memory. No batch is empty. */
  list(query: Query): Iterable<Batch>;
  /** The count at each of `taus`, in one pass. */
  spectrum(query: SpectrumQuery, taus: ArrayLike<number>): bigint[];
  /** The `k` most durable results, best first. Ties go by sorted member rows. */
  top(query: Query, k: number): Batch;
  /** How many results each row is in, and how many are alive at each of the rising `times`. */
  survey(query: Query, times?: ArrayLike<number>): Survey;
  /**
   * The triangles that make up the score of the pair of rows `a` and `b`, each with its witness
   * last. Under `union:k` and `union-greedy:k` they are the chosen ones.
   */
  witnesses(query: SpectrumQuery, a: number, b: number): Batch;
  /** A result that follows tau, eps and the radius by deltas. It starts empty. */
  view(options: ViewOptions): View;
  /** Releases the graph and its views. Safe to repeat. */
  free(): void;
}

export interface View extends Disposable {
  /** Moves tau, eps or the radius. If it throws, the view is as it was. */
  update(update: Update): Delta;
  /** Safe to repeat. */
  free(): void;
}

/** Checks the points, which the first query indexes. The arrays are copied, and may be reused afterwards. */
export async function createGraph(points: Points | CustomPoints): Promise<Graph> {
  const checked = check.checkPoints(points);
  await loadEngine();
  return graphOf(checked);
}

/** The engine must be loaded. */
export function graphOf(checked: check.CheckedPoints): Graph {
  const graph = new EngineGraph(checked);
  const spectrum = (query: check.CheckedQuery, taus: ArrayLike<number>) =>
    finish(graph.spectrum(query, check.asFloats("taus", taus)));
  return {
    notes: graph.notes,
    count(query) {
      const checked = check.checkQuery(query);
      return spectrum(checked, [checked.tau])[0];
    },
    spectrum: (query, taus) => spectrum(check.checkQuery(query, Infinity), taus),
    list(query) {
      const checked = check.checkQuery(query);
      // Started now, so that a bad query throws here and not at the first batch.
      const unused = [graph.list(checked)];
      return { [Symbol.iterator]: () => batches(unused.pop() ?? graph.list(checked)) };
    },
    top: (query, k) => toBatch(finish(graph.top(check.checkQuery(query), check.asCount("k", k)))),
    survey: (query, times = []) =>
      finish(graph.survey(check.checkQuery(query), check.asFloats("times", times))),
    witnesses: (query, a, b) =>
      toBatch(
        graph.witnesses(
          check.checkQuery(query, Infinity),
          check.asCount("a", a),
          check.asCount("b", b),
        ),
      ),
    view: (options) =>
      wrapView(graph.view(check.checkQuery(options, Infinity), check.checkLimit(options.limit))),
    ...disposable(() => graph.free()),
  };
}

function wrapView(view: EngineView): View {
  return {
    update: (update) => toDelta(finish(view.update(check.checkUpdate(update)))),
    ...disposable(() => view.free()),
  };
}

/** Returning now and then lets the browser swap in the optimised WebAssembly. */
const SLICE = 4;

function next<T>(task: Task<T>): T {
  while (!task.step(SLICE));
  return task.take();
}

function finish<T>(task: Task<T>): T {
  try {
    return next(task);
  } finally {
    task.free();
  }
}

function* batches(task: Task<BatchArrays>): Iterator<Batch> {
  try {
    for (let batch = next(task); batch.exact.length > 0; batch = next(task)) yield toBatch(batch);
  } finally {
    task.free();
  }
}
