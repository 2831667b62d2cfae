/** What the pointer is on, what a click selects, and the marks that those leave on the picture. */
import type { Group } from "../../api/batch.ts";
import type { Viewpoint } from "../../render/geometry/camera.ts";
import { type Place, WORLD } from "../../render/geometry/layout.ts";
import type { Pixel } from "../../render/geometry/viewport.ts";
import { MOST_LABELLED } from "../../render/pen/labels.ts";
import type { Scene } from "../../render/scene.ts";
import type { DrawnResults } from "../../render/state/drawn.ts";
import type { Highlight } from "../../render/state/render-state.ts";
import { placesOf, wayOf } from "../../render/tracks/ways.ts";
import type { ShownDataset } from "../data/shown-dataset.ts";
import type { Picture } from "../drivers/driver.ts";
import { areaOutlines } from "./area.ts";
import type { Choice, Hover, SessionState } from "./state.ts";

/** How near the pointer must be to a point to hover over it, in CSS pixels. */
const PICK_RADIUS = 14;
/** A click this near to a point takes it, and not a pattern beneath. */
const CLOSE = 6;
const MOST_OUTLINED = 400;
const MOST_NAMED_TRACKS = 8;

/** A flight to the selection ends with this many radii in sight. */
const RADII_IN_SIGHT = 6;
/** Or with this many times the spread of its members, if that is more. */
const SPREADS_IN_SIGHT = 3;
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
  const rows = scene.pointsAt(pixel, PICK_RADIUS);
  const row = busiest(state, rows);
  if (row === undefined) return undefined;
  const { width, height } = scene.camera;
  return { row, others: rows.length - 1, x: pixel[0] / width, y: pixel[1] / height };
}

export function choiceAt(pixel: Pixel, scene: Scene, state: SessionState): Choice | undefined {
  const { dataset, settings, picture } = state;
  // A ribbon lies along its members' trails, which would otherwise take every click.
  const hasTrails = dataset.moveTo && settings.time === undefined;
  const close = hasTrails ? undefined : busiest(state, scene.pointsAt(pixel, CLOSE));
  if (close !== undefined && picture?.drawn.counts[close]) return { members: [close] };
  const slot = scene.patternAt(pixel);
  if (slot !== undefined) return picture?.drawn.slots.result(slot);
  const near = busiest(state, scene.pointsAt(pixel, PICK_RADIUS));
  return near === undefined ? undefined : { members: [near] };
}

/** The drawn result that is selected, if one is. */
export function selectedResult({ settings, picture }: SessionState): Group | undefined {
  const { selection = [], meeting } = settings;
  const slot =
    selection.length > 1 ? picture?.drawn.slots.meetingAt(selection, meeting) : undefined;
  return slot === undefined ? undefined : picture?.drawn.slots.result(slot);
}

/** Whether some rows are still a point, or could still be a result in the picture. */
export function fitsPicture(
  rows: readonly number[],
  dataset: ShownDataset,
  picture: Picture,
): boolean {
  const { arity } = picture.drawn.figure;
  const isRightSize = rows.length <= 1 || arity === 0 || rows.length === arity;
  return isRightSize && rows.every((row) => dataset.isPoint(row));
}

/** Where a choice is: its members, or for tracks the way that they go. */
function whereabouts(
  { members, start, end }: Choice,
  { dataset, settings }: SessionState,
): Place[] {
  const { layout, tracks } = dataset.pointData;
  if (!tracks)
    return members.map((row) => [layout.positions[2 * row], layout.positions[2 * row + 1]]);
  const [from, to] =
    settings.time === undefined ? dataset.lifespan(members[0]) : [settings.time, settings.time];
  return placesOf(wayOf(tracks, { members, start: start ?? from, end: end ?? to }));
}

/** A choice in the middle of the picture, with its surroundings. */
export function viewpointOn(choice: Choice, state: SessionState): Viewpoint {
  const { dataset, settings } = state;
  const { layout, tracks } = dataset.pointData;
  const places = whereabouts(choice, state);
  const middleOf = (axis: number) => {
    const parts = places.map((place) => place[axis]).sort((a, b) => a - b);
    return (parts[0] + parts[parts.length - 1]) / 2;
  };
  const [x, y] = tracks || layout.kind === "network" ? [middleOf(0), middleOf(1)] : places[0];
  const spread = places.reduce(
    (most, place) => Math.max(most, Math.hypot(place[0] - x, place[1] - y)),
    0,
  );
  const crossesDateLine = layout.kind === "map" && spread > WORLD / 2;
  const span = Math.max(
    RADII_IN_SIGHT * (layout.lengthOf(settings.radius.amount, dataset.metric) || USUAL_RADIUS),
    crossesDateLine ? 0 : SPREADS_IN_SIGHT * spread,
  );
  return { x, y, span: Math.min(span, WIDEST_SPAN) };
}

/** The drawn results that a point is in, and that show at the playhead. */
function groupsAround(row: number, drawn: DrawnResults, time: number | undefined): Group[] {
  const { slots } = drawn;
  return drawn
    .around(row, time === undefined ? MOST_OUTLINED : undefined)
    .filter((slot) => slots.isAlive(slot, time))
    .slice(0, MOST_OUTLINED)
    .map((slot) => slots.result(slot));
}

function highlightOf(choice: Choice, isNamed: boolean, state: SessionState): Highlight[] {
  const { dataset, settings, picture, edges, presentation } = state;
  const { members, start, end } = choice;
  if (!picture || members.length === 0 || !fitsPicture(members, dataset, picture)) return [];
  const { drawn, query } = picture;
  const { time } = settings;
  const { layout, times, tracks } = dataset.pointData;
  const hasLabels = isNamed && members.length <= MOST_LABELLED;
  const marks = members.map((row) => ({
    row,
    label: hasLabels ? dataset.name(row, presentation.language) : undefined,
  }));
  if (members.length > 1) {
    if (!tracks) return [{ marks, groups: [{ members, start: 0, end: 0 }] }];
    // What moves is outlined only for as long as it is a result.
    const isOn =
      start !== undefined &&
      end !== undefined &&
      (time === undefined || (start <= time && time <= end));
    return [{ marks, groups: isOn ? [{ members, start, end }] : [] }];
  }
  const [row] = members;
  const groups = groupsAround(row, drawn, time);
  const isPlaced = !tracks || (time !== undefined && times[2 * row] <= times[2 * row + 1]);
  if (!isPlaced) return [{ marks, groups }];
  const place = layout.positions.subarray(2 * row, 2 * row + 2);
  const disc = (radius: number) => layout.disc(place, radius, dataset.metric);
  const outer = query.eps > 0 ? disc(query.radius * (1 + query.eps)) : [];
  const stressedEdges = edges && groupsAround(row, edges.drawn, time).map(({ members }) => members);
  return [{ marks, groups, stressedEdges, discs: { inner: disc(query.radius), outer } }];
}

/** The most durable result is outlined while nothing else is in focus. Words would cover data. */
export function marksLeader({ dataset, settings, presentation }: SessionState): boolean {
  const isFree = !settings.selection && settings.time === undefined;
  return isFree && presentation.namesLeader && dataset.hasNames && !dataset.capabilities.isLive;
}

/** If there are few points, each is named. The names at one spot are stacked in one highlight. */
function nameHighlights({ dataset, settings }: SessionState): Highlight[] {
  if (!dataset.data.names || dataset.length > MOST_LABELLED || dataset.capabilities.isLive)
    return [];
  const { layout, tracks, labelOf } = dataset.pointData;
  // Entities have labels of their own, but for tracks over all time, which are named at their ends.
  const hasNamedEnds = tracks && settings.time === undefined && dataset.length <= MOST_NAMED_TRACKS;
  if (labelOf && !hasNamedEnds) return [];
  const { positions } = layout;
  const spots = new Map<string, Highlight["marks"]>();
  for (let row = 0; row < dataset.length; row++) {
    const [start, end] = dataset.lifespan(row);
    const time = settings.time ?? start;
    if (!(start <= time && time <= end) || settings.selection?.includes(row)) continue;
    const spot = tracks ? "" : `${positions[2 * row]} ${positions[2 * row + 1]}`;
    spots.set(spot, [...(spots.get(spot) ?? []), { row, label: dataset.name(row) }]);
  }
  return [...spots.values()].map((marks) => ({ marks, groups: [], isUnringed: true }));
}

export function highlightsOf(state: SessionState, leader: Group | undefined): Highlight[] {
  const area = { inner: areaOutlines(state.dataset), outer: [] };
  return [
    ...(area.inner.length > 0 ? [{ marks: [], groups: [], discs: area }] : []),
    ...(leader && marksLeader(state) ? [{ marks: [], groups: [leader] }] : []),
    ...highlightOf(
      selectedResult(state) ?? { members: [...(state.settings.selection ?? [])] },
      true,
      state,
    ),
    ...highlightOf(state.touched, false, state),
    ...nameHighlights(state),
  ];
}
