// From a dropped file to a table and a figure: conditions, totals, the matrix and the storyline.
import assert from "node:assert/strict";
import { test } from "node:test";
import { PNG } from "pngjs";
import {
  assertSound,
  countIn,
  exported,
  file,
  idle,
  open,
  says,
  still,
  text,
  type,
} from "../support/page.js";

/** Six go north together for an hour, and then the goats turn east. Two more stand by. */
function herd() {
  const rows = ["id,kind,time,lon,lat"];
  for (let minute = 0; minute <= 120; minute += 2) {
    const time = new Date(Date.UTC(2024, 4, 1, 8, minute)).toJSON();
    for (let at = 0; at < 6; at++) {
      const kind = at % 2 ? "goat" : "<sheep>";
      const east = kind === "goat" ? Math.max(0, minute - 60) : 0;
      rows.push(
        [`${kind} ${at}`, kind, time, 8 + at * 1e-4 + east * 1e-3, 47 + minute * 1e-3].join(),
      );
    }
    for (const at of [0, 1]) rows.push([`dog ${at}`, "dog", time, 8.05, 47 + at * 1e-4].join());
  }
  return file("herd.csv", rows.join("\n"));
}

async function dropped(t) {
  const page = await open(t, "site/#v=1&points=0,0,0,1", {
    ...still,
    viewport: { width: 1366, height: 625 },
  });
  await idle(page);
  await page.locator("#file").setInputFiles(herd());
  await says(page, "pair");
  await type(page, "radius", "100 m");
  await type(page, "tau", "10 min");
  return page;
}

const click = (page, name) => page.getByRole("button", { name, exact: true }).click();
const linesOf = (bytes) => String(bytes).trim().split("\n");

test("conditions are added and taken away by hand, and the list keeps room for five", async (t) => {
  const page = await dropped(t);
  assert.equal(countIn(await idle(page)), 16);
  const [list, row] = await Promise.all(
    [".list", "#result-0"].map((part) => page.locator(part).boundingBox()),
  );
  assert.ok(list.height >= 5 * row.height, `the list is ${list.height} high`);
  const add = async (kind, fill) => {
    await click(page, "Add a condition");
    await click(page, kind);
    await fill();
  };
  await add("Under way", () => click(page, "Apply"));
  assert.equal(countIn(await says(page, "(under way at 2+ km/h)")), 15);
  await add("Between two categories", () => click(page, "Apply"));
  assert.equal(countIn(await says(page, "between kind = <sheep> and kind = goat")), 9);
  await add("With someone", () => page.locator("#with-search").pressSequentially("goat 1\n"));
  assert.equal(countIn(await says(page, "with goat 1")), 3);
  await page.getByRole("button", { name: /^Remove: between/ }).click();
  await says(page, "5 pairs");
  await add("In an area that I draw", async () => {
    const { x, y, width, height } = await page.locator(".sketch").boundingBox();
    await page.mouse.move(x + 5, y + height / 3);
    await page.mouse.down();
    await page.mouse.move(x + width - 5, y + height - 2);
    await page.mouse.up();
  });
  await says(page, "in the area");
  await idle(page);
  await assertSound(page);
  assert.match(await text(page, "#result-0 small"), /^[67](\.\d)? km\/h · closest 15 m/);
  assert.match(linesOf(await exported(page, "Meetings, described"))[0], /closest/);
  await page.waitForURL(/area=.*minSpeed=2km.*with=id/);
});

test("the matrix is tested against chance, opens its cells, and is exported with its table", async (t) => {
  const page = await dropped(t);
  await click(page, "Matrix");
  await says(page, "16 pairs stayed within 100 m of each other for 10+ minutes in total");
  await click(page, "Test against chance");
  await page.getByText("not corrected for many pairs").waitFor();
  await idle(page);
  assert.match(await text(page, "#result-0 small"), /^100% · 1 meeting · p = /);
  await assertSound(page);
  assert.match(linesOf(await exported(page, "Totals as CSV"))[0], /share,expected,p$/);
  const svg = String(await exported(page, "Picture as SVG"));
  assert.equal(svg.match(/>&lt;sheep&gt; 0</g).length, 2);

  const { width, height } = await page.locator(".sheet canvas").boundingBox();
  await page.locator("#by").selectOption("kind");
  await page.getByText("by kind").waitFor();
  assert.equal(linesOf(await exported(page, "Totals as CSV")).length, 1 + 4);
  await page.locator("#by").selectOption("");
  await idle(page);
  // The last row's neighbour keeps with it.
  await page.locator(".sheet canvas").click({ position: { x: width - 20, y: height * 0.82 } });
  assert.match(await text(page, ".explanation"), /In total 2 h, which reaches .* 1 meeting/);
});

test("the storyline tells when the herd split, and is exported", async (t) => {
  const page = await dropped(t);
  await click(page, "Herds");
  await click(page, "Storyline");
  await says(page, "3 herds");
  await idle(page);
  const canvas = page.locator(".sheet canvas");
  const { width, height } = await canvas.boundingBox();
  await canvas.click({ position: { x: 0.3 * width, y: (height - 22) / 2 } });
  assert.match(await text(page, ".explanation"), /This herd of 6 .* 08:00 to 09:0[01]/);
  await click(page, "Clear the selection");
  await idle(page);
  await assertSound(page);
  assert.ok(PNG.sync.read(await exported(page, "Picture as PNG")).width >= 3000);
  await page.waitForURL(/chart=storyline/);
});
