/** The API on the calling thread. */
/// <reference lib="esnext.disposable" preserve="true" />
import { type Batch, type BatchArrays, type Delta, toBatch, toDelta } from "./batch.ts";
import * as check from "./checks.ts";
import { disposable } from "./disposable.ts";
import { EngineGraph, type EngineView, loadEngineFor, type Task } from "./engine.ts";
import { type CheckedInput, checkInput } from "./input.ts";
import type {
  AnyQuery,
  ContactQuery,
  Contacts,
  CustomPoints,
  Id,
  Input,
  OfPoints,
  Points,
  Query,
  SpectrumQuery,
  Survey,
  Tracks,
  Update,
  ViewOptions,
} from "./types.ts";

/** Points, tracks or contacts, ready for any query. `Q` is the type of its queries. */
export interface Graph<Q = Query> extends Disposable {
  /** What was noticed about the input, such as an id in two places at once. */
  readonly notes: readonly string[];
  /** The ids of tracks or contacts, in order of first appearance. Members index this list. */
  readonly entities: readonly Id[];
  /** The number of results. Cliques are counted without listing them. */
  count(query: Q): bigint;
  /** The results, lazily and in bounded memory. No batch is empty. */
  list(query: Q): Iterable<Batch>;
  /** The count at each of `taus`, in one pass. */
  spectrum(query: SpectrumQuery<Q>, taus: ArrayLike<number>): bigint[];
  /** The `k` most durable results, best first. Ties go by sorted members, then by start. */
  top(query: Q, k: number): Batch;
  /** How many results each row is in, and how many are alive at each of the rising `times`. */
  survey(query: Q, times?: ArrayLike<number>): Survey;
  /**
   * The triangles that make up the score of the pair of rows `a` and `b`, each with its witness
   * last. Under `union:k` and `union-greedy:k` they are the chosen ones. Two entities may meet
   * several times, and a `window` picks one meeting.
   */
  witnesses(query: SpectrumQuery<Q>, a: number, b: number): Batch;
  /** A result that follows the sliders by deltas. It starts empty. */
  view(options: Omit<Q, "tau"> & Pick<ViewOptions, "limit">): View;
  /** Releases the graph and its views. Safe to repeat. */
  free(): void;
}

export interface View extends Disposable {
  /** Moves tau, eps, the radius or the bridge. If it throws, the view is as it was. */
  update(update: Update): Delta;
  /** Safe to repeat. */
  free(): void;
}

/** Checks the input, which the first query indexes. The arrays are copied, and may be reused. */
export function createGraph(input: ((Points | CustomPoints) & OfPoints) | Tracks): Promise<Graph>;
export function createGraph(input: Contacts): Promise<Graph<ContactQuery>>;
export function createGraph(input: Input | CustomPoints): Promise<Graph<AnyQuery>>;
export async function createGraph(input: Input | CustomPoints): Promise<Graph<AnyQuery>> {
  const { checked, entities } = checkInput(input);
  await loadEngineFor(checked);
  return graphOf(checked, entities);
}

/** The engine must be loaded. */
export function graphOf(checked: CheckedInput, entities: Id[] = []): Graph<AnyQuery> {
  const graph = new EngineGraph(checked);
  const spectrum = (query: check.CheckedQuery, taus: ArrayLike<number>) =>
    finish(graph.spectrum(query, check.asFloats("taus", taus)));
  return {
    notes: graph.notes,
    entities,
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
