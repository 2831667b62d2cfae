/** The longest task of the page's own thread, as two million fixes are opened and the radius moves. */
import type { Browser, Page } from "playwright-core";
import { SITE } from "../scripts/lib/bundle.ts";
import { launch } from "../scripts/lib/chromium.ts";
import { serve } from "../scripts/lib/serve.ts";
import { ms, report } from "./measure.ts";
import { generateTracks } from "./track-workloads.ts";

const ENTITIES = 1000;
const FIXES = 2000;
const PATIENCE = 300_000;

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

export async function longTasks(site = SITE): Promise<void> {
  const [browser, server] = await Promise.all([launch(), serve(site)]);
  const page = await browser.newPage({ viewport: { width: 1000, height: 700 } });
  const body = asCsv();
  await page.addInitScript(WITHOUT_DRAWS);
  await page.route("**/herds.csv", (route) => route.fulfill({ body }));
  await page.goto(`${server.url}#v=1&points=0,0,0,1`);
  await finished(page);
  const view = `document.querySelector("perdure-view")`;
  await measure(browser, page, "on opening", `${view}.load("herds.csv", { radius: 1, tau: 1000 })`);
  await measure(browser, page, "after a change of radius", `${view}.radius = 1.1`);
  await browser.close();
  server.close();
}
