/** What users download, gzipped. File readers and map outlines load on demand, and are apart. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";

export interface Size {
  what: string;
  kilobytes: number;
  limit?: number;
}

/** A script, and those that it imports at once. */
function withImports(folder: string, name: string): string[] {
  const imports = readFileSync(join(folder, name), "utf8").matchAll(
    /(?:from|import) ?"\.\/([^"]+)";/g,
  );
  return [name, ...[...imports].flatMap((found) => withImports(folder, found[1]))];
}

export function sizes(dist: string): Size[] {
  const size = (what: string, names: string[], limit?: number): Size => {
    const bytes = [...new Set(names)].map(
      (name) => gzipSync(readFileSync(join(dist, name))).length,
    );
    return { what, kilobytes: bytes.reduce((sum, more) => sum + more) / 1000, limit };
  };
  const headless = withImports(dist, "index.js");
  const element = [...withImports(dist, "element.js"), "thread.js"];
  return [
    size("the headless engine, for points", [...headless, "engine.wasm"], 200),
    size("the headless engine, for tracks and contacts", [...headless, "contacts.wasm"], 200),
    size("the element, for points", [...element, "engine.wasm"], 350),
    size("the element, for tracks and contacts", [...element, "contacts.wasm"], 350),
    size("on demand: streams, conditions, totals, herds, scored pairs and visits", ["whole.wasm"]),
    size("on demand: text, JSON and exports", ["table.wasm"]),
    size("on demand: xlsx and zip", ["sheet.wasm"]),
    size("on demand: Parquet and Arrow", ["columnar.js"]),
    size("on demand: map outlines", ["countries-110m.json"]),
    size("on demand: finer outlines", ["countries-50m.json"]),
    size("on demand: coasts under tracks", ["land-10m.json"]),
  ];
}

export function printSizes(dist: string): void {
  for (const { what, kilobytes, limit } of sizes(dist)) {
    console.error(
      `${kilobytes.toFixed(1).padStart(7)} KB gzipped  ${what}${limit ? ` (at most ${limit})` : ""}`,
    );
  }
}
