// How ribbons and hulls are drawn: by deltas, over their edges, their coasts and a basemap.
import assert from "node:assert/strict";
import { test } from "node:test";
import { PNG } from "pngjs";
import { heightOf } from "../../www/render/geometry/layout.ts";
import {
  drawnWhole,
  exported,
  idle,
  onView,
  open,
  pixels,
  set,
  showing,
  shows,
  text,
  withoutGpu,
} from "../support/page.js";

const LAND = "253,253,251";
/** A row of the texture, which holds a short ribbon or a small hull. */
const ROW_BYTES = 24 * 16;
/** A trio also has a slot, from which it is drawn at the playhead. */
const SLOT_BYTES = 32;

/** Trio k goes east along its own lane, for 10 + k units of time. */
function lanes(count) {
  const tracks = { kind: "tracks", ids: [], times: [], coords: [], dim: 2, maxGap: 100 };
  for (let row = 0; row < 3 * count; row++) {
    const trio = Math.floor(row / 3);
    const [x, y] = [
      [0, 0],
      [2, 0],
      [1, 1.5],
    ][row % 3];
    tracks.ids.push(row, row);
    tracks.times.push(0, 10 + trio);
    tracks.coords.push(x, y + 6 * trio, x + 3 * (10 + trio), y + 6 * trio);
  }
  return tracks;
}

/** The same trios, standing still. */
function huddles(count) {
  const { coords, times } = lanes(count);
  const ends = times.filter((_, fix) => fix % 2 === 1);
  return { coords: coords.filter((_, at) => at % 4 < 2), dim: 2, starts: ends.map(() => 0), ends };
}

const showingWide = (t, data, attributes, options) =>
  showing(t, data, `radius="3" style="width: 760px" ${attributes}`, options);

async function bytesFor(page, properties) {
  await page.evaluate(() => Object.assign(globalThis, { uploaded: 0 }).uploaded);
  await set(page, properties);
  await idle(page);
  return page.evaluate(() => uploaded);
}

for (const [what, data, pattern, bytes] of [
  ["ribbons", lanes(20), "triangle", ROW_BYTES + SLOT_BYTES],
  ["hulls", huddles(20), "group", ROW_BYTES],
]) {
  test(`a step of tau uploads only the ${what} that it adds, and a lost context is redrawn`, async (t) => {
    const page = await showingWide(t, data, `pattern="${pattern}" tau="14" edges="none"`);
    const fresh = await pixels(page);
    assert.ok(fresh.exact > 1000);
    assert.equal(await bytesFor(page, { tau: 12 }), 2 * bytes);
    assert.ok((await pixels(page)).exact > fresh.exact);
    await bytesFor(page, { tau: 25 });
    await bytesFor(page, { tau: 14 });
    assert.ok((await pixels(page)).data.equals(fresh.data));

    await onView(page, async (view) => {
      const canvases = [...view.shadowRoot.querySelectorAll("canvas")];
      const gl = canvases.map((canvas) => canvas.getContext("webgl2")).find(Boolean);
      const loss = gl.getExtension("WEBGL_lose_context");
      const fired = (name) => new Promise((resolve) => gl.canvas.addEventListener(name, resolve));
      loss.loseContext();
      await fired("webglcontextlost");
      setTimeout(() => loss.restoreContext());
      await fired("webglcontextrestored");
    });
    await idle(page);
    assert.ok((await pixels(page)).data.equals(fresh.data));
  });
}

test("under a bridge, a step of eps uploads no ribbon that it leaves as it was", async (t) => {
  const page = await showingWide(t, lanes(20), 'tau="14" bridge="2" edges="durable"');
  const before = await pixels(page);
  assert.equal(await bytesFor(page, { eps: 0.1 }), 0);
  assert.equal(await bytesFor(page, { bridge: 0 }), 0);
  assert.ok((await pixels(page)).data.equals(before.data));
});

test("over all time, the edges of tracks are thin ribbons that follow tau", async (t) => {
  const page = await showingWide(t, lanes(4), 'pattern="clique:4" tau="12"');
  const darkness = async (properties) => {
    await set(page, properties);
    await idle(page);
    return (await pixels(page)).data.reduce((sum, level) => sum + 255 - level, 0);
  };
  const none = await darkness({ edges: "none" });
  const two = await darkness({ edges: "durable" });
  assert.match(await text(page, ".legend"), /near for τ/);
  const dashed = await darkness({ edges: "near" });
  const four = await darkness({ edges: "durable", tau: 10 });
  assert.ok(none < two && two < dashed && dashed < four, `${[none, two, dashed, four]}`);
});

for (const [painter, prepare] of [
  ["WebGL", undefined],
  ["a 2D canvas", withoutGpu],
]) {
  test(`a ribbon breaks where its members part for a bridged while, in ${painter}`, async (t) => {
    const times = [0, 20, 30, 50, 70, 80, 100];
    const sides = [1, 1, 20, 20, 20, 1, 1];
    const data = {
      kind: "tracks",
      ids: [...times.map(() => "north"), ...times.map(() => "south")],
      times: [...times, ...times],
      coords: [1, -1].flatMap((sign) => times.flatMap((time, at) => [time, sign * sides[at]])),
      dim: 2,
    };
    const page = await showingWide(t, data, 'pattern="edge" tau="90" bridge="70"', { prepare });
    const { data: colours, width } = await pixels(page);
    const fifths = new Set();
    for (let at = 0; at < colours.length; at += 4)
      if (colours[at + 2] - colours[at] > 45)
        fifths.add(Math.floor((5 * ((at / 4) % width)) / width));
    assert.deepEqual(
      [0, 2, 4].map((fifth) => fifths.has(fifth)),
      [true, false, true],
    );

    // At this radius they never part, and the meeting starts and ends as before.
    await set(page, { radius: 50 });
    await idle(page);
    const fresh = await showing(
      t,
      data,
      'radius="50" style="width: 760px" pattern="edge" tau="90" bridge="70"',
      { prepare },
    );
    assert.equal((await pixels(page)).exact, (await pixels(fresh)).exact);
    await set(page, { radius: 3 });
    await idle(page);
    assert.ok((await pixels(page)).data.equals(colours));
  });
}

test("the harbor has its coasts and a basemap, and every export", async (t) => {
  const tile = new PNG({ width: 1, height: 1 });
  tile.data.set([255, 0, 0, 255]);
  const page = await open(t, "site/#v=1&data=harbor", {
    ...drawnWhole,
    prepare: (page) =>
      page.route("**/tiles/**", (route) => route.fulfill({ body: PNG.sync.write(tile) })),
  });
  await idle(page);
  const { features } = JSON.parse(await exported(page, "GeoJSON"));
  assert.equal(features.length, 364);
  assert.equal(String(await exported(page, "JSON Lines")).match(/^\{"ids"/gm).length, 364);
  assert.equal(String(await exported(page, "GraphML")).match(/<node /g).length, 92);
  const counts = String(await exported(page, "Count for each")).match(/\d+$/gm);
  assert.equal(
    counts.reduce((sum, count) => sum + Number(count), 0),
    3 * 364,
  );
  assert.ok(PNG.sync.read(await exported(page, "PNG")).width > 1500);

  // The coarser outlines have Manhattan under water.
  await set(page, { camera: { x: -73.99, y: heightOf((40.74 * Math.PI) / 180), span: 0.001 } });
  const colourAt = (at, data) => data.subarray(4 * at, 4 * at + 3).join();
  await shows(page, ({ data, width }) => colourAt(20 * width + 20, data) === LAND);

  await set(page, { camera: null });
  await shows(page, ({ exact, approximate }) => exact > 100 && approximate === 0);
  const url = new URL("tiles/", page.url()).href;
  await set(page, { basemap: { url: `${url}{z}/{x}/{y}`, attribution: "Red" } });
  await shows(page, ({ exact, approximate, data }) => exact > 100 && approximate > data.length / 8);
});
