"""Writes tests/files/types: one table with a column of every Arrow type, in each way of storing it.

It also writes tests/files/places.
It needs pyarrow and numpy. `cells.txt` beside the files holds what the reader must make of them.
"""

import datetime as dt
import json
import struct
import uuid
from decimal import Decimal
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

OUT = Path(__file__).parent / "types"
LONG = "longer than a view can hold"
NOON = dt.datetime(2024, 2, 29, 12, 0, 1)
OLD = dt.datetime(1903, 12, 17, 10, 35)
TEXTS = ["Å b", None, "", LONG]
BYTES = [b"a\xff", None, b"", LONG.encode()]
LISTS = [[1, None, 3], None, [], [4]]
PRICES = [Decimal("12.34"), None, Decimal("-0.05"), Decimal(0)]
TIMES = [dt.time(9, 30), None, dt.time(0), dt.time(23, 59, 59)]
DAYS = [NOON.date(), None, OLD.date(), dt.date(1970, 1, 1)]

columns = {
    "null": pa.nulls(4),
    "bool": pa.array([True, None, False, True]),
    **{f"i{n}": pa.array([-(2 ** (n - 1)), None, 0, 7], f"int{n}") for n in (8, 16, 32, 64)},
    **{f"u{n}": pa.array([2**n - 1, None, 0, 7], f"uint{n}") for n in (8, 16, 32, 64)},
    "f16": pa.array(np.array([1.5, np.nan, -0.25, 2048], "f2")),
    "f32": pa.array([0.1, None, -2.5, float("nan")], pa.float32()),
    "f64": pa.array([0.1, None, -2.5, 1e21]),
    "decimal32": pa.array(PRICES, pa.decimal32(5, 2)),
    "decimal64": pa.array(PRICES, pa.decimal64(15, 2)),
    "decimal128": pa.array(PRICES, pa.decimal128(38, 2)),
    "decimal256": pa.array(PRICES, pa.decimal256(70, 2)),
    "date32": pa.array(DAYS, pa.date32()),
    "date64": pa.array(DAYS, pa.date64()),
    **{f"time_{unit}": pa.array(TIMES, pa.time32(unit)) for unit in ("s", "ms")},
    **{f"time_{unit}": pa.array(TIMES, pa.time64(unit)) for unit in ("us", "ns")},
    **{
        f"instant_{unit}": pa.array([NOON, None, OLD, NOON], pa.timestamp(unit))
        for unit in ("s", "ms", "us", "ns")
    },
    "zoned": pa.array([1_500, None, -1_500, 0], pa.timestamp("us", "Asia/Tokyo")),
    **{
        f"duration_{unit}": pa.array([1_500, None, -2, 0], pa.duration(unit))
        for unit in ("s", "ms", "us", "ns")
    },
    "text": pa.array(TEXTS),
    "large_text": pa.array(TEXTS, pa.large_string()),
    "text_view": pa.array(TEXTS, pa.string_view()),
    "bytes": pa.array(BYTES),
    "large_bytes": pa.array(BYTES, pa.large_binary()),
    "bytes_view": pa.array(BYTES, pa.binary_view()),
    "uuid": pa.array([uuid.UUID(int=255).bytes, None, bytes(16), b"\xab" * 16], pa.binary(16)),
    "category": pa.array(["b", None, "a", "b"]).dictionary_encode(),
    "numbered_category": pa.array([5, None, 6, 5]).dictionary_encode(),
    "list": pa.array(LISTS, pa.list_(pa.int16())),
    "large_list": pa.array(LISTS, pa.large_list(pa.float64())),
    "embedding": pa.array([[0.1, 2], [3, 4], [5, 6], [7, 8]], pa.list_(pa.float32(), 2)),
    "list_of_decimals": pa.array([PRICES, None, [], []], pa.list_(pa.decimal128(5, 2))),
    "list_of_durations": pa.array(LISTS, pa.list_(pa.duration("s"))),
    "list_of_texts": pa.array([TEXTS, None, [], ["1"]]),
    "list_of_lists": pa.array([LISTS, None, [], [[1, 2]]]),
    "list_of_structs": pa.array([[{"a": 1}, None], None, [], [{"a": 2}]]),
    "map": pa.array([[("a", 1), ("b", 2)], None, [], [("c", 3)]], pa.map_(pa.string(), pa.int8())),
    "struct": pa.array(
        [
            {"x": 1, "inner": {"stay": dt.timedelta(hours=30), "at": [1.5]}},
            None,
            {"x": None, "inner": None},
            {"x": 4, "inner": {"stay": None, "at": []}},
        ]
    ),
    "last": pa.array([1, 2, 3, 4]),
}
kinds = pa.array([0, 1, 0, 1], pa.int8())
# Parquet has none of these.
arrow_only = {
    "only_interval": pa.array([(1, 2, 3), None, (0, 0, 0), None], pa.month_day_nano_interval()),
    "only_sparse": pa.UnionArray.from_sparse(kinds, [columns["i8"], columns["text"]]),
    "only_dense": pa.UnionArray.from_dense(
        kinds, pa.array([0, 0, 1, 1], pa.int32()), [columns["i8"], columns["text"]]
    ),
    "only_runs": pa.RunEndEncodedArray.from_arrays([3, 4], ["a", "b"]),
    "only_list_view": pa.array(LISTS, pa.list_view(pa.int8())),
}


def write_arrow(name, table, open_writer, **options):
    with open_writer(OUT / name, table.schema, options=pa.ipc.IpcWriteOptions(**options)) as writer:
        writer.write_table(table, max_chunksize=3)


def write_growing(name, **options):
    """A stream whose dictionary changes between its batches."""
    schema = pa.schema({"category": columns["category"].type})
    with pa.ipc.new_stream(OUT / name, schema, options=pa.ipc.IpcWriteOptions(**options)) as writer:
        for keys, entries in [([0, None], ["b"]), ([1, 0], ["b", "a"])]:
            array = pa.DictionaryArray.from_arrays(pa.array(keys, pa.int32()), entries)
            writer.write_batch(pa.record_batch([array], schema))


def some(*names):
    return pa.table({name: columns[name] for name in names})


OUT.mkdir(exist_ok=True)
everything = pa.table({**arrow_only, **columns})
write_arrow("all.arrows", everything, pa.ipc.new_stream)
write_arrow("all-zstd.arrow", everything, pa.ipc.new_file, compression="zstd")
old = pa.table({"only_dense": arrow_only["only_dense"], "text": columns["text"]})
version_4 = {"metadata_version": pa.ipc.MetadataVersion.V4, "use_legacy_format": True}
write_arrow("some-old.arrow", old, pa.ipc.new_file, **version_4)
write_growing("some-replaced.arrows")
write_growing("some-deltas.arrows", emit_dictionary_deltas=True)

pq.write_table(pa.table(columns), OUT / "all.parquet", write_statistics=False)
pq.write_table(
    some("instant_ns", "decimal32", "decimal64", "list", "time_ms", "u32", "text"),
    OUT / "some-old.parquet",
    use_deprecated_int96_timestamps=True,
    store_decimal_as_integer=True,
    use_compliant_nested_type=False,
    store_schema=False,
    row_group_size=3,
)
pq.write_table(
    some("i32", "f64", "text", "bool", "large_list"),
    OUT / "some-encoded.parquet",
    data_page_version="2.0",
    use_dictionary=False,
    column_encoding={
        "i32": "DELTA_BINARY_PACKED",
        "f64": "BYTE_STREAM_SPLIT",
        "text": "DELTA_BYTE_ARRAY",
    },
)

# Geometry in each layout, beside columns that cannot be decoded and are not used.
PLACES = Path(__file__).parent / "places"
PLACES.mkdir(exist_ok=True)
points = [(11.5, 48.25), (11.75, 48.5)]
layouts = {
    "wkb": pa.array([struct.pack("<BIdd", 1, 1, *point) for point in points]),
    "struct": pa.array([{"x": x, "y": y} for x, y in points]),
    "list": pa.array(points, pa.list_(pa.float64(), 2)),
}
rest = {"start": [0, 1], "end": [5, 6], "bad": pa.array([b"\xff", b"a"]).view(pa.string())}
for layout, array in layouts.items():
    about = {"ARROW:extension:name": "geoarrow.wkb" if layout == "wkb" else "geoarrow.point"}
    field = pa.field("geom", array.type, metadata=about)
    table = pa.table(rest).append_column(field, array)
    with pa.ipc.new_file(PLACES / f"earth-{layout}.arrow", table.schema) as writer:
        writer.write_table(table)
for name, layout, system in [
    ("earth", "struct", {}),
    ("plane", "wkb", {"crs": {"type": "ProjectedCRS"}}),
]:
    about = json.dumps({"primary_column": "geom", "columns": {"geom": system}})
    table = pa.table({**rest, "geom": layouts[layout]}).replace_schema_metadata({"geo": about})
    pq.write_table(table, PLACES / f"{name}-{layout}.parquet")
