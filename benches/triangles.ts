/** Triangles in the plane: counting and listing against kdbush, and slider steps. */
import type { Graph } from "../www/api/index.ts";
import { afresh, agree, best, listed, once, perdure, race, ratio, size } from "./measure.ts";
import { durableTriangles } from "./peers/kdbush.ts";
import { type Data, generate, workloads } from "./workloads.ts";

/** Each with its size, and how many times faster than kdbush it should be counted. */
export const COUNTED = [
  { name: "uniform", n: 1e6, atLeast: 7 },
  { name: "towns", n: 1e6, atLeast: 20 },
  { name: "station", n: 20_000, atLeast: 300 },
  { name: "nearmiss", n: 20_000, atLeast: 500 },
  { name: "crowd", n: 5000, atLeast: 30 },
];

export async function counting(): Promise<void> {
  for (const { name, n, atLeast } of COUNTED) {
    const data = generate(name, n);
    const { tau } = workloads[name];
    const [ours, theirs] = await race(
      () => afresh(data, (graph) => graph.count({ radius: 1, tau })),
      () => durableTriangles(data, 1, tau),
    );
    agree(name, ours.value, theirs.value);
    ratio(`Count \`${name}\` (${size(n)}): kdbush / Perdure`, theirs, ours, { atLeast });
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
    let batch = arrays();
    let at = 0;
    let sum = 0;
    durableTriangles(data, 1, tau, (p, q, s, start, end) => {
      batch.members[3 * at] = p;
      batch.members[3 * at + 1] = q;
      batch.members[3 * at + 2] = s;
      batch.starts[at] = start;
      batch.ends[at] = end;
      batch.durabilities[at] = end - start;
      if (++at < BATCH) return;
      sum += checksum(batch.members, batch.ends, at);
      batch = arrays();
      at = 0;
    });
    return sum + checksum(batch.members, batch.ends, at);
  };
  for (const [name, atLeast] of [
    ["uniform", 4],
    ["towns", 15],
  ] as const) {
    const data = generate(name, 1e6);
    const { tau } = workloads[name];
    const list = (graph: Graph) => {
      let sum = 0;
      for (const { members, ends, length } of graph.list({ radius: 1, tau })) {
        sum += checksum(members, ends, length);
      }
      return sum;
    };
    const [ours, theirs] = await race(
      () => afresh(data, list),
      () => peer(data, tau),
    );
    agree(name, ours.value, theirs.value);
    ratio(`List \`${name}\` (1,000,000): kdbush / Perdure`, theirs, ours, { atLeast });
    const length = Number(await afresh(data, (graph) => graph.count({ radius: 1, tau })));
    const limit = await best(() => {
      let sum = 0;
      for (let from = 0; from < length; from += BATCH) {
        const [ends] = [1, 2, 3].map((time) => new Float64Array(BATCH).fill(time));
        sum +=
          checksum(new Uint32Array(3 * BATCH).fill(1), ends, BATCH) +
          new Uint8Array(BATCH).fill(1)[0];
      }
      return sum;
    });
    ratio(`List \`${name}\`: Perdure / only writing the same bytes`, ours, limit);
  }
}

/** Each step of tau is timed once, the first time that the view makes it. The index is not timed. */
export async function sliders(): Promise<void> {
  const graph = await perdure.createGraph(generate("towns", 1e6));
  const view = graph.view({ radius: 1 });
  const before = view.update({ tau: 6004 }).added.length + view.update({ tau: 6000 }).added.length;
  const fresh = await best(() => listed(graph, { radius: 1, tau: 5996 }));
  const down = await once(() => view.update({ tau: 5996 }).added.length);
  const up = await once(() => view.update({ tau: 6000 }).removed.length);
  agree("a step down", before + down.value, fresh.value);
  agree("a step up", up.value, down.value);
  const change = `${size(down.value)} of ${size(fresh.value)}`;
  ratio(`\`towns\`: list afresh / τ 6000 → 5996 (${change})`, fresh, down, { atLeast: 50 });
  ratio("`towns`: list afresh / τ 5996 → 6000", fresh, up, { atLeast: 50 });

  graph.free();

  // The times are whole, so nothing lies between these taus.
  const idle = async (n: number) => {
    const graph = await perdure.createGraph(generate("towns", n));
    const view = graph.view({ radius: 1 });
    view.update({ tau: 6000.5 });
    const timed = await best(() => {
      for (let step = 0; step < 1000; step++)
        agree("no change", view.update({ tau: 6000.25 + (step % 2) / 2 }).added.length, 0);
    });
    graph.free();
    return timed;
  };
  ratio(
    "`towns`, 1,000 τ steps that change nothing: 1,000,000 / 10,000",
    await idle(1e6),
    await idle(1e4),
    { atMost: 2 },
  );
}
