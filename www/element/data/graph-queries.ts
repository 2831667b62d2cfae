/** The queries that any graph in a worker answers, in terms of the data's own rows. */
import type { BatchArrays } from "../../api/batch.ts";
import { checkQuery } from "../../api/checks.ts";
import { connectionOf, rehearse } from "../../api/remote/graph.ts";
import type { WorkerGraph } from "../../api/worker.ts";
import type { Queries } from "./queries.ts";
import type { Subset } from "./subset.ts";

/** `subset` has the rows that the graph was made from, if it was not made from all. */
export function graphQueries(
  graph: WorkerGraph,
  subset: Subset | undefined,
): Omit<Queries, "cells" | "explain" | "export"> {
  const inRows = (batch: BatchArrays) => subset?.renumber(batch) ?? batch;
  return {
    async view(query, limit) {
      const view = await graph.view({ ...query, limit });
      return {
        async update(query, call) {
          const { added, removed } = await view.update(query, call);
          return { added: inRows(added), removed: inRows(removed) };
        },
        rehearse: (slider, call) => rehearse(view, slider, call),
        free: () => view.free(),
      };
    },
    top: async (query, k, call) => inRows(await graph.top(query, k, call)),
    count: (query, call) => graph.count(query, call),
    spectrum: (query, taus, call) => graph.spectrum(query, taus, call),
    async survey(query, times, call) {
      const { alive, pointCounts } = await graph.survey(query, times, call);
      return { alive, pointCounts: subset?.spread(pointCounts, 0) ?? pointCounts };
    },
    epsWouldHelp: (query) => connectionOf(graph).call("epsWouldHelp", [checkQuery(query)]),
    free: () => void graph.free(),
  };
}
