/** Lays out the sentence, the legend, the scale and the credits beneath a saved picture. */
import type { Caption, LegendItem, ScaleBar } from "../state/legend.ts";
import { BAND_STRENGTH, DASHES, GAP_DASHES, TRAIL_PALENESS } from "../state/measures.ts";
import {
  type Colour,
  cssColour,
  heatColour,
  mix,
  palette,
  rampColour,
  type Theme,
} from "../state/theme.ts";
import { box, type Pen, textWidth } from "./pens.ts";

// In CSS pixels.
const SIZES = { sentence: 14, legend: 12, smallPrint: 11 };
const LINE_HEIGHT = 20;
const MARGIN = 12;
/** Between a mark and its words, and between items. */
const GAPS = { mark: 5, item: 16 };
const MARK_WIDTHS = { ramp: 72, line: 22, spot: 10 };
/** From the baseline up to the middle of a mark. */
const MARK_RISE = 4;

/** Something that is not broken across lines. `y` is the baseline. */
interface Piece {
  width: number;
  draw(pen: Pen, x: number, y: number): void;
}

function words(text: string, size: number, colour: Colour, theme: Theme): Piece {
  const lettering = { ink: cssColour(colour), halo: cssColour(theme.paper), size };
  return { width: textWidth(text, size), draw: (pen, x, y) => pen.text(text, x, y, lettering) };
}

function row(pieces: Piece[], gap: number): Piece {
  return {
    width: pieces.reduce((sum, { width }) => sum + width + gap, -gap),
    draw(pen, x, y) {
      let left = x;
      for (const piece of pieces) {
        piece.draw(pen, left, y);
        left += piece.width + gap;
      }
    },
  };
}

/** Gathers items into lines, each as long as `fits` allows. */
function intoLines<Item>(items: Item[], fits: (line: Item[]) => boolean): Item[][] {
  const lines: Item[][] = [];
  for (const item of items) {
    const last = lines.at(-1);
    if (last && fits([...last, item])) last.push(item);
    else lines.push([item]);
  }
  return lines;
}

function ramp(colourAt: (share: number) => Colour): Piece {
  const width = MARK_WIDTHS.ramp;
  const draw: Piece["draw"] = (pen, x, y) => {
    for (let at = 0; at < width; at += 2) {
      pen.shape({ fill: cssColour(colourAt(at / width)) }, (path) =>
        box(path, x + at, y - 2 * MARK_RISE, x + width, y),
      );
    }
  };
  return { width, draw };
}

function line(colour: Colour, dashes?: number[]): Piece {
  const width = MARK_WIDTHS.line;
  const draw: Piece["draw"] = (pen, x, y) =>
    pen.shape({ stroke: cssColour(colour), width: 1.5, dashes }, (path) => {
      path.moveTo(x, y - MARK_RISE);
      path.lineTo(x + width, y - MARK_RISE);
    });
  return { width, draw };
}

function spot(paint: "fill" | "stroke", colour: Colour, isRound: boolean): Piece {
  const width = MARK_WIDTHS.spot;
  const half = width / 2;
  const draw: Piece["draw"] = (pen, x, y) =>
    pen.shape({ [paint]: cssColour(colour) }, (path) => {
      if (isRound) path.arc(x + half, y - MARK_RISE, half, 0, 2 * Math.PI);
      else box(path, x, y - MARK_RISE - half, x + width, y - MARK_RISE + half);
    });
  return { width, draw };
}

function legendPiece({ mark, label, ends, tint = 0 }: LegendItem, theme: Theme): Piece {
  const trail = mix(theme.point, theme.paper, TRAIL_PALENESS.overAllTime);
  const marks: Record<LegendItem["mark"], Piece> = {
    ramp: ramp((share) => rampColour(theme, share)),
    heat: ramp((share) => heatColour(theme, share)),
    band: spot("fill", mix(theme.paper, theme.mid, BAND_STRENGTH), false),
    tints: ramp((share) => mix(theme.few, theme.many, share)),
    dot: spot("fill", palette(theme)[tint], true),
    edge: line(theme.edge),
    brief: line(theme.edge, DASHES),
    trail: line(trail),
    leader: line(theme.ink),
    gap: line(trail, GAP_DASHES),
    dashes: line(theme.approximate, DASHES),
    cell: spot("stroke", theme.point, false),
    ring: spot("stroke", theme.high, true),
  };
  const say = (text: string) => words(text, SIZES.legend, theme.ink, theme);
  const pieces = ends
    ? [say(`${label} ${ends[0]}`), marks[mark], say(ends[1])]
    : [marks[mark], say(label)];
  return row(pieces, GAPS.mark);
}

function scalePiece({ width, label }: ScaleBar, theme: Theme): Piece {
  const draw: Piece["draw"] = (pen, x, y) =>
    pen.shape({ stroke: cssColour(theme.ink) }, (path) => {
      path.moveTo(x, y - MARK_RISE);
      path.lineTo(x, y);
      path.lineTo(x + width, y);
      path.lineTo(x + width, y - MARK_RISE);
    });
  return row([{ width, draw }, words(label, SIZES.legend, theme.ink, theme)], GAPS.mark);
}

export interface CaptionLayout {
  height: number;
  draw(pen: Pen, top: number): void;
}

export function layOutCaption(caption: Caption, width: number, theme: Theme): CaptionLayout {
  const room = width - 2 * MARGIN;
  const paragraph = (text: string, size: number, colour: Colour) =>
    intoLines(
      text.split(" ").filter(Boolean),
      (line) => textWidth(line.join(" "), size) <= room,
    ).map((line) => words(line.join(" "), size, colour, theme));
  const keys = caption.legend.map((item) => legendPiece(item, theme));
  if (caption.scale) keys.push(scalePiece(caption.scale, theme));
  const lines = [
    ...paragraph(caption.sentence, SIZES.sentence, theme.ink),
    ...intoLines(keys, (line) => row(line, GAPS.item).width <= room).map((line) =>
      row(line, GAPS.item),
    ),
    ...paragraph(caption.names, SIZES.legend, theme.ink),
    ...paragraph(caption.smallPrint, SIZES.smallPrint, theme.muted),
  ];
  const height = lines.length * LINE_HEIGHT + MARGIN;
  return {
    height,
    draw(pen, top) {
      pen.shape({ fill: cssColour(theme.paper) }, (path) => box(path, 0, top, width, top + height));
      for (const [at, line] of lines.entries())
        line.draw(pen, MARGIN, top + (at + 1) * LINE_HEIGHT);
    },
  };
}
