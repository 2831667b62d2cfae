/** Parquet and Arrow files as a grid. This is a file of its own, downloaded only for them. */
import { CompressionType, setCompressionCodec, tableFromIPC } from "@uwdata/flechette";
import {
  type FileMetaData,
  parquetMetadata,
  parquetRead,
  parquetSchema,
  type SchemaTree,
} from "hyparquet";
import {
  decompressBrotli,
  decompressGzip,
  decompressLz4,
  decompressLz4Raw,
  decompressZstd,
} from "hyparquet-compressors";
import { decompress as decompressLz4Frame } from "lz4js";
import { type ArrowType, arrowGrid, converter, TYPES } from "./arrow.ts";
import { GridBuilder, type GridColumn, Instant, type SizeCheck } from "./grid.ts";

/** Snappy is built in. */
const compressors = {
  GZIP: decompressGzip,
  BROTLI: decompressBrotli,
  ZSTD: (input: Uint8Array) => decompressZstd(input),
  LZ4: decompressLz4,
  LZ4_RAW: decompressLz4Raw,
};

const instant = (size: bigint) => (count: bigint) =>
  new Instant(Number(count / size) + Number(count % size) / Number(size));
const parsers = {
  timestampFromMicroseconds: instant(1000n),
  timestampFromNanoseconds: instant(1_000_000n),
};

/** The Arrow types that the file's writer recorded. Parquet has no type for a duration. */
function statedTypes({ key_value_metadata: entries }: FileMetaData): ArrowType["children"] {
  const encoded = entries?.find(({ key }) => key === "ARROW:schema")?.value;
  if (!encoded) return [];
  return tableFromIPC(Uint8Array.from(atob(encoded), (letter) => letter.charCodeAt(0))).schema
    .fields as ArrowType["children"];
}

/** The type of a column, as far as the decoder leaves its values to be converted. */
function typeOf({ element, children }: SchemaTree, siblings: ArrowType["children"]): ArrowType {
  const stated = siblings?.find(({ name }) => name === element.name)?.type;
  const { type, logical_type: logical, converted_type: converted } = element;
  if (stated?.typeId === TYPES.duration) return stated;
  if (type === "FLOAT") return { typeId: TYPES.float, precision: 1 };
  const unit = logical?.type === "TIME" ? logical.unit : /^TIME_(.+)/.exec(converted ?? "")?.[1];
  if (unit) return { typeId: TYPES.time, unit: 1 + ["MILLIS", "MICROS", "NANOS"].indexOf(unit) };
  if (children.length === 0 || converted || logical) return { typeId: 0 };
  const fields = children.map((child) => ({
    name: child.element.name,
    type: typeOf(child, stated?.children),
  }));
  return { typeId: TYPES.struct, children: fields };
}

export async function parquet(bytes: Uint8Array, check: SizeCheck): Promise<GridColumn[]> {
  const file = bytes.slice().buffer;
  const metadata = parquetMetadata(file);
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
  for (const column of children) {
    const { element } = column;
    const convert = converter(typeOf(column, stated));
    if (column.children.length === 0) grid.column(element.name);
    let rowStart = 0;
    for (const group of metadata.row_groups) {
      const rowEnd = rowStart + Number(group.num_rows);
      let decoded: unknown[][] = [];
      const onComplete = (values: unknown[][]) => {
        decoded = values;
      };
      await parquetRead({
        file,
        metadata,
        compressors,
        parsers,
        columns: [element.name],
        rowStart,
        rowEnd,
        onComplete,
      });
      for (const [at, [value]] of decoded.entries())
        grid.put(element.name, rowStart + at, convert(value));
      rowStart = rowEnd;
    }
  }
  return grid.finish();
}

export function arrow(bytes: Uint8Array, check: SizeCheck): GridColumn[] {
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
  setCompressionCodec(CompressionType.LZ4_FRAME, codec(decompressLz4Frame));
  setCompressionCodec(CompressionType.ZSTD, codec(compressors.ZSTD));
  const table = tableFromIPC(bytes.slice(), { useBigInt: true });
  check(unpacked, table.numRows, table.numCols);
  return arrowGrid(table, check);
}
