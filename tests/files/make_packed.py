"""Writes tests/files/packed: one table from Polars, pyarrow and DuckDB, in every compression.

It needs those three. The readers must find the rows of `plain.csv` in each file.
"""

from pathlib import Path

import duckdb
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq

OUT = Path(__file__).parent / "packed"
ROWS = 60
# With 8 bytes for each, a column fills more than one block of an LZ4 frame.
LONG_ROWS = 9_000


def points(rows: int) -> pl.DataFrame:
    """Values repeat, so that every compression has something to shorten."""
    row = pl.int_range(rows, eager=True)
    start = row % 5
    return pl.DataFrame({"x": row % 7 * 1.5, "y": row % 3 * 0.25, "start": start, "end": start + 9})


def write_arrow(name: str, table: pa.Table, compression: str) -> None:
    options = pa.ipc.IpcWriteOptions(compression=None if compression == "none" else compression)
    with pa.ipc.new_file(OUT / name, table.schema, options=options) as writer:
        writer.write_table(table)


OUT.mkdir(exist_ok=True)
frame = points(ROWS).with_columns(name=pl.format("buoy number {}", pl.int_range(ROWS)))
table = frame.to_arrow()
frame.write_csv(OUT / "plain.csv")

for codec in ("uncompressed", "snappy", "gzip", "brotli", "lz4", "zstd"):
    frame.write_parquet(OUT / f"polars-{codec}.parquet", compression=codec)
    pq.write_table(
        table,
        OUT / f"pyarrow-{codec}.parquet",
        compression="none" if codec == "uncompressed" else codec,
        write_page_checksum=True,
        store_schema=False,
    )
    duckdb.sql(f"copy (from frame) to '{OUT}/duckdb-{codec}.parquet' (compression {codec})")
for codec in ("uncompressed", "lz4", "zstd"):
    frame.write_ipc(OUT / f"polars-{codec}.arrow", compression=codec)
    frame.write_ipc_stream(OUT / f"polars-{codec}.arrows", compression=codec)
for codec in ("none", "lz4", "zstd"):
    write_arrow(f"pyarrow-{codec}.arrow", table, codec)
    # DuckDB hands its Arrow tables to pyarrow to be written.
    write_arrow(f"duckdb-{codec}.arrow", duckdb.sql("from frame").to_arrow_table(), codec)

points(LONG_ROWS).write_ipc(OUT / "long-polars-lz4.arrow", compression="lz4")
write_arrow("long-pyarrow-lz4.arrow", points(LONG_ROWS).to_arrow(), "lz4")
