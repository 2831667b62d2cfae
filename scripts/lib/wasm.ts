/** Builds the WebAssembly modules and their glue into `build/wasm`. */
import { createHash } from "node:crypto";
import * as fs from "node:fs";
import { join } from "node:path";
import { GLUE_WRITER_SOURCE, glueWriter } from "./bindgen.ts";
import { cache, type Env, output, root, runAsync, step } from "./shell.ts";
import { requireRust, TARGET, wasmEnv } from "./toolchain.ts";

export const WASM_FOLDER = join(root, "build/wasm");

/** Full speed, less the ways of copying code that add far more bytes than they save time. */
const LEAN = [
  "unroll-threshold=40",
  "unroll-partial-threshold=0",
  "unroll-peel-max-count=0",
  "inline-threshold=25",
  "inlinehint-threshold=200",
  "jump-threading-threshold=1",
  "enable-pre=false",
];
const ENGINE = {
  profile: "wasm-engine",
  flags: ["-Cno-vectorize-loops", ...LEAN.map((setting) => `-Cllvm-args=-${setting}`)],
  sources: /^(?!(cli|python|read|write|wasm.(table|export))\b)/,
};
const READER = {
  profile: "wasm-reader",
  flags: [],
  sources:
    /^(lib|model|parallel|dataset|describe|totals|read|write|wasm(?!.(engine|feed|points|rows|stream|task|totals|tracks)\b))\b/,
};

/** Each is the crate with some features. It is rebuilt when its `sources` under `src/` change. */
const MODULES = {
  engine: { features: "wasm-points", ...ENGINE },
  contacts: { features: "wasm-contacts", ...ENGINE },
  whole: { features: "trace", ...ENGINE },
  table: { features: "wasm-table", ...READER },
  sheet: { features: "wasm-table,xlsx", ...READER },
};

/** Cargo cannot tell what is fresh, since the modules of a profile are written to one file. */
function fingerprint(sources: RegExp, compiler = ""): string {
  const names = fs.readdirSync(join(root, "src"), { recursive: true, encoding: "utf8" }).sort();
  const files = names.filter(
    (name) => /\.(rs|json)$/.test(name) && sources.test(name) && !name.includes("tests"),
  );
  const hash = createHash("sha256").update(compiler);
  for (const name of [
    "Cargo.toml",
    "Cargo.lock",
    "scripts/lib/wasm.ts",
    GLUE_WRITER_SOURCE,
    ...files.map((name) => join("src", name)),
  ]) {
    hash.update(fs.readFileSync(join(root, name)));
  }
  return hash.digest("hex");
}

type Name = keyof typeof MODULES;

/** A rough module works the same. It is a fifth larger, and is ready some seconds sooner. */
type Finish = "rough" | "shrunk";

interface Tools {
  env: Env;
  /** It may still be compiling. */
  glueWriter: Promise<string>;
}

async function compile(name: Name, folder: string, tools: Tools): Promise<void> {
  const { features, profile, flags } = MODULES[name];
  step(`Compiling ${name}.wasm`);
  const build = ["rustc", "--locked", "--lib", "--profile", profile, "--crate-type", "cdylib"];
  const what = ["--target", TARGET, "--no-default-features", "--features", features];
  await runAsync("cargo", [...build, ...what, "--", ...flags], tools.env);

  const compiled = join(tools.env.CARGO_TARGET_DIR as string, TARGET, profile, "perdure.wasm");
  await runAsync(await tools.glueWriter, [compiled, name, folder]);
}

/** Makes `name.wasm` of the `name_bg.wasm` that the glue writer left. */
async function shrink(name: Name, folder: string): Promise<void> {
  const optimiser = join(root, "node_modules/binaryen/bin/wasm-opt");
  const bound = join(folder, `${name}_bg.wasm`);
  const partial = join(folder, `${name}.partial`);
  // Long loops stay in their own functions, since engines swap in optimised code between calls.
  const passes = ["-Os", "--one-caller-inline-max-function-size=150", "--strip-producers"];
  // The lowest addresses are the far end of the stack, and like functions pack better side by side.
  const packing = ["--low-memory-unused", "--reorder-functions-by-name"];
  await runAsync(process.execPath, [optimiser, bound, ...passes, ...packing, "-o", partial]);
  fs.renameSync(partial, join(folder, `${name}.wasm`));
}

/** Enough to switch between a few branches or checkouts. */
const BUILDS_KEPT = 12;

function dropOldBuilds(home: string): void {
  const builds = fs.readdirSync(home).map((name) => join(home, name));
  builds.sort((a, b) => fs.statSync(b).mtimeMs - fs.statSync(a).mtimeMs);
  for (const old of builds.slice(BUILDS_KEPT)) fs.rmSync(old, { recursive: true, force: true });
}

/** The latest builds of each module are cached, so another checkout of the same source reuses one. */
async function buildModule(name: Name, tools: Tools, finish: Finish): Promise<void> {
  const home = join(cache, "wasm", name);
  const built = join(home, fingerprint(MODULES[name].sources, output("rustc", ["-V"], tools.env)));
  if (!fs.existsSync(built)) {
    // Filled under another name, so that an interrupted run is not taken for a finished one.
    const partial = join(home, `partial-${process.pid}`);
    await compile(name, partial, tools);
    // Another checkout may have built the same meanwhile.
    if (!fs.existsSync(built)) fs.renameSync(partial, built);
    dropOldBuilds(home);
  }
  const module = `${name}.wasm`;
  if (finish === "shrunk" && !fs.existsSync(join(built, module))) await shrink(name, built);
  fs.cpSync(built, WASM_FOLDER, { recursive: true });
  if (!fs.existsSync(join(built, module))) {
    fs.copyFileSync(join(built, `${name}_bg.wasm`), join(WASM_FOLDER, module));
  }
}

/** The engines and the readers are built side by side. Modules of one profile take turns. */
export async function buildWasm(
  names = Object.keys(MODULES) as Name[],
  finish: Finish = "shrunk",
): Promise<void> {
  requireRust();
  // The glue writer is started first, so that it compiles while the toolchain is being made.
  const tools = { glueWriter: glueWriter(), env: wasmEnv() };
  const buildAllOf = async (profile: string) => {
    for (const name of names) {
      if (MODULES[name].profile === profile) await buildModule(name, tools, finish);
    }
  };
  await Promise.all([buildAllOf(ENGINE.profile), buildAllOf(READER.profile), tools.glueWriter]);
}

/**
 * The glue of `sheet`, which can be had long before the module. Reading workbooks adds no imports
 * or exports, so it is that of `table` under another name.
 */
export function foreseenSheetGlue(): string {
  const glue = fs.readFileSync(join(WASM_FOLDER, "table.js"), "utf8");
  return glue.replaceAll(/"\.\/table(_bg\.js|\.d\.ts)"/g, '"./sheet$1"');
}

/** Stands in for the glue of `contacts` or of `whole`, which cannot be had before the module. */
export const UNBUILT_GLUE = `export const [Dataset, Feed, Graph, Stream] = [];
export function initSync() {
  throw new Error("it has only just been built, so load the data again");
}
export default async () => initSync();`;
