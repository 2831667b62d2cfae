/** The queries that any graph in a worker answers, in terms of the data's own rows. */
import type { BatchArrays } from "../../api/batch.ts";
import { checkQuery } from "../../api/checks.ts";
import { connectionOf, rehearse } from "../../api/remote/graph.ts";
import type { AnyQuery, WorkerGraph } from "../../api/worker.ts";
import { isEveryday } from "../text/units.ts";
import { isOfCondition } from "./conditions.ts";
import type { FullQuery, Queries } from "./queries.ts";
import type { Subset } from "./subset.ts";

/** Leaves out of a query what a kind of data has not. */
export type Adapter = (query: FullQuery) => AnyQuery;

/** `subset` has the rows that the graph was made from, if it was not made from all. */
export function graphQueries(
  graph: WorkerGraph<AnyQuery>,
  subset: Subset | undefined,
  adapt: Adapter = (query) => query,
): Omit<Queries, "cells" | "explain" | "export"> {
  const inRows = (batch: BatchArrays) => subset?.renumber(batch) ?? batch;
  return {
    notes: graph.noteDetails.filter(isOfCondition),
    async view(query) {
      const view = await graph.view(adapt(query));
      return {
        async update(query, limit, call) {
          const { added, removed } = await view.update({ ...adapt(query), limit }, call);
          return { added: inRows(added), removed: inRows(removed) };
        },
        rehearse: (slider, call) => rehearse(view, slider, call),
        free: () => view.free(),
      };
    },
    top: async (query, k, call) => inRows(await graph.top(adapt(query), k, call)),
    count: (query, call) => graph.count(adapt(query), call),
    spectrum: (query, taus, call) => graph.spectrum(adapt(query), taus, call),
    async survey(query, times, call) {
      const { alive, pointCounts } = await graph.survey(adapt(query), times, call);
      return { alive, pointCounts: subset?.spread(pointCounts, 0) ?? pointCounts };
    },
    suggest(units, call) {
      const sizes = Float64Array.from(units.filter(isEveryday), ({ size }) => size);
      return connectionOf(graph).callOrClose("suggest", [sizes], call);
    },
    epsWouldHelp: (query) => connectionOf(graph).call("epsWouldHelp", [checkQuery(query)]),
    free: () => void graph.free(),
  };
}
