/** The work of exports. It is loaded with the module that writes them, when the first is asked for. */
import * as wasm from "#wasm/table.js";
import { attributesNamed } from "./attributes.ts";
import type { Batch } from "./batch.ts";
import * as check from "./checks.ts";
import { type CheckedConditions, testedNames } from "./conditions.ts";
import type { Numbered } from "./dataset.ts";
import { cancelled, revive } from "./error.ts";
import type { ExportOptions, TotalsExportOptions } from "./export-options.ts";
import { joinTexts } from "./formats/texts.ts";
import type { Graph } from "./graph.ts";
import { rawDataset, restrictRaw } from "./raw-dataset.ts";
import { loadReader } from "./reader.ts";
import type { WorkerGraph } from "./remote/graph.ts";
import type { Table } from "./table.ts";
import type { TotalsArrays } from "./totals.ts";
import type { AnyQuery, Dataset, Pattern, Points, WithUnits } from "./types.ts";
import type { Unit } from "./units.ts";

type Piece = Uint8Array<ArrayBuffer>;

/** The data set that results refer to, as it was given and as it was checked. */
export interface Subject extends Numbered {
  dataset: Dataset;
  conditions: CheckedConditions[];
}

/** The id and the name of each member. */
function labelsOf({ dataset, checked, entities }: Subject): { ids: string[]; names: string[] } {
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

/** The symbol of the unit that a caller has said the data's plain numbers are in. */
const ownSymbol = (units: Unit[]) => units.find((unit) => unit.isOwn)?.symbol || undefined;

function settingsOf(
  { units }: Subject,
  options: Omit<ExportOptions, "format"> & { format?: string; by?: string },
) {
  const { format = "csv", unit, withAttributes = [], by } = options;
  const attributes = Array.from(check.asList("withAttributes", withAttributes));
  const isSymbol = typeof unit === "string" && /^[a-z]/i.test(unit);
  return {
    hasDates: units.hasDates,
    timeUnit: ownSymbol(units.durations),
    lengthUnit: ownSymbol(units.lengths),
    format: check.asString("format", format),
    unit: check.asOptionalAmount("unit", isSymbol ? `1${unit}` : unit, units.durations),
    withNames: Boolean(options.withNames),
    withAttributes: attributes.map((name) => check.asString("a name in withAttributes", name)),
    describe: Boolean(options.describe),
    tidy: Boolean(options.tidy),
    by: by === undefined ? undefined : check.asString("by", by),
  };
}

/** What both exporters are made from: the data set, its ids, its names and the settings. */
function argumentsOf(subject: Subject, options: Parameters<typeof settingsOf>[1]) {
  const { checked, described, conditions } = subject;
  const settings = settingsOf(subject, options);
  const { ids, names } = labelsOf(subject);
  const written = settings.withAttributes.concat(settings.by ?? []);
  const attributes = attributesNamed([...conditions.flatMap(testedNames), ...written], described);
  const raw = restrictRaw(rawDataset(wasm, checked), attributes, conditions);
  return [raw, joinTexts(ids), joinTexts(names), settings] as const;
}

export async function* writeResults<Q extends AnyQuery>(
  graph: Graph<Q> | WorkerGraph<Q>,
  subject: Subject,
  query: WithUnits<Q>,
  { signal, onProgress, ...options }: ExportOptions,
): AsyncGenerator<Piece, void> {
  const call = { signal, onProgress };
  const { pattern } = check.checkQuery(query as WithUnits<AnyQuery>, subject.units);
  await loadReader();
  let exporter: wasm.Exporter | undefined;
  try {
    exporter = new wasm.Exporter(...argumentsOf(subject, options), pattern);
    const piece = () => exporter?.take() as Piece;
    const listed = exporter.listed() as Pattern | undefined;
    let batches: Iterable<Batch> | AsyncIterable<Batch> = [];
    if (listed) batches = graph.list({ ...query, pattern: listed }, call);
    else exporter.setCounts((await graph.survey(query, [], call)).pointCounts);
    while (!exporter.open()) yield piece();
    for await (const { members, offsets, starts, ends, durabilities, exact } of batches) {
      if (signal?.aborted) throw cancelled();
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

export async function* writeTotals(
  totals: TotalsArrays,
  subject: Subject,
  options: TotalsExportOptions,
): AsyncGenerator<Piece, void> {
  await loadReader();
  let exporter: wasm.TotalsExporter | undefined;
  try {
    exporter = new wasm.TotalsExporter(...argumentsOf(subject, options), totals);
    for (let piece = exporter.take(); piece; piece = exporter.take()) {
      if (options.signal?.aborted) throw cancelled();
      options.onProgress?.(exporter.progress());
      yield piece as Piece;
    }
  } catch (thrown) {
    throw revive(thrown);
  } finally {
    exporter?.free();
  }
}

export async function writeSkipped(skipped: Table["skipped"]): Promise<string> {
  const cells = skipped.flatMap(({ id, reason, detail }) => [id, reason, detail].map(String));
  await loadReader();
  return wasm.skippedCsv(
    Float64Array.from(skipped, ({ line }) => line),
    joinTexts(cells),
  );
}
