// What each figure of the lesson says as it is worked. tests/browser has what needs a layout.
import assert from "node:assert/strict";
import { test } from "node:test";
import { followLink, openStep, operate, reload } from "../support/student.js";

test("3: the common part and the anchor follow the lifespans", async () => {
  const { reads, stretch, slide, edges } = await openStep("together");
  reads(/from 6 to 14. That is 8, so the triangle is kept/);
  slide("τ", 9);
  reads(/is dropped/);
  assert.deepEqual(edges(), { durable: 2, brief: 1 });
  stretch("Start of A", 6);
  reads(/A and C start together, so C is the anchor/);
  stretch("Start of B", 15);
  reads(/never alive at once/);
});

test("4: a guess unlocks tau", async () => {
  const { all, click, reads, slide, check, edges, verdict } = await openStep("predict");
  assert.ok(all("input")[0].disabled);
  click("ABC");
  check(false);
  click("CDE");
  check(true);
  slide("τ", 4);
  reads(/2 triangles \(ABC, BCD\)/);
  assert.deepEqual(edges(), { durable: 6, brief: 1 });
  assert.equal(verdict(), "");
});

test("5: the bars grow by the factors that the text gives", async () => {
  const { texts, slide, reads } = await openStep("work");
  slide("Points", 5);
  reads(/from 1,600 to 3,200/);
  assert.equal(texts(".counters b")[0], ((3200 * 3199 * 3198) / 6).toLocaleString("en"));
  assert.match(
    String(texts(".counters i")),
    /^×8\.0,×[78]\.\d,×(1\.9|2\.[0-2]),×(1\.[89]|2\.[0-2])$/,
  );
});

test("6: cells grow with eps and save work, and the slider alone solves nothing", async () => {
  const { all, texts, slide, reads, move, check } = await openStep("cells");
  const cells = [];
  for (let twentieths = 0; twentieths <= 20; twentieths++) {
    slide("Leeway", twentieths / 20);
    cells.push(all(".cell").length);
    reads(twentieths ? new RegExp(`make ${cells.at(-1)} cells`) : /a cell by itself/);
    reads(/The disc holds (\d+) points, and P is joined to \1\./);
    check(false);
  }
  assert.ok(cells[6] > cells[20] && cells[20] > 7);
  const [exact, loose] = texts(".counters b").map((text) => Number(text.replaceAll(",", "")));
  assert.ok(loose < exact / 2, `${loose} operations against ${exact}`);
  assert.match(
    texts(".cost")[0],
    new RegExp(`${Number((exact / loose).toPrecision(2))} times less`),
  );
  move("Point P", 76, 20);
  check(false, /S is joined too: its cell is 12 from P’s, and r is 18/);
  move("Point P", 70, 12);
  check(true, /S is 19.7 away and Q 22.1, but Q’s cell is only 16/);
  slide("Leeway", 0);
  check(false, /Raise ε/);
});

test("7: each report follows its own test, and says if it is approximate", async () => {
  const { all, texts, click, reads, reading, slide, check } = await openStep("algorithm");
  assert.deepEqual(texts(".given"), ["r = 30, τ = 4, ε = 0.6"]);
  check(false, /D has 4 elders and reports 3 triangles/);
  const reported = [];
  for (const anchor of "ABCEFGHIJD") {
    click(`Point ${anchor}`);
    while (all(".primary")[0].getAttribute("aria-disabled") === "false") {
      const [, q, s, answer] = /cells of (.) and (.) within r\? (\w+)/.exec(reading()) ?? [];
      click("Next");
      if (answer === "Yes") {
        reported.push([anchor, q, s].sort().join(""));
        reads(new RegExp(`^Report ${reported.at(-1)}`));
        assert.deepEqual(texts("[aria-current=step]"), ["report p, q, s"]);
      } else assert.doesNotMatch(reading(), /^Report/);
    }
  }
  assert.deepEqual(reported.slice(-3).sort(), ["BCD", "BDE", "CDI"]);
  reads(/D is done, with 3 triangles \(1 approximate\)/);
  assert.equal(all(".face").length, 3);
  assert.equal(all(".approximate .face").length, 1);
  click("Back");
  reads(/^Report BDE, as approximate/);
  click("Back");
  reads(/33.1 apart, which is past r, but ε allows up to 48/);
  slide("Move", 3);
  reads(/That leaves B, C, E and I/);
});

test("7: a move's link works a second time in one tab", async () => {
  const { click, reads } = await openStep("algorithm", "#algorithm-I-3");
  click("Next");
  followLink("#algorithm-I-3");
  reads(/That leaves C, H and J/);
  followLink("#algorithm-I-99");
  reads(/names a move that the figure does not have/);
});

test("8: lifespans explain both queues, and only their heads wake", async () => {
  const { texts, click, slide, stretch, reads, check } = await openStep("deltas");
  const queue = (way) => texts(`[aria-label^="As τ ${way}"] button`);
  assert.deepEqual(queue("falls"), ["F at 6", "E at 5", "H at 4"]);
  assert.deepEqual(queue("rises"), ["D past 8", "C past 10"]);
  reads(/F waits for τ to fall to 6, since DEF \(yellow\) lasts from 12 to 18/);
  click("C past 10");
  reads(/C waits for τ to rise past 10, since ABC \(yellow\) lasts from 3 to 13/);
  check(false, /H wakes at 4, and F at 6/);
  slide("τ", 7);
  reads(/0 of 8 anchors woke/);
  slide("τ", 6);
  reads(/1 of 8 anchors woke \(F\), which added 1 triangle/);
  assert.deepEqual(queue("falls"), ["E at 5", "H at 4", "F at 3"]);
  assert.deepEqual(queue("rises"), ["F past 6", "D past 8", "C past 10"]);
  slide("τ", 7);
  reads(/1 of 8 anchors woke \(F\), which removed 1 triangle/);
  slide("τ", 0);
  assert.deepEqual(queue("falls"), []);
  slide("τ", 12);
  reads(/removed 6 triangles/);
  assert.deepEqual(queue("rises"), []);
  check(false, /Put τ back/);
  click("Start again");
  stretch("End of H", 20);
  check(false, /H wakes at 4/);
  stretch("Start of H", 5);
  check(false, /H anchors no triangle/);
});

test("9: a set counts once among its ways, and greedy loses to best", async () => {
  const shapes = await openStep("shapes");
  shapes.reads(/1 clique of four. ABCD is shown/);
  for (const [name, words] of [
    ["Cycle", /1 cycle of four, or 3 if every way counted. ABCD is a cycle in 3 ways/],
    ["Path", /10 paths of four, or 24 if/],
    ["Star", /5 stars of four, or 8 if/],
  ]) {
    shapes.click(name);
    shapes.reads(words);
  }
  const first = shapes.reading();
  shapes.click("Show another");
  assert.notEqual(shapes.reading(), first);

  const { click, reads } = operate("witnesses");
  for (const [name, score] of [
    ["Sum", 32],
    ["Union", 20],
    ["Greedy two", 16],
    ["Best two", 20],
  ]) {
    click(name);
    reads(new RegExp(`P and Q score ${score},`));
  }
});

test("10: a triangle matures, and another ends too young, or just in time", async () => {
  const { all, click, slide, reads, edges } = await openStep("streaming");
  reads(/ABC was reported at 10. BCD has lasted 1 of 5/);
  assert.deepEqual(edges(), { durable: 3, brief: 2 });
  for (const [time, words] of [
    [9, /ABC has lasted 4 of 5/],
    [10, /ABC has lasted 5, and is reported/],
    [15, /ABC ends, and a second report gives its whole time: 5 to 15/],
    [14, /BCD ends too young/],
  ]) {
    slide("Time", time);
    reads(words);
  }
  click("3");
  reads(/D leaves. BCD has lasted 3, and is reported. BCD ends, and a second report/);
  assert.deepEqual(edges(), { durable: 5, brief: 0 });
  assert.equal(all(".strong").length, 1);
});

test("11: groups stand for their triangles, and one goes when another outlasts it", async () => {
  const { all, texts, click, stretch, reads, check } = await openStep("groups");
  const choices = () => texts("[aria-label=Show] button");
  assert.deepEqual(choices(), ["Triangles", "ABCD", "ABCDE", "CDF"]);
  reads(/11 triangles, or 3 groups. ABCDE lasts from 8 to 14, and holds 10 of/);
  click("Triangles");
  assert.equal(all(".face").length, 11);
  click("ABCD");
  reads(/ABCD lasts from 4 to 17, and holds 4 of/);
  stretch("End of E", 11);
  check(false, /ABCDE no longer lasts 4/);
  stretch("End of E", 17);
  check(false, /only a part/);
  stretch("Start of E", 4);
  assert.deepEqual(choices(), ["Triangles", "ABCDE", "CDF"]);
  reads(/ABCDE lasts from 4 to 17/);
});

test("11: a column is a herd and no group, and splits when a link goes", async () => {
  const { texts, click, stretch, reads, check } = await openStep("groups");
  click("A column");
  reads(/no triangles, no groups, and 2 herds. ABCDEF lasts from 2 to 11, though A and F are 82/);
  check(false, /Choose the huddle/);
  stretch("End of C", 17);
  stretch("End of D", 3);
  assert.deepEqual(texts("[aria-label=Show] button"), ["ABC"]);
  stretch("End of B", 3);
  reads(/no herds/);
});

test("12: eps joins a flickering contact, if its peak is in the band", async () => {
  const { all, move, slide, reads, check, edges } = await openStep("moving");
  // The distance runs straight through 10, 20, 10, 30, 10 and 12, and r is 16.
  reads(/3 contacts. In one go .* 5.2, which is short of τ = 8; in total for 11.2, which reaches/);
  const lengths = all(".measure i").map(({ style }) => Number.parseFloat(style.width) / 5);
  assert.deepEqual(
    lengths.map((length) => length.toFixed(1)),
    ["5.2", "11.2"],
  );
  assert.deepEqual(edges(), { durable: 0, brief: 1 });
  slide("Time", 4);
  assert.equal(all(".shape").length, 0);
  slide("Leeway", 0.2);
  reads(/3 contacts/);
  slide("Leeway", 0.5);
  reads(/2 contacts. In one go .* 9.2, which reaches τ = 8; in total for 14.4/);
  assert.equal(all(".shape.approximate").length, 1);
  check(false, /only if its peak is under/);
  move("Fix of B at time 12", 58, 30);
  check(false, /1 contact, and would have 2/);
  move("Fix of B at time 12", 58, 39);
  reads(/1 contact. In one go they are together for 20,/);
  assert.equal(all(".forgiven").length, 2);
  move("Fix of A at time 12", 58, 5);
  reads(/2 contacts/);
});

test("13: three pairs last tau, and their trio need not", async () => {
  const { all, slide, reads, check, edges } = await openStep("trio");
  reads(/pairs last 11.1, 9.7 and 12.7. The trio lasts 3.8, so at τ = 6 it is dropped/);
  assert.deepEqual(edges(), { durable: 2, brief: 0 });
  slide("Time", 9);
  assert.deepEqual(edges(), { durable: 3, brief: 0 });
  check(false, /still overlap, for 3.8/);
  slide("Time", 15);
  assert.deepEqual(edges(), { durable: 1, brief: 0 });
  slide("Leave A", 16);
  reads(/it is kept/);
  assert.equal(all(".lasting").length, 4);
  slide("Leave A", 3);
  reads(/never together/);
  check(false, /AB lasts only 3.7/);
});

test("14: points keep their names, and a reload keeps the scene", async () => {
  const { texts, click, move, check, edges } = await openStep("sandbox");
  assert.deepEqual(edges(), { durable: 4, brief: 1 });
  move("Point E", 54, 30);
  click("Delete E");
  check(false, /Change only the place of one point/);
  click("Start again");
  move("Point E", 54, 30);
  click("Point A");
  click("Delete A");
  assert.deepEqual(texts(".dot"), [..."BCDE"]);
  const again = await reload("sandbox");
  again.reads(/1 triangle\. BCE lasts 9/);
  again.click("Add a point");
  assert.deepEqual(again.texts(".dot"), [..."ABCDE"]);
  assert.deepEqual(again.texts(".dot.on"), ["A"]);
});

test("14: a linked puzzle comes back by Start again, and by its link, even after a reload", async () => {
  const link = "#v=1&points=10,10,0,9;30,10,0,9;20,25,2,9&radius=25&tau=3";
  const puzzle = /At τ = 3: 1 triangle\. ABC lasts 7/;
  (await openStep("sandbox", link)).move("Point C", 90, 50);
  const { click, move, reads, all } = await reload("sandbox");
  reads(/no triangles/);
  click("Start again");
  reads(puzzle);
  move("Point C", 90, 50);
  followLink(link);
  reads(puzzle);
  assert.equal(all(".exercise [role=status]").length, 0);
  click("Use the lesson’s scene");
  reads(/At τ = 5: 1 triangle\. ABC lasts 8/);
  followLink("#v=1&points=1,2,3");
  reads(/This link could not be followed/);
});
