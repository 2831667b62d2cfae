/**
 * Counts one workload of tracks, and prints the count, the seconds, and the bytes of input and of
 * WebAssembly memory. With `contacts`, it holds every contact in a view, and prints their number.
 */
import { afresh, best, engineBytes, once } from "./measure.ts";
import { generateTracks, trackWorkloads } from "./track-workloads.ts";

const [task, name, entities, fixes] = process.argv.slice(2);
const data = generateTracks(name, Number(entities), Number(fixes));
const { tau } = trackWorkloads[name];
const { value, time } =
  task === "contacts"
    ? await once(() =>
        afresh(data, (graph) => {
          graph.view({ radius: 1 }).update({ tau });
          return graph.count({ pattern: "edge", radius: 1, tau: 0 });
        }),
      )
    : await best(() => afresh(data, (graph) => graph.count({ radius: 1, tau })));
const input = data.ids.byteLength + data.times.byteLength + data.coords.byteLength;
console.log(`${value} ${time / 1000} ${engineBytes() + input}`);
