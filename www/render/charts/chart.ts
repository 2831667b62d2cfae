/** A picture that is no map: it is laid out once, and drawn with any pen, on screen or into a file. */
import type { Pixel } from "../geometry/viewport.ts";
import { type CaptionLayout, layOutCaption } from "../pen/caption.ts";
import { box, type Pen, textWidth } from "../pen/pens.ts";
import { pngOf, svgOf } from "../picture-files.ts";
import type { Caption } from "../state/legend.ts";
import { cssColour, type Theme } from "../state/theme.ts";

/** In CSS pixels. */
export interface Room {
  width: number;
  height: number;
}

export interface Chart extends Room {
  draw(pen: Pen, theme: Theme): void;
  /** The row and the column under a pixel. */
  spotAt(pixel: Pixel): [row: number, column: number] | undefined;
}

export const LABEL_SIZE = 11;
/** Between a label and what it names. */
export const LABEL_GAP = 6;
/** Round a chart in a file, and the least width of that, for its caption. */
const FILE = { margin: 12, leastWidth: 640, density: 3 };

/** Text that fits a width, with an ellipsis if it had to be cut. */
export function shortened(text: string, most: number): string {
  if (textWidth(text, LABEL_SIZE) <= most) return text;
  const letters = [...text].slice(0, most);
  while (letters.length > 1 && textWidth(`${letters.join("")}…`, LABEL_SIZE) > most) letters.pop();
  return `${letters.join("")}…`;
}

export const widestOf = (labels: string[]): number =>
  Math.max(0, ...labels.map((label) => textWidth(label, LABEL_SIZE)));

export const letteringOf = (theme: Theme, ink = theme.ink) => ({
  ink: cssColour(ink),
  size: LABEL_SIZE,
});

/** A label that ends just before `right`, and is level with `middle`. */
export function labelBefore(pen: Pen, text: string, right: number, middle: number, theme: Theme) {
  const left = right - LABEL_GAP - textWidth(text, LABEL_SIZE);
  pen.text(text, left, middle + LABEL_SIZE / 3, letteringOf(theme));
}

export async function chartFile(
  chart: Chart,
  caption: Caption,
  theme: Theme,
  format: "png" | "svg",
): Promise<Blob> {
  const { margin, leastWidth, density } = FILE;
  const width = Math.ceil(Math.max(leastWidth, chart.width + margin));
  const words: CaptionLayout = layOutCaption(caption, width, theme);
  const top = Math.ceil(chart.height + margin);
  const draw = (pen: Pen) => {
    pen.shape({ fill: cssColour(theme.paper) }, (path) => box(path, 0, 0, width, top));
    chart.draw(pen, theme);
    words.draw(pen, top);
  };
  const size = { width, height: top + words.height };
  return format === "svg" ? svgOf(size, caption.sentence, draw) : pngOf(size, density, draw);
}
