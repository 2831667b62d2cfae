/** `npm start`: serves the explorer as soon as it can draw, and builds the rest behind it. */
import { build, buildPreview, PREVIEW, SITE } from "./lib/bundle.ts";
import { serveUntilBuilt } from "./lib/serve.ts";

await buildPreview();
// The compiler's progress would now push the address off the screen.
process.env.CARGO_TERM_QUIET = "true";
const site = build().then(() => SITE);
const { url } = await serveUntilBuilt(PREVIEW, site, Number(process.env.PORT ?? 8080));
console.log(`\nPerdure is at ${url} (Ctrl+C stops it)`);
console.log("The lesson, tracks, contact lists and xlsx files will open once the rest is built.");
await site;
console.log(`\nAll of it is built, and at ${url}`);
