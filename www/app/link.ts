/**
 * The URL fragment, version 1: `#v=1&data=ballplayers&radius=250km&tau=14y&…`. docs/page.md
 * lists its keys. Every later release must read it.
 */
import type { TableOptions } from "../api/worker.ts";
import type { ViewState } from "../element/index.ts";

/** Where the data of a link comes from: an example, a URL, a local file or the link itself. */
export type Origin =
  | { kind: "data"; name: string }
  | { kind: "url"; name: string; columns?: TableOptions }
  | { kind: "file"; name: string; columns?: TableOptions; size: number }
  /** The points themselves, as the lesson's sandbox writes them. */
  | { kind: "points"; name: string };

export interface Link {
  origin: Origin;
  state: ViewState;
  /** The URL of outlines to draw, in place of any that an example has. */
  outlines?: string;
}

/** A link with no condition, total or chart has none, whatever its example opens on. */
export const UNSAID: ViewState = {
  total: null,
  chart: null,
  where: null,
  area: null,
  minSpeed: null,
  maxSpeed: null,
  between: null,
  with: null,
};

/** Enough digits to place the closest view of a map to a pixel. */
const CAMERA_DIGITS = 9;

function numbers(text: string, length?: number): number[] {
  const values = text.split(",").map((part) => Number(part || Number.NaN));
  if (values.every(Number.isFinite) && values.length === (length ?? values.length)) return values;
  throw new Error(`“${text}” is not ${length === 1 ? "a number" : "a list of the right numbers"}`);
}

const number = (text: string) => numbers(text, 1)[0];
/** A bare number is in the engine's units. */
const amount = (text: string) =>
  Number.isFinite(Number(text || Number.NaN)) ? Number(text) : text;

/** One test, or a list of them as JSON. */
const tests = (text: string) => (text.startsWith("[") ? JSON.parse(text) : text);

/** A list of numbers needs no brackets. */
function spelled(value: unknown): string {
  const isPlain =
    typeof value !== "object" || (Array.isArray(value) && value.every(Number.isFinite));
  if (isPlain) return String(value);
  return Array.isArray(value) && value.length === 1 ? spelled(value[0]) : JSON.stringify(value);
}

const READERS: Record<keyof ViewState, (text: string) => unknown> = {
  pattern: String,
  metric: String,
  radius: amount,
  tau: amount,
  eps: number,
  bridge: amount,
  maxGap: amount,
  total: amount,
  sort: String,
  shuffles: number,
  chart: String,
  by: String,
  where: tests,
  area: (text) => (text.startsWith("{") ? JSON.parse(text) : numbers(text, 4)),
  minSpeed: amount,
  maxSpeed: amount,
  between: tests,
  with: tests,
  window: (text) => numbers(text, 2),
  time: number,
  // A plus that was typed into an address reads as a space.
  timeZone: (text) => text.replace(/^ /, "+"),
  colorBy: String,
  edges: String,
  cells: (text) => text === "true",
  axes: (text) => numbers(text, 2),
  selection: (text) => numbers(text),
  meeting: number,
  camera(text) {
    const [x, y, span] = numbers(text, 3);
    return { x, y, span };
  },
};

export function writeLink({ origin, state, outlines }: Link): string {
  const fields = new URLSearchParams({ v: "1", [origin.kind]: origin.name });
  if ("size" in origin) fields.set("size", String(origin.size));
  if ("columns" in origin && origin.columns) fields.set("columns", JSON.stringify(origin.columns));
  const camera =
    state.camera &&
    [state.camera.x, state.camera.y, state.camera.span].map((part) =>
      Number(part.toPrecision(CAMERA_DIGITS)),
    );
  for (const name of Object.keys(READERS) as (keyof ViewState)[]) {
    const value = name === "camera" ? camera : state[name];
    if (value !== undefined && value !== null && value !== false) fields.set(name, spelled(value));
  }
  if (outlines) fields.set("outlines", outlines);
  return `#${String(fields).replaceAll(/%2C|%3A|%3B/g, decodeURIComponent)}`;
}

/** Throws if the fragment is damaged. The element checks the ranges of the values. */
export function readLink(fragment: string): Link {
  const fields = new URLSearchParams(fragment.replace(/^#/, ""));
  if (fields.get("v") !== "1")
    throw new Error(fields.has("v") ? "it is from a newer version" : "it has no version");
  const kind = (["data", "url", "file", "points"] as const).find((kind) => fields.get(kind));
  if (!kind) throw new Error("it names no data");
  const columns = JSON.parse(fields.get("columns") ?? "null") ?? undefined;
  const origin = {
    kind,
    name: fields.get(kind),
    columns,
    ...(kind === "file" && { size: number(fields.get("size") ?? "") }),
  };
  const given = Object.entries(READERS).filter(([name]) => fields.has(name));
  return {
    origin: origin as Origin,
    ...(fields.get("outlines") && { outlines: fields.get("outlines") as string }),
    state: Object.fromEntries(
      given.map(([name, read]) => [name, read(fields.get(name) as string)]),
    ),
  };
}

/** A point of a small scene, such as the lesson's. */
export interface Dot {
  x: number;
  y: number;
  start: number;
  end: number;
  /** The place of its name in the alphabet, if that is not its row. */
  slot?: number;
}

export const dot = (x: number, y: number, start: number, end: number): Dot => ({
  x,
  y,
  start,
  end,
});

const ALPHABET = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";

/** A, B, … Z, A2, B2, … */
export const letter = (row: number): string =>
  ALPHABET[row % ALPHABET.length] +
  (row < ALPHABET.length ? "" : 1 + Math.floor(row / ALPHABET.length));

/** A name that no point has is an empty slot, so that the others keep theirs. */
export function writeDots(dots: Dot[]): string {
  const slots: string[] = [];
  dots.forEach(({ x, y, start, end, slot }, row) => {
    slots[slot ?? row] = [x, y, start, end].join();
  });
  return slots.join(";") || ";";
}

export const readDots = (text: string): Dot[] =>
  text.split(";").flatMap((part, slot) => {
    if (!part) return [];
    const [x, y, start, end] = numbers(part, 4);
    return { x, y, start, end, slot };
  });

export function pointsOf(dots: Dot[]): {
  coords: number[];
  dim: 2;
  starts: number[];
  ends: number[];
  names: string[];
} {
  return {
    coords: dots.flatMap(({ x, y }) => [x, y]),
    dim: 2,
    starts: dots.map(({ start }) => start),
    ends: dots.map(({ end }) => end),
    names: dots.map(({ slot }, row) => letter(slot ?? row)),
  };
}
