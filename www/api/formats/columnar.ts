/** Parquet and Arrow files as a grid. This is a file of its own, downloaded only for them. */
import { CompressionType, setCompressionCodec, tableFromIPC } from "@uwdata/flechette";
import { parquetMetadata, parquetRead, parquetSchema } from "hyparquet";
import {
  decompressBrotli,
  decompressGzip,
  decompressLz4,
  decompressLz4Raw,
  decompressZstd,
} from "hyparquet-compressors";
import { decompress as decompressLz4Frame } from "lz4js";
import { arrowGrid } from "./arrow.ts";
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
  // A column of one group of rows at a time, so that few decoded values are held at once.
  for (const { element, children: parts } of children) {
    if (parts.length === 0) grid.column(element.name);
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
      for (const [at, [value]] of decoded.entries()) grid.put(element.name, rowStart + at, value);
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
