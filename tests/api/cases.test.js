// Files that are easily misread. The native reader is given the same, with the same answers.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { test } from "node:test";
import { exportResults, previewTable, readTable } from "perdure";
import { withFlags } from "../support/flags.js";

/** The flags in some expected words, as JavaScript's messages spell those options. */
const asOptions = (words) =>
  words.replaceAll(/--([a-z-]+)( (?!or\b))?/g, (_, flag, isGiven) => {
    const name = flag.replaceAll(/-./g, (letters) => letters[1].toUpperCase());
    return isGiven ? `${name}: ` : `option ${name}`;
  });

const file = (name) => readFileSync(new URL(`../files/${name}`, import.meta.url));

for (const { file: name, args, count, says = "", orAsks } of JSON.parse(file("cases/cases.json"))) {
  test(`${name} ${args}`, async () => {
    const found = await withFlags(file(`cases/${name}`), args).catch((error) => error);
    if (found instanceof Error) {
      assert.ok(orAsks || typeof count !== "number", found.message);
      return assert.match(found.message, new RegExp(asOptions(orAsks ?? says)));
    }
    const { table, graph, query } = found;
    // A radius has no unit here, so degrees that were taken for a plane show only in the metric.
    if (count === null) return assert.equal(table.metric, "euclidean");
    if (count !== undefined) assert.equal(graph.count(query), BigInt(count));
    assert.match(table.notes.join("\n"), new RegExp(says));
    graph.free();
  });
}

function row({ ids, places, targets = places, coords, dim, starts, ends, timeUnit }, at) {
  const date = (time) =>
    new Date(time)
      .toJSON()
      .replace(/^-00/, "-")
      .replace(/(T00:00:00|:00)?\.000Z/, "");
  const times = [starts[at], ends[at]].map(timeUnit ? date : String);
  return [
    ids[at],
    ...(targets ? [targets[at]] : coords.slice(at * dim, (at + 1) * dim)),
    ...times,
  ].join(" ");
}

for (const sample of String(file("readings.txt")).split("\n# ").slice(1)) {
  const [title, ...rest] = sample.split("\n");
  const lines = (mark) => rest.filter((line) => line[0] === mark).map((line) => line.slice(2));
  test(title, async () => {
    const { ignore, ...options } = Object.fromEntries(
      lines("@").flatMap((line) => line.split(";").map((option) => option.split("="))),
    );
    const reading = readTable(lines("|").join("\n"), { ...options, ignore: ignore && [ignore] });
    const [refusal] = lines("!");
    if (refusal)
      return assert.rejects(reading, ({ message }) => message.includes(asOptions(refusal)));
    const table = await reading;
    assert.deepEqual(
      lines("=").map((_, at) => row(table, at)),
      lines("="),
    );
    for (const kind of lines(":")) assert.equal(`${table.kind} ${table.metric}`, kind);
    for (const words of lines("~")) assert.ok(table.notes.join().includes(words), words);
  });
}

test("typed cells are those of the native reader", async () => {
  // Arrow's rarest layouts could be neither a position, a time nor a name, and are left out.
  const expected = String(file("types/cells.txt")).replace("-2e-6", "-0.000002").split("\n");
  const names =
    "all.arrows all-zstd.arrow all.parquet some-deltas.arrows some-replaced.arrows some-old.parquet some-encoded.parquet";
  for (const name of names.split(" ")) {
    const { header, rows } = await previewTable(file(`types/${name}`));
    const lines = header.map((column, at) =>
      [column, ...rows.map((row) => row[at])].join(" | ").trimEnd(),
    );
    const strays = lines.filter(
      (line) => !expected.includes(line) && !/^only_(?!interval)/.test(line),
    );
    assert.deepEqual([lines.length > 0, strays], [true, []], name);
  }
});

test("too many rows are refused from the footer", async () => {
  await assert.rejects(readTable(file("cases/polars-25m.arrow")), {
    code: "limit",
    message: /25000000 rows/,
  });
});

test("an encoding can be named", async () => {
  const named = (encoding) => readTable(file("cases/gbk-headers.csv"), { encoding });
  assert.deepEqual((await named("GBK")).columns.coords, ["经度", "纬度"]);
  await assert.rejects(named("utf-8"), { code: "bad_file" });
  await assert.rejects(named("klingon"), { code: "bad_argument" });
});

test("tracks, contacts and groups are exported as on the command line", async () => {
  const exported = async (name, flags, options) => {
    const { table, graph, query } = await withFlags(file(`cases/${name}`), flags);
    let text = "";
    for await (const piece of exportResults(graph, table, query, options))
      text += Buffer.from(piece);
    graph.free();
    return text;
  };
  const flags = "--tau 5d --pattern group";
  const lines = await exported("contacts-both-ways.csv", flags, { unit: 86_400_000 });
  assert.deepEqual(lines.trim().split("\n").sort(), [
    ...["Alder", "Birch", "Cedar"].map((id) => `1,3,${id},2024-05-02,2024-05-09,7,true`),
    "group,size,id,start,end,durability,exact",
  ]);
  const ways = await exported("tracks.gpx", "--radius 100m --tau 10min", { format: "geojson" });
  const [{ geometry, properties }] = JSON.parse(ways).features;
  assert.deepEqual(properties.names.sort(), ["Alder", "Birch", "Cedar"]);
  assert.deepEqual(
    geometry.coordinates.map((line) => line.map(([lon]) => lon)),
    Array(3).fill([11.5, 11.505, 11.51]),
  );
});

test("geometry is read in each layout, beside a column that is not text as it claims", async () => {
  const names = readdirSync(new URL("../files/places", import.meta.url));
  assert.equal(names.length, 5);
  for (const name of names) {
    const { coords, metric } = await readTable(file(`places/${name}`));
    assert.deepEqual(
      [...coords, metric],
      [11.5, 48.25, 11.75, 48.5, name.startsWith("earth") ? "haversine" : "euclidean"],
    );
  }
});
