/** Pan and zoom, by mouse, touch and keyboard. The centre stays when the canvas is resized. */
import { interpolateZoom } from "d3-interpolate";
import { select } from "d3-selection";
import { type ZoomTransform, zoom, zoomIdentity } from "d3-zoom";
import { type Bounds, nearestCopy, WORLD } from "./layout.ts";

/** CSS pixels that an arrow key pans by. */
const PAN_STEP = 60;
const KEY_ZOOM = 1.5;
/** At home the points fill this share of the canvas. */
const HOME_FILL = 0.86;
/** Points at one spot are shown as if they were this far apart: about 200 m on a map. */
const LEAST_SIDE = { map: 0.002, plane: 1 };
/** The limits of a map's scale, in pixels to a degree. At `near`, a pixel is about a millimetre. */
const MAP_SCALES = { far: 0.8, near: 1e8 };
/** The limits of the scale on a plane, as multiples of the scale at home. */
const PLANE_SCALES = { far: 0.25, near: 1e8 };
/** A notch of a wheel doubles the scale at most this many times, even with Ctrl held. */
const MOST_WHEEL = 0.5;
const FLIGHT_MILLISECONDS = 600;

const PAN_KEYS: Record<string, [x: number, y: number]> = {
  ArrowLeft: [1, 0],
  ArrowRight: [-1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

/** What is in sight: the centre, and the length of the shorter side, in layout coordinates. */
export interface Viewpoint {
  x: number;
  y: number;
  span: number;
}

export const isMotionReduced = (): boolean =>
  matchMedia("(prefers-reduced-motion: reduce)").matches;

export class Camera {
  /** The size of the picture, in CSS pixels. */
  width = 0;
  height = 0;
  /** From layout coordinates to CSS pixels. */
  transform: ZoomTransform = zoomIdentity;
  /** Whether a plain wheel is left to scroll the page. */
  wheelNeedsCtrl = false;
  #home: Bounds = [-1, -1, 1, 1];
  #wraps = false;
  /** Undefined while the camera is at home. */
  viewpoint: Viewpoint | undefined;
  /** Whether this class, and not a user, is moving the camera. */
  #isPlacing = false;
  #flight = 0;
  #homeScale = 1;
  readonly #zoom = zoom<HTMLElement, unknown>();
  readonly #surface;

  constructor(surface: HTMLElement, onMove: () => void) {
    this.#zoom.extent(() => [
      [0, 0],
      [this.width, this.height],
    ]);
    const usualFilter = this.#zoom.filter();
    const usualDelta = this.#zoom.wheelDelta();
    this.#zoom.filter((event) =>
      event.type === "wheel" && this.wheelNeedsCtrl
        ? event.ctrlKey || event.metaKey
        : usualFilter.call(surface, event, undefined),
    );
    this.#zoom.wheelDelta((event) => {
      const delta: number = Reflect.apply(usualDelta, surface, [event]);
      return Math.max(-MOST_WHEEL, Math.min(MOST_WHEEL, delta));
    });
    this.#zoom.on("zoom", ({ transform }) => {
      this.transform = transform;
      if (!this.#isPlacing) {
        this.stop();
        this.viewpoint = this.sight;
      }
      onMove();
    });
    this.#surface = select(surface).call(this.#zoom);
    this.#surface.on("keydown", (event: KeyboardEvent) => this.#press(event));
  }

  #press(event: KeyboardEvent): void {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const pan = PAN_KEYS[event.key]?.map((sign) => (PAN_STEP * sign) / this.transform.k);
    if (pan) this.#surface.call(this.#zoom.translateBy, pan[0], pan[1]);
    else if (event.key === "+" || event.key === "=") this.zoomBy(KEY_ZOOM);
    else if (event.key === "-") this.zoomBy(1 / KEY_ZOOM);
    else if (event.key === "0") this.goHome();
    else return;
    event.preventDefault();
  }

  get home(): Bounds {
    return this.#home;
  }

  /** Goes over to other layout coordinates, given the home and the viewpoint in those. */
  reframe(home: Bounds, viewpoint: Viewpoint | undefined): void {
    this.#home = home;
    this.#place(viewpoint);
  }

  setHome(home: Bounds, wraps: boolean): void {
    this.#home = home;
    this.#wraps = wraps;
    this.#place(this.viewpoint);
  }

  get #side(): number {
    return Math.max(1, Math.min(this.width, this.height));
  }

  goHome(): void {
    this.look(undefined);
  }

  look(viewpoint: Viewpoint | undefined): void {
    this.stop();
    this.#place(viewpoint);
  }

  #place(viewpoint: Viewpoint | undefined): void {
    const [left, top, right, bottom] = this.#home;
    const isOneSpot = left === right && top === bottom;
    const least = isOneSpot ? LEAST_SIDE[this.#wraps ? "map" : "plane"] : 0;
    const fit = (pixels: number, side: number) => Math.max(pixels, 1) / Math.max(side, least);
    const fitting = Math.min(fit(this.width, right - left), fit(this.height, bottom - top));
    const home = Math.min(MAP_SCALES.near, HOME_FILL * fitting);
    this.#homeScale = home;
    const far = this.#wraps ? Math.min(home, MAP_SCALES.far) : home * PLANE_SCALES.far;
    const near = this.#wraps ? MAP_SCALES.near : home * PLANE_SCALES.near;
    const { x, y } = viewpoint ?? { x: (left + right) / 2, y: (top + bottom) / 2 };
    const scale = viewpoint ? Math.min(near, Math.max(far, this.#side / viewpoint.span)) : home;
    const transform = zoomIdentity
      .translate(this.width / 2, this.height / 2)
      .scale(scale)
      .translate(-x, -y);
    this.viewpoint = viewpoint;
    this.#isPlacing = true;
    this.#surface.call(this.#zoom.scaleExtent([far, near]).transform, transform);
    this.#isPlacing = false;
  }

  /** Moves the camera smoothly, pulling back on the way if the target is far. */
  flyTo(target: Viewpoint): void {
    const [x, y] = this.centre;
    const began = performance.now();
    const nearest = this.#wraps ? nearestCopy(target.x, x) : target.x;
    if (isMotionReduced() || this.width === 0) {
      this.look({ ...target, x: nearest });
      return;
    }
    const path = interpolateZoom(
      [x, y, this.#side / this.transform.k],
      [nearest, target.y, target.span],
    );
    const advance = () => {
      const share = Math.min(1, (performance.now() - began) / FLIGHT_MILLISECONDS);
      // Smoothstep, so that the flight starts and stops gently.
      const [x, y, span] = path(share * share * (3 - 2 * share));
      this.#place({ x, y, span });
      if (share < 1) this.#flight = requestAnimationFrame(advance);
    };
    this.stop();
    advance();
  }

  stop(): void {
    cancelAnimationFrame(this.#flight);
  }

  zoomBy(factor: number): void {
    this.#surface.call(this.#zoom.scaleBy, factor);
  }

  resize(width: number, height: number): void {
    this.width = width;
    this.height = height;
    this.#place(this.viewpoint);
  }

  /** The scale, as a multiple of the scale at home. */
  get magnification(): number {
    return this.transform.k / this.#homeScale;
  }

  /** What is in sight, at home too. */
  get sight(): Viewpoint {
    const [x, y] = this.centre;
    return { x, y, span: this.#side / this.transform.k };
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
