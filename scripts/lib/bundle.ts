/** Writes the package to `dist/` and the static site to `dist/site/`. */
import * as fs from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import * as esbuild from "esbuild";
import { root, runPackage, step } from "./shell.ts";
import { buildWasm, MODULES, WASM_FOLDER } from "./wasm.ts";

export const DIST = join(root, "dist");
export const SITE = join(DIST, "site");

/** Every file lands in one folder, so that any of them finds the others by `import.meta.url`. */
async function bundle(outdir: string, entryPoints: Record<string, string>): Promise<void> {
  const options = {
    absWorkingDir: root,
    outdir,
    bundle: true,
    format: "esm",
    target: "es2022",
    // Full minifying would drop the comments that guide users' bundlers.
    minify: outdir === SITE,
  } as const;
  await esbuild.build({ ...options, entryPoints, splitting: true });
  await esbuild.build({ ...options, entryPoints: { thread: "www/api/remote/main.ts" } });
  for (const name of ["countries-110m.json", "countries-50m.json"]) {
    fs.copyFileSync(join(root, "node_modules/world-atlas", name), join(outdir, name));
  }
  for (const name of Object.keys(MODULES)) {
    fs.copyFileSync(join(WASM_FOLDER, `${name}.wasm`), join(outdir, `${name}.wasm`));
  }
}

function writeTypes(): void {
  runPackage("typescript/bin/tsc", ["-p", "tsconfig.types.json"]);
  const folder = join(DIST, "types");
  for (const name of fs.readdirSync(folder, { recursive: true, encoding: "utf8" })) {
    if (!name.endsWith(".d.ts")) continue;
    const text = fs.readFileSync(join(folder, name), "utf8");
    fs.writeFileSync(join(folder, name), text.replaceAll(/(["']\.[^"']*)\.ts(["'])/g, "$1.js$2"));
  }
}

function printSizes(): void {
  for (const name of fs.readdirSync(DIST).filter((name) => /\.(js|wasm)$/.test(name))) {
    const size = gzipSync(fs.readFileSync(join(DIST, name))).length / 1000;
    console.error(`${size.toFixed(0).padStart(6)} KB gzipped  dist/${name}`);
  }
}

export async function build(): Promise<void> {
  buildWasm();
  step("Writing the package and the site");
  fs.rmSync(DIST, { recursive: true, force: true });
  await bundle(DIST, {
    index: "www/api/index.ts",
    worker: "www/api/worker.ts",
    element: "www/element/index.ts",
  });
  await bundle(SITE, { app: "www/app/main.ts" });
  fs.cpSync(join(root, "www/public"), SITE, { recursive: true });
  writeTypes();
  printSizes();
}
