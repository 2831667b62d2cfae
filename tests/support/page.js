// Opens the built site in Chromium, and operates it as a visitor would.
import assert from "node:assert/strict";
import { after, before } from "node:test";
import { PNG } from "pngjs";
import { DIST } from "../../scripts/lib/bundle.ts";
import { launch } from "../../scripts/lib/chromium.ts";
import { serve } from "../../scripts/lib/serve.ts";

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
  const record = ({ detail }) => {
    const { added, removed } = detail?.delta ?? {};
    if (added) globalThis.changes.push({ added: added.length, removed: removed.length });
  };
  addEventListener("change", record, true);
}

/** The site is served from a sub-path. The test fails on any error or request to elsewhere. */
export async function open(t, path = "site/", options = {}) {
  const context = await browser.newContext({ viewport: { width: 1200, height: 760 }, ...options });
  const page = await context.newPage();
  page.setDefaultTimeout(60_000);
  const problems = [];
  page.on("pageerror", (error) => problems.push(error.message));
  page.on("console", (message) => {
    if (/INVALID_|ERROR: /.test(message.text())) problems.push(message.text());
  });
  context.on("request", (request) => {
    if (!request.url().includes(server.url)) problems.push(`requested ${request.url()}`);
  });
  t.after(async () => {
    await context.close();
    assert.deepEqual(problems, []);
  });
  await page.addInitScript(spy);
  await page.goto(server.url + path);
  return page;
}

/** Waits for the picture to catch up, and returns the sentence. */
export async function settled(page) {
  await page.evaluate(() => new Promise(requestAnimationFrame));
  await page.locator("[data-settled]").waitFor();
  return (await page.locator("perdure-view .status").innerText()).replaceAll(/\s+/g, " ").trim();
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
export async function pixels(page) {
  const style = ".edge, .zoom, .tooltip { visibility: hidden } .surface { outline: none !important }";
  const { data } = PNG.sync.read(await page.locator(".surface").screenshot({ style }));
  const counts = { exact: 0, approximate: 0, data };
  for (let at = 0; at < data.length; at += 4) {
    if (data[at + 2] - data[at] > 45) counts.exact++;
    if (data[at] - data[at + 2] > 45) counts.approximate++;
  }
  return counts;
}

export function countIn(sentence) {
  return Number(/^[\d,]+/.exec(sentence)?.[0].replaceAll(",", "") ?? 0);
}

export function file(name, text) {
  return { name, mimeType: "text/csv", buffer: Buffer.from(text) };
}
