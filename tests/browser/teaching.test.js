import assert from "node:assert/strict";
import { test } from "node:test";
import { openLesson, operate } from "../support/lesson.js";
import { assertSound, still } from "../support/page.js";

const STEPS = 14;
const SMALL_SCREENS = [
  [1024, 768],
  [1280, 720],
];
const title = (page) => page.getByRole("heading", { level: 2 }).innerText();

/** Runs in the page: how far the slide runs off the screen. */
function overflow() {
  const { scrollWidth, scrollHeight } = document.documentElement;
  return { right: scrollWidth - innerWidth, below: scrollHeight - innerHeight };
}

/** Runs in the page: the size of the slide's words, and how far down it has anything. */
function filling() {
  const parts = [...document.querySelectorAll(".only :is(p, figure > *)")];
  return {
    font: Number.parseFloat(getComputedStyle(document.querySelector(".only")).fontSize),
    bottom: Math.max(...parts.map((part) => part.getBoundingClientRect().bottom)),
  };
}

/** Runs in the page: takes each slider through its range, and gives the slide's greatest height. */
function tallest() {
  const heights = [];
  for (const slider of document.querySelectorAll(".only input")) {
    const { value, min, max } = slider;
    const stops = Array.from({ length: 21 }, (_, at) => Number(min) + ((max - min) * at) / 20);
    for (const stop of [...stops, value]) {
      slider.value = stop;
      slider.dispatchEvent(new Event("input"));
      document.querySelector(".only .exercise button")?.click();
      heights.push(document.documentElement.scrollHeight);
    }
  }
  return Math.max(innerHeight, ...heights);
}

test("each slide fills the screen, and needs no scrolling even with a verdict", async (t) => {
  const page = await openLesson(t, "site/learn/?only=payoff");
  for (let step = 1; step <= STEPS; step++) {
    await page.locator("body[data-ready]").waitFor();
    assert.match(await title(page), new RegExp(`^${step}\\. `));
    if (step === 4) await page.getByRole("button", { name: "ABC" }).click();
    if (step === STEPS) {
      const { button, slide, part } = operate(page, "sandbox");
      for (let added = 0; added < 11; added++) await button("Add a point").click();
      await slide("Radius", 60);
      await button("Copy link").click();
      await part.getByText("The link is").waitFor();
    }
    for (const check of await page.getByRole("button", { name: "Check" }).all())
      await check.click();
    for (const [width, height] of [[1920, 1080], ...SMALL_SCREENS]) {
      await page.setViewportSize({ width, height });
      assert.deepEqual(
        await page.evaluate(overflow),
        { right: 0, below: 0 },
        `step ${step} at ${width}`,
      );
      const slide = await page.locator(".only").boundingBox();
      assert.ok(slide.width > 0.9 * width && slide.height > 0.85 * height);
      const { font, bottom } = await page.evaluate(filling);
      assert.ok(
        font >= 17 && bottom > 0.7 * height,
        `step ${step} at ${width}: ${font}, ${bottom}`,
      );
    }
    // The map's box is of one height, and it is slow to draw.
    for (const [width, height] of step > 1 ? SMALL_SCREENS : []) {
      await page.setViewportSize({ width, height });
      assert.equal(await page.evaluate(tallest), height, `step ${step} at ${width}`);
    }
    assert.equal(
      await page.getByText("Next", { exact: true }).filter({ visible: true }).count(),
      step === 7 ? 1 : 0,
    );
    await page.keyboard.press("PageDown");
  }
  assert.match(await title(page), /Your turn/);
});

test("slides turn by link, by key and by history, and keep their figures", async (t) => {
  const page = await openLesson(t, "site/learn/?only=near");
  const near = operate(page, "near");
  await near.press("Point A", "ArrowRight", 1);
  await near.slide("Radius", 60);
  await page.getByRole("button", { name: "Full screen" }).click();
  await page.waitForFunction(() => document.fullscreenElement);
  await page.getByRole("link", { name: "3. Together" }).click();
  await page.getByRole("button", { name: "Check" }).click();
  await page.keyboard.press("ArrowRight");
  assert.equal(await title(page), "4. Predict, then see");
  assert.match(page.url(), /\?only=predict$/);
  assert.ok(await page.evaluate(() => document.fullscreenElement !== null));
  await page.locator("body[data-ready]").waitFor();
  await assertSound(page);
  await page.keyboard.press("PageUp");
  await page.keyboard.press("ArrowLeft");
  await near.reads(/10 edges/);
  await page.goBack();
  await page.getByRole("heading", { name: "3. Together" }).waitFor();
});

test("the contents and a move's link lead to their places, and the key covers every exercise", async (t) => {
  const page = await openLesson(t, "site/learn/#algorithm-I-3");
  const top = async (id) => Math.abs((await page.locator(id).boundingBox()).y);
  await operate(page, "algorithm").reads(/That leaves C, H and J/);
  assert.ok((await top("#algorithm")) < 2);
  const contents = page.getByRole("navigation", { name: "Contents" }).getByRole("link");
  assert.deepEqual(
    await contents.allInnerTexts(),
    await page.locator("section > h2").allInnerTexts(),
  );
  await contents.getByText("Only the change").click();
  assert.ok((await top("#deltas")) < 2);

  const tasks = await page.locator(".exercise").evaluateAll((all) =>
    all.map((exercise) => {
      const step = Number.parseInt(exercise.closest("section").querySelector("h2").textContent, 10);
      return exercise.firstElementChild.textContent.replace("Try it.", `Step ${step}.`);
    }),
  );
  await page.getByRole("link", { name: "answer key" }).click();
  await page.locator("#key dt").first().waitFor();
  assert.deepEqual(await page.locator("#key dt").allInnerTexts(), tasks);
  await assertSound(page);
});

test("the sheet prints on two pages without answers, and the key has them", async (t) => {
  const sheet = await openLesson(t, "site/learn/sheet.html", {
    ...still,
    viewport: { width: 360, height: 740 },
  });
  await assertSound(sheet);
  const styles = await sheet.evaluate(async () => (await fetch("../lesson.css")).text());
  assert.match(styles, /-webkit-user-select: ?none/);
  for (const format of ["A4", "Letter"]) {
    const pdf = await sheet.pdf({ format });
    assert.equal(pdf.toString("latin1").match(/\/Type \/Page\b/g).length, 2);
  }
  const key = await openLesson(t, "site/learn/key.html");
  const answers = await key.locator("#key li").allInnerTexts();
  assert.equal(answers.length, await sheet.locator(".question").count());
  const printed = await sheet.locator("main").innerText();
  assert.ok(answers.every((answer) => !printed.includes(answer)));
  // Worked out from the sheet's pictures, without the engine.
  assert.deepEqual(answers.slice(0, 5), [
    "ABC: anchor C, durability 5. CDE: anchor E, durability 10. DEF: anchor F, durability 4.",
    "CDE. Too brief: BC, DF.",
    "C and D. F starts after it.",
    "C, at 5, to report ABC.",
    "ABC at 9, just as it ends. CDE at 12. DEF never.",
  ]);
  assert.equal(answers[7], "In that order: 28, 20, 15, 18.");
});
