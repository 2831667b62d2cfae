// A student who applies the lesson's rules to what is drawn gets the lesson's verdicts.
import assert from "node:assert/strict";
import { test } from "node:test";
import { openStep, operate } from "../support/student.js";

const ROUNDING = 1e-6;
const apart = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);
const isAt = (a, b) => apart(a, b) < ROUNDING;
const around = ({ x, y }) => ({ left: x, bottom: y, right: x, top: y });
const gap = (a, b) =>
  Math.hypot(
    Math.max(0, a.left - b.right, b.left - a.right),
    Math.max(0, a.bottom - b.top, b.bottom - a.top),
  );
const cellOf = ({ cells }, point) =>
  cells.find((cell) => gap(cell, around(point)) < ROUNDING) ?? around(point);
const pointOf = ({ points }, name) => points.find((point) => point.name === name);
const touches = ({ core, round }, cell) => gap(core, cell) <= round + ROUNDING;
const assertClose = (said, drawn) =>
  assert.ok(Math.abs(said - drawn) <= 0.051, `${said}, ${drawn}`);

/** A line joins two points exactly when the ruler says that they are near. */
function assertEdgesFollowRuler({ drawing }) {
  const { points, radius, lines } = drawing();
  const drawn = lines(".edge");
  for (const [at, a] of points.entries()) {
    for (const b of points.slice(0, at)) {
      const isJoined = drawn.some((ends) =>
        [a, b].every((one) => ends.some((end) => isAt(end, one))),
      );
      assert.equal(isJoined, apart(a, b) <= radius + ROUNDING, `${a.name} and ${b.name}`);
    }
  }
}

test("edges are where the ruler puts them", async () => {
  for (const id of ["near", "shapes", "sandbox"]) {
    const step = await openStep(id);
    for (let x = 5; x < 100; x += 6) {
      step.move("Point B", x, 5 + ((7 * x) % 46));
      assertEdgesFollowRuler(step);
    }
  }
  assertEdgesFollowRuler(await openStep("algorithm"));
  const groups = await openStep("groups");
  assertEdgesFollowRuler(groups);
  groups.click("A column");
  assertEdgesFollowRuler(groups);
});

/** Checks step 6 as it stands, and says whether its drawing solves the exercise. */
function judgeCells(step, eps) {
  const drawing = step.drawing();
  const [p, q, s] = [..."PQS"].map((name) => pointOf(drawing, name));
  const { radius, reach, discs } = drawing;
  assertClose(discs[0], radius * (1 + eps));
  assertClose(reach.round, radius);
  const ends = drawing.lines(".thin").map((line) => line.find((end) => !isAt(end, p)) ?? p);
  const isJoined = (point) => ends.some((end) => isAt(end, point));
  const place = `P at ${p.x}, ${p.y}, with ε = ${eps}`;
  for (const point of drawing.points.filter((point) => point !== p)) {
    assert.equal(isJoined(point), touches(reach, cellOf(drawing, point)), place);
    if (apart(p, point) <= radius) assert.ok(isJoined(point), place);
    if (apart(p, point) > discs[0] + ROUNDING) assert.ok(!isJoined(point), place);
  }
  const isSolved = isJoined(q) && !isJoined(s) && apart(p, s) < apart(p, q) - ROUNDING;
  const verdict = step.judge();
  assert.equal(verdict.startsWith("Right"), isSolved, place);
  const [, name, said] =
    /(.) is (?:not joined|joined too): its cell is ([\d.]+)/.exec(verdict) ?? [];
  if (name) {
    assertClose(said, gap(cellOf(drawing, p), cellOf(drawing, pointOf(drawing, name))));
    assert.equal(said > radius + ROUNDING, name === "Q", verdict);
  }
  // A hint speaks of Q's cell only when that shows from under its dot.
  const { left, right } = cellOf(drawing, q);
  if (!isSolved && !verdict.includes("Raise ε"))
    assert.ok(right - left > 3, `${place}: ${verdict}`);
  return isSolved;
}

test("6: P is joined to just the cells that its reach touches, at any ε", async () => {
  const step = await openStep("cells");
  for (const eps of [0, 0.3, 0.5, 0.8, 1]) {
    step.slide("Leeway", eps);
    // These include places among the clusters, where P shares a cell.
    for (const [x, y] of [
      [44, 28],
      [66, 18],
      [30, 30],
      [45, 12],
      [85, 13],
      [89, 22],
      [3, 53],
      [69, 17],
    ]) {
      step.move("Point P", x, y);
      judgeCells(step, eps);
    }
  }
});

test("6: as it opens, a patch that a finger can hit solves it", async () => {
  const step = await openStep("cells");
  const eps = Number(step.all("input")[0].value);
  for (let x = 69; x <= 71; x++) {
    for (let y = 6; y <= 14; y += 2) {
      step.move("Point P", x, y);
      assert.ok(judgeCells(step, eps), `${x}, ${y}: ${step.verdict()}`);
    }
  }
});

test("7: every move says what its drawing shows, and every mark has a key", async () => {
  const step = await openStep("algorithm");
  const seen = new Set();
  for (const anchor of "ABCDEFGHIJ") {
    step.click(`Point ${anchor}`);
    for (let move = 1; move <= step.all("input")[0].max; move++) {
      step.slide("Move", move);
      const drawing = step.drawing();
      const { radius, reach, points } = drawing;
      const cell = (name) => cellOf(drawing, pointOf(drawing, name));
      const words = step.reading();
      const [, held] = /^The cells within r of .’s hold (.*)\./.exec(words) ?? [];
      if (held) {
        const near = points.filter(({ name }) => name !== anchor && touches(reach, cell(name)));
        assert.deepEqual(
          held.match(/[A-Z]/g),
          near.map(({ name }) => name),
        );
      }
      const [, q, s, answer] = /^Are the cells of (.) and (.) within r\? (\w+)/.exec(words) ?? [];
      if (answer) {
        const between = gap(cell(q), cell(s));
        seen.add(answer);
        assert.equal(answer === "Yes", between <= radius, words);
        assert.equal(answer === "Yes", touches(reach, cell(q)) && touches(reach, cell(s)), words);
        assertClose(apart(...drawing.lines(".gap")[0]), between);
        assertClose(/they are ([\d.]+) apart/.exec(words)?.[1] ?? 0, between);
      }
      if (words.includes("as approximate")) {
        const [, a, b, said] = /(.) and (.) are ([\d.]+) apart, which is past r/.exec(words);
        seen.add("approximate");
        assertClose(said, apart(pointOf(drawing, a), pointOf(drawing, b)));
        assert.ok(said > radius && gap(cell(a), cell(b)) <= radius);
      }
      for (const mark of ["approximate", "apart"]) {
        if (step.all(`.plane .${mark}`).length > 0)
          assert.equal(step.all(`.key .${mark}`).length, 1);
      }
    }
  }
  assert.deepEqual([...seen].sort(), ["No", "Yes", "approximate"]);
});

test("each bar has its times written at its ends", async () => {
  for (const id of ["together", "predict", "algorithm", "deltas", "groups", "sandbox"]) {
    const lanes = (await openStep(id)).all(".life");
    assert.ok(lanes.length >= 3);
    for (const lane of lanes) {
      const { left, width } = lane.querySelector("i").style;
      const [start, length] = [left, width].map((share) => Number.parseFloat(share) / 5);
      const written = [...lane.querySelectorAll(".stamp")].map((end) => Number(end.textContent));
      assert.deepEqual(written, [start, start + length]);
    }
  }
});

/** For each figure: the words of its task that name a control, and the model answer's use of it. */
const SOLUTIONS = {
  near: {
    "Drag the points"({ move }) {
      move("Point A", 24, 44);
      move("Point E", 84, 32);
    },
  },
  together: { "Drag the ends of the bars": ({ stretch }) => stretch("Start of B", 9) },
  predict: { "pick the triangle": ({ click }) => click("CDE") },
  cells: { "Drag P": ({ move }) => move("Point P", 70, 12) },
  algorithm: { "Pick the point": ({ click }) => click("Point I") },
  deltas: { "drag the ends of the bars": ({ stretch }) => stretch("Start of H", 6) },
  witnesses: {
    "Drag the ends of Z"({ stretch }) {
      stretch("Start of Z", 2);
      stretch("End of Z", 18);
    },
  },
  groups: {
    "drag the ends of the bars"({ stretch }) {
      stretch("Start of E", 4);
      stretch("End of E", 17);
    },
  },
  moving: {
    "Raise ε": ({ slide }) => slide("Leeway", 0.5),
    "drag the fixes": ({ move }) => move("Fix of B at time 12", 58, 39),
  },
  trio: {
    "close in": ({ slide }) => slide("Close in", 11),
    "leave A": ({ slide }) => slide("Leave A", 8),
  },
  sandbox: { "Drag just one point": ({ move }) => move("Point E", 54, 30) },
};

/** Faults of grammar that come of putting numbers into sentences. */
const GARBLED =
  /\b1 (?!is|has|lasts|as)[a-z]+s\b|\d\. \d|are 1 |of the [01] |NaN|undefined|Infinity| [.,]/;

test("every exercise opens unsolved, and is solved with the controls that it names", async () => {
  await openStep("near");
  const solved = [];
  for (const section of [...document.querySelectorAll("section.step")].slice(1)) {
    const figures = [...section.querySelectorAll("figure")].map(({ id }) => id.split("-")[1]);
    await openStep(section.id);
    for (const id of figures) {
      const step = operate(id);
      const [task] = step.texts(".exercise p");
      if (!task) continue;
      step.check(false);
      for (const [words, use] of Object.entries(SOLUTIONS[id])) {
        assert.ok(task.includes(words), `“${task}” does not say “${words}”`);
        use(step);
      }
      step.check(true);
      solved.push(id);
    }
  }
  assert.deepEqual(solved, Object.keys(SOLUTIONS));
});

test("sentences stay grammatical, wherever the sliders and buttons are", async () => {
  const ids = [
    "near",
    "together",
    "deltas",
    "shapes",
    "streaming",
    "groups",
    "moving",
    "trio",
    "sandbox",
  ];
  for (const id of ids) {
    const step = await openStep(id);
    const read = (figure) => {
      assert.doesNotMatch(figure.reading(), GARBLED);
      if (figure.all(".exercise").length > 0) assert.doesNotMatch(figure.judge(), GARBLED);
    };
    for (const slider of step.all("input")) {
      const [min, max] = [slider.min, slider.max].map(Number);
      for (let tenths = 10; tenths >= 0; tenths--) {
        const value = min + ((max - min) * tenths) / 10;
        step.slide(slider.getAttribute("aria-label"), max > 1 ? Math.round(value) : value);
        read(step);
      }
    }
    for (const figure of id === "shapes" ? [step, operate("witnesses")] : [step]) {
      for (const button of figure.all("[aria-pressed]")) {
        button.click();
        read(figure);
      }
    }
  }
});
