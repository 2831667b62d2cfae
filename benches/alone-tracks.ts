/**
 * Counts one workload of tracks, and prints the count, the seconds, and the bytes of input and of
 * WebAssembly memory. With `contacts`, it holds every contact in a view, and prints their number.
 * `pairs` counts those contacts, and `totals` adds them up.
 */
import type { Graph } from "../www/api/index.ts";
import { afresh, best, engineBytes, once } from "./measure.ts";
import { generateTracks, trackWorkloads } from "./track-workloads.ts";

const [task, name, entities, fixes] = process.argv.slice(2);
const data = generateTracks(name, Number(entities), Number(fixes));
const { tau } = trackWorkloads[name];
const pairs = { pattern: "edge", radius: 1, tau: 0 } as const;
const tasks: Record<string, (graph: Graph) => number | bigint> = {
  count: (graph) => graph.count({ radius: 1, tau }),
  pairs: (graph) => graph.count(pairs),
  totals: (graph) => graph.totals(pairs).length,
  contacts(graph) {
    graph.view({ radius: 1 }).update({ tau });
    return graph.count(pairs);
  },
};
const { value, time } = await (task === "count" ? best : once)(() => afresh(data, tasks[task]));
const input = data.ids.byteLength + data.times.byteLength + data.coords.byteLength;
console.log(`${value} ${time / 1000} ${engineBytes() + input}`);
