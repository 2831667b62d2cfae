// The graph under the patterns, and what helps to read the picture.
import assert from "node:assert/strict";
import { test } from "node:test";
import { createGraph, readTable } from "perdure";
import { PNG } from "pngjs";
import { bundled, CHAIN, YEAR } from "../support/data.js";
import {
  countIn,
  drag,
  drawnWhole,
  exported,
  file,
  host,
  idle,
  onView,
  open,
  pixels,
  rarer,
  says,
  set,
  settled,
  still,
  text,
  type,
  withoutGpu,
} from "../support/page.js";

const graph = await createGraph(await readTable(bundled("ballplayers")));
const query = { radius: 250_000, tau: 14 * YEAR };

/** How many pixels differ from the ground, in a box given as shares of the picture. */
async function inked(page, [left, top, right, bottom]) {
  const { data, width } = await pixels(page);
  const height = data.length / 4 / width;
  let count = 0;
  for (let y = Math.round(top * height); y < bottom * height; y++) {
    for (let x = Math.round(left * width); x < right * width; x++) {
      if (Math.abs(data[4 * (y * width + x)] - data[4 * (y * width + 1)]) > 8) count++;
    }
  }
  return count;
}

for (const [painter, prepare] of [
  ["WebGL", undefined],
  ["a 2D canvas", withoutGpu],
]) {
  test(`the edges are drawn under the patterns, in ${painter} and in SVG`, async (t) => {
    const link = `site/#v=1&points=${CHAIN}&radius=10&tau=5`;
    const page = await open(t, link, { ...drawnWhole, prepare });
    const look = async (edges) => {
      await (await rarer(page, "#edges")).selectOption(edges);
      await idle(page);
      const svg = await onView(page, async (view) => (await view.export("svg")).text());
      return {
        lasting: await inked(page, [0.4, 0.6, 0.6, 0.9]),
        brief: await inked(page, [0.68, 0.6, 0.88, 0.9]),
        strokes: svg.match(/stroke="rgb\(107,116,128\)" stroke-width="0.5"/g)?.length ?? 0,
      };
    };
    assert.deepEqual(await look("none"), { lasting: 0, brief: 0, strokes: 0 });
    const durable = await look("durable");
    assert.ok(durable.lasting > 150);
    assert.deepEqual([durable.brief, durable.strokes], [0, 1]);
    const near = await look("near");
    assert.deepEqual([near.lasting, near.strokes], [durable.lasting, 2]);
    assert.ok(near.brief > 50 && near.brief < 0.9 * near.lasting, "it is dashed");
    assert.match(await text(page, ".legend"), /near for τ.*near, but too brief/);
    await page.waitForURL(/edges=near/);

    await look("durable");
    const plain = await pixels(page);
    const { x, y, width, height } = await page.locator(".surface").boundingBox();
    const scale = (0.86 * width) / 30;
    await page.mouse.move(x + width / 2 + 5 * scale, y + height / 2 + 4 * scale);
    assert.equal(await text(page, ".tooltip b"), "D");
    const at = 4 * Math.floor(width / 2);
    const darkest = ({ data }) =>
      Math.min(
        ...data.filter((_, place) => place % (4 * plain.width) === at && place > 0.6 * data.length),
      );
    assert.ok(darkest(await pixels(page)) < darkest(plain) - 20, "its spoke is stressed");
  });
}

test("a step of tau uploads only the edges and the patterns that it adds", async (t) => {
  const page = await open(t, "site/", { ...still, budget: 50_000 });
  await idle(page);
  await page.evaluate(() => Object.assign(globalThis, { uploaded: 0 }).uploaded);
  await type(page, "tau", "13");
  const gain = (pattern) =>
    Number(graph.count({ ...query, pattern, tau: 13 * YEAR }) - graph.count({ ...query, pattern }));
  assert.equal(await page.evaluate(() => uploaded), 32 * gain("triangle") + 28 * gain("edge"));
});

test("a slider is rehearsed when it is taken hold of, and tau at rest", async (t) => {
  const prepare = (page) =>
    page.addInitScript(() => {
      const { postMessage } = Worker.prototype;
      globalThis.rehearsed = new Set();
      Worker.prototype.postMessage = function (request) {
        if (request.method === "rehearse") rehearsed.add(request.args[1]);
        postMessage.call(this, request);
      };
    });
  const page = await open(t, "site/#v=1&data=forum", { ...still, prepare });
  await idle(page);
  await page.waitForFunction(() => [...rehearsed].join() === "tau");
  await page.locator("input#eps").focus();
  await page.waitForFunction(() => rehearsed.has("eps"));
  await page.locator("input#radius").dispatchEvent("pointerdown");
  await page.waitForFunction(() => rehearsed.has("radius"));
});

test("the readout adds up a drag that takes the focus from another slider", async (t) => {
  const page = await open(t, "site/", { ...still, budget: 50_000 });
  await idle(page);
  await page.locator("input#tau").focus();
  const eps = await drag(page, "eps", 0.5);
  const added = Number(graph.count({ ...query, eps })) - 2353;
  const [, plus, minus] = /^\+([\d,]+) −([\d,]+) /.exec(await text(page, ".readout"));
  assert.ok(added > 0);
  assert.equal(Number(plus.replaceAll(",", "")) - Number(minus.replaceAll(",", "")), added);
});

test("the readout adds up a drag, and counts what a brush removes", async (t) => {
  const page = await open(t, "site/", { ...still, budget: 50_000 });
  await idle(page);
  const years = await drag(page, "tau", 0.52);
  const total = Number(graph.count({ ...query, tau: years * YEAR }));
  const said = (added, removed) =>
    new RegExp(`^\\+${added.toLocaleString("en")} −${removed.toLocaleString("en")} `);
  assert.ok((await page.evaluate(() => changes.length)) > 3);
  assert.match(await text(page, ".readout"), said(total - 2353, 0));
  const window = [Date.UTC(1950, 0), Date.UTC(2000, 0)];
  const within = Number(graph.count({ ...query, tau: years * YEAR, window }));
  await set(page, { window });
  await settled(page);
  assert.match(await text(page, ".readout"), said(0, total - within));
  await set(page, { window: ["1990", "1995"] });
  await settled(page);
  assert.match(await text(page, ".readout"), said(0, within));
});

test("the first view explains itself, and so do its exported pictures", async (t) => {
  const page = await open(t, "site/", { ...drawnWhole, viewport: { width: 1920, height: 900 } });
  await idle(page);
  assert.match(await text(page, ".note"), /baseball player’s birthplace.*left out/);
  assert.match(await text(page, ".ticks"), /1900 .*2000/);
  const { width } = await page.locator(".scale i").boundingBox();
  const label = await text(page, ".scale");
  const kilometres = (page.viewportSize().width / width) * countIn(label);
  assert.ok(label.endsWith(" km") && kilometres < 9000, "it is zoomed to the patterns");
  const isWhole = (span) => span.scrollHeight <= span.clientHeight + 1;
  for (const name of await page.locator("[role=option] span").all())
    assert.ok(await name.evaluate(isWhole));
  const [caption, bars] = await Promise.all(
    [".spectrum span", ".spectrum svg"].map((part) => page.locator(part).boundingBox()),
  );
  assert.ok(caption.y + caption.height <= bars.y + 0.5);

  await page.setViewportSize({ width: 1200, height: 760 });
  await idle(page);
  const svg = String(await exported(page, "SVG"));
  for (const words of ["Most durable: Grover Hartley", "Together 14 y", " km<", "Sean Lahman"])
    assert.ok(svg.includes(words), words);
  const png = PNG.sync.read(await exported(page, "PNG"));
  const rastered = await page.evaluate(
    async ([svg, width, height]) => {
      const image = new Image();
      image.src = URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" }));
      await image.decode();
      const canvas = Object.assign(document.createElement("canvas"), { width, height });
      canvas.getContext("2d").drawImage(image, 0, 0, width, height);
      return canvas.toDataURL().split(",")[1];
    },
    [svg, png.width, png.height],
  );
  const { data } = PNG.sync.read(Buffer.from(rastered, "base64"));
  // In squares of 8 pixels, since the test's GPU does not smooth its lines.
  const errors = new Map();
  for (let at = 0; at < data.length; at += 4) {
    const square = `${((at / 4) % png.width) >> 3} ${(at / 4 / png.width) >> 3}`;
    errors.set(square, (errors.get(square) ?? 0) + (data[at] - png.data[at]) / 64);
  }
  const differing = [...errors.values()].filter((error) => Math.abs(error) > 24).length;
  assert.ok(differing < 0.003 * errors.size, `${differing} of ${errors.size} squares differ`);
});

test("a ring of six metres in Tokyo is round, on a GPU with small textures too", async (t) => {
  const prepare = (page) =>
    page.addInitScript(() => {
      const gl = WebGL2RenderingContext.prototype;
      const { getParameter } = gl;
      gl.getParameter = function (name) {
        return name === this.MAX_TEXTURE_SIZE ? 1024 : getParameter.call(this, name);
      };
    });
  const page = await host(t, '<perdure-view panels="none" style="width: 600px; height: 600px">', {
    ...drawnWhole,
    prepare,
  });
  await onView(page, async (view) => {
    const turns = Array.from({ length: 60 }, (_, at) => (at * Math.PI) / 30);
    const coords = turns.flatMap((turn) => [
      139.77 + 6.64e-5 * Math.cos(turn),
      35.68 + 5.4e-5 * Math.sin(turn),
    ]);
    const [starts, ends] = [0, 10].map((time) => turns.map(() => time));
    const state = { pattern: "edge", metric: "haversine", radius: 0.7, tau: 1 };
    await view.load({ coords, dim: 2, starts, ends }, state);
  });
  await page.locator("[data-idle]").waitFor();
  const { data, width } = await pixels(page);
  const lit = [];
  for (let at = 0; at < data.length; at += 4)
    if (data[at + 2] - data[at] > 45) lit.push([((at / 4) % width) - 300, at / 4 / width - 300]);
  const [across, down] = [0, 1].map((axis) => Math.max(...lit.map((pixel) => pixel[axis])));
  assert.ok(lit.length > 1000);
  assert.ok(lit.every(([x, y]) => Math.abs(Math.hypot(x / across, y / down) - 1) < 0.02));
  const wide = await onView(
    page,
    async (view) => (await createImageBitmap(await view.export("png"))).width,
  );
  assert.equal(wide, 1024, "twice 600 would be past the limit");
});

test("a file's years are years, and a stray date does not squeeze its timeline", async (t) => {
  const page = await open(t, "site/#v=1&data=forum");
  await settled(page);
  const rows = (start, end) =>
    Array.from({ length: 300 }, (_, at) => `${at % 17},${at % 19},${start(at)},${end(at)}\n`).join(
      "",
    );
  const years = rows(
    (at) => 1900 + (at % 50),
    (at) => 1960 + (at % 41),
  );
  await page.locator("#file").setInputFiles(file("years.csv", `x,y,start,end\n${years}`));
  await says(page, /shared \d+\+ years\./);
  const fires = rows(
    (at) => (at ? `${2013 + (at % 5)}-07-01` : "1969-12-31"),
    (at) => `${2013 + (at % 5)}-08-${10 + (at % 20)}`,
  );
  await page.locator("#file").setInputFiles(file("fires.csv", `x,y,start,end\n${fires}`));
  await says(page, "days");
  assert.equal(await page.locator("#from-text").inputValue(), "2013-07-01");
});
