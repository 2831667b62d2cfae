// A program written against the first release, which must go on compiling.
import { createGraph, exportResults, type Graph, type Points, type Query, readTable, type Table } from "perdure";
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
