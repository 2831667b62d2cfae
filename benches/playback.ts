/** Frames of playback in the real page, for the same entities with few fixes and with many. */
import type { Browser } from "playwright-core";
import { SITE } from "../scripts/lib/bundle.ts";
import { launch } from "../scripts/lib/chromium.ts";
import { serve } from "../scripts/lib/serve.ts";
import { ms, ratio, size } from "./measure.ts";

const ENTITIES = 200;
const FRAMES = 60;
const PERIOD = 10_000;

/** Runs in the page, as text. Flocks of five go round loops, and each bird strays now and then. */
const loadFlocks = (fixes: number) => `{
  const steps = ${fixes / ENTITIES};
  const ids = new Float64Array(${fixes}), times = ids.slice(), coords = new Float64Array(${2 * fixes});
  for (let row = 0; row < ids.length; row++) {
    const bird = Math.floor(row / steps), flock = Math.floor(bird / 5), share = (row % steps) / steps;
    ids[row] = bird;
    times[row] = ${PERIOD} * share;
    coords[2 * row] = 400 * Math.sin(flock + (5 + flock % 7) * share) + 4 * Math.sin(bird + 40 * share);
    coords[2 * row + 1] = 250 * Math.cos(2 * flock + (4 + flock % 5) * share) + 4 * Math.cos(bird * (1 + share / 9));
  }
  const tracks = { kind: "tracks", ids, times, coords, dim: 2 };
  document.querySelector("perdure-view").load(tracks, { radius: 8, tau: 100, time: ${PERIOD / 10} });
}`;

const wait = (frames: number) =>
  `(async () => { for (let at = 0; at < ${frames}; at++) await new Promise(requestAnimationFrame); })()`;

/** Milliseconds of main-thread script for each frame. */
async function frameTime(browser: Browser, url: string, fixes: number): Promise<number> {
  const page = await browser.newPage({ viewport: { width: 1000, height: 700 } });
  page.setDefaultTimeout(120_000);
  const idle = async () => {
    await page.evaluate(wait(2));
    await page.locator("[data-idle]").waitFor();
  };
  await page.goto(`${url}#v=1&points=0,0,0,1`);
  await idle();
  const began = performance.now();
  await page.evaluate(loadFlocks(fixes));
  await idle();
  console.error(`${size(fixes)} fixes were shown in ${ms(performance.now() - began)}`);
  const session = await page.context().newCDPSession(page);
  await session.send("Performance.enable", { timeDomain: "threadTicks" });
  const scriptTime = async (frames: number) => {
    await page.evaluate(wait(frames));
    const { metrics } = await session.send("Performance.getMetrics");
    return 1000 * (metrics.find(({ name }) => name === "ScriptDuration")?.value ?? 0);
  };
  await page.getByRole("button", { name: "Play" }).click();
  const before = await scriptTime(FRAMES);
  const after = await scriptTime(FRAMES);
  await page.close();
  return (after - before) / FRAMES;
}

export async function playback(): Promise<void> {
  const [browser, server] = await Promise.all([launch(), serve(SITE)]);
  const few = await frameTime(browser, server.url, 1e5);
  const many = await frameTime(browser, server.url, 1e6);
  await browser.close();
  server.close();
  ratio(
    `A frame of playback of ${ENTITIES} entities, 1,000,000 / 100,000 fixes: main-thread script`,
    { value: 0, time: many },
    { value: 0, time: few },
    { atMost: 1.5 },
  );
}
