import assert from "node:assert/strict";
import { test } from "node:test";
import { figure, operate } from "../support/lesson.js";
import { assertSound, frame, onView, says, still } from "../support/page.js";

test("1: the map follows its slider", async (t) => {
  const { page, slide } = await figure(t, "payoff");
  await says(page, "2,353 trios");
  await slide("Years together", 20);
  await says(page, "No trios");
});

test("2: edges appear as points and the radius move", async (t) => {
  const { reads, move, slide, check } = await figure(t, "near");
  await reads(/proximity graph has 4 edges and 1 triangle/);
  await check(false);
  await slide("Radius", 60);
  await reads(/10 edges and 10 triangles/);
  await slide("Radius", 24);
  await move("Point A", 24, 44);
  await move("Point E", 84, 32);
  await check(true);
});

test("3: the common part and the anchor follow the lifespans", async (t) => {
  const { reads, press, slide, check, edges } = await figure(t, "together");
  await reads(/from 6 to 14. That is 8, so the triangle is kept/);
  await check(false);
  await slide("τ", 9);
  await reads(/is dropped/);
  assert.deepEqual(await edges(), { durable: 2, brief: 1 });
  await press("Start of B", "ArrowRight", 6);
  await check(true);
  await press("Start of B", "ArrowRight", 6);
  await reads(/never alive at once/);
});

test("4: a guess unlocks tau", async (t) => {
  const { part, button, reads, slide, check, edges, verdict } = await figure(t, "predict");
  assert.ok(await part.getByRole("slider").isDisabled());
  await button("ABC").click();
  await check(false);
  await button("CDE").click();
  await check(true);
  await slide("τ", 4);
  await reads(/2 triangles \(ABC, BCD\)/);
  assert.deepEqual(await edges(), { durable: 6, brief: 1 });
  assert.equal(await verdict(), "");
});

test("5: the bars grow by the factors that the text gives", async (t) => {
  const { part, slide, reads } = await figure(t, "work");
  await slide("Points", 5);
  await reads(/from 1,600 to 3,200/);
  assert.equal(
    await part.locator(".counters b").first().innerText(),
    ((3200 * 3199 * 3198) / 6).toLocaleString("en"),
  );
  assert.match(
    String(await part.locator(".counters i").allInnerTexts()),
    /^×8\.0,×[78]\.\d,×(1\.9|2\.[0-2]),×(1\.[89]|2\.[0-2])$/,
  );
});

test("6: cells grow with eps and save work, and the slider alone solves nothing", async (t) => {
  const { part, slide, reads, reading, move, check } = await figure(t, "cells");
  const cells = [];
  for (let twentieths = 0; twentieths <= 20; twentieths++) {
    await slide("Leeway", twentieths / 20);
    cells.push(await part.locator(".cell").count());
    await reads(twentieths ? new RegExp(`make ${cells.at(-1)} cells`) : /stands alone/);
    assert.match(await reading(), /joined to (\d+) of the \1 points in the disc/);
    await check(false);
  }
  assert.ok(cells[6] > cells[20] && cells[20] > 7);
  const [exact, loose] = (await part.locator(".counters b").allInnerTexts()).map((text) =>
    Number(text.replaceAll(",", "")),
  );
  assert.ok(loose < exact / 2, `${loose} steps against ${exact}`);
  await part.getByText(`${Number((exact / loose).toPrecision(2))} times less`).waitFor();
  await move("Point P", 76, 14);
  await check(false, /Q is 16.1 away and joined; S is 26.8/);
  await move("Point P", 69, 19);
  await check(true, /Q is 24 away and joined; S is 19.6 away and not joined/);
  await slide("Leeway", 0);
  await check(false);
});

test("7: each report follows its own test, and says if it is approximate", async (t) => {
  const { part, button, reads, reading, slide, check } = await figure(t, "algorithm");
  await part.getByText("r = 30, τ = 4, ε = 0.6").waitFor();
  await check(false, /D has 4 elders and reports 3 triangles/);
  const reported = [];
  for (const anchor of "ABCEFGHIJD") {
    await button(`Point ${anchor}`).click();
    while ((await button("Next").getAttribute("aria-disabled")) === "false") {
      const [, q, s, answer] = /cells of (.) and (.) within r\? (\w+)/.exec(await reading()) ?? [];
      await button("Next").click();
      if (answer === "Yes") {
        reported.push([anchor, q, s].sort().join(""));
        await reads(new RegExp(`^Report ${reported.at(-1)}`));
        assert.equal(await part.locator("[aria-current=step]").innerText(), "report p, q, s");
      } else assert.doesNotMatch(await reading(), /^Report/);
    }
  }
  assert.deepEqual(reported.slice(-3).sort(), ["BCD", "BDE", "CDI"]);
  await reads(/D is done, with 3 triangles \(1 approximate\)/);
  assert.equal(await part.locator(".face").count(), 3);
  assert.equal(await part.locator(".approximate .face").count(), 1);
  await button("Back").click();
  await reads(/^Report BDE, as approximate/);
  await button("Back").click();
  await reads(/33.1 apart. That is past r, but ε allows up to 48/);
  await slide("Move", 3);
  await reads(/That leaves B, C, E, I/);
  await button("Point I").click();
  await check(true);
});

test("7: the moves play, pause, and each has a link", async (t) => {
  const prepare = (page) => page.clock.install();
  const { page, part, button, reads, reading } = await figure(t, "algorithm", undefined, {
    ...still,
    prepare,
  });
  const at = async () => Number(await part.getByRole("slider").inputValue());
  await page.clock.pauseAt(Date.now() + 3_600_000);
  await button("Play").click();
  await page.clock.runFor(8000);
  await button("Pause").click();
  await page.clock.runFor(8000);
  assert.equal(await at(), 5);
  await part.getByRole("link", { name: "Link to this move" }).click();
  assert.match(page.url(), /\?only=algorithm#algorithm-D-5$/);
  const shared = await figure(t, "algorithm", page.url());
  assert.equal(await shared.reading(), await reading());
  await shared.page.evaluate(() => location.assign("#algorithm-I-3"));
  await shared.part.getByText("That leaves C, H, J").waitFor();
  await shared.page.evaluate(() => location.assign("#algorithm-I-99"));
  await shared.part.getByText("names a move that the figure does not have").waitFor();
  await button("Play").click();
  await page.clock.runFor(60_000);
  await reads(/D is done/);
  await button("Play").click();
  assert.equal(await at(), 1);
});

test("8: lifespans explain the queue, and only its head wakes", async (t) => {
  const { part, button, slide, press, reads, check } = await figure(t, "deltas");
  const queue = () =>
    part.getByRole("group", { name: "The queue" }).getByRole("button").allInnerTexts();
  assert.deepEqual(await queue(), ["F at 6", "E at 5", "H at 4"]);
  await reads(/F waits for τ = 6, since DEF \(yellow\) lasts from 12 to 18/);
  await button("H at 4").click();
  await reads(/ACH \(yellow\) lasts from 9 to 13/);
  await check(false, /H wakes at 4, and F at 6/);
  await slide("τ", 7);
  await reads(/0 of 8 anchors woke/);
  await slide("τ", 6);
  await reads(/1 of 8 anchors woke \(F\), and 1 triangle came/);
  assert.deepEqual(await queue(), ["E at 5", "H at 4", "F at 3"]);
  await slide("τ", 0);
  await reads(/the queue is empty/);
  await slide("τ", 12);
  await reads(/6 triangles left/);
  await check(false, /Put τ back/);
  await button("Start again").click();
  await press("End of H", "ArrowRight", 3);
  await check(false, /H wakes at 4/);
  await press("Start of H", "ArrowLeft", 3);
  await check(true);
  await press("Start of H", "ArrowLeft", 1);
  await check(false, /H anchors no triangle/);
});

test("9: other shapes, and greedy against best", async (t) => {
  const shapes = await figure(t, "shapes");
  await shapes.reads(/1 clique of four; shown is ABCD/);
  await shapes.button("Cycle").click();
  await shapes.reads(/1 cycle of four; shown is ABCD/);
  await shapes.button("Star").click();
  const first = await shapes.part.locator(".reading").innerText();
  await shapes.button("Show another").click();
  assert.notEqual(await shapes.part.locator(".reading").innerText(), first);
  await shapes.button("Path").click();
  await shapes.move("Point D", 50, 52);
  await shapes.reads(/\d+ paths/);

  const { button, reads, press, check } = operate(shapes.page, "witnesses");
  for (const [name, score] of [
    ["Sum", 32],
    ["Union", 20],
    ["Greedy two", 16],
    ["Best two", 20],
  ]) {
    await button(name).click();
    await reads(new RegExp(`score of ${score}`));
  }
  await check(false);
  await press("End of Z", "ArrowRight", 2);
  await press("Start of Z", "ArrowLeft", 2);
  await check(true);
});

test("10: a triangle matures, and another ends too young", async (t) => {
  const { slide, reads, edges } = await figure(t, "streaming");
  await reads(/ABC was reported at 10. BCD has lasted 1 of 5/);
  assert.deepEqual(await edges(), { durable: 3, brief: 2 });
  for (const [time, words] of [
    [9, /ABC has lasted 4 of 5/],
    [10, /ABC has lasted 5, and is reported/],
    [14, /BCD ends too young/],
    [15, /ABC has ended/],
  ]) {
    await slide("Time", time);
    await reads(words);
  }
});

test("11: groups stand for their triangles, and one goes when another outlasts it", async (t) => {
  const { part, button, press, reads, check } = await figure(t, "groups");
  const choices = () =>
    part.getByRole("group", { name: "Show" }).getByRole("button").allInnerTexts();
  assert.deepEqual(await choices(), ["Triangles", "ABCD", "ABCDE", "CDF"]);
  await reads(/11 triangles, or 3 groups. ABCDE lasts from 8 to 14, and holds 10 of/);
  await button("Triangles").click();
  assert.equal(await part.locator(".face").count(), 11);
  await button(/^ABCD$/).click();
  await reads(/ABCD lasts from 4 to 17, and holds 4 of/);
  await press("End of E", "ArrowLeft", 3);
  await check(false, /ABCDE no longer lasts 4/);
  await press("End of E", "ArrowRight", 6);
  await check(false, /only a part/);
  await press("Start of E", "ArrowLeft", 4);
  await check(true);
  assert.deepEqual(await choices(), ["Triangles", "ABCDE", "CDF"]);
  await reads(/ABCDE lasts from 4 to 17/);
});

test("12: eps joins a flickering contact, if its peak is in the band", async (t) => {
  const { page, part, button, move, slide, reads, check, edges } = await figure(t, "moving");
  // The distance runs straight through 10, 20, 10, 30, 10 and 12, and r is 16.
  await reads(/3 contacts, of length 2.4, 3.6, 5.2. None lasts τ/);
  assert.deepEqual(await edges(), { durable: 0, brief: 1 });
  await slide("Time", 4);
  assert.equal(await part.locator(".shape").count(), 0);
  await slide("Leeway", 0.2);
  await reads(/3 contacts/);
  await slide("Leeway", 0.5);
  await reads(/2 contacts, of length 9.2, 5.2. 1 lasts τ/);
  assert.equal(await part.locator(".shape.approximate").count(), 1);
  await check(false, /only if its peak is under/);
  await move("Fix of B at time 12", 58, 30);
  await check(false, /1 contact, and would have 2/);
  await move("Fix of B at time 12", 58, 39);
  await reads(/1 contact, of length 20/);
  assert.equal(await part.locator(".forgiven").count(), 2);
  await check(true);
  await move("Fix of A at time 12", 58, 5);
  await reads(/2 contacts/);
  await slide("Time", 19);
  await button("Play").click();
  await page.waitForFunction(
    () => document.querySelector("#figure-moving .player input").value === "20",
  );
  await button("Play").waitFor();
});

test("13: three pairs last tau, and their trio need not", async (t) => {
  const { part, slide, reads, check, edges } = await figure(t, "trio");
  await reads(/pairs last 11.1, 9.7 and 12.7. The trio lasts 3.8, so at τ = 6 it is dropped/);
  assert.deepEqual(await edges(), { durable: 2, brief: 0 });
  await slide("Time", 9);
  assert.deepEqual(await edges(), { durable: 3, brief: 0 });
  await check(false, /still overlap, for 3.8/);
  await slide("Time", 15);
  assert.deepEqual(await edges(), { durable: 1, brief: 0 });
  await slide("Leave A", 16);
  await reads(/it is kept/);
  assert.equal(await part.locator(".lasting").count(), 4);
  await slide("Leave A", 3);
  await reads(/never together/);
  await check(false, /AB lasts only 3.7/);
  await slide("Leave A", 8);
  await slide("Close in", 11);
  await check(true);
});

test("the sandbox is edited, shared, and opened in the explorer", async (t) => {
  const { page, part, button, move, press, slide, reads, check, edges } = await figure(
    t,
    "sandbox",
  );
  assert.deepEqual(await edges(), { durable: 4, brief: 1 });
  await move("Point D", 90, 50);
  assert.deepEqual(await edges(), { durable: 3, brief: 0 });
  await check(false);
  await button("Start again").click();
  await move("Point E", 54, 30);
  await check(true);
  await button("Add a point").click();
  await check(false);
  await button("Point A").click();
  await button("Delete A").click();
  await press("End of A", "ArrowLeft", 1);
  await reads(/1 triangle\. ABD lasts 9/);
  await button("Copy link").click();
  await part.getByText("The link is").waitFor();
  await slide("τ", 6);
  assert.equal(await part.locator(".notice").innerText(), "");
  const shared = await figure(t, "sandbox", page.url().replace("?only=sandbox", ""));
  await shared.reads(/1 triangle\. ABD lasts 9/);
  await shared.page.evaluate(() => location.assign("#v=1&points=1,2,3"));
  await shared.page.getByText("This link could not be followed").waitFor();
  await page.getByRole("link", { name: "Open in the explorer" }).click();
  await says(page, "1 trio was within a distance of 30");
  const svg = await onView(page, async (view) => (await view.export("svg")).text());
  assert.deepEqual([...new Set(svg.match(/(?<=>)[A-Z](?=<\/text>)/g))], [..."ABCDE"]);
  assert.equal(await onView(page, (view) => view.edges), "near");
});

test("a finger drags a handle, and scrolls the page from anywhere else in a figure", async (t) => {
  const phone = { ...still, hasTouch: true, isMobile: true, viewport: { width: 360, height: 740 } };
  const { page, part, button } = await figure(t, "near", "site/learn/#near", phone);
  const touch = await page.context().newCDPSession(page);
  const swipe = async (target, [across, down]) => {
    await target.scrollIntoViewIfNeeded();
    const [box, before] = [await target.boundingBox(), await page.evaluate(() => scrollY)];
    const at = (step) => [
      { x: box.x + across * box.width, y: box.y + down * box.height - 10 * step },
    ];
    const send = (type, touchPoints, delay = 0) =>
      touch.send("Input.dispatchTouchEvent", {
        type,
        touchPoints,
        timestamp: Date.now() / 1000 + delay,
      });
    await send("touchStart", at(0));
    for (let step = 1; step <= 6; step++) await send("touchMove", at(step));
    // By its stamp the finger rests before it lifts, so the page is not flung on.
    await send("touchEnd", [], 0.2);
    await frame(page);
    await frame(page);
    return (await page.evaluate(() => scrollY)) - before;
  };
  assert.equal(await swipe(button("Point A"), [0.5, 0.5]), 0);
  assert.match(await button("Point A").getAttribute("aria-label"), /at 30, 4\d/);
  assert.ok((await swipe(part.locator(".plane"), [0.1, 0.9])) > 20);
  assert.ok((await swipe(page.locator("perdure-view"), [0.5, 0.7])) > 20);
});

for (const [colorScheme, width] of [
  ["light", 1200],
  ["dark", 360],
]) {
  test(`the lesson and the docs are accessible and fit, in ${colorScheme} at ${width} px`, async (t) => {
    const { page, button } = await figure(t, "algorithm", "site/learn/", {
      ...still,
      colorScheme,
      viewport: { width, height: 800 },
    });
    for (let steps = 0; steps < 4; steps++) await button("Next").click();
    await says(page, "2,353");
    await assertSound(page);
    await page.getByRole("link", { name: "Docs" }).click();
    await page.getByRole("link", { name: "Files", exact: true }).first().click();
    await page.getByRole("heading", { name: "Limits" }).waitFor();
    await assertSound(page);
  });
}
