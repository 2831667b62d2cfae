// Answers through the JavaScript API what the command line would be asked with flags.
import { createGraph, readTable } from "perdure";

/** The table, its graph and the query that flags such as `--radius 1km --tau 5min` stand for. */
export async function withFlags(content, flags) {
  const pairs = [...flags.matchAll(/--(\S+)(?: ([^-]\S*))?/g)].map(([, name, value = true]) => [
    name.replace(/-./, (letters) => letters[1].toUpperCase()),
    value,
  ]);
  const { radius, tau, eps, bridge, pattern, window, ...options } = Object.fromEntries(pairs);
  const table = await readTable(content, options);
  const query = {
    pattern,
    radius,
    tau,
    eps: eps && Number(eps),
    bridge,
    window: window?.split(","),
  };
  return { table, graph: await createGraph(table), query };
}
