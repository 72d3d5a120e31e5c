"""Many shops, each with a forecast and a plan of its own, here or on Dask."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import pandas as pd

from ._by_shop import Cutter, Parts, is_dask
from ._figures import Problem
from ._forecast import Forecast, Request, learnt_days
from ._frame import is_path, is_table, tables_in
from ._model import MeanCVaR, Objective, Search
from ._notes import collected_notes, listed, note
from ._plan import solved
from ._reader import Reader
from ._result import Result, axes
from ._sales import read_past, shops_in
from ._scenarios import Days, scenarios_of
from ._shop import ShopTables
from ._shop_limits import limits_by_shop

_FIGURES = ("objective", "gap", "expected_profit", "value_at_risk", "cvar")


@dataclass(frozen=True)
class _Outcome:
    """All that comes back from a worker."""

    row: dict[str, Any]
    orders: pd.Series | None = None
    notes: list[str] = field(default_factory=list)


def _failure(error: BaseException | str) -> _Outcome:
    is_plain = isinstance(error, (str, ValueError))
    return _Outcome({"status": "error", "error": str(error) if is_plain else f"{type(error).__name__}: {error}"})


@dataclass(frozen=True, eq=False)
class _OneShop:
    """A chain's sales, of which the planner's reader is to keep one shop."""

    sales: Any
    shop: str


@dataclass(frozen=True, eq=False)
class _Job:
    """What is the same for every shop."""

    objective: Objective
    search: Search
    request: Request
    forecast: bool
    features: Sequence[str]
    whole_units: bool
    reading: Mapping[str, Any]

    def plan(self, demand: Any, products: Any, limits: Any, suppliers: Any) -> _Outcome:
        reading = self.reading
        if isinstance(demand, _OneShop):
            demand, reading = demand.sales, {**reading, "shop": demand.shop}
        with collected_notes() as notes:
            try:
                outcome = self._plan(demand, ShopTables(Reader(reading), products, limits, suppliers, self.whole_units))
            except Exception as error:  # Whatever one shop's data causes must not cost the others their plans.
                outcome = _failure(error)
        return replace(outcome, notes=notes)

    def _plan(self, demand: Any, tables: ShopTables) -> _Outcome:
        days, date = Days(None, self.request.for_date, self.request.cover_days), None
        if self.forecast:
            demand = Forecast(read_past(tables.reader, demand, tables, learnt_days(self.features)), self.request)
            days, date = Days(), demand.date
        scenarios = scenarios_of(tables.reader, demand, tables, days)
        best = solved(Problem(tables.shop, scenarios, self.objective, self.search))
        row = {"status": best.status, "date": date, **{name: getattr(best, name) for name in _FIGURES}}
        if best.orders.empty:
            return _Outcome({**row, "error": f"there is no plan: the status is {best.status}"})
        return _Outcome(row, best.orders)


@dataclass(frozen=True, repr=False, eq=False)
class ShopPlans(Result):
    """A plan for each shop of a chain.

    Attributes:
        orders: By shop and product, for the shops that have a plan.
        shops: The status, the forecast's date and the figures of each. The status of bad data is "error".
        errors: For each shop without a plan, why.
        notes: For each shop that has any, what was left out or assumed.
    """

    orders: pd.Series
    shops: pd.DataFrame
    errors: dict[Any, str]
    notes: dict[Any, list[str]]

    def plot(self, ax: Any = None) -> Any:
        """Each shop's expected profit against its CVaR. Returns the axes."""
        ax = axes(ax, "CVaR", "Expected profit", "A point for each shop")
        ax.plot(self.shops["cvar"].to_numpy(), self.shops["expected_profit"].to_numpy(), "o", alpha=0.6)
        return ax

    def _summary(self) -> dict[str, Any]:
        errors = {f"errors[{shop!r}]": error for shop, error in list(self.errors.items())[:5]}
        return {"planned": f"{len(self.shops) - len(self.errors)} of {len(self.shops)} shops", **errors}

    def _details(self) -> pd.DataFrame:
        return self.shops


def _gathered(outcomes: Mapping[str, _Outcome], labels: Mapping[str, Any]) -> ShopPlans:
    ordered = sorted(outcomes, key=lambda shop: (isinstance(labels[shop], str), labels[shop]))
    found = {labels[shop]: outcomes[shop] for shop in ordered}
    orders = {shop: outcome.orders for shop, outcome in found.items() if outcome.orders is not None}
    shops = pd.DataFrame([outcome.row for outcome in found.values()], pd.Index(list(found), name="shop"),
                         ["status", "date", *_FIGURES]).astype(dict.fromkeys(_FIGURES, float))
    nothing = pd.Series([], pd.MultiIndex.from_tuples([], names=["shop", "product"]), float, "order")
    return ShopPlans(pd.concat(orders, names=["shop", "product"]) if orders else nothing, shops,
                     {shop: outcome.row["error"] for shop, outcome in found.items() if "error" in outcome.row},
                     {shop: outcome.notes for shop, outcome in found.items() if outcome.notes})


Tasks = Iterator[tuple[str, tuple[Any, ...]]]


def _run_here(job: _Job, tasks: Tasks) -> dict[str, _Outcome]:
    return {shop: job.plan(*frames) for shop, frames in tasks}


def _run_on_dask(job: _Job, tasks: Tasks, client: Any, is_lazy: bool) -> dict[str, _Outcome]:
    """Frames travel within the tasks and are never scattered, so the scheduler can redo a lost worker's work."""
    import dask
    if is_lazy:
        shared: dict[int, Any] = {}

        def node(frame: Any) -> Any:
            """A frame that all shops use is in the graph once."""
            if frame is None or dask.is_dask_collection(frame):
                return frame
            if id(frame) not in shared:
                shared[id(frame)] = frame, dask.delayed(frame, traverse=False, pure=False)
            return shared[id(frame)][1]

        graph = {shop: dask.delayed(job.plan, pure=False)(*map(node, frames)) for shop, frames in tasks}
        if client is None:
            return dict(zip(graph, dask.compute(*graph.values())))
        futures = dict(zip(graph, client.compute(list(graph.values()))))
    else:
        futures = {shop: client.submit(job.plan, *frames, pure=False) for shop, frames in tasks}
    try:
        return {shop: _failure(error) if (error := future.exception()) else future.result()
                for shop, future in futures.items()}
    finally:
        for future in futures.values():
            future.release()


def _sales_by_shop(reader: Reader, demand: Any, cutter: Cutter) -> Parts:
    tables = [table if is_path(table) or is_dask(table) else reader.pandas(table, "demand")
              for table in tables_in(demand)]
    if len(tables) == 1 and not is_path(tables[0]):
        if (parts := cutter.by_rows(tables[0], "demand") or cutter.by_headings(tables[0])) or is_dask(demand):
            return parts
    shops = shops_in(reader, tables)
    cutter.remember(shops)
    if not shops and is_path(demand):
        return cutter.by_headings(reader.pandas(demand, "demand"))
    return {shop: partial(_OneShop, tables, shop) for shop in shops}


def plan_shops(demand: Any, products: Any, limits: Any = None, objective: Objective = MeanCVaR(), *,
               client: Any = None, forecast: bool = True, for_date: Any = None, cover_days: int = 1,
               features: Sequence[str] = (), future: Mapping[str, Any] | None = None, suppliers: Any = None,
               whole_units: bool = False, gap: float | None = None, time_limit: float | None = None,
               threads: int | None = None, **reading: Any) -> ShopPlans:
    """Forecasts and plans each shop alone. One shop's bad data is reported by name, and the others are planned.

    Args:
        demand: A table or a Dask frame with a column `shop`, or with the columns SHOP/PRODUCT. No process holds more
            of a Dask frame than the partitions and the shops that it is working on. Files are read once for each shop.
        products: With a column `shop`; or without, if every shop has the same.
        limits: With a column `shop`, or with `where` as shop=NAME. If neither these nor `products` name shops, each
            shop has these limits to itself. A limit across shops needs `plan`.
        client: A `distributed.Client`. The results are the same without one.
        forecast: If false, a shop is planned from its past days alike.
        suppliers: With a column `shop`; or without, if every shop has the same terms.
        time_limit: In seconds, for each shop's solve.
        threads: For each shop. By default 1 under Dask, which runs shops side by side, and otherwise all.

    The other arguments are those of `plan` and `forecast`.
    """
    if not isinstance(objective, Objective):
        raise ValueError(f"objective is {objective!r}, but must be one such as MeanCVaR()")
    if not forecast and (features or future):
        raise ValueError("features are for the forecaster: give forecast=True")
    is_lazy = any(map(is_dask, (demand, products, suppliers)))
    on_dask = is_lazy or client is not None
    threads = int(on_dask) if threads is None else threads
    job = _Job(objective, Search(gap, time_limit, threads), Request(for_date, cover_days, future, threads, 0), forecast,
               features, whole_units, reading)
    reader, cutter = Reader(reading), Cutter(client)
    products, limits, suppliers = (reader.pandas(table, "a table") if is_table(table) else table
                                   for table in (products, limits, suppliers))
    sales = _sales_by_shop(reader, demand, cutter)
    if not sales:
        raise ValueError('demand needs rows with a column "shop", or the columns SHOP/PRODUCT')
    own_products = None if isinstance(products, Mapping) else cutter.by_rows(products, "products")
    own_suppliers = None if suppliers is None else Cutter(client).by_rows(suppliers, "suppliers")
    if own_products is None and is_dask(products):
        products = products.compute()
    if own_suppliers is None and is_dask(suppliers):
        suppliers = suppliers.compute()
    limits = limits.compute() if is_dask(limits) else limits
    own_limits = {} if limits is None else limits_by_shop(limits, cutter.labels, may_be_common=own_products is None)

    outcomes: dict[str, _Outcome] = {}
    for shop in cutter.labels:
        if not shop:
            outcomes[shop] = _failure("some rows name no shop")
        for name, parts in (("demand", sales), ("products", own_products), ("suppliers", own_suppliers)):
            if parts is not None and shop not in parts:
                outcomes.setdefault(shop, _failure(f"{name} has nothing for this shop"))
    tasks = ((shop, (sales[shop](), own_products[shop]() if own_products else products, own_limits.get(shop),
                     own_suppliers[shop]() if own_suppliers else suppliers))
             for shop in cutter.labels if shop not in outcomes)
    planned = _run_on_dask(job, tasks, client, is_lazy) if on_dask else _run_here(job, tasks)
    result = _gathered({**outcomes, **planned}, cutter.labels)
    if result.errors:
        note(f"there is no plan for the shop {listed(list(result.errors))}: see errors. "
             f"The first is: {next(iter(result.errors.values()))}")
    dates = result.shops["date"].dropna()
    if len(dates) and len(stale := dates.index[dates < dates.mode().max()]):
        note(f"the shop {listed(list(stale))} is planned for an earlier day than most, as its sales end sooner or it "
             "opens on other days: see shops, or give for_date")
    if result.notes:
        note(f"something was left out or assumed for the shop {listed(list(result.notes))}: see notes")
    return result
