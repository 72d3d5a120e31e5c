"""The best orders for a whole shop, and what explains them."""

from __future__ import annotations

import os
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import pandas as pd

from . import _core
from ._figures import Figures, Problem
from ._model import MeanCVaR, Objective, Search
from ._names import require_products, text
from ._notes import Warned
from ._reader import Reader
from ._result import Result
from ._scenarios import Days, Weighting, scenarios_of
from ._shop import ShopTables
from ._values import Floats, day_number

_CHANGES = ["objective", "expected_profit", "tail_profit", "cvar"]


@dataclass(frozen=True, repr=False, eq=False)
class Review(Result):
    """A shop's own orders beside the best plan.

    Attributes:
        own: The figures of those orders.
        best: Those of the best plan, if there is one.
        breaches: The rules that the orders break.
        changes: Steps towards the best plan, each the one that gains most after those before it. The rows of one
            step go together, and each shows the gain of them all.
    """

    own: Figures
    best: Figures | None
    breaches: pd.DataFrame
    changes: pd.DataFrame

    def plot(self, ax: Any = None) -> Any:
        """A histogram of the profit under the shop's own orders. Returns the axes."""
        return self.own.plot(ax)

    def _summary(self) -> dict[str, Any]:
        sides = {"own": self.own, "best": self.best}
        return {**{f"{side}.{name}": getattr(figures, name) for name in _CHANGES[:3]
                   for side, figures in sides.items() if figures}, "breaches": len(self.breaches)}

    def _details(self) -> pd.DataFrame | None:
        return None if self.changes.empty else self.changes


@dataclass(frozen=True, repr=False, eq=False)
class Plan(Result):
    """Orders for a shop, with the proof of how good they are. Without a plan, the figures are None.

    It keeps its own copy of every table. Of an array of demand it keeps a view, which the explanations read again.

    Attributes:
        status: "optimal", "within_gap", "time_limit", "stalled", "infeasible" or "unbounded".
        objective: In the model's own sense, such as the CVaR or E[profit] - lam * CVaR.
        bound: No plan has a better objective.
        gap: |bound - objective| / max(1, |objective|).
        best_attainable: If the floor on profit or the ceiling on CVaR cannot be met, the nearest that can.
    """

    status: str
    _problem: Problem
    _orders: Floats
    _shadow_prices: Floats
    objective: float | None = None
    bound: float | None = None
    gap: float | None = None
    expected_profit: float | None = None
    value_at_risk: float | None = None
    cvar: float | None = None
    best_attainable: float | None = None
    _seconds: float = 0

    @property
    def notes(self) -> Sequence[str]:
        """What was left out or assumed in reading, whether or not it gave a warning."""
        return self._problem.notes

    @cached_property
    def orders(self) -> pd.Series:
        """By product; empty if there is no plan."""
        index = self._problem.shop.index
        return pd.Series(self._orders.copy(), index if len(self._orders) else index[:0], name="order")

    @cached_property
    def shadow_prices(self) -> pd.Series:
        """By limit, the rate at which `objective` changes as the bound rises. It may hold for less than a unit."""
        names = [name for name, *_ in self._problem.shop.limits[:len(self._shadow_prices)]]
        return pd.Series(self._shadow_prices.copy(), pd.Index(names, name="limit", dtype=object), name="shadow_price")

    @cached_property
    def figures(self) -> Figures:
        """Tables by product, limit and supplier, and the profit of each scenario."""
        self._require_orders()
        return Figures._of(self._problem, self._orders, _core.figures(self._problem, self._orders))

    def conflict(self) -> pd.DataFrame:
        """Rules that no orders can keep together; empty if there are none."""
        return pd.DataFrame([(rule, self._problem.shop.label_of(rule, position))
                             for rule, positions in _core.conflict(self._problem).items() for position in positions],
                            columns=["rule", "name"])

    def limit_effects(self, most: int = 20) -> pd.DataFrame:
        """How the figures change if a limit is eased by `step`. It solves again for the `most` that matter most."""
        self._require_orders()
        effects = _core.limit_effects(self._problem, self, most)
        return pd.DataFrame(effects, self.figures.limits.index, ["binds", "step", *_CHANGES])

    def cost_of_service(self) -> pd.Series:
        """The figures of this plan less those of the best without floors on service."""
        self._require_orders()
        return pd.Series(_core.cost_of_service(self._problem, self), dtype=float)

    def review(self, orders: Any, **reading: Any) -> Review:
        """Scores other orders: a Series or dict by product, or a table of `product` and `order`."""
        shop, reader = self._problem.shop, Reader(reading)
        if isinstance(orders, (Mapping, pd.Series)):
            orders = pd.Series(orders).to_frame("order")
            require_products(shop.names, [text(label) for label in orders.index], "orders")
            orders.index = pd.Index([text(label) for label in orders.index], name="product")
        own, notes = reader.call(_core.read_orders, reader.source(orders, "orders", "product"), shop.names)
        reader.tell({"notes": notes, "warnings": [remark for remark in notes if "counts as 0" in remark]})
        found = _core.review(self._problem, self, own)
        breaches = [(rule, shop.label_of(rule, position), *rest) for rule, position, *rest in found["breaches"]]
        moves = [(step, shop.labels[position], *rest) for step, position, *rest in found["moves"]]
        return Review(Figures._of(self._problem, own, found["figures"]), self.figures if len(self._orders) else None,
                      pd.DataFrame(breaches, columns=["rule", "name", "required", "actual"]),
                      pd.DataFrame(moves, columns=["step", "product", "from", "to", "gain"]).set_index("step"))

    def report(self, path: str | os.PathLike[str] | None = None) -> str:
        """The planner's HTML page for this plan, which needs no other file. It is also written to `path`, if given."""
        self._require_orders()
        demand = self._problem.demand
        past, request = demand.learnt_from or (demand, None)
        dates: list[int | None] = [None] if past.days is None and past.stamps is None else [
            day_number(past.index[end], "date") for end in (0, -1)]
        page = _core.report(self._problem, self, {
            "first": dates[0], "last": dates[-1], "planned": demand.planned_day, "cover_days": demand.cover_days,
            "is_forecast": demand.is_forecast, "past": request and past, "request": request,
            "warnings": [each for each in self.notes if isinstance(each, Warned)],
            "notes": [each for each in self.notes if not isinstance(each, Warned)]})
        if path is not None:
            Path(path).expanduser().write_text(page, "utf-8")
        return page

    def plot(self, ax: Any = None) -> Any:
        """A histogram of the profit. Returns the axes."""
        return self.figures.plot(ax)

    def _require_orders(self) -> None:
        if not len(self._orders):
            raise ValueError(f"there is no plan: the status is {self.status}")

    def _summary(self) -> dict[str, Any]:
        return self._attributes("status", "objective", "gap", "expected_profit", "value_at_risk", "cvar",
                                "best_attainable")

    def _details(self) -> pd.DataFrame | None:
        return self.orders.to_frame() if len(self._orders) else None


def solved(problem: Problem) -> Plan:
    start = time.perf_counter()
    with problem.demand.faults_by_name():
        return Plan(_problem=problem, **_core.plan(problem), _seconds=time.perf_counter() - start)


def plan(demand: Any, products: Any, limits: Any = None, objective: Objective = MeanCVaR(), *,
         suppliers: Any = None, whole_units: bool = False, weighting: Weighting | None = None,
         for_date: Any = None, cover_days: int = 1, gap: float | None = None, time_limit: float | None = None,
         threads: int = 0, **reading: Any) -> Plan:
    """The best orders for many products under shared limits.

    Each table is a path, or a frame of pandas, polars or Arrow, and is read as the planner reads its files.

    Args:
        demand: Past sales, in one table or a list; a forecast; or an array with a row for each scenario and a column
            for each row of `products`, which is not copied if it holds float64.
        products: `product`, `price`, `cost`, and any of `shop`, `supplier` and the other fields of `Product`. Or a
            dict of `Product` by name.
        limits: `limit`, `relation`, `bound`, and either a column for each product or `use` and `where`.
        suppliers: `supplier`, and any of `delivery_fee`, `min_value` and `free_from`.
        whole_units: Gives a pack of 1 to each product that has none.
        weighting: Which of the past days count, and how much.
        for_date: The day to plan for. Only earlier days count.
        cover_days: One order serves this many days.
        gap: Ends the search at this relative gap. By default 1e-8, or 1e-4 if a search in packs is long.
        time_limit: In seconds. The result is then the best plan so far, with its true gap.
        threads: The most to use; 0 is all. The result does not depend on it.
        reading: As for `read_sales`.
    """
    if isinstance(limits, Objective):
        raise ValueError("the third argument is the limits: give the objective as objective=")
    tables = ShopTables(reader := Reader(reading), products, limits, suppliers, whole_units)
    scenarios = scenarios_of(reader, demand, tables, Days(weighting, for_date, cover_days))
    return solved(Problem(tables.shop, scenarios, objective, Search(gap, time_limit, threads), reader.notes))
