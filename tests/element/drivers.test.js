// How the picture follows a query: past its budget, through long work, and from a feed.
import assert from "node:assert/strict";
import { test } from "node:test";
import { createGraph, readTable } from "perdure";
import { EXAMPLES } from "../../www/app/examples.ts";
import { bundled, countIn, MASTS } from "../support/data.js";
import { headless, showing } from "../support/element.js";

test("a billion results are counted, and only the most durable are drawn", async (t) => {
  const table = await readTable(bundled("ballplayers"));
  const total = (await createGraph(table)).count({ radius: 3_000_000, tau: 0 });
  assert.ok(total > 1e9);
  const view = await showing(t, table, { radius: "250km", tau: "14y" });
  await view.ask({ radius: "3000km" });
  const sentence = await view.ask({ tau: 0 });
  assert.match(sentence, /^[\d.]+ billion trios/);
  assert.ok(
    sentence.endsWith(`Showing the 10,000 most durable of ${total.toLocaleString("en")}.`),
    sentence,
  );
  await view.ask({ radius: "250km" });
  assert.equal(countIn(await view.ask({ tau: "14y" })), 2353);
});

test("another budget keeps the view and what is drawn, and moves only the difference", async (t) => {
  const table = await readTable(bundled("ballplayers"));
  const graph = await createGraph(table);
  const view = await showing(t, table, { radius: "250km", tau: "14y" });
  const { drawn, query } = view.session.state.picture;
  const name = ({ members, start }) => `${[...members].sort()} ${start}`;
  let length = 2353;
  view.on("change", ({ delta, isFresh }) => {
    assert.ok(!isFresh);
    if (delta) length += delta.added.length - delta.removed.length;
  });
  const follow = async (budget, tau) => {
    view.budget = budget;
    const best = [...graph.top({ radius: query.radius, tau }, budget)];
    await view.until(() => drawn.slots.length === best.length);
    await view.settled();
    const { picture } = view.session.state;
    assert.equal(picture.drawn, drawn);
    const shown = Array.from({ length: drawn.slots.length }, (_, slot) => drawn.slots.result(slot));
    assert.deepEqual(shown.map(name).sort(), best.map(name).sort());
    assert.equal(length, best.length);
  };
  for (const budget of [1000, 300, 2000, 5000, 7, 12_000]) await follow(budget, query.tau);
  await view.ask({ tau: "8y" });
  for (const budget of [20_000, 11_000]) await follow(budget, view.session.query.tau);
});

test("in the crowd a slow count suggests eps, which then finishes it", async (t) => {
  const view = headless(t, { budget: 2000 });
  await EXAMPLES.crowd.open(view, EXAMPLES.crowd.state);
  await view.until(() => view.text("busy")?.includes("Raising ε can make a large count quicker."));
  assert.match(await view.ask({ eps: 1 }), /^[\d.]+ billion trios/);
});

test("a feed draws what it passed over once there is room, and outlasts a refusal", async (t) => {
  const view = await showing(t, MASTS, { radius: 5, tau: 1 });
  const options = { radius: 5, tau: 1, bounds: [0, 0, 4, 3] };
  await assert.rejects(view.live({ ...options, pattern: "sum" }), { code: "bad_argument" });
  assert.match(await view.settled(), /^4 trios were/);
  view.budget = 4;
  const feed = await view.live(options);
  for (let id = 0; id < 6; id++) feed.open(id, [id / 2, id % 2], 0);
  feed.advance(2);
  await view.says("Showing 4 of 20");
  let last;
  view.on("change", (detail) => {
    last = detail;
  });
  for (const id of [0, 1]) feed.close(id, 3);
  await view.until(() => last?.count === 4n && last.drawn === 4);
  view.setAttribute("pattern", "sum");
  await view.until(() => view.text("error").includes("sum"));
  assert.equal(view.pattern, "triangle");
  assert.match(await view.settled(), /^4 trios are/);
});
