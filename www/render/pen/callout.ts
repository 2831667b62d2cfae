/** A few words in a box, with a line to the result that they are about. */
import type { Camera } from "../geometry/camera.ts";
import type { Bounds } from "../geometry/layout.ts";
import type { Pixel } from "../geometry/viewport.ts";
import { cssColour, type Theme } from "../state/theme.ts";
import { box, type Pen, textWidth } from "./pens.ts";

export interface Callout {
  text: string;
  /** The pixel that the line points at. */
  tip: Pixel;
  bounds: Bounds;
}

// Lengths are in CSS pixels.
const TEXT = { size: 12, down: 4, padding: 7 };
const HEIGHT = 22;
/** From the tip to the middle of the box. */
const RISE = 64;
/** From the box to the picture's sides, where the buttons and the legend are. */
const MARGIN = 50;
const LEAST_WORDS = 4;

/** As much of the text as there is room for. Undefined if too few words fit to be of use. */
export function fitted(whole: string, camera: Camera): string | undefined {
  const room = camera.width - 2 * (TEXT.padding + MARGIN);
  if (textWidth(whole, TEXT.size) <= room) return whole;
  for (let words = whole.split(" "); words.pop() && words.length >= LEAST_WORDS; ) {
    const text = `${words.join(" ")} …`;
    if (textWidth(text, TEXT.size) <= room) return text;
  }
  return undefined;
}

/** A callout that points at the highest of the corners. Undefined if that is out of sight. */
export function placeCallout(text: string, corners: Pixel[], camera: Camera): Callout | undefined {
  const [x, y] = corners.reduce((top, corner) => (corner[1] < top[1] ? corner : top));
  const isInside = x > 0 && x < camera.width && y > 0 && y < camera.height;
  if (!isInside) return undefined;
  const half = textWidth(text, TEXT.size) / 2 + TEXT.padding;
  const middle = Math.min(camera.width - MARGIN - half, Math.max(MARGIN + half, x));
  const lowest = Math.max(HEIGHT, camera.height - MARGIN - HEIGHT / 2);
  const level = y - RISE > MARGIN ? y - RISE : Math.min(lowest, y + RISE);
  const bounds: Bounds = [middle - half, level - HEIGHT / 2, middle + half, level + HEIGHT / 2];
  return { text, tip: [x, y], bounds };
}

export function drawCallout(pen: Pen, theme: Theme, { text, tip, bounds }: Callout): void {
  const [left, top, right, bottom] = bounds;
  const [x, y] = [(left + right) / 2, (top + bottom) / 2];
  const ink = cssColour(theme.ink);
  const paper = cssColour(theme.paper);
  pen.shape({ stroke: ink }, (path) => {
    path.moveTo(...tip);
    path.lineTo(x, y);
  });
  pen.shape({ fill: paper, stroke: cssColour(theme.coast) }, (path) => box(path, ...bounds));
  pen.text(text, x, y + TEXT.down, { ink, halo: paper, size: TEXT.size, isCentred: true });
}
