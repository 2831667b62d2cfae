// The table of patterns against the engine, which has its own.
import assert from "node:assert/strict";
import { test } from "node:test";
import { createGraph } from "perdure";
import { isPattern, MOST_MEMBERS, PATTERNS, patternInfo } from "../../www/api/patterns.ts";

const crowd = new Float64Array(MOST_MEMBERS);
const ends = crowd.map(() => 1);
const graph = await createGraph({ coords: crowd, dim: 1, starts: crowd, ends });

/** Nothing if the engine refuses the pattern. */
function arityInEngine(pattern) {
  try {
    return graph.top({ pattern, radius: 1, tau: 0.5 }, 1).arity;
  } catch (error) {
    assert.equal(error.code, "bad_argument", pattern);
    return undefined;
  }
}

test("the table takes the sizes that the engine takes, and draws as many members", () => {
  for (const [key, { parameter }] of Object.entries(PATTERNS)) {
    const sizes = parameter ? Array.from({ length: MOST_MEMBERS + 2 }, (_, size) => size) : [""];
    for (const pattern of sizes.map((size) => `${key}${size}`)) {
      const arity = isPattern(pattern) ? patternInfo(pattern).figure.arity : undefined;
      assert.equal(arity, arityInEngine(pattern), pattern);
    }
  }
});

test("near misses are not patterns", () => {
  for (const text of ["", "clique", "clique:", "clique:04", "edge2", "sum:2", "toString", 3]) {
    assert.equal(isPattern(text), false, text);
  }
});
