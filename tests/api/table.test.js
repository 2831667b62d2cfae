import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { tableFromIPC as flechette } from "@uwdata/flechette";
import { tableFromIPC as apache } from "apache-arrow";
import * as direct from "perdure";
import * as worker from "perdure/worker";
import { bundled, YEAR } from "../support/data.js";

const TWINS = new URL("../files/twins/", import.meta.url);
const twin = (name) => readFileSync(new URL(name, TWINS));
const essence = ({ coords, dim, starts, ends, ids, names, metric, timeUnit }) => ({
  coords,
  dim,
  starts,
  ends,
  ids,
  names,
  metric,
  timeUnit,
});
const read = async (source, api = direct) => essence(await api.readTable(source));
const text = async (pieces) => {
  let all = "";
  for await (const piece of pieces) all += Buffer.from(piece);
  return all;
};

for (const name of readdirSync(TWINS)) {
  test(`${name} is read as its clean twin is`, async () => {
    assert.deepEqual(await read(twin(name)), await read(twin(`${/^[a-z]+/.exec(name)}.csv`)));
  });
}

test("the worker reads the heavier formats, gzipped too", async () => {
  for (const name of ["buoys.xlsx", "buoys.parquet", "buoys-lz4.arrow"]) {
    assert.deepEqual(
      await read(new Blob([gzipSync(twin(name))]), worker),
      await read(twin("buoys.csv")),
    );
  }
});

test("rows, columns and Arrow tables are read as files are", async () => {
  const clean = await read(twin("buoys.csv"));
  const rows = JSON.parse(twin("buoys.json")).map(({ lat, lon, start, ...rest }) => ({
    ...rest,
    place: { lat, lon },
    start: new Date(start),
  }));
  const columns = JSON.parse(twin("buoys-columns.json"));
  const tables = [apache, flechette].map((parse) =>
    parse(new Uint8Array(twin("buoys-types.arrows"))),
  );
  for (const source of [rows, { ...columns, lat: Float32Array.from(columns.lat) }, ...tables]) {
    assert.deepEqual(await read(source), clean);
    assert.deepEqual(await read(source, worker), clean);
  }
  assert.deepEqual(
    await read(apache(twin("vectors-fixed.arrows"))),
    await read(twin("vectors.csv")),
  );
  await assert.rejects(read({ x: [1, 2], start: [1] }), { code: "length_mismatch" });
  await assert.rejects(read("data/stays.csv"), { message: /content, not its name/ });
  const cycle = {};
  cycle.self = cycle;
  await assert.rejects(read([cycle]), { code: "limit" });
});

test("a damaged file is an error, and the reader goes on working", async () => {
  for (const name of [
    "buoys.xlsx",
    "buoys.parquet",
    "buoys-lz4.arrow",
    "buoys.csv.gz",
    "buoys.json",
  ]) {
    await assert.rejects(
      read(twin(name).subarray(0, 150)),
      { name: "PerdureError", code: "bad_file" },
      name,
    );
    assert.equal((await read(twin(name))).ids.length, 6);
  }
});

test("a file that unpacks past the limit is refused", async () => {
  const member = gzipSync(Buffer.alloc(20_000_000, "a,b,c\n"));
  await assert.rejects(read(new Blob(Array(51).fill(member))), {
    code: "limit",
    message: /unpacks to more than the limit of 1 GB/,
  });
});

test("a preview needs no recognised columns, and other columns can be kept", async () => {
  const { columns, ...preview } = await worker.previewTable("p;q;end\n1.5;2;3\n");
  assert.deepEqual(preview, {
    header: ["p", "q", "end"],
    rows: [["1.5", "2", "3"]],
    sheets: [],
    kind: "points",
    isGeographic: false,
  });
  assert.deepEqual([columns.end, columns.coords], ["end", []], "what was found is still shown");
  const { kept, header } = await direct.readTable("x,start,end,team\n,1,2,red\n0,1,2,blue\n", {
    keep: ["Team"],
  });
  assert.deepEqual([kept, header], [{ Team: ["blue"] }, ["x", "start", "end", "team"]]);
});

test("exports stream, from either kind of graph", async () => {
  const table = await direct.readTable(bundled("ballplayers"));
  const query = { radius: 250_000, tau: 10 * YEAR };
  for (const api of [direct, worker]) {
    const graph = await api.createGraph(table);
    const pieces = [];
    for await (const piece of api.exportResults(graph, table, query, { unit: YEAR }))
      pieces.push(piece);
    const lines = (await text(pieces)).trim().split("\n");
    assert.ok(pieces.length > 5);
    assert.equal(lines.length, 1 + 86_652);
    assert.ok(lines.slice(1).every((line) => line.split(",")[5] >= 10));

    const written = (format) =>
      text(api.exportResults(graph, table, { ...query, tau: 14 * YEAR }, { format }));
    assert.equal(JSON.parse(await written("geojson")).features.length, 2353);
    assert.equal((await written("graphml")).match(/<edge /g).length, 1992);
    const counts = (await written("counts")).match(/\d+$/gm).map(Number);
    assert.deepEqual(
      [counts.length, counts.reduce((sum, count) => sum + count)],
      [18_721, 3 * 2353],
    );
    await assert.rejects(written("pdf"), { code: "bad_argument" });
    await graph.free();
  }
});

test("the account of skipped rows is safe in a spreadsheet", async () => {
  const table = await direct.readTable("id,x,start,end\n=1+1,0,5,1\nb,0,1,5\n");
  assert.match(
    await direct.exportSkipped(table),
    /^line,id,reason,detail\n2,'=1\+1,end_before_start,/,
  );
});

const folder = process.env.PERDURE_REFERENCE_DATA;
if (folder) {
  test("the fire file reports each kind of bad row", async () => {
    const file = readFileSync(join(folder, "messy/California_Fire_Incidents.csv"));
    const { ids, skipped, notes, columns } = await direct.readTable(file);
    assert.deepEqual(
      [columns.start, columns.end, ids.length + skipped.length],
      ["Started", "Extinguished", 1636],
    );
    assert.deepEqual(
      new Set(skipped.map(({ reason }) => reason)),
      new Set(["impossible_coordinate", "end_before_start"]),
    );
    assert.match(notes.join("\n"), /with no end[\s\S]*latitude 0, longitude 0/);
  });
}
