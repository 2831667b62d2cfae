/** The few marks that are drawn over the patterns: cells, rings, and whatever is in focus. */

import { Viewport } from "../geometry/viewport.ts";
import { GAP_DASHES, WIDTHS } from "../state/measures.ts";
import {
  type Frame,
  type Highlight,
  isOverAllTracks,
  isPointAlive,
  type RenderState,
} from "../state/render-state.ts";
import { cssColour } from "../state/theme.ts";
import { box, type Pen, textWidth } from "./pens.ts";
import { drawChanges } from "./rings.ts";
import { ringAround, shapeOf, traceLines } from "./shapes.ts";
import { Trails } from "./trails.ts";

/** More cells than this in sight would be a haze. */
const MOST_CELLS = 20_000;

// Lengths are in CSS pixels.
/** A cell whose width and height add up to less than this is only a point. */
const LEAST_CELL = 2;
/** An outline goes round a cell's points, and not through them. */
const CELL_MARGIN = 1.5;
/** A ring grows by `perDoubling` each time its results double. */
const RING_RADIUS = { least: 3, perDoubling: 1.4 };
const MARK_RADIUS = 5;
const CASING = 1.5;
/** More outlined results than this are drawn thin. */
const MOST_BOLD = 12;
/** `right` and `down` are from the point to the start of its name. */
const LABEL = { size: 13, lineHeight: 15, right: 9, down: 4 };
const MOST_LETTERS = 40;

export function drawOverlay(pen: Pen, frame: Frame, state: RenderState): void {
  for (const shift of state.shifts) {
    const viewport = new Viewport(frame.camera, state.pointData.layout, shift);
    drawChanges(pen, frame, state, viewport);
    if (state.cells) drawCells(pen, frame, state.cells, viewport);
    // A ring stands for results of any time.
    const rings = state.appearance.time === undefined ? state.drawn.rings.values() : [];
    pen.shape({ stroke: cssColour(frame.theme.high), opacity: 0.85, width: 1.25 }, (path) => {
      for (const { row, count } of rings)
        viewport.circle(
          path,
          viewport.at(row),
          RING_RADIUS.least + RING_RADIUS.perDoubling * Math.log2(1 + count),
        );
    });
    for (const highlight of state.highlights) drawHighlight(pen, frame, highlight, state, viewport);
  }
}

function drawCells(pen: Pen, { theme }: Frame, cells: Float64Array, viewport: Viewport): void {
  const colour = cssColour(theme.point);
  const boxes: number[][] = [];
  for (let at = 0; at < cells.length && boxes.length < MOST_CELLS; at += 4) {
    const low = viewport.pixel(cells[at], cells[at + 1]);
    const high = viewport.pixel(cells[at + 2], cells[at + 3]);
    const isVisible =
      high[0] - low[0] + high[1] - low[1] > LEAST_CELL && viewport.isInSight([low, high]);
    if (isVisible)
      boxes.push([
        low[0] - CELL_MARGIN,
        low[1] - CELL_MARGIN,
        high[0] + CELL_MARGIN,
        high[1] + CELL_MARGIN,
      ]);
  }
  pen.shape({ stroke: colour, opacity: 0.6 }, (path) => {
    for (const [left, top, right, bottom] of boxes) box(path, left, top, right, bottom);
  });
}

function drawHighlight(
  pen: Pen,
  frame: Frame,
  { marks, groups, discs, stressedEdges = [], isUnringed }: Highlight,
  state: RenderState,
  viewport: Viewport,
): void {
  const { theme, camera } = frame;
  const { figure } = state.drawn;
  const { tracks } = state.pointData;
  const shapes = groups.map((group) => {
    const shape = shapeOf(group, figure, state, viewport);
    // With no marks on its members, a figure that is too small to see gets a ring.
    return (marks.length === 0 && shape.kind === "figure" && ringAround(shape.pixels)) || shape;
  });
  const ink = cssColour(theme.ink);
  const halo = cssColour(theme.paper);
  const leeway = cssColour(theme.approximate);
  const { inner = [], outer = [] } = discs ?? {};
  if (outer.length > 0) {
    pen.shape({ fill: leeway, opacity: 0.16, isEvenOdd: true }, (path) =>
      viewport.polylines(path, [...outer, ...inner], true),
    );
    pen.shape({ stroke: leeway, width: 1.25, dashes: [5, 4] }, (path) =>
      viewport.polylines(path, outer, true),
    );
  }
  pen.shape({ stroke: ink, opacity: 0.75, width: 1.25 }, (path) =>
    viewport.polylines(path, inner, true),
  );
  pen.shape({ stroke: ink, opacity: 0.6, width: 1.25 }, (path) => {
    for (const ends of stressedEdges) viewport.edges(path, viewport.corners(ends), [0, 1]);
  });
  if (tracks && marks.length === 1 && !isUnringed && isOverAllTracks(state)) {
    const [{ row }] = marks;
    const trails = new Trails(tracks, [row], camera, state, viewport);
    pen.shape({ stroke: ink, width: 1.25 }, (path) => trails.trace(path, row, false));
    pen.shape({ stroke: ink, dashes: GAP_DASHES }, (path) => trails.trace(path, row, true));
  }
  const edges = (stroke: string, width: number) =>
    pen.shape({ stroke, opacity: 0.8, width }, (path) => {
      for (const shape of shapes) traceLines(path, shape, figure, viewport);
    });
  if (marks.length === 0 && shapes[0]?.kind === "ribbon") {
    // A ribbon that is only pointed out gets a casing, and keeps its colour.
    edges(ink, WIDTHS.ribbon + 2 * CASING);
    edges(halo, WIDTHS.ribbon);
    edges(cssColour(theme.high), WIDTHS.ribbon - CASING);
  } else {
    if (groups.length === 1) edges(halo, 5);
    edges(ink, groups.length > MOST_BOLD ? 0.75 : 2);
  }
  const shown = marks.filter(
    ({ row }) => !tracks || isOverAllTracks(state) || isPointAlive(state, row),
  );
  const rows = shown.map(({ row }) => row);
  // Over all time, what moves is marked where its result ends, or else where it was last seen.
  const time = marks.length > 1 ? (groups[0]?.end ?? Infinity) : Infinity;
  const pixels =
    tracks && isOverAllTracks(state)
      ? rows.map((row) => viewport.pixel(...tracks.placeNear(row, time)))
      : viewport.corners(rows);
  const rings = isUnringed ? [] : [...pixels].sort((a, b) => a[0] - b[0]);
  pen.shape({ stroke: ink, width: 2 }, (path) => {
    for (const pixel of rings) viewport.circle(path, pixel, MARK_RADIUS);
  });
  const labels = shown
    .flatMap(({ label }, at) => (label ? [{ label, pixel: pixels[at] }] : []))
    .filter(({ pixel }) => viewport.isInSight([pixel]))
    .sort((a, b) => a.pixel[1] - b.pixel[1]);
  // From the top down, each name is at least a line below the one before, and leaves room for the rest.
  let floor = 0;
  for (const [at, { label, pixel }] of labels.entries()) {
    const text = label.length > MOST_LETTERS ? `${label.slice(0, MOST_LETTERS - 1)}…` : label;
    const lowest = camera.height - LABEL.down - (labels.length - 1 - at) * LABEL.lineHeight;
    floor = Math.max(floor + LABEL.lineHeight, Math.min(lowest, pixel[1] + LABEL.down));
    const width = textWidth(text, LABEL.size);
    // It begins past any ring that it would run into.
    let left = pixel[0];
    for (const [x, y] of rings) {
      const isLevel = Math.abs(floor - LABEL.down - y) < LABEL.size;
      if (isLevel && x > left && x < left + LABEL.right + width) left = x;
    }
    pen.text(text, Math.min(left + LABEL.right, camera.width - width), floor, {
      ink,
      halo,
      size: LABEL.size,
    });
  }
}
