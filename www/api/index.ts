/** The package's main entry, `perdure`: the engine on the calling thread. */
import * as table from "./table.ts";
import type { TimeUnit } from "./types.ts";

export * from "./common.ts";
export type { FeedStream } from "./feed-types.ts";
export { createGraph, type Graph, type View } from "./graph.ts";
export { createStream, type Stream } from "./stream.ts";

/** Reads a file's content, finding its format, its columns and the form of its times. */
export function readTable(
  source: table.TableSource,
  options: table.TableOptions & { timeUnit: TimeUnit },
): Promise<table.TimedTable>;
export function readTable(
  source: table.TableSource,
  options?: table.TableOptions,
): Promise<table.ReadTable>;
export async function readTable(
  source: table.TableSource,
  options?: table.TableOptions,
): Promise<table.ReadTable | table.TimedTable> {
  const { read } = await import("./reader.ts");
  const content = table.checkSource(source);
  const choices = table.checkTableOptions(options);
  return table.toTable(await read(content, choices, table.checkEntities(options)), choices);
}

/** The header and the first rows of a file, for a user to choose its columns from. */
export async function previewTable(
  source: table.TableSource,
  options?: table.TableOptions,
): Promise<table.Preview> {
  const { preview } = await import("./reader.ts");
  return preview(table.checkSource(source), table.checkTableOptions(options));
}
