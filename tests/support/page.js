// Opens the built site in Chromium, and operates it as a visitor would.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, before } from "node:test";
import axe from "axe-core";
import { PNG } from "pngjs";
import { DIST } from "../../scripts/lib/bundle.ts";
import { launch } from "../../scripts/lib/chromium.ts";
import { serve } from "../../scripts/lib/serve.ts";

export { countIn } from "./data.js";

let browser;
let server;
before(async () => {
  [browser, server] = await Promise.all([launch(), serve(DIST)]);
});
after(async () => {
  await browser.close();
  server.close();
});

/** Runs in the page: counts the bytes that go to the GPU, and records the element's changes. */
function spy() {
  globalThis.uploaded = 0;
  globalThis.changes = [];
  const gl = WebGL2RenderingContext.prototype;
  for (const name of ["bufferData", "bufferSubData", "texImage2D", "texSubImage2D"]) {
    const original = gl[name];
    gl[name] = function (...args) {
      globalThis.uploaded += args.find(ArrayBuffer.isView)?.byteLength ?? 0;
      return original.apply(this, args);
    };
  }
  // Smooth edges take a software GPU several times as long.
  const { getContext } = HTMLCanvasElement.prototype;
  HTMLCanvasElement.prototype.getContext = function (kind, options) {
    return getContext.call(this, kind, { ...options, antialias: false });
  };
  const record = ({ detail }) => {
    const { added, removed } = detail?.delta ?? {};
    if (added) globalThis.changes.push({ added: added.length, removed: removed.length });
  };
  addEventListener("change", record, true);
}

/**
 * Runs in the page. A software GPU takes up to seconds for a frame of a large example, so unless
 * `isDrawnWhole` is set, each draw call stops after its first few vertices or instances.
 */
function cutDrawsShort(isDrawnWhole) {
  const MOST_DRAWN = 60;
  Object.assign(globalThis, { isDrawnWhole, wasCutShort: false, lastDrawn: 0 });
  const gl = WebGL2RenderingContext.prototype;
  const { clear, drawArrays, drawArraysInstanced } = gl;
  const allowed = (count) => {
    if (globalThis.isDrawnWhole || count <= MOST_DRAWN) return count;
    globalThis.wasCutShort = true;
    return MOST_DRAWN;
  };
  gl.clear = function (mask) {
    if (mask & this.COLOR_BUFFER_BIT)
      Object.assign(globalThis, { wasCutShort: false, lastDrawn: performance.now() });
    clear.call(this, mask);
  };
  gl.drawArrays = function (mode, first, count) {
    drawArrays.call(this, mode, first, allowed(count));
  };
  gl.drawArraysInstanced = function (mode, first, count, instances) {
    drawArraysInstanced.call(this, mode, first, count, allowed(instances));
  };
}

/** A software GPU is slow, and would lower the budget at unforeseeable moments. */
function fixBudget(budget) {
  addEventListener("DOMContentLoaded", () =>
    document.querySelector("perdure-view")?.setAttribute("budget", budget),
  );
}

/** As `prepare`, makes a browser that has no WebGL2. */
export const withoutGpu = (page) =>
  page.addInitScript(() => {
    const { getContext } = HTMLCanvasElement.prototype;
    HTMLCanvasElement.prototype.getContext = function (kind, ...rest) {
      return kind === "webgl2" ? null : getContext.call(this, kind, ...rest);
    };
  });

export const still = { reducedMotion: "reduce" };
/** For a test that looks at the pixels. */
export const drawnWhole = { ...still, isDrawnWhole: true };

/**
 * The site is served from a sub-path. The test fails on any error or request to elsewhere.
 * `allowed` is a test's own server. `prepare` runs before the page loads.
 */
export async function open(
  t,
  path = "site/",
  { prepare, isPaced, isDrawnWhole, allowed, budget = 10_000, ...options } = still,
) {
  const context = await browser.newContext({ viewport: { width: 1200, height: 760 }, ...options });
  const page = await context.newPage();
  page.setDefaultTimeout(60_000);
  const problems = [];
  page.on("pageerror", (error) => problems.push(error.message));
  page.on("console", (message) => {
    if (/INVALID_|ERROR: /.test(message.text())) problems.push(message.text());
  });
  context.on("request", (request) => {
    const isOwn = request
      .url()
      .startsWith(path.startsWith("http") ? "http://127.0.0.1:" : server.url);
    const isAllowed = allowed && request.url().startsWith(allowed);
    if (!isOwn && !isAllowed && !/^(file|data|blob):/.test(request.url()))
      problems.push(`requested ${request.url()}`);
  });
  t.after(async () => {
    await context.close();
    assert.deepEqual(problems, []);
  });
  await page.addInitScript(spy);
  await page.addInitScript(cutDrawsShort, isDrawnWhole);
  if (!isPaced) await page.addInitScript(fixBudget, budget);
  await prepare?.(page);
  await page.goto(new URL(path, server.url).href);
  return page;
}

/** A page with only this HTML and the element's script. */
export function host(t, html, { prepare, ...options } = {}) {
  const body = `<!doctype html><html lang="en"><meta charset="utf-8"><title>Host</title>
    <main><h1>Host</h1>${html}</main><script type="module" src="element.js"></script>`;
  const route = async (page) => {
    await page.route("**/host.html", (route) => route.fulfill({ contentType: "text/html", body }));
    await prepare?.(page);
  };
  return open(t, "host.html", { ...still, ...options, prepare: route });
}

/** The panels are rendered at the next frame. */
export const frame = (page) => page.evaluate(() => new Promise(requestAnimationFrame));

/** What a part of the page says, on one line. */
export async function text(page, selector) {
  await frame(page);
  return (await page.locator(selector).innerText()).replaceAll(/\s+/g, " ").trim();
}

/** Sets properties of the element. */
export const set = (page, properties) =>
  onView(page, (view, properties) => void Object.assign(view, properties), properties);

/** A large picture of tracks is made in slices. */
const drawn = (page) =>
  page.locator(".surface[data-drawing]").first().waitFor({ state: "detached" });

/** Waits for the picture to catch up, and returns the sentence. */
export async function settled(page) {
  await frame(page);
  await page.locator("[data-settled]").waitFor();
  await drawn(page);
  return page.locator("perdure-view .status").evaluate((status) => {
    const note = status.querySelector(".note")?.textContent ?? "";
    return status.textContent.replace(note, "").replaceAll(/\s+/g, " ").trim();
  });
}

/** Waits for the linked views too. */
export async function idle(page) {
  const sentence = await settled(page);
  await page.locator("[data-idle]").waitFor();
  return sentence;
}

/** A page with only the element, once it has drawn this data. */
export async function showing(t, data, attributes, options) {
  const page = await host(t, `<perdure-view ${attributes}></perdure-view>`, {
    ...drawnWhole,
    ...options,
  });
  await set(page, { data });
  await idle(page);
  return page;
}

export async function says(page, text) {
  await page.locator("perdure-view .status", { hasText: text }).waitFor();
  return settled(page);
}

/** Runs a function on the element, in the page. */
export const onView = (page, work, argument) =>
  page.locator("perdure-view").evaluate(work, argument);

export async function chooseExample(page, name) {
  await page.locator("#examples").click();
  await page.locator(`#gallery [value=${name}]`).click();
}

export async function downloaded(page, act) {
  const [download] = await Promise.all([page.waitForEvent("download"), act()]);
  return readFileSync(await download.path());
}

export async function exported(page, label) {
  await page.locator("summary", { hasText: "Export" }).click();
  return downloaded(page, () => page.getByRole("button", { name: label }).click());
}

/** No violation for axe, nothing wider than the page, and no two controls or cards that overlap. */
export async function assertSound(page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => globalThis.axe.run());
  assert.deepEqual(
    violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
    [],
  );
  const faults = await page.evaluate(() => {
    const top = document.querySelector("dialog") ?? document.body;
    const roots = [
      top,
      ...[...top.querySelectorAll("perdure-view")].map((view) => view.shadowRoot),
    ];
    const parts = roots
      .flatMap((root) => [
        ...root.querySelectorAll("button, input, select, summary, h1, h2, .status, .card"),
      ])
      .filter((part) => part.checkVisibility() && !part.closest(".preview, .dot, .explanation *"));
    const boxes = parts.map((part) => [part, part.getBoundingClientRect()]);
    const meet = (a, b) =>
      a.left + 1 < b.right && b.left + 1 < a.right && a.top + 1 < b.bottom && b.top + 1 < a.bottom;
    const name = (part) => part.outerHTML.slice(0, 70);
    return boxes.flatMap(([part, box], at) => [
      ...(box.left < 0 || box.right > innerWidth + 0.5 ? [`${name(part)} is cut off`] : []),
      ...boxes
        .slice(at + 1)
        .filter(([other, its]) => !part.contains(other) && meet(box, its))
        .map(([other]) => `${name(part)} overlaps ${name(other)}`),
    ]);
  });
  assert.deepEqual(faults, []);
  assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
}

/** Unfolds the rarer controls, if they are folded, and returns one of them. */
export async function rarer(page, selector) {
  await page.locator(".controls").waitFor();
  await frame(page);
  const more = page.locator("#more[aria-expanded=false]");
  if (await more.count()) await more.click();
  return page.locator(selector);
}

export async function type(page, id, text) {
  await page.locator(`#${id}-text`).fill(text);
  await page.keyboard.press("Enter");
  return settled(page);
}

/** Drags a slider's thumb to a share of its track, and returns the value there. */
export async function drag(page, id, share) {
  const slider = page.locator(`input#${id}`);
  const { x, y, width, height } = await slider.boundingBox();
  const at = (share) => [x + 8 + (width - 16) * share, y + height / 2];
  await page.mouse.move(...at(await slider.evaluate((input) => input.value / input.max)));
  await page.mouse.down();
  await page.mouse.move(...at(share), { steps: 6 });
  await page.mouse.up();
  await settled(page);
  return Number(await slider.inputValue());
}

/** How many pixels of the picture have the colours of exact and of approximate results. */
export async function pixels(page, selector = ".surface") {
  const style =
    ".edge, .zoom, .empty, .tooltip, .explanation { visibility: hidden } .surface::after { display: none }";
  await frame(page);
  await drawn(page);
  const { data, width } = PNG.sync.read(await page.locator(selector).screenshot({ style }));
  assert.ok(
    !(await page.evaluate(() => wasCutShort)),
    "open the page with `drawnWhole` to see pixels",
  );
  const counts = { exact: 0, approximate: 0, data, width };
  for (let at = 0; at < data.length; at += 4) {
    if (data[at + 2] - data[at] > 45) counts.exact++;
    if (data[at] - data[at + 2] > 45) counts.approximate++;
  }
  return counts;
}

/** Waits for a picture whose parts come in their own time, and returns its pixels. */
export async function shows(page, isRight, selector) {
  for (let tries = 0; tries < 300; tries++) {
    const seen = await pixels(page, selector);
    if (isRight(seen)) return seen;
  }
  assert.fail(`the picture never showed ${isRight}`);
}

export function file(name, text) {
  return { name, mimeType: "text/csv", buffer: Buffer.from(text) };
}
