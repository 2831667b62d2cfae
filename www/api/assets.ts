/**
 * Where the files that load on demand are. Bundlers see each `new URL` below and copy its file,
 * so none needs configuring. A worker is told the addresses by the thread that starts it.
 */

const BESIDE = {
  engine: () => new URL("./engine.wasm", import.meta.url),
  contacts: () => new URL("./contacts.wasm", import.meta.url),
  whole: () => new URL("./whole.wasm", import.meta.url),
  table: () => new URL("./table.wasm", import.meta.url),
  sheet: () => new URL("./sheet.wasm", import.meta.url),
  columnar: () => new URL("./columnar.js", import.meta.url),
  thread: () => new URL("./thread.js", import.meta.url),
};

/** Addresses that replace the usual ones, by name. */
export const moved: Record<string, string> = {};

export function assetUrl(name: keyof typeof BESIDE): string {
  return moved[name] ?? BESIDE[name]().href;
}

export function assetUrls(): Record<string, string> {
  const names = Object.keys(BESIDE) as (keyof typeof BESIDE)[];
  return Object.fromEntries(names.map((name) => [name, assetUrl(name)]));
}
