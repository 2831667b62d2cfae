"""What callers give, in the form that the binding takes. Its one grammar reads every amount."""

import json
import os
from collections.abc import Mapping, Sequence
from datetime import date, timedelta
from pathlib import Path
from typing import Any, TypeAlias, TypedDict

import numpy as np

from . import _native
from ._notes import PerdureError

Length: TypeAlias = str | float
"""Text such as `"300m"`. A bare number is in the coordinates' own unit."""
Speed: TypeAlias = str | float
"""Text such as `"2kn"`."""
Duration: TypeAlias = str | float | timedelta | np.timedelta64
"""Text such as `"5min"`, or a `timedelta`. A bare number is for times that are plain numbers."""
Time: TypeAlias = str | float | date | np.datetime64
"""A date with no zone is in UTC."""
Test: TypeAlias = str | Sequence[str]
"""Such as `"type=Tug,Cargo"`, or a list of those, which must all pass."""
Area: TypeAlias = Sequence[float] | Mapping[str, Any] | str | os.PathLike[str] | Any
"""West, south, east and north; or polygons, as GeoJSON, its file or a `__geo_interface__`."""


class Query(TypedDict, total=False):
    """The keywords of a query, besides `tau`."""

    pattern: str
    """`"triangle"` by default; or `"edge"`, `"clique:4"`, `"group:3"`, `"herd:3"` and so on."""
    radius: Length
    """Contact lists and visits take none."""
    eps: float
    """Leeway on the radius, from 0 to 1."""
    bridge: Duration
    """Joins the contacts of a pair that are at most this far apart."""
    window: tuple[Time, Time]
    """Clips every lifespan."""


class Conditions(TypedDict, total=False):
    """The keywords of `Graph.restrict`."""

    where: Test
    """Only rows that pass count."""
    area: Area | None
    """Only rows inside it, or on its border, count."""
    min_speed: Speed | None
    """For tracks: slower legs do not count."""
    max_speed: Speed | None
    """For tracks: spikes are dropped, and faster legs do not count."""
    between: tuple[Test, Test]
    """A contact counts only if one entity passes the first, and the other the second."""
    with_: Test
    """A result counts only if one of its members passes."""


def text_of(value: object) -> str:
    """An amount or a time as the command line would be given it."""
    if isinstance(value, np.timedelta64):
        return f"{value / np.timedelta64(1, 'ms')}ms"
    if isinstance(value, timedelta):
        return f"{value / timedelta(milliseconds=1)}ms"
    return value.isoformat() if isinstance(value, date) else str(value)


def check_keywords(given: Mapping[str, object], known: Mapping[str, object]) -> None:
    """A misspelled keyword would otherwise pass in silence."""
    for name in given.keys() - known.keys():
        raise TypeError(f"unexpected keyword {name!r}; use {', '.join(known)}")


def duration(units: _native.Units, name: str, value: Duration | None) -> float | None:
    return None if value is None else units.duration(name, text_of(value))


def length(units: _native.Units, name: str, value: Length | None) -> float | None:
    return None if value is None else units.length(name, text_of(value))


def query(
    units: _native.Units, tau: Duration, given: Query, pattern: str = "triangle"
) -> dict[str, Any]:
    check_keywords(given, Query.__annotations__)
    window = given.get("window")
    if window is not None and (isinstance(window, str) or len(window) != 2):
        raise PerdureError(f"window is {window!r}; give two times")
    return {
        "pattern": given.get("pattern", pattern),
        "radius": length(units, "radius", given.get("radius")),
        "tau": units.duration("tau", text_of(tau)),
        "eps": given.get("eps", 0.0),
        "bridge": duration(units, "bridge", given.get("bridge")) or 0.0,
        "window": window and [units.time("window", text_of(time)) for time in window],
    }


def listed(items: str | Sequence[str] | None) -> list[str]:
    return [items] if isinstance(items, str) else list(items or [])


def area_of(area: Area) -> str | list[float]:
    if isinstance(area, str | os.PathLike):
        return Path(area).read_text(encoding="utf-8")
    shape = getattr(area, "__geo_interface__", area)
    if isinstance(shape, Mapping):
        return json.dumps(shape)
    if len(shape) != 4:
        raise PerdureError(f"area is {area!r}; give west, south, east and north, or polygons")
    return [float(side) for side in shape]


def conditions(units: _native.Units, given: Conditions) -> dict[str, Any]:
    check_keywords(given, Conditions.__annotations__)

    def speed(name: str, value: Speed | None) -> float | None:
        return None if value is None else units.speed(name, text_of(value))

    between = given.get("between")
    if between is not None and (isinstance(between, str) or len(between) != 2):
        raise PerdureError(f"between is {between!r}; give two tests")
    area = given.get("area")
    return {
        "where": listed(given.get("where")),
        "area": None if area is None else area_of(area),
        "min_speed": speed("min_speed", given.get("min_speed")),
        "max_speed": speed("max_speed", given.get("max_speed")),
        "between": between and [listed(side) for side in between],
        "with": listed(given.get("with_")),
    }
