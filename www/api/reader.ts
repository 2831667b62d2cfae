/** The WebAssembly file reader, and the decoders that it downloads when a file needs them. */
import initSheet, * as sheetWasm from "#wasm/sheet.js";
import initTable, * as tableWasm from "#wasm/table.js";
import { assetUrl } from "./assets.ts";
import { refuse } from "./checks.ts";
import { errorOf, messageOf, PerdureError, revive } from "./error.ts";
import { damage, type Grid } from "./formats/grid.ts";
import { splitTexts } from "./formats/texts.ts";
import { importAsIs, loader } from "./platform.ts";
import type { CheckedOptions, CheckedSource, Preview, RawTable } from "./table.ts";

export const loadReader = loader("table", initTable);
/** The same reader, with workbooks and the names of time zones too. */
const loadSheetReader = loader("sheet", initSheet);

type Input = tableWasm.Input;

const ZIP = "PK\x03\x04";

/** The first bytes of the formats that need more than the plain reader. */
const opensWith = (bytes: Uint8Array, magic: string) =>
  String.fromCharCode(...bytes.subarray(0, magic.length)) === magic;

async function decode(bytes: Uint8Array, format: "parquet" | "arrow"): Promise<Grid> {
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
  return new PerdureError("bad_file", damage(format, cause), { cause });
}

/** The reader has no tables for other encodings, since JavaScript has them. */
function asUtf8(bytes: Uint8Array, encoding: string): Uint8Array {
  let decoder: TextDecoder;
  try {
    decoder = new TextDecoder(encoding, { fatal: true });
  } catch {
    refuse("encoding", encoding, "use one such as utf-8, gbk, shift_jis or windows-1251");
  }
  try {
    return new TextEncoder().encode(decoder.decode(bytes));
  } catch (cause) {
    const plain = `the file is not in the encoding "${encoding}"; name another`;
    const message = `${plain} (option encoding)`;
    throw errorOf({ code: "bad_file", option: "encoding", message, plain }, cause);
  }
}

/** The bytes that the reader can decode itself, or else their columns. */
async function prepare(source: CheckedSource, encoding?: string): Promise<Uint8Array | Grid> {
  if ("columns" in source) return source;
  tableWasm.checkSize(source instanceof Blob ? source.size : source.length, 0, 0, 0);
  let bytes = source instanceof Blob ? new Uint8Array(await source.arrayBuffer()) : source;
  if (opensWith(bytes, "\x1f\x8b")) bytes = tableWasm.gunzip(bytes);
  // In a text that begins with these letters, a printable one would follow.
  if (opensWith(bytes, "PAR1") && bytes[4] < 0x20) return decode(bytes, "parquet");
  if (opensWith(bytes, "ARROW1\0") || opensWith(bytes, "\xff\xff\xff\xff")) {
    return decode(bytes, "arrow");
  }
  return encoding && !opensWith(bytes, ZIP) ? asUtf8(bytes, encoding) : bytes;
}

function fill(input: Input, { columns, file }: Grid): void {
  tableWasm.checkSize(0, 0, columns[0]?.kinds.length ?? 0, columns.length);
  for (const { name, kinds, values, texts, items, fault } of columns)
    input.addColumn(name, kinds, values, texts, items, fault);
  if (file) input.setFile(file.field, file.about);
}

type Content = Uint8Array | Grid;

/** `work` is given an input for each of the contents. */
function run<T>(
  wasm: Pick<typeof tableWasm, "Input">,
  contents: Content[],
  work: (...inputs: Input[]) => T,
): T {
  const inputs: Input[] = [];
  try {
    for (const content of contents) {
      const input = new wasm.Input("columns" in content ? undefined : content);
      inputs.push(input);
      if ("columns" in content) fill(input, content);
    }
    return work(...inputs);
  } catch (thrown) {
    if (!(thrown instanceof WebAssembly.RuntimeError)) throw thrown;
    // A library gave up on a damaged workbook, and still holds the inputs.
    inputs.length = 0;
    throw damaged("a table", thrown);
  } finally {
    for (const input of inputs) input.free();
  }
}

async function using<T>(
  [source, other]: [CheckedSource, CheckedSource?],
  options: CheckedOptions,
  work: (...inputs: Input[]) => T,
): Promise<T> {
  try {
    await loadReader();
    const contents = [await prepare(source, options.encoding as string | undefined)];
    if (other) contents.push(await prepare(other));
    if (contents.every((content) => "columns" in content || !opensWith(content, ZIP))) {
      try {
        const outcome = run(tableWasm, contents, work);
        if (!tableWasm.lackedRegions()) return outcome;
      } catch (thrown) {
        if (!tableWasm.lackedRegions()) throw thrown;
      }
    }
    await loadSheetReader();
    return run(sheetWasm, contents, work);
  } catch (thrown) {
    throw revive(thrown);
  }
}

export function read(
  source: CheckedSource,
  options: CheckedOptions,
  entityTable?: CheckedSource,
  onProgress: (share: number) => void = () => {},
): Promise<RawTable> {
  return using([source, entityTable], options, (input, joined) => {
    input.read(options, onProgress);
    if (joined) input.joinEntities(joined);
    const { ids, names, entities, targets, entityIds, entityNames, ...others } = input.table();
    const { maxGap, places, placeOfRows, ...table } = others;
    if (table.kind === "points")
      return { ...table, ids: splitTexts(ids), names: splitTexts(names) };
    const own = labels(entityIds, entities);
    if (table.kind === "contacts") {
      return { ...table, ids: own, names: own, sources: own, targets: labels(entityIds, targets) };
    }
    if (table.kind === "visits") {
      const names = labels(entityNames, entities);
      return { ...table, ids: own, names, places: labels(places, placeOfRows) };
    }
    const times = table.starts;
    return { ...table, ids: own, names: labels(entityNames, entities), times, ends: times, maxGap };
  });
}

/** The text of each row's entity. Rows of one entity share its string. */
function labels(runs: string[], entities: Uint32Array): string[] {
  const texts = splitTexts(runs);
  return Array.from(entities, (entity) => texts[entity]);
}

export function preview(source: CheckedSource, options: CheckedOptions): Promise<Preview> {
  return using([source], options, (input) => input.preview(options));
}
