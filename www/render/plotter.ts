/** Traces points, results and outlines in pixels, for one copy of the world. */
import type { Camera } from "./camera.ts";
import { type Layout, WORLD } from "./layout.ts";
import type { Trace } from "./pens.ts";

export type Pixel = [x: number, y: number];

export class Plotter {
  readonly #camera: Camera;
  readonly #layout: Layout;
  readonly #shift: number;

  constructor(camera: Camera, layout: Layout, shift: number) {
    this.#camera = camera;
    this.#layout = layout;
    this.#shift = shift;
  }

  pixel(x: number, y: number): Pixel {
    return this.#camera.transform.apply([x + this.#shift, y]);
  }

  /** The reverse. */
  place(pixel: Pixel): [x: number, y: number] {
    const [x, y] = this.#camera.transform.invert(pixel);
    return [x - this.#shift, y];
  }

  /** On a map, takes the copy of the row that is nearest to `first`. */
  at(row: number, first = row): Pixel {
    const { positions, kind } = this.#layout;
    const turns =
      kind === "map" ? Math.round((positions[2 * row] - positions[2 * first]) / WORLD) : 0;
    return this.pixel(positions[2 * row] - turns * WORLD, positions[2 * row + 1]);
  }

  corners(members: ArrayLike<number>): Pixel[] {
    return Array.from(members, (row) => this.at(row, members[0]));
  }

  /** Whether the box around some pixels meets the canvas. */
  isInSight(pixels: Pixel[], margin = 0): boolean {
    const meets = (axis: number, side: number) =>
      pixels.some((pixel) => pixel[axis] >= -margin) &&
      pixels.some((pixel) => pixel[axis] <= side + margin);
    return meets(0, this.#camera.width) && meets(1, this.#camera.height);
  }

  circle(path: Trace, [x, y]: Pixel, radius: number): void {
    if (!this.isInSight([[x, y]], radius)) return;
    path.moveTo(x + radius, y);
    path.arc(x, y, radius, 0, 2 * Math.PI);
  }

  /** `lines` has two places among the corners for each. */
  edges(path: Trace, corners: Pixel[], lines: number[]): void {
    for (const [end, place] of lines.entries())
      path[end % 2 ? "lineTo" : "moveTo"](...corners[place]);
  }

  /** Each line is a run of x and y. */
  runs(path: Trace, lines: number[][], isClosed: boolean): void {
    for (const line of lines) {
      const pixels = Array.from({ length: line.length / 2 }, (_, at) =>
        this.pixel(line[2 * at], line[2 * at + 1]),
      );
      if (!this.isInSight(pixels)) continue;
      for (const [at, pixel] of pixels.entries()) path[at ? "lineTo" : "moveTo"](...pixel);
      if (isClosed) path.closePath();
    }
  }
}

/** Positive if the way from `a` through `b` to `c` turns one way, and negative for the other. */
export function turn(a: Pixel, b: Pixel, c: Pixel): number {
  return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
}

export function distanceToLine([x, y]: Pixel, from: Pixel, to: Pixel): number {
  const across = to[0] - from[0];
  const down = to[1] - from[1];
  const along = ((x - from[0]) * across + (y - from[1]) * down) / (across ** 2 + down ** 2);
  const share = Math.min(1, Math.max(0, along || 0));
  return Math.hypot(from[0] + share * across - x, from[1] + share * down - y);
}

/** The corners of each face of a figure. */
export function facesOf(corners: Pixel[], faces: number[]): [Pixel, Pixel, Pixel][] {
  return Array.from({ length: faces.length / 3 }, (_, face) => [
    corners[faces[3 * face]],
    corners[faces[3 * face + 1]],
    corners[faces[3 * face + 2]],
  ]);
}
