/** The few marks that are drawn over the patterns: rings, and whatever is in focus. */
import type { Drawn } from "./drawn.ts";
import type { Frame } from "./gl.ts";
import { type Layout, WORLD } from "./layout.ts";
import { cssColour } from "./theme.ts";

export interface Focus {
  /** The points to mark. */
  rows: number[];
  /** The results to outline, by their members. */
  groups: ArrayLike<number>[];
  /** The outlines of the discs of radius r and of r(1 + ε). */
  discs?: [inner: number[][], outer: number[][]];
}

export function drawOverlay(
  paint: CanvasRenderingContext2D,
  { camera, theme, density }: Frame,
  { positions, kind }: Layout,
  drawn: Drawn,
  focus: Focus | undefined,
): void {
  paint.setTransform(density, 0, 0, density, 0, 0);
  paint.clearRect(0, 0, camera.width, camera.height);
  paint.lineJoin = "round";
  for (const shift of camera.shifts(-WORLD, WORLD)) {
    const pixel = (x: number, y: number) => camera.transform.apply([x + shift, y]);
    const at = (row: number, first = row) => {
      const turns =
        kind === "map" ? Math.round((positions[2 * row] - positions[2 * first]) / WORLD) : 0;
      return pixel(positions[2 * row] - turns * WORLD, positions[2 * row + 1]);
    };
    const stroke = (colour: string, width: number, trace: () => void, dashes: number[] = []) => {
      paint.beginPath();
      trace();
      Object.assign(paint, { strokeStyle: colour, lineWidth: width });
      paint.setLineDash(dashes);
      paint.stroke();
    };
    const circle = (row: number, radius: number) => {
      const [x, y] = at(row);
      if (x < -40 || x > camera.width + 40 || y < -40 || y > camera.height + 40) return;
      paint.moveTo(x + radius, y);
      paint.arc(x, y, radius, 0, 2 * Math.PI);
    };
    const outlines = (lines: number[][]) => () => {
      for (const line of lines) {
        paint.moveTo(...pixel(line[0], line[1]));
        for (let at = 2; at < line.length; at += 2) paint.lineTo(...pixel(line[at], line[at + 1]));
        paint.closePath();
      }
    };

    stroke(cssColour(theme.high, 0.85), 1.25, () => {
      for (const { row, count } of drawn.rings.values()) circle(row, ringRadius(count));
    });
    if (!focus) continue;
    stroke(cssColour(theme.approximate), 1.25, outlines(focus.discs?.[1] ?? []), [5, 4]);
    stroke(cssColour(theme.ink, 0.75), 1.25, outlines(focus.discs?.[0] ?? []));
    stroke(cssColour(theme.ink, 0.8), focus.groups.length > 12 ? 0.75 : 1.75, () => {
      for (const members of focus.groups) {
        drawn.figure.lines.forEach((place, end) => {
          paint[end % 2 ? "lineTo" : "moveTo"](...at(members[place], members[0]));
        });
      }
    });
    stroke(cssColour(theme.ink), 2, () => {
      for (const row of focus.rows) circle(row, 5);
    });
  }
}

export function ringRadius(count: number): number {
  return 3 + 1.4 * Math.log2(1 + count);
}
