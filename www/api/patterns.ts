/**
 * The one table of patterns. The `Pattern` type, the element's checks, its picker, its words and
 * the figures all come from it. The headless API takes only the type, and so does not download it.
 */
import { complete, type Figure, HULL, linked } from "./figures.ts";

/** The number that follows the colon. */
export interface Parameter {
  /** Its letter in messages. */
  symbol: string;
  least: number;
  most: number;
  /** Where the picker's box ends, if that is short of `most`. */
  mostOffered?: number;
  /** Where the picker's box starts. */
  first: number;
}

/** Text with `{name}` slots, or such a text for each plural form of the locale. */
export type Message = string | ({ other: string } & { [Form in Intl.LDMLPluralRule]?: string });

/** What is said of a pattern. `{size}` is the parameter's value. */
export interface PatternWords {
  /** In the picker. */
  label: Message;
  /** The name of the parameter's box. */
  parameter?: Message;
  /** What one result is called, and several. */
  noun: Message;
  /** Follows "within 250 km". */
  near: Message;
  /** For a scored pair, follows "shared 14+ years". Its plural form goes by the parameter. */
  score?: Message;
}

/** How a pair is scored by its witnesses, the points near both. */
export interface Score {
  /** Whether time with several witnesses at once counts for each of them. */
  countsOverlaps?: boolean;
  /** The least score that a result has, as a share of tau. The default is 1. */
  shareOfTau?: number;
}

export interface PatternKind {
  words: PatternWords;
  parameter?: Parameter;
  /** It is given the parameter's value. */
  figure(size: number): Figure;
  score?: Score;
  /** Whether the engine surveys these without listing them, and so can survey far more. */
  isSurveyedInBulk?: boolean;
  /** Whether points must go through their contacts for these, so that eps changes nothing. */
  needsContacts?: boolean;
}

/** No result but a group or a herd has more members than this. */
export const MOST_MEMBERS = 8;

const SIZE: Parameter = { symbol: "m", least: 2, most: MOST_MEMBERS, first: 4 };
const LEAST_SIZE: Parameter = {
  symbol: "m",
  least: 2,
  most: Infinity,
  mostOffered: 1000,
  first: 3,
};
const WITNESSES: Parameter = {
  symbol: "k",
  least: 1,
  most: Infinity,
  mostOffered: 20,
  first: 2,
};

const ALL_NEAR = "of each other";
const LINKED = "link by link";
const pair = () => complete(2);
const pairWords = (label: string, more?: Partial<PatternWords>): PatternWords => ({
  label,
  noun: { one: "pair", other: "pairs" },
  near: ALL_NEAR,
  ...more,
});
const sizedWords = (label: string, noun: string, near: string): PatternWords => ({
  label,
  parameter: "Size",
  noun: { one: `${noun} of {size}`, other: `${noun}s of {size}` },
  near,
});
const leastSizeWords = (label: string, noun: string, near: string): PatternWords => ({
  label,
  parameter: "Least size",
  noun: { one: `${noun} of {size} or more`, other: `${noun}s of {size} or more` },
  near,
});
const withNeighbours = (text: string) => ({
  parameter: "k",
  score: { one: `${text} neighbour`, other: `${text} neighbours` },
});

/** Keeps the keys in the table's type, and nothing else of its entries. */
const table = <Key extends string>(kinds: Record<Key, PatternKind>) => kinds;

/** In the picker's order. A key that ends in a colon is followed by its parameter. */
export const PATTERNS = table({
  edge: { words: pairWords("Edge"), figure: pair },
  triangle: {
    words: { label: "Triangle", noun: { one: "trio", other: "trios" }, near: ALL_NEAR },
    figure: () => complete(3),
    isSurveyedInBulk: true,
  },
  "clique:": { words: sizedWords("Clique", "group", ALL_NEAR), parameter: SIZE, figure: complete },
  "path:": {
    words: sizedWords("Path", "chain", LINKED),
    parameter: SIZE,
    figure: (size) => linked(size, 1, (place) => place - 1),
  },
  "star:": {
    words: sizedWords("Star", "star", "of their centre"),
    parameter: SIZE,
    figure: (size) => linked(size, 1, () => 0),
  },
  "cycle:": {
    words: sizedWords("Cycle", "ring", LINKED),
    parameter: { ...SIZE, least: 3 },
    figure: (size) => linked(size, 0, (place) => (place + size - 1) % size),
  },
  "group:": {
    words: leastSizeWords("Group", "group", ALL_NEAR),
    parameter: LEAST_SIZE,
    figure: () => HULL,
  },
  "herd:": {
    words: leastSizeWords("Herd", "herd", LINKED),
    parameter: LEAST_SIZE,
    figure: () => HULL,
    needsContacts: true,
  },
  sum: {
    words: pairWords("Pair with neighbours (sum)", { score: "with common neighbours, added up" }),
    figure: pair,
    score: { countsOverlaps: true },
  },
  union: {
    words: pairWords("Pair with neighbours (union)", { score: "with some common neighbour" }),
    figure: pair,
    score: {},
  },
  "union:": {
    words: pairWords(
      "Pair with its best k neighbours",
      withNeighbours("with their best {size} common"),
    ),
    parameter: WITNESSES,
    figure: pair,
    score: {},
  },
  "union-greedy:": {
    words: pairWords(
      "Pair with k greedy neighbours",
      withNeighbours("(or 63% of that) with {size} greedily picked"),
    ),
    parameter: WITNESSES,
    figure: pair,
    // What a greedy choice is sure to cover of the best.
    score: { shareOfTau: 1 - 1 / Math.E },
  },
});

export type PatternKey = keyof typeof PATTERNS;
type Spelled<Key> = Key extends `${string}:` ? `${Key}${number}` : Key;

/** What to look for, such as `triangle` or `clique:4`. The number counts members, or a pair's witnesses. */
export type Pattern = Spelled<PatternKey | "group" | "herd">;

/** What the table says of one pattern. */
export interface PatternInfo {
  key: PatternKey;
  kind: PatternKind;
  /** The parameter's value, or 0 if there is none. */
  size: number;
  figure: Figure;
  isScored: boolean;
  /** Whether a score can exceed every lifespan, so that tau has another scale. */
  isCumulative: boolean;
  /** The least durability that a result has, as a share of tau. */
  shareOfTau: number;
}

function split(spelled: string): { key: string; size: number } {
  const text = spelled === "group" || spelled === "herd" ? `${spelled}:3` : spelled;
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
    isScored: kind.score !== undefined,
    isCumulative: kind.score?.countsOverlaps ?? false,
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
