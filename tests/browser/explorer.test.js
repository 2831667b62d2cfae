// What the explorer keeps and says while a visitor reads a file again, follows a link, or is on a phone.
import assert from "node:assert/strict";
import { test } from "node:test";
import { CHAIN, walkers } from "../support/data.js";
import {
  file,
  frame,
  idle,
  onView,
  open,
  says,
  settled,
  still,
  text,
  type,
} from "../support/page.js";

const SCENE = `site/#v=1&points=${CHAIN}&radius=10&tau=5`;
const saved = (page) => onView(page, (view) => view.save());
const give = (page, given) => page.locator("#file").setInputFiles(given);

function walk(name, spell) {
  const { ids, times, coords } = walkers();
  const rows = ids.map((id, row) => [id, spell(times[row]), coords[2 * row], coords[2 * row + 1]]);
  return file(name, ["id,time,x,y", ...rows, "auk,,0,0"].join("\n"));
}

const inBerlin = (minute) =>
  new Date(Date.UTC(2024, 4, 4, 9, 29 + minute)).toISOString().replace(".000Z", "+02:00");

test("a file opens in its own zone, and keeps its view through Columns and notices", async (t) => {
  const page = await open(t, SCENE, { ...still, viewport: { width: 1366, height: 625 } });
  await settled(page);
  await give(page, walk("walk.csv", inBerlin));
  await says(page, "stayed");
  assert.equal(await page.locator("#from-text").inputValue(), "2024-05-04 09:29");
  assert.match(await text(page, "#result-0"), /\d\d:\d\d UTC\+02:00/);
  await type(page, "radius", "4.5");
  await type(page, "tau", "7 min");
  await onView(page, (view) => view.restore({ ...view.save(), maxGap: "9min" }));
  await settled(page);
  const { columns, ...before } = await saved(page);

  await page.getByText("Copy link").click();
  await page.getByText("send the file too").waitFor();
  await idle(page);
  assert.ok(await page.locator(".full .timeline").isVisible());
  await page.getByLabel("Close this notice").click();
  assert.equal(await text(page, "#notice"), "");

  const show = async (change) => {
    await page.getByText("Columns…").click();
    await page.locator(".outcome b").waitFor();
    await change();
    await page.getByRole("button", { name: "Show", exact: true }).click({ delay: 30 });
    await page.locator("dialog").waitFor({ state: "detached" });
    await settled(page);
    const { columns, ...after } = await saved(page);
    return after;
  };
  assert.deepEqual(await show(() => {}), before);
  assert.deepEqual(await show(() => page.getByLabel("Decimal mark").selectOption("point")), before);
  const typed = await show(() => page.locator("dialog [type=text]").fill("6min"));
  assert.deepEqual(typed, { ...before, maxGap: "6min" });

  await page.locator("#zone").selectOption("Asia/Tokyo");
  await page.waitForURL(/timeZone=Asia%2FTokyo/);
  assert.equal(await page.locator("#from-text").inputValue(), "2024-05-04 16:29");
});

test("a link waits for its own file, and Unix times can be shown as dates", async (t) => {
  const unix = (name) => walk(name, (minute) => 1_714_807_740 + 60 * minute);
  const link = `#v=1&file=walk.csv&size=${unix("").buffer.length}&columns={"coords":["y"]}&radius=4&tau=600`;
  const page = await open(t, SCENE, { ...still, prepare: (page) => page.clock.install() });
  await settled(page);
  await page.goto(page.url().split("#")[0] + link);
  await page.getByText("This link is a view of").waitFor();
  await page.locator(".surface").press("+");
  await page.clock.fastForward(5000);
  assert.match(page.url(), /file=walk\.csv/);

  await give(page, unix("other.csv"));
  await page.getByText("Use the link’s view").waitFor();
  assert.equal((await saved(page)).columns, undefined);
  await page.getByText("Use the link’s view").click();
  await says(page, "10+ minutes");
  assert.deepEqual((await saved(page)).columns, { coords: ["y"] });
  await page.getByText("Show times as dates").click();
  await page.waitForFunction(() => document.querySelector("perdure-view").table?.hasDates);
  await says(page, "10+ minutes");
  await idle(page);
  assert.equal(await page.locator("#from-text").inputValue(), "2024-05-04 07:29");
});

test("on a phone the legend is under the picture, which stays in sight while it plays", async (t) => {
  const page = await open(t, "site/#v=1&data=harbor", {
    ...still,
    viewport: { width: 360, height: 640 },
  });
  await idle(page);
  const box = (selector) => page.locator(selector).boundingBox();
  const [legend, picture] = [await box(".legend"), await box(".surface")];
  assert.ok(legend.y >= picture.y + picture.height);
  await page.getByLabel("Play", { exact: true }).click();
  await page.locator(".clock").waitFor();
  await frame(page);
  const [playing, pause] = [await box(".surface"), await box(".play")];
  assert.ok(playing.y >= 0 && playing.y + playing.height <= pause.y && pause.y < 640);
});
