"""What each step of safety costs in expected profit."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import pandas as pd

from . import _core
from ._figures import Problem
from ._model import Loss, MinCVaR, Product, Search
from ._one_product import OrderProblem, Solution
from ._plan import Plan
from ._reader import Reader
from ._result import Result, axes, worst
from ._scenarios import Days, Weighting, scenarios_of
from ._shop import ShopTables


@dataclass(frozen=True, repr=False, eq=False)
class Frontier(Result):
    """The choices that no other beats in both expected profit and CVaR.

    Attributes:
        status: "optimal" if every point is.
        points: From the least CVaR to the greatest expected profit.
    """

    status: str
    points: Sequence[Plan | Solution]
    _objective: MinCVaR

    @cached_property
    def table(self) -> pd.DataFrame:
        """The figures of each point."""
        columns = ["expected_profit", "value_at_risk", "cvar"]
        rows = [[getattr(point, name) for name in columns] for point in self.points]
        return pd.DataFrame(rows, columns=columns).rename_axis("point")

    @cached_property
    def orders(self) -> pd.DataFrame:
        """A row for each point, and a column for each product."""
        rows = [point.orders if isinstance(point, Plan) else pd.Series({"order": point.order}) for point in self.points]
        return pd.DataFrame(rows, self.table.index)

    def plot(self, ax: Any = None) -> Any:
        """Expected profit against CVaR. Returns the axes."""
        loss = self._objective.loss.replace("_", " ")
        ax = axes(ax, f"CVaR: the mean {loss} of the {worst(self._objective.beta)} of days", "Expected profit")
        ax.plot(self.table["cvar"].to_numpy(), self.table["expected_profit"].to_numpy(), "o-", markersize=4)
        return ax

    def _summary(self) -> dict[str, Any]:
        return {"status": self.status, "points": len(self.points)}

    def _details(self) -> pd.DataFrame:
        return self.table.join(self.orders, rsuffix="_order") if self.orders.shape[1] == 1 else self.table


def frontier(demand: Any, products: Any, limits: Any = None, *, beta: float = 0.95,
             loss: Loss = "net_loss", points: int = 20, suppliers: Any = None,
             whole_units: bool = False, weighting: Weighting | None = None, for_date: Any = None, cover_days: int = 1,
             gap: float | None = None, time_limit: float | None = None, threads: int = 0, **reading: Any) -> Frontier:
    """A shop's efficient frontier, with at most `points` plans. The other arguments are those of `plan`."""
    if isinstance(demand, Product) or isinstance(products, Product):
        raise ValueError("for one Product, use order_frontier")
    tables = ShopTables(reader := Reader(reading), products, limits, suppliers, whole_units)
    scenarios = scenarios_of(reader, demand, tables, Days(weighting, for_date, cover_days))
    objective = MinCVaR(beta, loss=loss)
    problem = Problem(tables.shop, scenarios, objective, Search(gap, time_limit, threads), reader.notes)
    with scenarios.faults_by_name():
        status, plans = _core.frontier(problem, points)

    def point(found: dict[str, Any]) -> Plan:
        floor = MinCVaR(beta, loss=loss, min_expected_profit=found["expected_profit"])
        return Plan(_problem=replace(problem, objective=floor), **found)

    return Frontier(status, [point(found) for found in plans], objective)


def order_frontier(product: Product, demand: Any, *, beta: float = 0.95, loss: Loss = "net_loss",
                   points: int = 20) -> Frontier:
    """One product's efficient frontier, at no more than `points` evenly spaced orders."""
    problem, objective = OrderProblem.of(product, demand), MinCVaR(beta, loss=loss)
    status, found = _core.order_frontier(problem, objective, points)
    return Frontier(status, [Solution(_problem=problem, _objective=objective, **point) for point in found], objective)
