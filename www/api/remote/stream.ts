/** A stream as promises, in a worker of its own. */
/// <reference lib="esnext.disposable" preserve="true" />
import * as check from "../checks.ts";
import { disposable } from "../disposable.ts";
import { freed } from "../error.ts";
import type {
  ContactRows,
  FeedOptions,
  FeedRows,
  FixRows,
  ListFeedOptions,
  TrackFeedOptions,
  VisitRows,
} from "../feed-types.ts";
import type { Id, OfPoints, StreamEvents, StreamOptions } from "../types.ts";
import { Connection } from "./connection.ts";
import type { WorkerFeedStream } from "./feed.ts";

/** The `Stream` of `perdure`, off the calling thread. Calls apply in the order they were made. */
export interface WorkerStream<Key extends Id = Id> extends Disposable {
  open(id: Key, coords: ArrayLike<number>, time: number): Promise<StreamEvents<Key>>;
  close(id: Key, time: number): Promise<StreamEvents<Key>>;
  advance(time: number): Promise<StreamEvents<Key>>;
  /** Ends the worker. Safe to repeat. */
  free(): Promise<void>;
}

/** Follows fixes, contacts or visits as they come, or with no `kind`, points that open and close. */
export function createStream<Key extends Id = Id>(
  options: TrackFeedOptions,
): Promise<WorkerFeedStream<FixRows, Key>>;
export function createStream<Key extends Id = Id>(
  options: ListFeedOptions<"contacts">,
): Promise<WorkerFeedStream<ContactRows, Key>>;
export function createStream<Key extends Id = Id>(
  options: ListFeedOptions<"visits">,
): Promise<WorkerFeedStream<VisitRows, Key>>;
export function createStream<Key extends Id = Id>(
  options: FeedOptions,
): Promise<WorkerFeedStream<FeedRows, Key>>;
export function createStream<Key extends Id = Id>(
  options: StreamOptions & OfPoints,
): Promise<WorkerStream<Key>>;
export async function createStream(
  options: FeedOptions | (StreamOptions & OfPoints),
): Promise<WorkerFeedStream | WorkerStream> {
  if ((options?.kind ?? "points") === "points") return streamOfPoints(options as StreamOptions);
  return (await import("./feed.ts")).createFeed(options as FeedOptions);
}

async function streamOfPoints<Key extends Id>(options: StreamOptions): Promise<WorkerStream<Key>> {
  // What cannot be sent to the worker is refused here, and the rest is checked there.
  check.checkQuery(options);
  const { dim, metric, pattern, radius, tau, eps, window } = options as StreamOptions & {
    window?: unknown;
  };
  check.asString("metric", metric ?? "euclidean");
  const worker = new Connection();
  const plain = { dim: check.asCount("dim", dim), metric, pattern, radius, tau, eps, window };
  await worker.callOrClose("createStream", [plain]);
  const typed = (events: Promise<StreamEvents>) => events as Promise<StreamEvents<Key>>;
  const at = (time: number) => check.asNumber("time", time);
  return {
    open: async (id, coords, time) =>
      typed(
        worker.call("open", [check.asId(id), check.asFloats("coords", coords).slice(), at(time)]),
      ),
    close: async (id, time) => typed(worker.call("close", [check.asId(id), at(time)])),
    advance: async (time) => typed(worker.call("advance", [at(time)])),
    ...disposable(async () => worker.close(freed("stream"))),
  };
}
