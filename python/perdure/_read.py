"""Files and data frames to graphs."""

import os
from collections.abc import Mapping, Sequence
from typing import Any, Literal, TypeAlias, TypedDict, Unpack

from . import _native
from ._arguments import Duration, Time, check_keywords, text_of
from ._frames import Frame, library_of, to_arrow
from ._graph import Graph
from ._notes import warn_of
from ._progress import progress
from ._source import Source

FilePath: TypeAlias = str | os.PathLike[str]


class ReadOptions(TypedDict, total=False):
    """The keywords of `read`. Whatever is left out is detected."""

    kind: Literal["points", "tracks", "contacts", "visits"]
    coords: str | Sequence[str]
    lat: str
    lon: str
    metric: str
    start: str
    end: str
    duration: str
    time: str
    id: str
    name: str
    source: str
    target: str
    place: str
    ignore: str | Sequence[str]
    keep: str | Sequence[str]
    """The only attributes, which is quicker. By default, every column with no role is one."""
    attribute: str | Sequence[str]
    entities: FilePath | Frame
    """A table with a row for each id, whose columns become attributes."""
    max_gap: Duration
    hold: Duration
    as_of: Time
    duration_unit: str
    time_unit: str
    length_unit: str
    dates: str
    century: int
    decimal: Literal["point", "comma"]
    encoding: str
    sheet: str
    strict: bool
    skip_origin: bool
    keep_marked: bool


def read(data: FilePath | Sequence[FilePath] | Frame, **options: Unpack[ReadOptions]) -> Graph:
    """The graph of a data frame, a file, several files, a folder or a zip.

    Its answers are frames of the kind that came in, or of pandas for files. Whatever puts them in
    doubt is a `PerdureWarning`, and `Graph.notes` has all that was chosen or assumed.
    """
    graph = graph_of(source_of(data, options))
    warn_of(graph.notes)
    return graph


def is_path(data: object) -> bool:
    return isinstance(data, str | os.PathLike)


def plain_option(name: str, value: Any) -> object:
    if name in ("max_gap", "hold", "as_of"):
        return text_of(value)
    if name in ("coords", "ignore", "keep"):
        return value.split(",") if isinstance(value, str) else list(value)
    return [value] if name == "attribute" and isinstance(value, str) else value


def source_of(data: Any, given: Mapping[str, Any]) -> Source:
    check_keywords(given, ReadOptions.__annotations__)
    options = {
        name: plain_option(name, value) for name, value in given.items() if value is not None
    }
    entities: Any = options.pop("entities", None)
    if is_path(entities):
        entities = _native.load_files([entities])[0][1]
    elif entities is not None:
        entities = to_arrow(entities)[0]
    paths = [data] if is_path(data) else data
    if isinstance(paths, list | tuple) and paths and all(is_path(path) for path in paths):
        files = _native.load_files([os.path.expanduser(path) for path in paths])
        return Source(files, entities, options, "pandas", None)
    content, schema = to_arrow(data)
    return Source([("frame.arrows", content)], entities, options, library_of(data), schema)


def graph_of(source: Source) -> Graph:
    with progress("Reading") as show:
        return Graph(_native.read(source.files, source.entities, source.options, show), source)
