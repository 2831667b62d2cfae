// Counts that were computed independently, with SciPy and plain set operations.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { createGraph, readTable } from "perdure";
import { bundled, YEAR } from "../support/data.js";
import { withFlags } from "../support/flags.js";

const UNITS = { km: 1000, y: YEAR, d: 86_400_000, "": 1 };
const amount = (text) => Number.parseFloat(text) * UNITS[/[a-z]*$/.exec(text)[0]];

function check(csv, read) {
  for (const line of csv.trim().split(/\r?\n/).slice(1)) {
    const cells = line.match(/("[^"]*"|[^,]*)(,|$)/g).map((cell) => cell.replaceAll(/"|,$/g, ""));
    const [file, coords, metric, pattern, radius, tau, count] = cells;
    test(line, async () => {
      const graph = await createGraph(
        await readTable(read(file), { coords: coords || undefined, metric }),
      );
      const query = { pattern, radius: amount(radius), tau: amount(tau) };
      assert.equal(graph.count(query), BigInt(count));
      assert.equal(
        [...graph.list(query)].reduce((sum, batch) => sum + batch.length, 0),
        Number(count),
      );
      graph.free();
    });
  }
}

check(readFileSync(new URL("../files/expected.csv", import.meta.url), "utf8"), bundled);

// A folder with an expected.csv of the same form, for data that is not in this repository.
const folder = process.env.PERDURE_REFERENCE_DATA;
if (folder)
  check(readFileSync(join(folder, "expected.csv"), "utf8"), (file) =>
    readFileSync(join(folder, file)),
  );

// Its expected-contacts.csv has what the command line prints for tracks, contact lists and groups.
if (folder) {
  const rows = readFileSync(join(folder, "expected-contacts.csv"), "utf8").trim().split(/\r?\n/);
  for (const [file, flags, count] of rows.slice(1).map((row) => row.split(","))) {
    test(`${file} ${flags}`, async () => {
      const { graph, query } = await withFlags(readFileSync(join(folder, file)), flags);
      assert.equal(graph.count(query), BigInt(count));
      assert.equal(
        [...graph.list(query)].reduce((sum, batch) => sum + batch.length, 0),
        Number(count),
      );
      graph.free();
    });
  }
}
