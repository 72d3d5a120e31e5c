"""A model of many products, and the figures of any orders in it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd

from ._demand import Demand
from ._model import Objective, Search
from ._result import Result, axes, worst
from ._shop import Shop
from ._values import Floats


@dataclass(frozen=True, eq=False)
class Problem:
    """The arguments of the library's functions for many products."""

    shop: Shop
    demand: Demand
    objective: Objective
    search: Search
    notes: Sequence[str] = ()


@dataclass(frozen=True, repr=False, eq=False)
class Figures(Result):
    """The figures of some orders. Every profit is net of the shortage penalty, fixed costs and delivery fees.

    Attributes:
        tail_profit: The mean profit of the least profitable 1 - beta of scenarios.
        products: The order, expected sales, leftovers and shortage, service level and fill rate of each.
        limits: The relation and the bound of each, and how much the orders use.
        suppliers: The value ordered from each, at cost, and its fee.
        profits: Of each scenario.
    """

    objective: float
    expected_profit: float
    value_at_risk: float
    cvar: float
    tail_profit: float
    maximal_loss: float
    shortfall: float
    chance_of_loss: float
    fill_rate: float
    expected_total_cost: float
    expected_shortage_penalty: float
    fixed_costs: float
    delivery_fees: float
    products: pd.DataFrame
    limits: pd.DataFrame
    suppliers: pd.DataFrame
    profits: pd.Series
    _problem: Problem

    @classmethod
    def _of(cls, problem: Problem, orders: Floats, found: dict[str, Any]) -> Figures:
        shop = problem.shop
        limits = pd.DataFrame(shop.limits, columns=["limit", "relation", "bound"]).set_index("limit")
        suppliers = pd.Index([name for name, *_ in shop.suppliers], name="supplier", dtype=object)
        return cls(**found["totals"], _problem=problem,
                   products=pd.DataFrame({"order": orders, **found["products"]}, shop.index),
                   limits=limits.assign(used=found["limit_use"]),
                   suppliers=pd.DataFrame(found["suppliers"], suppliers, ["value", "fee"]),
                   profits=pd.Series(found["profits"], problem.demand.index, name="profit"))

    def plot(self, ax: Any = None) -> Any:
        """A histogram of the profit. Returns the axes."""
        ax = axes(ax, "Profit", "Share of days")
        weights = self._problem.demand.weights
        shares = pd.Series(1.0 if weights is None else weights, range(len(self.profits)))
        ax.hist(self.profits.to_numpy(), 40, weights=shares / shares.sum(), alpha=0.6)
        ax.axvline(self.expected_profit, color="black", label=f"Mean: {self.expected_profit:,.2f}")
        ax.axvline(self.tail_profit, color="C3", linestyle="--",
                   label=f"Mean of the {worst(self._problem.objective.beta)}: {self.tail_profit:,.2f}")
        ax.legend(framealpha=1, edgecolor="none")
        return ax

    def _summary(self) -> dict[str, Any]:
        return self._attributes("objective", "expected_profit", "tail_profit", "cvar", "chance_of_loss", "fill_rate")

    def _details(self) -> pd.DataFrame:
        return self.products
