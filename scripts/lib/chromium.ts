/** Finds the browser that the tests and screenshots use, installing it on Debian if need be. */
import { existsSync } from "node:fs";
import { type Browser, chromium, type LaunchOptions } from "playwright-core";
import { aptInstall, fail, isRoot, which } from "./shell.ts";

const MAC_CHROME = "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome";

export const FLAGS = [
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--no-first-run",
  "--enable-unsafe-swiftshader",
  // Without a GPU, putting the page together is much quicker in plain software.
  "--disable-gpu-compositing",
  ...(isRoot ? ["--no-sandbox"] : []),
];

/** The address bar's own pages and a spare process, which cost each new window about a second. */
const UNSEEN = [
  "WebUIOmniboxPopup",
  "WebUIOmniboxAimPopup",
  "WebUIOmniboxFullPopup",
  "SpareRendererForSitePerProcess",
];

function locate(setting: string, find: () => string | undefined, debianPackage: string): string {
  const found = process.env[setting] ?? find();
  if (found) return found;
  const problem = `The tests need ${debianPackage}, on PATH or named by ${setting}`;
  if (which("apt-get")) aptInstall([debianPackage], problem);
  return find() ?? fail(`${problem}.`);
}

export function chromiumPath(): string {
  const find = () =>
    which("chromium", "chromium-browser", "google-chrome") ?? [MAC_CHROME].find(existsSync);
  return locate("CHROMIUM", find, "chromium");
}

export function chromedriverPath(): string {
  return locate("CHROMEDRIVER", () => which("chromedriver"), "chromium-driver");
}

/** Chromium heeds only the last such flag, so ours must repeat the features in Playwright's. */
async function disablingFlag(options: LaunchOptions, features: string[]): Promise<string> {
  const name = "--disable-features=";
  const server = await chromium.launchServer({ ...options, host: "127.0.0.1" });
  const theirs = server.process().spawnargs.find((flag) => flag.startsWith(name));
  await server.close();
  return theirs ? [theirs, ...features].join(",") : name + features.join(",");
}

export async function launch(): Promise<Browser> {
  const options = { executablePath: chromiumPath(), args: FLAGS };
  return chromium.launch({ ...options, args: [...FLAGS, await disablingFlag(options, UNSEEN)] });
}
