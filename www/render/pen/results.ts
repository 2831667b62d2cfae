/** Results drawn with a pen: in SVG, without a GPU, and always as rings. */
import type { Figure } from "../../api/figures.ts";
import type { Viewport } from "../geometry/viewport.ts";
import type { DrawnResults } from "../state/drawn.ts";
import {
  APPROXIMATE_OPACITY,
  DASHES,
  FACE_OPACITY,
  HULL_FACE_OPACITY,
  LINE_OPACITY,
  WIDTHS,
} from "../state/measures.ts";
import type { Frame, RenderState } from "../state/render-state.ts";
import { type Colour, cssColour, rampColour } from "../state/theme.ts";
import { box, type Pen } from "./pens.ts";
import { type Shape, shapeAt, traceFaces, traceLines } from "./shapes.ts";

/** The colour ramp has this many steps. */
const STEPS = 24;
/** Results are drawn in about this many shades, each of which hides the weaker ones under it. */
const SHADES = 150;
/** A shape may reach this many CSS pixels past its corners. */
export const OVERHANG = 10;

/** A result in sight. */
export interface ShapedResult {
  slot: number;
  shape: Shape;
}

/** Shapes of one colour, drawn as one path. `step` is their place on the ramp, if exact. */
interface Shade {
  step: number | undefined;
  shapes: Shape[];
}

/** Sorts slots from the bottom up: the approximate results, and then the exact by rank. */
export function byHeight({ slots, byRank }: DrawnResults): (a: number, b: number) => number {
  return (a, b) => Number(slots.isExact(a)) - Number(slots.isExact(b)) || byRank(b, a);
}

/** The results in shades, from the bottom up. */
function shades({ drawn, appearance }: RenderState, all: ShapedResult[]): Shade[] {
  const { slots } = drawn;
  const [least, most] = appearance.range;
  const order = byHeight(drawn);
  const found: Shade[] = [];
  for (const { slot, shape } of all.sort((a, b) => order(a.slot, b.slot))) {
    const share = most > least ? Math.max(0, slots.durability(slot) - least) / (most - least) : 1;
    const step = slots.isExact(slot) ? Math.round(STEPS * Math.sqrt(share)) : undefined;
    const last = found.at(-1);
    const fits = last && last.step === step && last.shapes.length < all.length / SHADES;
    if (fits) last.shapes.push(shape);
    else found.push({ step, shapes: [shape] });
  }
  return found;
}

interface Paint {
  colour: Colour;
  strength: number;
  isDashed: boolean;
}

export class ResultPen {
  readonly #frame: Frame;
  readonly #state: RenderState;
  readonly #figure: Figure;
  readonly #viewport: Viewport;

  constructor(frame: Frame, state: RenderState, viewport: Viewport) {
    this.#frame = frame;
    this.#state = state;
    this.#figure = state.drawn.figure;
    this.#viewport = viewport;
  }

  /** Draws each result in the colour of its durability, with the most durable on top. */
  drawAll(draw: Pen["shape"], all: ShapedResult[]): void {
    for (const shade of shades(this.#state, all)) {
      this.draw(draw, shade.shapes, paintOf(shade, this.#frame));
    }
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
          for (const shape of alike) traceFaces(path, shape, this.#figure, this.#viewport);
        });
      }
      const bold = kind === "ribbon" ? WIDTHS.ribbon : WIDTHS.outline;
      const width = kind === "figure" ? 1 / this.#frame.density : bold;
      draw({ stroke: css, width, opacity, dashes }, (path) => {
        for (const shape of alike) traceLines(path, shape, this.#figure, this.#viewport);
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

function paintOf({ step }: Shade, { theme }: Frame): Paint {
  if (step === undefined) {
    return { colour: theme.approximate, strength: APPROXIMATE_OPACITY, isDashed: true };
  }
  return { colour: rampColour(theme, (step / STEPS) ** 2), strength: 1, isDashed: false };
}

/** Draws the figures, the hulls or the ribbons. */
export function drawResults(pen: Pen, frame: Frame, state: RenderState, viewport: Viewport): void {
  const { drawn, appearance } = state;
  const all: ShapedResult[] = [];
  for (let slot = 0; slot < drawn.slots.length; slot++) {
    if (!drawn.slots.isAlive(slot, appearance.time)) continue;
    const shape = shapeAt(slot, drawn, state, viewport);
    if (shape.kind !== "ring" && viewport.isInSight(shape.pixels, OVERHANG))
      all.push({ slot, shape });
  }
  if (all.length > 0)
    pen.unblended((draw) => new ResultPen(frame, state, viewport).drawAll(draw, all));
}
