/** The results, drawn with a pen: always as hulls, ribbons and rings, and as figures without a GPU. */
import type { Figure } from "../api/figures.ts";
import { APPROXIMATE_OPACITY, DASHES, FACE_OPACITY, LINE_OPACITY } from "./look.ts";
import { box, type Pen } from "./pens.ts";
import type { Plotter } from "./plotter.ts";
import type { Frame, RenderState } from "./render-state.ts";
import { ringAround, type Shape, shapeOf, traceFaces, traceLines } from "./shapes.ts";
import { CHANGE_SECONDS } from "./slot-buffers.ts";
import { type Colour, cssColour, rampColour } from "./theme.ts";

/** The colour ramp has this many steps. */
const STEPS = 24;
/** Results are drawn in about this many batches, each of which hides the weaker ones under it. */
const BATCHES = 150;
/** In CSS pixels. A figure's lines are one device pixel wide, as WebGL's are. */
const WIDTHS = { ribbon: 3.5, outline: 1.5 };
/** A shape may reach this many CSS pixels past its corners. */
const OVERHANG = 10;
/** Rings in neighbouring squares of this side, in CSS pixels, are at one spot. */
const SPOT = 5;
const AROUND = [0, -1, 1].flatMap((right) => [0, -1, 1].map((down) => [right, down]));
/** Hulls are large, and many lie over each other. */
const HULL_FACE_OPACITY = 0.22;

/** Shapes of one colour. `step` is their place on the ramp, if they are exact. */
interface Batch {
  step: number | undefined;
  shapes: Shape[];
}

type Shaper = (slot: number) => Shape | undefined;

/** Of the rings at one spot only the best stays, and it grows with their number. */
function mergeRings(all: Batch[]): void {
  const best = new Map<string, Shape>();
  const isBestAtSpot = (shape: Shape) => {
    if (shape.kind !== "ring") return true;
    const [x, y] = shape.pixels[0].map((part) => Math.floor(part / SPOT));
    // A spot may lie across the squares' sides.
    const other = AROUND.map(([right, down]) => best.get(`${x + right} ${y + down}`)).find(Boolean);
    if (other) other.count = (other.count ?? 1) + 1;
    else best.set(`${x} ${y}`, shape);
    return !other;
  };
  for (const batch of all.toReversed())
    batch.shapes = batch.shapes.toReversed().filter(isBestAtSpot);
}

/** What is in sight, from the bottom up: the approximate results, and then the exact by rank. */
function batches({ drawn, appearance }: RenderState, plotter: Plotter, shaper: Shaper): Batch[] {
  const { slots, byRank } = drawn;
  const [least, most] = appearance.range;
  const order: number[] = [];
  for (let slot = 0; slot < slots.length; slot++) {
    if (slots.isAlive(slot, appearance.time)) order.push(slot);
  }
  order.sort((a, b) => Number(slots.isExact(a)) - Number(slots.isExact(b)) || byRank(b, a));
  const found: Batch[] = [];
  for (const slot of order) {
    const shape = shaper(slot);
    if (!shape || !plotter.isInSight(shape.pixels, OVERHANG)) continue;
    const share = most > least ? Math.max(0, slots.durability(slot) - least) / (most - least) : 1;
    const step = slots.isExact(slot) ? Math.round(STEPS * Math.sqrt(share)) : undefined;
    const last = found.at(-1);
    const fits = last && last.step === step && last.shapes.length < slots.length / BATCHES;
    if (fits) last.shapes.push(shape);
    else found.push({ step, shapes: [shape] });
  }
  mergeRings(found);
  return found;
}

interface Paint {
  colour: Colour;
  strength: number;
  isDashed: boolean;
}

class Brush {
  readonly #figure: Figure;
  readonly #plotter: Plotter;
  readonly #density: number;

  constructor({ density }: Frame, { drawn }: RenderState, plotter: Plotter) {
    this.#figure = drawn.figure;
    this.#plotter = plotter;
    this.#density = density;
  }

  draw(draw: Pen["shape"], shapes: Shape[], { colour, strength, isDashed }: Paint): void {
    const css = cssColour(colour);
    const opacity = strength * LINE_OPACITY;
    const dashes = isDashed ? DASHES : undefined;
    for (const kind of new Set(shapes.map((shape) => shape.kind))) {
      const alike = shapes.filter((shape) => shape.kind === kind);
      const face = kind === "figure" ? FACE_OPACITY : HULL_FACE_OPACITY;
      if (kind !== "ribbon") {
        draw({ fill: css, opacity: strength * face }, (path) => {
          for (const shape of alike) traceFaces(path, shape, this.#figure, this.#plotter);
        });
      }
      const bold = kind === "ribbon" ? WIDTHS.ribbon : WIDTHS.outline;
      const width = kind === "figure" ? 1 / this.#density : bold;
      draw({ stroke: css, width, opacity, dashes }, (path) => {
        for (const shape of alike) traceLines(path, shape, this.#figure, this.#plotter);
      });
      if (kind !== "figure") continue;
      // A pattern that is smaller than a pixel still shows.
      draw({ fill: css, opacity }, (path) => {
        for (const [x, y] of alike.map(({ pixels }) => pixels[0]))
          box(path, x - 1, y - 1, x + 1, y + 1);
      });
    }
  }
}

function paintOf({ step }: Batch, { theme }: Frame): Paint {
  if (step === undefined) {
    return { colour: theme.approximate, strength: APPROXIMATE_OPACITY, isDashed: true };
  }
  return { colour: rampColour(theme, (step / STEPS) ** 2), strength: 1, isDashed: false };
}

export function drawResults(pen: Pen, frame: Frame, state: RenderState, plotter: Plotter): void {
  const { slots, figure } = state.drawn;
  const brush = new Brush(frame, state, plotter);
  const all = batches(state, plotter, (slot) =>
    shapeOf(slots.result(slot), figure, state, plotter),
  );
  if (all.length === 0) return;
  pen.sheet((draw) => {
    for (const batch of all) brush.draw(draw, batch.shapes, paintOf(batch, frame));
  });
}

/** Moving figures that are too small to see get a ring. */
export function drawSmallRings(pen: Pen, frame: Frame, state: RenderState, plotter: Plotter): void {
  const { slots } = state.drawn;
  const brush = new Brush(frame, state, plotter);
  const all = batches(state, plotter, (slot) => ringAround(plotter.corners(slots.members(slot))));
  for (const batch of all) brush.draw(pen.shape, batch.shapes, paintOf(batch, frame));
}

/** What has just come glows, and what has just gone fades. */
export function drawChanges(pen: Pen, frame: Frame, state: RenderState, plotter: Plotter): void {
  const { theme } = frame;
  const { time } = state.appearance;
  const brush = new Brush(frame, state, plotter);
  for (const change of state.changes) {
    const strength = 1 - (frame.time - change.time) / CHANGE_SECONDS;
    if (strength <= 0) continue;
    for (const side of ["removed", "added"] as const) {
      const shapes = change[side]
        .filter(({ start, end }) => time === undefined || (start <= time && time <= end))
        .map((result) => shapeOf(result, state.drawn.figure, state, plotter));
      brush.draw(pen.shape, shapes, { colour: theme[side], strength, isDashed: false });
    }
  }
}
