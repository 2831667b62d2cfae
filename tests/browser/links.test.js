import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import {
  chooseExample,
  countIn,
  file,
  idle,
  onView,
  open,
  says,
  settled,
  still,
  text,
  type,
} from "../support/page.js";

const saved = (page) => onView(page, (view) => view.save());

/** A stored sentence may be reworded, but has the same subject, radius, tau and window. */
const gistOf = (sentence) =>
  sentence
    .replace(" of each other", "")
    .replace(/meetings? of [\d,]+ (\w+) that/, "$1")
    .split(/(?<=\.) /)[0];

/** The same lengths and times as were stored, in the words that they now have. */
const REWORDED = {
  "54.23 min": "54 min 14 s",
  "2020-12-03 00:25:37 to 2020-12-03 01:19:51, meeting 2 of 2":
    "2020-12-03 00:25:37 to 01:19:51 UTC, meeting 2 of 2",
};

// What users hold. Add to this file; never change what is in it.
for (const { link, view, sentence, centre, explained = [] } of JSON.parse(
  readFileSync(new URL("../files/stored.json", import.meta.url)),
)) {
  test(`a stored link and a stored view open whole: ${sentence}`, async (t) => {
    const page = await open(t, `site/${link}`, { ...still, budget: 50_000 });
    const assertExplained = async () => {
      for (const words of explained) {
        const said = await text(page, ".explanation");
        assert.ok(said.includes(REWORDED[words] ?? words), `${words} in ${said}`);
      }
    };
    const said = await idle(page);
    assert.equal(gistOf(said), gistOf(sentence));
    assert.deepEqual(await saved(page), view);
    await assertExplained();
    await onView(page, (element) => element.restore({ version: 1, pattern: "edge", tau: 1e13 }));
    await says(page, "No pairs");
    await onView(page, (element, view) => element.restore(view), view);
    assert.equal(await idle(page), said);
    assert.deepEqual(await saved(page), view);
    await assertExplained();
    await page.locator(".surface").hover();
    assert.equal(
      await page.locator(".tooltip b").innerText(),
      centre,
      "the camera looks at the same place",
    );
  });
}

test("the address follows the view, and back and forward work", async (t) => {
  const page = await open(t);
  await settled(page);
  await type(page, "tau", "16");
  await page.waitForURL(/#v=1&data=ballplayers&.*tau=16y/);
  const unzoomed = page.url();
  await page.locator(".surface").press("+");
  await page.waitForURL(({ href }) => href !== unzoomed && href.includes("camera="));
  const [sentence, state] = [await settled(page), await saved(page)];
  await chooseExample(page, "forum");
  await page.waitForURL(/data=forum/);

  await page.goBack();
  assert.equal(await says(page, "16+ years"), sentence);
  assert.ok(Math.abs((await saved(page)).camera.span / state.camera.span - 1) < 1e-6);
  await page.goBack();
  await says(page, "2,353 trios");
  assert.equal((await saved(page)).camera, null);
  await page.goForward();
  await says(page, "16+ years");
  await page.goForward();
  await says(page, "made-up forum");
});

test("a link to a local file asks for it, and then restores the view", async (t) => {
  const masts = file("masts.csv", "x,y,from,to\n0,0,0,9\n1,0,0,9\n0,1,0,9\n");
  const page = await open(t);
  await settled(page);
  await page.locator("#file").setInputFiles(masts);
  await says(page, "1 trio");
  await page.locator("#pattern").selectOption("edge");
  const sentence = await type(page, "radius", "1.2");
  await page.getByText("Copy link").click();
  await page.getByText("send the file too").waitFor();

  const other = await open(t, page.url());
  await other.getByText("This link is a view of “masts.csv”").waitFor();
  await settled(other);
  await other.locator("#file").setInputFiles(masts);
  assert.equal(await says(other, "2 pairs"), sentence);
});

test("a damaged link falls back with a notice", async (t) => {
  const page = await open(t, "site/#v=1&data=ballpl");
  for (const link of [
    "v=1&data=ballpl",
    "v=9&data=forum",
    "%%%",
    "v=1&data=forum&tau=3parsecs",
    "v=1&data=forum&eps=7",
    "v=1&data=forum&camera=1,2",
    "v=1&file=a&size=1&columns={",
    "v=1&url=missing.csv",
  ]) {
    await page.goto(`${page.url().split("#")[0]}#${link}`);
    await page.getByText("This link could not be followed").waitFor();
    assert.equal(countIn(await settled(page)), 2353, link);
    await page.locator("#notice").evaluate((notice) => notice.replaceChildren());
  }
});
