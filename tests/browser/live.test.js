// A live card, fed by the example's server, and the explorer's fleet.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync } from "node:fs";
import { test } from "node:test";
import {
  assertSound,
  chooseExample,
  drawnWhole,
  onView,
  open,
  shows,
  text,
} from "../support/page.js";

/** Within the project's own folder, the server finds the package without installing it. */
const EXAMPLE = "build/live-example";

async function serve(t, port) {
  const env = { ...process.env, PORT: port };
  const server = spawn(process.execPath, ["--import", "tsx", `${EXAMPLE}/server.ts`], { env });
  t.after(() => server.kill());
  const [printed] = await once(server.stdout, "data");
  return { server, url: new URL(/http\S+/.exec(printed)[0]) };
}

test("the live example shows who is together, and misses nothing while its server is down", async (t) => {
  cpSync("examples/live", EXAMPLE, { recursive: true });
  const { server, url } = await serve(t, 0);
  const page = await open(t, url.href, drawnWhole);
  await page.locator("#alerts li").first().waitFor();
  await page.locator(".together button").first().waitFor();
  assert.match(await text(page, ".together li >> nth=0"), /^Van \d(, \d)+ · \d/);
  await shows(page, ({ exact }) => exact > 100);
  await assertSound(page);

  server.kill();
  await page.locator("#connection", { hasText: "lost" }).waitFor();
  const restarted = Date.now();
  await serve(t, url.port);
  await page.waitForFunction(
    (time) => document.querySelector("perdure-view").input.times.at(-1) > time + 1000,
    restarted,
  );
  const times = await onView(page, (view) => [...new Set(view.input.times)]);
  assert.ok(times.every((time, second) => time === times[0] + 1000 * second));
});

test("the explorer's fleet opens on groups, and stops for another example", async (t) => {
  const page = await open(t, "site/#v=1&data=fleet");
  await page.locator(".status", { hasText: /\d+ groups.* have been within 120.m/ }).waitFor();
  assert.match(await text(page, ".results"), /^Together now.*Van/);
  await chooseExample(page, "forum");
  await page.locator(".status", { hasText: "forum" }).waitFor();
});
