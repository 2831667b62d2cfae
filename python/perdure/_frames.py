"""Data frames, in through the Arrow C interface and out as the kind that came in."""

import io
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
import numpy.typing as npt
import pyarrow as pa
import pyarrow.compute as pc

from ._notes import PerdureError

Frame: TypeAlias = Any
"""A frame of pandas, GeoPandas, Polars, pyarrow or DuckDB, or another with an Arrow stream."""

TIMES = {"start", "end", "first", "last", "period", "closest_at"}
DURATIONS = {"durability", "total", "longest", "observed"}
COUNTS = {"meetings", "pairs"}
MICROSECONDS_IN_A_MILLISECOND = 1000


def library_of(frame: Frame) -> str:
    """That of its class, or of the first known class that it derives from."""
    modules = (kind.__module__.split(".")[0].lstrip("_") for kind in type(frame).__mro__)
    known = {"geopandas", "pandas", "polars", "pyarrow", "duckdb", "dask"}
    return next((module for module in modules if module in known), "")


def to_arrow(frame: Frame) -> tuple[bytes, pa.Schema]:
    """The frame's columns as they lie in memory, one after another: an Arrow stream."""
    library = library_of(frame)
    if library == "dask":
        frame = frame.compute().reset_index(drop=True)
    elif library == "geopandas":
        frame = frame.to_arrow()
    elif library == "polars" and hasattr(frame, "collect"):
        frame = frame.collect()
    if library in ("pandas", "dask"):
        # An index with no name only numbers the rows.
        frame = frame.reset_index(drop=not any(frame.index.names))
    if not hasattr(frame, "__arrow_c_stream__"):
        raise TypeError(f"cannot read a {type(frame).__name__}; give a data frame or a path")
    content = io.BytesIO()
    try:
        batches = pa.RecordBatchReader.from_stream(frame)
        with pa.ipc.new_stream(content, batches.schema) as stream:
            for batch in batches:
                stream.write_batch(batch)
    except (pa.ArrowInvalid, pa.ArrowTypeError) as error:
        cause = "; ".join(str(part) for part in error.args)
        raise PerdureError(f"a column mixes types of values: {cause}", "bad_file") from error
    return content.getvalue(), batches.schema


def from_arrow(table: pa.Table, library: str) -> Frame:
    if library == "polars":
        import polars

        return polars.from_arrow(table)
    if library == "duckdb":
        import duckdb

        return duckdb.from_arrow(table)
    return table if library == "pyarrow" else table.to_pandas()


def amounts_of(times: pa.Array) -> npt.NDArray[np.float64]:
    """Timestamps as milliseconds, and numbers as they are. A blank is NaN."""
    if not pa.types.is_timestamp(times.type):
        return np.asarray(times.cast(pa.float64(), safe=False))
    ticks = times.cast(pa.int64())
    if times.type.unit == "s":
        return np.asarray(ticks.cast(pa.float64()).to_numpy(zero_copy_only=False) * 1000.0)
    # Nanoseconds are past what a float holds exactly, so whole milliseconds are split off first.
    in_one = {"ms": 1, "us": 1000, "ns": 1_000_000}[times.type.unit]
    whole, rest = np.divmod(np.asarray(ticks.fill_null(0)), in_one)
    return np.where(np.asarray(ticks.is_null()), np.nan, whole + rest / in_one)


def typed_ids(ids: Sequence[str], own: pa.DataType | None) -> pa.Array:
    """In the type of their own column. A file's are integers if all are written as such."""
    texts = pa.array(ids, pa.large_string())
    if own is not None and pa.types.is_dictionary(own):
        own = own.value_type
    is_numeric = own is not None and (pa.types.is_integer(own) or pa.types.is_floating(own))
    try:
        numbers = texts.cast(own or pa.int64()) if is_numeric or own is None else texts
    except pa.ArrowInvalid:
        return texts
    is_faithful = is_numeric or numbers.cast(pa.large_string()).equals(texts)
    return numbers if is_faithful else texts


@dataclass(frozen=True)
class Style:
    """How the answers about one data set are given."""

    library: str
    has_dates: bool
    zone: str | None

    def times(self, values: npt.NDArray[np.float64]) -> pa.Array:
        return self._real(values, pa.timestamp("us", self.zone))

    def durations(self, values: npt.NDArray[np.float64]) -> pa.Array:
        return self._real(values, pa.duration("us"))

    def _real(self, values: npt.NDArray[np.float64], kind: pa.DataType) -> pa.Array:
        numbers = pa.array(values, from_pandas=True)
        if not self.has_dates:
            return numbers
        microseconds = pc.round(pc.multiply(numbers, MICROSECONDS_IN_A_MILLISECOND))
        return microseconds.cast(pa.int64(), safe=False).cast(kind)

    def column(self, name: str, values: npt.NDArray[np.float64]) -> pa.Array:
        if name in TIMES:
            return self.times(values)
        if name in DURATIONS:
            return self.durations(values)
        if name in COUNTS:
            return pa.array(values.astype(np.int64))
        return pa.array(values.astype(bool) if name == "exact" else values, from_pandas=True)

    def frame(self, columns: Mapping[str, object]) -> Frame:
        return from_arrow(pa.table(columns), self.library)

    def rows(self, rows: Mapping[str, Any], labels: Mapping[str, pa.Array]) -> Frame:
        """The binding's rows, laid out as CSV has them. Each label has a value for each member."""
        members = np.frombuffer(rows["members"], np.uint32)
        values = {
            name: self.column(name, np.frombuffer(numbers))
            for name, numbers in rows["columns"].items()
        }
        if rows["places"] is not None:
            values["place"] = pa.array(rows["places"], pa.large_string())
        arity = rows["arity"]
        if arity > 0:
            named = {
                f"{name}{place + 1}": label.take(members[place::arity])
                for name, label in labels.items()
                for place in range(arity)
            }
            return self.frame(named | values)
        # Groups and herds have a row for each member.
        sizes = np.frombuffer(rows["sizes"], np.uint32).astype(np.int64)
        owners = np.repeat(np.arange(len(sizes)), sizes)
        return self.frame(
            {"group": owners + 1, "size": sizes[owners]}
            | {name: label.take(members) for name, label in labels.items()}
            | {name: column.take(owners) for name, column in values.items()}
        )
