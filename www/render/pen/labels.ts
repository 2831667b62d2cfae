/** Names beside the points that are in results, as many as there is room for. */

import type { Viewport } from "../geometry/viewport.ts";
import { type Frame, isPointAlive, type RenderState } from "../state/render-state.ts";
import { cssColour } from "../state/theme.ts";
import { type Pen, textWidth } from "./pens.ts";

/** A label's lettering and its offset, in CSS pixels. Each label keeps `room` clear around it. */
const LABEL = { size: 11, right: 9, down: 4, room: 12 };
/** One label for so many square CSS pixels, at most. */
const AREA_FOR_EACH = 14_000;
/** Only this many of the busiest points in sight are tried. */
const MOST_TRIED = 400;
/** Of this many points or fewer, those in no result are named too. */
export const MOST_LABELLED = 26;
const MOST_LETTERS = 24;
/** The corners hold the buttons and the legend. */
const KEPT_CLEAR = { right: 48, bottom: 44 };

interface Box {
  left: number;
  right: number;
  y: number;
}

/** How many results each point is in. At the playhead, only those that are alive count. */
function countsOf({ drawn, appearance: { time } }: RenderState): Uint32Array {
  if (time === undefined) return drawn.counts;
  const { slots } = drawn;
  const counts = new Uint32Array(drawn.counts.length);
  for (let slot = 0; slot < slots.length; slot++) {
    if (slots.isAlive(slot, time)) for (const row of slots.members(slot)) counts[row]++;
  }
  return counts;
}

/** What is in focus has names of its own, and labels make way for them. */
export const hasNamesInFocus = ({ highlights }: RenderState): boolean =>
  highlights.some(({ marks }) => marks.some(({ label }) => label));

export function drawLabels(pen: Pen, frame: Frame, state: RenderState, viewport: Viewport): void {
  const { camera, theme } = frame;
  const { labelOf } = state.pointData;
  if (!labelOf || hasNamesInFocus(state)) return;
  const counts = countsOf(state);
  const rows: number[] = [];
  for (let row = 0; row < counts.length; row++) {
    if (
      (counts[row] || counts.length <= MOST_LABELLED) &&
      isPointAlive(state, row) &&
      viewport.isInSight([viewport.at(row)])
    )
      rows.push(row);
  }
  const lettering = { ink: cssColour(theme.ink), halo: cssColour(theme.sea), size: LABEL.size };
  const placed: Box[] = [];
  for (const row of rows.sort((a, b) => counts[b] - counts[a]).slice(0, MOST_TRIED)) {
    if (placed.length * AREA_FOR_EACH > camera.width * camera.height) return;
    const [x, y] = viewport.at(row);
    const name = labelOf(row);
    const text = name.length > MOST_LETTERS ? `${name.slice(0, MOST_LETTERS - 1)}…` : name;
    const right = x + LABEL.right + textWidth(text, LABEL.size);
    const meets = (other: Box) =>
      Math.abs(other.y - y) < LABEL.size + LABEL.room &&
      other.left < right + LABEL.room &&
      x < other.right + LABEL.room;
    const isInside =
      right < camera.width - KEPT_CLEAR.right &&
      y > LABEL.size &&
      y < camera.height - KEPT_CLEAR.bottom;
    if (!isInside || placed.some(meets)) continue;
    placed.push({ left: x, right, y });
    pen.text(text, x + LABEL.right, y + LABEL.down, lettering);
  }
}
