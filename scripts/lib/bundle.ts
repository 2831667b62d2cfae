/** Writes the package to `dist/` and the static site to `dist/site/`. */
import * as fs from "node:fs";
import { join, relative } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import * as esbuild from "esbuild";
import { pack } from "../../www/app/packed.ts";
import { writeDocs } from "./docs.ts";
import { writeManifest } from "./manifest.ts";
import { root, runPackage, step } from "./shell.ts";
import { printSizes } from "./sizes.ts";
import { buildWasm, foreseenSheetGlue, UNBUILT_GLUE, WASM_FOLDER } from "./wasm.ts";

export const DIST = join(root, "dist");
export const SITE = join(DIST, "site");
/** The site less what the first picture does not need: the lesson, tracks and workbooks. */
export const PREVIEW = join(root, "build/preview");

/** Style sheets are given the prefixes that it needs, such as for `user-select`. */
const OLDEST_SAFARI = "safari16.4";

/** The element imports its style sheets as text, which esbuild would not minify. */
const CSS_AS_TEXT: esbuild.Plugin = {
  name: "css-as-text",
  setup(build) {
    build.onLoad({ filter: /\.css$/ }, async ({ path }) => {
      const options = { loader: "css", minifyWhitespace: true, target: OLDEST_SAFARI } as const;
      const { code } = await esbuild.transform(fs.readFileSync(path), options);
      return { contents: code, loader: "text" };
    });
  },
};

/**
 * Makes each part of the element that loads on demand import all that loads at first. esbuild cuts a
 * chunk for each set of importers, and dozens of small chunks compress worse than one.
 */
const ONE_CORE: esbuild.Plugin = {
  name: "one-core",
  setup(build) {
    const namespace = "on-demand";
    build.onResolve({ filter: /^\..*\.ts$/ }, ({ kind, path, resolveDir }) => {
      const target = relative(root, join(resolveDir, path)).replaceAll("\\", "/");
      const isOfElement = kind === "dynamic-import" && /^www\/(element|render)\//.test(target);
      return isOfElement ? { path: target, namespace } : undefined;
    });
    build.onLoad({ filter: /./, namespace }, ({ path }) => ({
      contents: `import "./www/element/index.ts"; export * from "./${path}";`,
      resolveDir: root,
    }));
  },
};

const COMMON: esbuild.BuildOptions = {
  absWorkingDir: root,
  bundle: true,
  format: "esm",
  target: "es2022",
  // Lit's build for Node is the same as for browsers, but can be imported without a document.
  platform: "neutral",
  mainFields: ["module", "main"],
  conditions: ["node"],
  plugins: [CSS_AS_TEXT],
  minifyIdentifiers: true,
  minifySyntax: true,
};

/** For code that is told where its files are, and may have to run as a classic script. */
const PLAIN_SCRIPT = { format: "iife", define: { "import.meta.url": '"about:blank"' } } as const;

/** The modules that serve points, and tracks and contact lists. */
interface Engines {
  engine: string;
  contacts: string;
}
const SEPARATE: Engines = { engine: "engine", contacts: "contacts" };
const WHOLE: Engines = { engine: "whole", contacts: "whole" };

/** Every file lands in one folder, so that any of them finds the others by `import.meta.url`. */
async function bundle(
  outdir: string,
  entryPoints: Record<string, string>,
  engines: Engines = SEPARATE,
): Promise<void> {
  // Dropping the white space would drop the comments that guide users' bundlers.
  const options = {
    ...COMMON,
    outdir,
    minifyWhitespace: outdir !== DIST,
    alias: {
      "#wasm/engine.js": `./build/wasm/${engines.engine}.js`,
      "#wasm/contacts.js": `./build/wasm/${engines.contacts}.js`,
    },
  };
  const plugins = [CSS_AS_TEXT, ONE_CORE];
  await esbuild.build({ ...options, entryPoints, plugins, splitting: true });
  // These two stand alone, so that users' bundlers need only copy them.
  const columnar = { columnar: "www/api/formats/columnar.ts" };
  await esbuild.build({ ...options, conditions: ["browser"], entryPoints: columnar });
  await esbuild.build({
    ...options,
    ...PLAIN_SCRIPT,
    minifyWhitespace: true,
    entryPoints: { thread: "www/api/remote/main.ts" },
  });
  for (const name of ["countries-110m.json", "countries-50m.json", "land-10m.json"]) {
    fs.copyFileSync(join(root, "node_modules/world-atlas", name), join(outdir, name));
  }
  copyModule(engines.engine, outdir, "engine");
  copyModule("table", outdir);
}

/** From each script that has none of the comments that guide users' bundlers. */
async function dropWhiteSpace(folder: string): Promise<void> {
  for (const name of fs.readdirSync(folder).filter((name) => name.endsWith(".js"))) {
    const text = fs.readFileSync(join(folder, name), "utf8");
    if (text.includes("webpackIgnore")) continue;
    const { code } = await esbuild.transform(text, { minifyWhitespace: true });
    fs.writeFileSync(join(folder, name), code);
  }
}

function copyModule(built: string, folder: string, name = built): void {
  fs.copyFileSync(join(WASM_FOLDER, `${built}.wasm`), join(folder, `${name}.wasm`));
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
async function packExamples(site: string): Promise<void> {
  // These import the glue, which is not there when this script starts.
  const { moved } = await import("../../www/api/assets.ts");
  const { readTable } = await import("../../www/api/index.ts");
  moved.table = pathToFileURL(join(site, "table.wasm")).href;
  for (const [name, keep] of Object.entries({
    ballplayers: ["country"],
    batters: ["position", "plate_appearances"],
    harbor: [],
    evening: ["type", "length_m"],
    teammates: [],
  })) {
    const table = await readTable(fs.readFileSync(join(site, `data/${name}.csv`)), { keep });
    fs.writeFileSync(join(site, `data/${name}.json`), pack(table));
  }
}

/** All of the site that needs only the engine and the plain reader. */
async function writeExplorer(site: string): Promise<void> {
  fs.rmSync(site, { recursive: true, force: true });
  await bundle(site, { app: "www/app/main.ts" });
  const options = { ...COMMON, outdir: site, minify: true };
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
  await esbuild.build({ ...options, plugins: [], target: OLDEST_SAFARI, entryPoints: sheets });
  fs.cpSync(join(root, "www/public"), site, { recursive: true });
  await packExamples(site);
  writeDocs(join(site, "docs"));
}

async function writeSite(): Promise<void> {
  step("Writing the site");
  await writeExplorer(SITE);
  const lesson = join(SITE, "learn");
  await bundle(
    lesson,
    { lesson: "www/learn/main.ts", handouts: "www/learn/handouts/main.ts" },
    WHOLE,
  );
  copyModule(WHOLE.contacts, lesson, "contacts");
  copyModule("whole", lesson);
  copyModule("whole", SITE);
  copyModule("contacts", SITE);
  copyModule("sheet", SITE);
  copyModule("sheet", lesson);
}

async function writePackage(): Promise<void> {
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
  await dropWhiteSpace(DIST);
  copyModule("contacts", DIST);
  copyModule("whole", DIST);
  copyModule("sheet", DIST);
  writeTypes();
  writeManifest(DIST);
  printSizes(DIST);
}

export async function buildPreview(): Promise<void> {
  await buildWasm(["engine", "table"], "rough");
  step("Writing the explorer");
  fs.writeFileSync(join(WASM_FOLDER, "sheet.js"), foreseenSheetGlue());
  for (const name of ["contacts.js", "whole.js"]) {
    fs.writeFileSync(join(WASM_FOLDER, name), UNBUILT_GLUE);
  }
  await writeExplorer(PREVIEW);
}

export async function buildPackage(): Promise<void> {
  await buildWasm();
  await writePackage();
}

/** What loads on demand, by the names that the element knows it by. */
const NOTEBOOK_ASSETS = {
  engine: "engine.wasm",
  contacts: "contacts.wasm",
  whole: "whole.wasm",
  table: "table.wasm",
  sheet: "sheet.wasm",
  columnar: "columnar.js",
  thread: "thread.js",
  coarseMap: "countries-110m.json",
  fineMap: "countries-50m.json",
  coasts: "land-10m.json",
};

/** The scripts of the Python package's widget and page, and the files that Python hands them. */
export async function buildNotebook(): Promise<void> {
  await buildWasm();
  step("Writing the widget");
  const outdir = join(root, "python/perdure/assets");
  const parts = join(root, "build/notebook");
  for (const folder of [outdir, parts]) fs.rmSync(folder, { recursive: true, force: true });
  const options = { ...COMMON, ...PLAIN_SCRIPT, outdir, minify: true };
  await esbuild.build({ ...options, entryPoints: ["www/notebook/page.ts"] });
  await esbuild.build({ ...options, format: "esm", entryPoints: ["www/notebook/widget.ts"] });
  await bundle(parts, {});
  for (const name of ["contacts", "whole", "sheet"]) copyModule(name, parts);
  for (const [name, file] of Object.entries(NOTEBOOK_ASSETS)) {
    fs.writeFileSync(join(outdir, `${name}.gz`), gzipSync(fs.readFileSync(join(parts, file))));
  }
}

export async function build(): Promise<void> {
  await buildWasm();
  await writePackage();
  await writeSite();
}
