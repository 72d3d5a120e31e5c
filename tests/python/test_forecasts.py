import numpy as np
import pandas as pd
import pytest
from pytest import approx

import newsvendor as nv

NEUTRAL = nv.MaxExpectedProfit()


def long(season):
    return season.reset_index().melt("date", var_name="product", value_name="quantity")


def test_a_forecast_finds_the_planted_saturday(season, products):
    saturday, sunday = nv.forecast(season), nv.forecast(season, for_date="2025-03-16")
    assert saturday.date == pd.Timestamp("2025-03-15") and sunday.days_ahead == 2
    assert saturday.mean.to_dict() == approx({"tart": 80, "loaf": 200}, rel=0.1)
    assert (saturday.reasons["weekday"] / sunday.reasons["weekday"]).tolist() == approx([2, 2], rel=0.1)
    assert nv.forecast(season, cover_days=2).mean["loaf"] == approx(300, rel=0.1)
    best = nv.plan(saturday, products[::-1], objective=NEUTRAL)
    assert best.orders["tart"] == nv.solve(nv.Product(5, 2), saturday["tart"], NEUTRAL).order == approx(82, rel=0.1)


def test_wide_and_long_frames_give_the_same_forecast(season):
    rows = long(season).sample(frac=1, random_state=0)
    assert nv.forecast(rows, ["tart", "loaf"]).scenarios.equals(nv.forecast(season[::-1]).scenarios)


def test_later_days_do_not_change_a_forecast(season):
    assert nv.forecast(season, for_date=season.index[100]).scenarios.equals(nv.forecast(season[:100]).scenarios)


def test_columns_that_are_no_products_do_not_change_a_plan(season, products):
    with pytest.warns(nv.DataWarning, match="temperature"):
        cluttered = nv.forecast(season.assign(rain=season["tart"] % 3 * 500, temperature=-0.5, weekday="Mon"))
    assert nv.plan(cluttered, products).objective == nv.plan(nv.forecast(season), products).objective


def test_a_promotion_may_differ_by_product(season):
    rows = long(season)
    rows["promotion"] = np.random.default_rng(2).random(len(rows)) < 0.2
    rows["quantity"] *= 1 + rows["promotion"]
    told = nv.forecast(rows, features=["promotion"], future={"promotion": pd.Series({"loaf": 0, "tart": 1})})
    assert told.mean.to_dict() == approx({"tart": 160, "loaf": 200}, rel=0.15)
    tomorrow = pd.DataFrame({"date": told.date, "product": ["loaf", "tart"], "promotion": [False, True]})
    assert nv.forecast(pd.concat([rows, tomorrow]), features="promotion").scenarios.equals(told.scenarios)


def test_a_feature_of_the_shop_takes_its_future_value(season):
    fair = np.random.default_rng(3).random(len(season)) < 0.2
    demand = season.mul(1 + fair, axis=0).assign(fair=fair)
    means = [nv.forecast(demand, features=["fair"], future={"fair": value}).mean["loaf"] for value in (0, 1)]
    assert means == approx([200, 400], rel=0.15)


def test_each_way_to_mark_sold_out_days_lifts_the_forecast_alike(season):
    delivered = pd.DataFrame(np.outer(np.where(season.index.weekday == 5, 2, 1), [40, 100]), *season.axes)
    sold = np.minimum(season, delivered)
    out = sold >= delivered
    marked = nv.forecast(sold, sold_out=out.iloc[::-1, ::-1]).mean
    assert (marked > nv.forecast(sold).mean).all()
    for other in (nv.forecast(sold, in_stock=~out), nv.forecast(sold, delivered=long(delivered)),
                  nv.forecast(long(sold).assign(sold_out=long(out)["quantity"])),
                  nv.forecast(long(sold).assign(leftover=long(delivered - sold)["quantity"]))):
        assert other.mean.equals(marked)


def test_a_product_of_which_nothing_is_known_is_noted(season):
    with pytest.warns(nv.DataWarning, match='only NaN for "tart"'):
        nv.forecast(season.assign(tart=np.nan))


def test_a_short_history_is_noted(sales):
    with pytest.warns(nv.DataWarning, match="only 4 open days"):
        assert nv.forecast(sales).too_little_history


@pytest.mark.parametrize("call, message", [
    (lambda season: nv.forecast(season.reset_index(drop=True)), 'column "date"'),
    (lambda season: nv.forecast(season.assign(tart=-1)), '"tart".*-1'),
    (lambda season: nv.forecast(pd.concat([season, season[-1:]])), "2025-03-14 is repeated"),
    (lambda season: nv.forecast(season, for_date="2026-01-01"), "14"),
    (lambda season: nv.forecast(season, features=["rain"]), "rain"),
    (lambda season: nv.forecast(season, ["tart"], features=["tart"]), "not known in advance"),
    (lambda season: nv.forecast(season[::30]), "days or weeks"),
    (lambda season: nv.forecast(long(season).assign(leftover=-1)), "leftover.*-1"),
    (lambda season: nv.forecast(season, future={"rain": 1}), "rain"),
    (lambda season: nv.forecast(season, sold_out=season.add_prefix("x")), 'sold_out.*"tart"'),
    (lambda season: nv.solve(nv.Product(5, 2), nv.forecast(season)), "choose one"),
    (lambda season: nv.plan(nv.forecast(season), {"bun": nv.Product(5, 2)}), "bun"),
    (lambda season: nv.plan(nv.forecast(season), {"tart": nv.Product(5, 2)}, cover_days=2), "chosen its days"),
    (lambda season: nv.backtest(season, {"tart": nv.Product(5, 2)}, days=-1), "days is -1"),
    (lambda season: nv.backtest(season, {"tart": nv.Product(5, 2)}, days=210), "days is 210"),
])
@pytest.mark.filterwarnings("ignore:.*absent_days")
def test_bad_input_is_named(season, call, message):
    with pytest.raises(ValueError, match=message):
        call(season)


@pytest.mark.filterwarnings("ignore:Far more sold")
def test_demand_too_large_to_forecast_is_named(season, products):
    demand = season.astype(float)
    demand.loc["2025-03-03", "loaf"] = 2e15
    for call in (lambda: nv.forecast(demand), lambda: nv.backtest(demand, products, days=2, forecast=True)):
        with pytest.raises(ValueError, match=r'"loaf" on 2025-03-03 is 2e\+15, but must be at most 1e\+15'):
            call()


def test_a_backtest_scores_each_day_from_those_before_it(sales, products):
    # From three days the orders are 4 and 8, and the fourth day sells 4 and 6 of them.
    for demand in (sales, sales.drop(columns="date")):
        chosen = nv.backtest(demand, products, objective=NEUTRAL, days=1).chosen
        assert (chosen.orders.iloc[0].to_dict(), chosen.mean_profit) == ({"tart": 4, "loaf": 8}, 24)


def test_a_forecast_beats_the_classical_policy_on_a_weekly_pattern(season, products):
    result = nv.backtest(season, products, objective=NEUTRAL, days=28, forecast=True, delivered=season + 1)
    assert result.table.index.tolist() == ["chosen", "classical", "mean_demand", "delivered"]
    assert result.profits.index.equals(season.index[-28:])
    assert result.chosen.mean_profit > result.classical.mean_profit
    assert result.chosen.breach_rate == (result.chosen.days["loss"] > result.chosen.days["value_at_risk"]).mean()


def test_a_backtest_takes_the_users_own_policy(season, products):
    def last_week(past, date):
        assert past.index[-1] < date
        return past.loc[[date - pd.Timedelta(days=7)], ["loaf", "tart"]]

    orders = nv.backtest(season, products, days=5, policy=last_week).chosen.orders
    assert orders.to_numpy() == approx(season[-12:-7].to_numpy())
    with pytest.raises(ZeroDivisionError):
        nv.backtest(season, products, days=5, policy=lambda past, date: 1 / 0)
