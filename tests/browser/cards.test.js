// A card in a dashboard, while its data, its map and its size give trouble.
import assert from "node:assert/strict";
import { test } from "node:test";
import { PNG } from "pngjs";
import { walkers } from "../support/data.js";
import { frame, idle, onView, pixels, set, showing, shows, text } from "../support/page.js";

const CARD = 'style="width: 400px; height: 300px"';

/** The walkers in Berlin, with a minute for each unit of time. */
function berliners(until = 100) {
  const { ids, times, coords } = walkers();
  const rows = ids.map((id, row) => ({
    id,
    time: new Date(Date.UTC(2024, 4, 4, 7, times[row])).toISOString(),
    lon: 13.4 + coords[2 * row] / 10_000,
    lat: 52.5 + coords[2 * row + 1] / 10_000,
  }));
  return rows.filter((_, row) => times[row] <= until);
}

const boxOf = (page, selector) => page.locator(selector).boundingBox();
const isWithin = (inner, outer) =>
  inner.x >= outer.x - 1 &&
  inner.y >= outer.y - 1 &&
  inner.x + inner.width <= outer.x + outer.width + 1 &&
  inner.y + inner.height <= outer.y + outer.height + 1;

test("a refresh leaves no frame without the panels, and keeps typed text and a held slider", async (t) => {
  const page = await showing(t, berliners(80), 'radius="50m" tau="10min" selection="0,1,2"');
  await page.locator("#search").fill("ter");
  await page.locator("#tau-text").fill("12 mi");
  const watched = await onView(
    page,
    async (view, rows) => {
      const parts = [".explanation", "#result-0", ".legend", "[data-settled]", ".matches"];
      const lacking = new Set();
      let isDone = false;
      view.refresh(rows.toReversed()).then(() => (isDone = true));
      for (let after = 0; after < 3; after += Number(isDone)) {
        await new Promise(requestAnimationFrame);
        for (const part of parts) if (!view.shadowRoot.querySelector(part)) lacking.add(part);
      }
      const { id, value } = view.shadowRoot.activeElement;
      return { lacking: [...lacking], id, value };
    },
    berliners(),
  );
  assert.deepEqual(watched, { lacking: [], id: "tau-text", value: "12 mi" });
  assert.match(await text(page, ".matches"), /^tern/);
  assert.ok((await pixels(page)).exact > 100);

  await page.locator("#tau-text").fill("10 min");
  const slider = page.locator("input#radius");
  const { x, y, width, height } = await slider.boundingBox();
  const end = await slider.getAttribute("max");
  await page.mouse.move(x + 0.7 * width, y + height / 2);
  await page.mouse.down();
  await set(page, { data: berliners() });
  await idle(page);
  await page.mouse.move(x + 0.71 * width, y + height / 2);
  await idle(page);
  assert.equal(await slider.getAttribute("max"), end);
});

test("a card shows its whole τ, its Export menu, and the result beside its explanation", async (t) => {
  const page = await showing(t, berliners(), `radius="50m" tau="12.345min" ${CARD}`);
  await set(page, { selection: [0, 1, 2] });
  for (const style of ["width: 400px; height: 300px", "width: 320px; height: 240px"]) {
    await set(page, { style });
    await idle(page);
    assert.ok(
      await page.locator("#tau-text").evaluate((box) => box.scrollWidth <= box.clientWidth),
    );
    const [picture, why] = [await boxOf(page, ".surface"), await boxOf(page, ".explanation")];
    assert.ok(why.x >= picture.x + picture.width - 1 || why.y >= picture.y + picture.height - 1);
    assert.ok(picture.width > 200 && picture.height > 80);
  }
  await page.locator(".more").click();
  await page.locator(".export summary").click();
  await frame(page);
  const [menu, card] = [await boxOf(page, ".menu"), await boxOf(page, "perdure-view")];
  assert.ok(isWithin(menu, card));
  await page.keyboard.press("Escape");
  await page.locator(".menu").waitFor({ state: "hidden" });
  assert.deepEqual(await onView(page, (view) => view.selection), [0, 1, 2]);
});

test("tiles that fail are said and asked for again, and trails show on any of them", async (t) => {
  // This grey, once it is veiled, is the colour that trails have on the plain ground.
  const tile = new PNG({ width: 256, height: 256 });
  for (let at = 0; at < tile.data.length; at += 4) tile.data.set([100, 108, 120, 255], at);
  let isDown = true;
  const prepare = async (page) => {
    await page.clock.install();
    await page.route("**/tiles/**", (route) =>
      route.fulfill(isDown ? { status: 503 } : { body: PNG.sync.write(tile) }),
    );
  };
  const page = await showing(t, berliners(), `radius="1m" tau="10min" ${CARD}`, { prepare });
  const basemap = { url: "/tiles/{z}/{x}/{y}.png", attribution: "© OpenStreetMap contributors" };
  await set(page, { basemap });
  await page.getByText("Some map tiles failed").waitFor();
  isDown = false;
  await page.clock.fastForward(60_000);
  await page.locator(".tile-note").waitFor({ state: "detached" });
  // Down a column that crosses the trails and no name.
  await shows(page, ({ data, width }) => {
    const greens = data.filter((_, at) => at % (4 * width) === 4 * 100 + 1).subarray(2, -2);
    return greens[0] < 200 && Math.max(...greens) - Math.min(...greens) > 30;
  });
  const terms = "https://www.openstreetmap.org/copyright";
  assert.equal(await page.locator(".attribution a").getAttribute("href"), terms);
  const svg = await onView(page, async (view) => (await view.export("svg")).text());
  assert.ok(svg.includes(terms));
});

test("a saved picture has every name of the screen in sight, and no label of the leader on it", async (t) => {
  const page = await showing(t, berliners(), `radius="50m" tau="10min" ${CARD}`);
  const texts = () =>
    onView(page, async (view) => {
      const svg = await (await view.export("svg")).text();
      const { clientHeight } = view.shadowRoot.querySelector(".surface");
      const all = [
        ...new DOMParser().parseFromString(svg, "image/svg+xml").querySelectorAll("text"),
      ];
      const side = (isOver) =>
        all
          .filter((text) => text.getAttribute("y") < clientHeight === isOver)
          .map((text) => text.textContent);
      return { over: side(true).sort(), under: side(false).join("\n") };
    });
  const whole = await texts();
  assert.deepEqual(whole.over, ["auk", "gull", "skua", "tern"]);
  assert.match(whole.under, /^Most durable: auk, gull, tern$/m);
  // The ends of the three tracks lie just above the lower edge, where their names must stack upwards.
  const y =
    (-1.25 * Math.log(Math.tan(Math.PI / 4 + (0.4 * 52.5 * Math.PI) / 180)) * 180) / Math.PI;
  await set(page, { selection: [0, 1, 2], camera: { x: 13.41, y: y - 0.026, span: 0.05 } });
  await idle(page);
  const low = await texts();
  assert.deepEqual(low.over, ["auk", "gull", "skua", "tern"]);
  assert.match(low.under, /^Selected: auk, gull, tern$/m);
});
