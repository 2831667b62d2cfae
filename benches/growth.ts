/** Beyond triangles in the plane: many dimensions, and how time grows with the points. */
import type { Points, Query } from "../www/api/index.ts";
import {
  afresh,
  agree,
  best,
  inTurns,
  listed,
  ms,
  once,
  perdure,
  ratio,
  report,
  size,
  type Target,
  type Timed,
} from "./measure.ts";
import { alone, pythonPeer, workloadFile } from "./outside.ts";
import { type Data, generate, workloads } from "./workloads.ts";

const counted = (data: Points, query: Query) =>
  best(() => afresh(data, (graph) => graph.count(query)));

/** Reports the time for ten times `n` points against the time for `n`, and returns both. */
async function tenfold<T>(
  what: string,
  name: string,
  n: number,
  measure: (data: Data) => Promise<Timed<T>>,
  target?: Target,
): Promise<Timed<T>[]> {
  const small = await measure(generate(name, n));
  const large = await measure(generate(name, 10 * n));
  ratio(`\`${name}\`, ${what}: ${size(10 * n)} / ${size(n)}`, large, small, target);
  return [small, large];
}

export async function embedding(): Promise<void> {
  const data = generate("embedding", 50_000);
  const { tau } = workloads.embedding;
  const file = workloadFile("embedding", data);
  const [ours, theirs] = await inTurns(
    () => once(() => afresh(data, (graph) => graph.count({ radius: 1, tau }))),
    () => pythonPeer("peers.py", ["scipy", file, tau, 1]),
  );
  agree("embedding", ours.value, theirs.value);
  ratio("Count `embedding` (50,000): SciPy and NetworKit / Perdure", theirs, ours, { atLeast: 3 });
}

export async function crowd(): Promise<void> {
  const query = { radius: 1, tau: workloads.crowd.tau };
  const loosely = (data: Data) => counted(data, { ...query, eps: 0.5 });
  const [loose] = await tenfold("count at ε = 0.5", "crowd", 20_000, loosely, { atMost: 15 });
  const exact = await counted(generate("crowd", 20_000), query);
  agree("the sandwich", exact.value <= loose.value, true);
  ratio("`crowd` (20,000), count: ε = 0 / ε = 0.5", exact, loose, { atLeast: 10 });
}

/** Feeds every open and close to a stream, and counts the patterns that mature. */
async function streamed({ coords, dim, starts, ends }: Data, query: Query): Promise<Timed<number>> {
  const { length } = starts;
  const timeOf = (event: number) => (event < length ? starts[event] : ends[event - length]);
  // Opens sort before closes, since lifespans that touch overlap.
  const events = Array.from({ length: 2 * length }, (_, event) => event).sort(
    (a, b) => timeOf(a) - timeOf(b),
  );
  return best(async () => {
    const stream = await perdure.createStream({ dim, ...query });
    let matured = 0;
    for (const event of events) {
      const news =
        event < length
          ? stream.open(event, coords.subarray(event * dim, (event + 1) * dim), starts[event])
          : stream.close(event - length, timeOf(event));
      matured += news.matured.length;
    }
    stream.free();
    return matured;
  });
}

export async function station(): Promise<void> {
  const query = { radius: 1, tau: workloads.station.tau };
  const target = { atMost: 15 };
  for (const eps of [0, 0.5]) {
    const sum = (data: Data) => counted(data, { ...query, pattern: "sum", eps });
    await tenfold(`count \`sum\` at ε = ${eps}`, "station", 100_000, sum, target);
  }
  const [small] = await tenfold(
    "stream",
    "station",
    100_000,
    (data) => streamed(data, query),
    target,
  );
  agree("the stream", small.value, (await counted(generate("station", 100_000), query)).value);
}

/** Padded to four dimensions, the same points get no range tree, and are filtered and tested. */
export async function chebyshev(): Promise<void> {
  const query: Query = { pattern: "edge", radius: 1, tau: workloads.corner.tau };
  const list = (dim: number) => (data: Data) => {
    const coords = new Float64Array(dim * data.starts.length);
    for (let row = 0; row < data.starts.length; row++)
      coords.set(data.coords.subarray(2 * row, 2 * row + 2), dim * row);
    return best(() =>
      afresh({ ...data, coords, dim, metric: "chebyshev" }, (graph) => listed(graph, query)),
    );
  };
  const [, exact] = await tenfold("list by range tree", "corner", 400_000, list(2));
  const [, tested] = await tenfold("list by filter-and-test", "corner", 400_000, list(4));
  agree("corner", exact.value, tested.value);
  ratio("`corner` (4,000,000), list: filter-and-test / range tree", tested, exact);
}

export async function growth(): Promise<void> {
  for (const name of ["uniform", "towns", "station", "nearmiss", "embedding"]) {
    const n = name === "embedding" ? 10_000 : 100_000;
    const [small, large] = await inTurns(
      () => alone(name, n),
      () => alone(name, 10 * n),
    );
    const what = `\`${name}\`, ${size(10 * n)} / ${size(n)}`;
    ratio(`${what}: time`, large, small, { atMost: 13 });
    report(
      `${what}: memory`,
      `${(large.bytes / 1e6).toFixed(1)} MB / ${(small.bytes / 1e6).toFixed(1)} MB`,
      large.bytes / small.bytes,
      "×",
      { atMost: 11 },
    );
  }
  const { time, bytes } = alone("uniform", 5e6);
  report("`uniform` (5,000,000): bytes a point, input included", ms(time), bytes / 5e6, "", {
    atMost: 150,
  });
}
