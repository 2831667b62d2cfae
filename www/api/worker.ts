/** The entry `perdure/worker`: the same calls as promises, off the calling thread. */
import { cancelled } from "./error.ts";
import { type Args, type CallOptions, Connection } from "./remote/connection.ts";
import * as table from "./table.ts";
import type { TimeUnit } from "./types.ts";

export * from "./common.ts";
export type { CallOptions } from "./remote/connection.ts";
export type { WorkerFeedStream } from "./remote/feed.ts";
export { createGraph, type WorkerGraph, type WorkerView } from "./remote/graph.ts";
export { createStream, type WorkerStream } from "./remote/stream.ts";

/** Makes one call in a worker that ends with it. */
async function inWorker<Name extends "readTable" | "previewTable">(
  name: Name,
  args: Args<Name>,
  { signal, onProgress }: CallOptions = {},
) {
  const worker = new Connection();
  const answer = await worker.callOrClose(name, args, { signal, onProgress });
  worker.close(cancelled());
  return answer;
}

/** Reads a file's content, finding its format, its columns and the form of its times. */
export function readTable(
  source: table.TableSource,
  options: table.TableOptions & CallOptions & { timeUnit: TimeUnit },
): Promise<table.TimedTable>;
export function readTable(
  source: table.TableSource,
  options?: table.TableOptions & CallOptions,
): Promise<table.ReadTable>;
export async function readTable(
  source: table.TableSource,
  options?: table.TableOptions & CallOptions,
): Promise<table.ReadTable | table.TimedTable> {
  const content = table.checkSource(source);
  const choices = table.checkTableOptions(options);
  const raw = await inWorker(
    "readTable",
    [content, choices, table.checkEntities(options)],
    options,
  );
  return table.toTable(raw, choices);
}

/** The header and the first rows of a file, for a user to choose its columns from. */
export async function previewTable(
  source: table.TableSource,
  options?: table.TableOptions & CallOptions,
): Promise<table.Preview> {
  return inWorker(
    "previewTable",
    [table.checkSource(source), table.checkTableOptions(options)],
    options,
  );
}
