/** A drag of tau in the real page, on the million-point scene and on one of 10,000 points. */
import type { Browser } from "playwright-core";
import { SITE } from "../scripts/lib/bundle.ts";
import { launch } from "../scripts/lib/chromium.ts";
import { serve } from "../scripts/lib/serve.ts";
import { pack } from "../www/app/packed.ts";
import { city } from "../www/app/synthetic.ts";
import { afresh, ms, ratio, report, size } from "./measure.ts";

/** The drag starts with this many triangles, and each step adds about so many more. */
const FIRST = 2000;
const DELTA = 200;
const STEPS = 10;

/** Runs in the page, as text, since the compiler would add names of its own to a function. */
const SPY = `
  globalThis.spent = { bytes: 0, engine: 0 };
  const gl = WebGL2RenderingContext.prototype;
  for (const name of ["bufferData", "bufferSubData", "texImage2D"]) {
    const original = gl[name];
    gl[name] = function (...args) {
      spent.bytes += args.find(ArrayBuffer.isView)?.byteLength ?? 0;
      return original.apply(this, args);
    };
  }
  document.addEventListener("change", ({ detail }) => (spent.added = detail?.delta?.added.length), true);`;

/** Runs in the worker: adds up the time from each request for an update to its reply. */
const WORKER_SPY = `{
  const began = new Map(), post = postMessage;
  globalThis.updating = 0;
  addEventListener("message", ({ data }) => data.method === "update" && began.set(data.id, performance.now()));
  globalThis.postMessage = (reply, transfer) => {
    if ("value" in reply && began.has(reply.id)) updating = performance.now() - began.get(reply.id);
    post(reply, transfer);
  };
}`;

interface Step {
  added: number;
  engine: number;
  script: number;
  bytes: number;
}

async function drag(browser: Browser, url: string, length: number): Promise<Step[]> {
  const data = city(length);
  const ranked = await afresh(
    data,
    (graph) => graph.top({ radius: 4, tau: 0 }, FIRST + DELTA * STEPS + 1).durabilities,
  );
  const page = await browser.newPage({
    viewport: { width: 1000, height: 700 },
    reducedMotion: "reduce",
  });
  await page.addInitScript(SPY);
  await page.route("**/ballplayers.json", (route) => route.fulfill({ body: pack(data) }));
  await page.context().route("**/thread.js", async (route) =>
    route.fulfill({
      contentType: "text/javascript",
      body: WORKER_SPY + (await (await route.fetch()).text()),
    }),
  );
  await page.goto(
    `${url}#v=1&data=${length === 1e6 ? "city" : "ballplayers"}&metric=euclidean&radius=4&tau=${ranked[FIRST]}`,
  );
  const session = await page.context().newCDPSession(page);
  await session.send("Performance.enable", { timeDomain: "threadTicks" });
  const scriptTime = async () => {
    await page.evaluate(
      "new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))",
    );
    await page.locator("[data-idle]").waitFor({ timeout: 120_000 });
    const { metrics } = await session.send("Performance.getMetrics");
    return 1000 * (metrics.find(({ name }) => name === "ScriptDuration")?.value ?? 0);
  };
  const steps: Step[] = [];
  for (let step = 1, before = await scriptTime(); step <= STEPS; step++) {
    await page.evaluate(
      `spent.bytes = 0; document.querySelector("perdure-view").tau = ${ranked[FIRST + DELTA * step]}`,
    );
    const after = await scriptTime();
    const spent: Step = await page.evaluate("spent");
    steps.push({
      ...spent,
      engine: await page.workers()[0].evaluate("updating"),
      script: after - before,
    });
    before = after;
  }
  await page.close();
  console.error(`A drag over ${size(length)} points, in milliseconds and bytes:`);
  new console.Console(process.stderr).table(
    steps.map((step) => ({ ...step, engine: ms(step.engine), script: ms(step.script) })),
  );
  return steps;
}

export async function page(): Promise<void> {
  const [browser, server] = await Promise.all([launch(), serve(SITE)]);
  const small = await drag(browser, server.url, 1e4);
  const large = await drag(browser, server.url, 1e6);
  await browser.close();
  server.close();
  const median = (steps: Step[], part: keyof Step) => ({
    value: 0,
    time: steps.map((step) => step[part]).sort((a, b) => a - b)[STEPS / 2],
  });
  const total = (part: keyof Step) => large.reduce((sum, step) => sum + step[part], 0);
  const what = `A τ step of ${DELTA} triangles in the page, 1,000,000 / 10,000 points`;
  ratio(`${what}: main-thread script`, median(large, "script"), median(small, "script"), {
    atMost: 2,
  });
  ratio(`${what}: engine`, median(large, "engine"), median(small, "engine"));
  report(
    "The same, at 1,000,000: bytes uploaded for each triangle added",
    `${size(total("bytes"))} / ${size(total("added"))}`,
    total("bytes") / total("added"),
    "",
  );
}
