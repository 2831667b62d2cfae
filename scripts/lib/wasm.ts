/** Builds the WebAssembly modules and their glue into `build/wasm`. */
import { createHash } from "node:crypto";
import * as fs from "node:fs";
import { join } from "node:path";
import { cache, type Env, output, root, run, runPackage, step } from "./shell.ts";
import { TARGET, wasmEnv } from "./toolchain.ts";

export const WASM_FOLDER = join(root, "build/wasm");

/** Full speed, less the unrolling and the inlining that add far more bytes than they save time. */
const LEAN = [
  "unroll-threshold=40",
  "unroll-partial-threshold=0",
  "inline-threshold=45",
  "inlinehint-threshold=200",
];
const ENGINE = {
  level: "2",
  flags: ["-Cno-vectorize-loops", ...LEAN.map((setting) => `-Cllvm-args=-${setting}`)],
  sources: /^(?!cli|bin|table|wasm.(table|export))/,
};
const READER = {
  level: "s",
  flags: [],
  sources: /^(lib\.rs|model|parallel|table|wasm.(mod|table|export))/,
};

/** Each is the crate with some features. It is rebuilt when its `sources` under `src/` change. */
const MODULES = {
  engine: { features: "wasm-engine", ...ENGINE },
  traced: { features: "trace", ...ENGINE },
  table: { features: "wasm-table", ...READER },
  sheet: { features: "wasm-table,xlsx", ...READER },
};

/** Cargo cannot tell what is fresh, since every module is written to the same file. */
function fingerprint(sources: RegExp, compiler = ""): string {
  const names = fs.readdirSync(join(root, "src"), { recursive: true, encoding: "utf8" }).sort();
  const files = names.filter(
    (name) => name.endsWith(".rs") && sources.test(name) && !name.includes("tests"),
  );
  const hash = createHash("sha256").update(compiler);
  for (const name of [
    "Cargo.toml",
    "Cargo.lock",
    "scripts/lib/wasm.ts",
    ...files.map((name) => join("src", name)),
  ]) {
    hash.update(fs.readFileSync(join(root, name)));
  }
  return hash.digest("hex");
}

type Name = keyof typeof MODULES;

function compile(name: Name, folder: string, env: Env): void {
  const { features, level, flags } = MODULES[name];
  step(`Compiling ${name}.wasm`);
  const build = ["rustc", "--locked", "--lib", "--release", "--crate-type", "cdylib"];
  const what = ["--target", TARGET, "--no-default-features", "--features", features];
  run("cargo", [...build, ...what, "--", ...flags], {
    ...env,
    CARGO_PROFILE_RELEASE_OPT_LEVEL: level,
  });

  const compiled = join(env.CARGO_TARGET_DIR as string, TARGET, "release/perdure.wasm");
  const glue = ["--target", "web", "--omit-default-module-path", "--out-name", name];
  run("wasm-bindgen", [compiled, ...glue, "--out-dir", folder], env);
  const [bound, final] = [`${name}_bg.wasm`, `${name}.wasm`].map((file) => join(folder, file));
  // Long loops stay in their own functions, since engines swap in optimised code between calls.
  const passes = ["-Os", "--one-caller-inline-max-function-size=150", "--strip-producers"];
  // The lowest addresses are the far end of the stack, and like functions pack better side by side.
  const packing = ["--low-memory-unused", "--reorder-functions-by-name"];
  runPackage("binaryen/bin/wasm-opt", [bound, ...passes, ...packing, "-o", final]);
}

/** The latest build of each module is cached, so another checkout of the same source reuses it. */
export function buildWasm(names = Object.keys(MODULES) as Name[]): void {
  const env = wasmEnv();
  for (const name of names) {
    const [home, hash] = [
      join(cache, "wasm", name),
      fingerprint(MODULES[name].sources, output("rustc", ["-V"], env)),
    ];
    if (!fs.existsSync(join(home, hash))) {
      // Filled under another name, so that an interrupted run is not taken for a finished one.
      const partial = join(home, `partial-${process.pid}`);
      fs.rmSync(home, { recursive: true, force: true });
      compile(name, partial, env);
      fs.renameSync(partial, join(home, hash));
    }
    fs.cpSync(join(home, hash), WASM_FOLDER, { recursive: true });
  }
}
