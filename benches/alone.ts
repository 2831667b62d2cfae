/** Counts one workload, and prints the count, the seconds, and the bytes of input and of WebAssembly memory. */
import { afresh, best, engineBytes } from "./measure.ts";
import { generate, workloads } from "./workloads.ts";

const [name, n] = process.argv.slice(2);
const data = generate(name, Number(n));
const { value, time } = await best(() =>
  afresh(data, (graph) => graph.count({ radius: 1, tau: workloads[name].tau })),
);
console.log(
  `${value} ${time / 1000} ${engineBytes() + data.coords.byteLength + 2 * data.starts.byteLength}`,
);
