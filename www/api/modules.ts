/**
 * The engine's three WebAssembly modules. Points download only `engine`, and the other kinds only
 * `contacts`. `whole` has both back ends, and is loaded for streams, and when points are first asked
 * for something that needs their contacts.
 */
import initContacts from "#wasm/contacts.js";
import initEngine from "#wasm/engine.js";
import initWhole, { initSync } from "#wasm/whole.js";
import type { CheckedDataset } from "./dataset.ts";
import { loader, loadNow } from "./platform.ts";

export const loadEngine = loader("engine", initEngine);
const loadContacts = loader("contacts", initContacts);

export function loadEngineFor({ kind = "points" }: CheckedDataset): Promise<unknown> {
  return kind === "points" ? loadEngine() : loadContacts();
}

/** The lesson is bundled with `whole` in place of the other two. */
let hasWhole = (initWhole as unknown) === initEngine;

export const loadWhole = loader("whole", async (options) => {
  await initWhole(options);
  hasWhole = true;
});

export function requireWhole(): void {
  if (!hasWhole) loadNow("whole", initSync);
  hasWhole = true;
}

/** Whether a pattern of points is found from their contacts. */
export const needsWhole = (pattern: string): boolean => pattern.startsWith("herd");
