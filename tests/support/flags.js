// Answers through the JavaScript API what the command line would be asked with flags.
import { createGraph, readTable } from "perdure";

const UNITS = { "": 1, m: 1, km: 1e3, s: 1e3, min: 6e4, h: 36e5, d: 864e5, y: 365.25 * 864e5 };
const amount = (text) => text && Number.parseFloat(text) * UNITS[/[a-z]*$/.exec(text)[0]];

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
    radius: amount(radius),
    tau: amount(tau),
    eps: amount(eps),
    bridge: amount(bridge),
    window: window?.split(",").map(Date.parse),
  };
  return { table, graph: await createGraph(table), query };
}
