// What a dashboard does to the element: it replaces data, filters it, restores views, and errs.
import assert from "node:assert/strict";
import { once } from "node:events";
import { test } from "node:test";
import { readTable } from "perdure";
import { bundled, countIn, MASTS, walkers } from "../support/data.js";
import { headless, showing } from "../support/element.js";

const masts = (t, more) => showing(t, MASTS, { radius: 5, tau: 1, ...more });

function heard(view, name) {
  const details = [];
  view.on(name, (detail) => details.push(detail));
  return details;
}

test("new data keeps what a viewer chose, and the ends of a slider that is held", async (t) => {
  const view = await showing(t, walkers());
  const ends = () => ["mostRadius", "mostTau"].map((end) => view.session.state.settings[end]);
  const before = ends();
  const chosen = { radius: 0.75 * before[0], tau: 7, bridge: 3 };
  view.session.gesture.press();
  await view.ask(chosen);
  await view.change({ data: walkers() });
  assert.deepEqual([view.radius, view.tau, view.bridge], Object.values(chosen));
  assert.deepEqual(ends(), before);
  view.session.gesture.release();
  await view.change({ data: MASTS });
  assert.deepEqual([view.radius, view.tau, ends()[0]], [chosen.radius, 7, before[0]]);
  // They mean nothing in other units.
  await view.change({ data: [{ lat: 1, lon: 2, start: "2024-01-01", end: "2024-01-09" }] });
  assert.deepEqual([view.errors, typeof view.tau], [[], "string"]);
});

test("select and hover fire when a filter or new data clears them, and not otherwise", async (t) => {
  const view = await masts(t);
  const [selects, hovers] = [heard(view, "select"), heard(view, "hover")];
  const rowsOf = (details) => details.map(({ rows }) => rows);
  await view.ask({ selection: [0, 1, 2] });
  await view.change({ filter: [0, 1, 2] });
  view.session.touch({ members: [0] });
  await view.change({ filter: [1, 2, 3] });
  await view.ask({ selection: [3] });
  await view.change({ data: [...MASTS] });
  assert.deepEqual(rowsOf(selects), [[0, 1, 2], [], [3], []]);
  assert.deepEqual(rowsOf(hovers), [[0], []]);
});

test("an array that is given again counts if it has changed", async (t) => {
  const [data, filter] = [MASTS.slice(0, 3), [0, 1]];
  const view = await showing(t, data, { radius: 5, tau: 1, pattern: "edge", filter });
  const { session } = view;
  await view.change({ data, filter });
  assert.equal(view.session, session);
  filter.push(2, 3);
  assert.equal(countIn(await view.change({ filter })), 3);
  data.push(MASTS[3]);
  assert.equal(countIn(await view.change({ data })), 6);
});

test("the filter outlasts load, and a restore before ready", async (t) => {
  const view = headless(t, { data: MASTS, filter: [0, 1, 3] });
  await view.restore({ version: 1, radius: 5, tau: 1 });
  assert.equal(countIn(await view.settled()), 1);
  await view.load([...MASTS], { pattern: "edge", radius: 5, tau: 1 });
  assert.deepEqual([countIn(await view.settled()), view.filter], [3, [0, 1, 3]]);
});

test("a view that is restored over no rows waits for them, and is used once", async (t) => {
  const camera = { x: 1, y: 2, span: 30 };
  const place = { selection: [0, 1, 2], meeting: 60, camera };
  for (const waits of [true, false]) {
    const view = headless(t, { data: [] });
    const selects = heard(view, "select");
    if (waits) await view.settled();
    const restored = view.restore({ version: 1, radius: 5, tau: 10, ...place });
    if (waits) await restored;
    await view.change({ data: walkers() });
    const { selection, meeting } = view;
    assert.deepEqual({ selection, meeting, camera: view.camera }, place);
    assert.equal(selects.length, 1);
    assert.ok(selects[0].start > 40 && selects[0].end === 100);
    if (!waits) continue;
    await view.change({ data: walkers() });
    assert.deepEqual([view.selection, view.camera, view.errors], [null, null, []]);
  }
});

test("a filter is given the id, and sees the table that it is for", async (t) => {
  const seen = new Map();
  const view = await masts(t);
  const filter = (row, id) => seen.set(id, view.table.ids[row]) && id !== "tern";
  await view.change({ data: walkers(), pattern: "edge", tau: 10, filter });
  assert.deepEqual([...seen.keys()], ["auk", "gull", "tern", "skua"]);
  assert.deepEqual([...seen.values()], [...seen.keys()]);
  assert.equal(countIn(view.sentence), 1);
});

test("a bad property is reported, and the good ones beside it hold", async (t) => {
  const basemap = { url: "/{z}/{x}/{y}.png" };
  const view = await masts(t, { basemap, locale: "de", eps: 7, window: [9, 1], time: 4 });
  const named = () => view.errors.splice(0).map(({ message }) => /\w+/.exec(message)[0]);
  assert.deepEqual(named().sort(), ["basemap", "eps", "the"]);
  assert.deepEqual([view.locale, view.time, countIn(view.sentence)], ["de", 4, 4]);
  assert.notEqual(view.text("error"), "");

  await view.change({ tau: 6, radius: "far", readout: "some", panels: "status" });
  assert.deepEqual(named(), ["radius", "readout"]);
  assert.deepEqual([view.tau, view.radius, view.panels], [6, 5, "status"]);
  await view.change({ metric: "taxi", pattern: "edge" });
  assert.deepEqual([view.errors.splice(0).length, view.pattern], [1, "edge"]);
  // The good ones stand for later data, and the bad ones are gone.
  await view.change({ data: [...MASTS] });
  assert.deepEqual([view.errors, view.tau, view.pattern], [[], 6, "edge"]);
});

test("times from Date.now() take units, and for other numbers the error names a cure", async (t) => {
  const anHourFrom = (start) => MASTS.map(({ x, y }) => ({ x, y, start, end: start + 3_600_000 }));
  const asked = { radius: 5, tau: "10min" };
  const present = await showing(t, anHourFrom(Date.UTC(2025, 0, 1, 9)), asked);
  assert.match(present.sentence, /^4 trios .* 10\+ minutes/);

  const view = headless(t, { data: anHourFrom(0), ...asked });
  await once(view, "render");
  await view.until(() => view.errors.length > 0);
  const [, cure] = /set columns to (\{.*?\}) if they are from Date.now/.exec(view.text("error"));
  assert.match(await view.change({ columns: cure }), /^4 trios .* 10\+ minutes/);

  await view.change({ data: null });
  assert.equal(view.text("empty"), "There are no rows to show.");
});

test("the last sentence goes while another file loads, and stays for another filter", async (t) => {
  const view = await masts(t);
  view.filter = [0, 1, 2];
  assert.match(await view.until(() => view.controller.loading), /^4 trios/);
  await view.settled();
  void view.load(new Promise(() => {}));
  assert.equal(view.sentence, "Loading…");
  view.controller.cancel();
  assert.match(view.sentence, /^1 trio/);
});

test("a saved view has the framing on screen, if its settings would open on another", async (t) => {
  const view = await showing(t, await readTable(bundled("ballplayers")), {
    radius: "250km",
    tau: "14y",
  });
  const { camera } = view.session.scene;
  camera.resize(800, 500);
  assert.equal(view.save().camera, null);
  await view.ask({ tau: "17y" });
  assert.deepEqual([view.save().camera, view.camera], [camera.sight, null]);
});
