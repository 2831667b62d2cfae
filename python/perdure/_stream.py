"""Data that keeps coming: points that open and close, and feeds of tracks, contacts and visits."""

import math
from collections.abc import Mapping, Sequence
from datetime import UTC, datetime, timedelta
from typing import Any, Literal, NamedTuple, TypeAlias, overload

import numpy as np
import numpy.typing as npt
import pyarrow as pa

from . import _arguments, _native
from ._arguments import Conditions, Duration, Length, Query, Time, text_of
from ._frames import amounts_of
from ._notes import PerdureError

Id: TypeAlias = int | str
Values: TypeAlias = Any
"""A list, an array or a column of a frame."""

EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
COLUMNS = {
    "tracks": ("ids", "times", "coords"),
    "contacts": ("sources", "targets", "starts", "ends"),
    "visits": ("ids", "places", "starts", "ends"),
}


class Event(NamedTuple):
    """A result that has matured, or with its `end`, that has ended."""

    ids: list[Id]
    start: datetime | float
    end: datetime | float | None


class SkippedRow(NamedTuple):
    """A row that a feed passed over, by its place in its push."""

    row: int
    reason: str
    detail: str


class Events(NamedTuple):
    """What one call brought about."""

    matured: list[Event]
    ended: list[Event]
    skipped: list[SkippedRow]


class Clock:
    """Times, to and from the binding."""

    def __init__(self, units: _native.Units) -> None:
        self.units = units

    def amount(self, time: Time) -> float:
        return self.units.time("the time", text_of(time))

    def amounts(self, name: str, times: Values) -> list[float]:
        column = times if isinstance(times, pa.ChunkedArray) else pa.array(times, from_pandas=True)
        if len(column) and pa.types.is_timestamp(column.type) != self.units.has_dates:
            raise PerdureError(
                f"{name} holds {column.type}; times are timestamps if tau has a unit and there is "
                "no time_unit, and otherwise numbers"
            )
        return list(amounts_of(column).tolist())

    def time(self, amount: float) -> datetime | float:
        is_date = self.units.has_dates and math.isfinite(amount)
        return EPOCH + timedelta(milliseconds=amount) if is_date else amount

    def told(self, events: list[Any]) -> list[Event]:
        return [
            Event(ids, self.time(start), None if end is None else self.time(end))
            for ids, start, end in events
        ]

    def events(self, news: Mapping[str, Any]) -> Events:
        skipped = [SkippedRow(*row) for row in news["skipped"]]
        return Events(self.told(news["matured"]), self.told(news["ended"]), skipped)


class Stream:
    """Points that open and close, in order of time. A call that fails changes nothing."""

    def __init__(self, stream: _native.Stream, clock: Clock) -> None:
        self._stream = stream
        self._clock = clock

    def open(self, id: Id, coords: Sequence[float], time: Time) -> Events:
        """A point comes to life."""
        return self._clock.events(self._stream.open(id, list(coords), self._clock.amount(time)))

    def close(self, id: Id, time: Time) -> Events:
        """A point's life ends."""
        return self._clock.events(self._stream.close(id, self._clock.amount(time)))

    def advance(self, time: Time) -> Events:
        """Moves the clock on."""
        return self._clock.events(self._stream.advance(self._clock.amount(time)))


def items_of(values: Values) -> list[Any]:
    array = values if isinstance(values, pa.ChunkedArray) else pa.array(values, from_pandas=True)
    return list(array.to_pylist())


class Feed:
    """Fixes, contacts or visits as they come. What has ended is what `Graph.list` would give."""

    def __init__(self, feed: _native.Feed, kind: str, clock: Clock) -> None:
        self._feed = feed
        self._kind = kind
        self._clock = clock

    def push(self, *, attributes: Mapping[str, Values] | None = None, **columns: Values) -> Events:
        """Takes some rows. A late or a bad one is reported in `skipped`.

        Tracks have `ids`, `times` and `coords`, with a row for each fix and the longitude first.
        Contacts have `sources`, `targets`, `starts` and `ends`. Visits have `ids`, `places`,
        `starts` and `ends`.
        """
        names = COLUMNS[self._kind]
        if set(columns) != set(names):
            raise TypeError(f"a feed of {self._kind} takes {', '.join(names)} and attributes")
        rows: dict[str, Any] = {"others": [], "ends": [], "coords": []}
        rows["ids"] = items_of(columns[names[0]])
        if self._kind == "tracks":
            coords: npt.NDArray[np.float64] = np.asarray(columns["coords"], np.float64)
            rows["coords"] = coords.ravel().tolist()
            rows["starts"] = self._clock.amounts("times", columns["times"])
        else:
            rows["others"] = items_of(columns[names[1]])
            rows |= {name: self._clock.amounts(name, columns[name]) for name in ("starts", "ends")}
        if not all(isinstance(id, int | str) for id in rows["ids"] + rows["others"]):
            raise PerdureError(
                "an id or a place is blank or of another type; give text or integers"
            )
        rows["attributes"] = {
            name: ["" if value is None else text_of(value) for value in items_of(values)]
            for name, values in (attributes or {}).items()
        }
        return self._clock.events(self._feed.push(rows))

    def advance(self, time: Time) -> Events:
        """Moves the clock on, by any amount."""
        return self._clock.events(self._feed.advance(self._clock.amount(time)))

    def finish(self) -> Events:
        """No more will come, so everything ends."""
        return self._clock.events(self._feed.finish())

    def ongoing(self) -> list[Event]:
        """What has matured and not ended."""
        return self._clock.told(self._feed.ongoing())

    @property
    def horizon(self) -> datetime | float:
        """The time before which everything is known. It is infinite before and after the run."""
        return self._clock.time(self._feed.horizon())


@overload
def create_stream(kind: Literal["points"] = ..., *, tau: Duration, **more: Any) -> Stream: ...
@overload
def create_stream(
    kind: Literal["tracks", "contacts", "visits"], *, tau: Duration, **more: Any
) -> Feed: ...
def create_stream(
    kind: str = "points",
    *,
    tau: Duration,
    radius: Length | None = None,
    dim: int = 2,
    metric: str | None = None,
    max_gap: Duration | None = None,
    lateness: Duration = 0,
    max_jump: Duration | None = None,
    time_unit: str | None = None,
    length_unit: str | None = None,
    **more: Any,
) -> Stream | Feed:
    """Reports each result when it has lasted `tau`, and again when it ends.

    It takes the keywords of a query, and a feed those of `Graph.restrict` too. A `tau` with a unit
    makes times dates, and a `radius` with one puts positions on Earth, unless `time_unit` or
    `length_unit` says what plain numbers count.
    """

    def has_unit(amount: object) -> bool:
        return amount is not None and text_of(amount).strip()[-1:].isalpha()

    is_on_earth = metric == "haversine" if metric else has_unit(radius) and not length_unit
    metric = metric or ("haversine" if is_on_earth else "euclidean")
    units = _native.Units(has_unit(tau) and not time_unit, is_on_earth, time_unit, length_unit)
    _arguments.check_keywords(more, Query.__annotations__ | Conditions.__annotations__)
    shape: Any = {name: more.pop(name) for name in Query.__annotations__ if name in more}
    query = _arguments.query(units, tau, shape | {"radius": radius})
    if kind != "tracks" and max_gap is not None:
        raise PerdureError("only tracks take max_gap")
    if kind == "points":
        if more or lateness or max_jump is not None:
            raise PerdureError("a stream of points takes no conditions, lateness or max_jump")
        return Stream(_native.Stream(dim, metric, query), Clock(units))
    if kind == "tracks" and max_gap is None:
        raise PerdureError("a feed of tracks needs max_gap, the longest time between fixes")
    options = {
        "kind": kind,
        "dim": dim,
        "metric": metric,
        "max_gap": _arguments.duration(units, "max_gap", max_gap) or 0,
        "lateness": _arguments.duration(units, "lateness", lateness),
        "max_jump": _arguments.duration(units, "max_jump", max_jump),
    }
    conditions: Any = more
    feed = _native.Feed(options, query, _arguments.conditions(units, conditions), units)
    return Feed(feed, kind, Clock(units))
