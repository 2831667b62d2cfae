import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import sirv from "sirv";
import { SITE } from "../../scripts/lib/bundle.ts";
import { which } from "../../scripts/lib/shell.ts";
import {
  countIn,
  drawnWhole,
  idle,
  onView,
  open,
  pixels,
  says,
  settled,
  still,
  type,
  withoutGpu,
} from "../support/page.js";

test("a lost WebGL context comes back with what changed meanwhile", async (t) => {
  const page = await open(t, "site/#v=1&data=ballplayers&tau=13y", drawnWhole);
  await idle(page);
  const before = await pixels(page);
  await type(page, "tau", "16");
  const canvas = page.locator("canvas").first();
  const signal = (act, event) =>
    canvas.evaluate(
      (canvas, [act, event]) => {
        globalThis.loser ??= canvas.getContext("webgl2").getExtension("WEBGL_lose_context");
        globalThis.loser[act]();
        return new Promise((resolve) => canvas.addEventListener(event, () => setTimeout(resolve)));
      },
      [act, event],
    );
  await signal("loseContext", "webglcontextlost");
  await type(page, "tau", "13");
  await signal("restoreContext", "webglcontextrestored");
  await settled(page);
  assert.ok(Math.abs((await pixels(page)).exact - before.exact) < 0.01 * before.exact);
});

/** Runs in each worker: gives it a way to use up its WebAssembly memory. */
function exposeMemory() {
  const { instantiate } = WebAssembly;
  WebAssembly.instantiate = async (...args) => {
    const instance = await instantiate(...args);
    const { memory } = instance.exports;
    globalThis.exhaust = () => memory.grow(65_536 - memory.buffer.byteLength / 65_536);
    return instance;
  };
}

test("a worker that runs out of memory, or dies, is replaced", async (t) => {
  const prepare = (page) =>
    page.context().route("**/thread.js", async (route) => {
      const response = await route.fetch();
      await route.fulfill({ response, body: `(${exposeMemory})();${await response.text()}` });
    });
  const page = await open(t, "site/", { ...still, prepare });
  await idle(page);
  await page.workers()[0].evaluate(() => globalThis.exhaust());
  await type(page, "tau", "10");
  await page.getByText("The engine stopped, and was restarted.").waitFor();
  assert.equal(countIn(await idle(page)), 86_652);
  assert.equal(page.workers().length, 1);

  const [worker] = page.workers();
  await Promise.all([
    worker.waitForEvent("close"),
    worker.evaluate(() => setTimeout(() => reportError(new Error("gone")))),
  ]);
  await type(page, "tau", "14");
  await says(page, "2,353 trios");
});

test("the picture stays right when zoomed, resized, and hidden then shown", async (t) => {
  const page = await open(t, "site/#v=1&data=forum&camera=5,5,40", drawnWhole);
  await idle(page);
  const [before, camera] = [await pixels(page), await onView(page, (view) => view.camera)];
  const fits = () =>
    page.waitForFunction(() => {
      const canvas = document.querySelector("perdure-view").shadowRoot.querySelector("canvas");
      return Math.abs(canvas.width - canvas.getBoundingClientRect().width * devicePixelRatio) <= 1;
    });
  const browser = await page.context().newCDPSession(page);
  await browser.send("Emulation.setDeviceMetricsOverride", {
    width: 800,
    height: 507,
    deviceScaleFactor: 1.5,
    mobile: false,
  });
  await page.waitForFunction(() => devicePixelRatio === 1.5);
  await fits();
  await browser.send("Emulation.clearDeviceMetricsOverride");
  await page.setViewportSize({ width: 500, height: 900 });
  await fits();

  await onView(page, (view) => Object.assign(view, { hidden: true, tau: "900d" }).id);
  await page.setViewportSize({ width: 1200, height: 760 });
  await onView(page, (view) => Object.assign(view, { tau: "600d" }).id);
  await page.locator("[data-settled]").waitFor({ state: "attached" });
  await onView(page, (view) => Object.assign(view, { hidden: false }).id);
  await idle(page);
  await fits();
  assert.deepEqual(await onView(page, (view) => view.camera), camera);
  assert.ok(Math.abs((await pixels(page)).exact - before.exact) < 0.01 * before.exact);
});

test("without WebGL2 the picture is drawn on a 2D canvas", async (t) => {
  const page = await open(t, "site/", { prepare: withoutGpu });
  assert.equal(countIn(await settled(page)), 2353);
  const first = await pixels(page);
  assert.ok(first.exact > 1000 && first.approximate === 0);
  await type(page, "eps", "0.8");
  assert.ok((await pixels(page)).approximate > 100);
});

test("it works without what Safari 16.4, Firefox 115 and Chrome 111 lack", async (t) => {
  const strip = () => {
    delete AbortSignal.any;
    for (const name of ["withResolvers", "try"]) delete Promise[name];
    for (const owner of [Object, Map]) delete owner.groupBy;
    for (const name of ["union", "intersection", "difference"]) delete Set.prototype[name];
    delete Array.fromAsync;
    if (!globalThis.document) return;
    delete CanvasRenderingContext2D.prototype.reset;
    for (const name of ["role", "ariaLabel"]) delete Element.prototype[name];
    delete HTMLElement.prototype.showPopover;
    const { replaceSync } = CSSStyleSheet.prototype;
    CSSStyleSheet.prototype.replaceSync = function (css) {
      replaceSync.call(this, css.replaceAll(/light-dark\(|:has\(/g, "unknown("));
    };
  };
  const prepare = async (page) => {
    await page.addInitScript(strip);
    await page.context().route(/thread\.js|\.css/, async (route) => {
      const response = await route.fetch();
      const text = (await response.text()).replaceAll("light-dark(", "unknown(");
      const isScript = route.request().url().endsWith(".js");
      await route.fulfill({ response, body: isScript ? `(${strip})();${text}` : text });
    });
  };
  const page = await open(t, "site/", { ...drawnWhole, prepare, colorScheme: "dark" });
  assert.equal(countIn(await idle(page)), 2353);
  const groundIn = ({ data, width }) => data[4 * 9 * width + 2];
  const dark = await pixels(page);
  assert.ok(
    dark.exact > 1000 && groundIn(dark) > 10 && groundIn(dark) < 60,
    "the ground is dark, and not black",
  );
  assert.equal(await page.locator(".spectrum rect:not(.unknown)").count(), 48);
  await page.getByRole("img", { name: "The points and their patterns" }).waitFor();
  await onView(page, (view) => view.style.setProperty("--perdure-color-scheme", "light"));
  await settled(page);
  assert.ok(groundIn(await pixels(page)) > 200);
});

test("during a long count the panels render once a frame at most, and old charts are dimmed", async (t) => {
  const prepare = (page) =>
    page.addInitScript(() => {
      const { NumberFormat } = Intl;
      globalThis.formats = 0;
      Intl.NumberFormat = class extends NumberFormat {
        constructor(...args) {
          super(...args);
          formats++;
        }
      };
    });
  const page = await open(t, "site/#v=1&data=ballplayers&pattern=path:8&radius=20km", {
    ...still,
    budget: 500,
    prepare,
  });
  await idle(page);
  await onView(page, (view) => Object.assign(view, { radius: "900km", tau: "10y" }).id);
  await page.getByRole("progressbar", { name: "Counting" }).waitFor();
  const { renders, frames } = await onView(page, async (view) => {
    const counts = { renders: 0, frames: 0 };
    const surface = view.shadowRoot.querySelector(".surface");
    // Each render labels the picture.
    new MutationObserver((records) => {
      counts.renders += records.length;
    }).observe(surface, { attributeFilter: ["aria-label"] });
    for (; counts.frames < 10; counts.frames++) {
      for (let step = 0; step < 5; step++) {
        view.time = 1e9 * (5 * counts.frames + step);
        await null;
      }
      await new Promise(requestAnimationFrame);
    }
    return counts;
  });
  assert.ok(renders > 0 && renders <= frames + 1, `${renders} renders in ${frames} frames`);
  assert.ok((await page.evaluate(() => formats)) < 12, "formats are made once");
  assert.equal(await page.locator(".chart [data-stale]").count(), 1);
  assert.doesNotMatch(await page.locator(".spectrum svg").getAttribute("aria-label"), /\d/);
});

const firefox = which("firefox", "firefox-esr");
test("it works in Firefox", {
  skip: !firefox && "Firefox is not installed",
  timeout: 120_000,
}, async (t) => {
  const script = `<iframe src="/" width="1100" height="700" onload="
    const view = this.contentDocument.querySelector('perdure-view');
    const timer = setInterval(async () => {
      if (!view.shadowRoot.querySelector('[data-idle]')) return;
      if (view.tau === '14y') return void (view.tau = '15y');
      clearInterval(timer);
      const { size } = await view.export('png');
      fetch('/said?' + new URLSearchParams({ size, sentence: view.shadowRoot.querySelector('.status').textContent }));
    }, 200)"></iframe>`;
  const [files, profile] = [sirv(SITE), mkdtempSync(join(tmpdir(), "perdure-"))];
  const server = createServer((request, response) => {
    if (request.url.startsWith("/said"))
      server.emit("said", new URLSearchParams(request.url.slice(5)));
    if (request.url === "/frame") response.setHeader("content-type", "text/html").end(script);
    else files(request, response);
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  writeFileSync(join(profile, "user.js"), 'user_pref("network.dns.disabled", true);\n');
  const child = spawn(
    firefox,
    ["--headless", "--profile", profile, `http://127.0.0.1:${server.address().port}/frame`],
    { stdio: "ignore" },
  );
  t.after(async () => {
    child.kill();
    await once(child, "exit");
    server.close().closeAllConnections();
    rmSync(profile, { recursive: true, force: true, maxRetries: 5 });
  });
  const [said] = await once(server, "said");
  assert.match(
    said.get("sentence"),
    /^[\d,]+ trios were born within 250 km of each other and shared 15\+ years/,
  );
  assert.ok(said.get("size") > 50_000);
});
