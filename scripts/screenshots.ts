/** `npm run screenshots`: remakes the pictures in the README and the docs, or those that it is given. */
import { join } from "node:path";
import type { Page } from "playwright-core";
import { SITE } from "./lib/bundle.ts";
import { launch } from "./lib/chromium.ts";
import { serve } from "./lib/serve.ts";
import { root } from "./lib/shell.ts";

const wanted = process.argv.slice(2);
const browser = await launch();
const server = await serve(SITE);

async function shoot(
  name: string,
  path: string,
  colorScheme: "light" | "dark",
  prepare: (page: Page) => Promise<unknown>,
): Promise<void> {
  if (wanted.length > 0 && !wanted.includes(name)) return;
  const page = await browser.newPage({
    viewport: { width: 1280, height: 820 },
    reducedMotion: "reduce",
    colorScheme,
  });
  page.setDefaultTimeout(120_000);
  await page.goto(server.url + path);
  await prepare(page);
  // An export waits for the map's outlines.
  await page.evaluate('document.querySelector("body > main > perdure-view")?.export("svg")');
  await page.waitForLoadState("networkidle");
  await page.screenshot({ path: join(root, "docs", `${name}.png`) });
  await page.close();
}

const idle = (page: Page) => page.locator("[data-idle]").waitFor();
const EXPLAINED =
  "#v=1&data=ballplayers&tau=16y&eps=0.4&cells=true&selection=12509,12545,14088&camera=-87.5,-44,16";
const UNDER_WAY = "#v=1&data=harbor&pattern=edge&minSpeed=2kn";
const MATRIX = `${UNDER_WAY}&tau=12min&total=all&chart=matrix`;
/** The move at which the stepper has most to show. */
const STEPPER = "learn/?only=algorithm#algorithm-D-11";

await shoot("explorer", "", "light", idle);
await shoot("tracks", `${UNDER_WAY}&camera=-73.97,-43.098,0.25`, "light", idle);
await shoot("meeting", `${UNDER_WAY}&eps=0.3`, "light", async (page) => {
  await idle(page);
  await page.locator("#result-0").click();
  await page.locator(".description").waitFor();
});
await shoot("matrix", MATRIX, "light", idle);
await shoot("storyline", "#v=1&data=flock&chart=storyline", "light", idle);
await shoot("explained", EXPLAINED, "light", idle);
await shoot("million", "#v=1&data=city", "dark", idle);
await shoot("lesson", STEPPER, "light", (page) => page.locator("body[data-ready]").waitFor());
await browser.close();
server.close();
