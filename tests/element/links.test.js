// The explorer's address. tests/browser/links.test.js opens the stored links on the page.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { AddressHistory } from "../../www/app/history.ts";
import { readLink, writeLink } from "../../www/app/link.ts";

test("a stored link is written back as it was, and its saved view gives a link that says as much", () => {
  for (const { link, view } of JSON.parse(readFileSync("tests/files/stored.json"))) {
    const { origin, state } = readLink(link);
    assert.equal(writeLink({ origin, state }), link);
    const again = readLink(writeLink({ origin, state: view })).state;
    for (const [name, value] of Object.entries(state)) assert.deepEqual(again[name], value, name);
  }
});

test("a drag is one step of the history, with pauses too, and looking around is none", (t) => {
  t.mock.timers.enable({ apis: ["setTimeout"] });
  const written = [];
  globalThis.location = { pathname: "/" };
  globalThis.history = {
    pushState: (_state, _title, url) => written.push(`push ${url}`),
    replaceState: (_state, _title, url) => written.push(`replace ${url}`),
  };
  let state = { tau: 1 };
  const address = new AddressHistory(() => ({ origin: { kind: "data", name: "forum" }, state }));
  const drag = (...states) => {
    for (state of states) {
      address.changed();
      t.mock.timers.tick(100);
    }
    t.mock.timers.tick(1000);
  };
  address.accept();
  drag({ tau: 2 }, { tau: 1 });
  drag({ tau: 2 }, { tau: 3 }, { tau: 4 });
  drag({ tau: 4, time: 7, camera: { x: 1, y: 2, span: 3 } });
  address.hold(true);
  for (const tau of [5, 6, 7]) drag({ tau });
  address.hold(false);
  drag();
  assert.deepEqual(written, [
    "push /#v=1&data=forum&tau=4",
    "replace /#v=1&data=forum&tau=4&time=7&camera=1,2,3",
    "push /#v=1&data=forum&tau=7",
  ]);
});
