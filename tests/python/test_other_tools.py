"""Forecasts under the headings that other tools give them."""

from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import newsvendor as nv

NEUTRAL = nv.MaxExpectedProfit()
TART = nv.Product(5, 2)
DAY = "2025-03-14"
DATES = pd.period_range("2025-03-13", periods=2, freq="D")


def table(date, product, *headings):
    """On DAY, tarts are uniform on [50, 150] and loaves on [100, 300]."""
    frame = pd.DataFrame([[1, 2, 3], [60, 100, 140], [4, 5, 6], [120, 200, 280]], columns=headings)
    return frame.assign(**{date: ["2025-03-13", DAY] * 2, product: ["tart", "tart", "loaf", "loaf"]})


def quantiles():
    return table("date", "product", "0.1", "0.5", "0.9")


def gluonts(name, **members):
    return SimpleNamespace(item_id=name, start_date=DATES[0], index=DATES, **members)


TOOLS = {
    "prophet": table("ds", "product", "yhat_lower", "yhat", "yhat_upper").assign(trend=7, trend_lower=6, trend_upper=8),
    "statsforecast": table("ds", "unique_id", "AutoETS-lo-80", "AutoETS", "AutoETS-hi-80").set_index("unique_id"),
    "neuralforecast": table("ds", "unique_id", "NHITS-lo-80.0", "NHITS-median", "NHITS-hi-80.0").assign(NHITS=0),
    "timegpt": table("ds", "unique_id", "TimeGPT-q-10", "TimeGPT-q-50", "TimeGPT-q-90").assign(TimeGPT=0),
    "chronos": table("timestamp", "item_id", "0.1", "0.5", "0.9").assign(target_name="target", predictions=0),
    "autogluon": table("timestamp", "item_id", "0.1", "0.5", "0.9").assign(mean=0).set_index(["item_id", "timestamp"]),
    "percentiles": table("date", "item_id", "p10", "p50", "p90"),
    "numbers": table("date", "product", 0.1, 0.5, 0.9),
    "long": quantiles().melt(["date", "product"], var_name="quantile", value_name="quantity")[::-1],
    "gluonts": [gluonts(name, forecast_keys=["0.1", "0.5", "0.9"], forecast_array=rows.iloc[:, :3].to_numpy().T)
                for name, rows in quantiles().groupby("product")],
    "dict": {name: rows.drop(columns="product") for name, rows in quantiles().groupby("product")},
}


@pytest.mark.parametrize("tool", TOOLS)
def test_each_tools_quantiles_give_the_fractiles(tool, products):
    given = nv.read_forecast(TOOLS[tool], for_date=DAY, correlation=0.5, interval_width=0.8)
    assert nv.solve(TART, given["tart"], NEUTRAL).order == approx(110)
    assert nv.plan(given, products, objective=NEUTRAL).orders.to_dict() == approx({"tart": 110, "loaf": 225}, rel=2e-3)


@pytest.mark.parametrize("tool", [tool for tool in TOOLS if isinstance(TOOLS[tool], pd.DataFrame)])
@pytest.mark.filterwarnings("ignore:.*yhat_lower")
def test_a_forecast_is_never_read_as_past_sales(tool, products):
    for call in (nv.forecast, lambda frame: nv.backtest(frame, products, days=1)):
        with pytest.raises(ValueError, match="not past sales"):
            call(TOOLS[tool])
    with pytest.raises(ValueError, match="for_date"):
        nv.solve(TART, TOOLS[tool])
    with pytest.raises(ValueError, match="history of past sales, or a correlation"):
        nv.plan(TOOLS[tool], products, for_date=DAY)


def test_products_may_have_names_like_quantiles(season):
    demand = season.assign(bun=season["tart"] // 2).set_axis(["p10", "p50", "p90"], axis=1)
    assert nv.forecast(demand).products.tolist() == ["p10", "p50", "p90"]
    numbered = pd.DataFrame({f"p{number}": season["tart"] + number for number in range(1, 61)})
    assert len(nv.forecast(numbered).products) == 60
    assert len(nv.plan(numbered, {"p1": TART}).orders) == 1


def test_prophets_interval_is_80_percent_unless_stated():
    frame = TOOLS["prophet"][:2].drop(columns="product")
    with pytest.warns(nv.DataWarning, match="80%"):
        assert nv.plan(frame, {"tart": TART}, objective=NEUTRAL, for_date=DAY).orders["tart"] == approx(110, rel=1e-3)
    assert nv.solve(TART, nv.read_forecast(frame, for_date=DAY, interval_width=0.5), NEUTRAL).order == approx(116)


def test_crossing_quantiles_are_sorted_and_negative_ones_clipped():
    with pytest.warns(nv.DataWarning, match="cross"):
        given = nv.read_forecast(pd.DataFrame({"0.1": [2.1], "0.5": [-0.4], "0.9": [6]}))
    assert nv.optimal_order(TART, given) == approx(0.225)


def test_a_model_is_chosen_by_name():
    frame = TOOLS["statsforecast"].assign(**{"Naive-lo-80": 0, "Naive-hi-80": 80})
    assert nv.read_forecast(frame, for_date=DAY, model="Naive")["tart"].ppf(0.5) == approx(40)
    with pytest.raises(ValueError, match='"AutoETS" and "Naive".*model='):
        nv.read_forecast(frame, for_date=DAY)


def test_products_are_joined_by_the_ranks_of_past_days(sales):
    with pytest.warns(nv.DataWarning, match="only 4 days"):
        scenarios = nv.read_forecast(quantiles(), for_date=DAY, history=sales.iloc[:, ::-1]).scenarios
    assert scenarios.rank().to_numpy().tolist() == sales[["tart", "loaf"]].rank().to_numpy().tolist()


def test_products_are_joined_by_a_stated_correlation():
    by_name = pd.DataFrame([[1, 0, -0.6], [0, 1, 0], [-0.6, 0, 1]], *[["loaf", "bun", "tart"]] * 2)
    for correlation, rho in ((0.8, 0.8), (0, 0), (by_name, -0.6)):
        scenarios = nv.read_forecast(quantiles(), for_date=DAY, correlation=correlation).scenarios
        assert scenarios["tart"].corr(scenarios["loaf"]) == approx(6 / np.pi * np.arcsin(rho / 2), abs=0.06)


PATHS = {"tart": np.array([[1, 2], [-4, 5], [3, 1]]), "loaf": np.array([[7, 0], [2, 2], [5, 9]])}
ROWS = pd.DataFrame([(name, str(DATES[day]), path, value) for name, paths in PATHS.items()
                     for (path, day), value in np.ndenumerate(paths)], columns=["product", "date", "sample", "value"])


@pytest.mark.parametrize("source", [
    ROWS,
    ROWS.pivot(index=["date", "sample"], columns="product", values="value"),
    ROWS.pivot(index=["product", "date"], columns="sample", values="value").add_prefix("sample_"),
    iter([gluonts(name, samples=paths) for name, paths in PATHS.items()]),
])
def test_sample_paths_are_clipped_and_summed_over_the_covered_days(source):
    given = nv.read_forecast(source, cover_days=2)
    with pytest.warns(nv.DataWarning, match="independence"):
        assert given.scenarios.to_dict("list") == {"tart": [3, 5, 4], "loaf": [7, 4, 14]}


@pytest.mark.parametrize("draws", [[9, 9, 9, 9, 12, 12, 12, 12], [1, 2, 1, 2, 2, 1, 2, 1]])
def test_a_newsagents_draw_is_no_sample_path(sales, products, draws):
    rows = sales.melt("date", var_name="product", value_name="sales").assign(draw=draws)
    assert nv.plan(rows, products, objective=NEUTRAL).orders.to_dict() == approx({"tart": 5, "loaf": 8})


def test_draws_that_count_up_within_a_day_are_sample_paths():
    with pytest.raises(ValueError, match="holds a forecast"):
        nv.forecast(ROWS.rename(columns={"sample": "draw"}))


def test_sample_paths_can_be_joined_anew():
    scenarios = nv.read_forecast(ROWS, for_date=DAY, correlation=1).scenarios
    assert set(map(tuple, scenarios.to_numpy())) == {(1, 0), (2, 2), (5, 9)}


@pytest.mark.parametrize("source, options, message", [
    (quantiles(), {"for_date": "2025-04-01"}, "for 2025-03-13 to 2025-03-14"),
    (quantiles(), {"cover_days": 2}, "give sample paths"),
    (quantiles(), {"for_date": DAY, "correlation": 2}, "correlation is 2"),
    (quantiles().replace(100, np.nan), {"for_date": DAY}, 'row 1.*"tart".*empty'),
    (pd.concat([quantiles()] * 2), {"for_date": DAY}, '"tart".*repeated'),
    (ROWS[1:], {"cover_days": 2}, "the same paths"),
    (pd.DataFrame({"ds": [DAY], "yhat": [3]}), {}, "quantiles such as"),
    ("forecast.csv", {}, "cannot open"),
    (3, {}, "DataFrame"),
])
def test_bad_forecasts_are_named(source, options, message):
    with pytest.raises(ValueError, match=message):
        nv.read_forecast(source, **options).scenarios
