/** How each kind of pattern is offered, and spoken of. */
import type { Pattern } from "../../api/types.ts";

export interface Kind {
  label: string;
  /** The number that follows the colon, if there is one. */
  parameter?: { label: string; least: number; most: number; first: number };
  /** What one result is called, and several. */
  nouns(size: number): [string, string];
  /** Follows "within 250 km". */
  near?: string;
  /** Follows "shared 14+ years". Only pairs with a score have one. */
  score?(k: number): string;
}

const SIZE = { label: "Size", least: 2, most: 8, first: 4 };
const WITNESSES = { label: "k", least: 1, most: 20, first: 2 };
const pairs = (): [string, string] => ["pair", "pairs"];
const sized =
  (noun: string) =>
  (size: number): [string, string] => [`${noun} of ${size}`, `${noun}s of ${size}`];

export const KINDS: Record<string, Kind> = {
  edge: { label: "Edge", nouns: pairs },
  triangle: { label: "Triangle", nouns: () => ["trio", "trios"] },
  "clique:": { label: "Clique", parameter: SIZE, nouns: sized("group") },
  "path:": { label: "Path", parameter: SIZE, nouns: sized("chain"), near: "link by link" },
  "star:": { label: "Star", parameter: SIZE, nouns: sized("star"), near: "of their centre" },
  sum: { label: "Pair by sum", nouns: pairs, score: () => "with common neighbours, added up" },
  union: { label: "Pair by union", nouns: pairs, score: () => "with some common neighbour" },
  "union:": {
    label: "Pair by best k",
    parameter: WITNESSES,
    nouns: pairs,
    score: (k) => `with their best ${k} common neighbour${k === 1 ? "" : "s"}`,
  },
  "union-greedy:": {
    label: "Pair by greedy k",
    parameter: WITNESSES,
    nouns: pairs,
    score: (k) => `(or 63% of that) with ${k} greedily picked neighbour${k === 1 ? "" : "s"}`,
  },
};

/** Splits `clique:4` into the key `clique:` and 4. */
export function splitPattern(pattern: Pattern): { key: string; kind: Kind; size: number } {
  const key = pattern.replace(/\d+$/, "");
  return { key, kind: KINDS[key], size: Number(pattern.slice(key.length)) };
}

/** The least durability that a result has at `tau`, as a share of it. */
export function shareOfTau(pattern: Pattern): number {
  return pattern.startsWith("union-greedy") ? 1 - 1 / Math.E : 1;
}
