/** The picture as a file, with its caption beneath it. It loads on demand. */

import { aboveGround, drawGround, drawUpperSheet } from "./pen/canvases.ts";
import { type CaptionLayout, layOutCaption } from "./pen/caption.ts";
import { drawOverlay } from "./pen/overlay.ts";
import { sketch } from "./pen/painter.ts";
import { addSvg, box, canvasPen, type Pen, svgPen } from "./pen/pens.ts";
import type { Caption } from "./state/legend.ts";
import type { Frame, RenderState } from "./state/render-state.ts";
import { cssColour } from "./state/theme.ts";

export interface Still {
  frame: Frame;
  state: RenderState;
  caption: Caption;
  /** The basemap, if there is one. */
  tiles: HTMLCanvasElement | undefined;
}

function compose(pen: Pen, still: Still, caption: CaptionLayout, drawPicture: () => void): void {
  const { frame, state, tiles } = still;
  const { width, height } = frame.camera;
  pen.shape({ fill: cssColour(frame.theme.sea) }, (path) => box(path, 0, 0, width, height));
  if (tiles) pen.image(tiles, width, height);
  drawGround(pen, frame, state);
  drawPicture();
  drawUpperSheet(pen, frame, state);
  drawOverlay(pen, frame, state);
  caption.draw(pen, height);
}

export function toSvg(still: Still): Blob {
  const { frame, state } = still;
  const { width } = frame.camera;
  const caption = layOutCaption(still.caption, width, frame.theme);
  const height = frame.camera.height + caption.height;
  const viewBox = `0 0 ${width} ${height}`;
  const svg = addSvg(undefined, "svg", { width, height, viewBox, role: "img" });
  addSvg(svg, "title", {}, still.caption.sentence);
  const pen = svgPen(svg);
  compose(pen, still, caption, () => sketch(pen, frame, aboveGround(state)));
  return new Blob([new XMLSerializer().serializeToString(svg)], { type: "image/svg+xml" });
}

/** `picture` must have been drawn in this same task, or WebGL will have cleared it. */
export function toPng(still: Still, picture: HTMLCanvasElement): Promise<Blob> {
  const { camera, density, theme } = still.frame;
  const caption = layOutCaption(still.caption, camera.width, theme);
  const canvas = Object.assign(document.createElement("canvas"), {
    width: picture.width,
    height: Math.round(density * (camera.height + caption.height)),
  });
  const pen = canvasPen(canvas, density);
  compose(pen, still, caption, () => pen.image(picture, camera.width, camera.height));
  return new Promise((resolve, reject) =>
    canvas.toBlob((blob) => (blob ? resolve(blob) : reject(new Error("the picture is too large")))),
  );
}
