/** `npm start` */
import { build, SITE } from "./lib/bundle.ts";
import { serve } from "./lib/serve.ts";

await build();
const { url } = await serve(SITE, Number(process.env.PORT ?? 8080));
console.log(`\nPerdure is at ${url} (Ctrl+C stops it)`);
