"""The short way for a frame that leaves nothing to find out: its numbers need not pass through text.

Each function gives None for any other frame, which the planner's reader then takes.
"""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from ._demand import Demand
from ._frame import Frame, as_read, holds_numbers, numbers_of, plain_stamps
from ._names import ABSENT, locate_products, text
from ._values import Floats, Integers, iso_date

# What the planner's reader finds in these rows: the "names" of the products, and the "roles" by heading.
Survey = Callable[[Any], Mapping[str, Any]]
Roles = list[str | None]

_PLAIN_HEADINGS = {heading: role for role, headings in {
    "date": "date ds timestamp datetime day",
    "product": "product unique_id item_id product_id item sku name id",
    "quantity": "quantity y qty units demand target value",
    "shop": "shop store shop_id store_id"}.items() for heading in headings.split()}
_LONG_ROLES = {"date", "product", "quantity"}
_IDLE_ROLES = (None, "price", "takings")  # These change no quantity of a whole day.
_SURVEYED_DAYS = 30
_SURVEYED_ROWS = 1000
_NUMBERED = re.compile(r"[pqPQ]\d+")
_MOST_CROSSING = 0.25


def plain_roles(frame: Frame) -> Roles:
    return [_PLAIN_HEADINGS.get(heading.lower()) for heading in frame.headings]


def _whole_days(column: pd.Series | pd.Index) -> Integers | None:
    """From midnights, or from text such as 2025-03-14."""
    if column.dtype != object:
        column = plain_stamps(pd.Index(column))
    if isinstance(column.dtype, np.dtype) and column.dtype.kind == "M":
        stamps = column.to_numpy()
        days = stamps.astype("datetime64[D]")
        return days.view(np.int64) if (days == stamps).all() else None
    texts = list(map(str, column.tolist()))
    try:
        if set(map(len, texts)) == {len(iso_date(texts[0]))} != {0}:
            return np.array(texts, "datetime64[D]").view(np.int64)
    except ValueError:
        pass
    return None


def _matrix(frame: Frame, positions: list[int]) -> Floats | None:
    """A copy, laid out as the frame has it."""
    if max(positions) >= len(frame.labels):
        return None
    is_run = positions == list(range(positions[0], positions[-1] + 1))
    block = frame.pandas.iloc[:, slice(positions[0], positions[-1] + 1) if is_run else positions]
    if (values := block.to_numpy()).dtype.kind not in "fiu":
        if any(dtype.kind not in "fiub" for dtype in set(block.dtypes.tolist())):
            return None
        values = numbers_of(block)
    return values.astype(np.float64, copy=np.may_share_memory(values, numbers_of(frame.column(positions[0]))))


def _unless_quantiles(frame: Frame, headings: list[str]) -> list[str]:
    """Products may be called p10, p50 and p90. Unlike quantiles, their columns cross often."""
    ranked = sorted((int(heading[1:]), at) for at, heading in enumerate(frame.headings) if _NUMBERED.fullmatch(heading))
    values = _matrix(frame, [at for _, at in ranked]) if len(ranked) == len(headings) > 1 else None
    return headings if values is not None and np.mean(np.diff(values) < 0) > _MOST_CROSSING else []


def _wide(frame: Frame, roles: Roles, products: Sequence[str] | None, features: Sequence[str],
          survey: Survey) -> Demand | None:
    """A row for each day or scenario, and a column of numbers for each product."""
    headings = frame.headings
    date = roles.index("date") if "date" in roles else None
    stamps = None if date is None else frame.column(date)
    days = None if stamps is None else _whole_days(stamps)
    order: Any = slice(None) if days is None or (np.diff(days) > 0).all() else np.argsort(days)
    if len(set(headings)) < len(headings) or date is not None and (days is None or not np.diff(days[order]).all()):
        return None
    free = [at for at, heading in enumerate(headings) if at != date and heading != "weight" and heading not in features]
    if products is None:
        products = [headings[at] for at in free]
        if (len(free) != 1 or products == ["yhat"]) and any(type(label) is not int for label in frame.labels):
            products = survey(slice(_SURVEYED_DAYS))["names"] or _unless_quantiles(frame, products)
    columns = locate_products(products, headings)
    others = set(free).difference(columns)
    if not columns or len({*columns, ABSENT}) <= len(columns) or any(name not in headings for name in features):
        return None
    # Without dates, another column may hold them. Beside one product, it may tell when that sold out.
    if any(date is None or len(columns) == 1 or "weight" in headings[at].lower() or roles[at] == "shop"
           for at in others):
        return None
    weights = {headings.index("weight")}.difference(columns) if "weight" in headings else ()
    wanted = {"values": columns, "features": [headings.index(name) for name in features], "weights": [*weights]}
    found = {key: _matrix(frame, positions) for key, positions in wanted.items() if positions}
    parts: dict[str, Any] = {key: values[order] for key, values in found.items() if values is not None}
    if len(parts) < len(found) or weights and not (parts["weights"] >= 0).all():
        return None
    return Demand(labels=[frame.labels[at] for at in columns], **parts, days=None if days is None else days[order],
                  stamps=None if stamps is None else stamps.array[order].copy())


def _long_columns(frame: Frame, roles: Roles, survey: Survey) -> dict[str | None, pd.Series | pd.Index] | None:
    """By role. The reader judges any further columns, from the same first rows as it would in the whole frame."""
    if None not in roles and len(set(roles)) == len(roles):
        return {role: frame.column(at) for at, role in enumerate(roles)}
    given = survey(slice(_SURVEYED_ROWS))["roles"]
    used = [(at, given[heading]) for at, heading in enumerate(frame.headings)
            if given.get(heading) not in _IDLE_ROLES]
    columns = {role: frame.column(at) for at, role in used if roles[at] == role}
    if len(columns) < len(used) or not columns.keys() >= _LONG_ROLES or not holds_numbers(columns["quantity"]):
        return None
    return columns if (numbers_of(columns["quantity"]) >= 0).all() else None  # The reader tells of refunds and gaps.


def _is_panel(names: Sequence[str], merged: Sequence[str], rows: Integers, codes: Integers) -> bool:
    """Ids that differ only in case, which the reader has merged, are two series if each has one row on every day."""
    days = rows.max() + 1
    return bool(days > 1 and len(rows) == days * len(names) == len(np.unique(rows * len(names) + codes))
                and {*map(str.casefold, names)} == {*map(str.casefold, merged)})


def _long(columns: dict[str | None, Any], products: Sequence[str] | None, survey: Survey,
          keeps_gaps: bool) -> Demand | None:
    """Dates, products and quantities, perhaps with shops."""
    rows, stamps = pd.factorize(columns["date"])
    codes, distinct = pd.factorize(columns["product"])
    days, labels = _whole_days(stamps) if rows.min() >= 0 else None, distinct.tolist()
    if days is None or codes.min() < 0 or not holds_numbers(columns["quantity"]):
        return None
    if "shop" in columns:
        places, shops = pd.factorize(columns["shop"])
        if places.min() < 0:
            return None
        codes, pairs = pd.factorize(places * len(labels) + codes)
        labels = [text((shop, labels[at])) for shop, at in zip(shops[pairs // len(labels)], pairs % len(labels))]
    names = [as_read(label) for label in labels]
    if products is None:  # Codes are given in order of appearance, so their running maximum finds each first row.
        products = survey(np.searchsorted(np.maximum.accumulate(codes), np.arange(len(names))))["names"]
        if len(products) < len(names) and _is_panel(names, products, rows, codes):
            products = names
    if sorted(names) != sorted(products):
        return None
    positions = {name: at for at, name in enumerate(products)}
    days, ranks = np.unique(days, return_inverse=True)
    shape = len(days), len(names)
    # The forecaster goes day by day, and the solver product by product.
    per_day, per_product = (len(names), 1) if keeps_gaps else (1, len(days))
    cells = (np.array([positions[name] for name in names]) * per_product)[codes]
    del codes  # A large shop's peak of memory is here.
    cells += (ranks * per_day)[rows]
    del rows

    def sums(terms: Any) -> Any:
        found: Any = np.bincount(cells, terms, math.prod(shape))
        return found.reshape(shape, order="C" if keeps_gaps else "F")

    values = sums(numbers_of(columns["quantity"]))
    if np.isnan(values.sum()):  # A day without any known quantity is unknown for all products.
        values[~sums(~np.isnan(numbers_of(columns["quantity"]))).any(axis=1)] = np.nan
    if keeps_gaps and not values[0].all():  # The days before a product's first row are unknown.
        values[~np.logical_or.accumulate(sums(None))] = np.nan
    by_name = dict(zip(names, labels))
    return Demand(values, [by_name[name] for name in products], days=days)


def clean_sales(frame: Frame, products: Sequence[str] | None, features: Sequence[str], survey: Survey,
                keeps_gaps: bool) -> Demand | None:
    """The result shares no memory with the frame."""
    roles = plain_roles(frame)
    if not _LONG_ROLES <= set(roles) or products is not None and set(products) <= set(frame.headings):
        return _wide(frame, roles, products, features, survey)
    columns = None if features else _long_columns(frame, roles, survey)
    return None if columns is None else _long(columns, products, survey, keeps_gaps)
