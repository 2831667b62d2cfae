/** Measuring other programs: the Python peers, and the files that they read. */
import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { join } from "node:path";
import { cache, root, run, step } from "../scripts/lib/shell.ts";
import type { Timed } from "./measure.ts";
import type { Data } from "./workloads.ts";

const PACKAGES = ["numpy", "pandas", "scipy", "networkit", "duckdb"];
const ONE_THREAD = { OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1" };

function python(): string {
  const home = join(cache, "python");
  const [program, stamp] = [join(home, "bin/python"), join(home, "installed")];
  if (!fs.existsSync(stamp)) {
    step("Installing the Python peers (once)");
    run("python3", ["-m", "venv", home]);
    run(program, ["-m", "pip", "install", "--quiet", ...PACKAGES]);
    fs.writeFileSync(stamp, "");
  }
  return program;
}

/** The fastest of three runs of a script in `peers/` that prints an answer and its seconds. */
export function pythonPeer(script: string, args: (string | number)[]): Timed<string> {
  const command = [join(root, "benches/peers", script), ...args.map(String)];
  const options = { encoding: "utf8", env: { ...process.env, ...ONE_THREAD } } as const;
  const runs = [1, 2, 3].map(() => execFileSync(python(), command, options).trim().split(" "));
  return { value: runs[0][0], time: 1000 * Math.min(...runs.map((run) => Number(run[1]))) };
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
