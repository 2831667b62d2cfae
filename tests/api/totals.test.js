// Totals, descriptions and their exports, through both entries. The engine's own tests hold the properties.
import assert from "node:assert/strict";
import { describe, test } from "node:test";
import * as direct from "perdure";
import * as worker from "perdure/worker";
import { bundled, walkers } from "../support/data.js";

const PAIRS = { pattern: "edge" };

const school = {
  kind: "contacts",
  sources: ["ann", "bo", "ann", "cy", "=di"],
  targets: ["bo", "ann", "cy", "bo", "ann"],
  starts: [0, 3000, 0, 10, 0],
  ends: [600, 4200, 60, 110, 20],
  attributes: { class_a: ["X", "X", "X", "Y", ""], class_b: ["X", "X", "Y", "X", "X"] },
  timeUnit: "s",
};

// One walks along a line, past another that stands 3 from it.
const passing = {
  kind: "tracks",
  ids: ["walker", "walker", "post", "post"],
  times: [0, 30, 0, 30],
  coords: [0, 0, 90, 0, 41, 3, 41, 3],
  dim: 2,
  timeUnit: "s",
  lengthUnit: "m",
  attributes: { role: ["guest", "", "", "host"] },
};

async function textOf(pieces) {
  const all = [];
  for await (const piece of pieces) all.push(piece);
  return Buffer.concat(all).toString();
}

for (const [name, api] of Object.entries({ perdure: direct, "perdure/worker": worker })) {
  describe(name, () => {
    async function open(t, dataset) {
      const graph = await api.createGraph(dataset);
      t.after(() => graph.free());
      return graph;
    }

    test("totals take units, and come as arrays and as objects", async (t) => {
      const graph = await open(t, school);
      const totals = await graph.totals(PAIRS, { per: "1h", atLeast: "10min" });
      const unknown = { observed: Number.NaN, share: Number.NaN };
      const pair = { members: [0, 1], longest: 600, ...unknown };
      assert.deepEqual(
        [...totals],
        [
          { ...pair, period: 0, meetings: 2, first: 0, last: 3600, total: 1200 },
          { ...pair, period: 3600, meetings: 1, first: 3600, last: 4200, total: 600 },
        ],
      );
      assert.deepEqual([totals.length, totals.total], [2, Float64Array.of(1200, 600)]);
      assert.deepEqual([...(await graph.totals({ ...PAIRS, tau: "11min" })).total], [1200]);
      assert.equal((await graph.totals(PAIRS, { atLeast: "1d" })).length, 0);
    });

    test("totals follow conditions, herds, visits and the ids of points", async (t) => {
      const graph = await open(t, school);
      const across = await graph.restrict({ between: ["class=X", "class=Y"] });
      t.after(() => across.free());
      assert.deepEqual([...(await across.totals(PAIRS)).total], [100, 60]);
      const herds = [...(await graph.totals({ pattern: "herd:3" }))];
      assert.deepEqual(
        herds.map(({ members, total }) => [members.join(), total]),
        [
          ["0,1,2", 110],
          ["0,1,2,3", 20],
        ],
      );

      const stays = { ids: ["a", "b", "a"], starts: [0, 2, 6], ends: [4, 10, 12] };
      const wards = await open(t, { kind: "visits", ...stays, places: ["east", "east", "west"] });
      const [shared] = await wards.totals(PAIRS);
      assert.deepEqual([shared.total, shared.observed], [2, 6]);
      const met = await wards.describe(await wards.top({ ...PAIRS, tau: 0 }, 1));
      assert.deepEqual(met.place, ["east"]);

      const attributes = { team: ["red", "blue", ""] };
      const points = await open(t, { ...stays, coords: [0, 0, 0], dim: 1, attributes });
      const ofPoints = await points.totals({ ...PAIRS, radius: 1 });
      const [{ members, meetings, total, share }] = ofPoints;
      assert.deepEqual([members, meetings, total, share], [[0, 1], 2, 6, 1]);
      assert.deepEqual((await points.totalsBy(ofPoints, "team")).categories, ["red", "blue"]);
    });

    test("the totals of pairs add up by category", async (t) => {
      const graph = await open(t, school);
      const totals = await graph.totals(PAIRS);
      const { categories, members, pairs, total } = await graph.totalsBy(totals, "class");
      assert.deepEqual(
        [categories, [...members], [...pairs], [...total]],
        [
          ["X", "Y", ""],
          [0, 0, 0, 1, 0, 2],
          [1, 2, 1],
          [1800, 160, 20],
        ],
      );
      assert.equal(
        await textOf(api.exportTotals(totals, school, { by: "class", unit: "min" })),
        "class1,class2,meetings,total_min,pairs\nX,X,2,30,1\nX,Y,2,2.667,2\nX,(blank),1,0.333,1\n",
      );
    });

    test("meetings are described, and exported with their units", async (t) => {
      const graph = await open(t, passing);
      const query = { ...PAIRS, radius: "5m", tau: 0 };
      const { closest, closestAt, positions, travelled } = await graph.describe(
        await graph.top(query, 1),
      );
      assert.deepEqual(
        [...closest, ...closestAt, ...positions, ...travelled].map((value) => value.toFixed(6)),
        [3, 41 / 3, 41, 1.5, 0].map((value) => value.toFixed(6)),
      );
      const options = { describe: true, tidy: true, withAttributes: ["role"] };
      assert.equal(
        await textOf(api.exportResults(graph, passing, query, options)),
        "id1,id2,role1,role2,start,end,durability_s,exact,closest_m,closest_at,x,y,travelled_m\n" +
          "walker,post,guest,host,12.3,15,2.7,true,3,13.7,41,1.5,0\n",
      );
      assert.equal(
        await textOf(api.exportTotals(await graph.totals(query), passing)),
        "id1,id2,meetings,total_s,longest_s,first,last,observed_s,share\n" +
          "walker,post,1,2.7,2.7,12.3,15,30,0.08889\n",
      );
    });

    test("one seed gives the same chance as on the command line", async (t) => {
      const graph = await open(t, {
        ...(await api.readTable(bundled("evening"))),
        maxGap: "10min",
      });
      const tugs = await graph.restrict({ where: "type=Tug", minSpeed: "1kn" });
      t.after(() => tugs.free());
      const [{ expected, p }] = await tugs.totals(
        { ...PAIRS, radius: "300m" },
        { shuffles: 19, seed: 5 },
      );
      assert.deepEqual([expected.toPrecision(4), p], ["0.008833", 0.05]);
    });

    test("bad input is refused with its cause", async (t) => {
      const graph = await open(t, school);
      const totals = await graph.totals(PAIRS);
      const batch = await graph.top({ ...PAIRS, tau: 0 }, 1);
      const tracks = await open(t, passing);
      for (const [ask, code, message] of [
        [() => graph.totals(PAIRS, { at_least: 1 }), "bad_argument", /"at_least".*atLeast/],
        [() => graph.totals(PAIRS, { per: "1km" }), "bad_argument", /per is "1km"/],
        [() => graph.totals(PAIRS, { per: 1e-5 }), "limit", /per is .* limit/],
        [() => graph.totals(PAIRS, { shuffles: 9 }), "bad_argument", /tracks or visits/],
        [() => graph.totals(PAIRS, { seed: -1 }), "bad_argument", /seed is -1/],
        [() => graph.totals({ pattern: "sum" }), "bad_argument", /scores/],
        [() => graph.totalsBy(totals, "form"), "bad_argument", /"form".*"class"/],
        [() => graph.totalsBy([...totals], "class"), "bad_argument", /totals is an array/],
        [() => graph.totalsBy({ ...totals, arity: 3 }, "class"), "length_mismatch", /length/],
        [() => graph.describe(batch), "bad_argument", /tracks and of visits/],
        [() => tracks.describe({ ...batch, members: [0, 7] }), "bad_argument", /member 7/],
        [() => textOf(api.exportTotals(totals, passing)), "bad_argument", /not the one/],
        [() => textOf(api.exportTotals(totals, school, { unit: "m" })), "bad_argument", /unit/],
      ]) {
        await assert.rejects(async () => ask(), { code, message });
      }
      assert.equal((await graph.totals(PAIRS)).length, 4);
    });
  });
}

test("shuffles in a worker report progress, and can be cancelled", async (t) => {
  const graph = await worker.createGraph(walkers());
  t.after(() => graph.free());
  const query = { ...PAIRS, radius: 4 };
  const endless = { shuffles: 1e9 };
  for (const ask of [
    (call) => graph.totals(query, endless, call),
    (call) => graph.totals(query, { ...endless, ...call }),
  ]) {
    const control = new AbortController();
    const onProgress = (share) => share > 0 && control.abort();
    await assert.rejects(ask({ signal: control.signal, onProgress }), { code: "cancelled" });
  }
  assert.equal((await graph.totals(query, { shuffles: 3 })).p.length, 3);
});
