// Notes and errors say what they are about, and which option mends them.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import * as here from "perdure";
import * as worker from "perdure/worker";

for (const [where, { createGraph, readTable }] of Object.entries({ here, worker })) {
  test(`notes have a code, a level and an option: ${where}`, async () => {
    const file = "id,t,lat,lon\na,0,0,0\na,5,0,1\nb,0,0,1\nb,5,,\nb,9,1,1\ncaf\xe9,1,1,1\n";
    const table = await readTable(Buffer.from(file, "latin1"));
    assert.deepEqual(
      table.noteDetails.map(({ code, level, option }) => [code, level, option]),
      [
        ["encoding", "note", "encoding"],
        ["kind_chosen", "note", "kind"],
        ["default_gap", "note", "maxGap"],
        ["skipped_rows", "warning", undefined],
        ["at_origin", "warning", "skipOrigin"],
      ],
    );
    assert.match(table.noteDetails[2].message, /step \(option maxGap\)\. That/);
    assert.match(table.noteDetails[2].plain, /step\. That/);
    assert.match(table.notes[2], /step \(--max-gap\)\. That/);

    const graph = await createGraph({ ...table, maxGap: undefined });
    assert.deepEqual(
      graph.noteDetails.map(({ code, message }) => [code, message]),
      [["default_gap", graph.notes[0]]],
    );
    await graph.free();
  });

  test(`an error names its option as JavaScript spells it: ${where}`, async () => {
    await assert.rejects(readTable("x,start,duration\n0,2024-01-01,5\n"), {
      code: "bad_columns",
      option: "durationUnit",
      message: /give one \(option durationUnit: min, h, d, …\)$/,
      plain: /give one$/,
    });
    await assert.rejects(readTable(Uint8Array.of(0xe9, 44, 10), { encoding: "utf-8" }), {
      option: "encoding",
      plain: /name another$/,
    });
  });
}

test("the types have every code of the engine's", () => {
  const codes = (file, pattern) =>
    Array.from(readFileSync(file, "utf8").matchAll(pattern), ([, code]) => code);
  const declared = codes("src/model/note.rs", /^ +\w+ "(\w+)" (?:Note|Warning),$/gm);
  assert.ok(declared.includes("default_gap"));
  assert.deepEqual(codes("www/api/notes.ts", /^ +\| "(\w+)"/gm), declared);
});
