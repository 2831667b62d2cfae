/** Hands a data set to a WebAssembly module. Graphs and exports are both made this way. */
import type * as wasm from "#wasm/table.js";
import type { SentAttributes } from "./attributes.ts";
import type { CheckedConditions } from "./conditions.ts";
import type { CheckedDataset } from "./dataset.ts";

export type RawDataset = wasm.Dataset;

/** Copies the rows into a module's memory. A module of the engine has only its own kinds. */
export function rawDataset(module: { Dataset: unknown }, input: CheckedDataset): RawDataset {
  const Raw = module.Dataset as typeof wasm.Dataset;
  if (input.kind === "tracks") {
    const { entities, times, coords, dim, metric, maxGap, breaks } = input;
    return Raw.tracks(entities, times, coords, dim, metric, maxGap, breaks);
  }
  if (input.kind === "contacts") {
    return Raw.contacts(input.sources, input.targets, input.starts, input.ends);
  }
  if (input.kind === "visits") {
    return Raw.visits(input.entities, input.places, input.placeNames, input.starts, input.ends);
  }
  const { coords, dim, starts, ends, entities, metric } = input;
  return Raw.points(coords, dim, starts, ends, entities, metric);
}

export function sendAttributes(raw: RawDataset, { columns, ids, idColumn }: SentAttributes): void {
  raw.setIds(ids, idColumn);
  for (const { name, texts, numbers } of columns) raw.setAttribute(name, texts, numbers);
}

/** Puts a data set under conditions. If that fails, it is freed. */
export function restrictRaw(
  raw: RawDataset,
  attributes: SentAttributes,
  conditions: CheckedConditions[],
): RawDataset {
  try {
    sendAttributes(raw, attributes);
    for (const some of conditions) raw.restrict(some);
    return raw;
  } catch (thrown) {
    raw.free();
    throw thrown;
  }
}
