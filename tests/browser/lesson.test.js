import assert from "node:assert/strict";
import { test } from "node:test";
import { assertSound, open, says, still } from "../support/page.js";

/** Opens the lesson, and returns ways to operate one figure. */
async function figure(t, id, path = `site/learn/?only=${id}`, options = still) {
  const page = await open(t, path, options);
  await page.locator("[data-ready]").waitFor();
  const part = page.locator(`#figure-${id}`);
  const button = (name) => part.getByRole("button", { name });
  return {
    page,
    part,
    button,
    slide: (name, value) => part.getByRole("slider", { name }).fill(String(value)),
    reads: async (pattern) =>
      assert.match((await part.locator(".reading").innerText()).replaceAll(/\s+/g, " "), pattern),
    async press(name, key, times) {
      for (let presses = 0; presses < times; presses++) await part.getByLabel(name).press(key);
    },
    /** Drags a point to a place in the plane. */
    async move(name, x, y) {
      await button(`Point ${name}`).hover();
      const plane = await part.locator(".plane").boundingBox();
      await page.mouse.down();
      await page.mouse.move(
        plane.x + (x / 100) * plane.width,
        plane.y + (1 - y / 56) * plane.height,
        { steps: 2 },
      );
      await page.mouse.up();
    },
    async check(isRight) {
      await button("Check").click();
      assert.match(
        await part.locator(".exercise [role=status]").innerText(),
        isRight ? /^Right/ : /^Not yet/,
      );
    },
  };
}

test("1: the map follows its slider", async (t) => {
  const { page, slide } = await figure(t, "payoff");
  await says(page, "2,353 trios");
  await slide("Years together", 20);
  await says(page, "No trios");
  await page.getByRole("link", { name: "Next" }).click();
  await page.getByRole("heading", { name: "2. Near" }).waitFor();
});

test("2: edges appear as points and the radius move", async (t) => {
  const { reads, move, slide, check } = await figure(t, "near");
  await reads(/4 edges and 1 triangle/);
  await check(false);
  await slide("Radius", 60);
  await reads(/10 edges and 10 triangles/);
  await slide("Radius", 24);
  await move("A", 24, 44);
  await move("E", 84, 32);
  await check(true);
});

test("3: the common part and the anchor follow the lifespans", async (t) => {
  const { reads, press, slide, check } = await figure(t, "together");
  await reads(/from 6 to 14. That is 8, so the triangle is kept/);
  await check(false);
  await slide("Keep if", 9);
  await reads(/is dropped/);
  await press("Start of B", "ArrowRight", 6);
  await check(true);
  await press("Start of B", "ArrowRight", 6);
  await reads(/never alive at once/);
});

test("4: a guess unlocks tau", async (t) => {
  const { part, button, reads, slide, check } = await figure(t, "predict");
  assert.ok(await part.getByRole("slider").isDisabled());
  await button("ABC").click();
  await check(false);
  await button("CDE").click();
  await check(true);
  await slide("τ", 4);
  await reads(/2 triangles \(ABC, BCD\)/);
});

test("5: the counters grow as the text says", async (t) => {
  const { part, slide, reads } = await figure(t, "work");
  await slide("Points", 5);
  assert.equal(
    await part.locator(".method-0 b").innerText(),
    ((3200 * 3199 * 3198) / 6).toLocaleString("en"),
  );
  await reads(/×8\.0, ×[78]\.\d and ×(1\.9|2\.[0-2])\. The answer grew ×(1\.[89]|2\.[0-2])/);
});

test("6: cells grow with eps, and the band holds what may be", async (t) => {
  const { part, slide, reads, press, check } = await figure(t, "cells");
  await reads(/Each of the 65 points stands alone/);
  await check(false);
  const cells = [];
  for (const eps of [0.3, 1]) {
    await slide("Leeway", eps);
    cells.push(await part.locator(".cell").count());
    await reads(new RegExp(`make ${cells.at(-1)} cells`));
  }
  assert.ok(cells[0] > cells[1] && cells[1] > 7);
  await press("Point P", "ArrowLeft", 1);
  await check(true);
});

test("7: the trace steps forwards and backwards", async (t) => {
  const { part, button, reads, check } = await figure(t, "algorithm");
  await check(false);
  const lines = new Set();
  while ((await button("Next").getAttribute("aria-disabled")) === "false") {
    lines.add(await part.locator("[aria-current=step]").innerText());
    await button("Next").click();
  }
  assert.equal(lines.size, 6);
  await reads(new RegExp(`D is done, with ${await part.locator(".face").count()} triangles`));
  await button("Back").click();
  await reads(/^(Report|Are the cells)/);
  await button("Point I").click();
  await reads(/I is the anchor/);
  await check(true);
});

test("8: only the anchors at the head of the queue wake", async (t) => {
  const { part, slide, reads } = await figure(t, "deltas");
  const [name, threshold] = (await part.locator(".queue li").first().innerText()).split(" ");
  await slide("τ", Number(threshold) + 3);
  await reads(/0 of 10 anchors woke/);
  await slide("τ", threshold);
  await reads(new RegExp(`1 of 10 anchors woke \\(${name}\\), and \\d+ triangles? came`));
  await slide("τ", 14);
  await reads(/\d+ triangles? left/);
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
  await shapes.move("D", 50, 52);
  await shapes.reads(/\d+ paths/);

  const { button, reads, press, check } = await figure(t, "witnesses", "site/learn/?only=shapes");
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
  const { slide, reads } = await figure(t, "streaming");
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

test("11: the sandbox is edited, shared, and opened in the explorer", async (t) => {
  const { page, button, move, press, reads, check } = await figure(t, "sandbox");
  await check(false);
  await move("E", 56, 36);
  await check(true);
  await button("Add a point").click();
  await check(false);
  await button("Point A").click();
  await button("Delete A").click();
  await press("End of A", "ArrowLeft", 1);
  await reads(/1 triangle\. ABD lasts 9/);
  await button("Copy link").click();
  const shared = await figure(t, "sandbox", page.url().replace("?only=sandbox", ""));
  await shared.reads(/1 triangle\. ABD lasts 9/);
  await shared.page.evaluate(() => location.assign("#v=1&points=1,2,3"));
  await shared.page.getByText("This link could not be followed").waitFor();
  await page.getByRole("link", { name: "Open in the explorer" }).click();
  await says(page, "1 trio was within a distance of 30");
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
    await touch.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: at(0) });
    for (let step = 1; step <= 6; step++)
      await touch.send("Input.dispatchTouchEvent", { type: "touchMove", touchPoints: at(step) });
    await page.waitForTimeout(200);
    await touch.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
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
