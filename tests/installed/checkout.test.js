// The first commands that are run in a fresh checkout.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { test } from "node:test";
import { serveUntilBuilt } from "../../scripts/lib/serve.ts";
import { foreseenSheetGlue, WASM_FOLDER } from "../../scripts/lib/wasm.ts";
import { env, outside, QUIETLY, sh } from "../support/outside.js";

const checkout = outside(".");

test("npm pack --dry-run works, and no flag of it spoils the install that it needs", () => {
  // Each of these alone would leave the build without its tools.
  const flags = [
    "--dry-run",
    "--global",
    "--package-lock-only",
    "--omit=optional",
    "--no-bin-links",
    "--os=aix",
  ];
  const [{ files }] = JSON.parse(sh(checkout, "npm", "pack", "--json", ...flags, ...QUIETLY));
  const paths = files.map(({ path }) => path);
  for (const name of [
    "index.js",
    "engine.wasm",
    "contacts.wasm",
    "whole.wasm",
    "table.wasm",
    "sheet.wasm",
  ]) {
    assert.ok(paths.includes(`dist/${name}`), name);
  }
  assert.ok(!readdirSync(checkout).some((name) => name.endsWith(".tgz")));
});

test("every part of the site can be fetched as soon as its address is printed", async (t) => {
  sh(checkout, process.execPath, "scripts/packages.mjs");
  const server = spawn(process.execPath, ["--import", "tsx", "scripts/start.ts"], {
    cwd: checkout,
    env: { ...env, PORT: "0" },
    stdio: ["ignore", "pipe", "ignore"],
  });
  const ended = once(server, "exit");
  t.after(() => server.kill() && ended);
  let url;
  for await (const line of createInterface({ input: server.stdout })) {
    url = /http:\S+/.exec(line)?.[0];
    if (url) break;
  }
  assert.ok(url, "it ended without an address");
  const early = ["", "app.js", "engine.wasm", "data/ballplayers.json", "docs/"];
  const late = ["sheet.wasm", "contacts.wasm", "learn/lesson.js", "learn/engine.wasm"];
  const status = async (path) => (await fetch(url + path, { method: "HEAD" })).status;
  for (const path of [...early, ...late]) assert.equal(await status(path), 200, path);
  assert.equal(await status("nothing.js"), 404);
});

test("while the site is being built, the preview answers and other requests wait", async (t) => {
  const preview = outside();
  const site = outside();
  writeFileSync(join(preview, "early.txt"), "preview");
  let finish;
  const built = new Promise((resolve) => {
    finish = resolve;
  });
  const { url, close } = await serveUntilBuilt(preview, built);
  t.after(close);
  const text = async (name) => (await fetch(url + name)).text();

  const late = text("late.txt");
  assert.equal(await text("early.txt"), "preview");
  for (const name of ["early.txt", "late.txt"]) writeFileSync(join(site, name), "site");
  finish(site);
  assert.equal(await late, "site");
  assert.equal(await text("early.txt"), "site");
});

test("the preview's glue for workbooks is the one that their module is built with", () => {
  assert.equal(foreseenSheetGlue(), readFileSync(join(WASM_FOLDER, "sheet.js"), "utf8"));
});
