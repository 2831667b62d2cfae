// The same tests for both entries: awaiting a plain value changes nothing.
import assert from "node:assert/strict";
import { describe, test } from "node:test";
import * as direct from "perdure";
import * as worker from "perdure/worker";
import { bruteTriangles, bundled, grid, keyOf, YEAR } from "../support/data.js";

const trio = { coords: [0, 0, 1, 0, 0, 1], dim: 2, starts: [0, 2, 4], ends: [10, 12, 14] };
const query = { radius: 1.5, tau: 6 };

async function all(batches) {
  const groups = [];
  for await (const batch of batches) groups.push(...batch);
  return groups;
}

async function refuses(code, pattern, work) {
  await assert.rejects(
    async () => work(),
    (error) => {
      assert.ok(error instanceof direct.PerdureError, String(error));
      assert.equal(error.code, code);
      assert.match(error.message, pattern);
      return true;
    },
  );
}

for (const [name, { createGraph, createStream, readTable }] of Object.entries({ direct, worker })) {
  describe(name, () => {
    test("a result has its anchor first, and outlives the graph", async () => {
      const graph = await createGraph(trio);
      const batch = await graph.top(query, 5);
      await graph.free();
      assert.deepEqual([batch.length, batch.arity], [1, 3]);
      assert.deepEqual(batch.members, Uint32Array.of(2, 1, 0));
      assert.deepEqual(
        [...batch],
        [{ members: [2, 1, 0], start: 4, end: 10, durability: 6, exact: true }],
      );
    });

    test("count, list and spectrum agree with brute force", async () => {
      const points = grid(150, 8);
      const graph = await createGraph(points);
      const expected = [0, 3, 7].map((tau) => bruteTriangles(points, 3, tau));
      assert.deepEqual(
        (await all(graph.list({ radius: 3, tau: 0 }))).map(keyOf).sort(),
        expected[0],
      );
      assert.equal(await graph.count({ radius: 3, tau: 3 }), BigInt(expected[1].length));
      assert.deepEqual(
        await graph.spectrum({ radius: 3 }, [0, 3, 7]),
        expected.map(({ length }) => BigInt(length)),
      );
      await graph.free();
    });

    test("deltas add up to the fresh result", async () => {
      const graph = await createGraph(grid(200, 40));
      const view = await graph.view({ radius: 6 });
      const [shown, settings] = [new Map(), { radius: 6 }];
      for (const update of [
        { tau: 5 },
        { tau: 1 },
        { eps: 0.8 },
        { radius: 9 },
        { tau: 4, eps: 0.3 },
      ]) {
        const { added, removed } = await view.update(update);
        assert.ok(added.length + removed.length > 0);
        for (const group of removed) assert.ok(shown.delete(keyOf(group)));
        for (const group of added) shown.set(keyOf(group), group);
        const fresh = await all(graph.list(Object.assign(settings, update)));
        assert.deepEqual(shown, new Map(fresh.map((group) => [keyOf(group), group])));
      }
      await graph.free();
    });

    test("a list of a billion is lazy, and a view of it is refused unchanged", async () => {
      const zeros = new Float64Array(2000);
      const ends = zeros.map((_, row) => (row < 4 ? 2 : 1));
      const graph = await createGraph({ coords: zeros, dim: 1, starts: zeros, ends });
      assert.equal(await graph.count({ radius: 0, tau: 1 }), 1_331_334_000n);
      for await (const batch of graph.list({ radius: 0, tau: 1 })) {
        assert.ok(batch.length > 0 && batch.length < 100_000);
        break;
      }
      const view = await graph.view({ radius: 0 });
      await refuses("limit", /limit of 5000000/, () => view.update({ tau: 1 }));
      assert.equal((await view.update({ tau: 2 })).added.length, 4);
      await refuses("limit", /limit of 3 /, () => view.update({ limit: 3 }));
      assert.equal((await view.update({ tau: 3, limit: 3 })).removed.length, 4);
      await refuses("limit", /limit of 3 /, () => view.update({ tau: 2 }));
      assert.equal((await view.update({ tau: 2, limit: Infinity })).added.length, 4);
      await graph.free();
    });

    test("no points and one point work", async () => {
      for (const times of [[], [1]]) {
        const graph = await createGraph({ coords: times, dim: 1, starts: times, ends: times });
        assert.equal(await graph.count(query), 0n);
        assert.deepEqual(await all(graph.list(query)), []);
        assert.equal((await (await graph.view(query)).update({ tau: 0 })).added.length, 0);
        await graph.free();
      }
    });

    test("bad points are refused with the value and the row", async () => {
      for (const [code, pattern, change] of [
        ["not_finite", /row 1 is NaN/, { coords: [0, 0, NaN, 0, 0, 1] }],
        ["not_finite", /end of row 2 is Infinity/, { ends: [10, 12, Infinity] }],
        ["length_mismatch", /coords has 6 values/, { dim: 3 }],
        ["length_mismatch", /ids has 1 values/, { ids: ["a"] }],
        ["end_before_start", /row 2 ends at 3/, { ends: [10, 12, 3] }],
        ["bad_argument", /starts\[1\] is null/, { starts: [0, null, 4] }],
        ["bad_argument", /dim is 1.5/, { dim: 1.5 }],
        ["bad_argument", /ends is undefined/, { ends: undefined }],
        ["bad_argument", /unknown metric "crow"/, { metric: "crow" }],
      ]) {
        await refuses(code, pattern, () => createGraph({ ...trio, ...change }));
      }
    });

    test("a bad query is refused, and everything stays usable", async () => {
      const graph = await createGraph(trio);
      const view = await graph.view(query);
      for (const [pattern, change] of [
        [/tau is -1/, { tau: -1 }],
        [/tau is NaN/, { tau: NaN }],
        [/radius is -2/, { radius: -2 }],
        [/radius is "5km"/, { radius: "5km" }],
        [/eps is 1.1/, { eps: 1.1 }],
      ]) {
        await refuses("bad_argument", pattern, () => graph.count({ ...query, ...change }));
        await refuses("bad_argument", pattern, () => all(graph.list({ ...query, ...change })));
        await refuses("bad_argument", pattern, () => view.update(change));
      }
      await refuses("bad_argument", /the query is undefined/, () => graph.count());
      await refuses("bad_argument", /k is -1/, () => graph.top(query, -1));
      assert.equal(await graph.count(query), 1n);
      assert.equal((await view.update({ tau: 6 })).added.length, 1);
      await graph.free();
    });

    test("freeing is safe to repeat, and use after it is an error", async () => {
      const graph = await createGraph(trio);
      const [first, second, list] = [
        await graph.view(query),
        await graph.view(query),
        graph.list(query),
      ];
      await first.free();
      first[Symbol.dispose]();
      await refuses("freed", /view was freed/, () => first.update({ tau: 1 }));
      graph[Symbol.dispose]();
      await graph.free();
      await refuses("freed", /graph was freed/, () => graph.count(query));
      await refuses("freed", /graph was freed/, () => second.update({ tau: 1 }));
      await refuses("freed", /graph was freed/, () => all(list));
      await second.free();
    });

    test("a pair's witnesses add up to its score", async () => {
      const graph = await createGraph({
        coords: [0, 0, 0, 0],
        dim: 1,
        starts: [0, 0, 1, 5],
        ends: [9, 9, 4, 20],
      });
      const sum = { pattern: "sum", radius: 0, tau: 7 };
      assert.deepEqual(await all(graph.list(sum)), [
        { members: [1, 0], start: 0, end: 9, durability: 7, exact: true },
      ]);
      const triangles = await graph.witnesses(sum, 0, 1);
      assert.deepEqual([...triangles.members, ...triangles.durabilities], [1, 0, 2, 1, 0, 3, 3, 4]);
      assert.deepEqual(
        [...(await graph.witnesses({ ...sum, pattern: "union:1" }, 1, 0)).members],
        [1, 0, 3],
      );
      await refuses("bad_argument", /rows 0 and 9/, () => graph.witnesses(sum, 0, 9));
      await refuses("bad_argument", /must be positive/, () => graph.count({ ...sum, tau: 0 }));
      await graph.free();
    });

    test("a stream reports a pattern twice, and a refused call changes nothing", async () => {
      const stream = await createStream({ dim: 1, pattern: "edge", radius: 1, tau: 5 });
      const nothing = { matured: [], ended: [] };
      assert.deepEqual(await stream.open("1", [0], 0), nothing);
      assert.deepEqual(await stream.open(1, [1], 2), nothing);
      await refuses("unknown_id", /id "x" is not open/, () => stream.close("x", 99));
      await refuses("already_open", /id 1 is already open/, () => stream.open(1, [0], 99));
      await refuses("time_went_back", /time 1 is before 2/, () => stream.advance(1));
      await refuses("bad_argument", /id is an object/, () => stream.open({}, [0], 99));
      assert.deepEqual(await stream.advance(7), {
        matured: [{ ids: [1, "1"], start: 2 }],
        ended: [],
      });
      assert.deepEqual(await stream.close("1", 9), {
        matured: [],
        ended: [{ ids: [1, "1"], start: 2, end: 9 }],
      });
      await stream.free();
      await refuses("freed", /stream was freed/, () => stream.advance(10));
      await refuses("bad_argument", /cannot follow sum/, () =>
        createStream({ dim: 1, pattern: "sum", radius: 1, tau: 1 }),
      );
    });

    test("readTable takes text, bytes and a Blob, and feeds createGraph", async () => {
      const bytes = bundled("ballplayers");
      const table = await readTable(new Blob([bytes]));
      assert.deepEqual(await readTable(bytes), table);
      assert.deepEqual(await readTable(bytes.toString()), table);
      assert.deepEqual([table.metric, table.timeUnit, table.dim], ["haversine", "ms", 2]);
      assert.deepEqual(
        [table.ids[1], table.names[1], table.starts[1]],
        ["aaronha01", "Hank Aaron", Date.UTC(1954, 3, 13)],
      );
      const graph = await createGraph(table);
      assert.equal(await graph.count({ radius: 250_000, tau: 14 * YEAR }), 2353n);
      await graph.free();
      await refuses("bad_argument", /no column "nope"/, () => readTable(bytes, { start: "nope" }));
    });
  });
}

test("a long call in the worker reports progress, and cancelling leaves the view as it was", async () => {
  const graph = await worker.createGraph(grid(200_000, 600));
  const view = await graph.view({ radius: 4 });
  const controller = new AbortController();
  const options = { signal: controller.signal, onProgress: () => controller.abort() };
  await refuses("cancelled", /cancelled/, () => view.update({ tau: 2 }, options));
  const { added } = await view.update({ tau: 9 });
  assert.equal(BigInt(added.length), await graph.count({ radius: 4, tau: 9 }));
  await graph.free();
});

test("overlapping updates in the worker apply in order", async () => {
  const graph = await worker.createGraph(grid(20_000, 200));
  const view = await graph.view({ radius: 4 });
  const deltas = await Promise.all([2, 8, 5].map((tau) => view.update({ tau })));
  const net = deltas.reduce((sum, { added, removed }) => sum + added.length - removed.length, 0);
  assert.equal(BigInt(net), await graph.count({ radius: 4, tau: 5 }));
  await graph.free();
});

test("a caller's distance gives the same answer, and its failures are ordinary errors", async () => {
  const points = grid(80, 6);
  const { coords, starts, ends } = points;
  let sabotage;
  const metric = (i, j) =>
    sabotage?.() ??
    Math.sqrt((coords[2 * i] - coords[2 * j]) ** 2 + (coords[2 * i + 1] - coords[2 * j + 1]) ** 2);
  const graph = await direct.createGraph({ starts, ends, metric });
  const count = () => graph.count({ radius: 2, tau: 1 });
  const boom = new Error("boom");
  for (const [pattern, fault] of [
    [/rows \d+ and \d+ failed: boom/, () => assert.fail(boom)],
    [/is NaN/, () => NaN],
    [/is -1/, () => -1],
    [/may not call Perdure/, count],
    [/may not call Perdure/, () => graph.free()],
  ]) {
    sabotage = fault;
    await refuses("bad_distance", pattern, count);
  }
  sabotage = undefined;
  assert.equal(count(), BigInt(bruteTriangles(points, 2, 1).length));
  await refuses("bad_distance", /is NaN/, () =>
    direct.createGraph({ starts, ends, metric: () => NaN }),
  );
  await refuses("bad_argument", /cannot reach a worker/, () =>
    worker.createGraph({ starts, ends, metric }),
  );
});
