"""Errors, warnings and notes."""

import warnings
from collections.abc import Iterable
from typing import Literal, NamedTuple


class PerdureError(ValueError):
    """A failure. `code` is stable, and `option` is the argument of `read` that would mend it."""

    def __init__(self, message: str, code: str = "bad_argument", option: str | None = None) -> None:
        super().__init__(message)
        self.code = code
        self.option = option


class PerdureWarning(UserWarning):
    """Something that puts the answer in doubt. It has the `code` and the `option` of its note."""

    def __init__(self, message: str, code: str = "", option: str | None = None) -> None:
        super().__init__(message)
        self.code = code
        self.option = option


class Note(NamedTuple):
    """Something that was chosen, assumed or skipped."""

    message: str
    code: str
    level: Literal["warning", "note"]
    option: str | None


def warn_of(notes: Iterable[Note]) -> None:
    """Each warning points at the line that called the caller."""
    for note in notes:
        if note.level == "warning":
            warnings.warn(PerdureWarning(note.message, note.code, note.option), stacklevel=3)
