/** The queries of tracks and of contact lists, whose results are meetings. */

import type { Entities } from "../../api/entities.ts";
import { exportResults } from "../../api/export.ts";
import { patternInfo } from "../../api/patterns.ts";
import type { AnyQuery, WorkerGraph } from "../../api/worker.ts";
import { type Adapter, graphQueries } from "./graph-queries.ts";
import type { Queries } from "./queries.ts";
import type { ContactData, TrackData, VisitData } from "./source.ts";
import { Subset } from "./subset.ts";

/** `data` is what the graph was made from, which may have only some of the `entities`. */
export function meetingQueries(
  graph: WorkerGraph<AnyQuery>,
  data: TrackData | ContactData | VisitData,
  entities: Entities,
  adapt: Adapter,
): Queries {
  const rows = Uint32Array.from(graph.entities, (id) => entities.numberOf(id) as number);
  const subset = new Subset(rows, entities.length);
  return {
    ...graphQueries(graph, subset, adapt),
    epsWouldHelp: async () => false,
    async explain(query, rows) {
      const [a, b] = rows.map((row) => subset.numberOf(row));
      const found = patternInfo(query.pattern).isScored
        ? await graph.witnesses(adapt(query), a, b).catch(() => undefined)
        : undefined;
      return { rows, distances: undefined, witnesses: found && subset.renumber(found) };
    },
    export: (query, options) => exportResults(graph, data, adapt(query), options),
  };
}
