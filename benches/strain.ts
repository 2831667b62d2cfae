/** Long use, and shapes of data that are unkind to trees. */
import { readFileSync } from "node:fs";
import * as traced from "#wasm/whole.js";
import { checkQuery } from "../www/api/checks.ts";
import { checkDataset } from "../www/api/dataset.ts";
import { rawDataset } from "../www/api/raw-dataset.ts";
import { afresh, agree, engineBytes, perdure, race, ratio, report, size } from "./measure.ts";
import { type Data, generate, random, workloads } from "./workloads.ts";

function reportMemory(what: string, early: number): void {
  report(
    what,
    `${(engineBytes() / 1e6).toFixed(1)} MB / ${(early / 1e6).toFixed(1)} MB`,
    engineBytes() / early,
    "×",
    { atMost: 1.1 },
  );
}

export async function moves(): Promise<void> {
  const graph = await perdure.createGraph(generate("towns", 2000));
  const { uniform } = random(1);
  const view = graph.view({ radius: 1 });
  const held = new Set<string>();
  const key = (group: object) => JSON.stringify(group);
  let query = { radius: 1, tau: 9000, eps: 0 };
  let early = 0;
  for (let move = 1; move <= 10_000; move++) {
    const changes = [
      { tau: 15_000 + 30_000 * uniform() },
      { eps: uniform() },
      { radius: 0.5 + uniform() },
    ];
    query = { ...query, ...changes[move === 1 ? 0 : Math.floor(3 * uniform())] };
    const { added, removed } = view.update(query);
    for (const group of removed) agree("a removal", held.delete(key(group)), true);
    for (const group of added) held.add(key(group));
    if (move % 100 === 0)
      agree(
        "the view",
        [...held].sort(),
        [...graph.list(query)].flatMap((batch) => [...batch].map(key)).sort(),
      );
    if (move === 1000) early = engineBytes();
  }
  reportMemory("Memory after 10,000 random slider moves / after 1,000", early);
}

export async function events(): Promise<void> {
  const data = generate("station", 5e6);
  const query = { radius: 1, tau: workloads.station.tau };
  const { coords, starts, ends } = data;
  const [opens, closes] = [starts, ends].map((times) =>
    Uint32Array.from(times.keys()).sort((a, b) => times[a] - times[b]),
  );
  const stream = await perdure.createStream({ dim: 2, ...query });
  let opened = 0;
  let matured = 0;
  let ended = 0;
  let early = 0;
  for (const [closed, row] of closes.entries()) {
    for (let next = opens[opened]; starts[next] <= ends[row]; next = opens[++opened]) {
      matured += stream.open(next, coords.subarray(2 * next, 2 * next + 2), starts[next]).matured
        .length;
    }
    const news = stream.close(row, ends[row]);
    matured = matured + news.matured.length;
    ended = ended + news.ended.length;
    if (closed === 500_000) early = engineBytes();
  }
  reportMemory("Memory after 10,000,000 stream events / after 1,000,000", early);
  const count = await afresh(data, (graph) => graph.count(query));
  agree("the stream", [matured, ended], [count, count]);
}

type Shape = (data: Data) => { radius?: number; data?: Partial<Data> };
const scaled =
  (factor: number, shift = 0): Shape =>
  ({ coords }) => ({ radius: factor, data: { coords: coords.map((x) => shift + x * factor) } });

/** Each changes `uniform`. */
const SHAPES: Record<string, Shape> = {
  "all coincident": ({ coords }) => ({ data: { coords: coords.map(() => 7) } }),
  "a radius of 0": () => ({ radius: 0 }),
  "a radius larger than the data": () => ({ radius: 1e9 }),
  "all on a line": ({ coords }) => ({
    data: { coords: coords.map((_, at) => (at % 2 ? 0 : at / 40)) },
  }),
  "all with one start": ({ starts }) => ({ data: { starts: starts.map(() => 0) }, radius: 0.5 }),
  "exponentially spaced": ({ coords }) => ({
    data: { coords: coords.map((_, at) => (at % 2 ? 0 : 1e4 * 1.0003 ** at)) },
    radius: 20,
  }),
  "coordinates near 1e15": scaled(1, 1e15),
  "coordinates of 1e-300": scaled(1e-300),
};

export async function shapes(): Promise<void> {
  const sizes = [1e5, 1e6].map((n) => generate("uniform", n));
  for (const [name, shape] of Object.entries(SHAPES)) {
    const count = (plain: Data) => {
      const { radius = 1, data } = shape(plain);
      return () => afresh({ ...plain, ...data }, (graph) => graph.count({ radius, tau: 20_000 }));
    };
    const [large, small] = await race(count(sizes[1]), count(sizes[0]));
    ratio(`Count, ${name}: ${size(1e6)} / ${size(1e5)}`, large, small);
  }
}

/** The shipped engine has no trace compiled in. The lesson's has, and asks at each step if it is on. */
export async function trace(): Promise<void> {
  const data = generate("uniform", 1e5);
  const query = { radius: 1, tau: workloads.uniform.tau };
  traced.initSync({ module: readFileSync(new URL("../build/wasm/whole.wasm", import.meta.url)) });
  const [shipped, idle] = await race(
    () => afresh(data, (graph) => graph.count(query)),
    () => {
      const graph = new traced.Graph(rawDataset(traced, checkDataset(data).checked));
      const task = graph.spectrum(checkQuery(query), Float64Array.of(query.tau));
      while (!task.step(4));
      const [count] = task.take();
      task.free();
      graph.free();
      return count;
    },
  );
  agree("the traced engine", shipped.value, idle.value);
  ratio(
    "Count `uniform` (100,000): the lesson's engine, trace off / the shipped one, with none",
    idle,
    shipped,
  );
}
