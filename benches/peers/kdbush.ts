// What a careful JavaScript developer would write today, for 2-D points: drop short
// lifespans, find neighbours with kdbush, keep the durable edges, intersect adjacency lists.
import KDBush from "kdbush";
import type { Data } from "../workloads.ts";

type Report = (p: number, q: number, s: number, start: number, end: number) => void;

/** Calls `report(p, q, s, start, end)` for each durable triangle, if given; returns their number. */
export function durableTriangles(
  { coords, starts, ends }: Data,
  radius: number,
  tau: number,
  report?: Report,
): number {
  const kept: number[] = [];
  for (let i = 0; i < starts.length; i++) if (ends[i] - starts[i] >= tau) kept.push(i);
  const index = new KDBush(kept.length);
  for (const i of kept) index.add(coords[2 * i], coords[2 * i + 1]);
  index.finish();

  // Renumber in tree order, so that neighbours are close in memory.
  const n = kept.length;
  const row = Uint32Array.from(index.ids, (id) => kept[id]);
  const start = Float64Array.from(row, (i) => starts[i]);
  const end = Float64Array.from(row, (i) => ends[i]);
  for (let p = 0; p < n; p++) index.ids[p] = p;

  const offsets = new Uint32Array(n + 1);
  let edges = new Uint32Array(1024);
  let size = 0;
  for (let p = 0; p < n; p++) {
    for (const q of index.within(index.coords[2 * p], index.coords[2 * p + 1], radius)) {
      if (q <= p || Math.min(end[p], end[q]) - Math.max(start[p], start[q]) < tau) continue;
      if (size === edges.length) {
        const grown = new Uint32Array(2 * size);
        grown.set(edges);
        edges = grown;
      }
      edges[size++] = q;
    }
    offsets[p + 1] = size;
  }

  const markedBy = new Int32Array(n).fill(-1);
  let count = 0;
  for (let p = 0; p < n; p++) {
    for (let i = offsets[p]; i < offsets[p + 1]; i++) markedBy[edges[i]] = p;
    for (let i = offsets[p]; i < offsets[p + 1]; i++) {
      const q = edges[i];
      for (let j = offsets[q]; j < offsets[q + 1]; j++) {
        const s = edges[j];
        if (markedBy[s] !== p) continue;
        count++;
        report?.(
          row[p],
          row[q],
          row[s],
          Math.max(start[p], start[q], start[s]),
          Math.min(end[p], end[q], end[s]),
        );
      }
    }
  }
  return count;
}
