/** Pairs in total: over the line of each, another that is as thick as its total. */
import type { Viewport } from "../geometry/viewport.ts";
import type { Frame, RenderState } from "../state/render-state.ts";
import { cssColour, rampColour } from "../state/theme.ts";
import type { Pen } from "./pens.ts";

/** In CSS pixels, for the greatest total. Widths go in steps of half a pixel. */
const WIDEST = 6;
const STEPS = 2 * WIDEST;
/** Up to this step a line is no wider than the one beneath it. */
const THIN = 2;

export function drawWeights(pen: Pen, { theme }: Frame, state: RenderState, viewport: Viewport) {
  const { drawn, appearance } = state;
  const { slots } = drawn;
  if (!appearance.isWeighted || drawn.figure.arity !== 2) return;
  const [least, most] = appearance.range;
  // A pair has a slot for each of its meetings, and is drawn once.
  const steps = Array.from({ length: STEPS + 1 }, () => new Map<number, number>());
  for (let slot = 0; slot < slots.length; slot++) {
    const step = Math.round((STEPS * slots.durability(slot)) / most);
    if (step > THIN && slots.isExact(slot) && slots.isAlive(slot, appearance.time))
      steps[step]?.set(slots.member(slot, 0) * drawn.counts.length + slots.member(slot, 1), slot);
  }
  for (const [step, pairs] of steps.entries()) {
    const share = most > least ? Math.max(0, (most * step) / STEPS - least) / (most - least) : 1;
    pen.shape(
      { stroke: cssColour(rampColour(theme, share)), width: step / 2, opacity: 0.85 },
      (path) => {
        for (const slot of pairs.values())
          viewport.edges(path, viewport.corners(slots.members(slot)), drawn.figure.lines);
      },
    );
  }
}
