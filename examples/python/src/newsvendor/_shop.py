"""Products, limits and suppliers, as the planner reads them."""

from __future__ import annotations

import math
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import pandas as pd

from . import _core
from ._frame import Cells, Frame, as_read, is_frame, is_path
from ._model import PRODUCT_COLUMNS, Product
from ._names import text
from ._notes import collected_notes
from ._reader import Reader
from ._values import Floats, name_index

_NO_SALES = {"dated": False, "ordered": False, "keeps_gaps": False, "features": (), "sold_out": (), "in_stock": (),
             "delivered": ()}


@dataclass(frozen=True, eq=False)
class Shop:
    """What the extension reads as an `assortment`. It shares no memory with the user's frames."""

    names: list[str]
    labels: list[Any]  # The names as the user gave them.
    terms: Floats  # A row for each product, and a column for each field of `Product`.
    limits: list[tuple[str, str, float]]  # The name, the relation and the bound.
    uses: Floats  # A row for each entry: the limit, the product and the amount.
    suppliers: list[tuple[str, float, float, float]]  # The name, the fee, the least value and free_from.
    supplier_of: list[str]

    @cached_property
    def index(self) -> pd.Index:
        return name_index(self.labels, "product")

    def label_of(self, rule: str, position: int) -> Any:
        """The limit, supplier or product that a rule belongs to."""
        if rule in ("min_expected_profit", "max_cvar"):
            return "objective"
        if rule == "limit":
            return self.limits[position][0]
        return self.suppliers[position][0] if rule == "min_value" else self.labels[position]


def _product_table(products: Any) -> Any:
    if isinstance(products, (Mapping, list)):
        items = dict(products) if isinstance(products, Mapping) else dict(enumerate(products))
        if items and all(isinstance(item, Product) for item in items.values()):
            if any(item._has_random_yield() for item in items.values()):
                raise ValueError("a yield that is a distribution is for one product: use solve")
            return pd.DataFrame([item._fields() for item in items.values()], index=list(items))
    return products


def _names_in(reader: Reader, products: Any) -> list[str]:
    frame = Frame(reader.pandas(_product_table(products), "products"), "products", "product")
    columns = [frame.texts(at) for at in (frame.find("shop"), frame.find("product")) if at is not None]
    return list(map(text, zip(*columns)))


class ShopTables:
    """A shop's tables, which are read at once, and again beside sales: those may use other names for the products."""

    def __init__(self, reader: Reader, products: Any, limits: Any = None, suppliers: Any = None,
                 whole_units: bool = False) -> None:
        self.reader, self._whole_units = reader, whole_units
        if isinstance(limits, pd.DataFrame) and limits.empty:
            limits = None
        tables = {"product": _product_table(products), "limit": limits, "supplier": suppliers}
        self._sources = {f"{role}s": None if table is None and role != "product" else
                         reader.source(table, f"{role}s", role, is_short=True) for role, table in tables.items()}
        rules = reader.frames.get("limits")
        if rules and "shop" in rules.headings and "shop" not in _names_in(reader, products):
            raise ValueError('a column "shop" of limits is for plan_shops: here, write shop=NAME in the column "where"')
        self.read([], _NO_SALES)

    def read(self, demand: Sequence[Any], request: Mapping[str, Any]) -> dict[str, Any]:
        """Sets `shop`, and gives the sales."""
        found = self.reader.call(_core.read_shop, {**self._sources, "demand": demand}, request)
        fields, frame = found["shop"], self.reader.frames.get("products")
        if self._whole_units:
            packs = fields["terms"][:, PRODUCT_COLUMNS.index("pack_size")]
            packs[packs == 0] = 1
        supplier = None if frame is None or fields["suppliers"] else frame.find("supplier")
        if frame and supplier is not None and len(frame.pandas) == len(fields["names"]):  # It only groups the order.
            fields["supplier_of"] = frame.texts(supplier)
            fields["suppliers"] = [(name, 0, 0, math.inf) for name in dict.fromkeys(fields["supplier_of"]) if name]
        self.shop = Shop(labels=self._labels(fields["names"]), **fields)
        self.reader.tell(found)
        return found

    def _labels(self, names: list[str]) -> list[Any]:
        """The cells that were read as these names, so that the product 7 does not become "7"."""
        source = self._sources["products"]
        for _, cells in source.columns if isinstance(source, Cells) else ():
            if cells and as_read(cells[0]) == names[0] and (
                    list(map(str, cells)) == names or list(map(as_read, cells)) == names):
                return cells
        return names

    @classmethod
    def or_names(cls, reader: Reader, products: Any) -> ShopTables | list[str] | None:
        """For a caller that needs only the names. Text that is the path of no file is one name."""
        if products is None:
            return None
        if isinstance(products, str) and not os.path.isfile(products) and not products.endswith((".csv", ".xlsx")):
            return [products]
        if not (is_path(products) or is_frame(products) or isinstance(products, Mapping)):
            return [text(label) for label in products]
        try:
            with collected_notes():
                return cls(reader, products)
        except ValueError:  # It may have no prices, which do not matter here.
            return _names_in(reader, products)
