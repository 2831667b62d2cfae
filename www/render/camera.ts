/** Pan and zoom, by mouse, touch and keyboard. It keeps its centre when the canvas is resized. */
import { select } from "d3-selection";
import { type ZoomTransform, zoom, zoomIdentity } from "d3-zoom";
import { type Bounds, WORLD } from "./layout.ts";

const PAN_KEYS: Record<string, [number, number]> = {
  ArrowLeft: [1, 0],
  ArrowRight: [-1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

export class Camera {
  /** In CSS pixels. */
  width = 0;
  height = 0;
  /** From layout coordinates to CSS pixels. */
  transform: ZoomTransform = zoomIdentity;
  #home: Bounds = [-1, -1, 1, 1];
  #wraps = false;
  #isAtHome = true;
  readonly #zoom = zoom<HTMLElement, unknown>();
  readonly #surface;

  constructor(surface: HTMLElement, onMove: () => void) {
    this.#zoom.extent(() => [
      [0, 0],
      [this.width, this.height],
    ]);
    this.#zoom.on("zoom", ({ transform }) => {
      this.transform = transform;
      this.#isAtHome = false;
      onMove();
    });
    this.#surface = select(surface).call(this.#zoom);
    this.#surface.on("keydown", (event: KeyboardEvent) => this.#press(event));
  }

  #press(event: KeyboardEvent): void {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const pan = PAN_KEYS[event.key]?.map((sign) => (60 * sign) / this.transform.k);
    if (pan) this.#surface.call(this.#zoom.translateBy, pan[0], pan[1]);
    else if (event.key === "+" || event.key === "=") this.zoomBy(1.5);
    else if (event.key === "-") this.zoomBy(1 / 1.5);
    else if (event.key === "0") this.goHome();
    else return;
    event.preventDefault();
  }

  setHome(home: Bounds, wraps: boolean): void {
    this.#home = home;
    this.#wraps = wraps;
    this.goHome();
  }

  goHome(): void {
    const [left, top, right, bottom] = this.#home;
    const least = this.#wraps ? 0.002 : 1;
    const fit = (pixels: number, side: number) => Math.max(pixels, 1) / Math.max(side, least);
    const scale = 0.86 * Math.min(fit(this.width, right - left), fit(this.height, bottom - top));
    // Further in, single precision would start to show.
    this.#zoom.scaleExtent(this.#wraps ? [Math.min(scale, 0.8), 1e6] : [scale / 4, scale * 1e4]);
    this.#look((left + right) / 2, (top + bottom) / 2, scale);
    this.#isAtHome = true;
  }

  #look(x: number, y: number, scale: number): void {
    const transform = zoomIdentity
      .translate(this.width / 2, this.height / 2)
      .scale(scale)
      .translate(-x, -y);
    this.#surface.call(this.#zoom.transform, transform);
  }

  zoomBy(factor: number): void {
    this.#surface.call(this.#zoom.scaleBy, factor);
  }

  resize(width: number, height: number): void {
    const [x, y] = this.centre;
    [this.width, this.height] = [width, height];
    if (this.#isAtHome) this.goHome();
    else this.#look(x, y, this.transform.k);
  }

  get centre(): [number, number] {
    return this.transform.invert([this.width / 2, this.height / 2]);
  }

  /** How far to shift x for each copy of the world that may be in sight. */
  shifts(west = -WORLD / 2, east = WORLD / 2): number[] {
    if (!this.#wraps) return [0];
    const first = Math.ceil((this.transform.invertX(0) - east) / WORLD);
    const last = Math.floor((this.transform.invertX(this.width) - west) / WORLD);
    return Array.from({ length: Math.max(0, last - first + 1) }, (_, at) => (first + at) * WORLD);
  }
}
