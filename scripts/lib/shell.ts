/** Running other programs from the build scripts. */
import { spawn, spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

export type Env = Record<string, string | undefined>;

export const root = fileURLToPath(new URL("../..", import.meta.url));
/** Where tools that are slow to install are kept. */
export const cache = join(process.env.XDG_CACHE_HOME ?? join(homedir(), ".cache"), "perdure");
export const isRoot = process.getuid?.() === 0;

export function step(title: string): void {
  console.error(`\n▸ ${title}`);
}

export function fail(message: string): never {
  console.error(`\nerror: ${message}`);
  process.exit(1);
}

/** Runs a program in full view, and says whether it succeeded. */
export function attempt(program: string, args: string[], env: Env = {}, cwd = root): boolean {
  const options = { cwd, stdio: "inherit", env: { ...process.env, ...env } } as const;
  return spawnSync(program, args, options).status === 0;
}

/** Runs a program in full view, and ends this process if it fails. */
export function run(program: string, args: string[], env: Env = {}, cwd = root): void {
  if (!attempt(program, args, env, cwd)) fail(`this command failed: ${program} ${args.join(" ")}`);
}

/** Like `run`, but other work goes on meanwhile. The program ends if this process does. */
export async function runAsync(program: string, args: string[], env: Env = {}): Promise<void> {
  // Two progress bars would draw over each other.
  const plainly = { CARGO_TERM_PROGRESS_WHEN: "never" };
  const child = spawn(program, args, {
    cwd: root,
    stdio: "inherit",
    env: { ...process.env, ...plainly, ...env },
  });
  const stop = () => child.kill();
  process.once("exit", stop);
  const succeeded = await new Promise<boolean>((resolve) => {
    child.once("error", () => resolve(false));
    child.once("exit", (status) => resolve(status === 0));
  });
  process.off("exit", stop);
  if (!succeeded) fail(`this command failed: ${program} ${args.join(" ")}`);
}

/** Runs the command of an installed npm package, given the path of its script. */
export function runPackage(script: string, args: string[], env: Env = {}): void {
  run(process.execPath, [join(root, "node_modules", script), ...args], env);
}

/** What a program prints, or `undefined` if it is missing or fails. */
export function output(program: string, args: string[], env: Env = {}): string | undefined {
  const result = spawnSync(program, args, {
    cwd: root,
    encoding: "utf8",
    env: { ...process.env, ...env },
  });
  return result.status === 0 ? result.stdout.trim() : undefined;
}

/** The name of a program's file. */
export function executable(name: string): string {
  return process.platform === "win32" ? `${name}.exe` : name;
}

/** The full path of the first of these programs that is on PATH. */
export function which(...names: string[]): string | undefined {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return names.flatMap((name) => folders.map((at) => join(at, executable(name)))).find(existsSync);
}

/** Installs Debian packages as root; anyone else is told the one command to run. */
export function aptInstall(packages: string[], purpose: string): void {
  const install = ["install", "-y", "--no-install-recommends", ...packages];
  if (!isRoot) fail(`${purpose}. Run this, then try again:\n  sudo apt-get ${install.join(" ")}`);
  step(`Installing ${packages.join(", ")}`);
  run("apt-get", ["update", "-qq"]);
  run("apt-get", install, { DEBIAN_FRONTEND: "noninteractive" });
}
