/** A stream of fixes, contacts or visits as promises, in a worker of its own. It is loaded on demand. */
/// <reference lib="esnext.disposable" preserve="true" />
import { disposable } from "../disposable.ts";
import { isId } from "../entities.ts";
import { freed } from "../error.ts";
import { type CheckedRows, checkFeed, checkRows, checkTime } from "../feed-checks.ts";
import type { FeedEvents, FeedOptions, FeedRows } from "../feed-types.ts";
import type { Id, StreamEvent, Time } from "../types.ts";
import { Connection } from "./connection.ts";

/** The `FeedStream` of `perdure`, off the calling thread. Calls apply in the order they were made. */
export interface WorkerFeedStream<Rows = FeedRows, Key extends Id = Id> extends Disposable {
  /** Both are as of the last call that has been answered. */
  readonly clock: number;
  readonly horizon: number;
  push(rows: Rows): Promise<FeedEvents<Key>>;
  advance(time: Time): Promise<FeedEvents<Key>>;
  ongoing(): Promise<StreamEvent<Key>[]>;
  finish(): Promise<FeedEvents<Key>>;
  /** Ends the worker. Safe to repeat. */
  free(): Promise<void>;
}

/** A view would be sent with all of its buffer, and what is no id may not be sendable at all. */
function sendable({ ids, others, starts, values, columns }: CheckedRows): CheckedRows {
  const copy = (own: ArrayLike<Id>) => Array.from(own, (id) => (isId(id) ? id : ""));
  return {
    ids: copy(ids),
    others: copy(others),
    starts: starts.slice(),
    values: values.slice(),
    columns,
  };
}

export async function createFeed(options: FeedOptions): Promise<WorkerFeedStream> {
  const setup = checkFeed(options);
  const worker = new Connection();
  await worker.callOrClose("createFeed", [setup]);
  let times = { clock: -Infinity, horizon: -Infinity };
  const noted = (answer: { events: FeedEvents; times: typeof times }) => {
    times = answer.times;
    return answer.events;
  };
  return {
    get clock() {
      return times.clock;
    },
    get horizon() {
      return times.horizon;
    },
    push: async (rows) => noted(await worker.call("pushRows", [sendable(checkRows(rows, setup))])),
    advance: async (time) => noted(await worker.call("advanceFeed", [checkTime(time, setup)])),
    ongoing: () => worker.call("ongoing", []),
    finish: async () => noted(await worker.call("finishFeed", [])),
    ...disposable(async () => worker.close(freed("stream"))),
  };
}
