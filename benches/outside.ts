/** Measuring other programs: the Python peers, our native build, fresh processes, and their files. */
import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { join } from "node:path";
import { pythonWith } from "../scripts/lib/python.ts";
import { root } from "../scripts/lib/shell.ts";
import type { Contacts } from "../www/api/index.ts";
import type { Timed } from "./measure.ts";
import type { Data } from "./workloads.ts";

const ONE_THREAD = { OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1" };

export interface Measured extends Timed<string> {
  bytes: number;
}

/** One run of a program that prints an answer, its seconds and perhaps its bytes. */
export function measured(program: string, args: (string | number)[]): Measured {
  const options = { encoding: "utf8", env: { ...process.env, ...ONE_THREAD } } as const;
  const [value, seconds, bytes] = execFileSync(program, args.map(String), options)
    .trim()
    .split(" ");
  return { value, time: 1000 * Number(seconds), bytes: Number(bytes) };
}

export const pythonPeer = (script: string, args: (string | number)[]): Measured =>
  measured(pythonWith("benches/peers/requirements.txt"), [
    join(root, "benches/peers", script),
    ...args,
  ]);

let binary: string | undefined;

/** See `native/main.rs`. */
export function native(...args: (string | number)[]): Measured {
  const build = [
    "bench",
    "--locked",
    "--bench",
    "native",
    "--no-run",
    "--no-default-features",
    "--features",
    "parallel,table",
  ];
  binary ??= /"executable":"([^"]*)"/.exec(
    execFileSync("cargo", [...build, "--quiet", "--message-format=json"], {
      encoding: "utf8",
      maxBuffer: 1e8,
    }),
  )?.[1];
  return measured(binary as string, args);
}

/** Runs a script in a process of its own, whose WebAssembly memory has never been larger. */
export const inProcess = (script: string, args: (string | number)[]): Measured =>
  measured(process.execPath, ["--import", "tsx", join(root, "benches", script), ...args]);

export const alone = (name: string, n: number): Measured => inProcess("alone.ts", [name, n]);

export function binaryFile({ coords, starts, ends }: Data): string {
  const path = join(root, "build/points.bin");
  fs.rmSync(path, { force: true });
  for (const values of [coords, starts, ends])
    fs.appendFileSync(path, new Uint8Array(values.buffer));
  return path;
}

/** Writes a CSV file under `build/`, and returns its path. */
export function writeCsv(
  name: string,
  header: string[],
  length: number,
  row: (at: number) => unknown[],
): string {
  const path = join(root, "build", `${name}.csv`);
  const file = fs.openSync(path, "w");
  fs.writeSync(file, `${header}\n`);
  for (let from = 0; from < length; from += 10_000) {
    const lines = Array.from(
      { length: Math.min(10_000, length - from) },
      (_, at) => `${row(from + at)}\n`,
    );
    fs.writeSync(file, lines.join(""));
  }
  fs.closeSync(file);
  return path;
}

export function workloadFile(name: string, { coords, dim, starts, ends }: Data): string {
  const axes = dim === 2 ? ["x", "y"] : Array.from({ length: dim }, (_, axis) => `x${axis}`);
  return writeCsv(name, ["id", ...axes, "start", "end"], starts.length, (row) => [
    row,
    ...coords.subarray(row * dim, (row + 1) * dim),
    starts[row],
    ends[row],
  ]);
}

export function contactsFile({ sources, targets, starts, ends }: Contacts): string {
  const header = ["source", "target", "start", "end"];
  const row = (at: number) => [sources[at], targets[at], starts[at], ends[at]];
  return writeCsv(`contacts-${starts.length}`, header, starts.length, row);
}
