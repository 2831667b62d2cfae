/**
 * What a JavaScript developer would write for tracks in the plane: for each slice of time, index the
 * boxes of the legs, solve each near pair of legs exactly, and join the intervals of each pair of
 * entities. Rows are grouped by entity and in order of time, and ids are 0, 1, 2, …
 */
import Flatbush from "flatbush";
import type { TrackData } from "../track-workloads.ts";

export interface Contact {
  start: number;
  end: number;
  /** The lower id. */
  a: number;
  b: number;
}

/** One entity's legs in a slice, and their box. */
interface Run {
  first: number;
  last: number;
  x0: number;
  x1: number;
  y0: number;
  y1: number;
}

/** `slice` must be at most `maxGap`. Lone fixes are left out. */
export function trackContacts(
  { ids, times, coords, maxGap }: TrackData,
  radius: number,
  slice: number,
): Contact[] {
  const isLeg = (row: number) => ids[row] === ids[row + 1] && times[row + 1] - times[row] <= maxGap;
  const first = times.reduce((a, b) => Math.min(a, b));
  const entities = ids[ids.length - 1] + 1;
  const slices: number[][] = [];
  for (let row = 0; row < ids.length; row++) {
    if (!isLeg(row)) continue;
    const last = Math.floor((times[row + 1] - first) / slice);
    for (let at = Math.floor((times[row] - first) / slice); at <= last; at++) {
      slices[at] ??= [];
      slices[at].push(row);
    }
  }
  const place = (row: number, axis: number, time: number) => {
    const from = coords[2 * row + axis];
    return (
      from +
      ((coords[2 * row + 2 + axis] - from) * (time - times[row])) / (times[row + 1] - times[row])
    );
  };
  const contacts: Contact[] = [];
  const latest = new Map<number, Contact>();
  function solve(p: number, q: number, from: number, to: number) {
    const x = place(p, 0, from) - place(q, 0, from),
      y = place(p, 1, from) - place(q, 1, from);
    const u = place(p, 0, to) - place(q, 0, to),
      v = place(p, 1, to) - place(q, 1, to);
    const c = x * x + y * y - radius * radius,
      endsNear = u * u + v * v <= radius * radius;
    let start = from,
      end = to;
    if (c > 0 || !endsNear) {
      const a = (u - x) ** 2 + (v - y) ** 2,
        b = x * (u - x) + y * (v - y),
        root = Math.sqrt(b * b - a * c);
      const lo = c > 0 ? (-b - root) / a : 0,
        hi = endsNear ? 1 : (-b + root) / a;
      if (!(lo >= 0 && hi <= 1 && lo <= hi)) return;
      [start, end] = [from + lo * (to - from), endsNear ? to : from + hi * (to - from)];
    }
    const key = ids[p] * entities + ids[q],
      open = latest.get(key);
    if (open && start <= open.end) open.end = Math.max(open.end, end);
    else {
      const contact = { start, end, a: ids[p], b: ids[q] };
      contacts.push(contact);
      latest.set(key, contact);
    }
  }
  slices.forEach((legs, at) => {
    const [from, to] = [first + at * slice, first + (at + 1) * slice];
    // One box for each entity's legs in the slice.
    const runs: Run[] = [];
    for (const row of legs) {
      if (runs.at(-1)?.last !== row - 1)
        runs.push({
          first: row,
          last: row,
          x0: coords[2 * row],
          x1: coords[2 * row],
          y0: coords[2 * row + 1],
          y1: coords[2 * row + 1],
        });
      const run = runs[runs.length - 1],
        x = coords[2 * row + 2],
        y = coords[2 * row + 3];
      run.last = row;
      run.x0 = Math.min(run.x0, x);
      run.x1 = Math.max(run.x1, x);
      run.y0 = Math.min(run.y0, y);
      run.y1 = Math.max(run.y1, y);
    }
    const index = new Flatbush(runs.length);
    for (const { x0, y0, x1, y1 } of runs) index.add(x0, y0, x1, y1);
    index.finish();
    for (const run of runs) {
      index.search(run.x0 - radius, run.y0 - radius, run.x1 + radius, run.y1 + radius, (found) => {
        const other = runs[found];
        if (ids[other.first] <= ids[run.first]) return false;
        for (
          let p = run.first, q = other.first;
          p <= run.last && q <= other.last;
          times[p + 1] <= times[q + 1] ? p++ : q++
        ) {
          const start = Math.max(from, times[p], times[q]),
            end = Math.min(to, times[p + 1], times[q + 1]);
          if (start <= end) solve(p, q, start, end);
        }
        return false;
      });
    }
  });
  return contacts;
}

/** Counts the triangles of contacts that share at least `tau`, by a sweep in order of start. */
export function contactTriangles(contacts: Contact[], tau: number): number {
  const near: Map<number, number>[] = [];
  let count = 0;
  for (const { start, end, a, b } of contacts
    .filter((c) => c.end - c.start >= tau)
    .sort((x, y) => x.start - y.start)) {
    near[a] ??= new Map();
    near[b] ??= new Map();
    const [ofA, ofB] = [near[a], near[b]];
    for (const [other, until] of ofA) {
      if (until - start < tau) ofA.delete(other);
      else if ((ofB.get(other) as number) - start >= tau) count++;
    }
    ofA.set(b, end);
    ofB.set(a, end);
  }
  return count;
}
