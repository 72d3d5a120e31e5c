"""Cuts a chain's frames into those of its shops. A Dask frame is cut where it lies."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from ._frame import Frame
from ._names import text
from ._values import is_blank

# For each shop's name, a call that gives its frame, or a Dask task for it. So one shop is cut at a time.
Parts = dict[str, Callable[[], Any]]

# Past this many tasks that each take one shop from one partition, Dask's own shuffle needs fewer.
MOST_PIECES = 50_000
_NUMBER = "__shop_number"


def is_dask(frame: Any) -> bool:
    return hasattr(frame, "to_delayed")


def _without_rows(frame: Any) -> pd.DataFrame:
    from dask.dataframe.utils import make_meta
    return make_meta(frame)


def _name(label: Any) -> str:
    return "" if is_blank(label) else text(label).strip()


def _rows_by_shop(column: pd.Series) -> dict[str, Any]:
    codes, labels = pd.factorize(column)
    numbers, names = pd.factorize(np.array([*map(_name, labels), ""], object))  # The code -1 is an empty cell.
    return {names[number]: rows for number, rows in column.groupby(numbers[codes]).indices.items()}


def _rows(frame: pd.DataFrame, rows: Any, column: Any) -> pd.DataFrame:
    is_run = rows[-1] - rows[0] + 1 == len(rows)
    return frame.iloc[slice(rows[0], rows[-1] + 1) if is_run else rows].drop(columns=column)


class Cutter:
    """Remembers the label under which each shop was first seen."""

    def __init__(self, client: Any) -> None:
        self.labels: dict[str, Any] = {}
        self._client = client

    def by_rows(self, frame: Any, name: str) -> Parts | None:
        """None if the frame has no column of shops."""
        table = Frame(_without_rows(frame) if is_dask(frame) else frame, name)
        position = table.find("shop")
        if position is None:
            return None
        frame = frame if is_dask(frame) else table.pandas
        if position >= len(table.labels):
            frame, column = frame.reset_index(), table.headings[position]
        else:
            column = table.labels[position]
        if is_dask(frame):
            return self._cut_lazily(frame, column)
        groups = _rows_by_shop(frame[column])
        self.remember(frame[column].iloc[[rows[0] for rows in groups.values()]])
        return {shop: partial(_rows, frame, rows, column) for shop, rows in groups.items()}

    def by_headings(self, frame: Any) -> Parts:
        """Columns SHOP/PRODUCT go to their shops, and the others to all."""
        shared: list[Any] = []
        own: dict[str, dict[Any, str]] = {}
        for label in frame.columns:
            shop, slash, product = text(label).partition("/")
            if slash:
                own.setdefault(shop.strip(), {})[label] = product
            else:
                shared.append(label)
        self.remember(own)

        def cut(names: dict[Any, str]) -> Any:
            return frame[[*shared, *names]].set_axis([*map(text, shared), *names.values()], axis=1)

        def cut_lazily(names: dict[Any, str]) -> Any:
            from dask import delayed
            return delayed(pd.concat)(frame[[*shared, *names]].rename(columns=names).to_delayed())

        return {shop: partial(cut_lazily if is_dask(frame) else cut, names) for shop, names in own.items()}

    def remember(self, labels: Iterable[Any]) -> None:
        for label in labels:
            self.labels.setdefault(_name(label), label if _name(label) else "")

    def _cut_lazily(self, frame: Any, column: Any) -> Parts:
        import dask
        # Dask joins files into partitions by how much of them is read, so those of one column are not the frame's.
        parts = frame.to_delayed()
        surveys = [dask.delayed(_distinct)(part, column) for part in parts]
        holders: dict[str, list[int]] = {}
        for number, labels in enumerate(dask.compute(*surveys, scheduler=self._client and self._client.get)):
            self.remember(labels)
            for shop in set(map(_name, labels)):
                holders.setdefault(shop, []).append(number)
        if sum(map(len, holders.values())) > max(MOST_PIECES, 2 * (len(holders) + frame.npartitions)):
            parts = _shuffled(frame, column, list(holders)).to_delayed()
            holders = {shop: [number] for number, shop in enumerate(holders)}

        def cut(shop: str) -> Any:
            pieces = [dask.delayed(_of_shop)(parts[number], column, shop) for number in holders[shop]]
            return pieces[0] if len(pieces) == 1 else dask.delayed(pd.concat)(pieces)

        return {shop: partial(cut, shop) for shop in holders}


def _distinct(part: pd.DataFrame, column: Any) -> list[Any]:
    return part[column].drop_duplicates().tolist()


def _of_shop(part: pd.DataFrame, column: Any, shop: str) -> pd.DataFrame:
    codes, labels = pd.factorize(part[column])
    chosen = np.array([_name(label) == shop for label in [*labels, None]])[codes]
    return _rows(part, np.flatnonzero(chosen), column).rename_axis(index=lambda name: None if name == _NUMBER else name)


def _numbered(part: pd.DataFrame, column: Any, numbers: dict[str, int]) -> pd.DataFrame:
    codes, labels = pd.factorize(part[column])
    found = np.array([numbers.get(_name(label), 0) for label in [*labels, None]], np.int64)[codes]
    part = part.reset_index(drop=part.index.dtype.kind != "M" and part.index.name is None)
    return part.rename(columns={"index": "date"} if "date" not in part else {}).assign(**{_NUMBER: found})


def _shuffled(frame: Any, column: Any, shops: list[str]) -> Any:
    """With one partition for each shop."""
    number = partial(_numbered, column=column, numbers={shop: number for number, shop in enumerate(shops)})
    numbered = frame.map_partitions(number, meta=number(_without_rows(frame)))
    return numbered.set_index(_NUMBER, divisions=[*range(len(shops) + 1)])
