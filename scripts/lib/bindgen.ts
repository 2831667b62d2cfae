/** The programs that go with wasm-bindgen. Each is compiled once, for the version in Cargo.lock. */
import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { cache, executable, root, run, runAsync, step } from "./shell.ts";

export const GLUE_WRITER_SOURCE = "scripts/bindgen/main.rs";

const SETTINGS = {
  // They run for a second or two, so optimising them would never pay.
  CARGO_PROFILE_DEV_OPT_LEVEL: "0",
  CARGO_PROFILE_DEV_DEBUG: "false",
  // In a folder of their own they share dependencies, and wait for no other build.
  CARGO_TARGET_DIR: join(root, "target", "bindgen"),
};

function version(): string {
  const lock = readFileSync(join(root, "Cargo.lock"), "utf8");
  return /name = "wasm-bindgen"\s+version = "(.+)"/.exec(lock)?.[1] ?? "";
}

/** The path of the program in `scripts/bindgen`, which writes a module's JavaScript glue. */
export async function glueWriter(): Promise<string> {
  const source = readFileSync(join(root, GLUE_WRITER_SOURCE));
  const hash = createHash("sha256").update(source).digest("hex");
  const home = join(cache, `glue-writer-${version()}`, hash);
  const program = join(home, "bin", executable("perdure-bindgen"));
  if (!existsSync(program)) {
    step(`Compiling wasm-bindgen ${version()} (once)`);
    const install = ["install", "--locked", "--debug", "--path", "scripts/bindgen", "--root", home];
    await runAsync("cargo", install, SETTINGS);
  }
  return program;
}

/** The path of the program that runs Rust's tests in a browser. */
export function testRunner(): string {
  const name = "wasm-bindgen-test-runner";
  const home = join(cache, `wasm-bindgen-${version()}`);
  const program = join(home, "bin", executable(name));
  if (!existsSync(program)) {
    step(`Compiling ${name} ${version()} (once, about a minute)`);
    // Its default feature is TLS, which is slow to compile and which only remote drivers need.
    const quickly = ["--debug", "--no-default-features", "--bin", name];
    const install = ["install", "wasm-bindgen-cli", "--version", version(), "--root", home];
    run("cargo", [...install, ...quickly], SETTINGS);
  }
  return program;
}
