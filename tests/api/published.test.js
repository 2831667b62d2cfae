// What the reader finds must reach the graph, the exports and the element.
import assert from "node:assert/strict";
import { test } from "node:test";
import * as direct from "perdure";
import * as worker from "perdure/worker";
import { showing } from "../support/element.js";

const fixes = (header, row) =>
  [header, ...["a", "b", "c"].flatMap((id) => [0, 1, 2, 3].map((at) => row(id, at)))].join("\n");
const SEGMENTS = fixes("id,t,x,trkseg", (id, at) => [id, at, 0, id === "c" && at > 1 ? 2 : 1]);
const inUnix = (second) => fixes("id,t,x", (id, at) => [id, (1.7e9 + 60 * at) * second, 0]);

for (const [name, { createGraph, readTable }] of Object.entries({ direct, worker })) {
  test(`${name}: a track is broken between its segments, unless they are to be joined`, async () => {
    const table = await readTable(SEGMENTS);
    assert.deepEqual([...table.breaks], [10]);
    const joined = await readTable(SEGMENTS, { keepMarked: true });
    for (const [data, count] of [
      [table, 2n],
      [joined, 1n],
    ]) {
      const graph = await createGraph(data);
      assert.equal(await graph.count({ radius: 1, tau: 1 }), count);
      await graph.free();
    }
    for (const breaks of [[12], [-1], [0.5]])
      await assert.rejects(createGraph({ ...table, breaks }), { code: "bad_argument" });
  });
}

test("Unix times stay numbers, and durations may have units", async () => {
  for (const [unixUnit, second] of Object.entries({ s: 1, ms: 1e3, us: 1e6, ns: 1e9 })) {
    const table = await direct.readTable(inUnix(second));
    assert.deepEqual(
      [table.unixUnit, table.timeUnit, table.times[0]],
      [unixUnit, null, 1.7e9 * second],
    );
    const graph = await direct.createGraph(table);
    const taus = ["179s", "181s", 179 * second, 181 * second];
    assert.deepEqual(graph.spectrum({ radius: 1 }, taus), [1n, 0n, 1n, 0n], unixUnit);
    let text = "";
    for await (const piece of direct.exportResults(graph, table, { radius: 1, tau: "1min" }))
      text += Buffer.from(piece);
    assert.match(text, /\na,b,c,/);
    graph.free();
  }
});

test("the element keeps breaks under a filter, and takes a unit for Unix times", async (t) => {
  const view = await showing(t, new Blob([SEGMENTS]), { pattern: "edge", radius: 1, tau: 1 });
  assert.match(view.sentence, /^5 meetings of 3 pairs/);
  assert.match(await view.change({ filter: [1, 2] }), /^2 meetings of 1 pair/);
  const timed = await showing(t, new Blob([inUnix(1)]), { radius: 1, tau: "2min" });
  assert.match(timed.sentence, /^1 trio .* 2\+? minutes/);
});
