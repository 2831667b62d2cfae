/** `npm run gallery`, or `npm run gallery -- harbor flock`: remakes the pictures of the examples. */

import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { EXAMPLES } from "../www/app/examples.ts";
import { PICTURE, pictureOf } from "../www/app/gallery.ts";
import { SITE } from "./lib/bundle.ts";
import { launch } from "./lib/chromium.ts";
import { serve } from "./lib/serve.ts";
import { root } from "./lib/shell.ts";

/** The page is drawn this much larger than its picture, so that labels and lines stay in proportion. */
const ENLARGEMENT = 1.5;
/** Of WebP, from 0 to 100. This keeps a picture to about 10 KB. */
const QUALITY = 60;
const BARE_PICTURE = `
  perdure-view { position: fixed; inset: 0; width: 100vw; height: 100vh; z-index: 1 }
  perdure-view::part(readout) { display: none }`;

const browser = await launch();
const server = await serve(SITE);
const names = process.argv.slice(2);
const [width, height] = [PICTURE.width, PICTURE.height].map((side) => ENLARGEMENT * side);
for (const name of names.length > 0 ? names : Object.keys(EXAMPLES)) {
  const page = await browser.newPage({ viewport: { width, height }, reducedMotion: "reduce" });
  page.setDefaultTimeout(120_000);
  // A scene of one point opens at once.
  await page.goto(`${server.url}#v=1&points=0,0,0,1`);
  await page.addStyleTag({ content: BARE_PICTURE });
  await page.locator("perdure-view").evaluate((view) => view.setAttribute("panels", "none"));
  await page.locator("#examples").dispatchEvent("click");
  await page.locator(`#gallery [value=${name}]`).click();
  await page.locator("#examples", { hasText: EXAMPLES[name].label }).waitFor();
  // A live feed opens before its first rows are drawn.
  await page.waitForFunction('document.querySelector("perdure-view").table.starts.length > 0');
  await page.locator("[data-settled]").waitFor();
  const devtools = await page.context().newCDPSession(page);
  for (const colorScheme of ["light", "dark"] as const) {
    await page.emulateMedia({ colorScheme });
    // An export waits for the outlines, and draws the picture.
    await page.evaluate('document.querySelector("perdure-view").export("png")');
    const { data } = await devtools.send("Page.captureScreenshot", {
      format: "webp",
      quality: QUALITY,
      clip: { x: 0, y: 0, width, height, scale: 1 / ENLARGEMENT },
    });
    const path = join(root, "www/public", pictureOf(name, colorScheme));
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, Buffer.from(data, "base64"));
  }
  await page.close();
}
await browser.close();
server.close();
