// The values that settings take where nobody gave them, and what is said of the results.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { createGraph, readTable } from "perdure";
import { EXAMPLES } from "../../www/app/examples.ts";
import { pointsOf, readDots } from "../../www/app/link.ts";
import { emptinessOf } from "../../www/element/session/emptiness.ts";
import { bundled, CHAIN, countIn, grid, YEAR } from "../support/data.js";
import { headless, showing } from "../support/element.js";

const chain = pointsOf(readDots(CHAIN));

test("tau is chosen afresh for a sum, and comes back, unless the host has set it", async (t) => {
  const view = headless(t);
  await EXAMPLES.forum.open(view, EXAMPLES.forum.state);
  const first = countIn(await view.settled());
  const count = countIn(await view.ask({ pattern: "sum" }));
  assert.ok(count >= 1500 && count < 3000, String(count));
  assert.notEqual(view.tau, "600d");
  assert.equal(countIn(await view.ask({ pattern: "triangle" })), first);
  await view.change({ tau: "900d" });
  await view.ask({ pattern: "sum" });
  assert.equal(view.tau, "900d");
});

test("a file opens with room on both sides of tau, and a radius that still means near", async (t) => {
  const view = headless(t);
  const opening = async (lifespanOf) => {
    const { coords } = grid(2000, 1000);
    const spans = Array.from({ length: 2000 }, (_, row) => lifespanOf(row));
    const [starts, ends] = [0, 1].map((side) => spans.map((span) => span[side]));
    await view.load({ coords, dim: 2, starts, ends });
    assert.ok(countIn(await view.settled()) > 10);
    return view.save();
  };
  // A third share one placeholder for a start, and so the greatest length.
  const placeheld = await opening((row) => (row % 3 ? [200 - (row % 101), 300] : [0, 300]));
  assert.ok(placeheld.tau <= 270, `tau is ${placeheld.tau}`);
  // Each has few contemporaries, and those are far away.
  const sparse = await opening((row) => [5 * row, 5 * row + 20 + (row % 60)]);
  assert.ok(sparse.radius < 100 && sparse.tau > 0, JSON.stringify(sparse));
});

test("an empty answer is explained, and its fix gives results", async (t) => {
  const view = await showing(t, chain, { radius: 10, tau: 5, window: [1, 4] });
  for (const [state, reason] of [
    [{}, "This period is shorter than τ. Set τ to 3"],
    [{ window: null, tau: 20 }, "The most durable trio reaches 9, which is short of τ. Set τ to 9"],
    [{ radius: 6 }, "There is no trio within this distance, however brief. Set r to 12"],
  ]) {
    assert.equal(countIn(await view.change(state)), 0);
    assert.equal(view.text("empty"), reason);
    const { fix } = emptinessOf(view.session.state, view.session.linked.best.value);
    assert.equal(countIn(await view.ask(fix.state)), 1);
    assert.equal(view.text("empty"), undefined);
  }
  await view.change({ pattern: "clique:6" });
  assert.equal(view.text("empty"), "Fewer than 6 were ever present at the same time.");
});

test("the playhead's date is on the map and in the sentence, and eps is accounted for", async (t) => {
  const table = await readTable(bundled("ballplayers"));
  const graph = await createGraph(table);
  const query = { radius: 250_000, tau: 16 * YEAR, eps: 0.5 };
  const time = Date.UTC(1985, 0);
  const view = await showing(t, table, { ...query, time });
  const alive = graph.survey(query, [time]).alive[0];
  assert.ok(view.sentence.includes(`At 1985-01-01, ${alive} of them are together.`));
  assert.equal(view.text("clock"), "1985-01-01");
  const marked = view.text("list").match(/ε/g).length;
  assert.equal(marked, [...graph.top(query, 60)].filter(({ exact }) => !exact).length);
  await view.load(chain, { radius: 10, tau: 5, eps: 0.1 });
  assert.match(await view.settled(), /Must: 10, may: 11\. ε added none, as/);
});

const folder = process.env.PERDURE_REFERENCE_DATA;
if (folder) {
  test("the floods, the weather stations and the fires open on values that suit them", async (t) => {
    const view = headless(t);
    const opened = async (path) => {
      await view.load(readFileSync(`${folder}/${path}`));
      return view.settled();
    };
    assert.match(await opened("messy/FloodArchive.xlsx"), /within 1,\d00 km .* [1-9]\d*\+ days/);
    assert.match(await opened("check/weather_stations.csv"), /shared 1\d\d\+ years/);
    await opened("messy/California_Fire_Incidents.csv");
    assert.equal(new Date(view.session.dataset.period[0]).getUTCFullYear(), 2013);
  });
}
