"""Hands each of a chain's limits to its shop."""

from __future__ import annotations

from collections.abc import Iterable

import pandas as pd

from ._by_shop import Cutter
from ._frame import Frame
from ._names import ABSENT, folded, locate


def limits_by_shop(limits: pd.DataFrame, shops: Iterable[str], may_be_common: bool) -> dict[str, pd.DataFrame]:
    """Raises ValueError for a limit across shops. If no limit names a shop and that may be, each gets them all."""
    table, known = Frame(limits, "limits", "limit"), list(shops)
    if table.pandas.empty:
        return {}
    if (parts := Cutter(None).by_rows(table.pandas, "limits")) is not None:
        if "" in parts:
            raise _across_shops(Frame(parts[""](), "limits", "limit"), 0)
        return {shop: cut() for shop, cut in zip(_spelt_as(list(parts), known), parts.values())}
    where = table.find("where")
    columns = {} if where is not None else {
        position: heading.partition("/") for position, heading in enumerate(table.headings) if "/" in heading}
    owners = _owners_by_columns(table, columns) if where is None else _owners_by_condition(table, where)
    named = {shop for owner in owners for shop in owner}
    if where is None and named.isdisjoint(map(folded, known)):  # The slashes are in the names of products.
        named = set()
    if not named and (may_be_common or len(known) == 1):
        return dict.fromkeys(known, table.pandas)
    rows = _rows_by_owner(table, owners)
    shared = [position for position in range(len(table.labels)) if position != where and position not in columns]
    own: dict[str, dict[int, str]] = {owner: {} for owner in rows}
    for position, (shop, _, product) in columns.items():
        own.get(folded(shop), {})[position] = product
    return {shop: table.pandas.iloc[rows[owner], [*shared, *own[owner]]].set_axis(
        [*(table.labels[position] for position in shared), *own[owner].values()], axis=1)
        for shop, owner in zip(_spelt_as(list(rows), known), rows)}


def _owners_by_condition(table: Frame, where: int) -> list[set[str]]:
    conditions = [cell.partition("=") for cell in table.texts(where)]
    return [{folded(value)} if folded(column) in ("shop", "store") else set() for column, _, value in conditions]


def _owners_by_columns(table: Frame, columns: dict[int, tuple[str, str, str]]) -> list[set[str]]:
    owners: list[set[str]] = [set() for _ in range(len(table.pandas))]
    for position, (shop, _, _) in columns.items():
        for owner, cell in zip(owners, table.texts(position)):
            owner.update([folded(shop)] if cell.strip("0.,") not in ("", "false") else [])
    return owners


def _rows_by_owner(table: Frame, owners: list[set[str]]) -> dict[str, list[int]]:
    """Rows with one name add up, so they too must be of one shop."""
    first: dict[str, set[str]] = {}
    rows: dict[str, list[int]] = {}
    for row, (limit, owner) in enumerate(zip(_names(table), owners)):
        if len(owner) != 1 or first.setdefault(limit, owner) != owner:
            raise _across_shops(table, row)
        rows.setdefault(min(owner), []).append(row)
    return rows


def _names(table: Frame) -> list[str]:
    return table.texts(table.find("limit") or 0)


def _across_shops(table: Frame, row: int) -> ValueError:
    return ValueError(f'the limit "{_names(table)[row]}" is across shops, so they cannot be '
                      'planned apart: use plan. For a limit in each shop, give limits a column "shop"')


def _spelt_as(shops: list[str], known: list[str]) -> list[str]:
    """A slip in a name would leave a shop without its limits, so it is an error for all."""
    positions = locate(shops, known)
    if ABSENT in positions:
        raise ValueError(f'a limit is for the shop "{shops[positions.index(ABSENT)]}", but there is none')
    if len(set(positions)) < len(positions):
        raise ValueError("limits spells the name of a shop in two ways")
    return [known[position] for position in positions]
