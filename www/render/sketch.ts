/** The picture drawn with a pen: for SVG, and for a browser without WebGL2. */
import { canvasPen, type Pen } from "./pens.ts";
import { facesOf, type Pixel, Plotter, turn } from "./plotter.ts";
import {
  areAlive,
  type Frame,
  type Painter,
  pointStyle,
  type RenderState,
} from "./render-state.ts";
import { cssColour, mix, palette } from "./theme.ts";

/** The colour ramp has this many steps. Each is filled as one shape, so overlap does not darken. */
const STEPS = 4;
/** The side of the squares in which only one point is drawn, in CSS pixels. */
const SQUARE = 2;
/** The opacity of a point that fades, against one that does not. */
const FADED = 0.2;
/** A point's radius, as a share of the size that WebGL gives its soft-edged sprite. */
const RADIUS = { plain: 0.42, tinted: 0.6 };

export function flatPainter(canvas: HTMLCanvasElement): Painter {
  return { draw: (frame, state) => sketch(canvasPen(canvas, frame.density), frame, state) };
}

export function sketch(pen: Pen, frame: Frame, state: RenderState): void {
  const { camera, theme } = frame;
  const { pointData, outlines } = state;
  for (const shift of camera.shifts()) {
    if (!outlines) break;
    const plotter = new Plotter(camera, pointData.layout, shift);
    pen.shape({ fill: cssColour(theme.land), isEvenOdd: true }, (path) =>
      plotter.runs(path, outlines.land, true),
    );
    pen.shape({ stroke: cssColour(theme.coast), width: 0.8 }, (path) =>
      plotter.runs(path, outlines.borders, false),
    );
  }
  for (const shift of state.shifts) {
    const plotter = new Plotter(camera, pointData.layout, shift);
    sketchPoints(pen, frame, state, plotter);
    sketchPatterns(pen, frame, state, plotter);
  }
}

function sketchPoints(
  pen: Pen,
  { camera, theme }: Frame,
  state: RenderState,
  plotter: Plotter,
): void {
  const { pointData, appearance, tints } = state;
  const { size, strength } = pointStyle(camera, pointData.times.length / 2);
  const colours = palette(theme, tints?.kind);
  // First those that fade, and then each class. Only the foremost in each square is drawn.
  const layers: Pixel[][] = Array.from({ length: colours.length + 1 }, () => []);
  const across = Math.ceil(camera.width / SQUARE) + 1;
  const taken = new Uint8Array(across * (Math.ceil(camera.height / SQUARE) + 1));
  for (let row = 0; 2 * row < pointData.times.length; row++) {
    const [start, end] = [pointData.times[2 * row], pointData.times[2 * row + 1]];
    const [x, y] = plotter.at(row);
    if (end < start || x < 0 || y < 0 || x > camera.width || y > camera.height) continue;
    const length = Math.min(end, appearance.window[1]) - Math.max(start, appearance.window[0]);
    const layer =
      length >= appearance.shortest && areAlive(state, [row]) ? 1 + (tints?.classes[row] ?? 0) : 0;
    const square = Math.floor(y / SQUARE) * across + Math.floor(x / SQUARE);
    if (taken[square] > layer) continue;
    taken[square] = layer + 1;
    layers[layer].push([x, y]);
  }
  layers.forEach((pixels, layer) => {
    const opacity = layer === 0 ? FADED * strength : Math.sqrt(strength);
    pen.shape({ fill: cssColour(colours[Math.max(0, layer - 1)]), opacity }, (path) => {
      for (const pixel of pixels)
        plotter.circle(path, pixel, size * (layer > 1 ? RADIUS.tinted : RADIUS.plain));
    });
  });
}

function sketchPatterns(pen: Pen, { theme }: Frame, state: RenderState, plotter: Plotter): void {
  const { slots, figure } = state.drawn;
  const [least, most] = state.appearance.range;
  // First the approximate results, and then the exact ones by durability.
  const layers: Pixel[][][] = Array.from({ length: STEPS + 1 }, () => []);
  for (let slot = 0; slot < slots.length; slot++) {
    const corners = plotter.corners(slots.members(slot));
    if (!plotter.isInSight(corners) || !areAlive(state, slots.members(slot))) continue;
    const rank =
      most > least ? Math.sqrt(Math.max(0, slots.durability(slot) - least) / (most - least)) : 1;
    layers[slots.isExact(slot) ? Math.min(STEPS, 1 + Math.floor(rank * STEPS)) : 0].push(corners);
  }
  layers.forEach((groups, layer) => {
    const rank = (2 * (layer - 0.5)) / STEPS;
    const ramp = rank < 1 ? mix(theme.low, theme.mid, rank) : mix(theme.mid, theme.high, rank - 1);
    const colour = cssColour(layer === 0 ? theme.approximate : ramp);
    pen.shape({ fill: colour, opacity: 0.2 }, (path) => {
      for (const [a, b, c] of groups.flatMap((corners) => facesOf(corners, figure.faces))) {
        // All one way round, or overlapping faces would cancel.
        path.moveTo(...a);
        for (const corner of turn(a, b, c) > 0 ? [b, c] : [c, b]) path.lineTo(...corner);
        path.closePath();
      }
    });
    pen.shape(
      { stroke: colour, width: 0.6, opacity: 0.8, dashes: layer === 0 ? [4, 3] : undefined },
      (path) => {
        for (const corners of groups) plotter.edges(path, corners, figure.lines);
      },
    );
  });
}
