/** Writes the package to `dist/` and the static site to `dist/site/`. */
import * as fs from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import * as esbuild from "esbuild";
import { pack } from "../../www/app/packed.ts";
import { writeDocs } from "./docs.ts";
import { writeManifest } from "./manifest.ts";
import { root, runPackage, step } from "./shell.ts";
import { printSizes } from "./sizes.ts";
import { buildWasm, WASM_FOLDER } from "./wasm.ts";

export const DIST = join(root, "dist");
export const SITE = join(DIST, "site");

const COMMON: esbuild.BuildOptions = {
  absWorkingDir: root,
  bundle: true,
  format: "esm",
  target: "es2022",
  // Lit's build for Node is the same as for browsers, but can be imported without a document.
  platform: "neutral",
  mainFields: ["module", "main"],
  conditions: ["node"],
  loader: { ".css": "text" },
  minifyIdentifiers: true,
  minifySyntax: true,
};

/** For code that is told where its files are, and may have to run as a classic script. */
const PLAIN_SCRIPT = { format: "iife", define: { "import.meta.url": '"about:blank"' } } as const;

/** Every file lands in one folder, so that any of them finds the others by `import.meta.url`. */
async function bundle(
  outdir: string,
  entryPoints: Record<string, string>,
  engine = "engine",
): Promise<void> {
  // Dropping the white space would drop the comments that guide users' bundlers.
  const options = {
    ...COMMON,
    outdir,
    minifyWhitespace: outdir !== DIST,
    alias: { "#wasm/engine.js": `./build/wasm/${engine}.js` },
  };
  await esbuild.build({ ...options, entryPoints, splitting: true });
  // These two stand alone, so that users' bundlers need only copy them.
  const columnar = { columnar: "www/api/formats/columnar.ts" };
  await esbuild.build({ ...options, conditions: ["browser"], entryPoints: columnar });
  await esbuild.build({
    ...options,
    ...PLAIN_SCRIPT,
    entryPoints: { thread: "www/api/remote/main.ts" },
  });
  for (const name of ["countries-110m.json", "countries-50m.json"]) {
    fs.copyFileSync(join(root, "node_modules/world-atlas", name), join(outdir, name));
  }
  for (const [name, built] of Object.entries({ engine, table: "table", sheet: "sheet" })) {
    fs.copyFileSync(join(WASM_FOLDER, `${built}.wasm`), join(outdir, `${name}.wasm`));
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

/** Reads the example files once, so that the first picture need not wait for the reader. */
async function packExamples(): Promise<void> {
  const { readTable }: typeof import("../../www/api/index.ts") = await import(
    pathToFileURL(join(DIST, "index.js")).href
  );
  for (const [name, keep] of Object.entries({
    ballplayers: ["country"],
    batters: ["position", "plate_appearances"],
  })) {
    const table = await readTable(fs.readFileSync(join(SITE, `data/${name}.csv`)), { keep });
    fs.writeFileSync(join(SITE, `data/${name}.json`), pack(table));
  }
}

async function writeSite(): Promise<void> {
  await bundle(SITE, { app: "www/app/main.ts" });
  await bundle(join(SITE, "learn"), { lesson: "www/learn/main.ts" }, "traced");
  const options = { ...COMMON, outdir: SITE, minify: true };
  await esbuild.build({
    ...options,
    ...PLAIN_SCRIPT,
    entryPoints: { offline: "www/offline/main.ts" },
  });
  const sheets = {
    explorer: "www/app/explorer.css",
    lesson: "www/learn/lesson.css",
    prose: "www/app/prose.css",
  };
  await esbuild.build({ ...options, loader: {}, entryPoints: sheets });
  fs.cpSync(join(root, "www/public"), SITE, { recursive: true });
  await packExamples();
  writeDocs(join(SITE, "docs"));
}

export async function buildPackage(): Promise<void> {
  buildWasm(["engine", "table", "sheet"]);
  step("Writing the package");
  for (const name of fs.existsSync(DIST) ? fs.readdirSync(DIST) : []) {
    if (join(DIST, name) !== SITE) fs.rmSync(join(DIST, name), { recursive: true });
  }
  await bundle(DIST, {
    index: "www/api/index.ts",
    worker: "www/api/worker.ts",
    element: "www/element/index.ts",
    jsx: "www/element/jsx.ts",
  });
  writeTypes();
  writeManifest(DIST);
  printSizes(DIST);
}

export async function build(): Promise<void> {
  await buildPackage();
  buildWasm(["traced"]);
  step("Writing the site");
  fs.rmSync(SITE, { recursive: true, force: true });
  await writeSite();
}
