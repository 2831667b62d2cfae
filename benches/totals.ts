/** Totals against counting, shuffles against flatbush, and a school's contacts against pandas. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { TrackTable } from "../www/api/index.ts";
import { afresh, agree, inTurns, perdure, race, ratio, report, size } from "./measure.ts";
import { inProcess, native, pythonPeer } from "./outside.ts";
import { trackContacts } from "./peers/flatbush.ts";
import { generateTracks, type TrackData, trackWorkloads } from "./track-workloads.ts";

const PAIRS = { pattern: "edge", radius: 1, tau: 0 } as const;
const HOUR = 3_600_000;

async function againstCounting(name: string): Promise<void> {
  const data = generateTracks(name, 1000, 1000);
  const [summed, counted] = await race(
    () => afresh(data, (graph) => graph.totals(PAIRS)),
    () => afresh(data, (graph) => graph.count(PAIRS)),
  );
  const meetings = summed.value.meetings.reduce((sum, more) => sum + more, 0);
  agree(`the meetings of ${name}`, meetings, counted.value);
  const sizes = `${size(summed.value.length)} pairs, ${size(meetings)} meetings`;
  ratio(`\`${name}\` (${sizes}): totals / count at τ = 0`, summed, counted, { atMost: 2 });

  const [withTotals, withCount] = ["totals", "pairs"].map(
    (task) => inProcess("alone-tracks.ts", [task, name, 1000, 1000]).bytes,
  );
  const megabytes = [withTotals, withCount].map((bytes) => `${Math.round(bytes / 1e6)} MB`);
  const what = `\`${name}\`, memory: totals / count at τ = 0`;
  report(what, megabytes.join(" / "), withTotals / withCount, "×");
}

/** As the peer takes them: numbered, and in order of entity and then of time. */
function inOrder({ ids, times, coords }: TrackTable, maxGap: number): TrackData {
  const known = [...new Set(Array.from(ids))];
  const entities = Array.from(ids, (id) => known.indexOf(id));
  const rows = [...entities.keys()].sort(
    (a, b) => entities[a] - entities[b] || times[a] - times[b],
  );
  return {
    kind: "tracks",
    ids: Uint32Array.from(rows, (row) => entities[row]),
    times: Float64Array.from(rows, (row) => times[row]),
    coords: Float64Array.from(rows.flatMap((row) => [coords[2 * row], coords[2 * row + 1]])),
    dim: 2,
    maxGap,
  };
}

async function shuffles(folder: string): Promise<void> {
  const SHUFFLES = 199;
  const RADIUS = 50;
  const MAX_GAP = 5 * HOUR;
  const table = await perdure.readTable(readFileSync(join(folder, "messy/spatsoc_DT.csv")));
  const data = inOrder(table as TrackTable, MAX_GAP);
  const options = { shuffles: SHUFFLES, shift: 24 * HOUR };
  // The longest slice that the peer takes is its fastest. It neither shuffles nor adds up.
  const peer = () => trackContacts(data, RADIUS, MAX_GAP);
  const [ours, theirs] = await race(
    () => afresh(data, (graph) => graph.totals({ ...PAIRS, radius: RADIUS }, options).length),
    () => {
      for (let run = 1; run < SHUFFLES; run++) peer();
      return new Set(peer().map(({ a, b }) => `${a} ${b}`)).size;
    },
  );
  agree("the pairs of caribou", ours.value, theirs.value);
  const what = `${SHUFFLES} shuffles of the caribou: as many runs of flatbush / Perdure`;
  ratio(what, theirs, ours, { atLeast: 5 });
}

async function againstPandas(folder: string): Promise<void> {
  const [hold, per, atLeast] = [20, 86_400, 900];
  const task = [join(folder, "check/highschool_2012.csv.gz"), hold, per, atLeast];
  const peers = { all: "the same columns", total: "the total alone" };
  for (const [columns, given] of Object.entries(peers)) {
    const [ours, theirs] = await inTurns(
      () => native("totals", ...task),
      () => pythonPeer("totals.py", [...task, columns]),
    );
    agree("the totals of the school", ours.value, theirs.value);
    const what = `Read a school's contacts and total them by day, natively: pandas, for ${given} / Perdure`;
    ratio(what, theirs, ours, { atLeast: 1 });
  }
}

export async function totals(): Promise<void> {
  for (const name of Object.keys(trackWorkloads)) await againstCounting(name);
  const folder = process.env.PERDURE_REFERENCE_DATA;
  if (!folder) return;
  await shuffles(folder);
  await againstPandas(folder);
}
