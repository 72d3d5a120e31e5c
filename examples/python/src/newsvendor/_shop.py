"""Products and their suppliers, from frames with the columns of the planner's files."""

from __future__ import annotations

import math
from collections.abc import Mapping
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from ._limits import read_limits
from ._model import PRODUCT_COLUMNS, Product
from ._names import ABSENT, locate, require_distinct, text
from ._notes import listed, note
from ._table import Floats, Table, name_index


class Shop:
    """What the extension reads as an `assortment`."""

    def __init__(self, products: Any, limits: Any = None, suppliers: Any = None, whole_units: bool = False) -> None:
        table = _product_table(products)
        self.names, self.labels = _product_names(table)
        require_distinct(self.names, "products")
        supplier = table.find("supplier")
        self.fields = _product_fields(table)
        if whole_units:
            packs = self.fields.get("pack_size", np.zeros(len(self.names)))
            self.fields["pack_size"] = np.where(np.isnan(packs) | (packs == 0), 1.0, packs)
        self.limits = read_limits(limits, table, self.names)
        ignored = [table.headings[at] for at in table.unread() if table.column(at).dtype.kind in "fiu"]
        if ignored:
            note(f"products: nothing reads the column {listed(ignored)}")
        self.suppliers = [] if suppliers is None else _read_suppliers(Table(suppliers, "suppliers", "supplier"))
        self.supplier_of = [] if supplier is None else table.texts(supplier)
        known = [name for name, *_ in self.suppliers]
        if suppliers is None:  # Then the column only groups the order.
            self.suppliers = [(name, 0, 0, math.inf) for name in dict.fromkeys(self.supplier_of) if name]
        elif supplier is None:
            raise ValueError('suppliers are given, so products needs a column "supplier"')
        else:
            self.supplier_of = [name if position == ABSENT else known[position]
                                for name, position in zip(self.supplier_of, locate(self.supplier_of, known))]

    @cached_property
    def index(self) -> pd.Index:
        return name_index(self.labels, "product")

    def label_of(self, rule: str, position: int) -> Any:
        """The limit, supplier or product that a rule belongs to."""
        if rule in ("min_expected_profit", "max_cvar"):
            return "objective"
        if rule == "limit":
            return self.limits.rows[position][0]
        return self.suppliers[position][0] if rule == "min_value" else self.labels[position]


def _product_table(products: Any) -> Table:
    if isinstance(products, (Mapping, list)):
        items = dict(products) if isinstance(products, Mapping) else dict(enumerate(products))
        if items and all(isinstance(item, Product) for item in items.values()):
            if any(item._has_random_yield() for item in items.values()):
                raise ValueError("a yield that is a distribution is for one product: use solve")
            products = pd.DataFrame([item._fields() for item in items.values()], index=list(items))
    return Table(products, "products", "product")


def _product_names(table: Table) -> tuple[list[str], list[Any]]:
    """As text, and as the labels of a result."""
    product, shop = table.require("product"), table.find("shop")
    names = table.names(product)
    if shop is None:
        return names, table.column(product).tolist()
    names = [f"{place}/{name}" for place, name in zip(table.names(shop), names)]
    return names, names


def _product_fields(table: Table) -> dict[str, Floats]:
    found = {name: table.require(name) if name in ("price", "cost") else table.find(name) for name in PRODUCT_COLUMNS}
    table.refuse_slips([name for name, position in found.items() if position is None])
    return {name: table.numbers(position) for name, position in found.items() if position is not None}


def _read_suppliers(table: Table) -> list[tuple[str, float, float, float]]:
    defaults = {"delivery_fee": 0, "min_value": 0, "free_from": math.inf}
    names, found = table.require("supplier"), {name: table.find(name) for name in defaults}
    table.refuse_slips([name for name, position in found.items() if position is None])
    terms = np.full((len(table.frame), len(defaults)), list(defaults.values()), np.float64)
    for column, position in zip(terms.T, found.values()):
        if position is not None:
            given = table.numbers(position)
            np.copyto(column, given, where=~np.isnan(given))
    return [(name, fee, least, free) for name, (fee, least, free) in zip(table.names(names), terms.tolist())]


def listed_products(products: Any) -> list[str]:
    """The names in a frame of products, or in a list."""
    if isinstance(products, str):
        return [products]
    if isinstance(products, (pd.DataFrame, Mapping)):
        return _product_names(_product_table(products))[0]
    return [text(label) for label in products]
