/** `npm run build` */
import { build } from "./lib/bundle.ts";

await build();
