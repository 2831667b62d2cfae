/** The shape of a result in pixels, for pens and for the pointer alike. */
import { polygonContains, polygonHull } from "d3-polygon";
import type { Figure } from "../api/figures.ts";
import type { DrawnResults } from "./drawn.ts";
import { HULL_MARGIN, LEAST_SIZE } from "./look.ts";
import type { Trace } from "./pens.ts";
import { distanceToLine, facesOf, type Pixel, type Plotter, turn } from "./plotter.ts";
import type { RenderState } from "./render-state.ts";
import { centreOf, type Meeting, sizeOf, thinned, unpacked, type Way, wayOf } from "./ways.ts";

// In CSS pixels.
/** That of a ring for one result. */
export const RING_RADIUS = 6;
/** A ribbon leaves out the places that are nearer than this to the one before. */
const RIBBON_STEP = 2;
/** How near the pointer must be to a line. */
const LINE_REACH = 4;

export interface Shape {
  kind: "figure" | "hull" | "ribbon" | "ring";
  /** The members; the corners of their hull; the places along the way; or the centre. */
  pixels: Pixel[];
  /** Of a ribbon, the same places in the runs that are joined. */
  stretches?: Pixel[][];
  /** That of a ring, if it is not the usual. */
  radius?: number;
}

const ringAt = (pixel: Pixel): Shape => ({ kind: "ring", pixels: [pixel] });

/** Nothing if the members are far enough apart to see. */
export const ringAround = (pixels: Pixel[]): Shape | undefined =>
  sizeOf(pixels) < LEAST_SIZE ? ringAt(centreOf(pixels)) : undefined;

/** Nothing if the way is long enough to see. */
export const ringOn = ({ size, centre }: Way, plotter: Plotter): Shape | undefined =>
  size * plotter.scale < LEAST_SIZE ? ringAt(plotter.pixel(...centre)) : undefined;

function shapeOfWay(way: Way, plotter: Plotter): Shape {
  const ring = ringOn(way, plotter);
  if (ring) return ring;
  const pixelsOf = (run: Float64Array) => unpacked(run).map((place) => plotter.pixel(...place));
  const stretches = way.stretches.map((run) => thinned(pixelsOf(run), RIBBON_STEP));
  return { kind: "ribbon", pixels: stretches.flat(), stretches };
}

/** The corners of the hull of some places, anticlockwise on the screen. */
export function hullOf(places: Pixel[]): Pixel[] {
  const hull = polygonHull(places) ?? places;
  return sizeOf(hull) > 0 ? hull : [places[0]];
}

export function shapeOf(
  meeting: Meeting,
  figure: Figure,
  { pointData: { motion }, appearance }: RenderState,
  plotter: Plotter,
): Shape {
  if (motion && appearance.time === undefined) return shapeOfWay(wayOf(motion, meeting), plotter);
  const corners = plotter.corners(meeting.members);
  if (figure.arity > 0) return { kind: "figure", pixels: corners };
  return { kind: "hull", pixels: hullOf(corners) };
}

/** The same for a drawn result, whose way is remembered. */
export function shapeAt(
  slot: number,
  { slots, figure }: DrawnResults,
  state: RenderState,
  plotter: Plotter,
): Shape {
  const { motion } = state.pointData;
  return motion && state.appearance.time === undefined
    ? shapeOfWay(slots.way(slot, motion), plotter)
    : shapeOf(slots.result(slot), figure, state, plotter);
}

/** How a hull's outline rounds a corner: from an angle, anticlockwise on the screen, by `sweep`. */
export function arcAt(corners: Pixel[], at: number): { from: number; sweep: number } {
  const outwards = (from: Pixel, to: Pixel) => Math.atan2(to[0] - from[0], from[1] - to[1]);
  const from = outwards(corners.at(at - 1) as Pixel, corners[at]);
  if (corners.length === 1) return { from, sweep: 2 * Math.PI };
  const to = outwards(corners[at], corners[(at + 1) % corners.length]);
  const turned = (from - to + 4 * Math.PI) % (2 * Math.PI);
  // No convex corner turns by more than a half, so more than that is the rounding of none.
  return { from, sweep: turned > 1.5 * Math.PI ? 0 : turned };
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
  { kind, pixels, stretches = [], radius = RING_RADIUS }: Shape,
  figure: Figure,
  plotter: Plotter,
) {
  if (kind === "figure") plotter.edges(path, pixels, figure.lines);
  else if (kind === "hull") traceHull(path, pixels);
  else if (kind === "ring") plotter.circle(path, pixels[0], radius);
  for (const stretch of stretches) {
    for (const [at, pixel] of stretch.entries()) path[at ? "lineTo" : "moveTo"](...pixel);
  }
}

export function traceFaces(path: Trace, shape: Shape, figure: Figure, plotter: Plotter): void {
  if (shape.kind === "hull" || shape.kind === "ring") traceLines(path, shape, figure, plotter);
  if (shape.kind !== "figure") return;
  for (const [a, b, c] of facesOf(shape.pixels, figure.faces)) {
    // All one way round, or overlapping faces would cancel.
    path.moveTo(...a);
    for (const corner of turn(a, b, c) > 0 ? [b, c] : [c, b]) path.lineTo(...corner);
    path.closePath();
  }
}

export function isUnder(pixel: Pixel, { kind, pixels, stretches }: Shape, figure: Figure): boolean {
  const isNear = (from: Pixel, to: Pixel, reach: number) =>
    distanceToLine(pixel, from, to) <= reach;
  if (kind === "ring") return isNear(pixels[0], pixels[0], RING_RADIUS + LINE_REACH);
  if (stretches)
    return stretches.some((run) => run.some((to, at) => at && isNear(run[at - 1], to, LINE_REACH)));
  if (kind === "hull") {
    const isBeside = (to: Pixel, at: number) => isNear(pixels.at(at - 1) as Pixel, to, HULL_MARGIN);
    return pixels.some(isBeside) || polygonContains(pixels, pixel);
  }
  const touches = (place: number, at: number) =>
    at % 2 === 0 && isNear(pixels[place], pixels[figure.lines[at + 1]], LINE_REACH);
  return (
    figure.lines.some(touches) ||
    facesOf(pixels, figure.faces).some((face) => polygonContains(face, pixel))
  );
}
