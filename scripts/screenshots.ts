/** `npm run screenshots`: remakes the pictures in the README and the docs. */
import { join } from "node:path";
import { SITE } from "./lib/bundle.ts";
import { launch } from "./lib/chromium.ts";
import { serve } from "./lib/serve.ts";
import { root } from "./lib/shell.ts";

const [browser, server] = await Promise.all([launch(), serve(SITE)]);
const page = await browser.newPage({
  viewport: { width: 1280, height: 760 },
  reducedMotion: "reduce",
});
await page.goto(server.url);
await page.locator("[data-settled] .spectrum rect.beyond").first().waitFor();
await page.waitForTimeout(2000);
await page.screenshot({ path: join(root, "docs/explorer.png") });
await browser.close();
server.close();
