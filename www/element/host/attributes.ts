/** The properties of `<perdure-view>`, and the attributes that set them. */
import type { TableOptions } from "../../api/table.ts";
import type { ViewSource } from "../data/source.ts";
import type { ViewState } from "../session/view-state.ts";
import type { Wording } from "../text/words.ts";

/** Once there is a picture, reading a setting gives its present value. */
export interface ViewProperties extends ViewState {
  /** The URL of a file to show. */
  src?: string;
  /** A file, an object for each row, an array for each column, an Arrow table, or points. */
  data?: ViewSource;
  /** The column choices, as for `readTable`. */
  columns?: TableOptions;
  /** The data's own words for the sentence. It is read when the data is. */
  wording?: Wording;
  /** The panels to show, of: status controls results export timeline explanation legend zoom tooltip. The default is all. */
  panels?: string;
  /** The most triangles to draw. By default it follows the frame rate. */
  budget?: number;
}

/** Text that cannot be read is passed on as it is, to be refused with the other bad values. */
type Parse = (text: string | null) => unknown;

const plain: Parse = (text) => text ?? undefined;
const clearable: Parse = (text) => text || null;
const number: Parse = (text) =>
  text === null ? undefined : Number.isNaN(Number(text)) ? text : Number(text);
const numbers: Parse = (text) => (text?.trim() ? text.split(",").map(Number) : null);
const json: Parse = (text) => {
  try {
    return JSON.parse(text ?? "null") ?? undefined;
  } catch {
    return text;
  }
};

export const ATTRIBUTES: Record<keyof ViewProperties, { name: string; parse: Parse } | undefined> =
  {
    src: { name: "src", parse: plain },
    data: undefined,
    columns: { name: "columns", parse: json },
    wording: { name: "wording", parse: json },
    pattern: { name: "pattern", parse: (text) => text ?? "triangle" },
    metric: { name: "metric", parse: plain },
    radius: { name: "radius", parse: plain },
    tau: { name: "tau", parse: plain },
    eps: { name: "eps", parse: (text) => number(text) ?? 0 },
    window: { name: "window", parse: (text) => (text ? text.split(",") : null) },
    time: { name: "time", parse: clearable },
    colorBy: { name: "color-by", parse: clearable },
    cells: { name: "cells", parse: (text) => text !== null && text !== "false" },
    axes: { name: "axes", parse: numbers },
    selection: { name: "selection", parse: numbers },
    camera: undefined,
    panels: { name: "panels", parse: plain },
    budget: { name: "budget", parse: number },
  };
