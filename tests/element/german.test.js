// The German table that the manual's example loads.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { showing } from "../support/element.js";

test("the manual's German example asks for no string that its table lacks", async (t) => {
  const [, path] = /fetch\("(.*german.*)"\)/.exec(readFileSync("docs/embedding.md", "utf8"));
  const table = JSON.parse(readFileSync(`examples/${path}`, "utf8"));
  const lacking = new Set();
  const strings = new Proxy(table, {
    get(_, key) {
      if (!(key in table) && key !== "toJSON") lacking.add(key);
      return table[key];
    },
  });
  const stays = readFileSync("examples/public/stays.csv");
  const view = await showing(t, stays, { radius: "50m", tau: "10 Minuten", locale: "de", strings });
  await view.choose(0);
  assert.match(
    view.sentence,
    /^[\d.]+ Trios waren 10\+ Minuten höchstens 50 m voneinander entfernt/,
  );
  assert.match(view.text("status", { isSmall: true }), /^[\d.]+ Trios bis 50 m für 10\+ Minuten/);
  assert.deepEqual([view.errors, [...lacking]], [[], []]);
});
