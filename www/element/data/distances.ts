/** How far apart two entities are between their fixes, as the engine has them move. */
import { geoDistance, geoInterpolate } from "d3-geo";
import { EARTH_RADIUS } from "../../render/geometry/layout.ts";
import type { TrackLayout } from "../../render/tracks/track-layout.ts";

export class Ruler {
  readonly #tracks: TrackLayout;
  /** `dim` for each fix, in the track layout's order. */
  readonly #coords: Float64Array;
  readonly #dim: number;

  constructor(tracks: TrackLayout, coords: Float64Array, dim: number) {
    this.#tracks = tracks;
    this.#coords = coords;
    this.#dim = dim;
  }

  /** Nothing while the entity is absent. */
  coordsAt(row: number, time: number): number[] | undefined {
    const leg = this.#tracks.legAt(row, time);
    if (!leg) return undefined;
    const at = (fix: number) => [...this.#coords.subarray(fix * this.#dim, (fix + 1) * this.#dim)];
    const from = at(leg.fix);
    if (leg.share === 0) return from;
    const to = at(leg.fix + 1);
    if (this.#tracks.fixes.isOnEarth)
      return geoInterpolate([from[0], from[1]], [to[0], to[1]])(leg.share);
    return from.map((part, axis) => part + leg.share * (to[axis] - part));
  }

  /** NaN if either is absent. */
  between(one: number[] | undefined, other: number[] | undefined): number {
    if (!one || !other) return Number.NaN;
    if (this.#tracks.fixes.isOnEarth)
      return EARTH_RADIUS * geoDistance([one[0], one[1]], [other[0], other[1]]);
    return Math.hypot(...one.map((part, axis) => part - other[axis]));
  }
}
