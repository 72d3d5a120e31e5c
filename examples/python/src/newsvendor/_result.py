"""How a result shows itself, in a terminal and in a notebook."""

from __future__ import annotations

import html
from abc import ABC, abstractmethod
from typing import Any

import pandas as pd

_MOST_ROWS = 30


def _shown(value: Any) -> str:
    if not isinstance(value, float):
        return str(value)
    value += 0.0  # Not "-0".
    return f"{value:.3g}" if abs(value) < 1 or abs(value) >= 1e15 else f"{value:,.2f}".removesuffix(".00")


class Result(ABC):
    @abstractmethod
    def _summary(self) -> dict[str, Any]:
        """The headline figures, by the names of their attributes."""

    def _details(self) -> pd.DataFrame | None:
        return None

    def __repr__(self) -> str:
        summary, details = self._summary(), self._details()
        width = max(map(len, summary))
        lines = [type(self).__name__, *(f"  {name:{width}}  {_shown(value)}" for name, value in summary.items())]
        if details is not None:
            lines += ["", details.to_string(max_rows=_MOST_ROWS, min_rows=10, float_format=_shown)]
        return "\n".join(lines)

    def _repr_html_(self) -> str:
        details = self._details()
        rows = "".join(f"<tr><th>{name}</th><td>{html.escape(_shown(value))}</td></tr>"
                       for name, value in self._summary().items())
        table = "" if details is None else details.to_html(max_rows=_MOST_ROWS, float_format=_shown, border=0)
        # The classes keep a notebook from reading "$" in a name as mathematics.
        return (f'<div class="tex2jax_ignore mathjax_ignore"><strong>{type(self).__name__}</strong>'
                f'<table class="dataframe">{rows}</table>{table}</div>')

    def _attributes(self, *names: str) -> dict[str, Any]:
        return {name: getattr(self, name) for name in names if getattr(self, name) is not None}


def axes(given: Any, x: str, y: str, title: object = "") -> Any:
    """The user's Matplotlib axes, or new ones."""
    if given is None:
        try:
            from matplotlib import pyplot
        except ImportError as error:
            raise ImportError("plot() needs Matplotlib: install matplotlib") from error
        given = pyplot.subplots(figsize=(7.5, 4), layout="constrained")[1]
    given.set(xlabel=x, ylabel=y, title=plain(title))
    given.spines[["top", "right"]].set_visible(False)
    return given


def plain(name: object) -> str:
    """Matplotlib would read what stands between two dollar signs as mathematics."""
    return str(name).replace("$", r"\$")


def label_dates(ax: Any, index: pd.Index) -> None:
    from matplotlib.dates import ConciseDateFormatter
    if isinstance(index, pd.DatetimeIndex):
        ax.xaxis.set_major_formatter(ConciseDateFormatter(ax.xaxis.get_major_locator()))


def worst(beta: float) -> str:
    return f"worst {100 * (1 - beta):.3g}%"
