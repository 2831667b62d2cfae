/** Python's tools and libraries, each set in an environment of its own. */
import { spawn } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import * as fs from "node:fs";
import { delimiter, join } from "node:path";
import { cache, executable, fail, output, root, run, step, which } from "./shell.ts";

const IS_RECENT = "import sys; sys.exit(sys.version_info < (3, 11))";

function systemPython(): string {
  const program = which("python3", "python");
  if (!program || output(program, ["-c", IS_RECENT]) === undefined) {
    fail("Python 3.11 or later is missing. Get it from https://www.python.org and try again.");
  }
  return program;
}

/** The Python of an environment that has what a file of requirements asks for. It is made once. */
export function pythonWith(requirements: string): string {
  const path = join(root, requirements);
  const hash = createHash("sha256").update(fs.readFileSync(path)).digest("hex");
  const home = join(cache, "python", hash.slice(0, 16));
  const program = join(
    home,
    process.platform === "win32" ? "Scripts" : "bin",
    executable("python"),
  );
  const stamp = join(home, "installed");
  if (!fs.existsSync(stamp)) {
    step(`Installing ${requirements} (once)`);
    run(systemPython(), ["-m", "venv", "--clear", home]);
    // Little of these libraries is ever imported, and Python compiles that when it is.
    run(program, ["-m", "pip", "install", "--quiet", "--no-compile", "--requirement", path]);
    fs.writeFileSync(stamp, "");
  }
  return program;
}

/** Makes that environment in another process. A failure is left for `pythonWith` to report. */
export async function installEarly(requirements: string): Promise<void> {
  const code = `import { pythonWith } from "${import.meta.url}"; pythonWith("${requirements}");`;
  const flags = ["--import", "tsx", "--input-type=module", "--eval", code];
  await once(spawn(process.execPath, flags, { cwd: root, stdio: "ignore" }), "exit");
}

/** The libraries are installed uncompiled, and would otherwise be compiled at every import. */
export const PYTHON_ENV = { PYTHONDONTWRITEBYTECODE: undefined };

export const DEVELOPMENT = "python/requirements.txt";

/** Builds the wheel as pip would for a user, and installs it. Returns the Python that has it. */
export function installPackage(profile: "dev" | "release"): string {
  const python = pythonWith(DEVELOPMENT);
  const alone = ["--no-build-isolation", "--no-deps", "--force-reinstall"];
  const build = `--config-settings=build-args=--profile ${profile}`;
  run(python, ["-m", "pip", "install", "--quiet", ...alone, build, root], {
    PATH: [join(python, ".."), process.env.PATH].join(delimiter),
    // The tests' data is small, and this compiles in a third of the time.
    CARGO_PROFILE_DEV_OPT_LEVEL: "0",
  });
  return python;
}
