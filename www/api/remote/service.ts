/** What a worker can be asked. Each worker serves one graph and its restrictions, or one stream, or reads one file. */
import type { BatchArrays } from "../batch.ts";
import type { CheckedQuery } from "../checks.ts";
import type { Restriction } from "../conditions.ts";
import type { CheckedDataset } from "../dataset.ts";
import type { CheckedMeetings } from "../descriptions.ts";
import { EngineGraph, type EngineView, type Task } from "../engine.ts";
import { cancelled, freed } from "../error.ts";
import { EngineFeed } from "../feed.ts";
import type { CheckedRows, FeedSetup } from "../feed-checks.ts";
import { loadEngineFor } from "../modules.ts";
import { type Network, placeNetwork } from "../network.ts";
import { breathe } from "../platform.ts";
import { preview, read } from "../reader.ts";
import { type Stream, streamOfPoints } from "../stream.ts";
import type { CheckedOptions, CheckedSource } from "../table.ts";
import type { CheckedTotals, Grouping } from "../totals.ts";
import type { Id, StreamOptions, Update } from "../types.ts";
import type { Context } from "./protocol.ts";

/** Milliseconds of work between looks at the message queue. */
const SLICE = 3;

let stream: Stream;
let feed: EngineFeed;
/** Graphs, views and lists, by the numbers that the other thread knows them by. */
const held = new Map<number, { free(): void }>();
let lastKey = 0;

function hold(item: { free(): void }): number {
  held.set(++lastKey, item);
  return lastKey;
}

function find<T>(key: number, noun: string): T {
  if (!held.has(key)) throw freed(noun);
  return held.get(key) as T;
}

const graphOf = (context: Context) => find<EngineGraph>(context.graph, "graph");

async function next<T>(context: Context, task: Task<T>): Promise<T> {
  while (!task.step(SLICE)) {
    context.report(task.progress());
    await breathe();
    if (context.isCancelled) throw cancelled();
  }
  return task.take();
}

function finish<T>(context: Context, task: Task<T>): Promise<T> {
  return next(context, task).finally(() => task.free());
}

export const service = {
  async createGraph(_: Context, input: CheckedDataset) {
    await loadEngineFor(input);
    const made = EngineGraph.of(input);
    // This call can be cancelled by ending the worker. A query that had to index could not be.
    if (made.isOfPoints) made.usePoints((raw) => raw.prepare());
    return { key: hold(made), notes: made.notes };
  },
  restrict(context: Context, restriction: Restriction) {
    const made = graphOf(context).restrict(restriction);
    return { key: hold(made), notes: made.notes };
  },
  spectrum: (context: Context, query: CheckedQuery, taus: Float64Array) =>
    finish(context, graphOf(context).spectrum(query, taus)),
  top: (context: Context, query: CheckedQuery, k: number) =>
    finish(context, graphOf(context).top(query, k)),
  witnesses: (context: Context, query: CheckedQuery, a: number, b: number) =>
    graphOf(context).witnesses(query, a, b),
  survey: (context: Context, query: CheckedQuery, times: Float64Array) =>
    finish(context, graphOf(context).survey(query, times)),
  totals: (context: Context, asked: CheckedTotals) =>
    finish(context, graphOf(context).totals(asked)),
  totalsBy: (context: Context, grouping: Grouping) => graphOf(context).totalsBy(grouping),
  describe: (context: Context, meetings: CheckedMeetings) =>
    finish(context, graphOf(context).describe(meetings)),
  fixes: (context: Context) => graphOf(context).fixes(),
  lifespans: (context: Context) => graphOf(context).usePoints((raw) => raw.lifespans()),
  distances: (context: Context, rows: Uint32Array) =>
    graphOf(context).usePoints((raw) => raw.distances(rows)),
  cells: (context: Context, query: CheckedQuery) =>
    graphOf(context).usePoints((raw) => raw.cells(query)),
  epsWouldHelp: (context: Context, query: CheckedQuery) =>
    graphOf(context).isOfPoints && graphOf(context).usePoints((raw) => raw.epsWouldHelp(query)),
  suggest: (context: Context, units: Float64Array) => graphOf(context).suggest(units),
  list: (context: Context, query: CheckedQuery) => hold(graphOf(context).list(query)),
  nextBatch: (context: Context, key: number) => next(context, find<Task<BatchArrays>>(key, "list")),
  view: (context: Context, query: CheckedQuery, limit: number) =>
    hold(graphOf(context).view(query, limit)),
  update: (context: Context, key: number, update: Update) =>
    finish(context, find<EngineView>(key, "view").update(update)),
  rehearse: (context: Context, key: number, slider: keyof Update) =>
    finish(context, find<EngineView>(key, "view").rehearse(slider)),
  release(_: Context, key: number) {
    held.get(key)?.free();
    held.delete(key);
  },
  async createStream(_: Context, options: StreamOptions) {
    stream = await streamOfPoints(options);
  },
  open: (_: Context, id: Id, coords: Float64Array, time: number) => stream.open(id, coords, time),
  close: (_: Context, id: Id, time: number) => stream.close(id, time),
  advance: (_: Context, time: number) => stream.advance(time),
  async createFeed(_: Context, setup: FeedSetup) {
    feed = await EngineFeed.of(setup);
  },
  pushRows: (_: Context, rows: CheckedRows) => ({ events: feed.push(rows), times: feed.times }),
  advanceFeed: (_: Context, time: number) => ({ events: feed.advance(time), times: feed.times }),
  finishFeed: (_: Context) => ({ events: feed.finish(), times: feed.times }),
  ongoing: (_: Context) => feed.ongoing(),
  placeNetwork: (context: Context, network: Network) => placeNetwork(network, context.report),
  readTable: (
    context: Context,
    source: CheckedSource,
    options: CheckedOptions,
    entities?: CheckedSource,
  ) => read(source, options, entities, context.report),
  previewTable: (_: Context, source: CheckedSource, options: CheckedOptions) =>
    preview(source, options),
};

export type Service = typeof service;
