// Each script in the docs runs, and prints what its `// →` comments say.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { test } from "node:test";
import { root } from "../../scripts/lib/shell.ts";
import { sh } from "../support/outside.js";

// The scripts of these need a page.
const IN_BROWSERS = ["embedding.md", "page.md"];
const pages = readdirSync("docs").filter(
  (name) => name.endsWith(".md") && !IN_BROWSERS.includes(name),
);

for (const name of ["README.md", ...pages.map((name) => `docs/${name}`)]) {
  const scripts = Array.from(
    readFileSync(name, "utf8").matchAll(/```js\n([\s\S]*?)```/g),
    (found) => found[1],
  );
  for (const [at, script] of scripts.entries()) {
    test(`${name}, script ${at + 1}`, () => {
      const expected = Array.from(script.matchAll(/\/\/ → (.*)/g), (found) => `${found[1]}\n`);
      assert.ok(expected.length > 0);
      assert.equal(
        sh(`${root}www/public/data`, process.execPath, "--input-type=module", "-e", script),
        expected.join(""),
      );
    });
  }
}
