/** The queries of tracks, of contact lists and of visits, whose results are meetings. */

import type { Group } from "../../api/batch.ts";
import type { Entities } from "../../api/entities.ts";
import { exportResults, exportTotals } from "../../api/export.ts";
import { patternInfo } from "../../api/patterns.ts";
import type { AnyQuery, Attributes, Id, WorkerGraph } from "../../api/worker.ts";
import { batchOf } from "./batches.ts";
import { type Adapter, graphQueries } from "./graph-queries.ts";
import type { Description, FullQuery, Queries } from "./queries.ts";
import type { ContactData, TrackData, VisitData } from "./source.ts";
import { Subset } from "./subset.ts";
import { firstTotals } from "./summed.ts";
import { SummedQueries } from "./summed-queries.ts";

type MeetingData = TrackData | ContactData | VisitData;

/** An attribute of entities, as the rows of the data would hold it. */
function inRows(data: MeetingData, name: string, of: (id: Id) => string): Attributes {
  if (data.kind !== "contacts") return { [name]: Array.from(data.ids, of) };
  return {
    [`${name}_a`]: Array.from(data.sources, of),
    [`${name}_b`]: Array.from(data.targets, of),
  };
}

/** `data` is what the graph was made from, which may have only some of the `entities`. */
export function meetingQueries(
  graph: WorkerGraph<AnyQuery>,
  data: MeetingData,
  entities: Entities,
  adapt: Adapter,
): Queries {
  const rowOf = (id: Id) => entities.numberOf(id) as number;
  const subset = new Subset(Uint32Array.from(graph.entities, rowOf), entities.length);
  const plain = graphQueries(graph, subset, adapt);
  const summing = new SummedQueries(graph, subset, adapt);
  const queriesFor = ({ total }: FullQuery) => (total === undefined ? plain : summing);

  async function describe(meetings: Group[]): Promise<Description[]> {
    const numbered = meetings.map((meeting) => ({
      ...meeting,
      members: meeting.members.map((row) => subset.numberOf(row)),
    }));
    const { closest, closestAt, positions, travelled, place } = await graph.describe(
      batchOf(0, numbered),
    );
    const dim = positions.length / meetings.length;
    return meetings.map((_, at) => ({
      closest: closest[at],
      closestAt: closestAt[at],
      position: [...positions.subarray(dim * at, dim * (at + 1))],
      travelled: travelled[at],
      place: place[at],
    }));
  }

  return {
    ...plain,
    view: (query) => queriesFor(query).view(query),
    top: (query, k, call) => queriesFor(query).top(query, k, call),
    count: (query, call) => queriesFor(query).count(query, call),
    spectrum: (query, taus, call) => queriesFor(query).spectrum(query, taus, call),
    survey: (query, times, call) => queriesFor(query).survey(query, times, call),
    epsWouldHelp: async () => false,
    async explain(query, rows) {
      const [a, b] = rows.map((row) => subset.numberOf(row));
      const found = patternInfo(query.pattern).isScored
        ? await graph.witnesses(adapt(query), a, b).catch(() => undefined)
        : undefined;
      return { rows, distances: undefined, witnesses: found && subset.renumber(found) };
    },
    export: (query, options) => exportResults(graph, data, adapt(query), options),
    describe: data.kind === "contacts" ? undefined : describe,
    totals: {
      of: (query, call) => summing.summed(query, call),
      test: (query, shuffles, call) => summing.totals(query, shuffles, call),
      countSets: async (query, call) => (await graph.totals(adapt(query), {}, call)).length,
      export(totals, length, { categories, ...options }) {
        const { by } = options;
        const attributes = by && categories ? inRows(data, by, (id) => categories[rowOf(id)]) : {};
        return exportTotals(firstTotals(totals, length), { ...data, attributes }, options);
      },
    },
  };
}
