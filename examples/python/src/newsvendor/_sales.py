"""Past sales, from a wide frame, a long one, or one with a column for each day."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from ._demand import Demand
from ._forecast_columns import is_forecast
from ._names import ABSENT, absence, locate, locate_products, require_distinct, require_products, text
from ._notes import listed, note
from ._table import Floats, Integers, Table, day_number, iso_date


class NotSales(ValueError):
    """The frame holds another tool's forecast."""


@dataclass(frozen=True)
class Reading:
    """What to take from a frame."""

    products: Sequence[str] | None = None  # Unset, all that it has.
    dated: bool = False
    features: Sequence[str] = ()
    name: str = "demand"  # Otherwise the frame marks the days of the sales, as `sold_out` does.

    @property
    def is_sales(self) -> bool:
        return self.name in ("demand", "history")


def dated_table(frame: Any, name: str) -> Table:
    """An unnamed index holds the dates or, if the columns do that, the products."""
    role = ""
    if isinstance(frame, pd.DataFrame) and len(frame.columns) and iso_date(str(frame.columns[-1])):
        role = "product"
    elif isinstance(frame, (pd.DataFrame, pd.Series)) and frame.index.dtype.kind in "MO":
        role = "date"
    return Table(frame, name, role)


def has_dates(frame: Any) -> bool:
    table = dated_table(frame, "demand")
    return table.find("date") is not None or any(map(iso_date, table.headings))


def read_sales(frame: Any, wanted: Reading) -> Demand:
    table = dated_table(frame, wanted.name)
    if table.frame.empty:
        raise ValueError(f"{wanted.name} is empty")
    found = [] if wanted.products is None else locate_products(wanted.products, table.headings[:table.width])
    taken = set(found)
    is_wide = bool(found) and ABSENT not in taken
    if is_forecast(table, taken if is_wide else set()):
        raise NotSales(f"{wanted.name} holds a forecast, and not past sales: give it to read_forecast")
    product = None if is_wide else table.find("product")
    if product is not None:
        quantity = None if wanted.is_sales else table.find(wanted.name)
        quantity = table.find("quantity") if quantity is None else quantity
        if quantity is not None:
            return _read_long(table, product, quantity, wanted)
        if any(map(iso_date, table.headings)):
            return _read_days_as_columns(table, product, wanted)
        if table.column(product).dtype.kind == "O":
            raise ValueError(f'{wanted.name} has a column "{table.headings[product]}", so it needs one "quantity". '
                             "A forecast needs quantiles, intervals or sample paths")
    shop = table.find("shop", taken)
    if shop is not None and len(table.codes(shop)[1]) > 1:
        return read_sales(_melted(table, shop, wanted), wanted)
    return _read_wide(table, found if is_wide and len(taken) == len(found) else None, wanted)


def _feature_positions(table: Table, wanted: Reading, sales: Collection[int] = ()) -> list[int]:
    positions = locate(wanted.features, table.headings)
    if ABSENT in positions:
        raise ValueError(f'{table.name} has no column for the feature "{wanted.features[positions.index(ABSENT)]}"')
    for name, position in zip(wanted.features, positions):
        if position in sales:
            raise ValueError(f'the feature "{name}" holds the sales to be forecast, which are not known in advance')
    return positions


def _other_numbers(table: Table, taken: Sequence[int | None]) -> list[int]:
    return [at for at in range(table.width) if at not in taken and table.holds_numbers(at)]


def _melted(table: Table, shop: int, wanted: Reading) -> pd.DataFrame:
    keys = [table.require("date"), shop, *_feature_positions(table, wanted)]
    shared = {table.headings[at]: table.column(at) for at in keys}
    return pd.concat([pd.DataFrame({**shared, "product": table.headings[at], "quantity": table.numbers(at)})
                      for at in _other_numbers(table, keys)], ignore_index=True)


def _guessed_products(table: Table, taken: Sequence[int | None]) -> list[int]:
    """All columns of numbers, but for measurements such as a temperature."""
    def is_measurement(position: int) -> bool:
        values = np.nan_to_num(table.numbers(position))
        return bool(values.min() < 0 and (values != values.round()).any())

    positions = _other_numbers(table, taken)
    measurements = list(filter(is_measurement, positions))
    if measurements:
        note(f"{table.name}: left out {listed([table.headings[at] for at in measurements])}, which goes below 0")
    if len(measurements) == len(positions):
        raise ValueError(f"{table.name} has no column of sales")
    return [at for at in positions if at not in measurements]


def _read_wide(table: Table, positions: list[int] | None, wanted: Reading) -> Demand:
    if positions is None and wanted.products is not None:
        positions = require_products(wanted.products, table.headings[:table.width], table.name)
    taken = set(positions or ())
    date, weight = table.find("date", taken), table.find("weight", taken)
    features = _feature_positions(table, wanted, taken)
    if positions is None:
        positions = _guessed_products(table, [date, weight, table.find("shop"), *features])
    if not table.frame.columns.is_unique:
        used = {table.headings[at] for at in positions}
        require_distinct([name for name in table.headings if name in used], f"the columns of {table.name}")
    sales = Demand(table.matrix(positions), [table.labels[at] for at in positions],
                   weights=None if weight is None else table.numbers(weight),
                   features=table.matrix(features) if features else None, feature_names=wanted.features,
                   columns_are_guessed=wanted.products is None)
    if wanted.dated:
        return _by_day(sales, table, table.require("date") if date is None else date)
    if date is None:
        return sales
    stamps = table.column(date)
    first = str(stamps[0])
    if len(set(np.asarray(stamps).tolist())) < len(stamps) and not _has_time(first):
        note(f"{table.name}: some dates have several rows, and each row counts as a day of its own")
    return _by_day(sales, table, date) if _has_time(first) else replace(sales, stamps=stamps)


def _has_time(stamp: str) -> bool:
    return bool(iso_date(stamp)) and ":" in stamp and "00:00:00" not in stamp


def _by_day(sales: Demand, table: Table, date: int) -> Demand:
    """Rows in the order of their dates. Rows at several times of one day add up."""
    codes, days = table.day_codes(date)
    if np.array_equal(codes, np.arange(len(codes))):
        return replace(sales, days=days)
    order = np.argsort(codes, kind="stable")
    starts = np.searchsorted(codes[order], np.arange(len(days)))
    if len(days) < len(codes):
        if not any(_has_time(str(stamp)) for stamp in table.codes(date)[1]):
            raise table.fault(date, int(order[np.argmax(np.diff(codes[order]) == 0) + 1]), "another row has that date")
        note(f"{table.name}: added up the rows of each day")
    first = order[starts]
    return replace(sales, values=np.add.reduceat(sales.values[order], starts), days=days,
                   weights=None if sales.weights is None else sales.weights[first],
                   features=None if sales.features is None else sales.features[first])


def _product_columns(table: Table, product: int, wanted: Reading) -> tuple[Integers, Sequence[Any]]:
    """For each row its product's column, or ABSENT; and the labels of the columns."""
    codes, labels = table.product_codes(product)
    names = [text(label).strip() for label in labels]
    if wanted.products is None:
        merged = dict(zip(names, labels))
        return np.array(locate(names, list(merged)))[codes], list(merged.values())
    columns = locate_products(names, wanted.products)
    sold = set(columns)
    unsold = [name for column, name in enumerate(wanted.products) if column not in sold]
    if len(unsold) == len(wanted.products):
        raise absence(unsold, names, table.name)
    if ABSENT in sold:
        unlisted = [name for name, column in zip(names, columns) if column == ABSENT]
        note(f"{table.name}: left out the rows of {listed(unlisted)}, as products has no such name")
    if unsold:
        note(f"{table.name} has no row for {listed(unsold)}, which is taken never to have sold")
    return np.array(columns)[codes], wanted.products


class _Cells:
    """Where the rows of a long frame go in a matrix of days by products."""

    def __init__(self, table: Table, product: int, wanted: Reading) -> None:
        self.rows, self.days = table.day_codes(table.require("date"))
        columns, self.labels = _product_columns(table, product, wanted)
        self._table = table
        # Unlisted products share a first column, which is then cut off.
        self._cells = (columns + 1) * len(self.days) + self.rows

    def _sums(self, values: Any) -> Floats:
        sums: Any = np.bincount(self._cells, values, (len(self.labels) + 1) * len(self.days))
        return sums.reshape(-1, len(self.days))[1:].T

    def sales(self, position: int) -> Floats:
        """A product without a row sold nothing, unless no quantity of that day is known."""
        values = self._table.numbers(position)
        sums = self._sums(values)
        unknown = np.isnan(values)
        if unknown.any():
            sums[np.bincount(self.rows, ~unknown) == 0] = np.nan
        return sums

    def known(self, position: int, mean: bool = False) -> Floats:
        """Sums or means, and NaN where no row has a value."""
        values = self._table.numbers(position)
        counts, sums = self._sums(~np.isnan(values)), self._sums(np.where(np.isnan(values), 0, values))
        return np.divide(sums, counts if mean else 1, out=np.full_like(sums, np.nan), where=counts > 0)


def _read_long(table: Table, product: int, quantity: int, wanted: Reading) -> Demand:
    cells = _Cells(table, product, wanted)
    if not wanted.is_sales:
        return Demand(cells.known(quantity, mean=wanted.name == "in_stock"), cells.labels, days=cells.days)
    span = cells.days[-1] - cells.days[0] + 1
    if 2 * len(cells.days) < span and (np.diff(cells.days) % 7).any():
        note(f"{table.name} has rows on {len(cells.days)} of {span} days. The others count as closed: "
             "give them a row with a quantity of 0 if the shop was open")
    sales = Demand(cells.sales(quantity), cells.labels, days=cells.days)
    if not wanted.dated:
        return sales
    shared, own = {}, {}
    for name, position in zip(wanted.features, _feature_positions(table, wanted, [quantity])):
        values = cells.known(position, mean=True)
        least, most = np.fmin.reduce(values, axis=1), np.fmax.reduce(values, axis=1)
        if np.allclose(least, most, rtol=1e-12, atol=0, equal_nan=True):
            shared[name] = least
        else:
            own[name] = values
    for role in ("sold_out", "in_stock", "delivered", "leftover"):
        if (mark := table.find(role)) is not None:
            sales = _marked(sales, role, cells.known(mark, mean=role == "in_stock"))
    return replace(sales, features=np.array(list(shared.values())).T if shared else None,
                   product_features=list(own.values()), feature_names=[*shared, *own])


def _read_days_as_columns(table: Table, product: int, wanted: Reading) -> Demand:
    if wanted.features:
        raise ValueError(f"{table.name} has a column for each day, and so can hold no features")
    dated = sorted((day_number(heading, f"a heading of {table.name}"), at)
                   for at, heading in enumerate(table.headings) if iso_date(heading))
    columns, labels = _product_columns(table, product, wanted)
    values = np.zeros((len(labels) + 1, len(dated)))  # The last row is for ABSENT.
    np.add.at(values, columns, table.matrix([at for _, at in dated]))
    return Demand(values[:-1].T, labels, days=np.array([day for day, _ in dated], np.int64))


def _marked(sales: Demand, role: str, marks: Floats) -> Demand:
    if (marks < 0).any():
        row, column = np.argwhere(marks < 0)[0]
        raise ValueError(f'{role} of "{sales.labels[column]}" {sales.row_text(row)} is {marks[row, column]:g}, '
                         "but must be at least 0")
    if role in ("delivered", "leftover"):
        return replace(sales, delivered=marks + sales.values if role == "leftover" else marks)
    sold_out = marks > 0 if role == "sold_out" else marks < 1
    return replace(sales, sold_out=sold_out + (0.0 if sales.sold_out is None else sales.sold_out))


def read_history(frame: Any, products: Sequence[str] | None, features: Sequence[str], **marks: Any) -> Demand:
    """Dated sales, with any of the frames `sold_out`, `in_stock` and `delivered` aligned by date and name."""
    sales = read_sales(frame, Reading(products, True, [features] if isinstance(features, str) else list(features)))
    for role, source in marks.items():
        if source is not None:
            given = read_sales(source, Reading(dated=True, name=role))
            rows, columns = given.index.get_indexer(sales.index), locate_products(sales.names, given.names)
            if max(rows) == ABSENT or max(columns) == ABSENT:
                raise ValueError(f"{role} has none of the {'dates' if max(rows) == ABSENT else 'products'} of demand")
            padded = np.pad(given.values, (0, 1), constant_values=np.nan)  # ABSENT picks the padding.
            sales = _marked(sales, role, padded[np.ix_(rows, columns)])
    return sales
