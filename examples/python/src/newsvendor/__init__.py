"""Exact risk-averse (CVaR) newsvendor orders, for one product, a shop or a chain.

    import newsvendor as nv

    cake = nv.Product(price=110, cost=60, salvage=30, shortage_penalty=10)
    nv.solve(cake, scipy.stats.norm(100, 20), nv.MeanCVaR(beta=0.95, lam=1)).order
    nv.plan(nv.forecast(demand), products, limits).orders

Bad input raises ValueError. What is left out or assumed is told by a DataWarning.
"""

from ._backtest import Backtest, PolicyRecord, backtest
from ._batch import optimal_orders
from ._chain import ShopPlans, plan_shops
from ._distributions import Clipped, Distribution, ProbabilityTable, Quantiles, Sample, Truncated
from ._figures import Figures
from ._forecast import Forecast, forecast
from ._frontier import Frontier, frontier, order_frontier
from ._given_forecast import GivenForecast, read_forecast
from ._model import MaxExpectedProfit, MeanCVaR, MinCVaR, MinMaximalLoss, MinShortfall, Objective, Product
from ._notes import DataWarning
from ._one_product import Evaluation, ScarfSolution, Solution, evaluate, optimal_order, solve, solve_scarf
from ._plan import Plan, Review, plan
from ._sales import read_sales
from ._scenarios import Weighting

__version__ = "1.2.0"

__all__ = [
    "Backtest", "Clipped", "DataWarning", "Distribution", "Evaluation", "Figures", "Forecast", "Frontier",
    "GivenForecast", "MaxExpectedProfit", "MeanCVaR", "MinCVaR", "MinMaximalLoss", "MinShortfall", "Objective", "Plan",
    "PolicyRecord", "ProbabilityTable", "Product", "Quantiles", "Review", "Sample", "ScarfSolution", "ShopPlans",
    "Solution", "Truncated", "Weighting", "backtest", "evaluate", "forecast", "frontier", "optimal_order",
    "optimal_orders", "order_frontier", "plan", "plan_shops", "read_forecast", "read_sales", "solve",
    "solve_scarf",
]
