/** The fixes of tracks, in the engine's order and laid out. Filters and `maxGap` do not change it. */
import { type CheckedTracks, checkDataset } from "../../api/dataset.ts";
import type { Entities } from "../../api/entities.ts";
import type { OrderedFixes } from "../../api/ordered-fixes.ts";
import { type Layout, layOut } from "../../render/geometry/layout.ts";
import { type Fixes, unwrap } from "../../render/tracks/track-layout.ts";
import type { TrackData } from "./source.ts";

export class FixTable {
  readonly entities: Entities;
  /** The entity of each row of the data. */
  readonly owners: Uint32Array;
  readonly names: string[];
  readonly fixes: Fixes;
  /** `dim` for each fix. */
  readonly coords: Float64Array;
  /** Of the entities, each at its place at the playhead. */
  readonly layout: Layout;

  constructor(
    data: TrackData,
    { offsets, times, coords }: OrderedFixes,
    axes: readonly [number, number] | undefined,
  ) {
    const { checked, entities } = checkDataset(data);
    const isOnEarth = data.metric === "haversine";
    const layout = layOut({ coords, dim: data.dim, starts: times }, isOnEarth, axes);
    this.entities = entities;
    this.owners = (checked as CheckedTracks).entities;
    this.names = entities.names(this.owners, data.names);
    this.coords = coords;
    this.fixes = { offsets, times, positions: layout.positions, isOnEarth };
    unwrap(this.fixes);
    this.layout = { ...layout, positions: new Float64Array(2 * entities.length) };
  }

  /** Whether these fixes of the same data are the very ones that it has. */
  has({ times }: OrderedFixes): boolean {
    const own = this.fixes.times;
    return own.length === times.length && own.every((time, fix) => time === times[fix]);
  }

  /** From each entity's first fix to its last. */
  get lifespans(): Float64Array {
    const { offsets, times } = this.fixes;
    return new Float64Array(2 * this.entities.length).map((_, at) =>
      at % 2 ? times[offsets[(at + 1) / 2] - 1] : times[offsets[at / 2]],
    );
  }
}
