/** The picture as a file, with its caption beneath it. This module loads on demand. */

import { drawBackground, drawForeground, lessBackground } from "./pen/canvases.ts";
import { type CaptionLayout, layOutCaption } from "./pen/caption.ts";
import { drawOverlay } from "./pen/overlay.ts";
import { drawWithPen } from "./pen/painter.ts";
import { addSvg, box, canvasPen, type Pen, svgPen } from "./pen/pens.ts";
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
  const height = frame.camera.height + caption.height;
  const viewBox = `0 0 ${width} ${height}`;
  const svg = addSvg(undefined, "svg", { width, height, viewBox, role: "img" });
  addSvg(svg, "title", {}, snapshot.caption.sentence);
  const pen = svgPen(svg);
  compose(pen, snapshot, caption, () => drawWithPen(pen, frame, lessBackground(state)));
  return new Blob([new XMLSerializer().serializeToString(svg)], { type: "image/svg+xml" });
}

/** `picture` must have been drawn in this same task, or WebGL will have cleared it. */
export function toPng(snapshot: Snapshot, picture: HTMLCanvasElement): Promise<Blob> {
  const { camera, density, theme } = snapshot.frame;
  const caption = layOutCaption(snapshot.caption, camera.width, theme);
  const canvas = Object.assign(document.createElement("canvas"), {
    width: picture.width,
    height: Math.round(density * (camera.height + caption.height)),
  });
  const pen = canvasPen(canvas, density);
  compose(pen, snapshot, caption, () => pen.image(picture, camera.width, camera.height));
  return new Promise((resolve, reject) =>
    canvas.toBlob((blob) => (blob ? resolve(blob) : reject(new Error("the picture is too large")))),
  );
}
