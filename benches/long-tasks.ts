/** The page on large input: the longest task of its own thread, and the time to open a hub. */
import { readFileSync } from "node:fs";
import type { Browser, Page } from "playwright-core";
import { SITE } from "../scripts/lib/bundle.ts";
import { launch } from "../scripts/lib/chromium.ts";
import { serve } from "../scripts/lib/serve.ts";
import { hub } from "./lopsided-workloads.ts";
import { inTurns, ms, once, ratio, report } from "./measure.ts";
import { contactsFile } from "./outside.ts";
import { generateTracks } from "./track-workloads.ts";

const ENTITIES = 1000;
const FIXES = 2000;
const PATIENCE = 300_000;
const VIEW = `document.querySelector("perdure-view")`;

/** Runs in the page. Only the page's thread is measured, and a software GPU would take minutes. */
const WITHOUT_DRAWS = `for (const name of ["drawArrays", "drawArraysInstanced"])
  WebGL2RenderingContext.prototype[name] = () => {};`;

interface TraceEvent {
  name: string;
  pid: number;
  tid: number;
  /** Microseconds of the thread's own time. */
  tdur?: number;
  args: { name?: string };
}

function asCsv(): string {
  const { ids, times, coords } = generateTracks("herds", ENTITIES, FIXES);
  const place = (row: number) => `${coords[2 * row].toFixed(2)},${coords[2 * row + 1].toFixed(2)}`;
  return `id,time,x,y\n${Array.from(ids, (id, row) => `e${id},${times[row]},${place(row)}`).join("\n")}`;
}

async function finished(page: Page): Promise<void> {
  for (const selector of ["[data-settled]", ".surface:not([data-drawing])"]) {
    await page.evaluate(
      "new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))",
    );
    await page.locator(selector).waitFor({ timeout: PATIENCE });
  }
}

async function measure(browser: Browser, page: Page, what: string, script: string): Promise<void> {
  await browser.startTracing(page, { categories: ["disabled-by-default-devtools.timeline"] });
  await page.evaluate(script);
  await finished(page);
  const events: TraceEvent[] = JSON.parse(String(await browser.stopTracing())).traceEvents;
  const own = events.filter(({ args }) => args?.name === "CrRendererMain");
  const tasks = events
    .filter(({ name }) => name === "RunTask")
    .filter((task) => own.some(({ pid, tid }) => pid === task.pid && tid === task.tid))
    .map(({ tdur = 0 }) => tdur / 1000)
    .sort((a, b) => b - a);
  const detail = `the next are ${tasks.slice(1, 4).map(ms).join(", ")}`;
  report(`The page's longest task with 2,000,000 fixes, ${what}`, detail, tasks[0], " ms");
}

/** The explorer with one point, which can fetch `data.csv`. */
async function explorer(browser: Browser, url: string, body: string): Promise<Page> {
  const page = await browser.newPage({ viewport: { width: 1000, height: 700 } });
  await page.addInitScript(WITHOUT_DRAWS);
  await page.route("**/data.csv", (route) => route.fulfill({ body }));
  await page.goto(`${url}#v=1&points=0,0,0,1`);
  await finished(page);
  return page;
}

export async function longTasks(site = SITE): Promise<void> {
  const [browser, server] = await Promise.all([launch(), serve(site)]);
  const page = await explorer(browser, server.url, asCsv());
  await measure(browser, page, "on opening", `${VIEW}.load("data.csv", { radius: 1, tau: 1000 })`);
  await measure(browser, page, "after a change of radius", `${VIEW}.radius = 1.1`);
  await page.close();

  const opening = (partners: number) => {
    const body = readFileSync(contactsFile(hub(partners)), "utf8");
    return async () => {
      const page = await explorer(browser, server.url, body);
      const timed = await once(async () => {
        await page.evaluate(`${VIEW}.load("data.csv")`);
        await finished(page);
      });
      await page.close();
      return timed;
    };
  };
  const openings = await inTurns(opening(60_000), opening(6000));
  ratio("`hub`, opened on the page: 60,000 / 6,000 partners", ...openings, { atMost: 15 });
  await browser.close();
  server.close();
}
