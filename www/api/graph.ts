/** The API on the calling thread. */
/// <reference lib="esnext.disposable" preserve="true" />
import { type Batch, type BatchArrays, type Delta, toBatch, toDelta } from "./batch.ts";
import * as check from "./checks.ts";
import { type Conditions, restricted, restrictionOf } from "./conditions.ts";
import { checkDataset, type Known, type Numbered } from "./dataset.ts";
import { checkMeetings, type Descriptions, type Meetings } from "./descriptions.ts";
import { disposable } from "./disposable.ts";
import { EngineGraph, type EngineView, type Task } from "./engine.ts";
import { loadEngineFor } from "./modules.ts";
import type { Note } from "./notes.ts";
import {
  type CategoryTotals,
  checkTotals,
  groupingOf,
  type Totals,
  type TotalsOptions,
  type TotalsQuery,
  toTotals,
} from "./totals.ts";
import type {
  AnyQuery,
  ContactQuery,
  Contacts,
  CustomPoints,
  Dataset,
  Id,
  Labels,
  OfPoints,
  Points,
  Query,
  SpectrumQuery,
  Survey,
  Time,
  Tracks,
  Update,
  ViewOptions,
  Visits,
  WithUnits,
} from "./types.ts";
import type { Units } from "./units.ts";

/** Points, tracks or contacts, ready for any query. `Q` is the type of its queries. */
export interface Graph<Q = Query> extends Disposable {
  /** What was noticed about the input, such as an id in two places at once. */
  readonly noteDetails: readonly Note[];
  /** The messages of those notes. */
  readonly notes: readonly string[];
  /** The ids of tracks or contacts, in order of first appearance. Members index this list. */
  readonly entities: readonly Id[];
  /** The number of results. Cliques are counted without listing them. */
  count(query: WithUnits<Q>): bigint;
  /** The results, lazily and in bounded memory. No batch is empty. */
  list(query: WithUnits<Q>): Iterable<Batch>;
  /** The count at each of `taus`, in one pass. */
  spectrum(query: WithUnits<SpectrumQuery<Q>>, taus: ArrayLike<number | string>): bigint[];
  /** The `k` most durable results, best first. Ties go by sorted members, then by start. */
  top(query: WithUnits<Q>, k: number): Batch;
  /** How many results each row is in, and how many are alive at each of the rising `times`. */
  survey(query: WithUnits<Q>, times?: ArrayLike<Time>): Survey;
  /**
   * The triangles that make up the score of the pair of rows `a` and `b`, each with its witness
   * last. Under `union:k` and `union-greedy:k` they are the chosen ones. Two entities may meet
   * several times, and a `window` picks one meeting.
   */
  witnesses(query: WithUnits<SpectrumQuery<Q>>, a: number, b: number): Batch;
  /** Adds up the meetings of each set of members. It takes any pattern but the scored pairs. */
  totals(query: TotalsQuery<Q>, options?: TotalsOptions): Totals;
  /** Adds up this graph's totals of pairs by the two values of an attribute. */
  totalsBy(totals: Totals, attribute: string): CategoryTotals;
  /** For tracks and visits, what happened in each meeting of a batch of this graph's results. */
  describe(batch: Meetings): Descriptions;
  /** A result that follows the sliders by deltas. It starts empty. */
  view(options: WithUnits<Omit<Q, "tau">> & Pick<ViewOptions, "limit">): View;
  /** A graph of the same entities, in which only what meets the conditions counts. Free it apart. */
  restrict(conditions: Conditions): Graph<Q>;
  /** Releases the graph and its views. Safe to repeat. */
  free(): void;
}

export interface View extends Disposable {
  /** Moves tau, eps, the radius or the bridge. If it throws, the view is as it was. */
  update(update: WithUnits<Update>): Delta;
  /** Safe to repeat. */
  free(): void;
}

/** Checks a data set, which the first query indexes. The arrays are copied, and may be reused. */
export function createGraph(
  dataset: (((Points | CustomPoints) & OfPoints) | WithUnits<Tracks>) & Labels,
): Promise<Graph>;
export function createGraph(dataset: (Contacts | Visits) & Labels): Promise<Graph<ContactQuery>>;
export function createGraph(dataset: Dataset | (CustomPoints & Labels)): Promise<Graph<AnyQuery>>;
export async function createGraph(
  dataset: Dataset | (CustomPoints & Labels),
): Promise<Graph<AnyQuery>> {
  const numbered = checkDataset(dataset);
  await loadEngineFor(numbered.checked);
  return graphOf(numbered);
}

/** The engine must be loaded. */
export function graphOf({ checked, entities, units, described }: Numbered): Graph<AnyQuery> {
  return wrapGraph(EngineGraph.of(checked), { ids: entities.ids, units, described });
}

function wrapGraph(graph: EngineGraph, known: Known): Graph<AnyQuery> {
  const { ids, units, described } = known;
  const spectrum = (query: check.CheckedQuery, taus: ArrayLike<number | string>) =>
    finish(graph.spectrum(query, check.asAmounts("taus", taus, units.durations)));
  const self: Graph<AnyQuery> = {
    noteDetails: graph.notes,
    notes: graph.notes.map((note) => note.message),
    entities: ids,
    count(query) {
      const checked = check.checkQuery(query, units);
      return spectrum(checked, [checked.tau])[0];
    },
    spectrum: (query, taus) => spectrum(check.checkWithoutTau(query, units), taus),
    list(query) {
      const checked = check.checkQuery(query, units);
      // Started now, so that a bad query throws here and not at the first batch.
      const unused = [graph.list(checked)];
      return { [Symbol.iterator]: () => batches(unused.pop() ?? graph.list(checked)) };
    },
    top: (query, k) =>
      toBatch(finish(graph.top(check.checkQuery(query, units), check.asCount("k", k)))),
    survey: (query, times = []) =>
      finish(graph.survey(check.checkQuery(query, units), check.asTimes("times", times, units))),
    witnesses: (query, a, b) =>
      toBatch(
        graph.witnesses(
          check.checkWithoutTau(query, units),
          check.asCount("a", a),
          check.asCount("b", b),
        ),
      ),
    totals: (query, options = {}) =>
      toTotals(finish(graph.totals(checkTotals(query, options, units)))),
    totalsBy: (totals, attribute) => graph.totalsBy(groupingOf(totals, attribute, described)),
    describe: (batch) => finish(graph.describe(checkMeetings(batch))),
    view: (options) =>
      wrapView(
        graph.view(check.checkWithoutTau(options, units), check.checkLimit(options.limit)),
        units,
      ),
    restrict(conditions) {
      const restriction = restrictionOf(conditions, units, described);
      return restricted(wrapGraph(graph.restrict(restriction), known), self, restriction);
    },
    ...disposable(() => graph.free()),
  };
  return self;
}

function wrapView(view: EngineView, units: Units): View {
  return {
    update: (update) => toDelta(finish(view.update(check.checkUpdate(update, units)))),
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
