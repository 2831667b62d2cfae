/** Data as plain JSON: for the examples, which then need no reader, and inside a saved page. */
import type { InputData } from "../element/index.ts";

const numbers = (values: ArrayLike<number>) => Array.from(values, Number);
const texts = (values: ArrayLike<unknown>) => Array.from(values, String);

function rowsOf(data: InputData): object {
  if (data.kind === "contacts") {
    const { kind, sources, targets, starts, ends } = data;
    return {
      kind,
      sources: texts(sources),
      targets: texts(targets),
      starts: numbers(starts),
      ends: numbers(ends),
    };
  }
  if (data.kind === "visits") {
    const { kind, ids, names, places, starts, ends } = data;
    const spans = { starts: numbers(starts), ends: numbers(ends) };
    return { kind, ids: texts(ids), names, places: texts(places), ...spans };
  }
  const { ids, names, dim, metric } = data;
  const placed = { coords: numbers(data.coords), dim, ids: ids && texts(ids), names, metric };
  if (data.kind === "tracks")
    return {
      kind: data.kind,
      ...placed,
      times: numbers(data.times),
      maxGap: data.maxGap,
      breaks: data.breaks && numbers(data.breaks),
    };
  return { ...placed, starts: numbers(data.starts), ends: numbers(data.ends) };
}

export function pack(data: InputData): string {
  const { timeUnit, unixUnit, lengthUnit, hasDates, columns, kept } = data;
  return JSON.stringify({
    ...rowsOf(data),
    timeUnit,
    unixUnit,
    lengthUnit,
    hasDates,
    columns,
    kept,
  });
}

/** How many coordinates, times and ids of contacts it holds. */
export function sizeOf(data: InputData): number {
  if (data.kind === "contacts" || data.kind === "visits") return 4 * data.starts.length;
  return data.coords.length + (data.kind === "tracks" ? data.times.length : 2 * data.starts.length);
}
