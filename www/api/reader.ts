/** The WebAssembly file reader, and the decoders that it downloads when a file needs them. */
import initSheet, * as sheetWasm from "#wasm/sheet.js";
import initTable, * as tableWasm from "#wasm/table.js";
import { assetUrl } from "./assets.ts";
import { refuse } from "./checks.ts";
import { errorOf, messageOf, PerdureError, revive } from "./error.ts";
import { damage, type Grid } from "./formats/grid.ts";
import { importAsIs, loader } from "./platform.ts";
import type { CheckedOptions, CheckedSource, Preview, RawTable } from "./table.ts";

export const loadReader = loader("table", initTable);
/** The same reader, with workbooks, zip archives and the names of time zones too. */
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

type Content = Uint8Array | Grid;

/** One of several files, or else why it could not be decoded. */
interface Part {
  name: string;
  size: number;
  content?: Content;
  fault?: string;
}

const isZip = (content: Content | Part[] | undefined): boolean =>
  Array.isArray(content)
    ? content.some((part) => isZip(part.content))
    : content instanceof Uint8Array && opensWith(content, ZIP);

/** The bytes that the reader can decode itself, or else their columns. */
async function prepareFile(bytes: Uint8Array, encoding?: string): Promise<Content> {
  // In a text that begins with these letters, a printable one would follow.
  if (opensWith(bytes, "PAR1") && bytes[4] < 0x20) return decode(bytes, "parquet");
  if (opensWith(bytes, "ARROW1\0") || opensWith(bytes, "\xff\xff\xff\xff")) {
    return decode(bytes, "arrow");
  }
  return encoding && !isZip(bytes) ? asUtf8(bytes, encoding) : bytes;
}

/** The bytes of each file, out of gzip. The limits hold for all of them together. */
async function load(contents: (Blob | Uint8Array)[]): Promise<Uint8Array[]> {
  const sizes = contents.map((content) =>
    content instanceof Blob ? content.size : content.length,
  );
  tableWasm.checkFiles(contents.length);
  tableWasm.checkSize(
    sizes.reduce((sum, size) => sum + size, 0),
    0,
    0,
    0,
  );
  const loaded: Uint8Array[] = [];
  let unpacked = 0;
  for (const content of contents) {
    let bytes = content instanceof Blob ? new Uint8Array(await content.arrayBuffer()) : content;
    if (opensWith(bytes, "\x1f\x8b")) bytes = tableWasm.gunzip(bytes);
    unpacked += bytes.length;
    tableWasm.checkSize(0, unpacked, 0, 0);
    loaded.push(bytes);
  }
  return loaded;
}

async function prepare(source: CheckedSource, encoding?: string): Promise<Content | Part[]> {
  if ("columns" in source) return source;
  const given = "files" in source ? source.files : [{ name: "", content: source }];
  const loaded = await load(given.map(({ content }) => content));
  const hasZip = loaded.some(isZip);
  if (loaded.length === 1 && !hasZip) return prepareFile(loaded[0], encoding);
  if (hasZip) await loadSheetReader();
  const names = given.map(({ name }) => name);
  const files = (hasZip ? sheetWasm : tableWasm).unpack(names, loaded.splice(0));
  if (files.length === 0) throw new PerdureError("bad_file", "there are no files to read");
  if (files.length === 1) return prepareFile(files[0].bytes, encoding);
  const parts: Part[] = [];
  let decoded = 0;
  for (const { name, bytes } of files) {
    const part: Part = { name, size: bytes.length };
    try {
      part.content = await prepareFile(bytes, encoding);
    } catch (error) {
      if (!(error instanceof PerdureError) || error.code !== "bad_file") throw error;
      part.fault = error.plain;
    }
    if (part.content && "columns" in part.content)
      for (const { values, items } of part.content.columns)
        decoded += values.byteLength + items.byteLength;
    tableWasm.checkSize(0, decoded, 0, 0);
    parts.push(part);
  }
  return parts;
}

function fill(input: Input, { columns, file }: Grid): void {
  tableWasm.checkSize(0, 0, columns[0]?.kinds.length ?? 0, columns.length);
  for (const { name, kinds, values, texts, items, fault } of columns)
    input.addColumn(name, kinds, values, texts, items, fault);
  if (file) input.setFile(file.field, file.about);
}

/** `work` is given an input for each of the contents. */
function run<T>(
  wasm: Pick<typeof tableWasm, "Input">,
  contents: (Content | Part[])[],
  work: (...inputs: Input[]) => T,
): T {
  const inputs: Input[] = [];
  const toInput = (content?: Content | Part[]): Input => {
    const input = new wasm.Input(content instanceof Uint8Array ? content : undefined);
    inputs.push(input);
    if (Array.isArray(content)) {
      for (const part of content)
        input.addPart(part.name, part.size, toInput(part.content), part.fault);
    } else if (content && "columns" in content) {
      fill(input, content);
    }
    return input;
  };
  try {
    return work(...contents.map(toInput));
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
    if (Array.isArray(contents[1])) refuse("entities", "several files", "give one table");
    if (!contents.some(isZip)) {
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
    const { maxGap, breaks, places, placeOfRows, ...table } = others;
    if (table.kind === "points") {
      return { ...table, labels: { ids: { runs: ids }, names: { runs: names } } };
    }
    const own = { runs: entityIds, ofRows: entities };
    if (table.kind === "contacts") {
      const others = { runs: entityIds, ofRows: targets };
      return { ...table, labels: { ids: own, names: own, sources: own, targets: others } };
    }
    const labels = { ids: own, names: { runs: entityNames, ofRows: entities } };
    if (table.kind === "visits") {
      return { ...table, labels: { ...labels, places: { runs: places, ofRows: placeOfRows } } };
    }
    return { ...table, labels, times: table.starts, ends: table.starts, maxGap, breaks };
  });
}

export function preview(source: CheckedSource, options: CheckedOptions): Promise<Preview> {
  return using([source], options, (input) => input.preview(options));
}
