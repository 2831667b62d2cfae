/** Traces points, results and outlines in pixels, for one copy of the world. */
import type { Camera } from "./camera.ts";
import { type Layout, placeBeside } from "./layout.ts";

export type Pixel = [x: number, y: number];
export type Trace = Pick<CanvasPath, "moveTo" | "lineTo" | "bezierCurveTo" | "arc" | "closePath">;

/** CSS pixels beyond the canvas, from which no line reaches into it. */
const MARGIN = 4;

export class Viewport {
  readonly #camera: Camera;
  readonly #layout: Layout;
  readonly #shift: number;

  constructor(camera: Camera, layout: Layout, shift: number) {
    this.#camera = camera;
    this.#layout = layout;
    this.#shift = shift;
  }

  /** CSS pixels in a unit of the layout. */
  get scale(): number {
    return this.#camera.transform.k;
  }

  pixel(x: number, y: number): Pixel {
    return this.#camera.transform.apply([x + this.#shift, y]);
  }

  /** The place in the layout that a pixel shows. */
  place(pixel: Pixel): [x: number, y: number] {
    const [x, y] = this.#camera.transform.invert(pixel);
    return [x - this.#shift, y];
  }

  /** The pixel of a row. On a map, in the copy of the world that is nearest to the row `first`. */
  at(row: number, first = row): Pixel {
    return this.pixel(...placeBeside(this.#layout, row, first));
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

  /** Traces straight lines. `lines` has the two ends of each, as indices of `corners`. */
  edges(path: Trace, corners: Pixel[], lines: number[]): void {
    for (const [end, place] of lines.entries())
      path[end % 2 ? "lineTo" : "moveTo"](...corners[place]);
  }

  /** Traces lines of x and y in turn. Parts beyond one side of the canvas are cut short. */
  polylines(path: Trace, lines: number[][], isClosed: boolean): void {
    const [left, top] = this.place([-MARGIN, -MARGIN]);
    const [right, bottom] = this.place([this.#camera.width + MARGIN, this.#camera.height + MARGIN]);
    // A bit for each side that a corner is beyond.
    const sidesOf = (x: number, y: number) =>
      (x < left ? 1 : 0) | (x > right ? 2 : 0) | (y < top ? 4 : 0) | (y > bottom ? 8 : 0);
    for (const line of lines) {
      const kept = [0];
      let sides = sidesOf(line[0], line[1]);
      let sidesOfAll = sides;
      for (let at = 2; at < line.length; at += 2) {
        const own = sidesOf(line[at], line[at + 1]);
        // While all since the last corner kept are beyond one side, this one replaces the one before.
        if (sides & own && kept.length > 1) {
          kept.pop();
          sides &= own;
        } else sides = own & sidesOf(line[at - 2], line[at - 1]);
        kept.push(at);
        sidesOfAll &= own;
      }
      if (sidesOfAll) continue;
      for (const at of kept) path[at ? "lineTo" : "moveTo"](...this.pixel(line[at], line[at + 1]));
      if (isClosed) path.closePath();
    }
  }
}
