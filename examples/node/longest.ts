/** Prints how many trios there are in a file, and the three that lasted longest. */
import { readFile } from "node:fs/promises";
import { createGraph, readTable } from "perdure";

const MINUTE = 60_000;

const table = await readTable(await readFile(process.argv[2] ?? "public/stays.csv"));
const graph = await createGraph(table);
const query = { radius: 50, tau: 10 * MINUTE };
console.log(`${graph.count(query)} trios`);
for (const { members, durability } of graph.top(query, 3)) {
  console.log(`${durability / MINUTE} min: ${members.map((row) => table.names[row]).join(", ")}`);
}
graph.free();
