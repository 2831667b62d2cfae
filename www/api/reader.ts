/** The WebAssembly file reader, which is downloaded when it is first needed. */
import init, * as wasm from "#wasm/table.js";
import { revive } from "./error.ts";
import { loader } from "./platform.ts";
import type { CheckedOptions, Table } from "./table.ts";

const loadReader = loader(() => new URL("./table.wasm", import.meta.url), init);

const split = (runs: string[]) => runs.flatMap((run) => run.split("\0"));

export async function read(
  source: Blob | Uint8Array,
  options: CheckedOptions,
  onProgress: (share: number) => void = () => {},
): Promise<Table> {
  await loadReader();
  try {
    wasm.checkSize(source instanceof Blob ? source.size : source.length);
    const bytes = source instanceof Blob ? new Uint8Array(await source.arrayBuffer()) : source;
    const table: Table = wasm.read(bytes, options, onProgress);
    return { ...table, ids: split(table.ids), names: split(table.names) };
  } catch (thrown) {
    throw revive(thrown);
  }
}
