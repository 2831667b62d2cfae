/** The picture drawn with a pen: for SVG, and for a browser without WebGL2. */

import { type Pixel, Viewport } from "../geometry/viewport.ts";
import { DASHES, EDGE_OPACITY, FADED, TINTED_GROWTH, WIDTHS } from "../state/measures.ts";
import {
  type Frame,
  isOverAllTracks,
  isPointAlive,
  type Painter,
  pointStyle,
  type RenderState,
} from "../state/render-state.ts";
import { cssColour, palette } from "../state/theme.ts";
import { canvasPen, type Pen } from "./pens.ts";
import { drawResults } from "./results.ts";
import { shapeAt, traceLines } from "./shapes.ts";

/** The side of the squares in which points are taken to cover each other, in CSS pixels. */
const SQUARE = 2;
/** No more points of a kind than this are drawn in a square. */
const MOST_PILED = 6;
/** A point's radius, as a share of the size that WebGL gives its soft-edged sprite. */
const RADIUS = 0.43;

export function penPainter(canvas: HTMLCanvasElement): Painter {
  return {
    draw: (frame, state) => drawWithPen(canvasPen(canvas, frame.density), frame, state),
    prepare: makeWays,
  };
}

function makeWays(state: RenderState): void {
  const { pointData, drawn, edges, slice } = state;
  if (!pointData.tracks || !isOverAllTracks(state)) return;
  for (const { slots } of edges ? [drawn, edges] : [drawn]) {
    for (let slot = 0; slot < slots.length && !slice.isCut; slot++)
      slots.way(slot, pointData.tracks, slice);
  }
}

export function drawLand(pen: Pen, frame: Frame, state: RenderState): void {
  const { camera, theme } = frame;
  const { pointData, outlines } = state;
  for (const shift of camera.shifts()) {
    if (!outlines) break;
    const viewport = new Viewport(camera, pointData.layout, shift);
    pen.shape({ fill: cssColour(theme.land) }, (path) =>
      viewport.polylines(path, outlines.land, true),
    );
    pen.shape({ stroke: cssColour(theme.coast), width: 1 / frame.density }, (path) =>
      viewport.polylines(path, outlines.borders, false),
    );
  }
}

export function drawWithPen(pen: Pen, frame: Frame, state: RenderState): void {
  drawLand(pen, frame, state);
  for (const shift of state.shifts) {
    const viewport = new Viewport(frame.camera, state.pointData.layout, shift);
    const piles = isOverAllTracks(state) ? [] : pilePoints(frame, state, viewport);
    drawEdges(pen, frame, state, viewport);
    drawPoints(pen, frame, state, viewport, piles);
    drawResults(pen, frame, state, viewport);
    if (!state.tints || state.tints.isShading) continue;
    const tinted = piles.filter(({ tint, isFaded }) => tint > 0 && !isFaded);
    drawPoints(pen, frame, state, viewport, tinted);
  }
}

/** Points of one style, no two of which are in one square. A pile is drawn as one shape. */
interface Pile {
  tint: number;
  isFaded: boolean;
  pixels: Pixel[];
}

function pilePoints({ camera }: Frame, state: RenderState, viewport: Viewport): Pile[] {
  const { pointData, appearance, tints } = state;
  const across = Math.ceil(camera.width / SQUARE) + 1;
  const squares = across * (Math.ceil(camera.height / SQUARE) + 1);
  const heights = { faded: new Uint8Array(squares), plain: new Uint8Array(squares) };
  const piles = new Map<number, Pile>();
  for (let row = 0; 2 * row < pointData.times.length; row++) {
    const start = pointData.times[2 * row];
    const end = pointData.times[2 * row + 1];
    const [x, y] = viewport.at(row);
    if (end < start || x < 0 || y < 0 || x > camera.width || y > camera.height) continue;
    const length = Math.min(end, appearance.window[1]) - Math.max(start, appearance.window[0]);
    const isFaded = length < appearance.shortest || !isPointAlive(state, row);
    const piled = isFaded ? heights.faded : heights.plain;
    const square = Math.floor(y / SQUARE) * across + Math.floor(x / SQUARE);
    if (piled[square] === MOST_PILED) continue;
    const tint = tints?.classes[row] ?? 0;
    const key = 2 * (tint * MOST_PILED + piled[square]++) + Number(isFaded);
    if (!piles.has(key)) piles.set(key, { tint, isFaded, pixels: [] });
    piles.get(key)?.pixels.push([x, y]);
  }
  return [...piles.values()];
}

function drawPoints(
  pen: Pen,
  { camera, theme }: Frame,
  { pointData, tints }: RenderState,
  viewport: Viewport,
  piles: Pile[],
): void {
  const { size, strength } = pointStyle(camera, pointData.times.length / 2);
  const colours = palette(theme, tints?.kind);
  for (const { tint, isFaded, pixels } of piles) {
    const opacity = (tint ? Math.sqrt(strength) : strength) * (isFaded ? FADED.opacity : 1);
    const across = isFaded ? FADED.size * size : size + (tint ? TINTED_GROWTH : 0);
    pen.shape({ fill: cssColour(colours[tint]), opacity }, (path) => {
      for (const pixel of pixels) viewport.circle(path, pixel, RADIUS * across);
    });
  }
}

function drawEdges(pen: Pen, frame: Frame, state: RenderState, viewport: Viewport): void {
  const { edges, appearance } = state;
  if (!edges) return;
  const { slots, figure } = edges;
  const width = isOverAllTracks(state) ? WIDTHS.edgeRibbon : 1 / frame.density;
  const line = { stroke: cssColour(frame.theme.edge), width };
  for (const isBrief of [true, false]) {
    const style = isBrief
      ? { opacity: EDGE_OPACITY.brief, dashes: DASHES }
      : { opacity: EDGE_OPACITY.durable };
    pen.shape({ ...line, ...style }, (path) => {
      for (let slot = 0; slot < slots.length; slot++) {
        if (slots.durability(slot) < appearance.briefBelow !== isBrief) continue;
        if (!slots.isAlive(slot, appearance.time)) continue;
        const shape = shapeAt(slot, edges, state, viewport);
        if (shape.kind !== "ring" && viewport.isInSight(shape.pixels))
          traceLines(path, shape, figure, viewport);
      }
    });
  }
}
