/**
 * Finds or makes a Rust toolchain that builds WebAssembly. Nothing else in the project knows
 * which route was taken. The routes, in order of preference:
 *
 * 1. The target is already installed.
 * 2. Debian's toolchain is installed. It ships the standard library's source but not the
 *    target, so the library is compiled once into a cached sysroot.
 * 3. rustup can add the target.
 * 4. apt can install Debian's toolchain.
 */
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import {
  aptInstall,
  attempt,
  cache,
  type Env,
  fail,
  output,
  root,
  run,
  step,
  which,
} from "./shell.ts";

export const TARGET = "wasm32-unknown-unknown";

/** How the names of Cargo's settings for that target begin. */
export const SETTING = "CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN";
const SIMD = "-Ctarget-feature=+simd128";
const DEBIAN_BIN = "/usr/bin";
const DEBIAN_PACKAGES = ["rustc-web", "cargo-web", "rust-web-src", "rust-web-clippy"];

export function requireRust(): void {
  if (!which("cargo")) fail("Rust is not installed. Get it from https://rustup.rs and try again.");
}

/** The environment in which `cargo --target wasm32-unknown-unknown` works. */
export function wasmEnv(): Env {
  requireRust();
  // A folder of its own, since the compiler may differ from the native one.
  return { ...compiler(), CARGO_TARGET_DIR: join(root, "target", "wasm") };
}

function compiler(): Env {
  const standard = { [`${SETTING}_RUSTFLAGS`]: SIMD };
  const libraries = output("rustc", ["--print", "target-libdir", "--target", TARGET]);
  if (libraries && fs.existsSync(libraries)) return standard;
  if (hasDebianToolchain()) return debianCompiler();
  step(`Adding the ${TARGET} target`);
  if (which("rustup") && attempt("rustup", ["target", "add", TARGET])) return standard;
  if (!which("apt-get")) fail(`Rust lacks the ${TARGET} target, and rustup could not add it.`);
  aptInstall(DEBIAN_PACKAGES, "rustup could not add the WebAssembly target");
  return debianCompiler();
}

function hasDebianToolchain(): boolean {
  const sysroot = output(join(DEBIAN_BIN, "rustc"), ["--print", "sysroot"]);
  return (
    sysroot !== undefined &&
    ["cargo", "cargo-clippy"].every((tool) => fs.existsSync(join(DEBIAN_BIN, tool))) &&
    fs.existsSync(join(sysroot, "lib/rustlib/src/rust/library"))
  );
}

function debianCompiler(): Env {
  const about = output(join(DEBIAN_BIN, "rustc"), ["-vV"]) ?? "";
  const llvm = /^LLVM version: (\d+)/m.exec(about)?.[1];
  const release = /^release: (.+)/m.exec(about)?.[1];
  if (!which(`wasm-ld-${llvm}`)) aptInstall([`lld-${llvm}`], "The WebAssembly linker is missing");
  const env = {
    PATH: [DEBIAN_BIN, process.env.PATH].join(delimiter),
    [`${SETTING}_LINKER`]: `wasm-ld-${llvm}`,
  };
  const sysroot = join(cache, `sysroot-${release}`);
  if (!fs.existsSync(sysroot)) buildSysroot(sysroot, env);
  return { ...env, [`${SETTING}_RUSTFLAGS`]: `--sysroot ${sysroot} ${SIMD}` };
}

function buildSysroot(sysroot: string, env: Env): void {
  step("Compiling Rust's standard library for WebAssembly (once, about a minute)");
  const crate = fs.mkdtempSync(join(tmpdir(), "perdure-sysroot-"));
  fs.writeFileSync(join(crate, "lib.rs"), "");
  fs.writeFileSync(
    join(crate, "Cargo.toml"),
    '[package]\nname = "empty"\nedition = "2021"\n[lib]\npath = "lib.rs"\n',
  );
  const unstable = {
    ...env,
    RUSTC_BOOTSTRAP: "1",
    RUSTFLAGS: "-Zforce-unstable-if-unmarked -Cembed-bitcode=yes",
    CARGO_TARGET_DIR: join(crate, "target"),
  };
  const build = ["build", "--release", "--target", TARGET, "-Zbuild-std=std,panic_abort,test"];
  run("cargo", build, unstable, crate);

  // Filled under another name, so that an interrupted run is not taken for a finished one.
  const partial = `${sysroot}.partial`;
  const built = join(crate, "target", TARGET, "release/deps");
  const libraries = join(partial, "lib/rustlib", TARGET, "lib");
  fs.rmSync(partial, { recursive: true, force: true });
  fs.mkdirSync(libraries, { recursive: true });
  for (const name of fs.readdirSync(built)) {
    if (/^lib(?!empty-).*\.(rlib|rmeta)$/.test(name)) {
      fs.copyFileSync(join(built, name), join(libraries, name));
    }
  }
  fs.renameSync(partial, sysroot);
  fs.rmSync(crate, { recursive: true });
}
