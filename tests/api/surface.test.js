// The public surface against its record. A line that is gone is a break for someone's program.
// To record additions, run the tests with PERDURE_RECORD=1.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { DIST } from "../../scripts/lib/bundle.ts";
import { sizes } from "../../scripts/lib/sizes.ts";

/** Less comments and private fields. Of a table, only the keys reach a public type. */
const read = (file) =>
  readFileSync(file, "utf8")
    .replaceAll(/\/\*\*[\s\S]*?\*\/|^ *#private;$/gm, "")
    .replaceAll(/^(export declare const \w+: Record<.*), \w+>;$/gm, "$1, unknown>;");
const beside = (file, specifier) => join(dirname(file), specifier.replace(/\.js$/, ".d.ts"));

/** The names that a file imports or passes on, each with the file that it comes from. */
function borrowed(file, keyword) {
  const statements = read(file).matchAll(
    new RegExp(`^${keyword} (?:type )?{(.*)} from "(\\..*)";`, "gm"),
  );
  return [...statements].flatMap(([, names, from]) =>
    names.split(",").map((name) => [name.replace("type ", "").trim(), beside(file, from)]),
  );
}

function declared(file) {
  const blocks = read(file).matchAll(
    /^(?:export )?(?:declare )?(?:interface|type|class|function|const) (\w+).*\n(?:(?: .*|}.*|)\n)*/gm,
  );
  return new Map(Array.from(blocks, ([block, name]) => [name, block]));
}

function exported(file) {
  const stars = [...read(file).matchAll(/^export (?:type )?\* from "(.*)";/gm)].flatMap(
    ([, from]) => exported(beside(file, from)),
  );
  const own = [...declared(file)]
    .filter(([, block]) => block.startsWith("export"))
    .map(([name]) => [name, file]);
  return [...own, ...borrowed(file, "export"), ...stars];
}

/** Adds a declaration's lines, and those of every type that it mentions. */
function describe(name, file, lines) {
  const block = declared(file).get(name);
  if (!block) {
    const source = [...borrowed(file, "import"), ...exported(file)].find(
      ([known]) => known === name,
    );
    return source && describe(name, source[1], lines);
  }
  const [head, ...body] = block
    .trim()
    .split("\n")
    .map((line) => line.trim().replace(/^(export )?(declare )?/, ""));
  if (lines.has(head)) return;
  lines.add(head);
  for (const line of body.filter((line) => /\w/.test(line))) lines.add(`${name} { ${line} }`);
  for (const word of new Set(block.match(/\b[A-Z]\w+/g))) describe(word, file, lines);
}

function surface() {
  const lines = new Set();
  for (const [entry, { types }] of Object.entries(
    JSON.parse(readFileSync("package.json")).exports,
  )) {
    for (const [name, file] of types ? exported(join(DIST, "..", types)) : []) {
      lines.add(`perdure${entry.slice(1)} exports ${name}`);
      describe(name, file, lines);
    }
  }
  const [element] = JSON.parse(readFileSync(join(DIST, "custom-elements.json"))).modules[0]
    .declarations;
  for (const kind of ["attributes", "members", "events", "slots", "cssParts", "cssProperties"]) {
    for (const { name } of element[kind]) lines.add(`<perdure-view> ${kind}: ${name}`);
  }
  return [...lines].sort();
}

test("the types, attributes, events and parts are as recorded", () => {
  const [record, now] = ["tests/files/surface.txt", surface()];
  if (process.env.PERDURE_RECORD) writeFileSync(record, `${now.join("\n")}\n`);
  const recorded = readFileSync(record, "utf8").trim().split(/\r?\n/);
  assert.deepEqual(
    recorded.filter((line) => !now.includes(line)),
    [],
    "gone or changed",
  );
  assert.deepEqual(
    now.filter((line) => !recorded.includes(line)),
    [],
    "not yet recorded",
  );
});

test("a program that was written against the first release still compiles", () => {
  const flags = [
    "--ignoreConfig",
    "--noEmit",
    "--strict",
    "--skipLibCheck",
    "--module",
    "nodenext",
  ];
  const file = "tests/files/released-types.ts";
  const args = ["node_modules/typescript/bin/tsc", ...flags, "--target", "esnext", file];
  const { status, stdout } = spawnSync(process.execPath, args, { encoding: "utf8" });
  assert.deepEqual([stdout, status], ["", 0]);
});

test("the downloads are within their limits", () => {
  assert.deepEqual(
    sizes(DIST).filter(({ kilobytes, limit }) => kilobytes > limit),
    [],
  );
});
