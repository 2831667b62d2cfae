import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { DIST } from "../../scripts/lib/bundle.ts";
import { ballplayers, YEAR } from "../support/data.js";
import {
  chooseExample,
  countIn,
  drag,
  drawnWhole,
  file,
  idle,
  onView,
  open,
  pixels,
  rarer,
  says,
  set,
  settled,
  type,
} from "../support/page.js";

const graph = await ballplayers();
const count = (km, years, eps = 0) =>
  Number(graph.count({ radius: km * 1000, tau: years * YEAR, eps }));
const TRIO = "name,x,y,start,end\n<b>x</b>,0,0,0,10\nmast,4,0,1,10\npier,2,3,2,10\n";

/** As `prepare`, makes the page's time stand at its global `clock`. */
const stopClock = (page) =>
  page.addInitScript(() => {
    globalThis.clock = 0;
    performance.now = () => clock;
  });

const drawWhole = (page, isDrawnWhole) =>
  page.evaluate((change) => void Object.assign(globalThis, change), { isDrawnWhole });

/** An export waits for the outlines of the map. */
const mapLoaded = (page) => onView(page, async (view) => void (await view.export("svg")));

test("it opens on the durable triangles of the ballplayers", async (t) => {
  const page = await open(t, "site/", drawnWhole);
  assert.equal(
    await settled(page),
    "2,353 trios were born within 250 km of each other and shared 14+ years in the major leagues.",
  );
  assert.ok((await pixels(page)).exact > 1000);
  await idle(page);
  assert.equal(await page.locator(".spectrum rect").count(), 48);
});

test("dragging the sliders changes the counts and the pixels, and uploads only the delta", async (t) => {
  const page = await open(t, "site/#v=1&data=ballplayers&edges=none", {
    budget: 50_000,
    isDrawnWhole: true,
    prepare: stopClock,
  });
  await idle(page);
  await mapLoaded(page);
  const first = await pixels(page);
  await drawWhole(page, false);
  // A change glows, frame after frame, until the clock moves on. Only its last frame is drawn whole.
  const resting = async () => {
    await page.evaluate(() => {
      globalThis.isDrawnWhole = true;
      globalThis.clock += 60_000;
    });
    await page.waitForFunction(() => lastDrawn === clock);
    const seen = await pixels(page);
    await drawWhole(page, false);
    return seen;
  };
  const SLOT = 32;
  const step = async (id, share) => {
    await page.evaluate(() => Object.assign(globalThis, { uploaded: 0, changes: [] }));
    const value = await drag(page, id, share);
    const { uploaded, changes } = await page.evaluate(() => ({ uploaded, changes }));
    const [added, removed] = ["added", "removed"].map((key) =>
      changes.reduce((sum, change) => sum + change[key], 0),
    );
    // A removal is sent once to fade out, and may move one other slot.
    assert.ok(
      uploaded >= SLOT * added && uploaded <= SLOT * (added + 2 * removed),
      `${uploaded} bytes`,
    );
    return { value, net: added - removed, sentence: await settled(page), uploaded };
  };

  const lower = await step("tau", 0.52);
  assert.ok(lower.value < 14);
  assert.equal(countIn(lower.sentence), count(250, lower.value));
  assert.equal(lower.uploaded, SLOT * (count(250, lower.value) - 2353));
  const more = await resting();
  assert.ok(more.exact > 1.1 * first.exact);
  assert.equal(more.approximate, 0);

  const wider = await step("eps", 0.6);
  const [exact, loose] = [count(250, lower.value), count(250, lower.value, wider.value)];
  assert.equal(countIn(wider.sentence), loose);
  assert.equal(wider.net, loose - exact);
  const may = Number((250 * (1 + wider.value)).toPrecision(4));
  const added = (loose - exact).toLocaleString("en");
  assert.ok(wider.sentence.endsWith(`Must: 250 km, may: ${may} km. ε added ${added}.`));
  assert.ok((await resting()).approximate > 100);

  const higher = await step("tau", 0.65);
  assert.equal(countIn(higher.sentence), count(250, higher.value, wider.value));
  const nearer = await step("radius", 0.15);
  assert.equal(countIn(nearer.sentence), count(nearer.value, higher.value, wider.value));

  await type(page, "eps", "0");
  await type(page, "radius", "250 km");
  await type(page, "tau", "14y");
  const last = await resting();
  assert.equal(last.approximate, 0);
  assert.ok(Math.abs(last.exact - first.exact) < 0.01 * first.exact);
});

test("what a slider adds glows, and the readout gives both numbers", async (t) => {
  // With the page's clock stopped, the glow lasts for as long as the screenshot takes.
  const page = await open(t, "site/#v=1&data=ballplayers&edges=none", { prepare: stopClock });
  await settled(page);
  await type(page, "tau", "13.5");
  assert.match(
    await page.locator(".readout").innerText(),
    new RegExp(`^\\+${(count(250, 13.5) - 2353).toLocaleString("en")} −0`),
  );
  await drawWhole(page, true);
  await page.waitForFunction(() => !wasCutShort);
  assert.ok((await pixels(page)).approximate > 100, "the glow is yellow");
});

test("a bad typed value is refused and changes nothing", async (t) => {
  const page = await open(t);
  await settled(page);
  for (const [id, text] of [
    ["tau", "-3"],
    ["radius", "5 parsecs"],
    ["eps", "2"],
  ]) {
    assert.equal(countIn(await type(page, id, text)), 2353);
    assert.notEqual(
      await page.locator(`#${id}-text`).evaluate((input) => input.validationMessage),
      "",
    );
  }
});

test("the picture pans and zooms, and comes home", async (t) => {
  const page = await open(t, "site/", drawnWhole);
  await settled(page);
  await mapLoaded(page);
  const home = await pixels(page);
  await page.mouse.move(400, 400);
  await page.mouse.down();
  await page.mouse.move(300, 350);
  await page.mouse.up();
  await page.mouse.move(0, 0);
  assert.ok(!(await pixels(page)).data.equals(home.data));
  await page.getByRole("button", { name: "Reset the view" }).click();
  assert.equal((await pixels(page)).exact, home.exact);
  await page.locator(".surface").press("-");
  assert.ok((await pixels(page)).exact < 0.8 * home.exact);
});

test("the forum is labelled synthetic", async (t) => {
  const page = await open(t, "site/#v=1&points=0,0,0,1", drawnWhole);
  await settled(page);
  await chooseExample(page, "forum");
  await page.getByText("Synthetic data, generated in this tab").waitFor();
  assert.ok(countIn(await settled(page)) > 100);
  assert.ok((await pixels(page)).exact > 1000);
});

test("a file opens on a result, hovering names a point as text, and a bad file changes nothing", async (t) => {
  const page = await open(t);
  await settled(page);
  await page.locator("#file").setInputFiles(file("trio.csv", TRIO));
  await page.locator("perdure-view .status", { hasText: "1 trio was" }).waitFor();
  const { x, y, width, height } = await page.locator(".surface").boundingBox();
  const scale = 0.86 * Math.min(width / 4, height / 3);
  await page.mouse.move(x + width / 2 - 2 * scale, y + height / 2 + 1.5 * scale);
  assert.match(
    await page.getByRole("tooltip").innerText(),
    /^<b>x<\/b>\s+0 to 10 \(10\)\s+In 1 drawn trio$/,
  );

  await page.locator("#file").setInputFiles(file("empty.csv", ""));
  await page.getByText("the file is empty").waitFor();
  assert.equal(countIn(await settled(page)), 1);
});

test("the package gives the same answers in a browser, directly and in a worker", async (t) => {
  const page = await open(t, "site/#v=1&points=0,0,0,1");
  const counts = await page.evaluate(async (tau) => {
    const blob = await (await fetch("data/ballplayers.csv")).blob();
    const ask = async (entry) => {
      const { createGraph, readTable } = await import(entry);
      return (await createGraph(await readTable(blob))).count({ radius: 250_000, tau, eps: 0.3 });
    };
    return [Number(await ask("/index.js")), Number(await ask("/worker.js"))];
  }, 10 * YEAR);
  assert.deepEqual(counts, [count(250, 10, 0.3), count(250, 10, 0.3)]);
});

test("every pattern has a shape, and the pickers give the engine's counts", async (t) => {
  const page = await open(t, "site/", drawnWhole);
  await settled(page);
  await type(page, "radius", "100km");
  await set(page, { tau: "14y" });
  for (const [kind, pattern] of [
    ["edge", "edge"],
    ["clique:", "clique:4"],
    ["path:", "path:4"],
    ["star:", "star:4"],
    ["cycle:", "cycle:4"],
    ["sum", "sum"],
    ["union", "union"],
    ["union:", "union:2"],
    ["union-greedy:", "union-greedy:2"],
  ]) {
    await page.locator("#pattern").selectOption(kind);
    assert.equal(
      countIn(await settled(page)),
      Number(graph.count({ pattern, radius: 100_000, tau: 14 * YEAR })),
      pattern,
    );
    assert.ok((await pixels(page)).exact > 100, pattern);
  }
  await page.locator("#pattern-number").fill("3");
  await page.keyboard.press("Enter");
  assert.match(await settled(page), /with 3 greedily picked neighbours/);
});

test("cycles are picked, counted, linked to, and drawn as closed rings", async (t) => {
  const page = await open(t);
  await settled(page);
  await page.locator("#pattern").selectOption({ label: "Cycle" });
  const sentence = await says(page, "rings");
  assert.equal(
    sentence,
    "2,817 rings of 4 were born within 250 km link by link and shared 14+ years in the major leagues.",
  );
  assert.equal(await page.locator("#pattern-number").getAttribute("min"), "3");
  await page.waitForURL(/pattern=cycle:4/);
  assert.equal(await settled(await open(t, page.url())), sentence);
  await onView(page, (view) => view.setAttribute("pattern", "cycle:2"));
  await page.getByRole("alert").getByText("cycle:m (m from 3 to 8)").waitFor();

  // The sides of this square are within the radius, and its diagonals AC and BD are not.
  const square = "0,0,0,5;10,0,0,5;10,10,0,5;0,10,0,5";
  const ring = await open(t, `site/#v=1&points=${square}&pattern=cycle:4&radius=11&tau=1`);
  await says(ring, "1 ring of 4 was");
  const surface = ring.locator(".surface");
  const { width, height } = await surface.boundingBox();
  const half = (0.86 * Math.min(width, height)) / 2;
  const selectionAt = async (right, down) => {
    await onView(ring, (view) => view.setAttribute("selection", ""));
    await surface.click({ position: { x: width / 2 + right, y: height / 2 + down } });
    return onView(ring, (view) => view.selection);
  };
  assert.equal(await selectionAt(0, 0), null, "it has no face and no diagonal");
  for (const [right, down] of [
    [half, 0],
    [-half, 0],
    [0, half],
    [0, -half],
  ]) {
    assert.equal((await selectionAt(right, down))?.length, 4, `the side at ${right}, ${down}`);
  }
  await idle(ring);
  const links = await ring.locator(".explanation li span", { hasText: "–" }).allInnerTexts();
  const pairs = links.map((link) => link.split(" – ").sort().join(""));
  assert.deepEqual(pairs.sort(), ["AB", "AD", "BC", "CD"]);
});

test("the batters are projected, and take other metrics and axes", async (t) => {
  const page = await open(t, "site/#v=1&data=batters&tau=10");
  assert.equal(countIn(await settled(page)), 12_729);
  await page.getByText("Two principal components. Distances use all 11 dimensions.").waitFor();
  await (await rarer(page, "#across")).selectOption({ label: "z_homer" });
  await page.getByText("Two of the coordinates").waitFor();
  assert.equal(countIn(await settled(page)), 12_729);
  await (await rarer(page, "#metric")).selectOption("chebyshev");
  await settled(page);
  await type(page, "radius", "1");
  assert.equal(countIn(await type(page, "tau", "10")), 2593);
});

test("the first picture takes under 900 KB gzipped", async (t) => {
  const paths = [];
  const prepare = (page) =>
    page.context().on("request", (request) => paths.push(new URL(request.url()).pathname));
  const page = await open(t, "site/index.html", { prepare });
  await idle(page);
  await page.waitForLoadState("networkidle");
  assert.ok(paths.includes("/site/engine.wasm") && paths.includes("/site/countries-110m.json"));
  const bytes = paths.reduce((sum, path) => sum + gzipSync(readFileSync(DIST + path)).length, 0);
  t.diagnostic(`${Math.round(bytes / 1000)} KB`);
  assert.ok(bytes < 900_000);
});
