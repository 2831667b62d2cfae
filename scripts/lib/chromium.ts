/** Finds the browser that the tests and screenshots use, installing it on Debian if need be. */
import { existsSync } from "node:fs";
import { type Browser, chromium } from "playwright-core";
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

/** Chromium heeds only the last `--disable-features`, so this list replaces Playwright's own. */
const DISABLED_FEATURES = [
  // The address bar's own pages and a spare process, which cost each new window about a second.
  "WebUIOmniboxPopup,WebUIOmniboxAimPopup,WebUIOmniboxFullPopup,SpareRendererForSitePerProcess",
  // Requests that the browser would make on its own.
  "AimEnabled,MediaRouter,NetworkTimeServiceQuerying,OptimizationHints,PreconnectToSearch",
  // What gets in the way of automation: of plain HTTP, input after a load, full screen and closing.
  "HttpsUpgrades,HttpsFirstBalancedModeAutoEnable,PaintHolding,SuppressFullscreenFromUnfocusedView",
  "AvoidUnnecessaryBeforeUnloadCheckSync,DestroyProfileOnBrowserClose",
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

export function launch(): Promise<Browser> {
  const args = [...FLAGS, `--disable-features=${DISABLED_FEATURES.join()}`];
  return chromium.launch({ executablePath: chromiumPath(), args });
}
