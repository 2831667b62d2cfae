/** What pens draw beneath and above the painter's canvas, with a GPU or without. */
import { drawLabels } from "./labels.ts";
import type { Pen } from "./pens.ts";
import { Plotter } from "./plotter.ts";
import { type Frame, isOverAllTracks, type RenderState } from "./render-state.ts";
import { drawRings } from "./rings.ts";
import { sketchLand } from "./sketch.ts";
import { drawTails, drawTrails } from "./trails.ts";

const plottersOf = ({ camera }: Frame, { pointData, shifts }: RenderState) =>
  shifts.map((shift) => new Plotter(camera, pointData.layout, shift));

/** For tracks, the land and the trails. They stay as they are while the playhead moves. */
export function drawGround(pen: Pen, frame: Frame, state: RenderState): void {
  if (!state.pointData.motion) return;
  sketchLand(pen, frame, state);
  for (const plotter of plottersOf(frame, state)) drawTrails(pen, frame, state, plotter);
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
  state.pointData.motion ? { ...state, outlines: undefined } : state;

export const hasUpperSheet = ({ pointData }: RenderState): boolean =>
  Boolean(pointData.motion ?? pointData.labelOf);

/** Tails, rings and labels. */
export function drawUpperSheet(pen: Pen, frame: Frame, state: RenderState): void {
  for (const plotter of plottersOf(frame, state)) {
    drawTails(pen, frame, state, plotter);
    if (state.pointData.motion) drawRings(pen, frame, state, plotter);
    if (!isOverAllTracks(state)) drawLabels(pen, frame, state, plotter);
  }
}
