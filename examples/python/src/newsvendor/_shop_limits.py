"""Hands each of a chain's limits to its shop."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd

from ._by_shop import Cutter, is_dask
from ._limits import split_condition
from ._names import ABSENT, folded, locate
from ._table import Table


def limits_by_shop(limits: Any, shops: Iterable[str], may_be_common: bool) -> dict[str, pd.DataFrame]:
    """Raises ValueError for a limit across shops. If no limit names a shop and that may be, each gets them all."""
    table, known = Table(limits.compute() if is_dask(limits) else limits, "limits", "limit"), list(shops)
    if table.frame.empty:
        return {}
    if (parts := Cutter(None).by_rows(table.frame, "limits")) is not None:
        if "" in parts:
            raise _across_shops(Table(parts[""](), "limits", "limit"), 0)
        return {shop: cut() for shop, cut in zip(_spelt_as(list(parts), known), parts.values())}
    where = table.find("where")
    columns = {} if where is not None else {
        position: heading.partition("/") for position, heading in enumerate(table.headings) if "/" in heading}
    owners = _owners_by_columns(table, columns) if where is None else _owners_by_condition(table, where)
    named = {shop for owner in owners for shop in owner}
    if where is None and named.isdisjoint(map(folded, known)):  # The slashes are in the names of products.
        named = set()
    if not named and (may_be_common or len(known) == 1):
        return dict.fromkeys(known, table.frame)
    rows = _rows_by_owner(table, owners)
    shared = [position for position in range(table.width) if position != where and position not in columns]
    own: dict[str, dict[int, str]] = {owner: {} for owner in rows}
    for position, (shop, _, product) in columns.items():
        own.get(folded(shop), {})[position] = product
    return {shop: table.frame.iloc[rows[owner], [*shared, *own[owner]]].set_axis(
        [*(table.labels[position] for position in shared), *own[owner].values()], axis=1)
        for shop, owner in zip(_spelt_as(list(rows), known), rows)}


def _owners_by_condition(table: Table, where: int) -> list[set[str]]:
    conditions = [split_condition(cell) if cell else ("", "") for cell in table.texts(where)]
    return [{value} if folded(column) in ("shop", "store") else set() for column, value in conditions]


def _owners_by_columns(table: Table, columns: dict[int, tuple[str, str, str]]) -> list[set[str]]:
    shops = np.array([folded(shop) for shop, _, _ in columns.values()], object)
    return [set(shops[row]) for row in np.nan_to_num(table.matrix(list(columns))) != 0]


def _rows_by_owner(table: Table, owners: list[set[str]]) -> dict[str, list[int]]:
    """Rows with one name add up, so they too must be of one shop."""
    first: dict[str, set[str]] = {}
    rows: dict[str, list[int]] = {}
    for row, (limit, owner) in enumerate(zip(table.names(table.require("limit")), owners)):
        if len(owner) != 1 or first.setdefault(limit, owner) != owner:
            raise _across_shops(table, row)
        rows.setdefault(min(owner), []).append(row)
    return rows


def _across_shops(table: Table, row: int) -> ValueError:
    return ValueError(f'the limit "{table.column(table.require("limit"))[row]}" is across shops, so they cannot be '
                      'planned apart: use plan. For a limit in each shop, give limits a column "shop"')


def _spelt_as(shops: list[str], known: list[str]) -> list[str]:
    """A slip in a name would leave a shop without its limits, so it is an error for all."""
    positions = locate(shops, known)
    if ABSENT in positions:
        raise ValueError(f'a limit is for the shop "{shops[positions.index(ABSENT)]}", but there is none')
    if len(set(positions)) < len(positions):
        raise ValueError("limits spells the name of a shop in two ways")
    return [known[position] for position in positions]
