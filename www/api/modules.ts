/**
 * The engine's three WebAssembly modules. Points download only the lean `engine`, and the other kinds
 * only the lean `contacts`. `whole` has both back ends, and is loaded when it is first needed: for
 * streams, conditions, totals, descriptions, herds, scored pairs, visits and tracks of many dimensions.
 */
import initContacts from "#wasm/contacts.js";
import initEngine from "#wasm/engine.js";
import initWhole, { initSync } from "#wasm/whole.js";
import type { CheckedDataset } from "./dataset.ts";
import { loader, loadNow } from "./platform.ts";

export const loadEngine = loader("engine", initEngine);
const loadContacts = loader("contacts", initContacts);

let isWholeLoaded = false;
/** The lesson is bundled with `whole` in place of the other two. */
const isWholeAlone = (initWhole as unknown) === initEngine;

export const hasWhole = (): boolean => isWholeLoaded || isWholeAlone;

const MOST_LEAN_TRACK_DIM = 3;

export async function loadEngineFor(input: CheckedDataset): Promise<void> {
  const isRare =
    input.kind === "tracks" ? input.dim > MOST_LEAN_TRACK_DIM : input.kind === "visits";
  if (isRare) await loadWhole();
  if (!isWholeLoaded) await ((input.kind ?? "points") === "points" ? loadEngine() : loadContacts());
}

export const loadWhole = loader("whole", async (options) => {
  await initWhole(options);
  isWholeLoaded = true;
});

export function requireWhole(): void {
  if (hasWhole()) return;
  loadNow("whole", initSync);
  isWholeLoaded = true;
}

/** Whether the lean modules lack a pattern. */
export const needsWhole = (pattern: string): boolean => /^(herd|sum|union)/.test(pattern);
