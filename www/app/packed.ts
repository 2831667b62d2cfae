/** Points as plain JSON: for the examples, which then need no reader, and inside a saved page. */
import type { ViewData } from "../element/index.ts";

export function pack({
  coords,
  dim,
  starts,
  ends,
  ids,
  names,
  metric,
  timeUnit,
  kept,
  columns,
}: ViewData): string {
  return JSON.stringify({
    coords: Array.from(coords, Number),
    dim,
    starts: Array.from(starts, Number),
    ends: Array.from(ends, Number),
    ids: ids && Array.from(ids, String),
    names,
    metric,
    timeUnit,
    kept,
    columns,
  });
}
