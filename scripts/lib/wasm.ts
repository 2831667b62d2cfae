/** Builds the WebAssembly modules and their glue into `build/wasm`. */
import { createHash } from "node:crypto";
import * as fs from "node:fs";
import { join } from "node:path";
import { output, root, run, runPackage, step } from "./shell.ts";
import { TARGET, wasmEnv } from "./toolchain.ts";

export const WASM_FOLDER = join(root, "build/wasm");

const READER = /^(lib\.rs|model|table|wasm.(mod|table|export))/;

/** Each is the crate with some features. It is rebuilt when the `sources` under `src/` change. */
export const MODULES = {
  engine: { features: "wasm-engine", level: "3", sources: /^(?!cli|bin|table|tests|wasm.(table|export))/ },
  table: { features: "wasm-table", level: "s", sources: READER },
  sheet: { features: "wasm-table,xlsx", level: "s", sources: READER },
};

/** Cargo cannot tell what is fresh, since every module is written to the same file. */
function fingerprint(sources: RegExp, compiler = ""): string {
  const names = fs.readdirSync(join(root, "src"), { recursive: true, encoding: "utf8" }).sort();
  const files = names.filter((name) => name.endsWith(".rs") && sources.test(name) && !name.includes("tests"));
  const hash = createHash("sha256").update(compiler);
  for (const name of ["Cargo.toml", "Cargo.lock", "scripts/lib/wasm.ts", ...files.map((name) => join("src", name))]) {
    hash.update(fs.readFileSync(join(root, name)));
  }
  return hash.digest("hex");
}

export function buildWasm(): void {
  const env = wasmEnv();
  fs.mkdirSync(WASM_FOLDER, { recursive: true });
  for (const [name, { features, level, sources }] of Object.entries(MODULES)) {
    const stamp = join(WASM_FOLDER, `${name}.sha256`);
    const hash = fingerprint(sources, output("rustc", ["-V"], env));
    if (fs.existsSync(stamp) && fs.readFileSync(stamp, "utf8") === hash) continue;
    step(`Compiling ${name}.wasm`);
    const build = ["rustc", "--locked", "--lib", "--release", "--crate-type", "cdylib"];
    const what = ["--target", TARGET, "--no-default-features", "--features", features];
    run("cargo", [...build, ...what], { ...env, CARGO_PROFILE_RELEASE_OPT_LEVEL: level });

    const compiled = join(env.CARGO_TARGET_DIR as string, TARGET, "release/perdure.wasm");
    const glue = ["--target", "web", "--omit-default-module-path", "--out-name", name];
    run("wasm-bindgen", [compiled, ...glue, "--out-dir", WASM_FOLDER], env);
    const [bound, final] = [`${name}_bg.wasm`, `${name}.wasm`].map((f) => join(WASM_FOLDER, f));
    runPackage("binaryen/bin/wasm-opt", [bound, `-O${level === "3" ? 2 : level}`, "-o", final]);
    fs.writeFileSync(stamp, hash);
  }
}
