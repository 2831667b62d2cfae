// Totals in the element, and the matrix and the storyline, against sums made by hand.
import assert from "node:assert/strict";
import { test } from "node:test";
import { createGraph } from "perdure";
import { resultsProps } from "../../www/element/host/list-props.ts";
import { emptinessOf } from "../../www/element/session/emptiness.ts";
import { axisOf, matrixOf } from "../../www/element/session/matrix.ts";
import { seriate } from "../../www/element/session/seriation.ts";
import { companiesOf, storyOf } from "../../www/element/session/story.ts";
import { heightsOf } from "../../www/render/charts/storyline.ts";
import { countIn, grid, keyOf, walkers } from "../support/data.js";
import { showing } from "../support/element.js";

/** Seeded contacts among nine, at whole times, of which many touch or have no length. */
function contacts(seed) {
  const { coords, starts, ends } = grid(120, 9, seed);
  const shift = (row) => 12 * (row % 5);
  const rows = [...starts.keys()].filter((row) => coords[2 * row] !== coords[2 * row + 1]);
  const [sources, targets] = [0, 1].map((end) => rows.map((row) => `e${coords[2 * row + end]}`));
  const classes = (ids) => ids.map((id) => (id < "e4" ? "low" : "high"));
  return {
    kind: "contacts",
    sources,
    targets,
    starts: rows.map((row) => starts[row] + shift(row)),
    ends: rows.map((row) => ends[row] + shift(row)),
    attributes: { class_a: classes(sources), class_b: classes(targets) },
  };
}

const drawnIn = ({ session }) => {
  const { slots } = session.state.picture.drawn;
  return Array.from({ length: slots.length }, (_, slot) => slots.result(slot));
};
const listOf = ({ session, controller }) =>
  resultsProps(session, session.state.picture, undefined, controller.meetingPanels);
const rowsOf = (list) =>
  Array.from({ length: list.ranking.length }, (_, at) => list.ranking.at(at));
const fixesOf = ({ session: { state, linked } }) =>
  emptinessOf(state, linked.best.value, linked.reachesInTotal.value);

test("in total, the picture holds just the meetings of the totals that reach tau", async (t) => {
  const data = contacts(5);
  const graph = await createGraph(data);
  const view = await showing(t, data, { pattern: "edge", tau: 1 });
  for (const [pattern, total] of [
    ["edge", "all"],
    ["edge", 10],
    ["triangle", "all"],
    ["herd:3", 7],
  ]) {
    for (const [tau, bridge] of [
      [6, 0],
      [0, 0],
      [2, 0],
      [2, 3],
      [500, 3],
    ]) {
      const sentence = await view.ask({ pattern, total, tau, bridge });
      const per = total === "all" ? undefined : total;
      const expected = [...graph.totals({ pattern, bridge }, { per, atLeast: tau })];
      const keys = expected.map((own) => `${keyOf(own)} ${own.period ?? 0}`);
      const found = new Map();
      for (const { start, end, durability, ...meeting } of drawnIn(view)) {
        const key = `${keyOf(meeting)} ${per ? per * Math.floor(start / per) : 0}`;
        const [meetings = 0, length = 0] = found.get(key) ?? [];
        found.set(key, [meetings + 1, length + end - start, durability]);
      }
      const wanted = expected.map(({ meetings, total }, at) => [
        keys[at],
        [meetings, total, total],
      ]);
      assert.deepEqual(found, new Map(wanted), sentence);
      assert.equal(countIn(sentence), new Set(expected.map(keyOf)).size);
      assert.deepEqual(
        rowsOf(listOf(view)).map(({ total }) => total),
        expected,
      );
    }
  }
  assert.deepEqual(view.errors, []);
});

test("totals are sorted, narrowed to partners, saved and exported", async (t) => {
  const data = contacts(8);
  const all = [...(await createGraph(data)).totals({ pattern: "edge" }, { atLeast: 12 })];
  const view = await showing(t, data, { pattern: "edge", tau: 12, total: "all", sort: "meetings" });
  assert.match(
    view.sentence,
    /^\d+ pairs were in contact for 12\+ units of time in total\. That is from \d+ meetings\.$/,
  );
  const counts = all.map(({ meetings }) => meetings).sort((a, b) => b - a);
  assert.deepEqual(
    rowsOf(listOf(view)).map(({ total }) => total.meetings),
    counts,
  );
  const lines = (await (await view.export("csv")).text()).trim().split("\n");
  assert.match(lines[0], /^id1,id2,meetings,total/);
  assert.equal(lines.length, all.length + 1);

  await view.change({ selection: [0] });
  const partners = rowsOf(listOf(view));
  assert.deepEqual(
    partners.map(keyOf).sort(),
    all
      .filter(({ members }) => members.includes(0))
      .map(keyOf)
      .sort(),
  );
  listOf(view).onChoose(partners[1]);
  await view.idle();
  assert.equal(listOf(view).selected, 1);
  assert.match(
    view.text("explanation"),
    new RegExp(`In total ${partners[1].total.total}, which reaches`),
  );

  const saved = view.save();
  const again = await showing(t, data, {});
  await again.restore(saved);
  assert.equal(await again.idle(), view.sentence);
  assert.deepEqual([saved.total, saved.sort], ["all", "meetings"]);
});

test("the matrix adds pairs up by entity or by category, and its table says the same", async (t) => {
  const data = contacts(3);
  const view = await showing(t, data, {
    pattern: "edge",
    tau: 5,
    total: "all",
    chart: "matrix",
    by: "class",
  });
  const { table, length } = view.session.state.picture.summed;
  const classOf = (row) => (view.session.dataset.idOf(row) < "e4" ? "low" : "high");
  const totals = rowsOf(listOf(view)).map(({ total }) => total);
  const csv = await (await view.export("csv")).text();
  for (const keyOfRow of [(row) => row, classOf]) {
    const { keys, cellAt } = matrixOf(table, length, axisOf(table, keyOfRow));
    for (const [row, one] of keys.entries()) {
      for (const [column, other] of keys.entries()) {
        const own = totals.filter(
          ({ members }) => members.map(keyOfRow).sort().join() === [one, other].sort().join(),
        );
        const sum = own.reduce((sum, { total }) => sum + total, 0);
        assert.equal(cellAt(row, column)?.total ?? 0, sum);
        if (keyOfRow === classOf)
          assert.match(csv, new RegExp(`^(${one},${other}|${other},${one}),.*\\b${sum}\\b`, "m"));
      }
    }
  }
  assert.deepEqual(view.errors, []);
});

test("tracks have shares, a test against chance, and described meetings", async (t) => {
  const query = { pattern: "edge", radius: 4 };
  const view = await showing(t, walkers(), { ...query, tau: 10 });
  assert.match(view.sentence, /^5 meetings of 3 pairs that stayed within/);
  view.text("list");
  await view.idle();
  assert.match(view.text("list"), /^auk, gull 100 closest 3 · 0/);
  assert.match(await (await view.export("described")).text(), /^id1,id2,.*closest/);
  await view.change({ total: "all", shuffles: 19, sort: "p" });
  const tested = [...(await createGraph(walkers())).totals(query, { shuffles: 19 })];
  assert.deepEqual(
    rowsOf(listOf(view))
      .map(({ total }) => total)
      .sort((a, b) => b.total - a.total),
    tested,
  );
  assert.match(await (await view.export("csv")).text(), /^id1,.*,share,expected,p\n/);
});

test("an empty answer offers the total, or a longer gap, where that would help", async (t) => {
  const spans = { starts: [0, 10], ends: [4, 14] };
  const twice = { kind: "contacts", sources: ["a", "a"], targets: ["b", "b"], ...spans };
  const view = await showing(t, twice, { pattern: "edge", tau: 6 });
  assert.match(view.text("empty"), /^Nothing lasts τ in one go, but something does in total\./);
  assert.equal(countIn(await view.ask(fixesOf(view).fix.state)), 1);

  // The two go together, but one reports only every 20.
  const times = [...Array(101).keys(), 0, 20, 40, 60, 80, 100];
  const ids = times.map((_, row) => (row > 100 ? "slow" : "quick"));
  const notes = [{ option: "maxGap", message: "The gap is 5." }];
  const tracks = {
    kind: "tracks",
    ids,
    times,
    coords: times.flatMap((time) => [time, 0]),
    dim: 2,
    maxGap: 5,
  };
  await view.load(
    { ...tracks, notes: [notes[0].message], noteDetails: notes },
    { pattern: "edge", radius: 1, tau: 30 },
  );
  await view.idle();
  assert.match(
    view.text("empty"),
    /^slow has a fix only every 20, .* Allow silences of 50 Set r to 2$/,
  );
  view.session.ask(fixesOf(view).fix.state);
  assert.equal(countIn(await view.idle()), 1);
  assert.deepEqual(view.session.dataset.loaded.data.notes, []);
});

test("one's own tracks and contacts open on pairs, at a tau above 0", async (t) => {
  for (const data of [walkers(), contacts(2)]) {
    const view = await showing(t, data, {});
    assert.ok(view.pattern === "edge" && view.tau > 0 && countIn(view.sentence) > 0, view.sentence);
  }
});

test("past the budget, the readout is the change in the count", async (t) => {
  const view = await showing(t, grid(300, 12), { budget: 50, radius: 2, tau: 6 });
  let before = countIn(view.sentence);
  for (const tau of [3, 1, 5, 11, 4]) {
    const count = countIn(await view.ask({ tau }));
    const { added, removed } = view.session.state.change;
    assert.deepEqual([added, removed], [Math.max(0, count - before), Math.max(0, before - count)]);
    before = count;
  }
});

test("those who keep together are neighbours", () => {
  const teams = [0, 1, 2, 0, 2, 1, 1, 0, 2];
  const affinities = Float64Array.from(teams.flatMap((a) => teams.map((b) => (a === b ? 5 : 1))));
  const order = seriate(teams.length, affinities);
  assert.deepEqual(order.toSorted(), [...teams.keys()]);
  assert.match(order.map((at) => teams[at]).join(""), /^((.)\2\2){3}$/);
});

test("a storyline's lines run together while results link them, and never collide", () => {
  const result = (members, start, end) => ({ members, start, end });
  const results = [result([1, 3], 0, 30), result([0, 2], 0, 20), result([2, 3], 0, 10)];
  const presence = (row) => [[0, row === 0 ? 20 : 30]];
  const { rows, steps } = storyOf({
    results,
    selection: [],
    period: [0, 30],
    steps: 3,
    lines: 9,
    presence,
  });
  const told = steps.map(({ bundles }) =>
    bundles
      .map((lines) =>
        lines
          .map((line) => rows[line])
          .sort()
          .join(""),
      )
      .sort(),
  );
  assert.deepEqual(told, [["0123"], ["02", "13"], ["13", "2"]]);
  assert.equal(new Set(companiesOf({ rows, steps })).size, 3, "1 and 3 never part");

  for (let seed = 1; seed <= 200; seed++) {
    const teams = grid(6, 5, seed * 977).coords;
    const bundles = [0, 1, 2, 3]
      .map((team) => [...teams.keys()].filter((line) => teams[line] === team))
      .filter(({ length }) => length > 0);
    const heights = heightsOf(bundles, teams.length, 0.25);
    assert.deepEqual(
      heights.map(Number.isNaN),
      teams.map((team) => team === 4),
    );
    for (const a of bundles.flat()) {
      assert.ok(heights[a] >= 0 && heights[a] <= teams.length - 1);
      for (const b of bundles.flat()) {
        if (a !== b)
          assert.ok(Math.abs(heights[a] - heights[b]) > (teams[a] === teams[b] ? 0.249 : 0.999));
      }
    }
  }
});
