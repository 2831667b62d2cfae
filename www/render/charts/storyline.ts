/** A line for each entity, across time. Lines run side by side while they are in one bundle. */
import { box, type Pen } from "../pen/pens.ts";
import { BAND_STRENGTH } from "../state/measures.ts";
import { cssColour, mix, palette, type Theme } from "../state/theme.ts";
import {
  type Chart,
  LABEL_GAP,
  LABEL_SIZE,
  labelBefore,
  letteringOf,
  type Room,
  shortened,
  widestOf,
} from "./chart.ts";

// Lengths are in CSS pixels.
const MARGIN = 12;
/** Between the labels, and between the lines of a bundle. */
const PITCH = { least: 4, inFile: 15, most: 36, bundled: 4 };
/** Within a bundle, lines are at most this share of a pitch apart. */
const TIGHT = 0.4;
/** More lines than the most cannot be followed by eye. */
const LINES = { least: 12, most: 40 };
const LONGEST_LABEL = 130;
/** In this, each line goes from its label to its first place. */
const LEAD = 22;
const AXIS_HEIGHT = 22;
const LINE_WIDTH = 1.75;
/** A bundle's band reaches this far past its lines. */
const BAND_MARGIN = 3.5;
export const FILE_WIDTH = 1000;

export interface StorylineData {
  labels: string[];
  /** The class of each line's colour, from 1; 0 is neutral. */
  tints: number[];
  /** For each of some even steps of time, the lines that are present, in ascending bundles. */
  steps: number[][][];
  /** Times are shares of the period. */
  ticks: { share: number; label: string }[];
  playhead: number | undefined;
  /** The lines to stress, and between which times. */
  chosen: { lines: number[]; from: number; to: number } | undefined;
}

/**
 * Each line's height in one step, in pitches from the first label; NaN if it is absent. A bundle
 * lies as near to the middle of its labels as it can, a pitch from the next. `tight` is the distance
 * within one. Bundles that would meet are pooled, as in isotonic regression.
 */
export function heightsOf(bundles: number[][], length: number, tight: number): number[] {
  const middleOf = (lines: number[]) => lines.reduce((sum, line) => sum + line) / lines.length;
  const pools: { lines: { line: number; below: number }[]; shift: number }[] = [];
  let below = 0;
  for (const bundle of bundles.toSorted((a, b) => middleOf(a) - middleOf(b))) {
    // `below` is where a line would be if all were packed against the top.
    let lines = bundle.map((line, at) => ({ line, below: below + at * tight }));
    below += (bundle.length - 1) * tight + 1;
    const shiftOf = () => middleOf(lines.map(({ line, below }) => line - below));
    while ((pools.at(-1)?.shift ?? -Infinity) > shiftOf())
      lines = [...(pools.pop()?.lines ?? []), ...lines];
    pools.push({ lines, shift: shiftOf() });
  }
  const heights = new Array<number>(length).fill(Number.NaN);
  for (const { lines, shift } of pools) {
    const kept = Math.max(0, Math.min(shift, length - below));
    for (const { line, below } of lines) heights[line] = below + kept;
  }
  return heights;
}

/** How many lines can each have a label. */
export function linesFitting(room: Room | undefined): number {
  const fitting = room ? Math.floor((room.height - AXIS_HEIGHT) / (LABEL_SIZE + 1)) : Infinity;
  return Math.max(LINES.least, Math.min(LINES.most, fitting));
}

/** With no `room`, it takes what suits a file. */
export function layOutStoryline(data: StorylineData, room: Room | undefined): Chart {
  const { steps, tints, chosen } = data;
  const labels = data.labels.map((label) => shortened(label, LONGEST_LABEL));
  const width = room?.width ?? FILE_WIDTH;
  const fitting = room
    ? (room.height - AXIS_HEIGHT - LABEL_SIZE / 2) / labels.length
    : PITCH.inFile;
  const pitch = Math.max(PITCH.least, Math.min(PITCH.most, fitting));
  const start = MARGIN + widestOf(labels) + LABEL_GAP;
  const [left, right] = [start + LEAD, width - MARGIN];
  const top = room ? LABEL_SIZE / 3 : MARGIN;
  const bottom = top + pitch * labels.length;
  const tight = Math.min(TIGHT, PITCH.bundled / pitch);
  // Where the lines are too close for all their labels, only some have one.
  const labelEvery = Math.ceil(LABEL_SIZE / pitch);
  const step = (right - left) / steps.length;
  const xAt = (share: number) => left + share * (right - left);
  const yOf = (height: number) => top + (height + 0.5) * pitch;
  const ys = steps.map((bundles) => heightsOf(bundles, labels.length, tight).map(yOf));

  /** A line is level through a step, and bends between the middles of two. */
  function trace(pen: Pen, line: number, colour: string, lineWidth: number, opacity: number): void {
    pen.shape({ stroke: colour, width: lineWidth, opacity }, (path) => {
      for (const [at, { [line]: y }] of ys.entries()) {
        if (Number.isNaN(y)) continue;
        const border = left + at * step;
        const before = ys[at - 1]?.[line] ?? Number.NaN;
        if (Number.isNaN(before)) path.moveTo(border, y);
        else if (before !== y) path.bezierCurveTo(border, before, border, y, border + step / 2, y);
        const after = ys[at + 1]?.[line] ?? Number.NaN;
        if (after !== y) path.lineTo(border + (Number.isNaN(after) ? step : step / 2), y);
      }
    });
    // From its label, and across the steps in which it is absent.
    pen.shape({ stroke: colour, opacity: opacity / 2, dashes: [1.5, 3] }, (path) => {
      let from = { x: start, y: yOf(line), at: -2 };
      for (const [at, { [line]: y }] of ys.entries()) {
        if (Number.isNaN(y)) continue;
        const border = left + at * step;
        if (at > from.at + 1) {
          const bend = Math.max(from.x, border - LEAD);
          path.moveTo(from.x, from.y);
          path.lineTo(bend, from.y);
          path.bezierCurveTo((bend + border) / 2, from.y, (bend + border) / 2, y, border, y);
        }
        from = { x: border + step, y, at };
      }
    });
  }

  function drawAxis(pen: Pen, theme: Theme): void {
    pen.shape({ stroke: cssColour(theme.rule) }, (path) => {
      for (const { share } of data.ticks) {
        path.moveTo(xAt(share), top);
        path.lineTo(xAt(share), bottom + LABEL_GAP);
      }
    });
    for (const { share, label } of data.ticks) {
      const x = Math.min(xAt(share), width - widestOf([label]) / 2 - 2);
      pen.text(label, x, bottom + LABEL_GAP + LABEL_SIZE, {
        ...letteringOf(theme, theme.muted),
        isCentred: true,
      });
    }
  }

  function draw(pen: Pen, theme: Theme): void {
    const colours = palette(theme).map(cssColour);
    const isStressed = (line: number) => !chosen || chosen.lines.includes(line);
    if (chosen) {
      const [from, to] = [chosen.from, chosen.to].map((share) =>
        xAt(Math.max(0, Math.min(1, share))),
      );
      pen.shape({ fill: cssColour(theme.mid), opacity: 0.07 }, (path) =>
        box(path, from, top, to, bottom),
      );
    }
    drawAxis(pen, theme);
    pen.shape({ fill: cssColour(mix(theme.paper, theme.mid, BAND_STRENGTH)) }, (path) => {
      for (const [at, bundles] of steps.entries()) {
        for (const lines of bundles.filter((own) => own.length > 1)) {
          const [first, last] = [ys[at][lines[0]], ys[at][lines[lines.length - 1]]];
          box(
            path,
            left + at * step,
            first - BAND_MARGIN,
            left + (at + 1) * step,
            last + BAND_MARGIN,
          );
        }
      }
    });
    for (const [line, label] of labels.entries()) {
      const colour = colours[tints[line]];
      trace(
        pen,
        line,
        colour,
        Math.min(LINE_WIDTH, (tight * pitch) / 2),
        isStressed(line) ? 1 : 0.25,
      );
      pen.shape({ fill: colour }, (path) =>
        path.arc(start, yOf(line), Math.min(2.5, pitch / 3), 0, 2 * Math.PI),
      );
      if (line % labelEvery === 0) labelBefore(pen, label, start, yOf(line), theme);
    }
    const { playhead = Number.NaN } = data;
    if (playhead >= 0 && playhead <= 1)
      pen.shape({ fill: cssColour(theme.ink) }, (path) =>
        box(path, xAt(playhead) - 0.75, top, xAt(playhead) + 0.75, bottom),
      );
  }

  return {
    width,
    height: bottom + AXIS_HEIGHT,
    draw,
    spotAt([x, y]) {
      const at = Math.floor((x - left) / step);
      const distances = (ys[at] ?? []).map(
        (own) => Math.abs(own - y) || (own === y ? 0 : Infinity),
      );
      const least = Math.min(...distances);
      return least <= pitch / 2 ? [distances.indexOf(least), at] : undefined;
    },
  };
}
