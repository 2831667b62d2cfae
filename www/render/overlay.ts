/** The few marks that are drawn over the patterns: cells, rings, and whatever is in focus. */
import type { Pen } from "./pens.ts";
import { Plotter } from "./plotter.ts";
import type { Frame, Highlight, RenderState } from "./render-state.ts";
import { cssColour } from "./theme.ts";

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
/** More outlined results than this are drawn thin. */
const MOST_BOLD = 12;
/** `right` and `down` are from the point to the start of its name. */
const LABEL = { size: 13, lineHeight: 15, letterWidth: 7, right: 9, down: 4 };
const MOST_LETTERS = 40;

export function drawOverlay(pen: Pen, frame: Frame, state: RenderState): void {
  for (const shift of state.shifts) {
    const plotter = new Plotter(frame.camera, state.pointData.layout, shift);
    if (state.cells) drawCells(pen, frame, state.cells, plotter);
    // A ring stands for results of any time.
    const rings = state.appearance.instant === undefined ? state.drawn.rings.values() : [];
    pen.shape({ stroke: cssColour(frame.theme.high), opacity: 0.85, width: 1.25 }, (path) => {
      for (const { row, count } of rings)
        plotter.circle(
          path,
          plotter.at(row),
          RING_RADIUS.least + RING_RADIUS.perDoubling * Math.log2(1 + count),
        );
    });
    for (const highlight of state.highlights)
      drawHighlight(pen, frame, highlight, state.drawn.figure.lines, plotter);
  }
}

function drawCells(pen: Pen, { theme }: Frame, cells: Float32Array, plotter: Plotter): void {
  const colour = cssColour(theme.point);
  const boxes: number[][] = [];
  for (let at = 0; at < cells.length && boxes.length < MOST_CELLS; at += 4) {
    const low = plotter.pixel(cells[at], cells[at + 1]);
    const high = plotter.pixel(cells[at + 2], cells[at + 3]);
    const isVisible =
      high[0] - low[0] + high[1] - low[1] > LEAST_CELL && plotter.isInSight([low, high]);
    if (isVisible)
      boxes.push([
        low[0] - CELL_MARGIN,
        low[1] - CELL_MARGIN,
        high[0] + CELL_MARGIN,
        high[1] + CELL_MARGIN,
      ]);
  }
  pen.shape({ stroke: colour, opacity: 0.6 }, (path) => {
    for (const [left, top, right, bottom] of boxes) {
      path.moveTo(left, top);
      path.lineTo(right, top);
      path.lineTo(right, bottom);
      path.lineTo(left, bottom);
      path.closePath();
    }
  });
}

function drawHighlight(
  pen: Pen,
  { theme, camera }: Frame,
  { marks, groups, discs }: Highlight,
  lines: number[],
  plotter: Plotter,
): void {
  const ink = cssColour(theme.ink);
  const halo = cssColour(theme.paper);
  const leeway = cssColour(theme.approximate);
  const { inner = [], outer = [] } = discs ?? {};
  if (outer.length > 0) {
    pen.shape({ fill: leeway, opacity: 0.16, isEvenOdd: true }, (path) =>
      plotter.runs(path, [...outer, ...inner], true),
    );
    pen.shape({ stroke: leeway, width: 1.25, dashes: [5, 4] }, (path) =>
      plotter.runs(path, outer, true),
    );
  }
  pen.shape({ stroke: ink, opacity: 0.75, width: 1.25 }, (path) => plotter.runs(path, inner, true));
  const edges = (stroke: string, width: number) =>
    pen.shape({ stroke, opacity: 0.8, width }, (path) => {
      for (const members of groups) plotter.edges(path, plotter.corners(members), lines);
    });
  if (groups.length === 1) edges(halo, 5);
  edges(ink, groups.length > MOST_BOLD ? 0.75 : 2);
  const pixels = plotter.corners(marks.map(({ row }) => row));
  pen.shape({ stroke: ink, width: 2 }, (path) => {
    for (const pixel of pixels) plotter.circle(path, pixel, MARK_RADIUS);
  });
  // From the top down, each name at least a line below the one before.
  const labels = marks
    .map(({ label }, at) => ({ label, pixel: pixels[at] }))
    .sort((a, b) => a.pixel[1] - b.pixel[1]);
  let floor = -Infinity;
  for (const { label, pixel } of labels) {
    if (!label || !plotter.isInSight([pixel])) continue;
    const text = label.length > MOST_LETTERS ? `${label.slice(0, MOST_LETTERS - 1)}…` : label;
    floor = Math.max(floor + LABEL.lineHeight, pixel[1] + LABEL.down);
    pen.text(
      text,
      Math.min(pixel[0] + LABEL.right, camera.width - LABEL.letterWidth * text.length),
      floor,
      {
        ink,
        halo,
        size: LABEL.size,
      },
    );
  }
}
