/** What can be set on a view, and the form in which that is saved. */

import { refuse } from "../../api/checks.ts";
import type { Area, Test } from "../../api/conditions.ts";
import { isPattern, patternForms } from "../../api/patterns.ts";
import type { TableOptions } from "../../api/table.ts";
import type { MetricName, Pattern } from "../../api/types.ts";
import { SORTS, type Sort } from "../data/sorts.ts";
import { EDGE_CHOICES, type EdgeChoice } from "../drivers/driver.ts";
import type { Language } from "../text/language.ts";
import { Zone } from "../text/zone.ts";

/** What is left out stays as it is, and `null` clears. */
export interface ViewState {
  pattern?: Pattern;
  metric?: MetricName;
  /** Text takes a unit, as in `250km`. A number is in metres, or in the coordinates' own unit. */
  radius?: string | number;
  /** Text takes a unit, as in `14y`. A number is in milliseconds, or in the times' own unit. */
  tau?: string | number;
  eps?: number;
  /** For tracks and contact lists: contacts of a pair that are at most this far apart are one. */
  bridge?: string | number;
  /** For tracks: over a longer time between fixes, an entity is absent. */
  maxGap?: string | number;
  /** Applies tau to each set's total: over `all` the time, or in each period of a length such as `1d`. */
  total?: string | number | null;
  /** What the totals are listed by, and the matrix is shaded by. */
  sort?: Sort | null;
  /** For totals of tracks and visits: tests each against chance, with so many shuffles in time. */
  shuffles?: number | null;
  /** What to show in the map's place: the totals of pairs, or who was with whom over time. */
  chart?: "matrix" | "storyline" | null;
  /** For the matrix: an attribute whose categories take the entities' place. */
  by?: string | null;
  /** Only rows that pass count: a test such as `type=Tug,Cargo`, or a list of tests. */
  where?: Test | null;
  /** Only rows inside it count: `[west, south, east, north]`, or GeoJSON polygons. */
  area?: Area | null;
  /** For tracks: slower legs do not count. Text takes a unit, as in `2kn`. */
  minSpeed?: string | number | null;
  /** For tracks: spikes are dropped, and faster legs do not count. */
  maxSpeed?: string | number | null;
  /** A contact counts only if one of its entities passes the first test, and the other the second. */
  between?: readonly [Test, Test] | null;
  /** A result counts only if one of its members passes. */
  with?: Test | null;
  /** Clips every lifespan to `[from, to]`. Dates are ISO 8601 text, or milliseconds. */
  window?: readonly [from: string | number, to: string | number] | null;
  /** The playhead: only what is alive at this time shows. */
  time?: string | number | null;
  /** The zone in which dates are shown and read: `UTC`, `local`, `Europe/Berlin` or `+02:00`. */
  timeZone?: string;
  /** The name of a column, or `#patterns` for how many patterns each point is in. */
  colorBy?: string | null;
  /** Which edges lie under the patterns: the pairs that last tau, all that are near, or none. */
  edges?: EdgeChoice;
  /** Whether to outline the cells that eps makes. */
  cells?: boolean;
  /** Past two dimensions, the two to show, from 0, in place of the principal components. */
  axes?: readonly [number, number] | null;
  /** The row of a point, or the rows of a pattern. */
  selection?: readonly number[] | null;
  /** Where the selected members met several times: a time within the meeting that is meant. */
  meeting?: string | number | null;
  /** The centre of the picture, and the length of its shorter side. */
  camera?: { x: number; y: number; span: number } | null;
}

/** Plain JSON, which every later release will restore. */
export interface SavedView extends ViewState {
  version: 1;
  /** Absent for data that did not come from a URL. */
  src?: string;
  columns?: TableOptions;
}

/** As `colorBy`, how many patterns each point is in. */
export const BY_PATTERNS = "#patterns";

export const NO_CONDITIONS = {
  where: null,
  area: null,
  minSpeed: null,
  maxSpeed: null,
  between: null,
  with: null,
} satisfies ViewState;

const PLAIN_QUESTION = {
  ...NO_CONDITIONS,
  total: null,
  sort: null,
  shuffles: null,
  chart: null,
  by: null,
} satisfies ViewState;

export const CLEARED = {
  ...PLAIN_QUESTION,
  window: null,
  time: null,
  colorBy: null,
  cells: false,
  axes: null,
  selection: null,
  meeting: null,
  camera: null,
} satisfies ViewState;

/** Links and saved views leave these out while they are at their defaults. */
export const DEFAULTS = {
  ...PLAIN_QUESTION,
  edges: "durable",
  bridge: 0,
  meeting: null,
  timeZone: "UTC",
} satisfies ViewState;

export const STATE_NAMES = [
  "pattern",
  "metric",
  "radius",
  "tau",
  "eps",
  "bridge",
  "maxGap",
  "edges",
  "timeZone",
  ...Object.keys(CLEARED),
] as (keyof ViewState)[];

const isText = (value: unknown) => typeof value === "string";
const isAmount = (value: unknown) => isText(value) || Number.isFinite(value);
const isIndex = (value: unknown) => Number.isInteger(value) && (value as number) >= 0;
const isList = (value: unknown, least: number, most: number, test: (item: unknown) => boolean) =>
  Array.isArray(value) && value.length >= least && value.length <= most && value.every(test);

interface Rule {
  test(value: never): boolean;
  remedy: string;
}

const rule = (test: Rule["test"], remedy: string): Rule => ({ test, remedy });
const AMOUNT = rule((value) => isAmount(value) && !(value < 0), "give a number from 0 up");
const isTest = (value: unknown) => isText(value) || isList(value, 0, Infinity, isText);
const TEST = rule(isTest, "give a test such as type=Tug, or a list of tests");

const RULES: Record<keyof ViewState, Rule> = {
  pattern: rule(isPattern, `use ${patternForms()}`),
  metric: rule(isText, "give the name of a metric"),
  radius: AMOUNT,
  tau: AMOUNT,
  eps: rule(
    (value) => typeof value === "number" && value >= 0 && value <= 1,
    "give a number from 0 to 1",
  ),
  bridge: AMOUNT,
  maxGap: AMOUNT,
  total: AMOUNT,
  sort: rule((value) => SORTS.includes(value), `use ${SORTS.join(", ")}`),
  shuffles: rule(isIndex, "give a whole number, such as 199"),
  chart: rule((value) => value === "matrix" || value === "storyline", "use matrix or storyline"),
  by: rule(isText, "give the name of an attribute"),
  where: TEST,
  area: rule(
    (value) => typeof value === "object",
    "give [west, south, east, north], or GeoJSON polygons",
  ),
  minSpeed: AMOUNT,
  maxSpeed: AMOUNT,
  between: rule((value) => isList(value, 2, 2, isTest), "give two tests"),
  with: TEST,
  meeting: rule(isAmount, "give a time"),
  window: rule((value) => isList(value, 2, 2, isAmount), "give [from, to]"),
  time: rule(isAmount, "give a time"),
  timeZone: rule((value) => isText(value) && Boolean(new Zone(value)), "give the name of a zone"),
  colorBy: rule(isText, `give the name of a column, or ${BY_PATTERNS}`),
  edges: rule((value) => EDGE_CHOICES.includes(value), `use ${EDGE_CHOICES.join(", ")}`),
  cells: rule((value) => typeof value === "boolean", "give true or false"),
  axes: rule((value) => isList(value, 2, 2, isIndex), "give two dimensions, from 0"),
  selection: rule((value) => isList(value, 0, Infinity, isIndex), "give row numbers"),
  camera: rule(
    ({ x, y, span }) => [x, y, span].every(Number.isFinite) && span > 0,
    "give { x, y, span }",
  ),
};

/** Returns the state among `given`, whose values are then of the right kinds. */
export function checkState(given: ViewState): ViewState {
  const names = STATE_NAMES.filter(
    (name) => given[name] !== undefined && (given[name] !== null || name in CLEARED),
  );
  for (const name of names) {
    const { test, remedy } = RULES[name];
    if (given[name] !== null && !test(given[name] as never)) refuse(name, given[name], remedy);
  }
  return Object.fromEntries(names.map((name) => [name, given[name]]));
}

export function checkSaved(saved: SavedView): ViewState {
  if (saved?.version !== 1)
    refuse("the version of the saved view", saved?.version, "this release reads version 1");
  return { ...CLEARED, ...DEFAULTS, ...checkState(saved) };
}

/** As plain JSON. */
export function savedView(state: ViewState, source: Pick<SavedView, "src" | "columns">): SavedView {
  const defaults: ViewState = DEFAULTS;
  const kept = STATE_NAMES.filter((name) => state[name] !== defaults[name]);
  const settings = Object.fromEntries(kept.map((name) => [name, state[name]]));
  return JSON.parse(JSON.stringify({ version: 1, ...source, ...settings }));
}

/** The same settings, with the words and the dates of a language put into the common grammar. */
export function understood<State extends ViewState>(state: State, language: Language): State {
  const common: ViewState = { ...state };
  const { radius, window } = state;
  if (radius) common.radius = language.amountOf(radius, "length");
  for (const name of ["tau", "bridge", "maxGap", "total"] as const) {
    if (state[name]) common[name] = language.amountOf(state[name], "duration");
  }
  for (const name of ["time", "meeting"] as const) {
    if (state[name]) common[name] = language.timeOf(state[name]);
  }
  if (window) common.window = [language.timeOf(window[0]), language.timeOf(window[1])];
  return common as State;
}

/** What a check throws, if it does. */
export function failureOf(check: () => unknown): unknown {
  try {
    check();
    return undefined;
  } catch (error) {
    return error;
  }
}

/** The settings that pass a check, each on its own, and what it threw for the others. */
export function sifted(
  given: ViewState,
  check: (one: ViewState) => unknown,
): { usable: ViewState; failures: Map<keyof ViewState, unknown> } {
  const usable = { ...given };
  const failures = new Map<keyof ViewState, unknown>();
  for (const name of STATE_NAMES.filter((name) => given[name] !== undefined)) {
    const failure = failureOf(() => check({ [name]: given[name] }));
    if (!failure) continue;
    failures.set(name, failure);
    delete usable[name];
  }
  return { usable, failures };
}
