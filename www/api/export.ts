/** Results as files, written a piece at a time by the same code as on the command line. */
import type { Batch } from "./batch.ts";
import * as check from "./checks.ts";
import { cancelled, revive } from "./error.ts";
import { joinTexts } from "./formats/grid.ts";
import type { Graph } from "./graph.ts";
import { checkPoints } from "./input.ts";
import type { CallOptions } from "./remote/connection.ts";
import type { WorkerGraph } from "./remote/graph.ts";
import type { Table } from "./table.ts";
import type { Pattern, Points, Query } from "./types.ts";

/** `graphml` is the durable graph. `counts` is CSV with the number of results that each point is in. */
export type ExportFormat = "csv" | "jsonl" | "geojson" | "graphml" | "counts";

/** Points, with whatever else of a table is known about them. */
export type LabelledPoints = Points & Partial<Pick<Table, "names" | "timeUnit">>;

export interface ExportOptions extends CallOptions {
  /** The default is `csv`. */
  format?: ExportFormat;
  /** Durabilities are divided by this: 86,400,000 gives days. The default is 1. */
  unit?: number;
}

async function load(): Promise<typeof import("#wasm/table.js")> {
  const [wasm, { loadReader }] = await Promise.all([
    import("#wasm/table.js"),
    import("./reader.ts"),
  ]);
  await loadReader();
  return wasm;
}

/**
 * The results of a query as the pieces of a UTF-8 file, lazily and in bounded memory. `points`
 * are those that the graph was made from.
 */
export async function* exportResults(
  graph: Graph | WorkerGraph,
  points: LabelledPoints,
  query: Query,
  { format = "csv", unit = 1, ...call }: ExportOptions = {},
): AsyncGenerator<Uint8Array<ArrayBuffer>, void> {
  const { coords, dim, starts, ends, entities, metric } = checkPoints(points);
  const { pattern } = check.checkQuery(query);
  if (!(check.asNumber("unit", unit) > 0)) check.refuse("unit", unit, "give a number above 0");
  const ids = Array.from(starts, (_, row) => String(points.ids?.[row] ?? row));
  const names = ids.map((id, row) => String(points.names?.[row] ?? id));
  const wasm = await load();
  let exporter: InstanceType<typeof wasm.Exporter> | undefined;
  try {
    const rows = new wasm.Rows(
      coords,
      dim,
      starts,
      ends,
      entities,
      joinTexts(ids),
      joinTexts(names),
    );
    const hasDates = points.timeUnit === "ms";
    exporter = new wasm.Exporter(
      rows,
      metric === "haversine",
      hasDates,
      unit,
      check.asString("format", format),
      pattern,
    );
    const piece = () => exporter?.take() as Uint8Array<ArrayBuffer>;
    const listed = exporter.listed() as Pattern | undefined;
    let batches: Iterable<Batch> | AsyncIterable<Batch> = [];
    if (listed) batches = graph.list({ ...query, pattern: listed }, call);
    else exporter.setCounts((await graph.survey(query, [], call)).pointCounts);
    while (!exporter.open()) yield piece();
    for await (const { members, starts, ends, durabilities, exact } of batches) {
      if (call.signal?.aborted) throw cancelled();
      if (members.some((row) => row >= ids.length))
        check.refuse("points", points, "give those that the graph was made from");
      exporter.batch(members, starts, ends, durabilities, exact);
      yield piece();
    }
    exporter.close();
    yield piece();
  } catch (thrown) {
    throw revive(thrown);
  } finally {
    exporter?.free();
  }
}

/** The rows that a table skipped, with the reasons, as CSV. */
export async function exportSkipped({ skipped }: Pick<Table, "skipped">): Promise<string> {
  const cells = skipped.flatMap(({ id, reason, detail }) => [id, reason, detail].map(String));
  return (await load()).skippedCsv(
    Float64Array.from(skipped, ({ line }) => line),
    joinTexts(cells),
  );
}
