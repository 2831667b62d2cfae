/** Everything that a picture is drawn from, by WebGL, on a 2D canvas or as SVG. */
import type { BatchArrays, Group } from "../../api/batch.ts";
import type { Camera } from "../geometry/camera.ts";
import type { Layout } from "../geometry/layout.ts";
import type { TrackLayout } from "../tracks/track-layout.ts";
import type { Way } from "../tracks/ways.ts";
import type { DrawnResults } from "./drawn.ts";
import type { Slice } from "./slice.ts";
import type { IndexRange, TimeScale } from "./slots.ts";
import type { Theme } from "./theme.ts";

/** The points of a picture. Its times run from 0, the first start, to 1, the last end. */
export interface PointData {
  layout: Layout;
  /** The start and the end of each row. A row that is no point ends before it starts. */
  times: Float32Array;
  scale: TimeScale;
  /** The tracks of entities that move. `layout` and `times` are then those at the playhead. */
  tracks?: TrackLayout;
  /** Whether the same members can be in several results. */
  hasMeetings?: boolean;
  /** Whether those are the recent history of a feed. */
  isGrowing?: boolean;
  /** A row's name, if points are to be labelled where there is room. */
  labelOf?(row: number): string;
}

/** The results of the chosen pattern, and beneath them the edges of the graph. */
export type Layer = "patterns" | "edges";

export interface Appearance {
  /** The durabilities at the two ends of the colour ramp. */
  range: [least: number, most: number];
  /** Points that live for less than this within the `window` fade. Both are shares of the period. */
  shortest: number;
  window: [from: number, to: number];
  /** The same window, in the data's own time. */
  period: readonly [from: number, to: number];
  /** Edges that last for less than this are fainter, and dashed. */
  briefBelow: number;
  /** Whether a pair's line is as thick as it is durable. */
  isWeighted?: boolean;
  /** If set, only what is alive at this time shows. It is in the data's own time. */
  time: number | undefined;
}

/** A class for each point, from 1, or 0 for the neutral colour. */
export interface Tints {
  kind: "ramp" | "categories";
  classes: Uint8Array;
  /** Whether the tinted points lie beneath the patterns, as a shading, rather than over them. */
  isShading?: boolean;
}

export interface Highlight {
  /** The points to mark, with a name to write beside each if it has one. */
  marks: { row: number; label?: string }[];
  /** Whether the marks are only names, with no ring round the point. */
  isUnringed?: boolean;
  /** The results to outline. */
  groups: Pick<Group, "members" | "start" | "end">[];
  /** The edges to stress, by their two ends. */
  stressedEdges?: ArrayLike<number>[];
  /** The outlines of the discs of radius r and of r(1 + ε). */
  discs?: { inner: number[][]; outer: number[][] };
}

/** What a slider did to some results among tracks. */
export interface Change {
  added: Way[];
  removed: Way[];
  /** When the change was made, on the clock of `Frame.time`. */
  time: number;
}

/** A map's land and borders, as runs of x and y. */
export interface Outlines {
  /** Rings, of which a hole is wound against the one around it. */
  land: number[][];
  borders: number[][];
}

export interface RenderState {
  pointData: PointData;
  drawn: DrawnResults;
  edges: DrawnResults | undefined;
  appearance: Appearance;
  tints: Tints | undefined;
  /** Left, top, right and bottom of each cell. */
  cells: Float64Array | undefined;
  highlights: Highlight[];
  changes: Change[];
  outlines: Outlines | undefined;
  /** Whether the ground is a basemap, whose colours are not known. */
  isOverTiles?: boolean;
  /** How far to shift x for each copy of the points that is in sight. */
  shifts: number[];
  /** Rises each time that the points or the patterns have been changed in place. */
  revision: number;
  /** Ways and trails that are not ready within it are left out. */
  slice: Slice;
}

/** What one frame is drawn with. */
export interface Frame {
  camera: Camera;
  theme: Theme;
  /** Device pixels in a CSS pixel. */
  density: number;
  /** Seconds, on the clock that changes are stamped with. */
  time: number;
}

export interface SlotChange {
  dirty: IndexRange[];
  /** The results that are to fade out, the slots that they had, and the ways of the first few. */
  ghosts?: { batch: BatchArrays; words: Uint32Array; ways: (Way | undefined)[] };
  /** When the change was made, on the clock of `Frame.time`. */
  time: number;
}

/** Draws on a canvas. A painter that keeps copies of the data is told what changes. */
export interface Painter {
  draw(frame: Frame, state: RenderState): void;
  /** Gets on with the ribbons that a draw had no time for, and draws nothing. */
  prepare(state: RenderState): void;
  setPoints?(pointData: PointData): void;
  setTints?(tints: Tints | undefined): void;
  setDrawn?(layer: Layer, drawn: DrawnResults): void;
  change?(layer: Layer, change: SlotChange): void;
}

/** Whether tracks are shown with no playhead: the entities as trails, and results as ribbons. */
export const isOverAllTracks = ({ pointData, appearance }: RenderState): boolean =>
  pointData.tracks !== undefined && appearance.time === undefined;

/** Whether the results are figures between points, and not hulls or ribbons. */
export const hasFigures = (state: RenderState): boolean =>
  state.drawn.figure.arity > 0 && !isOverAllTracks(state);

/** Whether a point is alive at the playhead, if there is one. */
export function isPointAlive({ pointData, appearance }: RenderState, row: number): boolean {
  if (appearance.time === undefined) return true;
  const instant = Math.fround(pointData.scale.share(appearance.time));
  return pointData.times[2 * row] <= instant && instant <= pointData.times[2 * row + 1];
}

/**
 * How large and how opaque points are, given the room that each has. The curves were fitted by
 * eye: from 2 to 7 pixels across, and so faint in a crowd that it reads as a density.
 */
export function pointStyle(
  { width, height, magnification }: Camera,
  length: number,
): { size: number; strength: number } {
  const spacing = Math.sqrt((width * height * Math.max(1, magnification)) / Math.max(length, 1));
  return {
    size: Math.min(7, Math.max(2, 1.8 + spacing / 7)),
    strength: Math.min(0.8, 0.25 + spacing / 14, spacing / 9),
  };
}
