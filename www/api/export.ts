/** Results as files, written a piece at a time by the same code as on the command line. */

import { attributesNamed } from "./attributes.ts";
import type { Batch } from "./batch.ts";
import * as check from "./checks.ts";
import { conditionsOf, testedNames } from "./conditions.ts";
import { checkDataset, type Numbered } from "./dataset.ts";
import { cancelled, revive } from "./error.ts";
import { joinTexts } from "./formats/texts.ts";
import type { Graph } from "./graph.ts";
import { rawDataset, restrictRaw } from "./raw-dataset.ts";
import type { CallOptions } from "./remote/connection.ts";
import type { WorkerGraph } from "./remote/graph.ts";
import type { Table } from "./table.ts";
import type { AnyQuery, Dataset, Input, Pattern, Points, WithUnits } from "./types.ts";

/** `graphml` is the durable graph. `counts` is CSV with the number of results that each point is in. */
export type ExportFormat = "csv" | "jsonl" | "geojson" | "graphml" | "counts";

/** Points, with whatever else of a table is known about them. */
export type LabelledPoints = Points & Partial<Pick<Table, "names" | "timeUnit">>;

/** The same, for input of any kind. Tracks have a name for each fix. */
export type LabelledInput = Input & Partial<Pick<Table, "names" | "timeUnit">>;

export interface ExportOptions extends CallOptions {
  /** The default is `csv`. */
  format?: ExportFormat;
  /** Durabilities are divided by this: 86,400,000 gives days. The default is 1. */
  unit?: number;
  /** In CSV, writes names beside the ids. */
  withNames?: boolean;
}

async function load(): Promise<typeof import("#wasm/table.js")> {
  const [wasm, { loadReader }] = await Promise.all([
    import("#wasm/table.js"),
    import("./reader.ts"),
  ]);
  await loadReader();
  return wasm;
}

/** The id and the name of each member. */
function labelsOf(
  dataset: Dataset,
  { checked, entities }: Numbered,
): { ids: string[]; names: string[] } {
  if (checked.kind === "contacts") return { ids: entities.ids.map(String), names: [] };
  if (checked.kind === "tracks" || checked.kind === "visits") {
    return {
      ids: entities.ids.map(String),
      names: entities.names(checked.entities, dataset.names),
    };
  }
  const ids = Array.from(checked.starts, (_, row) => String((dataset as Points).ids?.[row] ?? row));
  return { ids, names: ids.map((id, row) => String(dataset.names?.[row] ?? id)) };
}

/**
 * The results of a query as the pieces of a UTF-8 file, lazily and in bounded memory. The graph must
 * have been made from `dataset`.
 */
export async function* exportResults<Q extends AnyQuery>(
  graph: Graph<Q> | WorkerGraph<Q>,
  dataset: Dataset,
  query: WithUnits<Q>,
  { format = "csv", unit = 1, withNames = false, ...call }: ExportOptions = {},
): AsyncGenerator<Uint8Array<ArrayBuffer>, void> {
  const numbered = checkDataset(dataset);
  const { checked, units } = numbered;
  const { pattern } = check.checkQuery(query as WithUnits<AnyQuery>, units);
  const { ids, names } = labelsOf(dataset, numbered);
  const settings = {
    hasDates: units.hasDates,
    withNames: Boolean(withNames),
    unit: check.asNumber("unit", unit),
    format: check.asString("format", format),
    pattern,
  };
  const wasm = await load();
  let exporter: InstanceType<typeof wasm.Exporter> | undefined;
  try {
    const conditions = conditionsOf(graph);
    const attributes = attributesNamed(conditions.flatMap(testedNames), numbered.described);
    const raw = restrictRaw(rawDataset(wasm, checked), attributes, conditions);
    exporter = new wasm.Exporter(raw, joinTexts(ids), joinTexts(names), settings);
    const piece = () => exporter?.take() as Uint8Array<ArrayBuffer>;
    const listed = exporter.listed() as Pattern | undefined;
    let batches: Iterable<Batch> | AsyncIterable<Batch> = [];
    if (listed) batches = graph.list({ ...query, pattern: listed }, call);
    else exporter.setCounts((await graph.survey(query, [], call)).pointCounts);
    while (!exporter.open()) yield piece();
    for await (const { members, offsets, starts, ends, durabilities, exact } of batches) {
      if (call.signal?.aborted) throw cancelled();
      if (members.some((row) => row >= ids.length))
        check.refuse("the data set", dataset, "give the one that the graph was made from");
      exporter.batch(members, offsets, starts, ends, durabilities, exact);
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
