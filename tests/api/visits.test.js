// Visits, and herds of points, through both entries. The engine's own tests hold the properties.
import assert from "node:assert/strict";
import { describe, test } from "node:test";
import * as direct from "perdure";
import * as worker from "perdure/worker";

const stays = {
  kind: "visits",
  ids: ["ann", "bo", "cy", "cy"],
  places: ["east", "east", 7, "east"],
  starts: [0, 2, 0, 5],
  ends: [9, 12, 5, 20],
};
const column = { coords: [0, 1, 2, 3], dim: 1, starts: [0, 1, 1, 1], ends: [9, 9, 9, 9] };
const brief = (batch) => Array.from(batch, ({ members, start, end }) => [members, start, end]);

async function exported(...call) {
  let text = "";
  for await (const piece of direct.exportResults(...call)) text += Buffer.from(piece);
  return text;
}

for (const [name, { createGraph, readTable }] of Object.entries({ direct, worker })) {
  describe(name, () => {
    test("those at one place at once meet, and follow the sliders", async () => {
      const graph = await createGraph(stays);
      assert.deepEqual([graph.entities, graph.notes], [["ann", "bo", "cy"], []]);
      assert.deepEqual(await graph.spectrum({ pattern: "edge" }, [4, 7, 8]), [3n, 2n, 0n]);
      const view = await graph.view({});
      assert.deepEqual(brief((await view.update({ tau: 4 })).added), [[[0, 1, 2], 5, 9]]);
      assert.equal((await view.update({ tau: 5 })).removed.length, 1);
      assert.match(await exported(graph, stays, { tau: 4 }), /\nann,bo,cy,5,9,4,true\n$/);
      await assert.rejects(async () => graph.count({ radius: 1, tau: 0 }), /radius/);
      await graph.free();
    });

    test("a table of visits makes a graph, which notes an id at two places at once", async () => {
      const table = await readTable("time,tag,feeder\n0,a,F1\n4,b,F1\n5,b,F2\n", { hold: 10 });
      assert.deepEqual([table.kind, table.places], ["visits", ["F1", "F1", "F2"]]);
      const graph = await createGraph(table);
      assert.deepEqual(brief(await graph.top({ pattern: "edge", tau: 0 }, 9)), [[[0, 1], 4, 10]]);
      assert.match(graph.notes.join(), /is at "F1" and at "F2" at once/);
      await graph.free();
    });

    test("a crowded place is refused by name, and so are arrays that do not match", async () => {
      const ids = Array.from({ length: 15_000 }, (_, id) => id);
      const [places, starts, ends] = ["lobby", 0, 9].map((value) => ids.map(() => value));
      await assert.rejects(createGraph({ kind: "visits", ids, places, starts, ends }), {
        code: "limit",
        message: /at "lobby"/,
      });
      await assert.rejects(createGraph({ ...stays, places: ["east"] }), {
        code: "length_mismatch",
      });
    });

    test("a column of points is one herd, beside the patterns that need no contacts", async () => {
      const graph = await createGraph(column);
      const query = { pattern: "herd", radius: 1, tau: 5 };
      const herd = [[[0, 1, 2, 3], 1, 9]];
      assert.equal(await graph.count({ ...query, pattern: "edge" }), 3n);
      assert.equal(await graph.count(query), 1n);
      assert.deepEqual(brief(await graph.top(query, 9)), herd);
      assert.deepEqual([...(await graph.survey(query)).pointCounts].map(Number), [1, 1, 1, 1]);
      const view = await graph.view(query);
      assert.deepEqual(brief((await view.update({ tau: 5 })).added), herd);
      assert.deepEqual(brief((await view.update({ radius: 0.5 })).removed), herd);
      assert.equal((await exported(graph, column, query)).match(/^1,4,/gm).length, 4);
      await graph.free();
    });
  });
}
