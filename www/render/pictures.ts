/** The picture as a file, with its caption beneath it. */
import { drawOverlay } from "./overlay.ts";
import { addSvg, canvasPen, type Pen, svgPen } from "./pens.ts";
import type { Frame, RenderState } from "./render-state.ts";
import { sketch } from "./sketch.ts";
import { cssColour } from "./theme.ts";

// The caption's measures, in CSS pixels.
const FONT_SIZE = 14;
const LINE_HEIGHT = 20;
const MARGIN = 12;
/** A little over the average, so that a line is sure to fit. */
const LETTER_WIDTH = 0.56 * FONT_SIZE;
/** However narrow the picture, a line may hold this many. */
const LEAST_LETTERS = 10;

function wrap(caption: string, width: number): string[] {
  const letters = Math.max(LEAST_LETTERS, Math.floor((width - 2 * MARGIN) / LETTER_WIDTH));
  return caption.match(new RegExp(`\\S.{0,${letters}}(?=\\s|$)|\\S+`, "g")) ?? [];
}

function band(pen: Pen, fill: string, width: number, top: number, bottom: number): void {
  pen.shape({ fill }, (path) => {
    path.moveTo(0, top);
    path.lineTo(width, top);
    path.lineTo(width, bottom);
    path.lineTo(0, bottom);
    path.closePath();
  });
}

const heightWith = ({ camera }: Frame, lines: string[]) =>
  camera.height + lines.length * LINE_HEIGHT + MARGIN;

function compose(
  pen: Pen,
  frame: Frame,
  state: RenderState,
  lines: string[],
  drawPicture: () => void,
): void {
  const { width, height } = frame.camera;
  const { sea, paper, ink } = frame.theme;
  band(pen, cssColour(sea), width, 0, height);
  drawPicture();
  drawOverlay(pen, frame, state);
  band(pen, cssColour(paper), width, height, heightWith(frame, lines));
  const lettering = { ink: cssColour(ink), halo: cssColour(paper), size: FONT_SIZE };
  for (const [at, line] of lines.entries())
    pen.text(line, MARGIN, height + (at + 1) * LINE_HEIGHT, lettering);
}

export function toSvg(frame: Frame, state: RenderState, caption: string): Blob {
  const lines = wrap(caption, frame.camera.width);
  const width = frame.camera.width;
  const height = heightWith(frame, lines);
  const svg = addSvg(undefined, "svg", {
    width,
    height,
    viewBox: `0 0 ${width} ${height}`,
    role: "img",
  });
  addSvg(svg, "title", {}, caption);
  const pen = svgPen(svg);
  compose(pen, frame, state, lines, () => sketch(pen, frame, state));
  return new Blob([new XMLSerializer().serializeToString(svg)], { type: "image/svg+xml" });
}

/** `picture` must have been drawn in this same task, or WebGL will have cleared it. */
export function toPng(
  frame: Frame,
  state: RenderState,
  caption: string,
  picture: HTMLCanvasElement,
): Promise<Blob> {
  const { camera, density } = frame;
  const canvas = document.createElement("canvas");
  const lines = wrap(caption, camera.width);
  Object.assign(canvas, {
    width: picture.width,
    height: Math.round(density * heightWith(frame, lines)),
  });
  compose(canvasPen(canvas, density), frame, state, lines, () =>
    canvas.getContext("2d")?.drawImage(picture, 0, 0, camera.width, camera.height),
  );
  return new Promise((resolve, reject) =>
    canvas.toBlob((blob) => (blob ? resolve(blob) : reject(new Error("the picture is too large")))),
  );
}
