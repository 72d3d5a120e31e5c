"""What users give as a table, as the planner's readers take it: a path, or the cells of a frame."""

from __future__ import annotations

import datetime
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from . import _core
from ._arrow import from_arrow
from ._names import text
from ._values import Floats, iso_date, is_blank

_LARGEST_EXACT_INTEGER = 2 ** 53


def is_path(table: Any) -> bool:
    return isinstance(table, (str, os.PathLike))


def is_frame(table: Any) -> bool:
    return isinstance(table, pd.DataFrame) or hasattr(table, "__arrow_c_stream__") and (
        hasattr(table, "schema") or not hasattr(table, "__array__"))


def is_table(table: Any) -> bool:
    return is_path(table) or is_frame(table)


def tables_in(given: Any) -> list[Any]:
    """A list of tables is several of them, and a list of anything else is the rows of one."""
    is_several = isinstance(given, (list, tuple)) and len(given) > 0 and all(map(is_table, given))
    return list(given) if is_several else [given]


def as_pandas(table: Any, name: str) -> pd.DataFrame:
    if isinstance(table, pd.DataFrame):
        return table
    if isinstance(table, (pd.Series, Mapping, list)):
        return pd.DataFrame(table)
    if not is_frame(table):
        remedy = "".join(f": call its {method}()" for method in ("collect", "compute") if hasattr(table, method))
        raise ValueError(f"{name} must be a path, or a DataFrame of pandas, polars or Arrow, not {type(table)}{remedy}")
    return from_arrow(table)


def as_read(label: Any) -> str:
    """The name that the reader gives for a cell or a heading."""
    return text(label).replace("\n", " ").replace("\r", " ").strip()


def cell_text(cell: Any) -> str:
    if isinstance(cell, (bool, np.bool_)):
        return "true" if cell else "false"
    if np.ndim(cell) == 0 and is_blank(cell):
        return ""
    return text(cell).removesuffix(" 00:00:00") if isinstance(cell, datetime.datetime) else text(cell)


def plain_stamps(values: pd.Index) -> pd.Index:
    """Periods become their first moments, and midnights in a zone become the days that they show."""
    if isinstance(values, pd.CategoricalIndex):
        values = pd.Index(values.tolist(), tupleize_cols=False)
    if isinstance(values, pd.PeriodIndex):
        return values.to_timestamp()
    if isinstance(values, pd.DatetimeIndex) and values.tz is not None and values.is_normalized:
        return values.tz_localize(None)
    return values


def holds_numbers(column: pd.Series | pd.Index) -> bool:
    return column.dtype.kind in "fiu"


def numbers_of(column: pd.Series | pd.Index | pd.DataFrame) -> Floats:
    try:
        return column.to_numpy(np.float64)
    except (TypeError, ValueError):  # It holds pandas.NA.
        return column.astype("Float64").astype(np.float64).to_numpy()


def _encoded(column: pd.Series | pd.Index) -> tuple[Floats | None, list[Any] | None]:
    if holds_numbers(column):
        values = numbers_of(column)
        if column.dtype.kind == "f" or not (np.abs(values) >= _LARGEST_EXACT_INTEGER).any():
            return np.ascontiguousarray(values), None
    try:
        codes, distinct = pd.factorize(column)
    except TypeError:  # Its cells are lists or dicts.
        codes, distinct = pd.factorize(column.astype(str))
    distinct = plain_stamps(distinct)
    return codes.astype(np.float64), (distinct.astype(str) if distinct.dtype.kind == "M" else distinct).tolist()


@dataclass(frozen=True)
class Cells:
    """What the extension reads as a source. A column is numbers, or cells, or the positions of cells with those."""

    name: str
    headings: Sequence[str]
    columns: Sequence[tuple[Floats | None, list[Any] | None]]
    rows: int
    as_text = staticmethod(cell_text)


class Frame:
    """A frame whose index counts as further columns. An index without a name serves for `role`, if no column does."""

    def __init__(self, table: Any, name: str, role: str | None = None) -> None:
        self.pandas, self.name = as_pandas(table, name), name
        self.labels = self.pandas.columns.tolist()
        self.headings = [str(label) if type(label) in (str, int) else cell_text(label) for label in self.labels]
        index = self.pandas.index
        self._levels = [at for at, level in enumerate(index.names)
                        if level is not None and text(level) not in self.headings]
        self.headings += [text(index.names[at]) for at in self._levels]
        if role == "date" and self.labels and iso_date(self.headings[len(self.labels) - 1]):
            role = "product"  # The days are the columns.
        if not role or index.names[0] is not None or role == "date" and index.dtype.kind not in "MO":
            return
        if self.find(role) is None and (role == "date" or {"name", "id"}.isdisjoint(map(str.lower, self.headings))):
            self._levels.append(0)
            self.headings.append(role)

    def find(self, role: str) -> int | None:
        return _core.find_role(role, self.headings)

    def column(self, position: int) -> pd.Series | pd.Index:
        if position < len(self.labels):
            return self.pandas.iloc[:, position]
        return self.pandas.index.get_level_values(self._levels[position - len(self.labels)])

    def texts(self, position: int) -> list[str]:
        return [cell_text(cell).strip() for cell in self.column(position).tolist()]

    def labels_by_name(self, position: int | None) -> dict[str, Any]:
        """The distinct cells of a column, or else the labels of the columns, so that the product 7 stays a number."""
        labels = self.labels if position is None else self.column(position).dropna().drop_duplicates().tolist()
        return {as_read(label): label for label in labels}

    def cells(self, is_short: bool) -> Cells:
        """pandas is slow to hand out a column, so a short frame is taken whole, and a wide one's numbers are."""
        width = len(self.labels)
        order = [*range(width, len(self.headings)), *range(width)]
        if not order:
            raise ValueError(f"{self.name} is empty")
        found: dict[int, tuple[Floats | None, list[Any] | None]] = {}
        if is_short:
            found = dict(enumerate((None, cells) for cells in self.pandas.to_numpy(object).T.tolist()))
            found.update((at, (None, self.column(at).tolist())) for at in order if at >= width)
        elif width > len(self.pandas):
            plain = [at for at, dtype in enumerate(self.pandas.dtypes) if dtype in (np.float64, np.int64)]
            block = np.ascontiguousarray(numbers_of(self.pandas.iloc[:, plain]).T)
            if not (np.abs(block) >= _LARGEST_EXACT_INTEGER).any():
                found = {at: (values, None) for at, values in zip(plain, block)}
        columns = [found.get(at) or _encoded(self.column(at)) for at in order]
        return Cells(self.name, [self.headings[at] for at in order], columns, len(self.pandas))
