/** The properties of `<perdure-view>`, and the attributes that set them. */
import type { TableOptions } from "../../api/table.ts";
import type { OutlineSource } from "../../render/map/ground.ts";
import type { Basemap } from "../../render/map/tiles.ts";
import type { RowFilter } from "../data/filter.ts";
import type { ViewSource } from "../data/source.ts";
import type { ViewState } from "../session/view-state.ts";
import type { Strings } from "../text/strings.ts";
import type { Wording } from "../text/words.ts";

/** Once there is a picture, reading a setting gives its present value. */
export interface ViewProperties extends ViewState {
  /** The URL of a file to show. */
  src?: string;
  /** A file, an object for each row, an array for each column, an Arrow table, or points. */
  data?: ViewSource;
  /** The column choices, as for `readTable`. */
  columns?: TableOptions;
  /** The rows to keep, as their numbers or as a test of one. The camera and the settings stay. */
  filter?: RowFilter | null;
  /** The data's own words for the sentence. It is read when the data is. */
  wording?: Wording;
  /** The panels to show, of: status controls results export timeline explanation legend zoom tooltip. The default is all. */
  panels?: string;
  /** The most triangles to draw. By default it follows the frame rate. */
  budget?: number;
  /** What to say of the last change: its counts and its time, its counts alone, or nothing. */
  readout?: "all" | "counts" | "none";
  /** The columns whose values the tooltip shows. */
  tooltipColumns?: readonly string[];
  /** A language tag, for numbers, dates and plurals. */
  locale?: string;
  /** Replacements for any of `STRINGS`. */
  strings?: Strings;
  /** Raster tiles to lay under a map. Their server is then contacted. */
  basemap?: Basemap | null;
  /** GeoJSON or its URL, to draw as the ground: a coast, a pitch or a floor plan. */
  outlines?: OutlineSource | null;
}

export type Name = keyof ViewProperties;

/** The properties that have nothing to do with the data, and outlast it. */
export const DISPLAY_NAMES = [
  "panels",
  "budget",
  "readout",
  "tooltipColumns",
  "locale",
  "strings",
  "basemap",
  "outlines",
] as const;
export type DisplayProperties = Pick<ViewProperties, (typeof DISPLAY_NAMES)[number]>;

/** Text that cannot be read is passed on as it is, to be refused with the other bad values. */
type Parse = (text: string | null) => unknown;

const plain: Parse = (text) => text ?? undefined;
const clearable: Parse = (text) => text || null;
const number: Parse = (text) =>
  text === null ? undefined : Number.isNaN(Number(text)) ? text : Number(text);
const numbers: Parse = (text) => (text?.trim() ? text.split(",").map(Number) : null);
const names: Parse = (text) => (text ? text.split(",").map((name) => name.trim()) : undefined);
const json: Parse = (text) => {
  try {
    return JSON.parse(text ?? "null") ?? undefined;
  } catch {
    return text;
  }
};
/** One test, or a list of them as JSON. */
const tests: Parse = (text) => (text?.startsWith("[") ? json(text) : text || null);
const area: Parse = (text) => (/^\s*[[{]/.test(text ?? "") ? json(text) : numbers(text));

export const ATTRIBUTES: Record<keyof ViewProperties, { name: string; parse: Parse } | undefined> =
  {
    src: { name: "src", parse: plain },
    data: undefined,
    columns: { name: "columns", parse: json },
    filter: undefined,
    wording: { name: "wording", parse: json },
    pattern: { name: "pattern", parse: (text) => text ?? "triangle" },
    metric: { name: "metric", parse: plain },
    radius: { name: "radius", parse: plain },
    tau: { name: "tau", parse: plain },
    eps: { name: "eps", parse: (text) => number(text) ?? 0 },
    bridge: { name: "bridge", parse: (text) => text ?? 0 },
    maxGap: { name: "max-gap", parse: plain },
    total: { name: "total", parse: clearable },
    sort: { name: "sort", parse: clearable },
    shuffles: { name: "shuffles", parse: (text) => number(text) ?? null },
    chart: { name: "chart", parse: clearable },
    by: { name: "by", parse: clearable },
    where: { name: "where", parse: tests },
    area: { name: "area", parse: area },
    minSpeed: { name: "min-speed", parse: clearable },
    maxSpeed: { name: "max-speed", parse: clearable },
    between: { name: "between", parse: tests },
    with: { name: "with", parse: tests },
    window: { name: "window", parse: (text) => (text ? text.split(",") : null) },
    time: { name: "time", parse: clearable },
    timeZone: { name: "time-zone", parse: (text) => text || "UTC" },
    colorBy: { name: "color-by", parse: clearable },
    edges: { name: "edges", parse: (text) => text ?? "durable" },
    cells: { name: "cells", parse: (text) => text !== null && text !== "false" },
    axes: { name: "axes", parse: numbers },
    selection: { name: "selection", parse: numbers },
    meeting: { name: "meeting", parse: clearable },
    camera: undefined,
    panels: { name: "panels", parse: plain },
    budget: { name: "budget", parse: number },
    readout: { name: "readout", parse: plain },
    tooltipColumns: { name: "tooltip-columns", parse: names },
    locale: { name: "locale", parse: plain },
    strings: { name: "strings", parse: json },
    basemap: { name: "basemap", parse: json },
    outlines: {
      name: "outlines",
      parse: (text) => (text?.trim().startsWith("{") ? json(text) : clearable(text)),
    },
  };

export const NAMES = Object.keys(ATTRIBUTES) as Name[];

/** The properties that are not text, but may be given as their attribute's text, as React does. */
const SPELLED: Name[] = [
  "eps",
  "shuffles",
  "where",
  "area",
  "between",
  "with",
  "window",
  "columns",
  "wording",
  "cells",
  "axes",
  "selection",
  "tooltipColumns",
  "strings",
  "basemap",
  "outlines",
];

export const parseProperty = (name: Name, value: unknown): unknown =>
  typeof value === "string" && SPELLED.includes(name) ? ATTRIBUTES[name]?.parse(value) : value;

/** The one property that an attribute sets. */
export function parseAttribute(attribute: string, text: string | null): ViewProperties {
  const name = NAMES.find((name) => ATTRIBUTES[name]?.name === attribute) as Name;
  return { [name]: ATTRIBUTES[name]?.parse(text) };
}
