// What a host sets and calls, and which data and settings come of it.
import assert from "node:assert/strict";
import { once } from "node:events";
import { after, test } from "node:test";
import { createGraph, readTable } from "perdure";
import { serve } from "../../scripts/lib/serve.ts";
import { bundled, countIn, MASTS, walkers, YEAR } from "../support/data.js";
import { headless, showing } from "../support/element.js";

const examples = await serve("www/public/data");
after(() => examples.close());

const masts = (t, tau) => showing(t, MASTS, { radius: 5, tau });

test("deltas add up, also when tau is set from inside a listener", async (t) => {
  const view = await masts(t, 9);
  const [held, sizes, taus] = [new Set(), [], [5, 6, 0, 9]];
  view.on("change", ({ delta, count }) => {
    for (const { members } of delta.removed) held.delete(String(members));
    for (const { members } of delta.added) held.add(String(members));
    sizes.push([held.size, Number(count)]);
    if (taus.length > 0) view.tau = taus.shift();
  });
  await view.change({ tau: 8 });
  assert.deepEqual(sizes, [
    [1, 1],
    [4, 4],
    [1, 1],
    [4, 4],
    [0, 0],
  ]);
});

test("a bad value is an error that changes nothing", async (t) => {
  const view = await masts(t, 6);
  for (const [name, value] of [
    ["tau", "5min"],
    ["eps", "lots"],
    ["pattern", "square"],
    ["window", "9,1"],
    ["metric", "taxi"],
    ["src", `${examples.url}missing.csv`],
    ["color-by", "nothing"],
  ]) {
    const before = view.errors.length;
    view.setAttribute(name, value);
    await view.until(() => view.errors.length > before);
    assert.notEqual(view.text("error"), "");
    assert.equal(countIn(await view.settled()), 1, name);
  }
  assert.match(view.text("error"), /no column/);
  assert.deepEqual([view.colorBy, view.src], [null, undefined]);
  // None of them comes back with other data.
  assert.match(await view.change({ data: MASTS.slice(1) }), /^No trios/);
});

test("bad tracks and a bridge for points are refused, and tracks with no fixes are empty", async (t) => {
  const view = await showing(t, walkers(), { radius: 5, tau: 10 });
  assert.equal(countIn(await view.change({ data: { ...walkers(), times: [0] } })), 2);
  assert.match(view.text("error"), /times/i);
  for (const data of [
    { kind: "tracks", ids: [], times: [], coords: [], dim: 2 },
    { kind: "contacts", sources: [], targets: [], starts: [], ends: [] },
  ]) {
    assert.ok(await view.load(data));
    await view.idle();
    assert.equal(view.text("empty"), "There are no rows to show.");
  }
  await view.change({ data: { coords: [0], dim: 1, starts: [0], ends: [1] } });
  await view.change({ bridge: 3 });
  assert.match(view.text("error"), /nothing to bridge/);
});

test("a saved view restores in another element, with its URL", async (t) => {
  const [view, other] = [await masts(t), headless(t)];
  await view.load(`${examples.url}batters.csv`, {
    columns: { coords: "z_homer,z_steal" },
    metric: "chebyshev",
    radius: 0.25,
    tau: 12,
    time: 1990,
  });
  const saved = view.save();
  await other.restore(JSON.parse(JSON.stringify(saved)));
  assert.deepEqual(other.save(), saved);
  assert.match(await other.settled(), /^1,110 trios/);
  await assert.rejects(other.restore({ version: 2 }), /reads version 1/);
});

test("what belongs to one data set is not carried to the next", async (t) => {
  const view = await masts(t, 1);
  await view.restore({ ...view.save(), pattern: "edge", window: [0, 4], selection: [3], time: 2 });
  view.data = [...view.data];
  await once(view, "ready");
  const saved = view.save();
  assert.match(await view.settled(), /^6 pairs/);
  assert.deepEqual([saved.window, saved.selection, saved.time], [null, null, null]);
});

test("a view of a URL is restored after other data took its place", async (t) => {
  const view = await showing(t, MASTS);
  view.src = `${examples.url}ballplayers.csv`;
  await once(view, "ready");
  const saved = { ...view.save(), radius: "250km", tau: "14y" };
  view.data = MASTS;
  await once(view, "ready");
  await view.restore(saved);
  assert.match(await view.settled(), /^2,353 trios/);
  view.setAttribute("window", `${Date.UTC(1950)},${Date.UTC(1990)}`);
  assert.match(await view.settled(), /between 1950-01-01 and 1990-01-01/);
});

test("settings made during a load reach whichever data stays", async (t) => {
  const view = await masts(t, 1);
  let fail;
  const failing = view.load(
    new Promise((_, reject) => {
      fail = reject;
    }),
  );
  view.tau = 6;
  await once(view, "render");
  fail(new Error("no"));
  await assert.rejects(failing, /no/);
  assert.match(await view.settled(), /^1 trio/);
  const loading = view.load(Promise.resolve(view.data.slice(1)), { radius: 5, tau: 6 });
  await view.restore({ version: 1, pattern: "edge", tau: 1 });
  await loading;
  assert.match(await view.settled(), /^3 pairs/);
});

test("out of the document it keeps its view, and the data that was on its way", async (t) => {
  const view = await masts(t, 1);
  const leave = () => {
    view.setConnected(false);
    return view.until(() => !view.session && !view.controller.loading);
  };
  await view.ask({ pattern: "sum" });
  assert.match(await view.ask({ tau: 0 }), /shared some time/);
  const before = view.save();
  await leave();
  assert.deepEqual(view.save(), before);
  view.setConnected(true);
  Object.assign(view, { data: view.data.slice(1), pattern: "edge" });
  await once(view, "render");
  assert.ok(view.controller.loading);
  await leave();
  view.setConnected(true);
  assert.match(await view.settled(), /^3 pairs/);
});

test("a filter keeps the camera, the settings and the row numbers", async (t) => {
  const table = await readTable(bundled("ballplayers"));
  const graph = await createGraph(table);
  const all = [...graph.top({ radius: 250_000, tau: 13 * YEAR }, 1e5)];
  const kept = all.filter(({ members }) => members.every((row) => row % 3 > 0));
  const view = await showing(t, bundled("ballplayers"), { radius: "250km", tau: "14y" });
  await view.ask({ tau: "13y" });
  view.session.scene.camera.look({ x: -88, y: -40, span: 20 });
  const before = view.save();
  assert.ok(before.camera);
  let ids;
  view.on("change", ({ delta, idOf }) => {
    ids = [...delta.added][0]?.members.map(idOf).join();
  });
  view.filter = [1, 2];
  await once(view, "render");
  assert.equal(countIn(await view.change({ filter: (row) => row % 3 > 0 })), kept.length);
  assert.deepEqual(view.save(), before);
  const names = kept[0].members.map((row) => table.names[row]).join(", ");
  assert.ok(view.text("list").startsWith(`${names} `));
  assert.ok(kept.some(({ members }) => members.map((row) => table.ids[row]).join() === ids));
  const csv = await (await view.export("csv")).text();
  assert.ok(csv.includes(ids) && csv.trim().split("\n").length === kept.length + 1);
  await view.choose(0);
  assert.match(view.text("explanation"), /Distances against/);
  assert.doesNotMatch(view.text("explanation"), /too far/);

  await view.change({ filter: [] });
  assert.equal(view.text("empty"), "There are no rows to show.");
  await view.change({ filter: "odd" });
  assert.match(view.text("error"), /give row numbers/);
  assert.equal(countIn(await view.change({ filter: null })), all.length);
});
