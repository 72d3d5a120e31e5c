"""Past sales, as the planner reads them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from . import _core
from ._clean import clean_sales, plain_roles
from ._demand import Demand
from ._frame import Frame, holds_numbers, is_path, tables_in
from ._names import locate, unspaced
from ._notes import listed
from ._reader import Reader
from ._shop import ShopTables
from ._values import Floats, Integers

_MARKS = ("sold_out", "in_stock", "delivered")
# No sale is outlying by the library's measure if more than a few days lie within this factor of the peak.
_OUTLIER_OVER_REST = 3
_FEW_OUTLIERS = 3
_DAYS_FOR_EACH_FURTHER_OUTLIER = 100
_FIRST_DAYS = 64


class NotSales(ValueError):
    """The table holds another tool's forecast."""


@dataclass(frozen=True)
class Wanted:
    """What a caller needs of the sales: the planner's `history_request`."""

    dated: bool = False
    ordered: bool = False  # The order of the days matters, and records of stock are read.
    keeps_gaps: bool = False  # For a forecast, to which NaN is a cell that is not known.
    allows_gaps: bool = False  # Otherwise a clean frame with NaN is refused.
    features: Sequence[str] = ()
    marks: Mapping[str, Any] = field(default_factory=dict)
    by_shop: bool | None = None  # Without products. By default, shops are apart under a heading such as "shop".
    name: str = "demand"

    def request(self, reader: Reader) -> dict[str, Any]:
        return {**vars(self), **{mark: reader.sources(self.marks.get(mark), mark) for mark in _MARKS}}


def _demand(found: dict[str, Any], labels: Sequence[Any], features: Sequence[str]) -> Demand:
    shared = {name: values for name, values in zip(features, found["features"]) if values.shape[1] == 1}
    own = {name: values for name, values in zip(features, found["features"]) if name not in shared}
    return Demand(found["values"], labels, found["weights"], np.array(found["days"]) if found["days"] else None,
                  features=np.hstack(list(shared.values())) if shared else None, product_features=list(own.values()),
                  feature_names=[*shared, *own], sold_out=found["sold_out"], delivered=found["delivered"])


def _frame_of(table: Any, wanted: Wanted) -> Frame:
    frame = Frame(table, wanted.name, "date")
    if frame.pandas.empty:
        raise ValueError(f"{wanted.name} is empty")
    # A till's "value" or "id" may be anything. Where every column is accounted for, they have only one meaning.
    roles = plain_roles(frame) if len(frame.headings) <= len(wanted.features) + len(_MARKS) + 4 else []
    others = {heading for heading, role in zip(frame.headings, roles) if role is None}
    if roles.count("product") == roles.count("quantity") == 1 and others <= {*wanted.features, *_MARKS, "leftover"}:
        for at, role in enumerate(roles):
            if role and frame.headings[at].lower() in ("id", "target", "value"):
                frame.headings[at] = role
    return frame


def _one_row_for_each_product(frame: Frame, features: Sequence[str]) -> Frame:
    """The planner adds up the shops of a wide table, and keeps apart those of a long one."""
    roles = plain_roles(frame)
    if "shop" not in roles or "date" not in roles or {"product", "quantity"} & {*roles} or frame.find("product"):
        return frame
    keys = {heading: frame.column(at).array for at, heading in enumerate(frame.headings)
            if roles[at] or heading in features}
    if frame.column(roles.index("shop")).nunique() == 1:
        return frame
    parts = [pd.DataFrame({**keys, "product": heading, "quantity": frame.column(at).array})
             for at, heading in enumerate(frame.headings) if heading not in keys and holds_numbers(frame.column(at))]
    return Frame(pd.concat(parts), frame.name) if len(parts) > 0 and len(keys) == len(features) + 2 else frame


def _survey(reader: Reader, demand: Any, wanted: Wanted) -> dict[str, Any]:
    sources, by_shop = _sources_of_sales(reader, demand, wanted.name), wanted.by_shop
    if by_shop is None:
        first = tables_in(demand)[0]
        first = reader.pandas(first, wanted.name, only_header=True) if is_path(first) else first
        by_shop = (first if isinstance(first, Frame) else Frame(first, wanted.name)).find("shop") is not None
    return reader.call(_core.survey_sales, sources, by_shop, wanted.request(reader))


def _sources_of_sales(reader: Reader, demand: Any, name: str) -> list[Any]:
    sources = reader.sources(demand, name)
    if any(reader.call(_core.is_forecast, source) for source in sources):
        raise NotSales(f"{name} holds a forecast, and not past sales: give it to read_forecast")
    return sources


def _warn_of_few_days(reader: Reader, days: Integers, name: str) -> None:
    """A long frame that was filtered or grouped has lost the days on which nothing sold."""
    span = days[-1] - days[0] + 1
    if 2 * len(days) < span and (np.diff(days) % 7).any():
        reader.warn(f"{name} has rows on {len(days)} of {span} days, and the others count as closed. "
                    'If nothing sold on them, give absent_days="zero"')


def _unusual_products(values: Floats, peaks: Floats) -> Integers:
    """Those that may have a sale far above all others. The rest come near their peak on many days."""
    near_peak = np.zeros(len(peaks), np.int64)
    suspects = np.arange(len(peaks))
    for rows in (slice(_FIRST_DAYS), slice(_FIRST_DAYS, None)):  # The first days clear most products.
        near_peak[suspects] += (values[rows, suspects] > peaks[suspects] / _OUTLIER_OVER_REST).sum(axis=0)
        suspects = np.flatnonzero(near_peak <= _FEW_OUTLIERS + len(values) // _DAYS_FOR_EACH_FURTHER_OUTLIER)
    return suspects


def _settled(reader: Reader, sales: Demand, wanted: Wanted, is_guessed: bool) -> Demand:
    """Takes a clean frame's numbers through the reader's last stage, which judges the days and reads the stock."""
    peaks, shown = sales.values.max(axis=0), sales
    if not (sales.values.min() >= 0 and peaks.max() < np.inf):
        replace(sales, columns_are_guessed=is_guessed).require_valid(wanted.allows_gaps)
        wanted = replace(wanted, keeps_gaps=wanted.keeps_gaps or sales.days is not None)
    elif all(marks is None for marks in wanted.marks.values()) and (wanted.keeps_gaps or not wanted.features):
        # It would change no number, so it need copy only those of which it may warn.
        suspects = _unusual_products(sales.values, peaks).tolist() or [0]
        shown = replace(sales, values=sales.values[:, suspects], labels=[sales.labels[at] for at in suspects])
    # The rows of a wide frame are the days that its owner chose.
    reader.flags = [] if sales.stamps is None else [("--absent-days", "closed")]
    found = reader.call(_core.history_of, shown, wanted.name, wanted.request(reader))
    reader.flags = []
    reader.tell(found)
    if sales.stamps is None and sales.days is not None and not found["warnings"]:
        _warn_of_few_days(reader, sales.days, wanted.name)
    return _demand(found if shown is sales else {**found, "values": sales.values}, sales.labels, wanted.features)


def _read_clean(reader: Reader, frame: Frame, names: Sequence[str] | None, wanted: Wanted) -> Demand | None:
    surveys = []

    def survey(rows: Any) -> dict[str, Any]:
        try:
            surveys.append(_survey(reader, _frame_of(frame.pandas.iloc[rows], wanted),
                                   Wanted(features=wanted.features, by_shop=wanted.by_shop, name=wanted.name)))
        except ValueError:  # The whole frame will show the fault.
            return {"names": [], "roles": {}}
        return surveys[-1]

    sales = clean_sales(frame, names, wanted.features, survey, wanted.keeps_gaps)
    if sales is None:
        return None
    read = _settled(reader, sales, wanted, names is None)
    for found in surveys[:1]:  # Only what it says of the columns holds for all rows.
        reader.tell({kind: [remark for remark in found[kind] if "column" in remark] for kind in ("notes", "warnings")},
                    _if_wide(found, wanted.name))
    keeps_stamps = sales.stamps is not None and not (wanted.dated or wanted.ordered or wanted.allows_gaps)
    return replace(read, days=None, stamps=sales.stamps) if keeps_stamps else read


def _if_wide(found: Mapping[str, Any], name: str) -> str:
    return "" if "product" in found["roles"].values() else name


def _own_labels(reader: Reader, frame: Frame, found: Mapping[str, Any]) -> list[Any]:
    """The headings or cells that were read as the names."""
    roles = [found["roles"].get(heading) for heading in frame.headings]
    by_name = frame.labels_by_name(roles.index("product") if "product" in roles else None)
    kept = {*found["names"]}
    alike = {*map(unspaced, kept)}
    if merged := [name for name in by_name if name not in kept and unspaced(name) in alike]:
        reader.warn(f"{frame.name}: added {listed(merged)} to the product whose name differs only in case or spacing; "
                    "to keep them apart, list both in products")
    return [by_name[name] for name in found["names"]] if kept <= by_name.keys() else found["names"]


def _read_text(reader: Reader, demand: Any, products: ShopTables | Sequence[str] | None, wanted: Wanted) -> Demand:
    if products is None:
        found = _survey(reader, demand, wanted)
        names = found["names"]
        reader.tell(found, _if_wide(found, wanted.name))
        labels = _own_labels(reader, demand, found) if isinstance(demand, Frame) else names
        if wanted.features:  # A survey leaves out the days to come, which have only features.
            found = reader.call(_core.read_history, reader.sources(demand, wanted.name), names, wanted.request(reader))
        return _demand(found, labels, wanted.features)
    sources = _sources_of_sales(reader, demand, wanted.name)
    if isinstance(products, ShopTables):
        return _demand(products.read(sources, wanted.request(reader)), products.shop.labels, wanted.features)
    found = reader.call(_core.read_history, sources, products, wanted.request(reader))
    reader.tell(found)
    return _demand(found, products, wanted.features)


def read_past(reader: Reader, demand: Any, products: ShopTables | Sequence[str] | None, wanted: Wanted) -> Demand:
    """The sales of the products, in their order; or without any, of all that `demand` has."""
    names = products.shop.names if isinstance(products, ShopTables) else products
    for feature, position in zip(wanted.features, locate(wanted.features, names) if wanted.features and names else ()):
        if position >= 0:
            raise ValueError(f'the feature "{feature}" holds the sales to be forecast, which are not known in advance')
    demand, *more = tables = tables_in(demand)
    sales = None
    if not more and not is_path(demand):
        demand = _frame_of(demand, wanted)
        if "/" in names[0] if names else wanted.by_shop is not False:
            demand = _one_row_for_each_product(demand, wanted.features)
        reader.frames[wanted.name] = demand
        sales = None if reader.flags else _read_clean(reader, demand, names, wanted)
    sales = sales or _read_text(reader, tables if more else demand, products, wanted)
    is_wide = not isinstance(demand, Frame) or sales.labels[0] in demand.labels
    return replace(sales, columns_are_guessed=True) if products is None and is_wide else sales


def read_sales(source: Any, products: Any = None, *, by_shop: bool = False, **reading: Any) -> pd.DataFrame:
    """Sales as the planner reads them, with a row for each day and a column for each product. NaN is not known.

    `attrs["notes"]` says what was left out or assumed.

    Args:
        source: The path of a CSV file or a workbook; a frame of pandas, polars or Arrow; or a list of these.
        products: Their names, or a table of products. By default, all that `source` has.
        by_shop: Keeps the shops apart, under the names SHOP/PRODUCT. By default they are added up.
        reading: The planner's flags for reading, which every function that takes a table takes too: `map`, as
            {"quantity": "Sold"}, `overlap`, `absent_days`, `day_starts`, `time_zone`, `shop`, `sheet`, `decimal`,
            `date_order`, `separator` and `encoding`.
    """
    reader = Reader(reading)
    wanted = Wanted(allows_gaps=True, by_shop=by_shop)
    sales = read_past(reader, source, ShopTables.or_names(reader, products), wanted).frame()
    sales.attrs["notes"] = reader.notes
    return sales


def shops_in(reader: Reader, demand: Any) -> list[str]:
    found = _survey(reader, demand, Wanted(by_shop=True))
    return [shop for shop in dict.fromkeys(found["shops"]) if shop]
