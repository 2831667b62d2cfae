/** The entry `perdure/worker`: the same calls as promises, off the calling thread. */
import { cancelled } from "./error.ts";
import { type CallOptions, Connection } from "./remote/connection.ts";
import * as table from "./table.ts";
import type { TimeUnit } from "./types.ts";

export * from "./common.ts";
export type { CallOptions } from "./remote/connection.ts";
export { createGraph, type WorkerGraph, type WorkerView } from "./remote/graph.ts";
export { createStream, type WorkerStream } from "./remote/stream.ts";

/** Makes one call in a worker that ends with it. */
async function inWorker<Name extends "readTable" | "previewTable">(
  name: Name,
  source: table.TableSource,
  options?: table.TableOptions & CallOptions,
) {
  const content = table.checkSource(source);
  const choices = table.checkTableOptions(options);
  const worker = new Connection();
  const { signal, onProgress } = options ?? {};
  const answer = await worker.callOrClose<"readTable" | "previewTable">(name, [content, choices], {
    signal,
    onProgress,
  });
  worker.close(cancelled());
  return answer as Name extends "readTable" ? table.ReadTable : table.Preview;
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
export function readTable(
  source: table.TableSource,
  options?: table.TableOptions & CallOptions,
): Promise<table.ReadTable | table.TimedTable> {
  return inWorker("readTable", source, options);
}

/** The header and the first rows of a file, for a user to choose its columns from. */
export function previewTable(
  source: table.TableSource,
  options?: table.TableOptions & CallOptions,
): Promise<table.Preview> {
  return inWorker("previewTable", source, options);
}
