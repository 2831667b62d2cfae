/** Points that are all known beforehand, and are indexed in a worker. */
import { checkQuery } from "../../api/checks.ts";
import { exportResults } from "../../api/export.ts";
import { patternInfo } from "../../api/patterns.ts";
import { connectionOf } from "../../api/remote/graph.ts";
import type { CallOptions, WorkerGraph } from "../../api/worker.ts";
import { cellBoxes } from "../../render/cells.ts";
import { isEveryday } from "../text/units.ts";
import { type Capabilities, Dataset, type DatasetParts } from "./dataset.ts";
import type { Queries } from "./queries.ts";

export class StoredPoints extends Dataset {
  readonly capabilities: Capabilities = {
    isLive: false,
    canApproximate: true,
    canScorePairs: true,
    canSurvey: true,
    canExportResults: true,
    canReopen: true,
  };
  readonly #graph: WorkerGraph;

  /** `graph` is an index of the loaded points. Whoever made it frees it. */
  static async of(
    graph: WorkerGraph,
    parts: Omit<DatasetParts, "lifespans">,
    call: CallOptions,
  ): Promise<StoredPoints> {
    let { loaded } = parts;
    if (graph.notes.length > 0) {
      const notes = [...new Set([...(loaded.data.notes ?? []), ...graph.notes])];
      loaded = { ...loaded, data: { ...loaded.data, notes } };
    }
    const lifespans = await connectionOf(graph).call("lifespans", [], call);
    return new StoredPoints(graph, { ...parts, loaded, lifespans });
  }

  private constructor(graph: WorkerGraph, parts: DatasetParts) {
    super(parts);
    this.#graph = graph;
  }

  /** A radius and a tau that give a readable picture. Cancelling this ends the worker. */
  suggest(call: CallOptions): Promise<{ radius: number; tau: number }> {
    const units = Float64Array.from(this.timeUnits.filter(isEveryday), ({ size }) => size);
    return connectionOf(this.#graph).callOrClose("suggest", [units], call);
  }

  readonly queries: Queries = {
    count: (query, call) => this.#graph.count(query, call),
    spectrum: (query, taus, call) => this.#graph.spectrum(query, taus, call),
    survey: (query, times, call) => this.#graph.survey(query, times, call),
    cells: async (query, call) => {
      const cells = await connectionOf(this.#graph).call("cells", [checkQuery(query)], call);
      return cellBoxes(cells, this.pointData.layout.positions);
    },
    explain: async (query, rows) => {
      const distances = await connectionOf(this.#graph).call("distances", [Uint32Array.from(rows)]);
      const witnesses = patternInfo(query.pattern).isScored
        ? await this.#graph.witnesses(query, rows[0], rows[1]).catch(() => undefined)
        : undefined;
      return { rows, distances, witnesses };
    },
    export: (query, options) =>
      exportResults(this.#graph, { ...this.data, metric: this.metric }, query, options),
  };
}
