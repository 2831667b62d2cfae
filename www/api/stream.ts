/** Patterns among points that open and close as time goes by. */
/// <reference lib="esnext.disposable" preserve="true" />
import * as wasm from "#wasm/whole.js";
import * as check from "./checks.ts";
import { disposable } from "./disposable.ts";
import { call, Handle } from "./engine.ts";
import type {
  ContactRows,
  FeedOptions,
  FeedRows,
  FeedStream,
  FixRows,
  ListFeedOptions,
  TrackFeedOptions,
  VisitRows,
} from "./feed-types.ts";
import { loadWhole } from "./modules.ts";
import type { Id, OfPoints, StreamEvent, StreamEvents, StreamOptions } from "./types.ts";

/**
 * Reports each pattern when it has lasted tau, and again when it ends. Each call first matures
 * what is due at its time, and time never goes back. A call that throws changes nothing.
 */
export interface Stream<Key extends Id = Id> extends Disposable {
  /** Brings a point to life. An id that was closed may open again, as a new point. */
  open(id: Key, coords: ArrayLike<number>, time: number): StreamEvents<Key>;
  close(id: Key, time: number): StreamEvents<Key>;
  advance(time: number): StreamEvents<Key>;
  /** Safe to repeat. */
  free(): void;
}

/** For each event, its start and then its ids. */
type Flat = { arity: number; matured: unknown[]; ended: unknown[] };

function unpack<Key>(flat: Flat | undefined, end: number): StreamEvents<Key> {
  if (!flat) return { matured: [], ended: [] };
  const width = flat.arity + 1;
  const events = (list: unknown[]): StreamEvent<Key>[] =>
    Array.from({ length: list.length / width }, (_, at) => ({
      ids: list.slice(at * width + 1, (at + 1) * width) as Key[],
      start: list[at * width] as number,
    }));
  return {
    matured: events(flat.matured),
    ended: events(flat.ended).map((event) => ({ ...event, end })),
  };
}

/** Text that tells the string "1" from the number 1. */
function textOf(id: Id): string {
  return typeof check.asId(id) === "string" ? JSON.stringify(id) : String(id);
}

/** Follows fixes, contacts or visits as they come, or with no `kind`, points that open and close. */
export function createStream<Key extends Id = Id>(
  options: TrackFeedOptions,
): Promise<FeedStream<FixRows, Key>>;
export function createStream<Key extends Id = Id>(
  options: ListFeedOptions<"contacts">,
): Promise<FeedStream<ContactRows, Key>>;
export function createStream<Key extends Id = Id>(
  options: ListFeedOptions<"visits">,
): Promise<FeedStream<VisitRows, Key>>;
export function createStream<Key extends Id = Id>(
  options: FeedOptions,
): Promise<FeedStream<FeedRows, Key>>;
export function createStream<Key extends Id = Id>(
  options: StreamOptions & OfPoints,
): Promise<Stream<Key>>;
export async function createStream(
  options: FeedOptions | (StreamOptions & OfPoints),
): Promise<FeedStream | Stream> {
  if ((options?.kind ?? "points") === "points") return streamOfPoints(options as StreamOptions);
  return (await import("./feed.ts")).createFeed(options as FeedOptions);
}

export async function streamOfPoints<Key extends Id>(options: StreamOptions): Promise<Stream<Key>> {
  const query = check.checkQuery(options);
  const dim = check.asCount("dim", options.dim);
  const metric = check.asString("metric", options.metric ?? "euclidean");
  await loadWhole();
  const stream = new Handle(
    "stream",
    call(() => new wasm.Stream(dim, metric, query)),
  );
  const send = (time: number, work: (stream: wasm.Stream) => Flat | undefined) => {
    check.asNumber("time", time);
    return unpack<Key>(stream.use(work), time);
  };
  return {
    open: (id, coords, time) =>
      send(time, (raw) => raw.open(textOf(id), id, check.asFloats("coords", coords), time)),
    close: (id, time) => send(time, (raw) => raw.close(textOf(id), time)),
    advance: (time) => send(time, (raw) => raw.advance(time)),
    ...disposable(() => stream.free()),
  };
}
