import math
import pickle

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import integrate, optimize, stats

import newsvendor as nv

NEUTRAL = nv.MaxExpectedProfit()


class OnlyPpf:
    def ppf(self, p):
        return 200 * p


def test_least_cvar_order_is_the_papers_equation_10(cake):
    demand, beta, over, under = stats.norm(100, 20), 0.9, 30, 60
    low, high = demand.ppf([under * (1 - beta) / (over + under), (over * beta + under) / (over + under)])
    best = nv.solve(cake, demand, nv.MinCVaR(beta))
    assert (best.status, best.order) == ("optimal", approx((80 * low + 10 * high) / 90, rel=1e-13))


@pytest.mark.parametrize("demand", [
    stats.norm(loc=100, scale=20), stats.truncnorm(-1, 2, 50, 10), stats.lognorm(0.4, 5, 30), stats.gamma(3, scale=9),
    stats.expon(2, 30), stats.weibull_min(1.7, 1, 40), stats.uniform(10, 50), stats.triang(0.3, 5, 60),
    stats.beta(2, 3), stats.beta(2, 3, 5, 40), stats.fisk(4, scale=30), stats.poisson(7, loc=2), stats.binom(30, 0.4),
    stats.nbinom(5, 0.3), stats.geom(0.2), stats.betabinom(20, 2, 3), stats.zipf(6),
    stats.rv_discrete(values=([1, 4, 9], [0.2, 0.5, 0.3]))(loc=1),
], ids=lambda demand: demand.dist.name)
def test_scipy_distributions_give_their_own_fractile_and_mean(cake, demand):
    best = nv.solve(cake, demand, NEUTRAL)
    order, least = demand.ppf(2 / 3), demand.support()[0]
    leftovers = (demand.cdf(np.arange(order)).sum() if hasattr(demand.dist, "pmf")
                 else integrate.quad(demand.cdf, least, order)[0])
    assert best.order == approx(order, rel=1e-10)
    assert best.expected_profit == approx(60 * order - 90 * leftovers - 10 * demand.mean(), rel=1e-7)


def test_an_object_with_only_a_ppf_is_demand():
    best = nv.solve(nv.Product(5, 2), OnlyPpf(), NEUTRAL)
    assert (best.order, best.expected_profit) == approx((120, 180))


def test_demand_without_a_mean_is_refused(cake):
    with pytest.raises(ValueError, match="mean"):
        nv.solve(cake, stats.cauchy(1000, 5))


def test_an_error_in_a_ppf_reaches_the_caller(cake):
    class Broken:
        def ppf(self, p):
            return 1 / 0 if p > 0.5 else p

    with pytest.raises(ZeroDivisionError):
        nv.solve(cake, Broken(), NEUTRAL)


@pytest.mark.parametrize("shape", [list, np.array, pd.Series, lambda days: pd.DataFrame({"tart": days})])
def test_past_demand_is_a_sample(shape):
    best = nv.solve(nv.Product(5, 2), shape([3, 5, 4, 6]), NEUTRAL)
    assert (best.order, best.expected_profit) == (5, 11.25)


def test_weights_of_a_sample_are_aligned_by_label():
    demand = nv.Sample(pd.Series({"a": 3, "b": 9}), pd.Series({"b": 1, "a": 9}))
    assert nv.optimal_order(nv.Product(5, 2), demand, NEUTRAL) == 3


def test_figures_of_an_order_are_those_counted_by_hand():
    figures = nv.evaluate(nv.Product(5, 2), nv.ProbabilityTable({1: 0.25, 4: 0.5, 8: 0.25}), 4, nv.MinCVaR(0.5))
    assert (figures.expected_profit, figures.cvar, figures.chance_of_loss) == approx((8.25, -4.5, 0.25))
    assert (figures.service_level, figures.fill_rate, figures.expected_leftovers) == approx((0.75, 3.25 / 4.25, 0.75))


def test_clipping_keeps_the_quantiles_that_truncating_moves():
    tart, demand = nv.Product(5, 2), nv.Quantiles({0.1: -0.4, 0.5: 2.1, 0.9: 6})
    assert nv.optimal_order(tart, nv.Clipped(demand)) == approx(0.225)
    assert nv.optimal_order(tart, nv.Truncated(demand, min=0)) == approx(1.04, abs=0.005)
    with pytest.warns(nv.DataWarning, match="Clipped"):
        nv.solve(tart, demand)


def test_an_order_beyond_the_given_quantiles_is_noted():
    with pytest.warns(nv.DataWarning, match="extension"):
        nv.solve(nv.Product(5, 2), nv.Quantiles({0.1: 60, 0.9: 140}), nv.MinCVaR(0.99))


def test_terms_move_the_order():
    demand = stats.norm(100, 20)
    assert nv.solve(nv.Product(5, 2, min_service_level=0.8), demand).order == approx(demand.ppf(0.8))
    assert nv.solve(nv.Product(5, 2, min_if_ordered=300), demand, NEUTRAL).order == 0
    assert nv.solve(nv.Product(5, 2, yield_=0.8), demand, NEUTRAL).order == approx(100 / 0.8)


def test_a_random_yield_agrees_with_a_direct_search():
    def loss(order):  # Demand is uniform on [0, 200].
        return 2 * order - 5 * np.mean([stock - stock ** 2 / 400 for stock in (0.6 * order, order)])

    item = nv.Product(5, 2, yield_=nv.ProbabilityTable({0.6: 0.5, 1: 0.5}))
    assert nv.solve(item, stats.uniform(0, 200), NEUTRAL).order == approx(optimize.minimize_scalar(loss).x)


def test_a_floor_out_of_reach_gives_no_order():
    best = nv.solve(nv.Product(5, 2), [3, 5, 4, 6], nv.MinCVaR(min_expected_profit=12))
    assert (best.status, best.order, best.best_attainable) == ("infeasible", None, 11.25)
    with pytest.raises(ValueError, match="11.25"):
        best.figures


def test_sensitivity_to_cost_is_the_slope_of_the_fractile():
    assert nv.solve(nv.Product(5, 2), stats.uniform(0, 200), NEUTRAL).sensitivity()["cost"] == approx(-200 / 5)


def test_scarfs_order_is_his_formula():
    assert nv.solve_scarf(nv.Product(5, 2), 100, 20).order == approx(100 + 10 * (1.5 ** 0.5 - 1.5 ** -0.5))


def test_a_frontier_runs_from_the_safest_order_to_the_richest():
    curve = nv.order_frontier(nv.Product(5, 2), stats.uniform(0, 200), beta=0.9, points=4)
    assert curve.orders["order"].tolist() == approx([12, 48, 84, 120])


def test_the_batch_gives_each_products_fractile():
    random = np.random.default_rng(0)
    price, mean = random.uniform(3, 9, 1001), random.uniform(90, 200, 1001)
    orders = nv.optimal_orders(price, 2, mean[::-1], 15, NEUTRAL, salvage=0.5)
    assert orders == approx(stats.norm.ppf((price - 2) / (price - 0.5), mean[::-1], 15), rel=1e-11)


def test_the_batch_aligns_series_by_name():
    orders = nv.optimal_orders(pd.Series({"a": 4, "b": 4}), 2, pd.Series({"b": 70, "a": 30}), 5, NEUTRAL)
    assert orders.to_dict() == approx({"a": 30, "b": 70})


def test_a_solution_survives_pickling(cake):
    best = nv.solve(cake, stats.norm(100, 20))
    assert pickle.loads(pickle.dumps(best)).figures == best.figures


@pytest.mark.parametrize("call, message", [
    (lambda: nv.Product(1, 2), "price is 1, but must be above the cost"),
    (lambda: nv.Product("5", 2), "price is '5', but must be a number"),
    (lambda: nv.Product(5, 2, yield_=1.5), "yield is 1.5"),
    (lambda: nv.MeanCVaR(beta=1.5), r"beta is 1.5, but must lie in \[0, 1\)"),
    (lambda: nv.MeanCVaR(lam=-1), "lambda is -1"),
    (lambda: nv.MinCVaR(loss="regret"), "net_loss"),
    (lambda: nv.solve(nv.Product(5, 2), stats.norm(100, -1)), "scale"),
    (lambda: nv.solve(nv.Product(5, 2), stats.norm(math.nan, 1)), "nan"),
    (lambda: nv.solve(nv.Product(5, 2), stats.lognorm(-1)), r"lognorm\(s=-1"),
    (lambda: nv.solve(nv.Product(5, 2), stats.binom(10.5, 0.5)), r"binom\(n=10.5"),
    (lambda: nv.solve(nv.Product(5, 2), stats.norm([1, 2], 1)), "optimal_orders"),
    (lambda: nv.solve(nv.Product(5, 2), stats.poisson), "needs its parameters"),
    (lambda: nv.solve(nv.Product(5, 2), stats.norm), "needs its parameters"),
    (lambda: nv.solve(nv.Product(5, 2), stats.zipf(2.5)), "beyond 1,000,000 values"),
    (lambda: nv.solve(nv.Product(5, 2), [1, math.nan]), "nan"),
    (lambda: nv.solve(nv.Product(5, 2), []), "at least 1"),
    (lambda: nv.solve(nv.Product(5, 2), 100), "distribution"),
    (lambda: nv.solve(nv.Product(5, 2), [1], nv.MinShortfall()), "use plan"),
    (lambda: nv.solve(nv.Product(5, 2), [1], "cvar"), "objective"),
    (lambda: nv.optimal_orders([5, 5], [2, 6], 100, 20), r"price\[1\]"),
    (lambda: nv.optimal_orders([5, 5], [2, 2, 2], 100, 20), "shape of cost"),
])
def test_bad_input_is_a_value_error(call, message):
    with pytest.raises(ValueError, match=message):
        call()
