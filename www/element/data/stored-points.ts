/** Points that are all known beforehand, and are indexed in a worker. */
import { checkQuery } from "../../api/checks.ts";
import { exportResults } from "../../api/export.ts";
import { patternInfo } from "../../api/patterns.ts";
import { connectionOf } from "../../api/remote/graph.ts";
import type { CallOptions, WorkerGraph } from "../../api/worker.ts";
import { cellBoxes } from "../../render/geometry/cells.ts";
import { graphUnder } from "./conditions.ts";
import { graphQueries } from "./graph-queries.ts";
import type { Queries } from "./queries.ts";
import { type DatasetParts, type Recipe, ShownDataset, STORED } from "./shown-dataset.ts";
import { type ViewData, withNotes } from "./source.ts";
import type { Subset } from "./subset.ts";

/** Points, and the graph that was made from them. */
interface Indexed {
  points: ViewData;
  graph: WorkerGraph;
  subset: Subset | undefined;
}

function pointsIn(subset: Subset, points: ViewData): ViewData {
  const { coords, dim, starts, ends, ids, names } = points;
  return {
    ...points,
    attributes: subset.pickAttributes(points.attributes),
    coords: subset.pick(coords, dim),
    starts: subset.pick(starts),
    ends: subset.pick(ends),
    ids: Array.from(subset.rows, (row) => ids?.[row] ?? row),
    names: names && Array.from(subset.rows, (row) => names[row]),
  };
}

export class StoredPoints extends ShownDataset {
  readonly capabilities = STORED;
  readonly queries: Queries;

  /** It has a worker, until its queries are freed. */
  static async open(recipe: Recipe, source: ViewData, call: CallOptions): Promise<StoredPoints> {
    const { loaded, metric, filter } = recipe;
    const all = { ...source, metric };
    const subset = filter?.subsetOf(source);
    const points = subset ? pointsIn(subset, all) : all;
    // Data with no rows has no columns to test.
    const conditions = all.starts.length > 0 ? recipe.conditions : undefined;
    const graph = await graphUnder(conditions, points, call);
    try {
      const merged = await connectionOf(graph).call("lifespans", [], call);
      const lifespans = subset?.spread(merged, Number.NaN, 2) ?? merged;
      const noted = subset ? loaded : withNotes(loaded, graph.noteDetails);
      return new StoredPoints(
        { points, graph, subset },
        { ...recipe, loaded: noted, data: noted.data as ViewData, lifespans },
      );
    } catch (error) {
      void graph.free();
      throw error;
    }
  }

  private constructor({ points, graph, subset }: Indexed, parts: DatasetParts) {
    super(parts);
    const worker = connectionOf(graph);
    this.queries = {
      ...graphQueries(graph, subset),
      cells: async (query, call) => {
        const { positions } = this.pointData.layout;
        const cells = await worker.call("cells", [checkQuery(query)], call);
        return cellBoxes(cells, subset?.pick(positions, 2) ?? positions);
      },
      async explain(query, rows) {
        const numbers = Uint32Array.from(rows, (row) => subset?.numberOf(row) ?? row);
        const distances = await worker.call("distances", [numbers]);
        const found = patternInfo(query.pattern).isScored
          ? await graph.witnesses(query, numbers[0], numbers[1]).catch(() => undefined)
          : undefined;
        return { rows, distances, witnesses: found && (subset?.renumber(found) ?? found) };
      },
      export: (query, options) => exportResults(graph, points, query, options),
    };
  }
}
