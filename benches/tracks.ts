/** Tracks and contact lists: against peers, under the sliders, and as they grow. */
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { root } from "../scripts/lib/shell.ts";
import type { Graph, Group, Query, Update } from "../www/api/index.ts";
import {
  afresh,
  agree,
  best,
  inTurns,
  listed,
  median,
  ms,
  once,
  perdure,
  race,
  ratio,
  report,
  size,
  type Timed,
} from "./measure.ts";
import { inProcess, native, pythonPeer, writeCsv } from "./outside.ts";
import { contactTriangles, trackContacts } from "./peers/flatbush.ts";
import { generateTracks, type TrackData, trackWorkloads } from "./track-workloads.ts";
import { generate } from "./workloads.ts";

const INSTANT = 1e-9;
const EDGES = { pattern: "edge", radius: 1, tau: 0 } as const;

export async function tracks(): Promise<void> {
  for (const [name, atLeast] of Object.entries({ traffic: 20, herds: 20, moorings: 20 })) {
    const data = generateTracks(name, 1000, 1000);
    const { tau, slice } = trackWorkloads[name];
    const [ours, theirs] = await race(
      () => afresh(data, (graph) => graph.count({ radius: 1, tau })),
      () => contactTriangles(trackContacts(data, 1, slice), tau),
    );
    agree(name, ours.value, theirs.value);
    ratio(`Count \`${name}\` (1,000 tracks of 1,000 fixes): flatbush / Perdure`, theirs, ours, {
      atLeast,
    });
    // The peer leaves out lone fixes, whose contacts are instants.
    const all = await best(() =>
      afresh(data, (graph) => listed(graph, { ...EDGES, tau: INSTANT })),
    );
    const theirAll = await once(
      () => trackContacts(data, 1, slice).filter(({ start, end }) => end - start >= INSTANT).length,
    );
    agree(`the contacts of ${name}`, all.value, theirAll.value);
    ratio(`List all ${size(all.value)} contacts of \`${name}\`: flatbush / Perdure`, theirAll, all);
  }
}

/** The median step of the slower direction, and the mean number of results that one changes. */
export async function drag(
  graph: Graph,
  query: Query,
  slider: (steps: number) => Update,
): Promise<Timed<number>> {
  const STEPS = 21;
  const view = graph.view(query);
  let held = view.update(query).added.length;
  const move = (steps: number) =>
    once(() => {
      const { added, removed } = view.update(slider(steps));
      held += added.length - removed.length;
      return added.length + removed.length;
    });
  const up: Timed<number>[] = [];
  const down: Timed<number>[] = [];
  for (let steps = 1; steps <= STEPS; steps++) up.push(await move(steps));
  agree("the deltas", held, graph.count({ ...query, ...slider(STEPS) }));
  for (let steps = STEPS - 1; steps >= 0; steps--) down.push(await move(steps));
  agree("the deltas", held, graph.count(query));
  view.free();
  const value = Math.round(up.reduce((sum, step) => sum + step.value, 0) / STEPS);
  return { time: Math.max(median(up).time, median(down).time), value };
}

export async function trackSliders(): Promise<void> {
  const data = generateTracks("herds", 1000, 1000);
  const query = { radius: 1, tau: trackWorkloads.herds.tau };
  const whole = await best(() => afresh(data, (graph) => graph.count(query)));
  const graph = await perdure.createGraph(data);
  const drags = {
    "τ by 1": await drag(graph, query, (steps) => ({ tau: query.tau - steps })),
    "ε by 0.00002": await drag(graph, { ...query, eps: 0.05 }, (steps) => ({
      eps: 0.05 + 0.00002 * steps,
    })),
    "the bridge by 0.005": await drag(graph, { ...query, bridge: 10 }, (steps) => ({
      bridge: 10 + 0.005 * steps,
    })),
  };
  for (const [slider, step] of Object.entries(drags)) {
    const change = `${size(step.value)} of ${size(whole.value)}`;
    ratio(`\`herds\`: the whole count / ${slider} (${change})`, whole, step, { atLeast: 30 });
  }
}

/** Moves that change most results, against listing them on a graph that was last asked another query. */
export async function jumps(): Promise<void> {
  const herds = await perdure.createGraph(generateTracks("herds", 300, 1000));
  const traffic = await perdure.createGraph(generateTracks("traffic", 1000, 1000));
  const towns = await perdure.createGraph(generate("towns", 200_000));
  const trios = { pattern: "triangle", radius: 1, tau: trackWorkloads.herds.tau } as const;
  const groups = { ...trios, pattern: "group" } as const;
  const cases: [name: string, graph: Graph, from: Query, to: Update][] = [
    ["traffic", traffic, { ...trios, tau: trackWorkloads.traffic.tau }, { radius: 1.0003 }],
    ["herds", herds, trios, { radius: 1.0003 }],
    ["herds", herds, { ...trios, eps: 0.05 }, { eps: 0.1 }],
    ["herds", herds, { ...groups, eps: 0.05 }, { eps: 0.06 }],
    ["herds", herds, { ...groups, bridge: 10 }, { bridge: 20 }],
    ["towns", towns, { ...groups, tau: 6000, eps: 0.1 }, { eps: 0.2 }],
  ];
  for (const [name, graph, from, to] of cases) {
    const view = graph.view(from);
    const [moved, afresh] = await inTurns(
      () => {
        view.update(from);
        return once(() => view.update(to));
      },
      () => {
        graph.count(from);
        return once(() => listed(graph, { ...from, ...to }));
      },
    );
    view.free();
    const what = `\`${name}\`, \`${from.pattern}\`, a jump of ${Object.keys(to)} / list afresh`;
    ratio(what, moved, afresh, { atMost: 1.5 });
  }
}

export async function trackGrowth(): Promise<void> {
  for (const name of Object.keys(trackWorkloads)) {
    const alone = (task: string, entities: number, fixes: number) =>
      inProcess("alone-tracks.ts", [task, name, entities, fixes]);
    const small = alone("count", 1000, 500);
    const larger = { entities: alone("count", 10_000, 500), fixes: alone("count", 1000, 5000) };
    for (const [what, large] of Object.entries(larger)) {
      ratio(`\`${name}\`, ten times the ${what}: time`, large, small, { atMost: 13 });
      const megabytes = `${Math.round(large.bytes / 1e6)} MB`;
      report(
        `\`${name}\`, ten times the ${what}: memory`,
        megabytes,
        large.bytes / small.bytes,
        "×",
        { atMost: 11 },
      );
    }
    const { value, bytes, time } = alone("contacts", 1000, 5000);
    const allowed = 120 * 5e6 + 64 * Number(value);
    const what = `\`${name}\`, a view of 5,000,000 fixes and ${size(Number(value))} contacts: memory / (120 bytes a fix and 64 a contact)`;
    report(what, `${Math.round(bytes / 1e6)} MB, ${ms(time)}`, bytes / allowed, "×", { atMost: 1 });
  }
}

/** MEOS keeps microseconds, and the times here are seconds. */
const MEOS_ERROR = 1e-4;

async function againstMeos(name: string, data: TrackData): Promise<void> {
  const { ids, times, coords, maxGap } = data;
  const row = (at: number) => [ids[at], times[at], coords[2 * at], coords[2 * at + 1]];
  const file = writeCsv("tracks", ["id", "time", "x", "y"], ids.length, row);
  const out = join(root, "build/meos.json");
  const theirs = pythonPeer("meos.py", [file, maxGap, out]);
  const ours = await best(() =>
    afresh(data, (graph) => [...graph.list(EDGES)].flatMap((batch) => [...batch])),
  );
  agree(`the contacts of ${name}`, ours.value.length, theirs.value);
  const expected: number[][] = JSON.parse(readFileSync(out, "utf8"));
  const found = ours.value.map(({ members, start, end }) => [...members, start, end]);
  found.sort((a, b) => a[0] - b[0] || a[1] - b[1] || a[2] - b[2]);
  const isOff = (contact: number[], at: number) =>
    contact.some((value, field) => Math.abs(value - expected[at][field]) > MEOS_ERROR);
  agree(`the first contact of ${name} that differs`, found.find(isOff), undefined);
  ratio(
    `List all ${size(found.length)} contacts of \`${name}\` (100 tracks of 500 fixes): MEOS / Perdure`,
    theirs,
    ours,
  );
}

/** How many groups are alive in each snapshot, and lie within no other that is. */
function snapshotCliques(groups: Group[], hold: number): number {
  const snapshots = new Map<number, number[][]>();
  for (const { members, start, end } of groups) {
    for (let time = start; time < end; time += hold) {
      snapshots.set(time, [...(snapshots.get(time) ?? []), members]);
    }
  }
  const isWithin = (set: number[], other: number[]) =>
    other.length > set.length && set.every((member) => other.includes(member));
  const maximal = (sets: number[][]) =>
    sets.filter((set) => !sets.some((other) => isWithin(set, other)));
  return [...snapshots.values()].flatMap(maximal).length;
}

async function againstNetworkX(folder: string): Promise<void> {
  const HOLD = 20;
  const text = gunzipSync(readFileSync(join(folder, "check/SFHH_tij.dat.gz"))).toString();
  const rows = text
    .trim()
    .split("\n")
    .map((line) => line.trim().split(/\s+/).map(Number));
  const [starts, sources, targets] = [0, 1, 2].map((column) => rows.map((row) => row[column]));
  const ends = starts.map((start) => start + HOLD);
  const binary = join(root, "build/contacts.bin");
  writeFileSync(
    binary,
    Float64Array.from([...rows.flatMap((row) => row.slice(1)), ...starts, ...ends]),
  );
  const table = writeCsv("contacts", ["time", "source", "target"], rows.length, (at) => rows[at]);
  const [ours, theirs] = await inTurns(
    () => native("groups", binary, 2, 0, 1),
    () => pythonPeer("snapshots.py", [table]),
  );
  const graph = await perdure.createGraph({ kind: "contacts", sources, targets, starts, ends });
  const groups = [...graph.list({ pattern: "group:2", tau: 0 })].flatMap((batch) => [...batch]);
  agree("the groups", ours.value, groups.length);
  agree("the cliques of the snapshots", snapshotCliques(groups, HOLD), theirs.value);
  ratio(
    "`group:2` of `SFHH_tij.dat.gz` natively: NetworkX on each snapshot / Perdure",
    theirs,
    ours,
    { atLeast: 50 },
  );
}

export async function trackPeers(): Promise<void> {
  for (const name of Object.keys(trackWorkloads))
    await againstMeos(name, generateTracks(name, 100, 500));
  const folder = process.env.PERDURE_REFERENCE_DATA;
  if (folder) await againstNetworkX(folder);
}
