// Tracks, contact lists and groups, through both entries. The engine's own tests hold the properties.
import assert from "node:assert/strict";
import { describe, test } from "node:test";
import * as direct from "perdure";
import * as worker from "perdure/worker";
import { contactTriangles, trackContacts } from "../../benches/peers/flatbush.ts";
import { generateTracks } from "../../benches/track-workloads.ts";

// The trio meets twice, and a fourth joins the first meeting for a while.
const rows = [
  ["ann", "bo", 0, 20],
  ["bo", "cy", 0, 20],
  ["cy", "ann", 1, 6],
  ["ann", "cy", 9, 15],
  ["di", "ann", 2, 4],
  ["di", "bo", 2, 4],
  ["di", "cy", 2, 4],
];
const [sources, targets, starts, ends] = [0, 1, 2, 3].map((at) => rows.map((row) => row[at]));
const list = { kind: "contacts", sources, targets, starts, ends };

// One stands still. The other strays to 1.5 and comes back.
const wobble = {
  kind: "tracks",
  ids: [7, 3, 7, 3, 3],
  times: [0, 0, 12, 12, 6],
  coords: [0, 0, 0, 0, 0, 0, 0, 0, 1.5, 0],
  dim: 2,
  maxGap: 12,
};

const brief = (results) => [...results].map(({ members, start, end }) => [members, start, end]);

async function all(batches) {
  const results = [];
  for await (const batch of batches) results.push(...batch);
  return results;
}

const refuses = (code, message, work) => assert.rejects(async () => work(), { code, message });

for (const [name, { createGraph, createStream }] of Object.entries({ direct, worker })) {
  describe(name, () => {
    test("a trio that meets twice is two results, until a bridge joins them", async () => {
      const graph = await createGraph(list);
      assert.deepEqual(graph.entities, ["ann", "bo", "cy", "di"]);
      const meetings = [
        [[0, 1, 2], 1, 6],
        [[0, 1, 2], 9, 15],
      ];
      assert.deepEqual(brief(await all(graph.list({ tau: 3 }))), meetings);
      assert.deepEqual(await graph.spectrum({}, [0, 3, 6, 7]), [5n, 2n, 1n, 0n]);
      assert.deepEqual((await graph.survey({ tau: 3 })).pointCounts, Float64Array.of(2, 2, 2, 0));
      const witnesses = await graph.witnesses({ pattern: "union" }, 0, 1);
      assert.deepEqual(
        witnesses.members.filter((_, at) => at % 3 === 2),
        Uint32Array.of(2, 3, 2),
      );

      const view = await graph.view({});
      await view.update({ tau: 3 });
      const { added, removed } = await view.update({ bridge: 3 });
      assert.deepEqual([brief(removed), brief(added)], [meetings, [[[0, 1, 2], 1, 15]]]);
      await graph.free();
    });

    test("a batch of groups has offsets", async () => {
      const graph = await createGraph(list);
      const batch = await graph.top({ pattern: "group", tau: 0 }, 9);
      assert.deepEqual(
        [batch.length, batch.arity, batch.offsets],
        [3, 0, Uint32Array.of(0, 3, 6, 10)],
      );
      assert.deepEqual(brief(batch).at(-1), [[0, 1, 2, 3], 2, 4]);
      assert.equal("offsets" in (await graph.top({ tau: 0 }, 1)), false);
      await graph.free();
    });

    test("a herd outlasts the links that it swaps, and follows the bridge", async () => {
      const graph = await createGraph({
        kind: "contacts",
        sources: ["a", "b", "a", "a"],
        targets: ["b", "c", "c", "c"],
        starts: [0, 0, 4, 7],
        ends: [9, 4, 6, 9],
      });
      const query = { pattern: "herd", tau: 5 };
      assert.equal(await graph.count(query), 1n);
      const view = await graph.view(query);
      const first = await view.update({ tau: 5 });
      assert.deepEqual([first.added.arity, brief(first.added)], [0, [[[0, 1, 2], 0, 6]]]);
      const { added, removed } = await view.update({ bridge: 1 });
      assert.deepEqual([brief(removed), brief(added)], [brief(first.added), [[[0, 1, 2], 0, 9]]]);
      await graph.free();
    });

    test("2,000 points at one spot are one group", async () => {
      const zeros = new Float64Array(2000);
      const graph = await createGraph({
        coords: zeros,
        dim: 1,
        starts: zeros,
        ends: zeros.map(() => 1),
      });
      const [group, ...others] = await all(graph.list({ pattern: "group:2", radius: 0, tau: 1 }));
      assert.deepEqual([group.members.length, others, graph.entities], [2000, [], []]);
      await graph.free();
    });

    test("eps forgives wobble, and a view follows it and the radius", async () => {
      const graph = await createGraph(wobble);
      assert.deepEqual([graph.entities, graph.notes], [[7, 3], []]);
      const view = await graph.view({ pattern: "edge", radius: 1 });
      const apart = [
        [[0, 1], 0, 4],
        [[0, 1], 8, 12],
      ];
      assert.deepEqual(brief((await view.update({ tau: 1 })).added), apart);
      assert.equal((await view.update({ eps: 0.49 })).added.length, 0);
      const joined = { members: [0, 1], start: 0, end: 12, durability: 12, exact: false };
      assert.deepEqual([...(await view.update({ eps: 0.5 })).added], [joined]);
      assert.deepEqual(
        [...(await view.update({ radius: 1.5 })).added],
        [{ ...joined, exact: true }],
      );
      await graph.free();
    });

    test("the contacts of a herd are those of a plain search", async () => {
      const data = generateTracks("herds", 60, 300);
      const contacts = trackContacts(data, 1, 80);
      const graph = await createGraph(data);
      for (const tau of [300, 30]) {
        assert.equal(
          Number(await graph.count({ radius: 1, tau })),
          contactTriangles(contacts, tau),
        );
      }
      assert.equal(
        Number(await graph.count({ pattern: "edge", radius: 1, tau: 0 })),
        contacts.length,
      );
      await graph.free();
    });

    test("bad input and unsuitable queries are refused, and the graph stays usable", async () => {
      await refuses("bad_argument", /kind is "track"/, () =>
        createGraph({ ...wobble, kind: "track" }),
      );
      await refuses("bad_argument", /ids\[1\] is NaN/, () =>
        createGraph({ ...wobble, ids: [1, NaN] }),
      );
      await refuses("length_mismatch", /ids has 1 /, () => createGraph({ ...wobble, ids: [1] }));
      await refuses("not_finite", /time of row 4/, () =>
        createGraph({ ...wobble, times: [0, 0, 1, 1, NaN] }),
      );
      for (const metric of ["cosine", () => 1]) {
        await refuses("bad_argument", /euclidean or haversine/, () =>
          createGraph({ ...wobble, metric }),
        );
      }
      await refuses("length_mismatch", /targets has 1/, () =>
        createGraph({ ...list, targets: ["x"] }),
      );
      const groups = { dim: 1, pattern: "group", radius: 1, tau: 1 };
      await refuses("bad_argument", /stream cannot find group/, () => createStream(groups));

      const contacts = await createGraph(list);
      await refuses("bad_argument", /no radius/, () => contacts.count({ radius: 1, tau: 1 }));
      await refuses("bad_argument", /no eps/, () => contacts.view({ eps: 0.1 }));
      assert.equal(await contacts.count({ tau: 6 }), 1n);
      const tracks = await createGraph(wobble);
      await refuses("bad_argument", /radius is undefined/, () => tracks.count({ tau: 1 }));
      await refuses("bad_argument", /bridge is -1/, () =>
        tracks.count({ radius: 1, tau: 1, bridge: -1 }),
      );
      await Promise.all([contacts.free(), tracks.free()]);
    });
  });
}

test("a search for contacts reports its progress, and can be cancelled", async () => {
  const data = generateTracks("herds", 400, 1000);
  const graph = await worker.createGraph(data);
  const stop = new AbortController();
  const shares = [];
  const onProgress = (share) => {
    shares.push(share);
    stop.abort();
  };
  const query = { pattern: "edge", radius: 30, tau: 0 };
  await refuses("cancelled", /./, () => graph.count(query, { signal: stop.signal, onProgress }));
  assert.ok(shares[0] < 0.5, `${shares}`);
  assert.ok((await graph.count({ ...query, radius: 1 })) > 0n);
  await graph.free();
});

test("more contacts than may be held are refused, and the graph stays usable", async () => {
  const ids = Uint32Array.from({ length: 40_000 }, (_, id) => id);
  const coords = Float64Array.from(ids);
  const graph = await worker.createGraph({
    kind: "tracks",
    ids,
    times: coords.map(() => 0),
    coords,
    dim: 1,
  });
  const query = { pattern: "edge", radius: 1e6, tau: 0 };
  await assert.rejects(graph.count(query), ({ code }) => ["limit", "out_of_memory"].includes(code));
  assert.equal(await graph.count({ ...query, radius: 1 }), 39_999n);
  await graph.free();
});
