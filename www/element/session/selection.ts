/** What the pointer is on, what a click selects, and the marks that those leave on the picture. */
import type { Group } from "../../api/batch.ts";
import type { Viewpoint } from "../../render/camera.ts";
import type { DrawnResults } from "../../render/drawn.ts";
import { WORLD } from "../../render/layout.ts";
import type { Pixel } from "../../render/plotter.ts";
import type { Highlight } from "../../render/render-state.ts";
import type { Scene } from "../../render/scene.ts";
import type { Dataset } from "../data/dataset.ts";
import type { Picture } from "../drivers/driver.ts";
import type { Hover, SessionState } from "./state.ts";

/** How near the pointer must be to a point to hover over it, in CSS pixels. */
const REACH = 14;
/** A click this near to a point takes it, and not a pattern beneath. */
const CLOSE = 6;
const MOST_OUTLINED = 400;
const MOST_LABELLED = 26;
/** A callout names no more members than this. */
const MOST_NAMED = 4;

/** A flight to the selection ends with this many radii in sight. */
const RADII_IN_SIGHT = 6;
/** Or with this many times the reach of its members, if that is more. */
const REACHES_IN_SIGHT = 3;
/** In layout coordinates, in which the data is about 100 across: for a radius with no length. */
const USUAL_RADIUS = 5;
const WIDEST_SPAN = 130;

/** Of points at one spot, the one in most patterns, and then the one that lived longest. */
function busiest({ dataset, picture }: SessionState, rows: number[]): number | undefined {
  const count = (row: number) => picture?.drawn.counts[row] ?? 0;
  const length = (row: number) => {
    const [start, end] = dataset.lifespan(row);
    return end - start;
  };
  return rows.reduce(
    (a, b) => ((count(b) - count(a) || length(b) - length(a)) > 0 ? b : a),
    rows[0],
  );
}

export function hoverAt(pixel: Pixel, scene: Scene, state: SessionState): Hover | undefined {
  const rows = scene.pointsAt(pixel, REACH);
  const row = busiest(state, rows);
  if (row === undefined) return undefined;
  const { width, height } = scene.camera;
  return { row, others: rows.length - 1, x: pixel[0] / width, y: pixel[1] / height };
}

export function selectionAt(pixel: Pixel, scene: Scene, state: SessionState): number[] | null {
  const close = busiest(state, scene.pointsAt(pixel, CLOSE));
  if (close !== undefined && state.picture?.drawn.counts[close]) return [close];
  const near = busiest(state, scene.pointsAt(pixel, REACH));
  const slot = scene.patternAt(pixel);
  if (slot !== undefined && state.picture) return [...state.picture.drawn.slots.members(slot)];
  return near === undefined ? null : [near];
}

/** Whether some rows are still a point, or could still be a result in the picture. */
export function fitsPicture(rows: readonly number[], dataset: Dataset, picture: Picture): boolean {
  const isRightSize = rows.length <= 1 || rows.length === picture.drawn.figure.arity;
  return isRightSize && rows.every((row) => dataset.isPoint(row));
}

/** The selection in the middle of the picture, with its surroundings. */
export function viewpointOnSelection({ dataset, settings }: SessionState): Viewpoint | undefined {
  const { positions, lengthOf, kind } = dataset.pointData.layout;
  const [first, ...others] = (settings.selection ?? []).map((row) => ({
    x: positions[2 * row],
    y: positions[2 * row + 1],
  }));
  if (!first) return undefined;
  const reach = Math.max(0, ...others.map(({ x, y }) => Math.hypot(x - first.x, y - first.y)));
  const crossesDateLine = kind === "map" && reach > WORLD / 2;
  const span = Math.max(
    RADII_IN_SIGHT * (lengthOf(settings.radius.amount, dataset.metric) || USUAL_RADIUS),
    crossesDateLine ? 0 : REACHES_IN_SIGHT * reach,
  );
  return { ...first, span: Math.min(span, WIDEST_SPAN) };
}

/** The members of the drawn results that a point is in, and that show at the playhead. */
function groupsAround(row: number, drawn: DrawnResults, time: number | undefined): number[][] {
  const { slots } = drawn;
  return drawn
    .around(row, time === undefined ? MOST_OUTLINED : undefined)
    .filter((slot) => slots.isAlive(slot, time))
    .slice(0, MOST_OUTLINED)
    .map((slot) => [...slots.members(slot)]);
}

function highlightOf(rows: readonly number[], isNamed: boolean, state: SessionState): Highlight[] {
  const { dataset, settings, picture, edges, presentation } = state;
  if (!picture || rows.length === 0) return [];
  const { drawn, query } = picture;
  const nameOf = (row: number) => dataset.name(row, presentation.language);
  const marks = rows.map((row) => ({ row, label: isNamed ? nameOf(row) : undefined }));
  if (rows.length > 1) return rows.length === drawn.figure.arity ? [{ marks, groups: [rows] }] : [];
  const [row] = rows;
  const disc = (radius: number) => dataset.pointData.layout.disc(row, radius, dataset.metric);
  const outer = query.eps > 0 ? disc(query.radius * (1 + query.eps)) : [];
  return [
    {
      marks,
      groups: groupsAround(row, drawn, settings.time),
      spokes: edges && groupsAround(row, edges.drawn, settings.time),
      discs: { inner: disc(query.radius), outer },
    },
  ];
}

/** The most durable result is labelled while nothing else is in focus. */
function leaderHighlight(leader: Group | undefined, state: SessionState): Highlight[] {
  const { dataset, settings, presentation } = state;
  const isFree = !settings.selection && settings.time === undefined;
  const isWanted = presentation.namesLeader && dataset.hasNames && !dataset.capabilities.isLive;
  if (!leader || !isFree || !isWanted) return [];
  const { members } = leader;
  const named = members.slice(0, MOST_NAMED).map((row) => dataset.name(row));
  const names = `${named.join(", ")}${members.length > MOST_NAMED ? ", …" : ""}`;
  return [
    { marks: [], groups: [members], callout: presentation.language.say("leader", { names }) },
  ];
}

/** Few points are all named. Those at one spot share a highlight, which stacks their names. */
function nameHighlights({ dataset, settings }: SessionState): Highlight[] {
  if (!dataset.data.names || dataset.length > MOST_LABELLED || dataset.capabilities.isLive)
    return [];
  const { positions } = dataset.pointData.layout;
  const spots = new Map<string, Highlight["marks"]>();
  for (let row = 0; row < dataset.length; row++) {
    const [start, end] = dataset.lifespan(row);
    const time = settings.time ?? start;
    if (!(start <= time && time <= end) || settings.selection?.includes(row)) continue;
    const spot = `${positions[2 * row]} ${positions[2 * row + 1]}`;
    spots.set(spot, [...(spots.get(spot) ?? []), { row, label: dataset.name(row) }]);
  }
  return [...spots.values()].map((marks) => ({ marks, groups: [], isUnringed: true }));
}

export function highlightsOf(state: SessionState, leader: Group | undefined): Highlight[] {
  return [
    ...leaderHighlight(leader, state),
    ...highlightOf(state.settings.selection ?? [], true, state),
    ...highlightOf(state.touched, false, state),
    ...nameHighlights(state),
  ];
}
