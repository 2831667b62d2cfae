// The public surface against its record. A line that is gone is a break for someone's program.
// To record additions, run the tests with PERDURE_RECORD=1.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { test } from "node:test";
import { isVariableDeclaration } from "typescript/ast";
import { API, SymbolFlags } from "typescript/sync";
import { DIST } from "../../scripts/lib/bundle.ts";
import { sizes } from "../../scripts/lib/sizes.ts";

/** A declaration less its comments and private fields. Of a table, only the keys are public. */
const textOf = (node) =>
  (isVariableDeclaration(node) ? node.parent.parent : node)
    .getText()
    .replaceAll(/\/\*\*[\s\S]*?\*\/|^ *#private;$/gm, "")
    .replace(/^(export declare const \w+: Record<.*), \w+>;$/, "$1, unknown>;");

/** Adds the lines that declare a symbol of the package, and those of every type that it mentions. */
function describe(checker, symbol, lines) {
  const original = symbol.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  for (const node of original.declarations.map((declaration) => declaration.resolve())) {
    if (!node.getSourceFile().fileName.includes("/dist/types/")) continue;
    const text = textOf(node);
    const [head, ...body] = text
      .split("\n")
      .map((line) => line.trim().replace(/^(export )?(declare )?/, ""));
    if (lines.has(head)) continue;
    lines.add(head);
    for (const line of body) if (/\w/.test(line)) lines.add(`${original.name} { ${line} }`);
    for (const word of new Set(text.match(/\b[A-Z]\w+/g))) {
      const mentioned = checker.resolveName(word, SymbolFlags.All, node.getSourceFile());
      if (mentioned) describe(checker, mentioned, lines);
    }
  }
}

function surface(compiler) {
  const lines = new Set();
  const { exports } = JSON.parse(readFileSync("package.json"));
  for (const [entry, { types }] of Object.entries(exports).filter(([, { types }]) => types)) {
    const file = resolve(types);
    const program = compiler.createProgram([file], {});
    const { checker } = program.getProject();
    const module = checker.getSymbolAtLocation(program.getSourceFile(file));
    for (const symbol of checker.getExportsOfModule(module)) {
      lines.add(`perdure${entry.slice(1)} exports ${symbol.name}`);
      describe(checker, symbol, lines);
    }
  }
  const [element] = JSON.parse(readFileSync(join(DIST, "custom-elements.json"))).modules[0]
    .declarations;
  for (const kind of ["attributes", "members", "events", "slots", "cssParts", "cssProperties"]) {
    for (const { name } of element[kind]) lines.add(`<perdure-view> ${kind}: ${name}`);
  }
  return [...lines].sort();
}

test("the types, attributes, events and parts are as recorded", (t) => {
  const compiler = new API();
  t.after(() => compiler.close());
  const [record, now] = ["tests/files/surface.txt", surface(compiler)];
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

test("programs that were written against each release still compile", () => {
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
