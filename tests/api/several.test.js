// Several files as one table. tests/cli/several.rs has the rules; these are JavaScript's own paths.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { previewTable, readTable } from "perdure";
import * as worker from "perdure/worker";

const FIXES = "time,x,y\n0,0,0\n60,1,0\n";
const bytes = (name) => readFileSync(new URL(`../files/${name}`, import.meta.url));
const entities = ({ ids }) => [...new Set(ids)];

test("a file with no id column is one entity, here and in a worker", async () => {
  const files = [new File([FIXES], "owl.csv"), new File([gzipSync(FIXES)], "fox.csv.gz")];
  for (const read of [readTable, worker.readTable]) {
    assert.deepEqual((await read(files)).ids, ["owl", "owl", "fox", "fox"]);
  }
  const { header, kind, columns } = await previewTable(files);
  assert.deepEqual([header, kind, columns.id], [["time", "x", "y", "file"], "tracks", "file"]);
  await assert.rejects(readTable([files[0], FIXES]), { code: "bad_argument" });
});

test("archives are unpacked whatever they hold", async () => {
  assert.deepEqual(entities(await readTable(bytes("zips/run.kmz"))), ["Morning run"]);
  const walkers = await readTable(bytes("zips/walkers.zip"));
  assert.deepEqual(entities(walkers), ["Alder", "Birch", "Çedar"]);
  assert.equal((await readTable(bytes("zips/buoys.zip"))).starts.length, 12);
});

test("a file that cannot be decoded is named in a warning", async () => {
  const whole = bytes("twins/buoys.parquet");
  const files = [new File([whole], "a.parquet"), new File([whole.subarray(0, 99)], "b.parquet")];
  const { starts, noteDetails } = await readTable(files);
  const { level, message } = noteDetails.find(({ code }) => code === "files_left_out");
  assert.deepEqual([starts.length, level], [6, "warning"]);
  assert.match(message, /in "b.parquet", the file cannot be read as Parquet/);
});

test("an encoding holds for each file", async () => {
  const file = new File([bytes("cases/gbk-headers.csv")], "a.csv");
  const { columns, starts } = await readTable([file, file], { encoding: "gbk", id: "" });
  assert.deepEqual([columns.coords, starts.length], [["经度", "纬度"], 6]);
});

test("the limits hold for the files together, and for what a zip unpacks to", async () => {
  const many = Array(100_001).fill(new Blob([]));
  await assert.rejects(readTable(many), { code: "limit", message: /100000 files/ });
  const large = Array(1001).fill(new Blob([new Uint8Array(1e6)]));
  await assert.rejects(readTable(large), { code: "limit", message: /limit of 1 GB/ });
  const zip = bytes("cases/study.zip");
  zip.writeUInt32LE(1e9 + 1, zip.indexOf("PK\x01\x02") + 24);
  await assert.rejects(readTable(zip), { code: "limit", message: /unpacks to more/ });
});
