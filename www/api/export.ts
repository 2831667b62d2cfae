/** Results as files, written a piece at a time by the same code as on the command line. */

import { conditionsOf } from "./conditions.ts";
import { checkDataset } from "./dataset.ts";
import type { ExportOptions, TotalsExportOptions } from "./export-options.ts";
import type { Graph } from "./graph.ts";
import type { WorkerGraph } from "./remote/graph.ts";
import type { Table } from "./table.ts";
import { checkTotalsArrays, type Totals } from "./totals.ts";
import type { AnyQuery, Dataset, Input, Points, WithUnits } from "./types.ts";

export type { ExportFormat, ExportOptions, TotalsExportOptions } from "./export-options.ts";

/** Points, with whatever else of a table is known about them. */
export type LabelledPoints = Points & Partial<Pick<Table, "names" | "timeUnit">>;

/** The same, for input of any kind. Tracks have a name for each fix. */
export type LabelledInput = Input & Partial<Pick<Table, "names" | "timeUnit">>;

const load = () => import("./exporter.ts");

/**
 * The results of a query as the pieces of a UTF-8 file, lazily and in bounded memory. The graph must
 * have been made from `dataset`.
 */
export async function* exportResults<Q extends AnyQuery>(
  graph: Graph<Q> | WorkerGraph<Q>,
  dataset: Dataset,
  query: WithUnits<Q>,
  options: ExportOptions = {},
): AsyncGenerator<Uint8Array<ArrayBuffer>, void> {
  const subject = { ...checkDataset(dataset), dataset, conditions: conditionsOf(graph) };
  yield* (await load()).writeResults(graph, subject, query, options);
}

/** Totals as the pieces of a UTF-8 file. Their graph must have been made from `dataset`. */
export async function* exportTotals(
  totals: Totals,
  dataset: Dataset,
  options: TotalsExportOptions = {},
): AsyncGenerator<Uint8Array<ArrayBuffer>, void> {
  const subject = { ...checkDataset(dataset), dataset, conditions: [] };
  yield* (await load()).writeTotals(checkTotalsArrays(totals), subject, options);
}

/** The rows that a table skipped, with the reasons, as CSV. */
export async function exportSkipped({ skipped }: Pick<Table, "skipped">): Promise<string> {
  return (await load()).writeSkipped(skipped);
}
