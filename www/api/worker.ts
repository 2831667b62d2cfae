/** The entry `perdure/worker`: the same calls as promises, off the calling thread. */
import { cancelled } from "./error.ts";
import { type CallOptions, Connection } from "./remote/connection.ts";
import * as table from "./table.ts";

export * from "./common.ts";
export type { CallOptions } from "./remote/connection.ts";
export { createGraph, type WorkerGraph, type WorkerView } from "./remote/graph.ts";
export { createStream, type WorkerStream } from "./remote/stream.ts";

/** Reads a file's content in a worker that ends with the call. */
export async function readTable(
  source: table.TableSource,
  options?: table.TableOptions & CallOptions,
): Promise<table.Table> {
  const [content, choices] = [table.checkSource(source), table.checkTableOptions(options)];
  const worker = new Connection();
  const { signal, onProgress } = options ?? {};
  const read = await worker.callOrClose("readTable", [content, choices], { signal, onProgress });
  worker.close(cancelled());
  return read;
}
