// The gallery of examples, and the outlines that some of them bring.
import assert from "node:assert/strict";
import { test } from "node:test";
import {
  assertSound,
  chooseExample,
  countIn,
  drawnWhole,
  onView,
  open,
  says,
  set,
  showing,
  shows,
  still,
  text,
  withoutGpu,
} from "../support/page.js";

const SMALL_SCENE = "site/#v=1&points=0,0,0,1";
const LAND = "253,253,251";
const WATER = "214,229,240";

test("the gallery opens the harbors under way, and a link with no condition has none", async (t) => {
  const asked = [];
  const prepare = (page) => page.on("request", (request) => asked.push(request.url()));
  const page = await open(t, SMALL_SCENE, {
    ...still,
    prepare,
    viewport: { width: 360, height: 740 },
  });
  await page.locator("#examples", { hasText: "A scene from the lesson" }).waitFor();
  assert.ok(!asked.some((url) => url.includes("gallery")));
  await page.locator("#examples").press("Enter");
  await page.getByRole("button", { name: "Which boats travelled as a herd?" }).waitFor();
  await assertSound(page);
  await page.keyboard.press("Escape");
  await page.locator("#examples:focus").waitFor();

  await chooseExample(page, "evening");
  await page.waitForURL(/data=evening&pattern=herd:2.*minSpeed=1kn/);
  assert.equal(countIn(await says(page, "under way")), 35);
  await chooseExample(page, "harbor");
  await page.waitForURL(/data=harbor&pattern=edge.*minSpeed=2kn/);
  assert.equal(countIn(await says(page, "under way")), 16);
  assert.match(await text(page, "#credit"), /OpenStreetMap contributors, ODbL/);
  assert.equal(await onView(page, (view) => view.outlines), "data/harbor-land.geojson");

  await page.evaluate(() => location.assign("#v=1&data=harbor"));
  assert.doesNotMatch(await says(page, "364"), /under way/);
  await page.evaluate(() => location.assign("#v=1&points=0,0,0,1"));
  await page.waitForFunction(() => document.querySelector("perdure-view").outlines === null);
});

test("a link keeps its outlines, and says so if they are missing", async (t) => {
  const page = await open(t, `${SMALL_SCENE}&outlines=data/none.geojson`);
  await page.getByText("could not load the outlines at data/none.geojson").waitFor();
  await set(page, { tau: 0.5 });
  await page.waitForURL(/tau=0.5.*&outlines=data%2Fnone.geojson/);
});

for (const [painter, prepare] of Object.entries({ WebGL: undefined, "a pen": withoutGpu })) {
  test(`${painter} draws a floor plan on a map true to a few centimetres`, async (t) => {
    // A unit is about 10 cm, which is less than a 32-bit longitude can tell apart here.
    const at = (x, y) => [151.2 + x * 1e-6, y * 1e-6];
    const box = (left, right) => [at(left, -50), at(right, -50), at(right, 50), at(left, 50)];
    const data = {
      coords: [...at(-40, 30), ...at(40, -30)],
      dim: 2,
      starts: [0, 0],
      ends: [1, 1],
      metric: "haversine",
    };
    const page = await showing(
      t,
      data,
      'panels="status" radius="1m" tau="0" style="width: 400px; height: 300px"',
      { ...drawnWhole, prepare },
    );
    // A floor with a well in it, and a room that overlaps the floor.
    const coordinates = [[box(-30, 10), box(-20, -15)], [box(0, 20).reverse()]];
    await set(page, {
      outlines: { type: "MultiPolygon", coordinates },
      camera: { x: 151.2, y: 0, span: 75e-6 },
    });
    const expected = {
      "-32": WATER,
      "-28": LAND,
      "-18": WATER,
      "-13": LAND,
      5: LAND,
      18: LAND,
      22: WATER,
    };
    await shows(page, ({ data, width }) =>
      Object.entries(expected).every(([x, colour]) => {
        const height = data.length / 4 / width;
        const pixel = 4 * Math.round((height >> 1) * width + width / 2 + (x * height) / 75);
        return data.subarray(pixel, pixel + 3).join() === colour;
      }),
    );
    const svg = await onView(page, async (view) => (await view.export("svg")).text());
    assert.ok([WATER, LAND].every((colour) => svg.includes(`fill="rgb(${colour})"`)));
  });
}
