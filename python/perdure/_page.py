"""What the element needs in order to show a graph, and a page that holds all of it."""

import base64
import json
from importlib.resources import files
from typing import Any

from ._notes import PerdureError
from ._source import Source

ASSETS = files("perdure") / "assets"
MODULES = ["engine", "contacts", "whole", "table", "sheet", "columnar", "thread"]
MAPS = ["coarseMap", "fineMap"]


def camel_case(name: str) -> str:
    first, *rest = name.split("_")
    return first + "".join(word.title() for word in rest)


def conditions_of(restrictions: list[dict[str, Any]]) -> dict[str, Any]:
    """The element takes one set of conditions."""
    merged: dict[str, Any] = {}
    for restriction in restrictions:
        for name, value in restriction.items():
            if value is None or value == []:
                continue
            if name == "area" and isinstance(value, str):
                value = json.loads(value)
            if name not in merged:
                merged[name] = value
            elif name == "where":
                merged[name] = merged[name] + value
            else:
                raise PerdureError(f"the picture takes {name} once; give it in one restrict")
    return merged


def parcel_of(source: Source, query: dict[str, Any], kind: str, metric: str) -> dict[str, Any]:
    assets = list(MODULES)
    if metric == "haversine":
        assets += [*MAPS, "coasts"] if kind == "tracks" else MAPS
    state = conditions_of(source.restrictions) | query
    return {
        "files": [list(file) for file in source.files],
        "entities": source.entities,
        "columns": {camel_case(name): value for name, value in source.options.items()},
        "state": {camel_case(name): value for name, value in state.items() if value is not None},
        "assets": {name: (ASSETS / f"{name}.gz").read_bytes() for name in assets},
    }


def page_of(parcel: dict[str, Any]) -> str:
    def spelled(content: bytes) -> str:
        return base64.b64encode(content).decode("ascii")

    # Users' text cannot end the element that holds it.
    data = json.dumps(parcel, default=lambda content: {"base64": spelled(content)})
    data = data.replace("<", "\\u003c")
    script = spelled((ASSETS / "page.js").read_bytes())
    return (
        '<!doctype html><html lang="en"><meta charset="utf-8"><title>Perdure</title>'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        '<body style="margin: 0; color-scheme: light dark">'
        f'<script type="application/json" id="parcel">{data}</script>'
        f'<script src="data:text/javascript;base64,{script}"></script>'
    )
