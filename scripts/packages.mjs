// @ts-check
// Installs the npm packages if the lock file has changed. This alone is JavaScript with its types
// in comments, because it runs before anything that could compile TypeScript is there.
import { execSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";

/**
 * npm hands its flags to scripts as `npm_config_*` variables, and the npm below would obey them:
 * under `npm pack --dry-run` it would install nothing. It keeps only these settings, which say how
 * and whence packages may be fetched, and never which are installed or where.
 */
const FETCH_SETTINGS = [
  /^(registry|replace_registry_host|@.*|\/\/.*|_.*)$/,
  /^(userconfig|globalconfig|cache|logs_dir|offline|prefer_offline|prefer_online)$/,
  /^(proxy|https_proxy|noproxy|local_address|maxsockets|fetch_.*)$/,
  /^(ca|cafile|cert|key|strict_ssl)$/,
  /^(audit|fund|update_notifier)$/,
];

/** @type {(variable: string) => boolean} */
function isPassedOn(variable) {
  const setting = /^npm_config_(.*)/.exec(variable.toLowerCase())?.[1].replaceAll("-", "_");
  return setting === undefined || FETCH_SETTINGS.some((pattern) => pattern.test(setting));
}

/** @type {string} */
const lock = readFileSync("package-lock.json", "utf8");
const installed = "node_modules/.installed-lock.json";

if (!existsSync(installed) || readFileSync(installed, "utf8") !== lock) {
  console.error("▸ Installing npm packages");
  // The compilers' binaries are optional packages.
  execSync("npm ci --include=dev --include=optional --ignore-scripts --loglevel=warn", {
    env: Object.fromEntries(Object.entries(process.env).filter(([name]) => isPassedOn(name))),
    // Standard output is left to the outer command, as `npm pack --json` needs.
    stdio: ["inherit", process.stderr, "inherit"],
  });
  writeFileSync(installed, lock);
}
