/** A square table as a heat map, with the same labels down its side and along its top. */
import { box, type Pen } from "../pen/pens.ts";
import { type Colour, cssColour, heatColour, type Theme } from "../state/theme.ts";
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
/** A cell is `labelled` or higher if its row has a label. A wide one has its value written in it. */
const CELL = { least: 1.5, labelled: 10, inFile: 14, most: 40, wide: 88, written: 16 };
/** The most that a label may take. On screen, one along the top takes a share of the height at most. */
const LABEL = { onScreen: 130, inFile: 220, shareOfHeight: 0.22 };
/** In a file, the cells together are about this wide, unless they must be wider. */
const FILE_SIDE = 520;
/** The colours are drawn in this many steps, each as one shape. */
const SHADES = 48;
/** Past this share of the ramp, a cell is written on in the paper's colour. */
const DARK = 0.3;

export interface MatrixCell {
  /** From 0 to 1 along the ramp. */
  share: number;
  /** Its value, if there may be room for that. */
  text: string | undefined;
  hasDot: boolean;
}

export interface MatrixData {
  labels: string[];
  cellAt(row: number, column: number): MatrixCell | undefined;
  /** Whether a row can have anything to do with itself, as a category can. */
  hasDiagonal: boolean;
  /** The cell to outline. */
  chosen: [row: number, column: number] | undefined;
}

interface Grid {
  left: number;
  top: number;
  cellWidth: number;
  cellHeight: number;
  /** None if the rows are too low for them. */
  sideLabels: string[];
  topLabels: string[];
  isUpright: boolean;
}

function gridOf(labels: string[], room: Room | undefined): Grid {
  const { length } = labels;
  const longest = room ? LABEL.onScreen : LABEL.inFile;
  const sideLabels = labels.map((label) => shortened(label, longest));
  const left = MARGIN + widestOf(sideLabels) + LABEL_GAP;
  const across = ((room?.width ?? left + MARGIN + FILE_SIDE) - left - MARGIN) / length;
  const isUpright = Math.min(across, CELL.wide) < widestOf(sideLabels) + LABEL_GAP;
  const tallest =
    room && isUpright ? Math.min(longest, LABEL.shareOfHeight * room.height) : longest;
  const topLabels = labels.map((label) => shortened(label, tallest));
  const top = (room ? 0 : MARGIN) + (isUpright ? widestOf(topLabels) : LABEL_SIZE) + LABEL_GAP + 2;
  const down = room ? (room.height - top - 2) / length : Math.max(CELL.inFile, FILE_SIDE / length);
  const cellHeight = Math.min(CELL.most, down, room ? across : Infinity);
  if (room && cellHeight < CELL.labelled) {
    // The columns are in the order of the rows, so their labels are the first to go.
    const low = Math.min((room.height - 2) / length, CELL.most);
    const hasSide = Math.min(low, 2 * across) >= CELL.labelled;
    const start = hasSide ? left : MARGIN;
    const wide = Math.max(CELL.least, Math.min(2 * low, (room.width - start - MARGIN) / length));
    const labelled = { sideLabels: hasSide ? sideLabels : [], topLabels: [], isUpright };
    const high = Math.max(CELL.least, hasSide ? low : Math.min(low, wide));
    return { left: start, top: 1, cellWidth: wide, cellHeight: high, ...labelled };
  }
  const widest = cellHeight >= CELL.written ? CELL.wide : 2 * cellHeight;
  const cellWidth = Math.max(cellHeight, Math.min(across, widest));
  return { left, top, cellWidth, cellHeight, sideLabels, topLabels, isUpright };
}

function drawLabels(pen: Pen, grid: Grid, theme: Theme): void {
  const { left, top, cellWidth, cellHeight, isUpright } = grid;
  for (const [row, label] of grid.sideLabels.entries())
    labelBefore(pen, label, left, top + (row + 0.5) * cellHeight, theme);
  for (const [column, label] of grid.topLabels.entries()) {
    const x = left + (column + 0.5) * cellWidth + (isUpright ? LABEL_SIZE / 3 : 0);
    pen.text(label, x, top - LABEL_GAP, {
      ...letteringOf(theme),
      isUpright,
      isCentred: !isUpright,
    });
  }
}

/** With no `room`, it takes what a file needs for every label. */
export function layOutMatrix(data: MatrixData, room: Room | undefined): Chart {
  const { length } = data.labels;
  const grid = gridOf(data.labels, room);
  const { left, top, cellWidth, cellHeight } = grid;
  const [right, bottom] = [left + length * cellWidth, top + length * cellHeight];
  const cells = [...data.labels.keys()].flatMap((row) =>
    [...data.labels.keys()].flatMap((column) => {
      const cell = data.cellAt(row, column);
      return cell ? [{ ...cell, x: left + column * cellWidth, y: top + row * cellHeight }] : [];
    }),
  );
  const gap = cellHeight >= CELL.labelled ? 0.5 : 0;
  const isWritten =
    cellHeight >= CELL.written &&
    cells.every(({ text }) => text && widestOf([text]) + 2 * LABEL_GAP <= cellWidth);

  function draw(pen: Pen, theme: Theme): void {
    const fill = (colour: Colour, some: { x: number; y: number }[]) =>
      pen.shape({ fill: cssColour(colour) }, (path) => {
        for (const { x, y } of some)
          box(path, x + gap, y + gap, x + cellWidth - gap, y + cellHeight - gap);
      });
    const diagonal = data.labels.map((_, at) => ({
      x: left + at * cellWidth,
      y: top + at * cellHeight,
    }));
    if (!data.hasDiagonal) fill(theme.rule, diagonal);
    const shadeOf = ({ share }: MatrixCell) => Math.round(SHADES * Math.sqrt(share));
    for (const shade of new Set(cells.map(shadeOf))) {
      const alike = cells.filter((cell) => shadeOf(cell) === shade);
      fill(heatColour(theme, (shade / SHADES) ** 2), alike);
    }
    for (const { x, y, share, text, hasDot } of cells) {
      const ink = share > DARK ? theme.paper : theme.ink;
      const [middle, level] = [x + cellWidth / 2, y + cellHeight / 2];
      const lettering = { ...letteringOf(theme, ink), isCentred: true };
      if (isWritten && text) pen.text(text, middle, level + LABEL_SIZE / 3, lettering);
      if (!hasDot) continue;
      const dot = {
        x: isWritten ? x + cellWidth - LABEL_GAP : middle,
        radius: Math.min(2.2, cellHeight / 4),
      };
      pen.shape({ fill: cssColour(ink) }, (path) =>
        path.arc(dot.x, level, dot.radius, 0, 2 * Math.PI),
      );
    }
    pen.shape({ stroke: cssColour(theme.rule) }, (path) => box(path, left, top, right, bottom));
    drawLabels(pen, grid, theme);
    if (!data.chosen) return;
    const [row, column] = data.chosen;
    pen.shape({ stroke: cssColour(theme.removed), width: 2 }, (path) => {
      for (const [down, across] of [
        [row, column],
        [column, row],
      ]) {
        const [x, y] = [left + across * cellWidth, top + down * cellHeight];
        box(path, x, y, x + cellWidth, y + cellHeight);
      }
    });
  }

  return {
    width: right + MARGIN,
    height: bottom + 1,
    draw,
    spotAt([x, y]) {
      const isInside = left <= x && x < right && top <= y && y < bottom;
      return isInside
        ? [Math.floor((y - top) / cellHeight), Math.floor((x - left) / cellWidth)]
        : undefined;
    },
  };
}
