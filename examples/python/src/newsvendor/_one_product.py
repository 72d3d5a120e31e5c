"""One product under any demand."""

from __future__ import annotations

from dataclasses import dataclass, fields
from typing import Any

import numpy as np
import pandas as pd

from . import _core
from ._distributions import Distribution, Sample, law_of
from ._frame import is_table, tables_in
from ._given_forecast import read_forecast
from ._joint import JointForecast
from ._model import MeanCVaR, Objective, Product
from ._notes import listed, note
from ._reader import Reader
from ._result import Result, axes, worst
from ._sales import NotSales, Wanted, read_past

_NOTABLE_MASS = 0.01


def _demand_of_one(demand: Any) -> Any:
    if isinstance(demand, pd.Series) and demand.name == "yhat":
        raise ValueError("yhat is a forecast, and not past sales: give the whole frame to read_forecast")
    if is_table(tables_in(demand)[0]):
        try:
            past = read_past(Reader({}), demand, None, Wanted())
        except NotSales:
            return read_forecast(demand)[None]
        if len(past.labels) > 1:
            raise ValueError(f"demand has the products {listed(past.labels)}: choose one, or use plan")
        return Sample(past.values[:, 0], past.weights)
    return demand[None] if isinstance(demand, JointForecast) else demand


@dataclass(frozen=True, eq=False)
class OrderProblem:
    """What the extension reads as a product with its demand."""

    product: Product
    demand: Any

    @classmethod
    def of(cls, product: Product, demand: Any) -> OrderProblem:
        if not isinstance(product, Product):
            raise ValueError(f"product must be a Product, not {type(product).__name__}")
        problem = cls(product, _demand_of_one(demand))
        if problem.law.ppf(_NOTABLE_MASS) < 0:
            note(f"demand is below 0 more than {_NOTABLE_MASS:.0%} of the time: if that means no sales, "
                 "use Clipped(demand)")
        return problem

    @property
    def fields(self) -> dict[str, float]:
        return self.product._fields()

    @property
    def law(self) -> _core.Law:
        return law_of(self.demand)

    @property
    def yield_law(self) -> _core.Law | None:
        return law_of(self.product.yield_) if self.product._has_random_yield() else None


@dataclass(frozen=True, repr=False)
class Evaluation(Result):
    """The figures of one order. Those that need a finite mean of demand are None without one.

    Attributes:
        tail_profit: The mean profit of the least profitable 1 - beta of outcomes.
        service_level: P(stock >= demand).
        fill_rate: E[sales] / E[demand].
        shortfall: The expected shortfall of the profit below the target.
    """

    order: float
    objective: float
    expected_profit: float
    value_at_risk: float
    cvar: float
    tail_profit: float
    expected_sales: float
    expected_leftovers: float
    expected_shortage: float | None
    expected_total_cost: float | None
    service_level: float
    fill_rate: float | None
    chance_of_loss: float
    shortfall: float
    maximal_loss: float

    def _summary(self) -> dict[str, Any]:
        return self._attributes(*(field.name for field in fields(self)))


@dataclass(frozen=True, repr=False, eq=False)
class Solution(Result):
    """The best order for one product. Unless `status` is "optimal", the order and its figures are None.

    Attributes:
        status: "optimal", "infeasible" or "unbounded".
        objective: In the model's own sense: the expected profit, the CVaR, or E[profit] - lam * CVaR.
        best_attainable: If the floor on profit or the ceiling on CVaR cannot be met, the nearest that can.
        reason: Why there is no order.
    """

    status: str
    _problem: OrderProblem
    _objective: Objective
    order: float | None = None
    objective: float | None = None
    expected_profit: float | None = None
    value_at_risk: float | None = None
    cvar: float | None = None
    best_attainable: float | None = None
    reason: str | None = None

    @property
    def figures(self) -> Evaluation:
        """Sales, leftovers, service and the rest."""
        return self._at(self._order())

    def sensitivity(self) -> pd.Series:
        """How the order moves with each price and with beta, before it is rounded to packs."""
        if self._problem.product._has_random_yield():
            raise ValueError("sensitivities need a yield that is a number")
        return pd.Series(_core.order_sensitivity(self._problem.fields, self._problem.law, self._objective))

    def plot(self, ax: Any = None) -> Any:
        """The mean profit of all days and of the worst, against the order. Returns the axes."""
        best = self.figures
        orders = np.linspace(0, max(1.25 * best.order, self._problem.law.ppf(0.99), 1), 41)
        curve = [self._at(order) for order in orders]
        ax = axes(ax, "Order", "Mean profit", f"The best order is {best.order:,.4g}")
        ax.plot(orders, [point.expected_profit for point in curve], label="All days")
        ax.plot(orders, [point.tail_profit for point in curve], label=f"The {worst(self._objective.beta)}")
        ax.axvline(best.order, color="gray", linestyle=":")
        ax.legend(frameon=False)
        return ax

    def _order(self) -> float:
        if self.order is None:
            raise ValueError(self.reason)
        return self.order

    def _at(self, order: float) -> Evaluation:
        return Evaluation(**_core.evaluate(self._problem, order, self._objective, 0))

    def _summary(self) -> dict[str, Any]:
        return self._attributes("status", "order", "objective", "expected_profit", "value_at_risk", "cvar", "reason")


def solve(product: Product, demand: Any, objective: Objective = MeanCVaR()) -> Solution:
    """The best order for one product, exactly.

    Args:
        demand: A frozen SciPy distribution, anything with a `ppf`, an array or Series of past demand, a
            `Distribution`, or a forecast of one product.
        objective: `MeanCVaR`, `MinCVaR` or `MaxExpectedProfit`.
    """
    problem = OrderProblem.of(product, demand)
    best = Solution(_problem=problem, _objective=objective, **_core.solve(problem, objective))
    stated = problem.demand._stated_range() if isinstance(problem.demand, Distribution) else None
    if stated and best.order is not None and not product._has_random_yield():
        if _core.rests_on_extension(problem.fields, problem.law, objective, stated):
            note("the order rests on demand beyond the given quantiles, which is a straight extension of them: "
                 "give quantiles further out, or a lower beta")
    return best


def optimal_order(product: Product, demand: Any, objective: Objective = MeanCVaR()) -> float:
    """The order of `solve` alone, also where demand has no finite mean. Raises ValueError if there is none."""
    return _core.optimal_order(OrderProblem.of(product, demand), objective)


def evaluate(product: Product, demand: Any, order: float, objective: Objective = MeanCVaR(), *,
             target: float = 0) -> Evaluation:
    """The figures of any order. `target` is the profit that `shortfall` is measured from."""
    return Evaluation(**_core.evaluate(OrderProblem.of(product, demand), order, objective, target))


@dataclass(frozen=True, repr=False)
class ScarfSolution(Result):
    """The order with the greatest expected profit under the least favourable demand."""

    status: str
    order: float | None = None
    guaranteed_profit: float | None = None

    def _summary(self) -> dict[str, Any]:
        return self._attributes("status", "order", "guaranteed_profit")


def solve_scarf(product: Product, mean: float, standard_deviation: float) -> ScarfSolution:
    """Scarf's order, for demand of which only two moments are known."""
    if product._has_random_yield():
        raise ValueError("Scarf's order needs a yield that is a number")
    status, order, profit = _core.solve_scarf(product._fields(), mean, standard_deviation)
    return ScarfSolution(status, order, profit) if status == "optimal" else ScarfSolution(status)
