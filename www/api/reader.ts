/** The WebAssembly file reader, and the decoders that it downloads when a file needs them. */
import initSheet, * as sheetWasm from "#wasm/sheet.js";
import initTable, * as tableWasm from "#wasm/table.js";
import { assetUrl } from "./assets.ts";
import { messageOf, PerdureError, revive } from "./error.ts";
import { type GridColumn, splitTexts } from "./formats/grid.ts";
import { importAsIs, loader } from "./platform.ts";
import type { CheckedOptions, CheckedSource, Preview, Table } from "./table.ts";

export const loadReader = loader("table", initTable);
/** The same reader, with workbooks too. */
const loadSheetReader = loader("sheet", initSheet);

type Input = tableWasm.Input;

/** The first bytes of the formats that need more than the plain reader. */
const opensWith = (bytes: Uint8Array, magic: string) =>
  String.fromCharCode(...bytes.subarray(0, magic.length)) === magic;

async function decode(bytes: Uint8Array, format: "parquet" | "arrow"): Promise<GridColumn[]> {
  const url = assetUrl("columnar");
  const decoders = await importAsIs<typeof import("./formats/columnar.ts")>(url).catch((cause) => {
    throw new PerdureError("load_failed", `could not load ${url}: ${messageOf(cause)}`, { cause });
  });
  try {
    return await decoders[format](bytes, (...sizes) => tableWasm.checkSize(0, ...sizes));
  } catch (cause) {
    if (Object(cause).code === "limit") throw new PerdureError("limit", Object(cause).message);
    throw damaged(format === "arrow" ? "Arrow" : "Parquet", cause);
  }
}

function damaged(format: string, cause: unknown): PerdureError {
  const message = `the file cannot be read as ${format} (${messageOf(cause)}); save it again`;
  return new PerdureError("bad_file", message, { cause });
}

async function open(source: CheckedSource): Promise<Input> {
  await loadReader();
  if (Array.isArray(source)) {
    tableWasm.checkSize(0, 0, source[0]?.kinds.length ?? 0, source.length);
    const input = new tableWasm.Input();
    try {
      for (const { name, kinds, values, texts, items } of source)
        input.addColumn(name, kinds, values, texts, items);
    } catch (thrown) {
      input.free();
      throw thrown;
    }
    return input;
  }
  tableWasm.checkSize(source instanceof Blob ? source.size : source.length, 0, 0, 0);
  let bytes = source instanceof Blob ? new Uint8Array(await source.arrayBuffer()) : source;
  if (opensWith(bytes, "\x1f\x8b")) bytes = tableWasm.gunzip(bytes);
  // In a text that begins with these letters, a printable one would follow.
  if (opensWith(bytes, "PAR1") && bytes[4] < 0x20) return open(await decode(bytes, "parquet"));
  if (opensWith(bytes, "ARROW1\0") || opensWith(bytes, "\xff\xff\xff\xff")) {
    return open(await decode(bytes, "arrow"));
  }
  if (!opensWith(bytes, "PK\x03\x04")) return new tableWasm.Input(bytes);
  await loadSheetReader();
  return new sheetWasm.Input(bytes);
}

async function using<T>(source: CheckedSource, work: (input: Input) => T): Promise<T> {
  let input: Input | undefined;
  try {
    input = await open(source);
    return work(input);
  } catch (thrown) {
    if (!(thrown instanceof WebAssembly.RuntimeError)) throw revive(thrown);
    // A library gave up on a damaged workbook, and still holds the input.
    input = undefined;
    throw damaged("a table", thrown);
  } finally {
    input?.free();
  }
}

export function read(
  source: CheckedSource,
  options: CheckedOptions,
  onProgress: (share: number) => void = () => {},
): Promise<Table> {
  return using(source, (input) => {
    const { ids, names, kept, ...table } = input.read(options, onProgress);
    const texts = (options.keep as string[]).map((name, at) => [name, splitTexts(kept[at])]);
    return {
      ...table,
      ids: splitTexts(ids),
      names: splitTexts(names),
      kept: Object.fromEntries(texts),
    };
  });
}

export function preview(source: CheckedSource, options: CheckedOptions): Promise<Preview> {
  return using(source, (input) => input.preview(options));
}
