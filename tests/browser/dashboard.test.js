// The element as a card, and what a host needs of it.
import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:http";
import { test } from "node:test";
import { STRINGS } from "perdure/element";
import { PNG } from "pngjs";
import {
  assertSound,
  countIn,
  downloaded,
  drawnWhole,
  host,
  idle,
  onView,
  open,
  pixels,
  says,
  set,
  settled,
  still,
  text,
  type,
} from "../support/page.js";

const PLAYERS = 'src="site/data/ballplayers.csv" radius="250km" tau="14y"';
const stay = (id, lon, lat, crew) => ({
  id,
  lon,
  lat,
  start: "2024-01-01",
  end: "2024-01-09",
  crew,
});
const STAYS = [
  stay("mast", 13.4, 52.5, "red"),
  stay("pier", 13.401, 52.5, "red"),
  stay("tower", 13.4005, 52.5006, "blue"),
  stay("buoy", 13.4005, 52.5002, "blue"),
];

async function withStays(t, attributes = "", options = {}) {
  const page = await host(
    t,
    `<perdure-view radius="0.2km" tau="2d" ${attributes}></perdure-view>`,
    options,
  );
  await set(page, { data: STAYS });
  await page.locator("[data-idle]").waitFor();
  return page;
}

async function serve(t, answer) {
  const server = createServer(answer);
  await once(server.listen(0, "127.0.0.1"), "listening");
  t.after(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

test("a card keeps one line, the picture and two sliders in sight, at any size", async (t) => {
  const page = await host(
    t,
    `<perdure-view ${PLAYERS} style="height: 300px"></perdure-view><p style="height: 200vh">`,
  );
  assert.equal(await idle(page), "2,353 trios within 250 km for 14+ years");
  for (const [width, height, colorScheme] of [
    [320, 240, "light"],
    [400, 300, "dark"],
    [700, 400, "light"],
  ]) {
    await page.emulateMedia({ colorScheme });
    await set(page, { style: `width: ${width}px; height: ${height}px` });
    await idle(page);
    const box = (selector) => page.locator(selector).boundingBox();
    const whole = await box("perdure-view");
    for (const selector of ["input#tau", "input#eps"]) {
      const { x, y, width, height } = await box(selector);
      assert.ok(
        width > 40 && x + width <= whole.x + whole.width && y + height <= whole.y + whole.height,
      );
    }
    assert.ok((await box(".status")).height < 36);
    assert.ok((await box(".surface")).height > height - 72);
    await assertSound(page);
  }

  await page.getByRole("button", { name: "More controls" }).click();
  await page.locator("#pattern").selectOption("edge");
  await says(page, "pairs");
  await page.locator("#result-0").click();
  assert.match(await text(page, ".explanation"), /^This pair/);
  for (const gone of [".explanation", ".side"]) {
    await page.keyboard.press("Escape");
    await page.locator(gone).waitFor({ state: "detached" });
  }

  await set(page, { camera: null });
  await page.locator(".surface").hover();
  await page.mouse.wheel(0, 40);
  await page.waitForFunction(() => scrollY > 0);
  assert.equal(await onView(page, (view) => view.camera), null);
  await page.keyboard.down("Control");
  await page.mouse.wheel(0, -40);
  await page.waitForFunction(() => document.querySelector("perdure-view").camera);
  await set(page, { style: "width: 1000px; height: 600px" });
  await says(page, "of each other");
});

test("no rows give an empty picture and a count of 0, and the settings outlast them", async (t) => {
  const page = await host(t, "<perdure-view></perdure-view>", drawnWhole);
  await set(page, { data: STAYS, columns: { lat: "lat", lon: "lon" } });
  await settled(page);
  await type(page, "radius", "150 m");
  const sentence = await type(page, "tau", "3 d");
  const count = await onView(page, (view) => {
    view.data = [];
    return new Promise((resolve) =>
      view.addEventListener("change", ({ detail }) => resolve(detail.count)),
    );
  });
  assert.equal(count, 0n);
  assert.match(await idle(page), /^No trios were within 150 m .* 3\+ days/);
  assert.equal(await text(page, ".empty"), "There are no rows to show.");
  assert.equal((await pixels(page)).exact, 0);
  await set(page, { data: STAYS });
  assert.equal(await says(page, "4 trios"), sentence);

  const fresh = await host(
    t,
    '<perdure-view radius="2km" tau="1h" color-by="crew"></perdure-view>',
  );
  await set(fresh, { data: [] });
  assert.match(await idle(fresh), /^No trios were within 2 km .* 1\+ hours/);
  assert.equal(await text(fresh, ".error"), "");
});

test("events have ids, the tooltip has chosen columns, and the readout can be hidden", async (t) => {
  const page = await withStays(t, 'tooltip-columns="crew" readout="counts"');
  assert.equal(await text(page, ".readout"), "+4 −0");
  const ids = await onView(page, (view) => {
    view.selection = [2];
    return new Promise((resolve) =>
      view.addEventListener("select", ({ detail }) => resolve(detail.ids)),
    );
  });
  assert.deepEqual(ids, ["tower"]);
  await page.getByRole("searchbox").fill("buoy");
  await page.keyboard.press("Enter");
  await settled(page);
  await page.locator(".surface").hover();
  assert.match(await text(page, ".tooltip"), /^buoy crew: blue 2024/);
  await set(page, { readout: "none" });
  await page.locator(".readout").waitFor({ state: "detached" });
  await set(page, { readout: "some" });
  await page.getByRole("alert").getByText("use all, counts, none").waitFor();
  assert.equal(await onView(page, (view) => view.readout), "none");
});

test("a locale formats and reads numbers, and every string can be replaced", async (t) => {
  const page = await withStays(t, 'locale="de" eps="0.5" time="2024-01-05" selection="0,1,2"');
  assert.equal(await page.locator("#radius-text").inputValue(), "0,2 km");
  assert.equal(await text(page, ".clock"), "05.01.2024");
  assert.match(await type(page, "radius", "1,25"), /within 1,25 km/);

  // With every letter of the table replaced, the only words left are the data's own.
  const masked = (value) =>
    typeof value === "string"
      ? value.replaceAll(/\{\w+\}|[a-z]/gi, (part) => (part.length > 1 ? part : "ж"))
      : Object.fromEntries(Object.entries(value).map(([key, part]) => [key, masked(part)]));
  await set(page, { strings: masked(STRINGS), locale: "ru" });
  const own = new Set(["mast", "pier", "tower", "buoy", "r", ...Object.keys(STAYS[0])]);
  for (const state of [{}, { pattern: "union:2", selection: [0, 1], time: null }, { tau: "30d" }]) {
    await set(page, state);
    await idle(page);
    const words = await onView(page, ({ shadowRoot }) => {
      const labels = [...shadowRoot.querySelectorAll("*")].flatMap((part) =>
        ["aria-label", "title", "placeholder", "aria-valuetext"].map((name) =>
          part.getAttribute(name),
        ),
      );
      return [shadowRoot.textContent, ...labels].join(" ").match(/[a-z]+/gi);
    });
    assert.deepEqual(
      words.filter((word) => !own.has(word)),
      [],
    );
  }
  await set(page, { strings: { sentense: "" } });
  await page.getByRole("alert").getByText("sentense").waitFor();
});

test("a basemap is off by default, and lies where the map's own projection puts it", async (t) => {
  // Tiles are red north of a parallel that runs through the stays, and green south of it.
  const parallel = (1 - Math.asinh(Math.tan((52.5002 * Math.PI) / 180)) / Math.PI) / 2;
  const asked = [];
  const tiles = await serve(t, ({ url }, response) => {
    const [z, , y] = url.slice(1).split("/").map(Number);
    const tile = new PNG({ width: 256, height: 256 });
    for (let at = 0; at < 256 * 256; at++)
      tile.data.set(
        (y + at / 256 / 256) / 2 ** z < parallel ? [255, 0, 0, 255] : [0, 255, 0, 255],
        4 * at,
      );
    asked.push(url);
    response.setHeader("access-control-allow-origin", "*").end(PNG.sync.write(tile));
  });
  const page = await open(t, "site/#v=1&data=ballplayers", { ...drawnWhole, allowed: tiles });
  await idle(page);
  const streets = page.getByLabel(/Street map \(contacts openstreetmap\.org/);
  await streets.evaluate(
    (input, url) => input.setAttribute("data-url", url),
    `${tiles}/{z}/{x}/{y}`,
  );
  await onView(page, (view, rows) => view.load(rows, { radius: "200m", tau: "2d" }), STAYS);
  await idle(page);
  await page.getByRole("searchbox").fill("buoy");
  await page.keyboard.press("Enter");
  await set(page, { selection: null });
  const camera = await onView(page, (view) => view.camera);
  assert.deepEqual(asked, []);
  await streets.check();
  assert.equal(await text(page, ".attribution"), "© OpenStreetMap contributors");
  let reds = [];
  while (!reds[0] || reds.at(-1) || reds.includes(undefined)) {
    const { data, width } = await pixels(page);
    const hue = (at) =>
      Math.abs(data[at] - data[at + 1]) > 60 ? data[at] > data[at + 1] : undefined;
    reds = Array.from(
      { length: data.length / 4 / width - 2 },
      (_, y) => hue(4 * (y * width + 9)) ?? hue(4 * ((y + 2) * width + 9)),
    );
  }
  assert.ok(Math.abs(reds.indexOf(false) - reds.length / 2) < 4);
  assert.deepEqual(await onView(page, (view) => view.camera), camera);
  assert.match(
    await onView(page, async (view) => (await view.export("svg")).text()),
    /<image .*OpenStreetMap/,
  );
  await streets.uncheck();
  await settled(page);
  assert.equal((await pixels(page)).approximate, 0);
});

test("a large export falls back to a download in a frame from another origin", async (t) => {
  const inner = await open(t, "site/icon.svg");
  const link = new URL("./#v=1&data=ballplayers&radius=60km&tau=4y&edges=none", inner.url());
  const outer = await serve(t, (_, response) =>
    response
      .setHeader("content-type", "text/html")
      .end(`<iframe width="1100" height="700" src="${link}"></iframe>`),
  );
  const page = await open(t, outer, { ...still, budget: 2000 });
  const framed = page.frames()[1];
  const total = countIn(await says(framed, /most durable of/));
  await framed.locator("summary").click();
  const csv = await downloaded(page, () => framed.getByText("Patterns as CSV").click());
  assert.ok(total > 500_000);
  assert.equal(String(csv).split("\n").length, total + 2);
});
