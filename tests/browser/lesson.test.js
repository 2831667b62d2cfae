import assert from "node:assert/strict";
import { test } from "node:test";
import { figure } from "../support/lesson.js";
import { assertSound, frame, onView, says, still } from "../support/page.js";

const clipboard = { permissions: ["clipboard-read", "clipboard-write"] };

test("1: the map follows its slider, and the slider the map, with no word of τ", async (t) => {
  const { page, part, slide } = await figure(t, "payoff");
  await says(page, "2,353 trios");
  await slide("Years together", 20);
  await says(page, "No trios");
  const back = page.getByRole("button", { name: "Go back to 19" });
  await back.waitFor();
  assert.equal(await part.getByText("τ").count(), 0);
  await back.click();
  await says(page, "19+ years");
  assert.equal(await part.getByRole("slider").inputValue(), "19");
});

test("1: a map that is slow, and then missing, moves nothing and can be asked for again", async (t) => {
  let refuse;
  const asked = new Promise((resolve) => (refuse = resolve));
  const prepare = (page) => page.route("**/ballplayers.json", refuse, { times: 1 });
  const { page, part, button } = await figure(t, "payoff", "site/learn/#near", {
    ...still,
    prepare,
  });
  const place = async () => (await page.locator("#deltas").boundingBox()).y;
  await page.locator("#deltas").scrollIntoViewIfNeeded();
  const before = await place();
  await (await asked).fulfill({ status: 404, body: "<h1>Not found</h1>" });
  await part.getByText("The map could not be loaded").waitFor();
  assert.equal(await page.locator("#problem").innerText(), "");
  await button("Try again").dispatchEvent("click");
  await says(page, "2,353 trios");
  assert.equal(await place(), before);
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

test("3: the end of a bar shows its time, and follows the pointer without a jump", async (t) => {
  const { page, part, press, check } = await figure(t, "together");
  const handle = part.getByLabel("Start of B");
  const { width } = await part.locator(".track").first().boundingBox();
  const { x, y } = await handle.boundingBox();
  await page.mouse.move(x + 1, y + 10);
  await page.mouse.down();
  await page.mouse.move(x + 1 + (5 * width) / 20, y + 10);
  await page.mouse.up();
  assert.equal(await handle.innerText(), "8");
  await press("Start of B", "ArrowRight", 1);
  await check(true);
});

test("7: the moves play, pause, and each has a link", async (t) => {
  const prepare = (page) => page.clock.install();
  const { page, part, button, reads, reading } = await figure(t, "algorithm", undefined, {
    ...still,
    ...clipboard,
    prepare,
  });
  const at = async () => Number(await part.getByRole("slider").inputValue());
  await page.clock.pauseAt(Date.now() + 3_600_000);
  await button("Play").click();
  await page.clock.runFor(8000);
  await button("Pause").click();
  await page.clock.runFor(8000);
  assert.equal(await at(), 5);
  const words = await reading();
  await button("Copy a link to this move").click();
  await part.getByText("The link is copied").waitFor();
  const link = await page.evaluate(() => navigator.clipboard.readText());
  assert.match(link, /\?only=algorithm#algorithm-D-5$/);
  await button("Next").click();
  await page.goto(link);
  await part.getByText(words).waitFor();
  await button("Play").click();
  await page.clock.runFor(60_000);
  await reads(/D is done/);
  await button("Play").click();
  assert.equal(await at(), 1);
});

test("12: time plays to its end", async (t) => {
  const { page, button, slide } = await figure(t, "moving");
  await slide("Time", 19);
  await button("Play").click();
  await page.waitForFunction(
    () => document.querySelector("#figure-moving .player input").value === "20",
  );
  await button("Play").waitFor();
});

test("the sandbox is edited, reloaded, shared, and opened in the explorer", async (t) => {
  const { page, part, button, move, press, slide, reads } = await figure(t, "sandbox");
  await move("Point E", 54, 30);
  await button("Add a point").click();
  await button("Point A").click();
  await button("Delete A").click();
  await press("End of B", "ArrowLeft", 1);
  await page.reload();
  await reads(/1 triangle\. BCE lasts 9/);
  await button("Copy link").click();
  await part.getByText("The link is").waitFor();
  const link = page.url().replace("?only=sandbox", "");
  await slide("τ", 6);
  assert.equal(await part.locator(".notice").innerText(), "");
  const shared = await figure(t, "sandbox", link);
  await shared.reads(/At τ = 5: 1 triangle\. BCE lasts 9/);
  await page.getByRole("link", { name: "Open in the explorer" }).click();
  await says(page, "1 trio was within a distance of 30");
  const svg = await onView(page, async (view) => (await view.export("svg")).text());
  assert.deepEqual([...new Set(svg.match(/(?<=>)[A-Z](?=<\/text>)/g))], [..."BCDEF"]);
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
