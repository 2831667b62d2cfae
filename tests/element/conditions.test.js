// Conditions in the element: the counts are the engine's, and chips, links and saved views agree.
import assert from "node:assert/strict";
import { test } from "node:test";
import { createGraph, readTable } from "perdure";
import { readLink, writeLink } from "../../www/app/link.ts";
import { summariseAttributes } from "../../www/element/data/attributes.ts";
import { areaBetween, areaOutlines } from "../../www/element/session/area.ts";
import { chipsOf } from "../../www/element/session/chips.ts";
import { keyByColumn } from "../../www/element/session/colouring.ts";
import { ENGLISH } from "../../www/element/text/language.ts";
import { countIn, MASTS } from "../support/data.js";
import { showing } from "../support/element.js";

/** Two tugs and a ferry go east together, and two barges lie still beside their way. */
const FLEET = Array.from({ length: 21 }, (_, time) => [
  { id: "t1", name: "Ada", type: "Tug", time, x: 10 * time, y: 0 },
  { id: "t2", name: "Bo", type: "Tug", time, x: 10 * time, y: 1 },
  { id: "f", name: "Cy", type: "Ferry", time, x: 10 * time, y: time === 10 ? 900 : 2 },
  { id: "b1", name: "Di", type: "Barge", time, x: 50, y: 40 },
  { id: "b2", name: "Ed", type: "Barge", time, x: 51, y: 40 },
]).flat();
const PAIRS = { pattern: "edge", radius: 5, tau: 2 };

test("each condition gives the engine's count, is named, and is taken away by its chip", async (t) => {
  const graph = await createGraph(await readTable(FLEET));
  const view = await showing(t, FLEET, PAIRS);
  const all = await view.settled();
  const plain = view.save();
  for (const [conditions, words] of [
    [{ where: "type=Tug,Barge" }, "type = Tug, Barge"],
    [{ minSpeed: 1 }, "under way at 1+"],
    [{ maxSpeed: 20 }, "at most 20"],
    [{ area: [0, -5, 60, 10] }, "in the area"],
    [{ between: ["type=Tug", "type=Ferry"] }, "between type = Tug and type = Ferry"],
    [{ with: "id=b1" }, "with Di"],
  ]) {
    const sentence = await view.change(conditions);
    assert.equal(countIn(sentence), Number(graph.restrict(conditions).count(PAIRS)), words);
    assert.notEqual(countIn(sentence), countIn(all));
    assert.ok(sentence.endsWith(`(${words}).`), sentence);
    assert.deepEqual(view.save(), { ...plain, ...conditions });
    assert.equal(await view.ask(chipsOf(view.session.dataset, ENGLISH)[0].without), all);
    assert.deepEqual(view.save(), plain);
  }
  await view.change({ minSpeed: 1, with: "id=f" });
  await view.restore(plain);
  assert.equal(await view.settled(), all);
  assert.deepEqual(view.errors, []);
});

test("conditions hold under a filter, on points and on a contact list", async (t) => {
  const view = await showing(t, FLEET, { ...PAIRS, where: "type!=Ferry", filter: [2, 3, 4] });
  assert.match(view.sentence, /^1 pair /);
  await view.change({ filter: null });
  await view.load(MASTS, { ...PAIRS, where: ["late=3"] });
  assert.match(await view.idle(), /^3 pairs .*\(late = 3\)\.$/);
  const rows = ["00 1 2 X X", "00 2 3 X Y", "00 3 4 Y Y", "20 1 4 X Y", "20 3 1 Y X"];
  const headless = new Blob([rows.map((row) => `13533034${row}\n`).join("")]);
  await view.load(headless, { columns: { hold: 20 }, pattern: "edge", tau: 0 });
  await view.idle();
  const [{ name, categories, ofMembers }, ...others] = await summariseAttributes(
    view.session.dataset.loaded,
  );
  assert.deepEqual([categories, ofMembers, others], [["X", "Y"], ["X", "X", "Y", "Y"], []]);
  assert.equal(
    countIn(await view.change({ between: [`${name}=X`, `${name}=Y`], colorBy: name })),
    3,
  );
  assert.deepEqual(view.session.colourKey.labels, ["X", "Y"]);
  assert.deepEqual(view.errors, []);
});

test("a bad condition changes nothing, and one that nothing passes says so", async (t) => {
  const view = await showing(t, FLEET, PAIRS);
  const before = view.sentence;
  assert.equal(await view.change({ where: "kind=Tug" }), before);
  assert.match(view.errors.pop().message, /no attribute "kind"; use "id", .*"type"/);
  assert.equal(view.where, null);
  assert.equal(countIn(await view.change({ where: "type=Tow" })), 0);
  assert.match(view.text("controls"), /Nothing passes the test "type=Tow"/);
  await view.change({ where: null });
  assert.doesNotMatch(view.text("controls") + view.session.dataset.loaded.data.notes, /Nothing/);
});

test("a box on the picture is the area that is outlined there", async (t) => {
  const view = await showing(t, FLEET, PAIRS);
  const { camera } = view.session.scene;
  camera.resize(400, 400);
  const area = areaBetween(
    [
      [300, 100],
      [100, 350],
    ],
    camera,
    view.session.dataset.pointData.layout,
  );
  await view.change({ area });
  const [[west, south, , , east, north]] = areaOutlines(view.session.dataset);
  const corners = [
    [west, south],
    [east, north],
  ].map((place) => camera.transform.apply(place));
  assert.deepEqual(corners.flat().map(Math.round), [100, 350, 300, 100]);
});

test("conditions pass through a link and through attributes", async (t) => {
  const state = {
    where: ['name="A, & B"', "code=1..5"],
    area: {
      type: "Polygon",
      coordinates: [
        [
          [0, 0],
          [1, 0],
          [0, 1],
          [0, 0],
        ],
      ],
    },
    minSpeed: "2kn",
    maxSpeed: 0.5,
    between: ["type=Tug", ["type=Cargo", "length>9"]],
    with: "id=7",
  };
  const origin = { kind: "data", name: "harbor" };
  assert.deepEqual(readLink(writeLink({ origin, state })).state, state);
  const view = await showing(t, FLEET, PAIRS);
  view.setAttribute("area", "0,-5,60,10");
  view.setAttribute("min-speed", "1");
  view.setAttribute("between", '["type=Tug","type=Ferry"]');
  assert.equal(countIn(await view.idle()), 2);
});

test("a few codes are categories, and measurements a ramp", () => {
  const kindOf = (numberAt) =>
    keyByColumn(
      "",
      Array.from({ length: 90 }, (_, row) => String(numberAt(row))),
      ENGLISH,
    ).kind;
  assert.equal(
    kindOf((row) => 30 + (row % 12)),
    "categories",
  );
  assert.equal(
    kindOf((row) => (row % 12) / 10),
    "ramp",
  );
  assert.equal(
    kindOf((row) => row),
    "ramp",
  );
});
