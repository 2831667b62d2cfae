/** What npm runs when it packs this folder, or installs it from git: the package, without the site. */
import { buildPackage } from "./lib/bundle.ts";

await buildPackage();
