/** Parquet and Arrow files as a grid. This is a file of its own, downloaded only for them. */
/// <reference path="./libraries.d.ts" />
import { CompressionType, setCompressionCodec, tableFromIPC } from "@uwdata/flechette";
import { decodeIPC } from "@uwdata/flechette/src/decode/decode-ipc.js";
import { createTable } from "@uwdata/flechette/src/decode/table-from-ipc.js";
import {
  type ColumnMetaData,
  type FileMetaData,
  parquetMetadata,
  parquetRead,
  parquetSchema,
  type SchemaTree,
} from "hyparquet";
import { parquetHeader } from "hyparquet/src/column.js";
import { arrowGrid, geoArrow } from "./arrow.ts";
import { crc32, verify } from "./checksums.ts";
import { compressors } from "./codecs.ts";
import { type Grid, GridBuilder, Instant, type SizeCheck } from "./grid.ts";
import { type ArrowType, leaves, TYPES } from "./values.ts";

/** The first byte of an Arrow stream. */
const STREAM_MARK = 0xff;

const instant = (size: bigint) => (count: bigint) =>
  new Instant(Number(count / size) + Number(count % size) / Number(size));
const asIs = (bytes: Uint8Array) => bytes;
const parsers = {
  timestampFromMilliseconds: instant(1n),
  timestampFromMicroseconds: instant(1000n),
  timestampFromNanoseconds: instant(1_000_000n),
  dateFromDays: (days: number) => new Instant(days * 86_400_000),
  jsonFromBytes: (bytes: Uint8Array) => bytes && new TextDecoder().decode(bytes),
  geometryFromBytes: asIs,
  geographyFromBytes: asIs,
};

const entry = (metadata: FileMetaData, name: string) =>
  metadata.key_value_metadata?.find(({ key }) => key === name)?.value ?? "";

/** The Arrow types that the file's writer recorded. Parquet has no type for a duration. */
function statedTypes(metadata: FileMetaData): ArrowType["children"] {
  const encoded = entry(metadata, "ARROW:schema");
  if (!encoded) return [];
  return tableFromIPC(Uint8Array.from(atob(encoded), (letter) => letter.charCodeAt(0))).schema
    .fields as ArrowType["children"];
}

/** The items of a list, which writers put up to two nodes below it. */
function itemOf({ children: [repeated] }: SchemaTree): SchemaTree {
  return repeated.children.length === 1 ? repeated.children[0] : repeated;
}

/**
 * The type of a column, as far as the decoder leaves its values to be converted. Types that the
 * decoder would round or refuse are struck from the schema, so that it leaves those too.
 */
function takeType(node: SchemaTree, stated: ArrowType | undefined): ArrowType {
  const { element, children } = node;
  const { type, scale, logical_type: logical, converted_type: converted } = element;
  const taken = (typeId: number) => {
    element.converted_type = undefined;
    element.logical_type = undefined;
    return { typeId, scale };
  };
  if (converted === "MAP" || converted === "MAP_KEY_VALUE") return { typeId: TYPES.map };
  if (converted === "LIST") {
    const item = takeType(itemOf(node), stated?.children?.[0].type);
    return { typeId: TYPES.list, children: [{ name: "", type: item }] };
  }
  if (children.length > 0 && !logical && element.repetition_type !== "REPEATED") {
    const fields = children.map((child, at) => ({
      name: child.element.name,
      type: takeType(child, stated?.children?.[at]?.type),
    }));
    return { typeId: TYPES.struct, children: fields };
  }
  if (converted === "DECIMAL") return taken(TYPES.decimal);
  if (converted === "INTERVAL") return taken(TYPES.interval);
  if (stated?.typeId === TYPES.duration) return stated;
  if (type === "FLOAT") return { typeId: TYPES.float, precision: 1 };
  const unit = logical?.type === "TIME" ? logical.unit : /^TIME_(.+)/.exec(converted ?? "")?.[1];
  if (unit) return { typeId: TYPES.time, unit: 1 + ["MILLIS", "MICROS", "NANOS"].indexOf(unit) };
  const isText = converted === "UTF8" || converted === "JSON" || logical?.type === "STRING";
  if (type === "BYTE_ARRAY" && !isText) return taken(TYPES.binary);
  if (type === "FIXED_LEN_BYTE_ARRAY" && logical?.type !== "FLOAT16")
    return taken(TYPES.fixedBinary);
  return { typeId: TYPES.plain };
}

/** Verifies the pages of one column in one group of rows, if they have checksums. */
function verifyPages(file: ArrayBuffer, chunk: ColumnMetaData): void {
  const start = Number(chunk.dictionary_page_offset || chunk.data_page_offset);
  const size = Math.min(Number(chunk.total_compressed_size), file.byteLength - start);
  const reader = { view: new DataView(file, start, size), offset: 0 };
  while (reader.offset < size) {
    const { crc, compressed_page_size: length } = parquetHeader(reader);
    if (crc === undefined) return;
    verify(crc32(new Uint8Array(file, start + reader.offset, length)), crc);
    reader.offset += length;
  }
}

export async function parquet(bytes: Uint8Array, check: SizeCheck): Promise<Grid> {
  const file = bytes.slice().buffer;
  const metadata = parquetMetadata(file, { geoparquet: false });
  const rows = Number(metadata.num_rows);
  const unpacked = metadata.row_groups.reduce(
    (sum, group) => sum + Number(group.total_byte_size),
    0,
  );
  const { children } = parquetSchema(metadata);
  check(unpacked, rows, children.length);
  const grid = new GridBuilder(rows, check);
  const stated = statedTypes(metadata);
  // A column of one group of rows at a time, so that few decoded values are held at once.
  for (const [at, column] of children.entries()) {
    const columns = [column.element.name];
    const own = leaves(column.element.name, takeType(column, stated?.[at]?.type), true);
    for (const { name } of own) grid.column(name);
    try {
      let rowStart = 0;
      for (const group of metadata.row_groups) {
        const rowEnd = rowStart + Number(group.num_rows);
        for (const { meta_data: chunk } of group.columns)
          if (chunk?.path_in_schema[0] === column.element.name) verifyPages(file, chunk);
        let decoded: unknown[][] = [];
        const onComplete = (values: unknown[][]) => {
          decoded = values;
        };
        await parquetRead({
          file,
          metadata,
          compressors,
          parsers,
          utf8: false,
          columns,
          rowStart,
          rowEnd,
          onComplete,
        });
        for (const { name, cell } of own) {
          for (const [row, [value]] of decoded.entries())
            grid.put(name, rowStart + row, cell(value));
        }
        rowStart = rowEnd;
      }
    } catch (cause) {
      for (const { name } of own) grid.spoil(name, "Parquet", cause);
    }
  }
  const about = entry(metadata, "geo");
  return { columns: grid.finish(), file: about ? { about } : geoArrow(stated ?? []) };
}

export function arrow(bytes: Uint8Array, check: SizeCheck): Grid {
  let unpacked = 0;
  const codec = (unpack: (bytes: Uint8Array, size: number) => Uint8Array) => ({
    encode: (plain: Uint8Array) => plain,
    decode(packed: Uint8Array, size: number) {
      unpacked += size;
      check(unpacked, 0, 0);
      // A copy, since typed arrays need their bytes aligned.
      return unpack(packed, size).slice();
    },
  });
  setCompressionCodec(CompressionType.LZ4_FRAME, codec(compressors.LZ4_FRAME));
  setCompressionCodec(CompressionType.ZSTD, codec(compressors.ZSTD));
  // The two halves of `tableFromIPC`, so that a file past the limits is refused before it is unpacked.
  const messages = decodeIPC(new Uint8Array(bytes));
  const rows = (messages.records ?? []).reduce((sum, batch) => sum + (batch.length ?? 0), 0);
  check(0, rows, messages.schema?.fields.length ?? 0);
  // Only a stream needs each dictionary before its batches. In a file, Polars writes them last.
  if (bytes[0] !== STREAM_MARK) messages.dictsBeforeRecord = undefined;
  return arrowGrid(createTable(messages, { useBigInt: true, useDecimalInt: true }), check, true);
}
