import itertools
import pickle

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import newsvendor as nv

NEUTRAL = nv.MaxExpectedProfit()
OVEN = pd.DataFrame({"limit": ["oven"], "relation": "<=", "bound": 11.5, "loaf": 1, "tart": 1})


def profits(sales, tarts, loaves):
    return 5 * np.minimum(sales["tart"], tarts) - 2 * tarts + 4 * np.minimum(sales["loaf"], loaves) - 1.5 * loaves


@pytest.mark.parametrize("objective, score, sense", [
    (NEUTRAL, lambda days: days.mean(), max),
    (nv.MeanCVaR(0.5, 2), lambda days: days.mean() + 2 * np.sort(days)[:2].mean(), max),
    (nv.MinCVaR(0.5), lambda days: -np.sort(days)[:2].mean(), min),
    (nv.MinShortfall(target=27), lambda days: np.maximum(27 - days, 0).mean(), min),
    (nv.MinMaximalLoss(), lambda days: -days.min(), min),
])
def test_each_objective_agrees_with_trying_every_order(sales, products, objective, score, sense):
    days = {name: sales[name].to_numpy() for name in ("tart", "loaf")}
    allowed = [pair for pair in itertools.product(range(12), repeat=2) if sum(pair) <= 11]
    best = nv.plan(sales, products, OVEN, objective, whole_units=True)
    assert (best.status, best.objective) == ("optimal", approx(sense(score(profits(days, *pair)) for pair in allowed)))


def test_a_plan_explains_its_limit(sales, products):
    # The fifth tart earns 0.5, and the eighth loaf too.
    best = nv.plan(sales, products, OVEN, NEUTRAL)
    assert best.shadow_prices.to_dict() == approx({"oven": 0.5})
    assert best.figures.limits.loc["oven", "used"] == approx(11.5)
    assert best.figures.profits.tolist() == approx(profits(sales, *best.orders).tolist())
    effect = best.limit_effects().loc["oven"]
    assert effect["binds"] and effect["expected_profit"] == approx(0.5 * effect["step"])


def test_limits_by_use_and_where_add_up_by_name(sales, products):
    limits = pd.DataFrame({"limit": ["oven", "oven", "shelf"], "relation": ["at most", None, "<="],
                           "bound": [14, None, 4], "use": ["minutes", 1, 1],
                           "where": [None, "kind=Bread", "kind=cake"]})
    best = nv.plan(sales, products.assign(minutes=[0.5, 1], kind=["cake", "bread"]), limits, NEUTRAL)
    assert best.orders.to_dict() == approx({"tart": 4, "loaf": 6})


def test_limits_that_conflict_are_named(sales, products):
    best = nv.plan(sales, products.assign(min_order=[12, 0]), OVEN)
    assert (best.status, best.objective, len(best.orders)) == ("infeasible", None, 0)
    assert best.conflict().to_numpy().tolist() == [["limit", "oven"], ["min_order", "tart"]]
    assert len(best.review({"tart": 12, "loaf": 0}).breaches) == 1
    with pytest.raises(ValueError, match="infeasible"):
        best.plot()


def test_a_minimum_order_quantity_can_rule_a_product_out(sales, products):
    best = nv.plan(sales, products.assign(MOQ=[24, 10]), objective=NEUTRAL)
    assert (best.orders.tolist(), best.objective) == (approx([0, 10]), approx(15))


def test_an_order_is_padded_to_reach_free_delivery(sales, products):
    # The best order is worth 22. Another tart costs 2 and loses 0.75, which is less than the fee.
    suppliers = pd.DataFrame({"supplier": ["Mill"], "delivery_fee": 3, "free_from": 24})
    best = nv.plan(sales, products.assign(supplier="mill"), objective=NEUTRAL, suppliers=suppliers, whole_units=True)
    assert (best.orders.tolist(), best.objective) == ([6, 8], approx(27.5))
    assert best.figures.suppliers.loc["Mill"].to_dict() == {"value": 24, "fee": 0}


def test_a_floor_on_service_has_its_cost(sales, products):
    best = nv.plan(sales, products.assign(min_service_level=[1, None]), objective=NEUTRAL)
    assert (best.orders["tart"], best.cost_of_service()["expected_profit"]) == approx((6, -0.75))


def test_a_review_scores_the_shops_own_orders(sales, products):
    best = nv.plan(sales, products, objective=NEUTRAL)
    for own in ({"loaf": 7, "tart": 4}, pd.DataFrame({"product": ["loaf", "tart"], "order": [7, 4]})):
        review = best.review(own)
        assert (review.own.expected_profit, review.changes["gain"].sum()) == approx((27.25, 1))
    with pytest.raises(ValueError, match="loaf"):
        best.review(pd.Series({"tart": 4}))


def test_a_frontier_ends_at_the_safest_plan_and_the_richest(sales, products):
    curve = nv.frontier(sales, products, beta=0.5, points=3)
    assert curve.table["cvar"].iloc[0] == approx(nv.plan(sales, products, objective=nv.MinCVaR(0.5)).cvar)
    assert curve.orders.iloc[-1].to_dict() == approx({"tart": 5, "loaf": 8})


def test_days_are_chosen_and_weighted(sales, products):
    def orders(demand=sales, **options):
        return nv.plan(demand, products, objective=NEUTRAL, **options).orders.tolist()

    assert orders(sales.assign(weight=[9, 1, 1, 1])) == [3, 7]
    assert orders(for_date="2025-03-04") == [3, 7]
    assert orders(for_date="2025-03-11", weighting=nv.Weighting(same_weekday=True)) == [5, 9]
    assert orders(weighting=nv.Weighting(half_life=0.1)) == [6, 6]
    assert orders(weighting=nv.Weighting(since="2025-03-05")) == [6, 8]
    assert orders(cover_days=2) == orders(sales[["tart", "loaf"]], cover_days=2) == [9, 16]
    assert orders(cover_days=2, for_date="2025-03-05") == [8, 16]


def test_a_plan_survives_pickling(sales, products):
    best = pickle.loads(pickle.dumps(nv.plan(sales, products, objective=NEUTRAL)))
    assert best.figures.products.loc["tart", "expected_sales"] == 4.25


@pytest.mark.parametrize("options, message", [
    ({"limits": OVEN.assign(bun=1)}, '"bun", but expected a product'),
    ({"limits": OVEN.assign(relation="about")}, "relation"),
    ({"limits": OVEN.assign(bound=np.nan)}, 'row 0.*"bound"'),
    ({"limits": OVEN.assign(shop="a")}, "plan_shops"),
    ({"limits": OVEN.iloc[:, :3].assign(use=1, where="product=bun")}, 'no product has "bun"'),
    ({"limits": nv.MeanCVaR()}, "objective="),
    ({"suppliers": pd.DataFrame({"supplier": ["mill"], "delivery_fee": 3})}, 'column "supplier"'),
    ({"gap": -1}, "gap is -1"),
    ({"threads": 1.5}, "threads is 1.5"),
    ({"cover_days": 0}, "cover_days is 0"),
    ({"cover_days": 1.5}, "cover_days is 1.5"),
    ({"for_date": "soon"}, "for_date"),
    ({"for_date": "2020-01-01"}, "earlier days"),
])
def test_bad_arguments_are_named(sales, products, options, message):
    with pytest.raises(ValueError, match=message):
        nv.plan(sales, products, **options)


@pytest.mark.parametrize("dtype", [float, int, "Float64"])
def test_a_finished_plan_never_changes_when_its_frames_are_edited(sales, products, dtype):
    demand, prices, limits = sales.set_index("date").astype(dtype), products.astype({"price": float}), OVEN.copy()
    limits["bound"] = 99
    best = nv.plan(demand, prices, limits, NEUTRAL)
    prices.loc[0, "price"], prices.loc[1, "product"], demand.iloc[0, 0], limits.loc[0, "tart"] = 50, "bun", 0, 9
    assert (best.figures.expected_profit, best.figures.limits.loc["oven", "used"]) == approx((28.25, 13))
    assert best.orders.to_dict() == approx({"tart": 5, "loaf": 8})
