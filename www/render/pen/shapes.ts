/** The shape of a result in pixels, for pens and for the pointer alike. */
import { polygonContains } from "d3-polygon";
import type { Figure } from "../../api/figures.ts";
import {
  arcAt,
  centreOf,
  distanceToLine,
  facesOf,
  hullOf,
  sizeOf,
  thinned,
  turn,
} from "../geometry/polygons.ts";
import type { Pixel, Trace, Viewport } from "../geometry/viewport.ts";
import type { DrawnResults } from "../state/drawn.ts";
import { HULL_MARGIN, LEAST_SIZE } from "../state/measures.ts";
import type { RenderState } from "../state/render-state.ts";
import { type Meeting, unpacked, type Way, wayOf } from "../tracks/ways.ts";

// In CSS pixels.
/** The radius of a ring that stands for one result. */
export const RING_RADIUS = 6;
/** A ribbon leaves out the places that are nearer than this to the one before. */
const RIBBON_STEP = 2;
/** How near the pointer must be to a line. */
const LINE_PICK_RADIUS = 4;

export interface Shape {
  kind: "figure" | "hull" | "ribbon" | "ring";
  /** A figure's members, a hull's corners, the places along a ribbon, or a ring's centre. */
  pixels: Pixel[];
  /** A ribbon's pixels again, parted where the ribbon breaks. */
  polylines?: Pixel[][];
  /** A ring's radius, if it is not `RING_RADIUS`. */
  radius?: number;
}

const ringAt = (pixel: Pixel): Shape => ({ kind: "ring", pixels: [pixel] });

/** The ring that stands for some members, unless they are far enough apart to see. */
export const ringAround = (pixels: Pixel[]): Shape | undefined =>
  sizeOf(pixels) < LEAST_SIZE ? ringAt(centreOf(pixels)) : undefined;

/** The ring that stands for a way, unless the way is long enough to see. */
export const ringOn = ({ size, centre }: Way, viewport: Viewport): Shape | undefined =>
  size * viewport.scale < LEAST_SIZE ? ringAt(viewport.pixel(...centre)) : undefined;

function shapeOfWay(way: Way, viewport: Viewport): Shape {
  const ring = ringOn(way, viewport);
  if (ring) return ring;
  const pixelsOf = (run: Float64Array) => unpacked(run).map((place) => viewport.pixel(...place));
  const polylines = way.polylines.map((run) => thinned(pixelsOf(run), RIBBON_STEP));
  return { kind: "ribbon", pixels: polylines.flat(), polylines };
}

export function shapeOf(
  meeting: Meeting,
  figure: Figure,
  { pointData: { tracks }, appearance }: RenderState,
  viewport: Viewport,
): Shape {
  if (tracks && appearance.time === undefined) return shapeOfWay(wayOf(tracks, meeting), viewport);
  const corners = viewport.corners(meeting.members);
  if (figure.arity > 0) return { kind: "figure", pixels: corners };
  return { kind: "hull", pixels: hullOf(corners) };
}

/** The shape of a drawn result, whose way is remembered. Until that is made, it has no pixels. */
export function shapeAt(
  slot: number,
  { slots, figure }: DrawnResults,
  state: RenderState,
  viewport: Viewport,
): Shape {
  const { tracks } = state.pointData;
  if (!tracks || state.appearance.time !== undefined)
    return shapeOf(slots.result(slot), figure, state, viewport);
  const way = slots.way(slot, tracks, state.slice);
  return way ? shapeOfWay(way, viewport) : { kind: "ribbon", pixels: [], polylines: [] };
}

function traceHull(path: Trace, corners: Pixel[]): void {
  for (const [at, [x, y]] of corners.entries()) {
    const { from, sweep } = arcAt(corners, at);
    if (at === 0) path.moveTo(x + HULL_MARGIN * Math.cos(from), y + HULL_MARGIN * Math.sin(from));
    path.arc(x, y, HULL_MARGIN, from, from - sweep, true);
  }
  path.closePath();
}

export function traceLines(
  path: Trace,
  { kind, pixels, polylines = [], radius = RING_RADIUS }: Shape,
  figure: Figure,
  viewport: Viewport,
) {
  if (kind === "figure") viewport.edges(path, pixels, figure.lines);
  else if (kind === "hull") traceHull(path, pixels);
  else if (kind === "ring") viewport.circle(path, pixels[0], radius);
  for (const polyline of polylines) {
    for (const [at, pixel] of polyline.entries()) path[at ? "lineTo" : "moveTo"](...pixel);
  }
}

export function traceFaces(path: Trace, shape: Shape, figure: Figure, viewport: Viewport): void {
  if (shape.kind === "hull" || shape.kind === "ring") traceLines(path, shape, figure, viewport);
  if (shape.kind !== "figure") return;
  for (const [a, b, c] of facesOf(shape.pixels, figure.faces)) {
    // All one way round, or overlapping faces would cancel.
    path.moveTo(...a);
    for (const corner of turn(a, b, c) > 0 ? [b, c] : [c, b]) path.lineTo(...corner);
    path.closePath();
  }
}

export function isUnder(pixel: Pixel, { kind, pixels, polylines }: Shape, figure: Figure): boolean {
  const isNear = (from: Pixel, to: Pixel, radius: number) =>
    distanceToLine(pixel, from, to) <= radius;
  if (kind === "ring") return isNear(pixels[0], pixels[0], RING_RADIUS + LINE_PICK_RADIUS);
  if (polylines)
    return polylines.some((run) =>
      run.some((to, at) => at && isNear(run[at - 1], to, LINE_PICK_RADIUS)),
    );
  if (kind === "hull") {
    const isBeside = (to: Pixel, at: number) => isNear(pixels.at(at - 1) as Pixel, to, HULL_MARGIN);
    return pixels.some(isBeside) || polygonContains(pixels, pixel);
  }
  const touches = (place: number, at: number) =>
    at % 2 === 0 && isNear(pixels[place], pixels[figure.lines[at + 1]], LINE_PICK_RADIUS);
  return (
    figure.lines.some(touches) ||
    facesOf(pixels, figure.faces).some((face) => polygonContains(face, pixel))
  );
}
