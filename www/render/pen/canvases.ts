/** The background and the foreground: what pens draw beneath and above the painter's canvas. */

import { Viewport } from "../geometry/viewport.ts";
import { type Frame, isOverAllTracks, type RenderState } from "../state/render-state.ts";
import { drawLabels, hasNamesInFocus } from "./labels.ts";
import { drawLand } from "./painter.ts";
import type { Pen } from "./pens.ts";
import { drawRings } from "./rings.ts";
import { drawTails, drawTrails, prepareTrails } from "./trails.ts";
import { drawWeights } from "./weights.ts";

const viewportsOf = ({ camera }: Frame, { pointData, shifts }: RenderState) =>
  shifts.map((shift) => new Viewport(camera, pointData.layout, shift));

/** For tracks, the land and the trails. They stay as they are while the playhead moves. */
export function drawBackground(pen: Pen, frame: Frame, state: RenderState): void {
  if (!state.pointData.tracks) return;
  drawLand(pen, frame, state);
  for (const viewport of viewportsOf(frame, state)) drawTrails(pen, frame, state, viewport);
}

export function prepareBackground(frame: Frame, state: RenderState): void {
  for (const viewport of viewportsOf(frame, state)) prepareTrails(frame, state, viewport);
}

/** The background is to be drawn again if any of these has changed. */
export function backgroundInputs({ camera, theme, density }: Frame, state: RenderState): unknown[] {
  const { pointData, outlines, tints, appearance } = state;
  const shown = [
    isOverAllTracks(state),
    state.isOverTiles,
    ...appearance.period,
    tints?.isShading ? undefined : tints,
  ];
  return [camera.transform, theme, density, pointData, outlines, ...shown];
}

/** The state for the painter, which leaves out the land if the background has it. */
export const lessBackground = (state: RenderState): RenderState =>
  state.pointData.tracks ? { ...state, outlines: undefined } : state;

export const hasForeground = ({ pointData }: RenderState): boolean =>
  Boolean(pointData.tracks ?? pointData.labelOf);

/** The foreground is to be drawn again if any of these has changed. */
export function foregroundInputs({ camera, theme, density }: Frame, state: RenderState): unknown[] {
  const { revision, appearance, tints } = state;
  const labels = !isOverAllTracks(state) && hasNamesInFocus(state);
  return [camera.transform, theme, density, revision, appearance, tints, labels];
}

/** Tails, rings and labels. */
export function drawForeground(pen: Pen, frame: Frame, state: RenderState): void {
  for (const viewport of viewportsOf(frame, state)) {
    drawTails(pen, frame, state, viewport);
    if (state.pointData.tracks) drawRings(pen, frame, state, viewport);
    if (!isOverAllTracks(state)) drawWeights(pen, frame, state, viewport);
    if (!isOverAllTracks(state)) drawLabels(pen, frame, state, viewport);
  }
}
