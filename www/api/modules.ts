/**
 * The engine's three WebAssembly modules. Points download only the lean `engine`, and the other kinds
 * only the lean `contacts`. `whole` has both back ends, and is loaded when it is first needed: for
 * streams, conditions, totals, descriptions, and the herds of points.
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

export async function loadEngineFor({ kind = "points" }: CheckedDataset): Promise<void> {
  if (!isWholeLoaded) await (kind === "points" ? loadEngine() : loadContacts());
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

/** Whether a pattern of points is found from their contacts. */
export const needsContacts = (pattern: string): boolean => pattern.startsWith("herd");
