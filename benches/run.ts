/** `npm run bench`, or `npm run bench -- counting sliders` for some groups. */
import { cpus } from "node:os";
import { chebyshev, crowd, embedding, station } from "./growth.ts";
import { counting, listing, memory, sliders } from "./triangles.ts";

const groups: Record<string, () => Promise<void>> = {
  memory,
  counting,
  listing,
  sliders,
  embedding,
  crowd,
  station,
  chebyshev,
};

const asked = process.argv.slice(2);
const unknown = asked.find((name) => !(name in groups));
if (unknown) throw new Error(`unknown group ${unknown}; use ${Object.keys(groups).join(", ")}`);

console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.version}\n`);
console.log("| Measure | Times | Result | Target |\n|---|---|---|---|");
for (const [name, run] of Object.entries(groups)) {
  if (asked.length === 0 || asked.includes(name)) await run();
}
