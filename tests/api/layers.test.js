// The lint step that keeps imports pointing one way, on small trees of its own.
import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { layerFaults } from "../../scripts/lib/layers.ts";

const LAYERS = { "src/low/": [], "src/": ["src/low/"], "www/": [] };
const SOUND = {
  "src/lib.rs": "mod high;\nmod low;\npub use high::High;\n",
  "src/high.rs": "use crate::low::{One, two::{self, Two}};\n",
  "src/low/mod.rs": "mod one;\npub mod two;\npub use one::One;\n",
  "src/low/one.rs": '// crate::High\nconst TEXT: &str = "crate::High";\n',
  "src/low/two.rs": "use super::One;\n#[cfg(test)]\nmod tests {\n    use crate::High;\n}\n",
  "www/a.ts": 'import { b } from "./b.ts";\n',
  "www/b.ts": "",
};

function faults(changes) {
  const root = mkdtempSync(join(tmpdir(), "perdure-layers-"));
  for (const [name, text] of Object.entries({ ...SOUND, ...changes })) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), text);
  }
  const found = layerFaults(root, LAYERS);
  rmSync(root, { recursive: true });
  return found;
}

test("re-exports, comments, strings and tests are no imports", () => {
  assert.deepEqual(faults({}), []);
});

test("an import against the layers is found behind a re-export", () => {
  const [first] = faults({ "src/low/one.rs": "fn make() -> crate::High {}\n" });
  assert.equal(first, "src/low/one.rs may not import src/high.rs");
});

test("cycles are found in Rust, and among type-only imports", () => {
  const changes = {
    "src/low/one.rs": "use super::two::Two;\n",
    "www/b.ts": 'import type { A } from "./a.ts";\n',
  };
  assert.deepEqual(faults(changes), [
    "a cycle: src/low/one.rs → src/low/two.rs → src/low/one.rs",
    "a cycle: www/a.ts → www/b.ts → www/a.ts",
  ]);
});
