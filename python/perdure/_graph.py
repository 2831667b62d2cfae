"""A graph, and the questions that it answers."""

from __future__ import annotations

import builtins
import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, Unpack

import numpy as np
import pyarrow as pa

from . import _arguments, _native
from ._arguments import Conditions, Duration, Query, Time, listed, text_of
from ._frames import Frame, Style, typed_ids
from ._notes import Note, PerdureError, warn_of
from ._page import page_of, parcel_of
from ._progress import progress
from ._source import Source
from ._view import View

if TYPE_CHECKING:
    from ._widget import Widget


class Suggestion(NamedTuple):
    """Where to start. A contact list and visits have no radius."""

    radius: str | None
    tau: str


class Survey(NamedTuple):
    """How many results each member is in (`id`, `patterns`), and how many are `alive` at a `time`."""

    point_counts: Frame
    alive: Frame


class Graph:
    """Points, tracks, contacts or visits, ready for any query. `perdure.read` makes one.

    Long calls release the GIL, use every core, show their progress and stop on Ctrl-C.
    """

    def __init__(self, graph: _native.Graph, source: Source) -> None:
        self._graph = graph
        self._source = source
        self._units = graph.units()
        own = source.type_of(self.columns.get("start"))
        zone = own.tz if own is not None and pa.types.is_timestamp(own) else "UTC"
        self._style = Style(source.library, self._units.has_dates, zone)

    def __repr__(self) -> str:
        return f"<perdure.Graph of {self.kind}>"

    @property
    def kind(self) -> str:
        """`"points"`, `"tracks"`, `"contacts"` or `"visits"`."""
        return self._graph.kind()

    @property
    def columns(self) -> dict[str, builtins.list[str]]:
        """The columns that were used for each role."""
        return self._graph.columns()

    @property
    def notes(self) -> builtins.list[Note]:
        """What was chosen, assumed or skipped."""
        return [Note(*fields) for fields in self._graph.notes()]

    @property
    def skipped(self) -> Frame:
        """The rows that could not be used: `line`, `id`, `reason` and `detail`."""
        rows = self._graph.skipped()
        kinds = {
            "line": pa.int64(),
            "id": pa.string(),
            "reason": pa.string(),
            "detail": pa.string(),
        }
        return self._style.frame(
            {
                name: pa.array([row[at] for row in rows], kind)
                for at, (name, kind) in enumerate(kinds.items())
            }
        )

    @property
    def entities(self) -> builtins.list[Any]:
        """The id of each entity, or of each row of points."""
        return builtins.list(self._ids.to_pylist())

    @cached_property
    def _ids(self) -> pa.Array:
        columns = self.columns.get("id") or self.columns.get("source")
        return typed_ids(self._graph.ids(), self._source.type_of(columns))

    def _member(self, id: object) -> int:
        try:
            return self.entities.index(id)
        except ValueError:
            raise PerdureError(f"there is no id {id!r}", "unknown_id") from None

    def _framed(
        self, rows: Mapping[str, Any], with_names: bool = False, attributes: Iterable[str] = ()
    ) -> Frame:
        labels = {"id": self._ids}
        if with_names:
            labels["name"] = pa.array(self._graph.names(), pa.large_string())
        for name in attributes:
            labels[name] = pa.array(self._graph.attribute(name), pa.large_string())
        return self._style.rows(rows, labels)

    def restrict(self, **conditions: Unpack[Conditions]) -> Graph:
        """A graph of the same entities, in which only what meets the conditions counts."""
        given = _arguments.conditions(self._units, conditions)
        source = replace(self._source, restrictions=[*self._source.restrictions, given])
        restricted = Graph(self._graph.restrict(given), source)
        warn_of(note for note in restricted.notes if note not in self.notes)
        return restricted

    def suggest(self) -> Suggestion:
        """A radius and a τ at which the triangles make a readable picture."""
        return Suggestion(*self._graph.suggest())

    def count(self, *, tau: Duration, **query: Unpack[Query]) -> int:
        """The number of results that last `tau`. Cliques are counted without being listed."""
        return self.spectrum([tau], **query)[0]

    def spectrum(self, taus: Iterable[Duration], **query: Unpack[Query]) -> builtins.list[int]:
        """The count at each of several τ, in one pass."""
        amounts = [self._units.duration("tau", text_of(tau)) for tau in taus]
        with progress("Counting") as show:
            return self._graph.spectrum(_arguments.query(self._units, 0, query), amounts, show)

    def list(
        self,
        *,
        tau: Duration,
        describe: bool = False,
        with_names: bool = False,
        with_attributes: str | Sequence[str] = (),
        **query: Unpack[Query],
    ) -> Frame:
        """The results, in no set order. A group or a herd has a row for each member.

        `describe` adds how close tracks came, when and where, and how far they went; or the place
        of visits.
        """
        rows = self._listed(_arguments.query(self._units, tau, query), None, describe)
        return self._framed(rows, with_names, listed(with_attributes))

    def top(
        self,
        k: int = 10,
        *,
        tau: Duration = 0,
        describe: bool = False,
        with_names: bool = False,
        with_attributes: str | Sequence[str] = (),
        **query: Unpack[Query],
    ) -> Frame:
        """The `k` most durable results, best first, as `list` gives them."""
        rows = self._listed(_arguments.query(self._units, tau, query), k, describe)
        return self._framed(rows, with_names, listed(with_attributes))

    def _listed(self, query: dict[str, Any], top: int | None, describe: bool) -> dict[str, Any]:
        with progress("Listing") as show:
            return self._graph.list(query, top, describe, show)

    def totals(
        self,
        *,
        tau: Duration = 0,
        per: Duration | None = None,
        origin: Time | None = None,
        at_least: Duration = 0,
        shuffles: int = 0,
        shift: Duration | None = None,
        seed: int = 0,
        by: str | None = None,
        with_names: bool = False,
        with_attributes: str | Sequence[str] = (),
        **query: Unpack[Query],
    ) -> Frame:
        """Adds up the meetings of each set of members, which are pairs by default.

        `tau` says which meetings count, and `at_least` which totals are kept. `per` gives a total
        for each period from `origin`. `shuffles` tests each share against chance, and adds
        `expected` and `p`. `by` adds the pairs up by the two values of an attribute.
        """
        if by is not None and (shuffles or with_names or with_attributes):
            raise PerdureError("by gives no pairs, so it takes no shuffles, names or attributes")
        units = self._units
        options = {
            "per": _arguments.duration(units, "per", per),
            "origin": 0 if origin is None else units.time("origin", text_of(origin)),
            "at_least": _arguments.duration(units, "at_least", at_least),
            "shuffles": shuffles,
            "shift": _arguments.duration(units, "shift", shift),
            "seed": seed,
        }
        asked = _arguments.query(units, tau, query, pattern="edge")
        with progress("Adding up") as show:
            rows, categories = self._graph.totals(asked, options, by, show)
        if by is not None:
            return self._style.rows(rows, {by: pa.array(categories, pa.large_string())})
        return self._framed(rows, with_names, listed(with_attributes))

    def survey(
        self, times: Iterable[Time] = (), *, tau: Duration, **query: Unpack[Query]
    ) -> Survey:
        """How many results each member is in, and how many are alive at some rising times."""
        moments = [self._units.time("a time", text_of(time)) for time in times]
        asked = _arguments.query(self._units, tau, query)
        with progress("Surveying") as show:
            counts, alive = self._graph.survey(asked, moments, show)
        style = self._style
        return Survey(
            style.frame({"id": self._ids, "patterns": pa.array(counts, pa.int64())}),
            style.frame(
                {"time": style.times(np.array(moments)), "alive": pa.array(alive, pa.int64())}
            ),
        )

    def witnesses(self, a: object, b: object, **query: Unpack[Query]) -> Frame:
        """The triangles that make up the score of the pair with these ids."""
        asked = _arguments.query(self._units, 0, query, pattern="sum")
        return self._framed(self._graph.witnesses(asked, self._member(a), self._member(b)))

    def view(self, *, limit: int | None = None, **query: Unpack[Query]) -> View:
        """A result that follows τ, ε, the radius and the bridge by deltas."""
        view = self._graph.view(_arguments.query(self._units, 0, query), limit)
        return View(view, self._units, self._framed)

    def export(
        self,
        path: str | os.PathLike[str],
        *,
        tau: Duration,
        format: str | None = None,
        top: int | None = None,
        describe: bool = False,
        with_names: bool = False,
        with_attributes: str | Sequence[str] = (),
        **query: Unpack[Query],
    ) -> None:
        """Writes the results in bounded memory, as csv, jsonl, geojson, graphml or counts.

        The ending gives the format. Durations name their unit. The file appears whole or not at all.
        """
        target = Path(path).resolve()
        options = {
            "format": format or target.suffix[1:].lower(),
            "top": top,
            "describe": describe,
            "with_names": with_names,
            "with_attributes": listed(with_attributes),
        }
        asked = _arguments.query(self._units, tau, query)
        draft = target.with_name(f".{target.name}.{os.getpid()}")
        try:
            with draft.open("x", encoding="utf-8", newline="") as file, progress("Writing") as show:
                self._graph.export(asked, options, file.write, show)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)

    def show(
        self, *, tau: Duration | None = None, height: str = "42rem", **query: Unpack[Query]
    ) -> Widget:
        """The picture and its sliders, as a widget. What is left out suits the data."""
        from ._widget import Widget

        return Widget(self._parcel(tau, query), self._units, self.entities, height)

    def to_html(self, *, tau: Duration | None = None, **query: Unpack[Query]) -> str:
        """The same, as the text of one page that needs no network. It holds all of the data."""
        return page_of(self._parcel(tau, query))

    def _parcel(self, tau: Duration | None, query: Query) -> dict[str, Any]:
        asked = _arguments.query(self._units, tau or 0, query)
        given = {name: value for name, value in asked.items() if name in query}
        if tau is not None:
            given["tau"] = asked["tau"]
        return parcel_of(self._source, given, self.kind, self._graph.metric())
