/**
 * How convoys are usually found: put the tracks on a common clock, find the connected components of
 * each snapshot, and intersect those through time. Rows are grouped by entity and in order of time,
 * and ids are 0, 1, 2, …
 */
import Flatbush from "flatbush";
import type { TrackData } from "../track-workloads.ts";

/** Its members, ascending, are in one component from the snapshot `first` to the snapshot `last`. */
export interface SnapshotHerd {
  members: number[];
  first: number;
  last: number;
}

/** For the times 0, `step`, 2 `step` and so on, a number for each entity's component. */
export function* components(
  { ids, times, coords, maxGap }: TrackData,
  radius: number,
  step: number,
): Generator<Int32Array> {
  const entities = ids[ids.length - 1] + 1;
  const lastTime = times.reduce((a, b) => Math.max(a, b));
  // Each entity's last fix so far, or else its first.
  const rows = new Int32Array(entities);
  for (let row = ids.length - 1; row >= 0; row--) rows[ids[row]] = row;
  const xs = new Float64Array(entities);
  const ys = new Float64Array(entities);
  for (let time = 0; time <= lastTime; time += step) {
    const present: number[] = [];
    for (let entity = 0; entity < entities; entity++) {
      let row = rows[entity];
      while (ids[row + 1] === entity && times[row + 1] <= time) row++;
      rows[entity] = row;
      const length = ids[row + 1] === entity ? times[row + 1] - times[row] : Infinity;
      const isInLeg = times[row] < time && length <= maxGap;
      if (!isInLeg && times[row] !== time) continue;
      const next = isInLeg ? row + 1 : row;
      const share = (time - times[row]) / length;
      xs[entity] = coords[2 * row] + share * (coords[2 * next] - coords[2 * row]);
      ys[entity] = coords[2 * row + 1] + share * (coords[2 * next + 1] - coords[2 * row + 1]);
      present.push(entity);
    }
    const parents = Int32Array.from(rows.keys());
    const rootOf = (entity: number) => {
      while (parents[entity] !== entity) {
        parents[entity] = parents[parents[entity]];
        entity = parents[entity];
      }
      return entity;
    };
    if (present.length > 0) {
      const index = new Flatbush(present.length);
      for (const entity of present) index.add(xs[entity], ys[entity]);
      index.finish();
      for (const entity of present) {
        const x = xs[entity];
        const y = ys[entity];
        index.search(x - radius, y - radius, x + radius, y + radius, (found) => {
          const other = present[found];
          if (other > entity && (xs[other] - x) ** 2 + (ys[other] - y) ** 2 <= radius ** 2)
            parents[rootOf(other)] = rootOf(entity);
          return false;
        });
      }
    }
    yield parents.map(rootOf);
  }
}

export function partsOf(members: number[], component: Int32Array): number[][] {
  const own = component[members[0]];
  if (members.every((member) => component[member] === own)) return [members];
  const parts = new Map<number, number[]>();
  for (const member of members) {
    const part = parts.get(component[member]);
    if (part) part.push(member);
    else parts.set(component[member], [member]);
  }
  return [...parts.values()];
}

/** The herds of `least` or more that last `leastSnapshots` or more. */
export function snapshotHerds(
  snapshots: Iterable<Int32Array>,
  least: number,
  leastSnapshots: number,
): SnapshotHerd[] {
  const ended: SnapshotHerd[] = [];
  const end = (herd: SnapshotHerd) => {
    if (herd.last - herd.first + 1 >= leastSnapshots) ended.push(herd);
  };
  // Eldest first, so that a set that turns up twice keeps its earlier start.
  let ongoing: SnapshotHerd[] = [];
  let now = 0;
  for (const component of snapshots) {
    const next = new Map<number, SnapshotHerd>();
    const carryOn = (parts: number[][], first: number) => {
      for (const members of parts) {
        // The sets nest, so the lowest member and the size identify one.
        const key = members[0] * (component.length + 1) + members.length;
        if (members.length >= least && !next.has(key)) next.set(key, { members, first, last: now });
      }
    };
    for (const herd of ongoing) {
      const parts = partsOf(herd.members, component);
      if (parts.length > 1) end(herd);
      carryOn(parts, herd.first);
    }
    carryOn(partsOf([...component.keys()], component), now);
    ongoing = [...next.values()];
    now++;
  }
  ongoing.forEach(end);
  return ended;
}
