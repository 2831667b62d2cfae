/** The fixes of tracks, put in order once. Filters and `maxGap` do not change it. */
import { type Layout, layOut } from "../../render/geometry/layout.ts";
import { type Fixes, unwrap } from "../../render/tracks/track-layout.ts";
import { Entities, groupRows } from "./entities.ts";
import type { TrackData } from "./source.ts";

export class FixTable {
  readonly entities = new Entities();
  /** The entity of each row of the data. */
  readonly owners: Uint32Array;
  readonly fixes: Fixes;
  /** `dim` for each fix. */
  readonly coords: Float64Array;
  /** Of the entities, each at its place at the playhead. */
  readonly layout: Layout;

  constructor(data: TrackData, isOnEarth: boolean, axes: readonly [number, number] | undefined) {
    const { ids, dim } = data;
    this.owners = new Uint32Array(ids.length).map((_, row) => this.entities.add(ids[row], row));
    const { length } = this.entities;
    const grouped = groupRows(this.owners, data.times, length);
    const offsets = new Uint32Array(length + 1);
    const allTimes = new Float64Array(ids.length);
    const coords = new Float64Array(ids.length * dim);
    let count = 0;
    for (let entity = 0; entity < length; entity++) {
      for (const row of grouped.rows.subarray(
        grouped.offsets[entity],
        grouped.offsets[entity + 1],
      )) {
        const time = Number(data.times[row]);
        // Of fixes at one time, the first stands.
        if (count > offsets[entity] && time === allTimes[count - 1]) continue;
        for (let axis = 0; axis < dim; axis++)
          coords[count * dim + axis] = Number(data.coords[row * dim + axis]);
        allTimes[count++] = time;
      }
      offsets[entity + 1] = count;
    }
    const times = allTimes.subarray(0, count);
    const layout = layOut({ coords, dim, starts: times }, isOnEarth, axes);
    this.coords = coords;
    this.fixes = { offsets, times, positions: layout.positions, isOnEarth };
    unwrap(this.fixes);
    this.layout = { ...layout, positions: new Float64Array(2 * length) };
  }

  /** From each entity's first fix to its last. */
  get lifespans(): Float64Array {
    const { offsets, times } = this.fixes;
    return new Float64Array(2 * this.entities.length).map((_, at) =>
      at % 2 ? times[offsets[(at + 1) / 2] - 1] : times[offsets[at / 2]],
    );
  }
}
