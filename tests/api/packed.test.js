// tests/files/make_packed.py writes the files. The native decoders are given the same.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { test } from "node:test";
import { readTable } from "perdure";
import { compressors } from "../../www/api/formats/codecs.ts";

const FOLDER = new URL("../files/packed/", import.meta.url);
const file = (name) => readFileSync(new URL(name, FOLDER));

async function rows(bytes) {
  const { ids, coords, starts, ends } = await readTable(bytes);
  return { ids, coords, starts, ends };
}

test("every writer and compression gives the same rows", async () => {
  const plain = await rows(file("plain.csv"));
  const long = new Float64Array(9000).map((_, row) => row % 5);
  assert.equal(readdirSync(FOLDER).length, 33);
  for (const name of readdirSync(FOLDER)) {
    const found = await rows(file(name));
    if (name.startsWith("long-")) assert.deepEqual(found.starts, long, name);
    else assert.deepEqual(found, plain, name);
  }
});

test("damage under a checksum is an error", async () => {
  for (const [name, mark, offset] of [
    ["polars-lz4.arrow", "buoy number", 2],
    ["pyarrow-uncompressed.parquet", "buoy number 33", 2],
    ["pyarrow-snappy.parquet", "buoy number", 2],
    ["duckdb-gzip.parquet", "\x1f\x8b\x08", 20],
  ]) {
    const bytes = file(name);
    bytes[bytes.indexOf(mark, 0, "latin1") + offset] ^= 1;
    await assert.rejects(rows(bytes), { code: "bad_file" }, name);
  }
});

test("the checksum of a Zstandard frame is verified", () => {
  const plain = new Uint8Array(77).map((_, at) => at);
  const frame = Buffer.concat([
    Buffer.from("28b52ffd244d690200", "hex"),
    plain,
    Buffer.from("d3ea8062", "hex"),
  ]);
  assert.deepEqual(compressors.ZSTD(frame, plain.length), plain);
  frame[20] ^= 1;
  assert.throws(() => compressors.ZSTD(frame, plain.length), /checksum/);
});
