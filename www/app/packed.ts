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
  const [position, from, to] = [coords, starts, ends].map((values) => Array.from(values, Number));
  const shown = ids && Array.from(ids, String);
  return JSON.stringify({
    coords: position,
    dim,
    starts: from,
    ends: to,
    ids: shown,
    names,
    metric,
    timeUnit,
    kept,
    columns,
  });
}
