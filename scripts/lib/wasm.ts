/** Builds the WebAssembly modules and their glue into `build/wasm`. */

import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { root, run, runPackage, step } from "./shell.ts";
import { TARGET, wasmEnv } from "./toolchain.ts";

export const WASM_FOLDER = join(root, "build/wasm");

/** Each is the crate with the feature `wasm-NAME`, at this optimisation level. */
export const MODULES = { engine: "3", table: "s" };

export function buildWasm(): void {
  const env = wasmEnv();
  mkdirSync(WASM_FOLDER, { recursive: true });
  for (const [name, level] of Object.entries(MODULES)) {
    step(`Compiling the ${name} to WebAssembly`);
    // A folder for each, since all are called perdure.wasm and would be rebuilt in turn.
    const target = join(env.CARGO_TARGET_DIR as string, name);
    const features = ["--no-default-features", "--features", `wasm-${name}`];
    const build = ["rustc", "--locked", "--lib", "--release", "--crate-type", "cdylib"];
    const settings = { CARGO_TARGET_DIR: target, CARGO_PROFILE_RELEASE_OPT_LEVEL: level };
    run("cargo", [...build, "--target", TARGET, ...features], { ...env, ...settings });

    const compiled = join(target, TARGET, "release/perdure.wasm");
    const stamp = join(WASM_FOLDER, `${name}.sha256`);
    const hash = createHash("sha256").update(readFileSync(compiled)).digest("hex");
    if (existsSync(stamp) && readFileSync(stamp, "utf8") === hash) continue;
    const glue = ["--target", "web", "--omit-default-module-path", "--out-name", name];
    run("wasm-bindgen", [compiled, ...glue, "--out-dir", WASM_FOLDER], env);
    const [bound, final] = [`${name}_bg.wasm`, `${name}.wasm`].map((f) => join(WASM_FOLDER, f));
    runPackage("binaryen/bin/wasm-opt", [bound, `-O${level === "3" ? 2 : level}`, "-o", final]);
    writeFileSync(stamp, hash);
  }
}
