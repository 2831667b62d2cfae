// Feeds of tracks, contacts and visits, through both entries. The engine's own tests hold the properties.
import assert from "node:assert/strict";
import { describe, test } from "node:test";
import * as direct from "perdure";
import * as worker from "perdure/worker";
import { bundled } from "../support/data.js";

const PAIRS = { kind: "tracks", dim: 1, maxGap: 10, pattern: "edge", radius: 2, tau: 5 };
const spelled = ({ ids, start, end }) => `${ids} ${Math.round(start)} ${Math.round(end)}`;
const reasons = ({ skipped }) => skipped.map(({ row, reason }) => `${row} ${reason}`);

for (const [name, { createStream }] of Object.entries({ direct, worker })) {
  describe(name, () => {
    test("a pair matures, is ongoing and ends, under the ids that it was given", async () => {
      const stream = await createStream(PAIRS);
      const ids = [1, "1"];
      await stream.push({ ids, times: [0, 0], coords: [0, 1] });
      const met = await stream.push({ ids, times: [6, 7], coords: [0, 1] });
      assert.deepEqual(met, { matured: [{ ids, start: 0 }], ended: [], skipped: [] });
      assert.deepEqual([stream.clock, stream.horizon], [7, 6]);
      assert.deepEqual(await stream.ongoing(), met.matured);
      assert.deepEqual((await stream.advance(99)).ended, [{ ids, start: 0, end: 6 }]);
      assert.deepEqual((await stream.finish()).ended, []);
      await assert.rejects(async () => stream.advance(100), /has finished/);
      await stream.free();
      await assert.rejects(async () => stream.ongoing(), { code: "freed" });
    });

    test("a bad row is reported and passed over, and a bad call changes nothing", async () => {
      const stream = await createStream({ ...PAIRS, where: "type!=Tug" });
      const first = { ids: ["a"], times: [5], coords: [0] };
      await assert.rejects(async () => stream.push(first), /no attribute "type"/);
      await assert.rejects(async () => stream.push({ ...first, times: [] }), /times has 0/);
      await stream.push({ ...first, attributes: { type: ["Ferry"] } });
      const events = await stream.push({
        ids: [null, "a", "b", "c", "d", "e", () => {}, "f"],
        times: [5, 5, "soon", 4, 1e9, 6, 6, 6],
        coords: [0, 0, 0, 0, 0, null, 0, 0],
      });
      const expected = ["no_id", "repeated_time", "unreadable_time", "late", "too_far_ahead"];
      assert.deepEqual(
        reasons(events),
        [...expected, "impossible_coordinate", "no_id"].map((reason, row) => `${row} ${reason}`),
      );
      assert.equal(stream.clock, 6);
      await stream.free();
      await assert.rejects(createStream({ ...PAIRS, maxGap: undefined }), /maxGap/);
      await assert.rejects(createStream({ ...PAIRS, minspeed: 1 }), /minspeed/);
      await assert.rejects(createStream({ ...PAIRS, pattern: "sum" }), /cannot follow sum/);
    });

    test("contacts and visits take units and conditions", async () => {
      const options = { pattern: "edge", tau: "1min", timeUnit: "s", with: "id=ann" };
      const spans = { starts: [0, 10, 20], ends: [100, 90, 200] };
      const ids = ["ann", "bo", "cy"];
      for (const [kind, rows, expected] of [
        ["contacts", { sources: ids, targets: ["bo", "cy", "ann"] }, "ann,bo 0 100,ann,cy 20 200"],
        ["visits", { ids, places: ["ann", "ann", "west"] }, "ann,bo 10 90"],
      ]) {
        const stream = await createStream({ kind, ...options });
        await stream.push({ ...rows, ...spans });
        assert.equal((await stream.finish()).ended.map(spelled).join(), expected);
        await stream.free();
      }
    });
  });
}

test("the harbor, pushed in order of time, ends what list gives", async () => {
  const table = await direct.readTable(bundled("harbor"));
  const whole = await direct.createGraph({ ...table, maxGap: "10min" });
  const rows = [...table.times.keys()].sort((a, b) => table.times[a] - table.times[b]);
  const units = { kind: "tracks", dim: 2, metric: "haversine", timeUnit: "ms", maxGap: "10min" };
  for (const [asked, conditions] of [
    [{ pattern: "group:2", eps: 0.2 }, {}],
    [{ pattern: "herd:2", bridge: "2min" }, { minSpeed: "2kn" }],
  ]) {
    const query = { radius: "300m", tau: "5min", ...asked };
    const graph = whole.restrict(conditions);
    const stream = await direct.createStream({ ...units, ...query, ...conditions });
    const ended = [];
    for (let at = 0; at < rows.length; at += 200) {
      const some = rows.slice(at, at + 200);
      const events = stream.push({
        ids: some.map((row) => table.ids[row]),
        times: some.map((row) => new Date(table.times[row])),
        coords: some.flatMap((row) => [table.coords[2 * row], table.coords[2 * row + 1]]),
      });
      ended.push(...events.ended);
    }
    ended.push(...stream.finish().ended);
    const listed = [...graph.list(query)].flatMap((batch) => [...batch]);
    const named = listed.map((one) => ({
      ...one,
      ids: one.members.map((at) => graph.entities[at]),
    }));
    // On Earth, arcs are halved at other times, which moves an end by some milliseconds.
    const inOrder = (all) =>
      all
        .map((one) => ({ ...one, key: one.ids.toSorted().join() }))
        .sort((a, b) => a.key.localeCompare(b.key) || a.start - b.start);
    const [found, expected] = [ended, named].map(inOrder);
    assert.ok(expected.length > 10);
    assert.deepEqual(...[found, expected].map((all) => all.map(({ key }) => key)));
    for (const [at, { start, end }] of found.entries()) {
      assert.ok(Math.abs(start - expected[at].start) + Math.abs(end - expected[at].end) < 10);
    }
  }
});

test("ids that come and go are forgotten, and never mistaken for each other", async () => {
  const stream = await direct.createStream({ kind: "contacts", pattern: "edge", tau: 1 });
  const ended = [];
  for (let time = 0; time < 60; time++) {
    const names = (side) => Array.from({ length: 250 }, (_, at) => `${side} ${time} ${at}`);
    const spans = { starts: Array(250).fill(time), ends: Array(250).fill(time + 3) };
    ended.push(...stream.push({ sources: names("a"), targets: names("b"), ...spans }).ended);
  }
  ended.push(...stream.finish().ended);
  assert.equal(new Set(ended.map(spelled)).size, 60 * 250);
  for (const { ids, start } of ended) {
    assert.ok(ids[0].startsWith(`a ${start} `) && ids[1] === ids[0].replace("a", "b"));
  }
});
