import assert from "node:assert/strict";
import { test } from "node:test";
import { createGraph, readTable } from "perdure/worker";
import { root } from "../../scripts/lib/shell.ts";
import { grid } from "../support/data.js";
import { sh } from "../support/outside.js";

test("under a cap on memory, what does not fit is refused, and all stays usable", () => {
  const script = `import { createGraph, createStream, readTable } from "perdure";
    const line = (n, gap) => ({ coords: Float64Array.from({ length: n }, (_, at) => at * gap), dim: 1, starts: new Float64Array(n), ends: new Float64Array(n).fill(1) });
    const outcome = async (work) => { try { await work(); return "fits"; } catch (error) { return error.name + " " + error.code; } };
    const [query, said] = [{ radius: 1, tau: 1 }, new Set()];
    // Sizes that run out at each stage in turn.
    for (let n = 150_000; n < 2_500_000; n = Math.round(1.25 * n)) {
      let graph;
      said.add(await outcome(async () => {
        graph = await createGraph({ ...line(n, 0.4), ids: Uint32Array.from({ length: n }, (_, at) => at) });
        graph.count({ ...query, eps: 1 });
        graph.survey(query);
        graph.view(query).update(query);
      }));
      graph?.free();
    }
    const crowd = await createGraph(line(3000, 0));
    const view = crowd.view({ radius: 1, limit: 4e9 });
    const answers = [await outcome(() => view.update(query)), await outcome(() => crowd.top(query, 4e9))];
    for (const rows of [300_000, 600_000, 1_200_000, 6_000_000]) said.add(await outcome(() => readTable("x,start,end\\n" + "1,2,3\\n".repeat(rows))));
    const stream = await createStream({ dim: 2000, ...query, tau: 9 });
    answers.push(await outcome(() => { for (let id = 0; ; id++) stream.open(id, new Float64Array(2000), 0); }));
    stream.free();
    console.log(JSON.stringify([[...said], answers, String(crowd.count(query)), view.update({ tau: 2 }).removed.length]));`;
  const printed = sh(
    root,
    process.execPath,
    "--wasm-max-mem-pages=640",
    "--input-type=module",
    "-e",
    script,
  );
  const refused = "PerdureError out_of_memory";
  assert.deepEqual(JSON.parse(printed), [
    ["fits", refused],
    [refused, refused, refused],
    "4495501000",
    0,
  ]);
});

test("every long call in the worker can be cancelled", async () => {
  const points = grid(60_000, 200);
  const [graph, query] = [await createGraph(points), { radius: 60, tau: 1 }];
  const view = await graph.view({ radius: 60, limit: 4e9 });
  const calls = [
    (call) => graph.count(query, call),
    (call) => graph.spectrum(query, [1, 2], call),
    (call) => graph.top({ ...query, pattern: "union" }, 5, call),
    (call) => graph.survey(query, [], call),
    (call) =>
      graph
        .list({ ...query, pattern: "sum", tau: 1e12 }, call)
        [Symbol.asyncIterator]()
        .next(),
    (call) => view.update({ tau: 12 }, call),
    (call) => readTable(`x,start,end\n${"1,2,3\n".repeat(2e6)}`, call),
  ];
  for (const start of calls) {
    const controller = new AbortController();
    await assert.rejects(
      start({ signal: controller.signal, onProgress: () => controller.abort() }),
      { code: "cancelled" },
      String(start),
    );
  }
  const { added } = await view.update({ radius: 1, tau: 3 });
  assert.equal(BigInt(added.length), await graph.count({ radius: 1, tau: 3 }));
  await graph.free();
});
