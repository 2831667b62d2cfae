/** The shape of a result in pixels, for pens and for the pointer alike. */
import { polygonContains, polygonHull } from "d3-polygon";
import type { Figure } from "../api/figures.ts";
import type { Trace } from "./pens.ts";
import { distanceToLine, facesOf, type Pixel, type Plotter, turn } from "./plotter.ts";
import { isOverAllTracks, type RenderState } from "./render-state.ts";
import { type Meeting, wayOf } from "./ribbons.ts";

// In CSS pixels.
/** A hull goes round its members at this distance. */
const HULL_MARGIN = 7;
/** A way or a figure that is smaller than this is shown by a ring. */
const LEAST_SIZE = 9;
/** A ring grows by `perDoubling` each time its results double. */
const RING_RADIUS = { least: 6, perDoubling: 1.8 };
/** A ribbon leaves out the places that are nearer than this to the one before. */
const RIBBON_STEP = 2;
/** How near the pointer must be to a line. */
const LINE_REACH = 4;

export interface Shape {
  kind: "figure" | "hull" | "ribbon" | "ring";
  /** The members; the corners of their hull; the places along the way; or the centre. */
  pixels: Pixel[];
  /** How many results a ring stands for, if more than one. */
  count?: number;
}

function sizeOf(pixels: Pixel[]): number {
  let size = 0;
  for (const [x, y] of pixels) {
    size = Math.max(size, Math.abs(x - pixels[0][0]), Math.abs(y - pixels[0][1]));
  }
  return size;
}

export function ringAround(pixels: Pixel[]): Shape | undefined {
  if (sizeOf(pixels) >= LEAST_SIZE) return undefined;
  const mean = (axis: number) =>
    pixels.reduce((sum, pixel) => sum + pixel[axis], 0) / pixels.length;
  return { kind: "ring", pixels: [[mean(0), mean(1)]] };
}

function ribbon(pixels: Pixel[]): Shape {
  let [last] = pixels;
  const isKept = (pixel: Pixel, at: number) => {
    const isEnd = at === 0 || at + 1 === pixels.length;
    if (!isEnd && sizeOf([last, pixel]) < RIBBON_STEP) return false;
    last = pixel;
    return true;
  };
  return { kind: "ribbon", pixels: pixels.filter(isKept) };
}

export function shapeOf(
  meeting: Meeting,
  figure: Figure,
  state: RenderState,
  plotter: Plotter,
): Shape {
  if (isOverAllTracks(state)) {
    const pixels = wayOf(state.pointData, meeting).map(([x, y]) => plotter.pixel(x, y));
    return ringAround(pixels) ?? ribbon(pixels);
  }
  const corners = plotter.corners(meeting.members);
  if (figure.arity > 0) return { kind: "figure", pixels: corners };
  const hull = polygonHull(corners) ?? corners;
  return { kind: "hull", pixels: sizeOf(hull) > 0 ? hull : [corners[0]] };
}

/** The hull's corners run anticlockwise on the screen. Each is rounded, and the arcs are joined. */
function traceHull(path: Trace, corners: Pixel[]): void {
  const outwards = (from: Pixel, to: Pixel) => Math.atan2(to[0] - from[0], from[1] - to[1]);
  for (const [at, corner] of corners.entries()) {
    const before = outwards(corners.at(at - 1) as Pixel, corner);
    const after = outwards(corner, corners[(at + 1) % corners.length]);
    const [x, y] = corner;
    if (at === 0)
      path.moveTo(x + HULL_MARGIN * Math.cos(before), y + HULL_MARGIN * Math.sin(before));
    // No convex corner turns by more than a half, so more than that is the rounding of none.
    const turned = (before - after + 4 * Math.PI) % (2 * Math.PI);
    const sweep = corners.length === 1 ? 2 * Math.PI : turned > 1.5 * Math.PI ? 0 : turned;
    path.arc(x, y, HULL_MARGIN, before, before - sweep, true);
  }
  path.closePath();
}

export function traceLines(
  path: Trace,
  { kind, pixels, count = 1 }: Shape,
  figure: Figure,
  plotter: Plotter,
) {
  if (kind === "figure") plotter.edges(path, pixels, figure.lines);
  else if (kind === "hull") traceHull(path, pixels);
  else if (kind === "ring")
    plotter.circle(path, pixels[0], RING_RADIUS.least + RING_RADIUS.perDoubling * Math.log2(count));
  else for (const [at, pixel] of pixels.entries()) path[at ? "lineTo" : "moveTo"](...pixel);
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

export function isUnder(pixel: Pixel, { kind, pixels }: Shape, figure: Figure): boolean {
  const isNear = (from: Pixel, to: Pixel, reach: number) =>
    distanceToLine(pixel, from, to) <= reach;
  if (kind === "ring") return isNear(pixels[0], pixels[0], RING_RADIUS.least + LINE_REACH);
  if (kind === "ribbon")
    return pixels.some((to, at) => at && isNear(pixels[at - 1], to, LINE_REACH));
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
