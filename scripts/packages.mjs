// @ts-check
// Installs the npm packages if the lock file has changed. This alone is JavaScript with its types
// in comments, because it runs before anything that could compile TypeScript is there.
import { execSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";

/** @type {string} */
const lock = readFileSync("package-lock.json", "utf8");
const installed = "node_modules/.installed-lock.json";

if (!existsSync(installed) || readFileSync(installed, "utf8") !== lock) {
  console.error("▸ Installing npm packages");
  execSync("npm ci --include=dev --ignore-scripts --loglevel=warn", { stdio: "inherit" });
  writeFileSync(installed, lock);
}
