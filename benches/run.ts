/**
 * `npm run bench`, or `npm run bench -- counting sliders` for some groups. Each group has a
 * process of its own, since WebAssembly memory never shrinks. `record` then updates the docs with
 * the groups that were run.
 */
import * as fs from "node:fs";
import { cpus } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { fail, output, root, run } from "../scripts/lib/shell.ts";
import { baseline } from "./baseline.ts";
import { conditions } from "./conditions.ts";
import { drags, patterns } from "./drags.ts";
import { feedMemory, feeds } from "./feeds.ts";
import { chebyshev, crowd, embedding, growth, station } from "./growth.ts";
import { herdPeers, herdSliders, herds } from "./herds.ts";
import { leeway } from "./leeway.ts";
import { longTasks } from "./long-tasks.ts";
import { lopsided, stalls } from "./lopsided.ts";
import { type Row, rows } from "./measure.ts";
import { peers, reading, threads } from "./natively.ts";
import { page } from "./page.ts";
import { playback } from "./playback.ts";
import { archive, python } from "./python.ts";
import { formatDocs, HEADING, record, recordDownloads } from "./record.ts";
import { events, moves, shapes, trace } from "./strain.ts";
import { totals } from "./totals.ts";
import { jumps, trackGrowth, trackPeers, trackSliders, tracks } from "./tracks.ts";
import { counting, listing, sliders } from "./triangles.ts";
import { visits } from "./visits.ts";

const GROUPS: Record<string, () => Promise<void>> = {
  ...{
    counting,
    listing,
    embedding,
    sliders,
    drags,
    patterns,
    leeway,
    page,
    peers,
    threads,
    reading,
  },
  ...{ growth, crowd, station, chebyshev, shapes, moves, events, trace },
  ...{ tracks, trackSliders, trackGrowth, trackPeers, playback, longTasks, conditions },
  ...{ feeds, feedMemory },
  ...{ python, archive },
  ...{ herds, herdPeers, herdSliders, visits },
  totals,
  ...{ lopsided, stalls, jumps },
};

const resultsOf = (group: string) => join(root, "build", `bench-${group}.json`);
const names = Object.keys(GROUPS);
const asked = process.argv.slice(2);
const machine = `${cpus()[0].model} with ${cpus().length} cores, Node ${process.versions.node} and ${output("rustc", ["-V"])?.replace(/ \(.*/, "")}`;

if (asked[0] === "--only") {
  await GROUPS[asked[1]]();
  fs.writeFileSync(resultsOf(asked[1]), JSON.stringify(rows));
} else if (asked[0] === "baseline") {
  console.log(HEADING);
  await baseline();
} else if (asked[0] === "record") {
  const fresh = names
    .filter((group) => fs.existsSync(resultsOf(group)))
    .flatMap((group) => {
      const own: Row[] = JSON.parse(fs.readFileSync(resultsOf(group), "utf8"));
      return own.map((row) => ({ group, machine, ...row }));
    });
  record(names, fresh);
  recordDownloads();
  formatDocs();
} else {
  const unknown = asked.find((name) => !names.includes(name));
  if (unknown) fail(`there is no group ${unknown}; use ${names.join(", ")}`);
  console.log(`${machine}\n\n${HEADING}`);
  for (const name of asked.length > 0 ? asked : names) {
    run(process.execPath, ["--import", "tsx", fileURLToPath(import.meta.url), "--only", name]);
  }
}
