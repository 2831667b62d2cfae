"""`<perdure-view>` in a notebook."""

from datetime import timedelta
from typing import Any

import anywidget
import traitlets

from . import _arguments, _native
from ._notes import PerdureError
from ._page import ASSETS

MILLISECOND = timedelta(milliseconds=1)


def to_number(duration: timedelta | float | None, _: object) -> float | None:
    return duration / MILLISECOND if isinstance(duration, timedelta) else duration


def from_number(amount: float | None, widget: "Widget") -> timedelta | float | None:
    return amount * MILLISECOND if amount is not None and widget._units.has_dates else amount


AS_DURATION = {"sync": True, "to_json": to_number, "from_json": from_number}


class Widget(anywidget.AnyWidget):  # type: ignore[misc]
    """Made by `Graph.show`. Its traits follow the picture, and the picture follows them.

    `tau` and `bridge` take what a query takes, and read as a `timedelta` where times are dates.
    `radius` reads in metres on Earth. `selection` is the ids of one entity or of one result.
    """

    _esm = (ASSETS / "widget.js").read_text(encoding="utf-8")
    _parcel = traitlets.Dict().tag(sync=True)
    _rows = traitlets.Any(None, allow_none=True).tag(sync=True)
    height = traitlets.Unicode().tag(sync=True)

    pattern = traitlets.Unicode(None, allow_none=True).tag(sync=True)
    radius = traitlets.Any().tag(sync=True)
    tau = traitlets.Any().tag(**AS_DURATION)
    bridge = traitlets.Any().tag(**AS_DURATION)
    eps = traitlets.Float(None, min=0, max=1, allow_none=True).tag(sync=True)
    selection: traitlets.List[Any] = traitlets.List()

    def __init__(
        self, parcel: dict[str, Any], units: _native.Units, ids: list[Any], height: str
    ) -> None:
        self._units = units
        self._ids = ids
        state = parcel["state"]
        sliders = {name: state.get(name) for name in ("pattern", "eps")}
        durations = {name: from_number(state.get(name), self) for name in ("tau", "bridge")}
        radius = state.get("radius")
        super().__init__(_parcel=parcel, height=height, radius=radius, **sliders, **durations)

    @traitlets.validate("tau", "bridge")
    def _read_duration(self, proposal: Any) -> timedelta | float | None:
        amount = _arguments.duration(self._units, proposal.trait.name, proposal.value)
        return from_number(amount, self)

    @traitlets.validate("radius")
    def _read_radius(self, proposal: Any) -> float | None:
        if isinstance(proposal.value, int | float) and proposal.value >= 0:
            return proposal.value
        return _arguments.length(self._units, "radius", proposal.value)

    @traitlets.validate("selection")
    def _check_selection(self, proposal: Any) -> list[Any]:
        for id in proposal.value:
            if id not in self._ids:
                raise PerdureError(f"there is no id {id!r}", "unknown_id")
        return list(proposal.value)

    def _selected_ids(self) -> list[Any]:
        return [self._ids[row] for row in self._rows or []]

    @traitlets.observe("_rows")
    def _follow_rows(self, _: object) -> None:
        self.selection = self._selected_ids()

    @traitlets.observe("selection")
    def _follow_selection(self, _: object) -> None:
        # Several rows of points may have one id, and the picture's own choice among them stands.
        if self.selection != self._selected_ids():
            self._rows = [self._ids.index(id) for id in self.selection] or None

    def __repr__(self) -> str:
        return "<perdure widget>"
