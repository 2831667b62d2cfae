/** Results as files, written a piece at a time by the same code as on the command line. */
import type { Batch } from "./batch.ts";
import * as check from "./checks.ts";
import { cancelled, revive } from "./error.ts";
import { joinTexts } from "./formats/grid.ts";
import type { Graph } from "./graph.ts";
import { type CheckedInput, checkInput } from "./input.ts";
import type { CallOptions } from "./remote/connection.ts";
import type { WorkerGraph } from "./remote/graph.ts";
import type { Table } from "./table.ts";
import type { AnyQuery, Id, Input, Pattern, Points } from "./types.ts";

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

type Wasm = Awaited<ReturnType<typeof load>>;

function rowsOf({ Rows }: Wasm, input: CheckedInput): ReturnType<Wasm["Rows"]["points"]> {
  if (input.kind === "contacts")
    return Rows.contacts(input.sources, input.targets, input.starts, input.ends);
  if (input.kind === "tracks") {
    return Rows.tracks(
      input.entities,
      input.times,
      input.coords,
      input.dim,
      input.metric,
      input.maxGap,
    );
  }
  return Rows.points(input.coords, input.dim, input.starts, input.ends, input.entities);
}

/** The id and the name of each member. An entity has the first name that one of its fixes has. */
function labelsOf(
  input: LabelledInput,
  checked: CheckedInput,
  entities: Id[],
): { ids: string[]; names: string[] } {
  if (checked.kind !== "tracks" && checked.kind !== "contacts") {
    const ids = Array.from(checked.starts, (_, row) => String((input as Points).ids?.[row] ?? row));
    return { ids, names: ids.map((id, row) => String(input.names?.[row] ?? id)) };
  }
  const ids = entities.map(String);
  const names = [...ids];
  if (checked.kind === "tracks") {
    checked.entities.forEach((entity, row) => {
      if (names[entity] === ids[entity]) names[entity] = String(input.names?.[row] || ids[entity]);
    });
  }
  return { ids, names };
}

/**
 * The results of a query as the pieces of a UTF-8 file, lazily and in bounded memory. `points`
 * are the input that the graph was made from, of whatever kind.
 */
export async function* exportResults<Q extends AnyQuery>(
  graph: Graph<Q> | WorkerGraph<Q>,
  points: LabelledInput,
  query: Q,
  { format = "csv", unit = 1, withNames = false, ...call }: ExportOptions = {},
): AsyncGenerator<Uint8Array<ArrayBuffer>, void> {
  const { checked, entities } = checkInput(points);
  const { pattern } = check.checkQuery(query);
  if (!(check.asNumber("unit", unit) > 0)) check.refuse("unit", unit, "give a number above 0");
  const { ids, names } = labelsOf(points, checked, entities);
  const settings = {
    isGeographic: checked.kind !== "contacts" && checked.metric === "haversine",
    hasDates: points.timeUnit === "ms",
    withNames: Boolean(withNames),
    unit,
    format: check.asString("format", format),
    pattern,
  };
  const wasm = await load();
  let exporter: InstanceType<typeof wasm.Exporter> | undefined;
  try {
    exporter = new wasm.Exporter(rowsOf(wasm, checked), joinTexts(ids), joinTexts(names), settings);
    const piece = () => exporter?.take() as Uint8Array<ArrayBuffer>;
    const listed = exporter.listed() as Pattern | undefined;
    let batches: Iterable<Batch> | AsyncIterable<Batch> = [];
    if (listed) batches = graph.list({ ...query, pattern: listed }, call);
    else exporter.setCounts((await graph.survey(query, [], call)).pointCounts);
    while (!exporter.open()) yield piece();
    for await (const { members, offsets, starts, ends, durabilities, exact } of batches) {
      if (call.signal?.aborted) throw cancelled();
      if (members.some((row) => row >= ids.length))
        check.refuse("points", points, "give those that the graph was made from");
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
