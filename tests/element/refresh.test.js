// Newer rows of the same data, and what the viewer keeps.
import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:http";
import { test } from "node:test";
import { countIn, MASTS } from "../support/data.js";
import { headless, showing } from "../support/element.js";

const LANES = { auk: 0, gull: 2, tern: 4, skua: 60, loon: 62 };

/** Birds that go east side by side, in rows from one time to another. */
function flock(from, to, ids = Object.keys(LANES)) {
  const rows = [];
  for (let time = from; time <= to; time += 2)
    for (const id of ids) rows.push({ id, time, x: time, y: LANES[id], lane: `lane ${LANES[id]}` });
  return rows;
}

const REVERSED = Object.keys(LANES).toReversed();
const pairs = (t, more) =>
  showing(t, flock(0, 40), { pattern: "edge", radius: 3, tau: 10, ...more });
const idsOf = (view, rows) => rows.map((row) => view.table.ids[row]).sort();

/** The camera in the data's own coordinates. */
function sight({ camera, session }) {
  const { middles, units } = session.dataset.pointData.layout.scaling;
  const own = [camera.x * units[0] + middles[0], camera.y * units[1] + middles[1]];
  return [...own, camera.span * units[0]].map((part) => part.toFixed(6));
}

test("a refresh keeps the viewer's place, follows ids, and never shows less", async (t) => {
  const view = await pairs(t);
  await view.ask({
    tau: 12,
    radius: 2.5,
    colorBy: "lane",
    selection: [0, 1],
    meeting: 4,
    time: 30,
  });
  view.session.scene.camera.look({ x: 5, y: 20, span: 30 });
  await view.idle();
  const [before, seen] = [view.save(), sight(view)];
  const frames = [];
  const selections = [];
  view.on("select", (detail) => selections.push(detail));
  view.on("render", () => {
    const { state, colourKey, linked } = view.session;
    const parts = [state.picture, state.edges ?? true, colourKey, linked.survey.value];
    frames.push(parts.every(Boolean) && !view.controller.loading);
  });

  assert.equal(await view.refresh(flock(10, 200, REVERSED)), true);
  await view.idle();
  assert.ok(frames.length > 0 && frames.every(Boolean));
  assert.deepEqual(sight(view), seen);
  assert.deepEqual(idsOf(view, view.selection), ["auk", "gull"]);
  const moved = { camera: null, selection: null, meeting: null };
  assert.deepEqual({ ...view.save(), ...moved }, { ...before, ...moved });
  const { ids, start, end } = selections.at(-1);
  assert.deepEqual([ids.toSorted(), start, end], [["auk", "gull"], 10, 200]);
  const { labels, classes } = view.session.colourKey;
  assert.equal(labels[classes[view.table.ids.indexOf("tern")] - 1], "lane 4");
  assert.ok(view.session.state.settings.mostTau >= 190);

  assert.equal(countIn(await view.ask({ radius: 5 })), 4);
  await view.refresh(flock(10, 220, ["gull", "tern"]));
  assert.deepEqual([view.selection, selections.at(-1).ids], [null, []]);
  assert.deepEqual(view.errors, []);
});

test("a filter of rows follows their ids, also while one is away", async (t) => {
  const view = await pairs(t, { filter: [3, 4] });
  await view.refresh(flock(0, 50, ["loon", "auk", "gull"]));
  assert.equal(countIn(await view.settled()), 0);
  await view.refresh(flock(0, 60, REVERSED));
  assert.deepEqual(idsOf(view, view.session.ranking.at(0).members), ["loon", "skua"]);
  assert.equal(countIn(view.sentence), 1);
});

test("of calls that come too fast, one lands and then the latest", async (t) => {
  const view = await pairs(t);
  const ends = [];
  view.on("ready", () => ends.push(view.table.ends[0]));
  const calls = [50, 60, 70, 80].map((end) => view.refresh(flock(0, end)));
  assert.deepEqual(await Promise.all(calls), [true, false, false, true]);
  assert.deepEqual(ends, [50, 80]);

  const overtaken = view.refresh(flock(0, 90));
  view.data = MASTS;
  assert.equal(await overtaken, false);
  await view.idle();
  assert.equal(view.table.starts.length, MASTS.length);
});

test("a refresh takes in what changes while it works, and lets an export finish", async (t) => {
  const view = await pairs(t);
  const refreshed = view.refresh(flock(0, 100));
  Object.assign(view, { tau: 60, filter: (_, id) => id !== "auk" });
  assert.equal(await refreshed, true);
  assert.equal(countIn(await view.settled()), 2);

  const [, csv] = await Promise.all([view.refresh(flock(0, 120)), view.export("csv")]);
  assert.equal((await csv.text()).trim().split("\n").length, 3);
});

test("the place outlasts a spell with no rows, and one out of the document", async (t) => {
  const view = headless(t, { pattern: "edge", radius: 3, tau: 10 });
  await view.refresh(flock(0, 40));
  await view.settled();
  await view.ask({ selection: [3, 4], time: 20, total: "all" });
  await view.refresh([]);
  assert.equal(countIn(await view.settled()), 0);
  await view.refresh(flock(0, 50, REVERSED));
  assert.deepEqual([idsOf(view, view.selection), view.time], [["loon", "skua"], 20]);

  assert.equal(view.total, "all");

  view.setConnected(false);
  await view.until(() => !view.session);
  const refreshed = view.refresh(flock(0, 60));
  view.setConnected(true);
  assert.equal(await refreshed, true);
  assert.deepEqual([idsOf(view, view.selection), view.table.ends[0]], [["loon", "skua"], 60]);
});

test("with no rows given, src is fetched again; a failure is said until one works", async (t) => {
  let rows = MASTS.slice(0, 3);
  const server = createServer((_, reply) => {
    reply.statusCode = rows ? 200 : 503;
    reply.end(JSON.stringify(rows));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  t.after(() => server.close());
  const src = `http://127.0.0.1:${server.address().port}/masts.json`;
  const view = await showing(t, undefined, { src, radius: 5, tau: 1 });
  rows = undefined;
  await assert.rejects(view.refresh(), /503/);
  assert.match(view.text("error"), /503/);
  assert.equal(countIn(view.sentence), 1);
  rows = MASTS;
  await view.refresh();
  assert.deepEqual([countIn(view.sentence), view.text("error"), view.save().src], [4, "", src]);
});

test("the entities of a contact list stay where they are", async (t) => {
  const contact = ([source, target], start) => ({ source, target, start, end: start + 5 });
  const rows = ["ab", "bc", "ca", "cd"].map(contact);
  const view = await showing(t, rows, { pattern: "edge", tau: 1 });
  const placeOf = (id) => {
    const { positions, scaling } = view.session.dataset.pointData.layout;
    const row = view.table.ids.indexOf(id);
    const along = (axis) => positions[2 * row + axis] * scaling.units[axis] + scaling.middles[axis];
    return [along(0).toFixed(6), along(1).toFixed(6)];
  };
  const before = [..."abcd"].map(placeOf);
  await view.refresh([contact("ed", 9), ...rows]);
  assert.deepEqual([..."abcd"].map(placeOf), before);
  assert.equal(countIn(view.sentence), 5);
});
