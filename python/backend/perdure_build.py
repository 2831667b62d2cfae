"""Builds the package with maturin, once the widget's assets are made. That needs Node."""

import shutil
import subprocess
from pathlib import Path
from typing import Any

import maturin
from maturin import (
    get_requires_for_build_editable,
    get_requires_for_build_sdist,
    get_requires_for_build_wheel,
    prepare_metadata_for_build_wheel,
)

__all__ = [
    "build_editable",
    "build_sdist",
    "build_wheel",
    "get_requires_for_build_editable",
    "get_requires_for_build_sdist",
    "get_requires_for_build_wheel",
    "prepare_metadata_for_build_wheel",
]


def make_assets() -> None:
    # A source distribution has the assets, and not the scripts that make them.
    if not Path("scripts/notebook.ts").exists():
        return
    npm = shutil.which("npm")
    if npm is None:
        raise SystemExit("Building Perdure needs Node 20 or later. A built wheel does not.")
    subprocess.run([npm, "run", "build:notebook"], check=True)


def build_wheel(*args: Any, **kwargs: Any) -> str:
    make_assets()
    return str(maturin.build_wheel(*args, **kwargs))


def build_editable(*args: Any, **kwargs: Any) -> str:
    make_assets()
    return str(maturin.build_editable(*args, **kwargs))


def build_sdist(*args: Any, **kwargs: Any) -> str:
    make_assets()
    return str(maturin.build_sdist(*args, **kwargs))
