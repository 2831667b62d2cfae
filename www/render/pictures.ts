/** The picture as a file, with its caption beneath it. This module loads on demand. */

import { drawBackground, drawForeground, lessBackground } from "./pen/canvases.ts";
import { type CaptionLayout, layOutCaption } from "./pen/caption.ts";
import { drawOverlay } from "./pen/overlay.ts";
import { drawWithPen } from "./pen/painter.ts";
import { box, type Pen } from "./pen/pens.ts";
import { pngOf, svgOf } from "./picture-files.ts";
import type { Caption } from "./state/legend.ts";
import type { Frame, RenderState } from "./state/render-state.ts";
import { cssColour } from "./state/theme.ts";

export interface Snapshot {
  frame: Frame;
  state: RenderState;
  caption: Caption;
  /** The basemap, if there is one. */
  tiles: HTMLCanvasElement | undefined;
}

function compose(
  pen: Pen,
  snapshot: Snapshot,
  caption: CaptionLayout,
  drawPicture: () => void,
): void {
  const { frame, state, tiles } = snapshot;
  const { width, height } = frame.camera;
  pen.shape({ fill: cssColour(frame.theme.sea) }, (path) => box(path, 0, 0, width, height));
  if (tiles) pen.image(tiles, width, height);
  drawBackground(pen, frame, state);
  drawPicture();
  drawForeground(pen, frame, state);
  drawOverlay(pen, frame, state);
  caption.draw(pen, height);
}

export function toSvg(snapshot: Snapshot): Blob {
  const { frame, state } = snapshot;
  const { width } = frame.camera;
  const caption = layOutCaption(snapshot.caption, width, frame.theme);
  const size = { width, height: frame.camera.height + caption.height };
  return svgOf(size, snapshot.caption.sentence, (pen) =>
    compose(pen, snapshot, caption, () => drawWithPen(pen, frame, lessBackground(state))),
  );
}

/** `picture` must have been drawn in this same task, or WebGL will have cleared it. */
export function toPng(snapshot: Snapshot, picture: HTMLCanvasElement): Promise<Blob> {
  const { camera, density, theme } = snapshot.frame;
  const caption = layOutCaption(snapshot.caption, camera.width, theme);
  const size = { width: camera.width, height: camera.height + caption.height };
  return pngOf(size, density, (pen) =>
    compose(pen, snapshot, caption, () => pen.image(picture, camera.width, camera.height)),
  );
}
