// A program written against the first release, which must go on compiling.
import { createGraph, exportResults, type Graph, type Points, type Query, readTable, type Table } from "perdure";
import type { AnyQuery, AnyTable, ContactQuery, LabelledInput, Tracks } from "perdure";
import type { PerdureView, ViewData } from "perdure/element";
import * as worker from "perdure/worker";

interface NamedTable extends Table {
  title: string;
}

export async function use(view: PerdureView, text: string, query: Query): Promise<bigint> {
  const read = await readTable(text);
  const table: NamedTable = { ...read, title: "stays" };
  const points: Points = read;
  const data: ViewData = read;
  const graphs: Graph[] = [await createGraph(read), await createGraph(table), await createGraph(points)];
  const remote: worker.WorkerGraph = await worker.createGraph(await worker.readTable(text));
  exportResults(remote, table, query);
  exportResults(graphs[0], points, query);
  view.data = data;
  await view.load(table);
  return graphs[1].count({ radius: view.table?.coords[0] ?? read.coords[0], tau: 1 });
}

// And one written against the second, which has tracks and contact lists.
function countAny<Q>(graph: Graph<Q>, query: Q): bigint {
  return graph.count(query);
}

export async function useMeetings(view: PerdureView, text: string, query: Query): Promise<bigint> {
  const read: AnyTable = await readTable(text);
  const timeUnit: "ms" | null = read.timeUnit;
  const shownUnit: "ms" | null | undefined = view.table?.timeUnit;
  const { coords, dim, starts, ends, ids, names, metric, columns, header, kept, notes, skipped } = read;
  const own: Table = { coords, dim, starts, ends, ids, names, metric, columns, header, kept, notes, skipped, timeUnit };
  const tracks: Tracks = { kind: "tracks", ids, times: starts, coords, dim, maxGap: 2 * query.tau };
  const input: LabelledInput = { ...tracks, names, timeUnit: shownUnit };
  const list: Graph<ContactQuery> = await createGraph({ kind: "contacts", sources: ids, targets: ids, starts, ends });
  const any: Graph<AnyQuery> = await createGraph(input);
  exportResults(any, input, query);
  await view.load(own);
  await view.live({ bounds: [0, 0, 1, 1], radius: query.radius / 2, tau: tracks.maxGap ?? 0, timeUnit });
  return countAny(list, { tau: 1 }) + countAny(await createGraph(tracks), query);
}
