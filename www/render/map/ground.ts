/** What lies under the data: the host's own outlines, or on a map those of the world. */
import type { GeoJson } from "../../api/conditions.ts";
import type { Camera } from "../geometry/camera.ts";
import { type Bounds, type Layout, nearestCopy } from "../geometry/layout.ts";
import type { Outlines, PointData } from "../state/render-state.ts";
import type { OwnOutlines } from "./geojson.ts";
import { outlinesAt, outlinesLoaded } from "./outlines.ts";

/** GeoJSON, or its URL. */
export type OutlineSource = string | GeoJson;

/** Clipped outlines give way to the world's when they fill less of the picture than this. */
const LEAST_COVER = 0.99;

function cover([left, top, right, bottom]: Bounds, { centre, width, height, transform }: Camera) {
  const share = (low: number, high: number, middle: number, pixels: number) => {
    const half = pixels / transform.k / 2;
    return Math.max(0, Math.min(high, middle + half) - Math.max(low, middle - half)) / (2 * half);
  };
  const x = nearestCopy(centre[0], (left + right) / 2);
  return share(left, right, x, width) * share(top, bottom, centre[1], height);
}

export class Ground {
  readonly #onChange: () => void;
  #source: OutlineSource | undefined;
  #report: (error: unknown) => void = () => {};
  #loading: Promise<void> | undefined;
  #layOut: ((layout: Layout) => OwnOutlines) | undefined;
  #laidOut: { layout: Layout; outlines?: OwnOutlines } | undefined;

  constructor(onChange: () => void) {
    this.#onChange = onChange;
  }

  /** Outlines that cannot be used are reported, and left out. */
  set(source: OutlineSource | undefined, report: (error: unknown) => void): void {
    if (source === this.#source) return;
    this.#source = source;
    this.#report = report;
    this.#layOut = undefined;
    this.#laidOut = undefined;
    this.#loading = source ? this.#load(source) : undefined;
    this.#onChange();
  }

  async #load(source: OutlineSource): Promise<void> {
    try {
      const layOut = await (await import("./geojson.ts")).readOutlines(source);
      if (source === this.#source) this.#layOut = layOut;
    } catch (error) {
      if (source === this.#source) this.#report(error);
    }
    if (source !== this.#source) return;
    this.#loading = undefined;
    this.#onChange();
  }

  #own(layout: Layout): OwnOutlines | undefined {
    if (!this.#layOut || (layout.kind !== "map" && layout.kind !== "plane")) return undefined;
    if (this.#laidOut?.layout !== layout) {
      this.#laidOut = { layout };
      try {
        this.#laidOut.outlines = this.#layOut(layout);
      } catch (error) {
        this.#report(error);
      }
    }
    return this.#laidOut.outlines;
  }

  /** The best outlines at hand. It asks for those that it lacks. */
  at({ layout, tracks }: PointData, camera: Camera): Outlines | undefined {
    const own = this.#own(layout);
    if (own && (!own.bounds || cover(own.bounds, camera) >= LEAST_COVER)) return own;
    if (this.#loading || layout.kind !== "map") return undefined;
    return outlinesAt(camera.transform.k, tracks !== undefined, this.#onChange);
  }

  /** Waits until `at` has all that it needs. */
  async loaded(pointData: PointData, camera: Camera): Promise<void> {
    await this.#loading;
    this.at(pointData, camera);
    await outlinesLoaded();
  }
}
