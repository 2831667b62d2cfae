/** `npm run build:notebook`: the assets of the Python package's widget. */
import { buildNotebook } from "./lib/bundle.ts";

await buildNotebook();
