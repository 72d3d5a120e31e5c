"""The short way for a frame that leaves nothing to find out: its numbers need not pass through text.

Each function gives None for any other frame, which the planner's reader then takes.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from ._demand import Demand
from ._frame import Frame, holds_numbers, numbers_of, plain_stamps
from ._names import text
from ._values import Floats, Integers, iso_date

# The names of the products that the planner's reader finds in these rows.
Survey = Callable[[Any], Sequence[str]]

_PLAIN_HEADINGS = {heading: role for role, headings in {
    "date": "date ds timestamp datetime day",
    "product": "product unique_id item_id product_id item sku name id",
    "quantity": "quantity y qty units demand target value",
    "shop": "shop store shop_id store_id"}.items() for heading in headings.split()}
_SURVEYED_ROWS = 30
_NUMBERED = re.compile(r"[pqPQ]\d+")
_MOST_CROSSING = 0.25


def plain_roles(frame: Frame) -> list[str | None]:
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
    if max(positions) >= len(frame.labels):
        return None
    is_run = positions == list(range(positions[0], positions[-1] + 1))
    block = frame.pandas.iloc[:, slice(positions[0], positions[-1] + 1) if is_run else positions]
    if (values := block.to_numpy()).dtype.kind in "fiu":
        return values.astype(np.float64, copy=False)
    return numbers_of(block) if all(dtype.kind in "fiub" for dtype in set(block.dtypes.tolist())) else None


def _unless_quantiles(frame: Frame, headings: list[str]) -> list[str]:
    """Products may be called p10, p50 and p90. Unlike quantiles, their columns cross often."""
    ranked = sorted((int(heading[1:]), at) for at, heading in enumerate(frame.headings) if _NUMBERED.fullmatch(heading))
    values = _matrix(frame, [at for _, at in ranked]) if len(ranked) == len(headings) > 1 else None
    return headings if values is not None and np.mean(np.diff(values) < 0) > _MOST_CROSSING else []


def _wide(frame: Frame, products: Sequence[str] | None, features: Sequence[str], survey: Survey) -> Demand | None:
    """A row for each day or scenario, and a column of numbers for each product."""
    places = {heading: at for at, heading in enumerate(frame.headings)}
    roles = plain_roles(frame)
    date = next((at for at, role in enumerate(roles) if role == "date"), None)
    days = None if date is None else _whole_days(frame.column(date))
    order: Any = slice(None) if days is None or (np.diff(days) > 0).all() else np.argsort(days)
    if len(places) < len(roles) or date is not None and (days is None or not np.diff(days[order]).all()):
        return None
    free = [heading for at, heading in enumerate(frame.headings) if at != date and heading not in (*features, "weight")]
    if products is None:
        is_unnamed = len(free) == 1 and free != ["yhat"] or all(type(label) is int for label in frame.labels)
        products = free if is_unnamed else survey(slice(_SURVEYED_ROWS)) or _unless_quantiles(frame, free)
    others = set(free).difference(products)
    # Without dates, another column may hold them. Beside one product, it may tell when that sold out.
    if not products or not places.keys() >= {*products, *features} or others and (date is None or len(products) == 1):
        return None
    if any("weight" in heading.lower() or roles[places[heading]] == "shop" for heading in others):
        return None
    wanted = {"values": products, "features": features, "weights": [*places.keys() & {"weight"} - {*products}]}
    found = {key: _matrix(frame, [places[name] for name in names]) for key, names in wanted.items() if names}
    parts: dict[str, Any] = {key: values[order] for key, values in found.items() if values is not None}
    if len(parts) < len(found) or not (parts.get("weights", np.ones(1)) >= 0).all():
        return None
    sales = Demand(labels=[frame.labels[places[name]] for name in products], **parts)
    return sales if date is None or days is None else replace(
        sales, days=days[order], stamps=frame.column(date).array[order].copy())


def _long(frame: Frame, products: Sequence[str] | None, survey: Survey, keeps_gaps: bool) -> Demand | None:
    """Dates, products and quantities, perhaps with shops, and no other column."""
    columns = {role: frame.column(at) for at, role in enumerate(plain_roles(frame))}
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
    names = [text(label) for label in labels]
    if products is None:
        a_row_of_each = np.empty(len(names), np.intp)
        a_row_of_each[codes] = np.arange(len(codes))
        products = survey(np.sort(a_row_of_each))
    if sorted(names) != sorted(products):
        return None
    positions = {name: at for at, name in enumerate(products)}
    days, ranks = np.unique(days, return_inverse=True)
    cells = (ranks * len(names))[rows]
    cells += np.array([positions[name] for name in names])[codes]
    quantities = numbers_of(columns["quantity"])
    values: Any = np.bincount(cells, quantities, len(days) * len(names)).reshape(len(days), -1)
    if np.isnan(quantities).any():  # A day without any known quantity is unknown for all products.
        values[np.bincount(ranks[rows], ~np.isnan(quantities)) == 0] = np.nan
    if keeps_gaps and not values[0].all():  # The days before a product's first row are unknown.
        values[~np.logical_or.accumulate(np.bincount(cells, None, values.size).reshape(values.shape))] = np.nan
    by_name = dict(zip(names, labels))
    return Demand(values, [by_name[name] for name in products], days=days)


def clean_sales(frame: Frame, products: Sequence[str] | None, features: Sequence[str], survey: Survey,
                keeps_gaps: bool) -> Demand | None:
    roles = sorted(role or "" for role in plain_roles(frame))
    if roles in (["date", "product", "quantity"], ["date", "product", "quantity", "shop"]) and not features:
        if products is None or not set(products) <= set(frame.headings):
            return _long(frame, products, survey, keeps_gaps)
    return _wide(frame, products, features, survey)
