/** What pens draw beneath and above the painter's canvas, with a GPU or without. */

import { Viewport } from "../geometry/viewport.ts";
import { type Frame, isOverAllTracks, type RenderState } from "../state/render-state.ts";
import { drawLabels } from "./labels.ts";
import { sketchLand } from "./painter.ts";
import type { Pen } from "./pens.ts";
import { drawRings } from "./rings.ts";
import { drawTails, drawTrails } from "./trails.ts";

const viewportsOf = ({ camera }: Frame, { pointData, shifts }: RenderState) =>
  shifts.map((shift) => new Viewport(camera, pointData.layout, shift));

/** For tracks, the land and the trails. They stay as they are while the playhead moves. */
export function drawGround(pen: Pen, frame: Frame, state: RenderState): void {
  if (!state.pointData.tracks) return;
  sketchLand(pen, frame, state);
  for (const viewport of viewportsOf(frame, state)) drawTrails(pen, frame, state, viewport);
}

/** The ground is to be drawn again if any of these has changed. */
export function groundInputs({ camera, theme, density }: Frame, state: RenderState): unknown[] {
  const { pointData, outlines, tints, appearance } = state;
  const shown = [
    isOverAllTracks(state),
    ...appearance.period,
    tints?.isShading ? undefined : tints,
  ];
  return [camera.transform, theme, density, pointData, outlines, ...shown];
}

/** What the painter has left of the state once the ground has the land. */
export const aboveGround = (state: RenderState): RenderState =>
  state.pointData.tracks ? { ...state, outlines: undefined } : state;

export const hasUpperSheet = ({ pointData }: RenderState): boolean =>
  Boolean(pointData.tracks ?? pointData.labelOf);

/** Tails, rings and labels. */
export function drawUpperSheet(pen: Pen, frame: Frame, state: RenderState): void {
  for (const viewport of viewportsOf(frame, state)) {
    drawTails(pen, frame, state, viewport);
    if (state.pointData.tracks) drawRings(pen, frame, state, viewport);
    if (!isOverAllTracks(state)) drawLabels(pen, frame, state, viewport);
  }
}
