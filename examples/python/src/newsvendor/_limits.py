"""Limits, from a frame with a column for each product, or with the columns `use` and `where`."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from ._names import ABSENT, folded, locate_products, require_distinct
from ._table import Floats, Table

_RELATIONS = {
    spelling: relation for relation, spellings in {
        "at_most": "<=|≤|=<|<|at most|max|up to|le",
        "at_least": ">=|≥|=>|>|at least|min|ge",
        "equal": "=|==|exactly|equal|eq",
    }.items() for spelling in spellings.split("|")}

LimitRow = tuple[str, str, float]  # The name, the relation and the bound.


@dataclass(frozen=True)
class Limits:
    rows: list[LimitRow]
    uses: Floats  # A row for each entry: the limit, the product and the amount.


def read_limits(limits: Any, products: Table, names: list[str]) -> Limits:
    table = None if limits is None else Table(limits, "limits", "limit")
    if table is None or table.frame.empty:
        return Limits([], np.empty((0, 3)))
    name, relation, bound = map(table.require, ("limit", "relation", "bound"))
    if table.find("shop") is not None and "shop" not in names:
        raise ValueError('a column "shop" of limits is for plan_shops: here, write shop=NAME in the column "where"')
    spellings = table.texts(relation)
    relations = {spelling: _RELATIONS.get(folded(spelling), spelling) for spelling in set(spellings)}
    rows = list(zip(table.names(name), map(relations.__getitem__, spellings), table.numbers(bound).tolist()))
    if table.find("use") is not None and "use" not in names:
        return _limits_by_use(table, rows, products)
    return _limits_by_column(table, rows, [at for at in range(table.width) if at not in (name, relation, bound)], names)


def _limits_by_column(table: Table, rows: list[LimitRow], columns: list[int], names: list[str]) -> Limits:
    owners = dict(zip(columns, locate_products([table.headings[column] for column in columns], names)))
    for column in [column for column in columns if owners[column] == ABSENT]:
        del owners[column]
        if table.column(column).dtype.kind in "fiu" and np.nan_to_num(table.numbers(column)).any():
            raise ValueError(f'limits has a column "{table.headings[column]}", but there is no such product')
    if not owners:
        raise ValueError('limits needs a column for each product that a limit counts, or the column "use"')
    require_distinct([names[owner] for owner in owners.values()], "the columns of limits")
    amounts = table.matrix(list(owners))
    limit, user = np.nonzero(np.abs(amounts) > 0)
    return Limits(rows, np.array([limit, np.array(list(owners.values()))[user], amounts[limit, user]]).T)


def split_condition(where: str) -> tuple[str, str]:
    column, equals, value = where.partition("=")
    if not equals:
        raise ValueError(f'"where" of a limit is "{where}", but must be empty or COLUMN=VALUE')
    return column.strip(), folded(value)


def _limits_by_use(table: Table, rows: list[LimitRow], products: Table) -> Limits:
    everyone = np.arange(len(products.frame))
    groups: dict[str, dict[str, list[int]]] = {}
    columns: dict[str, Floats] = {}

    def members(where: str) -> Any:
        if not where:
            return everyone
        heading, value = split_condition(where)
        if heading not in groups:
            groups[heading] = {}
            for product, cell in enumerate(products.texts(products.require(heading))):
                groups[heading].setdefault(folded(cell), []).append(product)
        if value not in groups[heading]:
            raise ValueError(f'a limit is for the products where {where}, but there is none')
        return groups[heading][value]

    def amounts(use: str, chosen: Any) -> Floats:
        try:
            return np.full(len(chosen), float(use))
        except ValueError:
            if use not in columns:
                given = products.numbers(products.require(use))
                columns[use] = np.where(np.isnan(given), 0, given)
            return columns[use][chosen]

    where = table.find("where")
    table.refuse_slips(["where"] if where is None else [])
    conditions = [""] * len(rows) if where is None else table.texts(where)
    merged, numbers = _merged(rows)
    entries = []
    for number, use, condition in zip(numbers, table.names(table.require("use")), conditions):
        chosen = members(condition)
        entries.append(np.array([np.full(len(chosen), number), chosen, amounts(use, chosen)]))
    return Limits(merged, np.concatenate(entries, axis=1).T)


def _merged(rows: list[LimitRow]) -> tuple[list[LimitRow], list[int]]:
    """Rows with one name add up, and only one of them need state the relation and the bound."""
    limits: dict[str, LimitRow] = {}
    for name, relation, bound in rows:
        _, first_relation, first_bound = limits.setdefault(name, (name, relation, bound))
        if relation and first_relation and relation != first_relation or bound < first_bound or bound > first_bound:
            raise ValueError(f'the rows of the limit "{name}" differ in their relation or bound')
        limits[name] = (name, first_relation or relation, bound if math.isnan(first_bound) else first_bound)
    numbers = {name: number for number, name in enumerate(limits)}
    return list(limits.values()), [numbers[name] for name, *_ in rows]
