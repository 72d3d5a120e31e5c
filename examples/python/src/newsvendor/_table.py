"""The columns of a DataFrame as arrays, found by heading."""

from __future__ import annotations

import datetime
import difflib
import re
from collections.abc import Collection, Mapping, Sequence
from functools import lru_cache
from typing import Any, TypeAlias

import numpy as np
import numpy.typing as npt
import pandas as pd

from ._names import text
from ._notes import listed

Floats: TypeAlias = npt.NDArray[np.float64]
Integers: TypeAlias = npt.NDArray[np.int64]

# Other headings for a column, as the planner and forecasting tools spell them. The earlier one wins.
_ALIASES = {
    "date": ("ds", "timestamp", "datetime", "day"),
    "product": ("uniqueid", "itemid", "productid", "item", "sku", "name", "id"),
    "quantity": ("y", "qty", "units", "demand", "sales", "target", "value"),
    "shop": ("store", "shopid", "storeid"),
    "sample": ("sampleid", "samplepath", "path", "draw"),
    "quantile": ("quantilelevel", "percentile"),
    "price": ("sellingprice", "unitprice"),
    "cost": ("unitcost",),
    "salvage": ("salvagevalue",),
    "shortage_penalty": ("penalty",),
    "pack_size": ("casesize",),
    "on_hand": ("stock",),
    "min_if_ordered": ("moq", "minimumorderquantity"),
}
_TRUTH = {"true": 1.0, "yes": 1.0, "false": 0.0, "no": 0.0}
_ISO_DATE = re.compile(r"\d{4}-\d\d-\d\d")
_FEW_BLOCKS = 8
_EPOCH = datetime.date(1970, 1, 1).toordinal()


@lru_cache(maxsize=4096)
def _key(heading: str) -> str:
    return re.sub(r"[\W_]", "", heading.casefold())


def floats(values: Any, name: str) -> Floats:
    """Doubles, in the caller's own memory if they are that already."""
    try:
        if isinstance(values, np.ma.MaskedArray):
            values = np.where(values.mask, np.nan, values.data)
        array = np.asarray(values)
        if array.dtype.kind in "cmM":
            raise TypeError(f"it holds {array.dtype}")
        array = array.astype(np.float64, copy=False)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{name} must be numbers: {error}") from None
    return array if min(array.strides, default=1) > 0 else array.copy()


def is_blank(cell: Any) -> bool:
    return not cell.strip() if isinstance(cell, str) else bool(pd.isna(cell))


def day_number(date: Any, name: str) -> int:
    """Days since 1970. A time counts for the day that it shows, whatever its zone."""
    try:
        day = date if isinstance(date, datetime.date) else datetime.date.fromisoformat(iso_date(str(date)))
        return day.toordinal() - _EPOCH
    except ValueError:
        raise ValueError(f'{name} is "{date}", but must be a date, or text such as 2025-03-14: '
                         "see pandas.to_datetime") from None


def iso_date(cell: str) -> str:
    """The date that the text starts with, or ""."""
    shown = _ISO_DATE.match(cell.strip())
    return shown[0] if shown else ""


def date_of(day: int) -> pd.Timestamp:
    return pd.Timestamp(datetime.date.fromordinal(int(day) + _EPOCH))


def date_text(day: int) -> str:
    return str(date_of(day).date())


def date_index(days: Any) -> pd.DatetimeIndex:
    return pd.DatetimeIndex(np.asarray(days, np.int64).astype("datetime64[D]").astype("datetime64[ns]"), name="date")


def name_index(labels: Sequence[Any], name: str) -> pd.Index:
    if type(labels[0]) is str:
        return pd.Index(np.fromiter(labels, object), object, name=name)
    return pd.Index(labels, name=name, tupleize_cols=False)


def _array(column: pd.Series | pd.Index) -> Any:
    return column.to_numpy() if isinstance(column.dtype, np.dtype) and column.dtype.kind != "M" else column.array


def _from_blocks(frame: pd.DataFrame, positions: Integers) -> Floats | None:
    """Columns from the arrays in which pandas keeps those of one type, if these are few and hold plain numbers.

    That is no public interface, but `iloc` takes a quarter as long as the solve of a hundred products.
    """
    try:
        numbers, rows = frame._mgr.blknos[positions], frame._mgr.blklocs[positions]
        blocks = {number: frame._mgr.blocks[number].values for number in set(numbers.tolist())}
    except AttributeError:
        return None
    if len(blocks) > _FEW_BLOCKS or any(type(block) is not np.ndarray or block.dtype.kind not in "fiub"
                                        for block in blocks.values()):
        return None
    if len(blocks) == 1:
        block, = blocks.values()
        is_run = rows.tolist() == list(range(rows[0], rows[0] + len(rows)))
        return floats(block[slice(rows[0], rows[-1] + 1) if is_run else rows].T, "a column")
    values = np.empty((len(positions), len(frame)))
    for number, block in blocks.items():
        chosen = numbers == number
        values[chosen] = block[rows[chosen]]
    return values.T


class Table:
    """The levels of the frame's index count as further columns. An unnamed index is called `index_role`."""

    def __init__(self, frame: Any, name: str, index_role: str = "") -> None:
        if isinstance(frame, (pd.Series, Mapping, list)):
            frame = pd.DataFrame(frame)
        if not isinstance(frame, pd.DataFrame):
            raise ValueError(f"{name} must be a pandas DataFrame, not {type(frame)}")
        self.frame, self.name = frame, name
        self.labels = frame.columns.tolist()
        self.width = len(self.labels)
        self.headings = [label if type(label) is str else text(label) for label in self.labels]
        self.headings += [index_role if level is None else text(level) for level in frame.index.names]
        self._by_key = dict(zip(map(_key, reversed(self.headings)), reversed(range(len(self.headings)))))
        self._read: set[int | None] = set()
        self._unnamed_index = self.width if frame.index.names[0] is None else None

    def find(self, role: str, taken: Collection[int] = ()) -> int | None:
        found = None
        for key in (_key(role), *_ALIASES.get(role, ())):
            position = self._by_key.get(key)
            if position is not None and position not in taken:
                found = position
                if position != self._unnamed_index:
                    break
        if found is not None and self.headings[:self.width].count(self.headings[found]) > 1:
            raise ValueError(f'{self.name} has two columns called "{self.headings[found]}"')
        self._read.add(found)
        return found

    def require(self, role: str) -> int:
        position = self.find(role)
        if position is None:
            raise ValueError(f'{self.name} needs a column "{role}", but has {listed(self.headings[:self.width])}')
        return position

    def unread(self) -> list[int]:
        """The columns that `find` has not yet given."""
        return [position for position in range(self.width) if position not in self._read]

    def refuse_slips(self, absent: Sequence[str]) -> None:
        """A misspelt optional column would otherwise be ignored."""
        for position in self.unread():
            near = difflib.get_close_matches(self.headings[position].casefold(), absent, n=1, cutoff=0.85)
            if near:
                raise ValueError(f'{self.name} has a column "{self.headings[position]}": is it "{near[0]}"?')

    def column(self, position: int) -> Any:
        """A NumPy array or one of pandas' own."""
        if position >= self.width:
            return _array(self.frame.index.get_level_values(position - self.width))
        # The public way takes ten times as long, which shows beside a solve of milliseconds.
        quick = getattr(self.frame, "_get_column_array", None)
        found = quick(position) if quick else None
        return _array(self.frame.iloc[:, position]) if found is None or found.dtype.kind == "M" else found

    def texts(self, position: int) -> list[str]:
        """An empty cell is ""."""
        return [cell.strip() if type(cell) is str else "" if is_blank(cell) else text(cell)
                for cell in self.column(position).tolist()]

    def names(self, position: int) -> list[str]:
        names = self.texts(position)
        if "" in names:
            raise self.fault(position, names.index(""), "must not be empty")
        return names

    def codes(self, position: int) -> tuple[Integers, list[Any]]:
        """The distinct values of a column, and which of them each row has."""
        codes, distinct = pd.factorize(self.column(position))
        if codes.min(initial=0) < 0:
            raise self.fault(position, int(codes.argmin()), "must not be empty")
        return codes, (pd.Index(distinct) if distinct.dtype.kind == "M" else distinct).tolist()

    def day_codes(self, position: int) -> tuple[Integers, Integers]:
        """As `codes`, with the days in rising order."""
        codes, stamps = self.codes(position)
        name = f'a "{self.headings[position]}" of {self.name}'
        days, ranks = np.unique(np.array([day_number(stamp, name) for stamp in stamps], np.int64), return_inverse=True)
        return ranks[codes], days

    def numbers(self, position: int) -> Floats:
        """An empty cell is NaN, and yes and no are 1 and 0."""
        column = self.column(position)
        if isinstance(column, np.ndarray) and column.dtype.kind in "fiub":
            return np.ascontiguousarray(column, np.float64)
        if column.dtype.kind in "fiub" and not isinstance(column.dtype, pd.SparseDtype):
            return column.to_numpy(np.float64, na_value=np.nan)
        codes, cells = pd.factorize(column)
        numbers = np.full(len(cells) + 1, np.nan)  # The last is for the code -1.
        for code, cell in enumerate(cells):
            try:
                numbers[code] = np.nan if is_blank(cell) else float(_TRUTH.get(str(cell).casefold(), cell))
            except (TypeError, ValueError):
                raise self.fault(position, int(np.argmax(codes == code)), "must be a number") from None
        return numbers[codes]

    def holds_numbers(self, position: int) -> bool:
        """Or mostly does, so that `numbers` will name the cell that is none."""
        column = self.column(position)
        if column.dtype.kind != "O":
            return column.dtype.kind in "fiub"
        cells = [cell for cell in self.texts(position) if cell]
        found = pd.to_numeric(pd.Series([_TRUTH.get(cell.casefold(), cell) for cell in cells], dtype=object), "coerce")
        return bool(2 * found.count() > len(cells))

    def matrix(self, positions: Sequence[int]) -> Floats:
        """Neighbouring columns of one array of doubles are not copied."""
        if not positions:
            return np.empty((len(self.frame), 0))
        values = _from_blocks(self.frame, np.array(positions)) if max(positions) < self.width else None
        return np.array([self.numbers(position) for position in positions]).T if values is None else values

    def fault(self, position: int, row: int, rule: str) -> ValueError:
        return ValueError(f'"{self.headings[position]}" in row {self.frame.index[row]} of {self.name} is '
                          f'"{self.column(position)[row]}", but {rule}')

    def product_codes(self, product: int) -> tuple[Integers, list[Any]]:
        """As `codes`, with the names SHOP/PRODUCT if there is a column of shops."""
        codes, labels = self.codes(product)
        shop = self.find("shop")
        if shop is None:
            return codes, labels
        shop_codes, shops = self.codes(shop)
        if len(shops) == 1:
            return codes, [text((shops[0], label)) for label in labels]
        codes, pairs = pd.factorize(shop_codes * len(labels) + codes)
        return codes, [text((shops[pair // len(labels)], labels[pair % len(labels)])) for pair in pairs]
