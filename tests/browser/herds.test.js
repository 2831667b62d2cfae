// Herds of points need a module that is fetched only when they are first asked for.
import assert from "node:assert/strict";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { exported, file, open, says, set, showing, still } from "../support/page.js";

const COLUMN = { coords: [0, 0, 1, 0, 2, 0], dim: 2, starts: [0, 1, 1], ends: [9, 9, 9] };

test("herds of points are found in the element, and on the page's own thread", async (t) => {
  const page = await showing(t, COLUMN, 'radius="1" tau="5"', still);
  await set(page, { pattern: "herd" });
  await says(page, "1 herd");
  const count = await page.evaluate(async (data) => {
    const { createGraph } = await import(new URL("index.js", location.href));
    return Number((await createGraph(data)).count({ pattern: "herd", radius: 1, tau: 5 }));
  }, COLUMN);
  assert.equal(count, 1);
});

test("and in a page that was saved as one file", async (t) => {
  const page = await open(t, "site/#v=1&points=0,0,0,1");
  const rows = "x,y,start,end\n0,0,0,9\n1,0,1,9\n2,0,1,9\n";
  await page.locator("#file").setInputFiles(file("column.csv", rows));
  await page.locator("#account", { hasText: "3 rows" }).waitFor();
  await set(page, { pattern: "edge", radius: 1, tau: 5 });
  await says(page, "2 pairs");
  const folder = mkdtempSync(join(tmpdir(), "perdure-"));
  t.after(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, "column.html"), await exported(page, "one HTML file"));
  const saved = await open(t, `file://${folder}/column.html`, { ...still, offline: true });
  await says(saved, "2 pairs");
  await set(saved, { pattern: "herd" });
  await says(saved, "1 herd");
});
