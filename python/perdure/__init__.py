"""Finds groups that stayed close to each other for a long time.

>>> graph = perdure.read("harbor.csv", max_gap="10min")
>>> graph.count(radius="300m", tau="5min")
364
"""

from ._graph import Graph, Suggestion, Survey
from ._notes import Note, PerdureError, PerdureWarning
from ._read import read
from ._stream import Event, Events, Feed, SkippedRow, Stream, create_stream
from ._view import Delta, View

__all__ = [
    "Delta",
    "Event",
    "Events",
    "Feed",
    "Graph",
    "Note",
    "PerdureError",
    "PerdureWarning",
    "SkippedRow",
    "Stream",
    "Suggestion",
    "Survey",
    "View",
    "create_stream",
    "read",
]
