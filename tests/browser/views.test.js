// The views that are linked to the picture.
import assert from "node:assert/strict";
import { test } from "node:test";
import { createGraph, readTable } from "perdure";
import { bundled, YEAR } from "../support/data.js";
import {
  assertSound,
  chooseExample,
  countIn,
  drag,
  drawnWhole,
  frame,
  idle,
  onView,
  open,
  pixels,
  rarer,
  says,
  settled,
  shows,
  still,
  text,
  type,
} from "../support/page.js";

const table = await readTable(bundled("ballplayers"));
const graph = await createGraph(table);
const query = { radius: 250_000, tau: 14 * YEAR };
const namesOf = ({ members }) => members.map((row) => table.names[row]).join(", ");
const chosen = (page) => page.locator("[role=option][aria-selected=true] span");

test("the playhead shows the graph at an instant, and plays and pauses", async (t) => {
  const page = await open(t, "site/", drawnWhole);
  await idle(page);
  assert.match(await text(page, ".reading"), /Trios alive over time, peaking near 9\d\d/);
  const whole = await pixels(page);
  await page.locator("#time").fill("800");
  const time = await onView(page, (view) => view.time);
  assert.match(
    await text(page, ".reading"),
    new RegExp(`: ${graph.survey(query, [time]).alive[0]} trios alive`),
  );
  const { exact } = await pixels(page);
  assert.ok(exact > 100 && exact < 0.8 * whole.exact);

  await page.getByLabel("Speed").selectOption("0.25");
  await page.getByRole("button", { name: "Play", exact: true }).click();
  await page.waitForFunction((time) => document.querySelector("perdure-view").time > time, time);
  await page.getByRole("button", { name: "Pause" }).click();
  const paused = await onView(page, (view) => view.time);
  await page.getByRole("button", { name: "Play", exact: true }).waitFor();
  // Playback takes a step at each frame.
  for (let frames = 0; frames < 3; frames++) await frame(page);
  assert.equal(await onView(page, (view) => view.time), paused);
  await page.getByRole("button", { name: "All time" }).click();
  assert.equal((await pixels(page)).exact, whole.exact);
});

test("the brush and its boxes set the window", async (t) => {
  const page = await open(t);
  await idle(page);
  const { x, y, width } = await page.locator(".chart").boundingBox();
  await page.mouse.move(x + 0.6 * width, y + 10);
  await page.mouse.down();
  await page.mouse.move(x + 0.85 * width, y + 10, { steps: 3 });
  await page.mouse.up();
  const sentence = await says(page, "between 1963");
  const window = await onView(page, (view) => view.window);
  assert.equal(countIn(sentence), Number(graph.count({ ...query, window })));
  window[0] = Date.UTC(1980, 0, 1);
  assert.equal(
    countIn(await type(page, "from", "1980")),
    Number(graph.count({ ...query, window })),
  );
});

test("the list is ranked and virtual, and is linked both ways with the picture", async (t) => {
  const page = await open(t, "site/", drawnWhole);
  await idle(page);
  const ranked = [...graph.top(query, 2353)];
  assert.equal(await page.locator("#result-0 span").innerText(), namesOf(ranked[0]));
  await page.getByRole("listbox").evaluate((list) => list.scrollTo(0, 1e6));
  assert.match(await text(page, "#result-2352"), /14 y$/);
  assert.ok((await page.locator("[role=option]").count()) < 100);

  const before = await pixels(page);
  await page.locator("#result-2350").hover();
  assert.ok(!(await pixels(page)).data.equals(before.data));
  await page.getByRole("listbox").press("Home");
  await idle(page);
  assert.match(
    await text(page, ".explanation"),
    /Together for 19\.3 y, which reaches τ = 14 y.*Distances against r = 250 km/,
  );
  assert.equal(await page.locator(".explanation .shared").count(), 3);
  assert.match(await text(page, ".explanation"), /Grover Hartley – Nick Altrock [\d.]+ km/);

  await page.keyboard.press("Escape");
  await page.getByRole("listbox").evaluate((list) => list.scrollTo(0, 1e6));
  const { width, height } = await page.locator(".surface").boundingBox();
  await page.locator(".surface").click({ position: { x: width / 2, y: height / 2 } });
  const [row] = await onView(page, (view) => view.selection);
  assert.equal(await text(page, "#ranking"), `With ${table.names[row]}`);
});

test("clicking a pattern selects it and scrolls the list to it", async (t) => {
  const dots = "0,0,0,5;10,0,0,5;5,8,0,5;30,0,0,9;40,0,0,9;35,8,0,9";
  const page = await open(t, `site/#v=1&points=${dots}&radius=10&tau=1&camera=-37.5,3,60`);
  await idle(page);
  await page.locator(".surface").click();
  assert.equal(await chosen(page).innerText(), "C, A, B");
});

test("search flies to a point and lists its patterns", async (t) => {
  const page = await open(t);
  await idle(page);
  await page.getByRole("searchbox").fill("adrián BELTR");
  await page.locator(".matches button", { hasText: "Adrian Beltre" }).click();
  const row = table.names.indexOf("Adrian Beltre");
  const count = graph.survey(query).pointCounts[row];
  assert.match(await text(page, ".explanation"), new RegExp(`In ${count} trios`));
  assert.equal(await page.locator("#result-0").getAttribute("aria-setsize"), String(count));
  assert.ok(Math.abs((await onView(page, (view) => view.camera.x)) - table.coords[2 * row]) < 1e-4);
});

test("points take the colours of a column, or of their counts", async (t) => {
  const page = await open(
    t,
    "site/?data=data/ballplayers.csv#v=1&url=data/ballplayers.csv&radius=250km&tau=14y",
    drawnWhole,
  );
  await idle(page);
  const plain = await pixels(page);
  await (await rarer(page, "#colour")).selectOption({ label: "By country" });
  await idle(page);
  assert.match(await text(page, ".legend"), /USA/);
  assert.ok(
    (await pixels(page)).approximate > plain.approximate + 200,
    "the commonest value is orange",
  );
  await (await rarer(page, "#colour")).selectOption({ label: "By number of patterns" });
  await idle(page);
  assert.match(
    await text(page, ".legend"),
    new RegExp(`Patterns for each point 1 ?${Math.max(...graph.survey(query).pointCounts)}`),
  );
});

test("eps shows its cells on request, and its band around a point", async (t) => {
  const page = await open(
    t,
    "site/#v=1&points=0,0,0,5;1,1,0,5;33,0,0,5;34,1,0,5;60,20,0,5&radius=10&tau=1&eps=0.5",
    drawnWhole,
  );
  await idle(page);
  const plain = await pixels(page);
  await page.getByLabel("Show the cells").check();
  await idle(page);
  assert.match(await text(page, ".legend"), /2 cells/);
  assert.ok(!(await pixels(page)).data.equals(plain.data));
  await onView(page, (view) => view.setAttribute("selection", "2"));
  assert.ok((await pixels(page)).approximate > plain.approximate + 200);
});

test("a million points are explored, over their counts once past the budget", async (t) => {
  const page = await open(t, "site/#v=1&data=city", {
    ...still,
    budget: 50_000,
    viewport: { width: 900, height: 620 },
  });
  const first = countIn(await settled(page));
  assert.ok(first > 1000 && first < 50_000);
  await type(page, "tau", "10h");
  assert.match(await idle(page), /Showing the 50,000 most durable of [\d,]{7,}\./);
  assert.match(await text(page, ".legend"), /Patterns for each point/);
});

test("a long count shows progress, and can be cancelled", async (t) => {
  const page = await open(t, "site/#v=1&data=ballplayers&pattern=path:8&radius=20km");
  await settled(page);
  await onView(page, (view) => Object.assign(view, { radius: "900km", tau: "10y" }).id);
  await page.getByRole("progressbar", { name: "Counting" }).waitFor();
  assert.equal(await page.getByText("Raising ε").count(), 0, "paths are found one by one");
  await page.getByRole("button", { name: "Cancel" }).click();
  await settled(page);
  await onView(
    page,
    (view) => Object.assign(view, { pattern: "triangle", radius: "250km", tau: "14y" }).id,
  );
  await says(page, "2,353 trios");
});

test("the budget falls when frames are slow", async (t) => {
  const prepare = (page) =>
    page.addInitScript(() => {
      const request = requestAnimationFrame;
      let late = 0;
      globalThis.requestAnimationFrame = (draw) =>
        request((now) => {
          late += 100;
          draw(now + late);
        });
    });
  const page = await open(t, "site/#v=1&data=ballplayers&tau=12y", {
    ...still,
    isPaced: true,
    prepare,
  });
  const total = countIn(await settled(page));
  for (let presses = 0; presses < 14; presses++) {
    await page.locator(".surface").press("ArrowLeft");
    await settled(page);
  }
  assert.equal(countIn(await says(page, /Showing the (5|10),000 most durable/)), total);
});

test("the live feed lights patterns up as they mature, and follows the sliders", async (t) => {
  const prepare = (page) =>
    page.addInitScript(() => {
      const stop = clearInterval;
      globalThis.clearInterval = (timer) => {
        globalThis.hasFairStopped = true;
        stop(timer);
      };
    });
  const page = await open(t, "site/#v=1&data=fair", { isDrawnWhole: true, prepare });
  await says(page, /\d+ trios are within/);
  // The glow is yellow.
  await shows(page, ({ approximate }) => approximate > 0);
  const before = countIn(await settled(page));
  await drag(page, "radius", 0.6);
  assert.ok(countIn(await says(page, "a distance of 14")) > 2 * before);
  await chooseExample(page, "forum");
  await says(page, "made-up forum");
  await page.waitForFunction(() => globalThis.hasFairStopped);
});

test("the whole flow works by keyboard alone", async (t) => {
  const page = await open(t);
  await idle(page);
  const tabTo = async (selector, key = "Tab") => {
    for (let presses = 0; presses < 40; presses++) {
      await page.keyboard.press(key);
      if (await page.locator(selector).evaluate((part) => part.matches(":focus"))) return;
    }
    assert.fail(`${selector} cannot be reached`);
  };
  await tabTo(".surface");
  await page.keyboard.press("+");
  assert.ok(await onView(page, (view) => view.camera));
  await tabTo("input#tau");
  await page.keyboard.press("ArrowLeft");
  assert.ok(countIn(await settled(page)) > 2353);
  await tabTo("#pattern");
  await page.keyboard.press("ArrowUp");
  await says(page, "pairs");
  await tabTo("#search");
  await page.keyboard.type("babe ruth\n");
  await page.keyboard.press("ArrowDown");
  assert.match(await chosen(page).innerText(), /Babe Ruth/);
  assert.match(await text(page, ".explanation"), /This pair/);
  await tabTo("#time");
  await page.keyboard.press("PageUp");
  assert.match(await text(page, ".reading"), /^1886.* alive/);
  await tabTo("summary", "Shift+Tab");
  await page.keyboard.press("Enter");
  await page.keyboard.press("Tab");
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.keyboard.press("Enter"),
  ]);
  assert.equal(download.suggestedFilename(), "patterns.csv");
  // Listening takes effect in the browser a moment later, so it starts well before the key.
  const chooser = page.waitForEvent("filechooser");
  await tabTo("#open", "Shift+Tab");
  await page.keyboard.press("Enter");
  assert.equal((await chooser).isMultiple(), true);
});

for (const colorScheme of ["light", "dark"]) {
  for (const width of [1200, 360]) {
    test(`it is accessible and fits, in ${colorScheme} at ${width} px`, async (t) => {
      const link =
        "site/#v=1&data=ballplayers&eps=0.3&cells=true&colorBy=country&selection=12509,12545,14088&time=-1.4e12";
      const page = await open(t, link, { ...still, colorScheme, viewport: { width, height: 900 } });
      await idle(page);
      await assertSound(page);
    });
  }
}
