"""A result that follows the sliders by deltas."""

from collections.abc import Callable
from typing import Any, NamedTuple

from . import _arguments, _native
from ._arguments import Duration, Length
from ._frames import Frame
from ._progress import progress


class Delta(NamedTuple):
    """What one update changed, as two frames like those of `Graph.list`."""

    added: Frame
    removed: Frame


class View:
    """Made by `Graph.view`. It starts empty, and its length is the number of its results."""

    def __init__(
        self, view: _native.View, units: _native.Units, framed: Callable[[dict[str, Any]], Frame]
    ) -> None:
        self._view = view
        self._units = units
        self._framed = framed

    def update(
        self,
        *,
        tau: Duration | None = None,
        eps: float | None = None,
        radius: Length | None = None,
        bridge: Duration | None = None,
    ) -> Delta:
        """Moves some sliders. If it fails or is interrupted, the view stays as it was."""
        with progress("Updating") as show:
            added, removed = self._view.update(
                _arguments.duration(self._units, "tau", tau),
                eps,
                _arguments.length(self._units, "radius", radius),
                _arguments.duration(self._units, "bridge", bridge),
                show,
            )
        return Delta(self._framed(added), self._framed(removed))

    def __len__(self) -> int:
        return len(self._view)
