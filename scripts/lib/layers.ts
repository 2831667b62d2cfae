/** Imports point one way: from a layer to those that it may use, and never in a circle. */
import { type Imports, rustImports, typeScriptImports } from "./imports.ts";

/** For each layer, those that it may import besides itself. A layer is the start of a path. */
export type Layers = Record<string, string[]>;

const BASE = ["src/model/", "src/parallel.rs", "src/trace.rs", "src/collections/"];
const SEAM = [...BASE, "src/engine/"];
const SEARCHES = [...SEAM, "src/scores/", "src/patterns/", "src/groups.rs"];
const TOOLS = [...SEARCHES, "src/geometry/"];
const ENGINE = [
  ...TOOLS,
  "src/dataset/",
  "src/points/",
  "src/contacts/",
  "src/sinks/",
  "src/view/",
  "src/graph.rs",
];
const ANSWERS = [...ENGINE, "src/totals/", "src/describe/"];
const LIBRARY = [...ANSWERS, "src/suggest.rs", "src/read/", "src/write/", "src/feed/"];

/** What a picture is drawn from. Each of these may import those before it. */
const PICTURE = ["www/api/", "www/render/geometry/", "www/render/tracks/", "www/render/state/"];
/** The ways of drawing, none of which knows another. */
const DRAWING = ["www/render/map/", "www/render/gl/", "www/render/pen/"];

/** Each of these may import those before it, but for the ways of drawing. */
const PAGE = [
  ...PICTURE,
  ...DRAWING,
  "www/render/",
  ...["text", "data", "drivers", "session", "panels", "host"].map((part) => `www/element/${part}/`),
  "www/element/",
  "www/app/",
];

const LAYERS: Layers = {
  "src/model/": [],
  "src/trace.rs": [],
  "src/parallel.rs": ["src/model/"],
  "src/collections/": ["src/model/"],
  "src/engine/": BASE,
  "src/scores/": SEAM,
  "src/patterns/": BASE,
  "src/geometry/": BASE,
  "src/groups.rs": [...SEAM, "src/patterns/"],
  "src/points/": TOOLS,
  "src/contacts/": SEARCHES,
  "src/sinks/": SEAM,
  "src/view/": SEAM,
  "src/graph.rs": ENGINE,
  "src/suggest.rs": ENGINE,
  "src/totals/": ENGINE,
  "src/describe/": ENGINE,
  "src/dataset/": BASE,
  "src/read/": [...BASE, "src/dataset/"],
  "src/write/": [...ANSWERS, "src/read/"],
  "src/feed/": [...ENGINE, "src/read/"],
  "src/wasm/": LIBRARY,
  // Each is a crate of its own, and can reach only what `lib.rs` exports.
  "src/cli/": [],
  "src/python/": [],
  "src/lib.rs": LIBRARY,
  ...Object.fromEntries(PAGE.map((layer, at) => [layer, PAGE.slice(0, at)])),
  ...Object.fromEntries(DRAWING.map((layer) => [layer, PICTURE])),
  "www/learn/": PAGE,
  "www/offline/": PAGE,
  "www/notebook/": PAGE,
  "www/text.d.ts": [],
};

function crossings(imports: Imports, layers: Layers): string[] {
  const layerOf = (file: string) => Object.keys(layers).find((layer) => file.startsWith(layer));
  return [...imports].flatMap(([file, targets]) => {
    const own = layerOf(file);
    if (!own) return [`${file} is in no layer`];
    const allowed = [own, ...layers[own]];
    const strays = [...targets].filter((target) => !allowed.includes(layerOf(target) ?? ""));
    return strays.map((target) => `${file} may not import ${target}`);
  });
}

function cycles(imports: Imports): string[] {
  const found: string[] = [];
  const finished = new Set<string>();
  const visit = (file: string, trail: string[]) => {
    if (trail.includes(file)) {
      found.push(`a cycle: ${[...trail.slice(trail.indexOf(file)), file].join(" → ")}`);
    } else if (!finished.has(file)) {
      for (const target of imports.get(file) ?? []) visit(target, [...trail, file]);
      finished.add(file);
    }
  };
  for (const file of imports.keys()) visit(file, []);
  return found;
}

/** What is wrong with the imports under `root`, a line each. */
export function layerFaults(root: string, layers = LAYERS): string[] {
  const imports = new Map([...rustImports(root, "src"), ...typeScriptImports(root, "www")]);
  return [...crossings(imports, layers), ...cycles(imports)];
}
