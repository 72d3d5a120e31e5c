"""Tells the user what was left out or assumed."""

from __future__ import annotations

import sys
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from types import FrameType

# Unlike warnings.catch_warnings, this is safe on the threads of a Dask worker.
_collected: ContextVar[list[str] | None] = ContextVar("notes", default=None)


class DataWarning(UserWarning):
    """Something in the data was left out, or had to be assumed."""


class Warned(str):
    """A note that was also given as a warning."""


def note(text: str) -> None:
    """Warns at the line that called the package."""
    notes = _collected.get()
    if notes is not None:
        notes.append(text)
        return
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(text, DataWarning, stacklevel=level)


@contextmanager
def collected_notes() -> Iterator[list[str]]:
    notes: list[str] = []
    token = _collected.set(notes)
    try:
        yield notes
    finally:
        _collected.reset(token)


def listed(names: Sequence[object], most: int = 5) -> str:
    shown = ", ".join(f'"{name}"' for name in names[:most])
    return shown if len(names) <= most else f"{shown} and {len(names) - most} more"
