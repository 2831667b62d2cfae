/** The API as promises, with a worker for each graph and those that are restricted from it. */
/// <reference lib="esnext.disposable" preserve="true" />
import { type Batch, type Delta, toBatch, toDelta } from "../batch.ts";
import * as check from "../checks.ts";
import { type Conditions, restricted, restrictionOf } from "../conditions.ts";
import { checkDataset, type Known } from "../dataset.ts";
import { checkMeetings, type Descriptions, type Meetings } from "../descriptions.ts";
import { disposable } from "../disposable.ts";
import type { Note } from "../notes.ts";
import {
  type CategoryTotals,
  checkTotals,
  groupingOf,
  type Totals,
  type TotalsOptions,
  type TotalsQuery,
  toTotals,
} from "../totals.ts";
import type {
  AnyQuery,
  ContactQuery,
  Contacts,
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
} from "../types.ts";
import type { Units } from "../units.ts";
import { type CallOptions, Connection } from "./connection.ts";
import { Line } from "./line.ts";

/** The `Graph` of `perdure`, off the calling thread. Calls may overlap. */
export interface WorkerGraph<Q = Query> extends Disposable {
  readonly noteDetails: readonly Note[];
  readonly notes: readonly string[];
  readonly entities: readonly Id[];
  count(query: WithUnits<Q>, options?: CallOptions): Promise<bigint>;
  list(query: WithUnits<Q>, options?: CallOptions): AsyncIterable<Batch>;
  spectrum(
    query: WithUnits<SpectrumQuery<Q>>,
    taus: ArrayLike<number | string>,
    options?: CallOptions,
  ): Promise<bigint[]>;
  top(query: WithUnits<Q>, k: number, options?: CallOptions): Promise<Batch>;
  survey(query: WithUnits<Q>, times?: ArrayLike<Time>, options?: CallOptions): Promise<Survey>;
  witnesses(query: WithUnits<SpectrumQuery<Q>>, a: number, b: number): Promise<Batch>;
  /** A `signal` and `onProgress` may stand among the options, or after them. */
  totals(
    query: TotalsQuery<Q>,
    options?: TotalsOptions & CallOptions,
    call?: CallOptions,
  ): Promise<Totals>;
  totalsBy(totals: Totals, attribute: string): Promise<CategoryTotals>;
  describe(batch: Meetings, options?: CallOptions): Promise<Descriptions>;
  view(options: WithUnits<Omit<Q, "tau">> & Pick<ViewOptions, "limit">): Promise<WorkerView>;
  /** The new graph shares this one's worker, and is freed apart. */
  restrict(conditions: Conditions): Promise<WorkerGraph<Q>>;
  /** Ends its views and its calls in progress, and with the last graph the worker. Safe to repeat. */
  free(): Promise<void>;
}

export interface WorkerView extends Disposable {
  /** Updates apply in the order of the calls. One that fails leaves the view as it was. */
  update(update: WithUnits<Update>, options?: CallOptions): Promise<Delta>;
  free(): Promise<void>;
}

const connections = new WeakMap<WorkerGraph, Line>();

/** For what the element needs beyond the public calls. */
export function connectionOf(graph: WorkerGraph): Line {
  return connections.get(graph) as Line;
}

/** Indexes a data set in a new worker. The arrays are copied, and may be reused afterwards. */
export function createGraph(
  dataset: ((Points & OfPoints) | WithUnits<Tracks>) & Labels,
  options?: CallOptions,
): Promise<WorkerGraph>;
export function createGraph(
  dataset: (Contacts | Visits) & Labels,
  options?: CallOptions,
): Promise<WorkerGraph<ContactQuery>>;
export function createGraph(
  dataset: Dataset,
  options?: CallOptions,
): Promise<WorkerGraph<AnyQuery>>;
export async function createGraph(
  dataset: Dataset,
  options?: CallOptions,
): Promise<WorkerGraph<AnyQuery>> {
  const { checked, entities, units, described } = checkDataset(dataset);
  if ("metric" in checked && typeof checked.metric === "function") {
    check.refuse("metric", checked.metric, 'a function cannot reach a worker, so use "perdure"');
  }
  const connection = new Connection();
  const { key, notes } = await connection.callOrClose("createGraph", [checked], options);
  return wrapGraph(new Line(connection, key), notes, { ids: entities.ids, units, described });
}

function wrapGraph(worker: Line, noteDetails: Note[], known: Known): WorkerGraph<AnyQuery> {
  const { ids, units, described } = known;
  const graph: WorkerGraph<AnyQuery> = {
    entities: ids,
    noteDetails,
    notes: noteDetails.map((note) => note.message),
    async count(query, options) {
      return (await graph.spectrum(query, [check.checkQuery(query, units).tau], options))[0];
    },
    async spectrum(query, taus, options) {
      const checked = check.checkWithoutTau(query, units);
      return worker.call(
        "spectrum",
        [checked, check.asAmounts("taus", taus, units.durations)],
        options,
      );
    },
    list: (query, options) => ({
      [Symbol.asyncIterator]: () => batches(worker, query, units, options),
    }),
    async top(query, k, options) {
      const checked = check.checkQuery(query, units);
      return toBatch(await worker.call("top", [checked, check.asCount("k", k)], options));
    },
    async survey(query, times = [], options) {
      return worker.call(
        "survey",
        [check.checkQuery(query, units), check.asTimes("times", times, units)],
        options,
      );
    },
    async witnesses(query, a, b) {
      const checked = check.checkWithoutTau(query, units);
      return toBatch(
        await worker.call("witnesses", [checked, check.asCount("a", a), check.asCount("b", b)]),
      );
    },
    async totals(query, options = {}, call = options) {
      return toTotals(await worker.call("totals", [checkTotals(query, options, units)], call));
    },
    totalsBy: async (totals, attribute) =>
      worker.call("totalsBy", [groupingOf(totals, attribute, described)]),
    describe: async (batch, options) => worker.call("describe", [checkMeetings(batch)], options),
    async view(options) {
      const query = check.checkWithoutTau(options, units);
      return wrapView(
        worker,
        await worker.call("view", [query, check.checkLimit(options.limit)]),
        units,
      );
    },
    async restrict(conditions) {
      const restriction = restrictionOf(conditions, units, described);
      const { key, notes } = await worker.call("restrict", [restriction]);
      return restricted(wrapGraph(worker.beside(key), notes, known), graph, restriction);
    },
    ...disposable(() => worker.close()),
  };
  connections.set(graph, worker);
  return graph;
}

/** If the worker is gone, so is what it held. */
function release(worker: Line, key: number): Promise<void> {
  return worker.call("release", [key]).catch(() => {});
}

async function* batches(
  worker: Line,
  query: WithUnits<AnyQuery>,
  units: Units,
  options?: CallOptions,
) {
  const key = await worker.call("list", [check.checkQuery(query, units)], options);
  try {
    for (;;) {
      const batch = toBatch(await worker.call("nextBatch", [key], options));
      if (batch.length === 0) return;
      yield batch;
    }
  } finally {
    await release(worker, key);
  }
}

type Rehearsal = (slider: keyof Update, options?: CallOptions) => Promise<unknown>;

const rehearsals = new WeakMap<WorkerView, Rehearsal>();

/** Makes ahead of time the pass that a slider's first step would. It takes its turn with updates. */
export async function rehearse(
  view: WorkerView,
  slider: keyof Update,
  options?: CallOptions,
): Promise<void> {
  await rehearsals.get(view)?.(slider, options);
}

function wrapView(worker: Line, key: number, units: Units): WorkerView {
  let previous: Promise<unknown> = Promise.resolve();
  const inTurn = <T>(work: () => Promise<T>): Promise<T> => {
    const done = previous.then(work);
    previous = done.catch(() => {});
    return done;
  };
  const view: WorkerView = {
    async update(update, options) {
      const checked = check.checkUpdate(update, units);
      return toDelta(await inTurn(() => worker.call("update", [key, checked], options)));
    },
    ...disposable(() => release(worker, key)),
  };
  rehearsals.set(view, (slider, options) =>
    inTurn(() => worker.call("rehearse", [key, slider], options)),
  );
  return view;
}
