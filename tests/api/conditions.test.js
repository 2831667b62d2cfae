// Conditions, through both entries. The engine's own tests hold the properties.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { describe, test } from "node:test";
import * as direct from "perdure";
import * as worker from "perdure/worker";

// Three boats lie together until 10. Then the tug and the barge move off, side by side.
const boats = {
  kind: "tracks",
  ids: ["a", "a", "a", "b", "b", "b", "c", "c", "c"],
  times: [0, 10, 20, 0, 10, 20, 0, 10, 20],
  coords: [0, 0, 0, 0, 10, 0, 0, 1, 0, 1, 10, 1, 1, 0, 1, 0, 1, 0],
  dim: 2,
  attributes: {
    type: [null, "Tug", "", "Barge", "Barge", "Barge", "Ferry", "Ferry", "Ferry"],
    draught: Float32Array.of(3, 3, 3, 1, 1, 1, 2, 2, Number.NaN),
  },
};
const points = {
  coords: [0, 1, 2],
  dim: 1,
  starts: [0, 0, 0],
  ends: [9, 9, 9],
  attributes: { side: ["Süd", "Nord", "SÜD"] },
};
const PAIRS = { pattern: "edge", radius: 2, tau: 5 };

async function pairs(graph) {
  const found = [...(await graph.top(PAIRS, 10))];
  const name = (member) => graph.entities[member] ?? member;
  return found.map(({ members }) => members.map(name).sort().join("")).sort();
}

for (const [name, { createGraph, readTable }] of Object.entries({ direct, worker })) {
  describe(name, () => {
    test("each condition gives a graph of its own, and leaves the first as it was", async () => {
      const graph = await createGraph(boats);
      const quay = JSON.parse("[[0, 0], [0, 1], [-1, 0], [0, 0]]");
      for (const [conditions, expected] of [
        [{}, ["ab", "ac", "bc"]],
        [{ where: ["type!=ferry", "draught>0"] }, ["ab"]],
        [{ area: [0, 0, 5, 0] }, ["ac"]],
        [{ area: { type: "Feature", geometry: { type: "Polygon", coordinates: [quay] } } }, ["ab"]],
        [{ minSpeed: 0.5 }, ["ab"]],
        [{ between: ["type=Tug", "type=Barge,Ferry"] }, ["ab", "ac"]],
        [{ with: "id=c" }, ["ac", "bc"]],
      ]) {
        const restricted = await graph.restrict(conditions);
        assert.deepEqual(await pairs(restricted), expected, JSON.stringify(conditions));
        assert.deepEqual(restricted.entities, graph.entities);
        restricted.free();
      }
      assert.equal(await graph.count(PAIRS), 3n);
    });

    test("rows keep their attributes in any order, and beside a repeated fix", async () => {
      const rows = [8, 4, 0, 0, 7, 3, 1, 2, 5, 6];
      const picked = (values) => rows.map((row) => values[row]);
      const graph = await createGraph({
        ...boats,
        ids: picked(boats.ids),
        times: picked(boats.times),
        coords: rows.flatMap((row) => boats.coords.slice(2 * row, 2 * row + 2)),
        attributes: { row: rows },
      });
      const restricted = await graph.restrict({ where: "row!=6" });
      assert.deepEqual(await pairs(restricted), ["ab"]);
      assert.deepEqual(restricted.notes, graph.notes);
      assert.deepEqual(await pairs(graph), ["ab", "ac", "bc"]);
    });

    test("a break in a track holds under conditions and in totals", async () => {
      const graph = await createGraph({ ...boats, breaks: [2] });
      const together = { pattern: "edge", radius: 1, tau: 0 };
      const [longest] = await (await graph.restrict({ with: "id=b" })).totals(together);
      assert.deepEqual([longest.total, longest.meetings], [10, 2]);
    });

    test("a restricted graph outlives its parent, is restricted again, and has views", async () => {
      const graph = await createGraph(boats);
      const withTug = await graph.restrict({ with: "type=Tug" });
      graph.free();
      assert.deepEqual(await pairs(await withTug.restrict({ where: "draught<3.5" })), ["ab", "ac"]);
      const view = await withTug.view({ pattern: "edge", radius: 2 });
      assert.equal((await view.update({ tau: 15 })).added.length, 1);
      assert.equal((await view.update({ tau: 5 })).added.length, 1);
    });

    test("points keep their rows, and text compares in any case", async () => {
      const graph = await createGraph(points);
      assert.deepEqual(await pairs(await graph.restrict({ where: "side=süd" })), ["02"]);
      const across = await graph.restrict({ between: ["side=süd", "side=nord"] });
      assert.deepEqual(await pairs(across), ["01", "12"]);
      assert.equal(await graph.count(PAIRS), 3n);
    });

    test("a table's other columns, and a table of entities, are attributes", async () => {
      const bytes = (text) => new TextEncoder().encode(text);
      const list = bytes("source,target,start,end,room\na,b,0,9,hall\nb,c,0,9,yard\n");
      const table = await readTable(list, { entities: bytes("id,age\na,7\nb,8\nc,9\n") });
      const graph = await createGraph(table);
      const count = async (conditions) =>
        (await graph.restrict(conditions)).count({ pattern: "edge", tau: 0 });
      assert.equal(await count({ where: "room=yard" }), 1n);
      assert.equal(await count({ with: "age<=8" }), 2n);
      assert.equal(await count({ where: "age<=8" }), 1n);
    });

    test("speeds take units where the data has them", async () => {
      const table = await readTable(readFileSync("www/public/data/harbor.csv"), {
        maxGap: "10min",
      });
      const underWay = await (await createGraph(table)).restrict({ minSpeed: "2kn" });
      assert.equal(await underWay.count({ pattern: "edge", radius: "300m", tau: "5min" }), 16n);
    });

    test("a test that nothing passes gets a note", async () => {
      const graph = await (await createGraph(boats)).restrict({ where: "type=Tugboat" });
      assert.match(graph.notes.join(), /commonest values are "Barge", "Ferry", "Tug"/);
      assert.equal(await graph.count(PAIRS), 0n);
    });

    test("a bad condition is an error that names its cause", async () => {
      const short = { ...boats, attributes: { type: ["Tug"] } };
      for (const [data, conditions, message] of [
        [boats, { where: "kind=Tug" }, /no attribute "kind"; use "id", "type", "draught"/],
        [boats, { where: "type" }, /has no operator/],
        [boats, { minspeed: 1 }, /minspeed.*use where, area, minSpeed/],
        [boats, { minSpeed: "2kn" }, /minSpeed.*unit/],
        [boats, { between: ["type=Tug"] }, /two tests/],
        [boats, { area: [0, 0, 1] }, /west, south, east, north/],
        [boats, { area: { type: "Polygon", coordinates: [] } }, /empty polygon/],
        [boats, { area: { type: "Point", coordinates: [0, 0] } }, /only GeoJSON polygons/],
        [points, { maxSpeed: 1 }, /do not move/],
        [short, { where: "type=Tug" }, /"type" has 1 .* each of the 9 rows/],
      ]) {
        const restrict = async () => (await createGraph(data)).restrict(conditions);
        await assert.rejects(restrict, { name: "PerdureError", message });
      }
    });
  });
}
