/** The one state of a session, from which all that is on screen is derived. */
import type { Group } from "../../api/batch.ts";
import type { Basemap } from "../../render/map/tiles.ts";
import type { ShownDataset } from "../data/shown-dataset.ts";
import type { DrawnEdges, Picture } from "../drivers/driver.ts";
import type { Language } from "../text/language.ts";
import type { Settings } from "./settings.ts";

/** What a user points at or selects: one point, the members of a result, or with no members, nothing. */
export type Choice = Pick<Group, "members"> & Partial<Pick<Group, "start" | "end">>;

export interface Hover {
  row: number;
  /** How many other points are at the same spot. */
  others: number;
  /** The pointer's place on the canvas, as shares of its width and height. */
  x: number;
  y: number;
}

/**
 * The picture is `following` the settings until it has `settled`. Once they have been left alone
 * for a moment the session is `resting`, and the queries that can wait have the worker.
 */
export type Phase = "following" | "settled" | "resting";

/** How the host wants any data shown. */
export interface Presentation {
  readonly language: Language;
  readonly tooltipColumns: readonly string[];
  readonly basemap: Basemap | undefined;
  /** Whether there is a legend, with which the most durable result is outlined. */
  readonly namesLeader: boolean;
}

export interface SessionState {
  readonly dataset: ShownDataset;
  readonly settings: Settings;
  readonly presentation: Presentation;
  readonly picture: Picture | undefined;
  readonly edges: DrawnEdges | undefined;
  /** The results added and removed by the last change, or by all of a drag so far. */
  readonly change: Picture["change"] | undefined;
  readonly phase: Phase;
  /** How far long work has come, if there is any. */
  readonly progress: number | undefined;
  readonly hover: Hover | undefined;
  /** What the pointer is on, in the picture or in the list. */
  readonly touched: Choice;
  /** The selected result, as it last was in the picture. A new query may have cut it short. */
  readonly lastSelected: Group | undefined;
  /** Whether the playhead was set only to play the selected meeting, and so goes when that does. */
  readonly isVisiting: boolean;
  /** Whether the playhead follows the present of a live feed, as it does until it is set. */
  readonly isAtPresent: boolean;
  readonly isClosed: boolean;
}
