/** The Python package: against the command line and SciPy, and on an archive with Dask. */
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { installPackage } from "../scripts/lib/python.ts";
import { executable, root, run } from "../scripts/lib/shell.ts";
import { agree, fastest, inTurns, ms, once, ratio, report, size } from "./measure.ts";
import { measured, pythonPeer, workloadFile } from "./outside.ts";
import { generate, workloads } from "./workloads.ts";

const script = (name: string) => join(root, "benches/python", name);

export async function python(): Promise<void> {
  const program = installPackage("release");
  run("cargo", ["build", "--locked", "--release", "--quiet"]);
  const { tau } = workloads.towns;
  const csv = workloadFile("points", generate("towns", 1e6));
  const parquet = join(root, "build/points.parquet");
  const flags = ["count", parquet, "--radius", "1", "--tau", `${tau}`];
  const binary = join(root, "target/release", executable("perdure"));
  const [frame, file] = await inTurns(
    () => measured(program, [script("frame.py"), csv, parquet, tau]),
    () => once(() => execFileSync(binary, flags, { encoding: "utf8" }).trim()),
  );
  agree("the frame", frame.value, file.value);
  const what = "Count `towns` (1,000,000) from a pandas frame";
  ratio(`${what} / on the command line from Parquet`, frame, file, { atMost: 1.2 });
  const scipy = await fastest(() => pythonPeer("peers.py", ["scipy", csv, tau, 2]));
  agree("SciPy", frame.value, scipy.value);
  ratio(`${what}: SciPy and NetworKit / Perdure`, scipy, frame);
}

export async function archive(): Promise<void> {
  const { value, time, bytes } = measured(installPackage("release"), [script("archive.py"), 100]);
  const detail = `${size(Number(value))} contacts in ${ms(time)}`;
  const what = "Contacts of 100,000,000 fixes in Parquet, with Dask: the larger of two workers";
  report(what, detail, bytes / 1e9, " GB", { atMost: 2 });
}
