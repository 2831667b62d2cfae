"""Contacts of more fixes than one machine holds. It needs the extra `dask`."""

from dataclasses import dataclass
from functools import partial
from typing import Any

import distributed
import numpy as np
import numpy.typing as npt
import pandas as pd
import pyarrow as pa

from . import _arguments
from ._arguments import Area, Duration, Length, Speed, Test, text_of
from ._frames import Frame, amounts_of
from ._graph import Graph
from ._notes import PerdureError, PerdureWarning
from ._read import graph_of, source_of

__all__ = ["contacts"]

_PERIOD = "_perdure_period"
_ORDER = "_perdure_order"
_SAMPLE_ROWS = 10_000
# In gaps. A leg may be longer than the gap by the rounding of its times.
_MARGIN = 1.001
# Each fix is copied into every period that its margin reaches.
_MOST_PERIODS_IN_A_GAP = 10
_MOST_PERIODS = 100_000
_INEXACT = {
    "eps": "whether it closes a gap depends on both ends, which may lie in different periods",
    "max_speed": "whether a fix is a spike depends on all the fixes before it",
    "bridge": "give it to the queries of the contact list",
    "between": "restrict the graph of the contact list",
    "with_": "restrict the graph of the contact list",
    "dates": "convert the column to timestamps, or give time_unit",
}


def contacts(
    frame: Frame,
    *,
    radius: Length,
    max_gap: Duration,
    period: Duration = "1d",
    where: Test = (),
    area: Area | None = None,
    min_speed: Speed | None = None,
    **options: Any,
) -> Frame:
    """The contacts of a Dask frame of fixes, as a Dask frame that `perdure.read` takes.

    The fixes may be in any order. Each `period` of them, with a margin of `max_gap`, must fit in a
    worker. Other keywords are those of `perdure.read`. The call reads the column of times once,
    and the rest is lazy.
    """
    for name, reason in _INEXACT.items():
        if options.pop(name, None):
            raise PerdureError(f"{name} cannot be exact period by period: {reason}")
    sample, options = _settled(frame, options | {"kind": "tracks", "max_gap": max_gap})
    units = sample._units
    cutter = _Cutter(
        time=options["time"],
        period=units.duration("period", text_of(period)),
        margin=_MARGIN * units.duration("max_gap", text_of(max_gap)),
    )
    if not cutter.period * _MOST_PERIODS_IN_A_GAP > cutter.margin:
        raise PerdureError(f"period is {period!r}, which is too short for max_gap; lengthen it")
    finder = _Finder(
        options=options,
        conditions=_arguments.conditions(
            units, {"where": where, "area": area, "min_speed": min_speed}
        ),
        query=_arguments.query(units, 0, {"radius": radius, "pattern": "edge"}),
        period=cutter.period,
    )
    # This also refuses a bad condition before any long work.
    none = finder.contacts_of(sample, None).iloc[:0]

    reached = frame[[cutter.time]].map_partitions(cutter.periods_in, meta=(_PERIOD, "int64"))
    periods = sorted(set(reached.compute())) or [0]
    if len(periods) > _MOST_PERIODS:
        message = f"the fixes lie in {len(periods)} periods, and the limit is {_MOST_PERIODS}"
        raise PerdureError(f"{message}; lengthen period", "limit")
    spread = frame.map_partitions(cutter.spread, meta=cutter.spread(frame._meta))
    # With these divisions, each period has a partition of its own.
    by_period = spread.set_index(_PERIOD, divisions=[*periods, periods[-1] + 1])
    find = partial(finder.contacts_in, none=none)
    return by_period.map_partitions(find, meta=none, clear_divisions=True)


def _settled(frame: Frame, options: dict[str, Any]) -> tuple[Graph, dict[str, Any]]:
    """A graph of the first rows, and options under which every period is read as they were."""
    heads = (part.head(_SAMPLE_ROWS) for part in frame.partitions)
    head = next((head for head in heads if len(head)), frame._meta).reset_index(drop=True)
    source = source_of(head, options)
    columns = graph_of(source).columns
    own = source.type_of(columns["start"])
    if pa.types.is_integer(own) or pa.types.is_floating(own):
        options = options | {"dates": "numbers"}
    elif not pa.types.is_timestamp(own):
        names = ", ".join(columns["start"])
        message = f"the times ({names}) must be one column of timestamps or numbers; convert them"
        raise PerdureError(message, "bad_columns", "time")
    sample = graph_of(source_of(head, options))
    roles: dict[str, Any] = {"time": columns["start"][0], "id": ",".join(columns["id"])}
    if sample._graph.metric() != "haversine":
        roles |= {"coords": columns["coords"], "metric": "euclidean"}
    elif len(columns["coords"]) == 2:
        roles |= {"lon": columns["coords"][0], "lat": columns["coords"][1], "coords": []}
    return sample, options | roles


@dataclass(frozen=True)
class _Cutter:
    """Gives each fix to the periods that lie within a margin of it."""

    time: str
    period: float
    margin: float

    def _reach(self, fixes: pd.DataFrame) -> tuple[npt.NDArray[np.int64], npt.NDArray[np.int64]]:
        """The row and the period of each copy."""
        times = amounts_of(pa.array(fixes[self.time], from_pandas=True))
        rows = np.flatnonzero(np.isfinite(times))
        # A fix on a border belongs to both sides, however the border is rounded.
        margin = self.margin + 4 * np.spacing(np.abs(times[rows]))
        first = np.floor((times[rows] - margin) / self.period).astype(np.int64)
        copies = np.floor((times[rows] + margin) / self.period).astype(np.int64) - first + 1
        ranks = np.arange(copies.sum()) - np.repeat(copies.cumsum() - copies, copies)
        return np.repeat(rows, copies), np.repeat(first, copies) + ranks

    def periods_in(self, fixes: pd.DataFrame) -> pd.Series:
        if untimed := int(fixes[self.time].isna().sum()):
            _warn(PerdureWarning(f"Rows with no time were skipped: {untimed}.", "skipped_rows"))
        return pd.Series(pd.unique(self._reach(fixes)[1]), name=_PERIOD)

    def spread(self, fixes: pd.DataFrame, partition_info: Any = None) -> pd.DataFrame:
        rows, periods = self._reach(fixes)
        # Of two fixes with one id and one time the first stands, so their order must be kept.
        order = (partition_info["number"] << 32 if partition_info else 0) + rows
        return fixes.take(rows).reset_index(drop=True).assign(**{_PERIOD: periods, _ORDER: order})


@dataclass(frozen=True)
class _Finder:
    """Finds the contacts of one period."""

    options: dict[str, Any]
    conditions: dict[str, Any]
    query: dict[str, Any]
    period: float

    def contacts_in(self, fixes: pd.DataFrame, none: pd.DataFrame) -> pd.DataFrame:
        if fixes.empty:
            return none
        number = int(fixes.index[0])
        in_order = fixes.sort_values(_ORDER).drop(columns=_ORDER).reset_index(drop=True)
        graph = graph_of(source_of(in_order, self.options))
        for note in graph.notes:
            if note.level == "warning":
                _warn(PerdureWarning(f"In one period: {note.message}", note.code, note.option))
        # Both sides of a border work it out alike, so contacts that are cut there touch exactly.
        return self.contacts_of(graph, [number * self.period, (number + 1) * self.period])

    def contacts_of(self, graph: Graph, window: list[float] | None) -> pd.DataFrame:
        restricted = graph._graph.restrict(self.conditions)
        rows = restricted.list(self.query | {"window": window}, None, False, lambda _: None)
        found = graph._framed(rows).rename(columns={"id1": "source", "id2": "target"})
        return found[["source", "target", "start", "end"]]


def _warn(warning: PerdureWarning) -> None:
    """From a worker, it reaches the client."""
    distributed.warn(warning)
