/** Triangles in the plane: memory, counting and listing against kdbush, and slider steps. */
import type { Graph, Points, Query } from "../www/api/index.ts";
import { agree, best, engineBytes, once, perdure, ratio, report, size } from "./measure.ts";
import { durableTriangles } from "./peers/kdbush.ts";
import { type Data, generate, workloads } from "./workloads.ts";

/** Builds the index, asks one question and frees it. */
export async function afresh<T>(data: Points, ask: (graph: Graph) => T): Promise<T> {
  const graph = await perdure.createGraph(data);
  const answer = ask(graph);
  graph.free();
  return answer;
}

export function listed(graph: Graph, query: Query): number {
  let length = 0;
  for (const batch of graph.list(query)) length += batch.length;
  return length;
}

/** It must run first, since it reads the most memory that was ever in use. */
export async function memory(): Promise<void> {
  const query = { radius: 1, tau: workloads.uniform.tau };
  await afresh(
    generate("uniform", 1e6),
    (graph) => graph.count(query) + BigInt(listed(graph, query)),
  );
  const what = "Memory to count and list `uniform` (1,000,000)";
  report(what, "", engineBytes() / 1e6, " MB", { atMost: 250 });
}

export async function counting(): Promise<void> {
  for (const [name, n, atLeast] of [
    ["uniform", 1e6, 3],
    ["towns", 1e6, 10],
    ["station", 20_000, 100],
    ["nearmiss", 20_000, 100],
    ["crowd", 5000, 0],
  ] as const) {
    const [data, { tau }] = [generate(name, n), workloads[name]];
    const ours = await best(() => afresh(data, (graph) => graph.count({ radius: 1, tau })));
    const theirs = await best(() => durableTriangles(data, 1, tau));
    agree(name, ours.value, theirs.value);
    ratio(
      `Count \`${name}\` (${size(n)}): kdbush / Perdure`,
      theirs,
      ours,
      atLeast ? { atLeast } : undefined,
    );
  }
}

/** Both sides fill fresh arrays of members and lifespans, a batch at a time, and add them up. */
export async function listing(): Promise<void> {
  const BATCH = 16_384;
  const checksum = (members: Uint32Array, ends: Float64Array, length: number) => {
    let sum = 0;
    for (let at = 0; at < length; at++) {
      sum += members[3 * at] + members[3 * at + 1] + members[3 * at + 2] + ends[at];
    }
    return sum;
  };
  const peer = (data: Data, tau: number) => {
    const arrays = () => ({
      members: new Uint32Array(3 * BATCH),
      starts: new Float64Array(BATCH),
      ends: new Float64Array(BATCH),
      durabilities: new Float64Array(BATCH),
    });
    let [batch, at, sum] = [arrays(), 0, 0];
    durableTriangles(data, 1, tau, (p, q, s, start, end) => {
      batch.members[3 * at] = p;
      batch.members[3 * at + 1] = q;
      batch.members[3 * at + 2] = s;
      batch.starts[at] = start;
      batch.ends[at] = end;
      batch.durabilities[at] = end - start;
      if (++at < BATCH) return;
      sum += checksum(batch.members, batch.ends, at);
      [batch, at] = [arrays(), 0];
    });
    return sum + checksum(batch.members, batch.ends, at);
  };
  for (const name of ["uniform", "towns"]) {
    const [data, { tau }] = [generate(name, 1e6), workloads[name]];
    const list = (graph: Graph) => {
      let sum = 0;
      for (const { members, ends, length } of graph.list({ radius: 1, tau })) {
        sum += checksum(members, ends, length);
      }
      return sum;
    };
    const [ours, theirs] = [
      await best(() => afresh(data, list)),
      await best(() => peer(data, tau)),
    ];
    agree(name, ours.value, theirs.value);
    ratio(`List \`${name}\` (1,000,000): kdbush / Perdure`, theirs, ours);
  }
}

/** Each step is timed once, the first time that the view makes it. The index is not timed. */
export async function sliders(): Promise<void> {
  const graph = await perdure.createGraph(generate("towns", 1e6));
  const fresh = await best(() => listed(graph, { radius: 1, tau: 5996 }));
  const view = graph.view({ radius: 1 });
  const before = view.update({ tau: 6004 }).added.length + view.update({ tau: 6000 }).added.length;
  const down = await once(() => view.update({ tau: 5996 }).added.length);
  const up = await once(() => view.update({ tau: 6000 }).removed.length);
  agree("a step down", before + down.value, fresh.value);
  agree("a step up", up.value, down.value);
  const change = `${size(down.value)} of ${size(fresh.value)}`;
  ratio(`\`towns\`: list afresh / τ 6000 → 5996 (${change})`, fresh, down, { atLeast: 20 });
  ratio("`towns`: list afresh / τ 5996 → 6000", fresh, up, { atLeast: 20 });

  const atTenth = before + view.update({ eps: 0.1 }).added.length;
  const step = await once(() => view.update({ eps: 0.11 }).added.length);
  const wider = await best(() => listed(graph, { radius: 1, tau: 6000, eps: 0.11 }));
  agree("a step of eps", atTenth + step.value, wider.value);
  ratio("`towns`: list afresh / ε 0.10 → 0.11", wider, step);
  graph.free();
}
