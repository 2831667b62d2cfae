/**
 * The one table of patterns. The `Pattern` type, the element's checks, its picker, its words and
 * the figures all come from it. The headless API takes only the type, and so does not download it.
 */
import { complete, type Figure, linked } from "./figures.ts";

/** The number that follows the colon. */
export interface Parameter {
  /** Its letter in messages. */
  symbol: string;
  label: string;
  least: number;
  most: number;
  /** Where the picker's box ends, if that is short of `most`. */
  mostOffered?: number;
  /** Where the picker's box starts. */
  first: number;
}

export interface Nouns {
  one: string;
  many: string;
}

/** How a pair is scored by its witnesses, the points near both. */
export interface Score {
  /** Whether time with several witnesses at once counts for each of them. */
  countsOverlaps?: boolean;
  /** The least score that a result has, as a share of tau. The default is 1. */
  shareOfTau?: number;
  /** Follows "shared 14+ years". */
  words(k: number): string;
}

/** Each function is given the parameter's value. */
export interface PatternKind {
  label: string;
  parameter?: Parameter;
  figure(size: number): Figure;
  nouns(size: number): Nouns;
  /** Follows "within 250 km". */
  near?: string;
  score?: Score;
  /** Whether the engine surveys these without listing them, and so can survey far more. */
  isSurveyedInBulk?: boolean;
}

/** No result has more members than this. */
export const MOST_MEMBERS = 8;

const SIZE: Parameter = { symbol: "m", label: "Size", least: 2, most: MOST_MEMBERS, first: 4 };
const WITNESSES: Parameter = {
  symbol: "k",
  label: "k",
  least: 1,
  most: Infinity,
  mostOffered: 20,
  first: 2,
};

const PAIR = { figure: () => complete(2), nouns: () => ({ one: "pair", many: "pairs" }) };
const sized = (noun: string) => (size: number) => ({
  one: `${noun} of ${size}`,
  many: `${noun}s of ${size}`,
});
const neighbours = (k: number) => (k === 1 ? "neighbour" : "neighbours");

/** Keeps the keys in the table's type, and nothing else of its entries. */
const table = <Key extends string>(kinds: Record<Key, PatternKind>) => kinds;

/** In the picker's order. A key that ends in a colon is followed by its parameter. */
export const PATTERNS = table({
  edge: { label: "Edge", ...PAIR },
  triangle: {
    label: "Triangle",
    figure: () => complete(3),
    nouns: () => ({ one: "trio", many: "trios" }),
    isSurveyedInBulk: true,
  },
  "clique:": { label: "Clique", parameter: SIZE, figure: complete, nouns: sized("group") },
  "path:": {
    label: "Path",
    parameter: SIZE,
    figure: (size) => linked(size, 1, (place) => place - 1),
    nouns: sized("chain"),
    near: "link by link",
  },
  "star:": {
    label: "Star",
    parameter: SIZE,
    figure: (size) => linked(size, 1, () => 0),
    nouns: sized("star"),
    near: "of their centre",
  },
  "cycle:": {
    label: "Cycle",
    parameter: { ...SIZE, least: 3 },
    figure: (size) => linked(size, 0, (place) => (place + size - 1) % size),
    nouns: sized("ring"),
    near: "link by link",
  },
  sum: {
    label: "Pair by sum",
    ...PAIR,
    score: { countsOverlaps: true, words: () => "with common neighbours, added up" },
  },
  union: { label: "Pair by union", ...PAIR, score: { words: () => "with some common neighbour" } },
  "union:": {
    label: "Pair by best k",
    parameter: WITNESSES,
    ...PAIR,
    score: { words: (k) => `with their best ${k} common ${neighbours(k)}` },
  },
  "union-greedy:": {
    label: "Pair by greedy k",
    parameter: WITNESSES,
    ...PAIR,
    score: {
      // What a greedy choice is sure to cover of the best.
      shareOfTau: 1 - 1 / Math.E,
      words: (k) => `(or 63% of that) with ${k} greedily picked ${neighbours(k)}`,
    },
  },
});

export type PatternKey = keyof typeof PATTERNS;
type Spelled<Key> = Key extends `${string}:` ? `${Key}${number}` : Key;

/** What to look for, such as `triangle` or `clique:4`. The number counts members, or a pair's witnesses. */
export type Pattern = Spelled<PatternKey | "group" | "group:">;

/** What the table says of one pattern. */
export interface PatternInfo {
  key: PatternKey;
  kind: PatternKind;
  /** The parameter's value, or 0 if there is none. */
  size: number;
  figure: Figure;
  nouns: Nouns;
  isScored: boolean;
  /** The least durability that a result has, as a share of tau. */
  shareOfTau: number;
}

function split(text: string): { key: string; size: number } {
  const key = text.replace(/[1-9]\d*$/, "");
  return { key, size: Number(text.slice(key.length)) };
}

export function patternInfo(pattern: Pattern): PatternInfo {
  const { key, size } = split(pattern);
  const kind = PATTERNS[key as PatternKey];
  return {
    key: key as PatternKey,
    kind,
    size,
    figure: kind.figure(size),
    nouns: kind.nouns(size),
    isScored: kind.score !== undefined,
    shareOfTau: kind.score?.shareOfTau ?? 1,
  };
}

export function isPattern(value: unknown): value is Pattern {
  if (typeof value !== "string") return false;
  const { key, size } = split(value);
  if (!Object.hasOwn(PATTERNS, key)) return false;
  const { parameter } = PATTERNS[key as PatternKey];
  return parameter ? size >= parameter.least && size <= parameter.most : key === value;
}

/** Every form, for a message. Neighbours that share a bounded parameter share its range. */
export function patternForms(): string {
  const kinds = Object.entries(PATTERNS);
  const forms = kinds.map(([key, { parameter }], at) => {
    if (!parameter) return key;
    const { symbol, least, most } = parameter;
    const hasRange = most < Infinity && kinds[at + 1]?.[1].parameter !== parameter;
    return `${key}${symbol}${hasRange ? ` (${symbol} from ${least} to ${most})` : ""}`;
  });
  return `${forms.slice(0, -1).join(", ")} or ${forms.at(-1)}`;
}
