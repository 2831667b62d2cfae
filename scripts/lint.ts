/** `npm run lint`: the layers, rustfmt, clippy for both targets, Biome, tsc, Ruff and mypy. */
import { layerFaults } from "./lib/layers.ts";
import { DEVELOPMENT, pythonWith } from "./lib/python.ts";
import { aptInstall, attempt, fail, output, root, run, runPackage, step } from "./lib/shell.ts";
import { TARGET, wasmEnv } from "./lib/toolchain.ts";
import { buildWasm } from "./lib/wasm.ts";

step("Checking the layers");
const faults = layerFaults(root);
if (faults.length > 0) fail(`imports must point one way:\n  ${faults.join("\n  ")}`);

for (const [command, component, debian] of [
  ["fmt", "rustfmt", "rustfmt-web"],
  ["clippy", "clippy", "rust-web-clippy"],
]) {
  if (output("cargo", [command, "--version"])) continue;
  if (!attempt("rustup", ["component", "add", component])) {
    aptInstall([debian], `${component} is missing`);
  }
}

const clippy = ["clippy", "--locked", "--all-targets"];
const deny = ["--", "-D", "warnings"];
step("Checking the Rust");
run("cargo", ["fmt", "--all", "--check"]);
run("rustfmt", ["--check", "--edition", "2024", "fuzz/read.rs"]);
run("cargo", [...clippy, "--all-features", ...deny]);
const python = pythonWith(DEVELOPMENT);
run("cargo", [...clippy, "--package", "perdure-python", ...deny], { PYO3_PYTHON: python });
const engineAlone = ["--no-default-features", "--features", "wasm-whole"];
run("cargo", [...clippy, "--target", TARGET, ...engineAlone, ...deny], wasmEnv());

// The TypeScript imports the glue that this writes.
await buildWasm();
step("Checking the TypeScript");
runPackage("@biomejs/biome/bin/biome", ["ci", "--error-on-warnings", "--colors=off"]);
runPackage("typescript/bin/tsc", ["--strict", "-p", "tsconfig.json"]);

step("Checking the Python");
run(python, ["-m", "ruff", "format", "--check", "--quiet"]);
run(python, ["-m", "ruff", "check", "--quiet"]);
run(python, ["-m", "mypy"]);
