/** The native build against every peer and on two threads, and its file reader against pandas. */
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import {
  agree,
  best,
  fastest,
  inTurns,
  ms,
  perdure,
  ratio,
  report,
  size,
  type Timed,
} from "./measure.ts";
import { binaryFile, native, pythonPeer, workloadFile, writeCsv } from "./outside.ts";
import { durableTriangles } from "./peers/kdbush.ts";
import { type Data, generate, workloads } from "./workloads.ts";

/** Places as points in space, scaled so that 25 km on the ground is a distance of 1. */
async function weatherStations(folder: string): Promise<Data> {
  const { coords, starts, ends } = await perdure.readTable(
    readFileSync(join(folder, "check/weather_stations.csv")),
  );
  const scale = 1 / (2 * Math.sin(25_000 / 6_371_008.8 / 2));
  const inSpace = Array.from(starts).flatMap((_, row) => {
    const [lon, lat] = [0, 1].map((axis) => (coords[2 * row + axis] * Math.PI) / 180);
    return [Math.cos(lat) * Math.cos(lon), Math.cos(lat) * Math.sin(lon), Math.sin(lat)].map(
      (x) => x * scale,
    );
  });
  return { coords: Float64Array.from(inSpace), dim: 3, starts, ends };
}

async function race(name: string, data: Data, tau: number): Promise<void> {
  const points = binaryFile(data);
  const table = workloadFile("points", data);
  const peers: Record<string, Timed<unknown>> = {
    SciPy: await fastest(() => pythonPeer("peers.py", ["scipy", table, tau, 1])),
  };
  if (data.dim === 2) {
    peers.DuckDB = await fastest(() => pythonPeer("peers.py", ["duckdb", table, tau, 1]));
    peers.kdbush = await best(() => durableTriangles(data, 1, tau));
  }
  const run = (task: string) => () => native(task, points, data.dim, tau, 1);
  const [ours, rstar] =
    data.dim <= 3 ? await inTurns(run("count"), run("rstar")) : [await fastest(run("count"))];
  if (rstar) peers.rstar = rstar;
  const ranked = Object.entries(peers).sort((a, b) => a[1].time - b[1].time);
  for (const [peer, { value }] of ranked) agree(`${name} by ${peer}`, ours.value, value);
  const times = [["Perdure", ours] as const, ...ranked].map(
    ([peer, { time }]) => `${peer} ${ms(time)}`,
  );
  const what = `Count \`${name}\` (${size(data.starts.length)}) natively: fastest peer / Perdure`;
  report(what, times.join(", "), ranked[0][1].time / ours.time, "×", {
    atLeast: name === "embedding" ? 5 : 3,
  });
}

export async function peers(): Promise<void> {
  for (const [name, n] of Object.entries({
    uniform: 1e6,
    towns: 1e6,
    station: 20_000,
    nearmiss: 20_000,
    crowd: 5000,
    embedding: 50_000,
  })) {
    await race(name, generate(name, n), workloads[name].tau);
  }
  const folder = process.env.PERDURE_REFERENCE_DATA;
  if (folder) await race("weather_stations.csv", await weatherStations(folder), 100);
}

export async function threads(): Promise<void> {
  for (const [name, n] of Object.entries({
    uniform: 1e6,
    towns: 1e6,
    station: 1e6,
    crowd: 20_000,
    embedding: 50_000,
  })) {
    const data = generate(name, n);
    const points = binaryFile(data);
    const run = (threads: number) => () =>
      native("count", points, data.dim, workloads[name].tau, threads);
    const [one, two] = await inTurns(run(1), run(2));
    agree(name, one.value, two.value);
    ratio(`Count \`${name}\` (${size(n)}) natively: one thread / two`, one, two, { atLeast: 1.7 });
  }
  const points = binaryFile(generate("uniform", 2e7));
  const { time, bytes } = native("count", points, 2, workloads.uniform.tau, 2);
  report(
    "`uniform` (20,000,000) natively: bytes a point, input included",
    ms(time),
    bytes / 2e7,
    "",
    { atMost: 150 },
  );
  rmSync(points);
}

export async function reading(): Promise<void> {
  const date = (day: number) => new Date(day * 86_400_000).toISOString().slice(0, 10);
  const file = (n: number) => {
    const { coords, starts, ends } = generate("towns", n);
    const degrees = (at: number) => (coords[at] / 20).toFixed(5);
    const row = (at: number) => [
      `s${at}`,
      degrees(2 * at),
      degrees(2 * at + 1),
      date(starts[at] / 100),
      date(ends[at] / 100),
    ];
    return writeCsv("points", ["id", "lat", "lon", "start", "end"], n, row);
  };
  const versus = async (what: string, path: string, dates: string[]) => {
    const [ours, theirs] = await inTurns(
      () => native("read", path),
      () => pythonPeer("read_csv.py", [path, ...dates]),
    );
    agree(what, ours.value, theirs.value);
    ratio(`Read 1,000,000 rows of ${what}: pandas / Perdure`, theirs, ours, { atLeast: 1 });
    return ours;
  };
  await versus("numbers", workloadFile("points", generate("towns", 1e6)), []);
  const read = (path: string) => fastest(() => native("read", path));
  const small = await read(file(1e5));
  const path = file(1e6);
  const large = await versus("places and dates", path, ["start", "end"]);
  await versus("the same, pandas leaving dates as text", path, []);
  ratio("Read 1,000,000 / 100,000 rows: time", large, small, { atMost: 13 });
  report(
    "Read 1,000,000 / 100,000 rows: memory",
    `${Math.round(large.bytes / 1e6)} MB at most`,
    large.bytes / small.bytes,
    "×",
    { atMost: 11 },
  );
  ratio("Read 5,000,000 / 1,000,000 rows: time", await read(file(5e6)), large);
}
