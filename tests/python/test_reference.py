"""Answers that were computed independently of this project."""

import math

import pandas as pd
import pytest
from pytest import approx
from scipy import stats

import newsvendor as nv

pytestmark = [pytest.mark.shared, pytest.mark.filterwarnings("ignore::newsvendor.DataWarning")]

FAMILIES = {
    "normal": lambda mean, sd, min=None, max=None: (
        stats.norm(mean, sd) if min is None else stats.truncnorm((min - mean) / sd, (max - mean) / sd, mean, sd)),
    "lognormal": lambda mean, sd: stats.lognorm(math.log1p((sd / mean) ** 2) ** 0.5,
                                                scale=mean ** 2 / math.hypot(mean, sd)),
    "gamma": lambda mean, sd: stats.gamma((mean / sd) ** 2, scale=sd ** 2 / mean),
    "exponential": lambda mean, shift=0: stats.expon(shift, mean),
    "weibull": lambda shape, scale: stats.weibull_min(shape, scale=scale),
    "uniform": lambda min, max: stats.uniform(min, max - min),
    "triangular": lambda min, mode, max: stats.triang((mode - min) / (max - min), min, max - min),
    "poisson": lambda mean: stats.poisson(mean),
    "binomial": lambda trials, p: stats.binom(trials, p),
    "negative-binomial": lambda mean, sd: stats.nbinom(mean ** 2 / (sd ** 2 - mean), mean / sd ** 2),
}


def rows_of(path):
    return [{name: value for name, value in row.items() if pd.notna(value)}
            for row in pd.read_csv(path).to_dict("records")]


def objective_of(row):
    common = {"beta": row["beta"], "loss": row["loss"].replace("-", "_")}
    if row["goal"] == "mean-cvar":
        return nv.MeanCVaR(lam=row["lambda"], **common)
    if row["goal"] == "cvar":
        return nv.MinCVaR(min_expected_profit=row.get("min_profit"), **common)
    return nv.MaxExpectedProfit(**common)


def frames(folder, *names):
    return [pd.read_csv(folder / f"{name}.csv") for name in names]


def test_one_product(shared):
    for row in rows_of(shared / "reference/single.csv"):
        family, _, arguments = row["demand"].partition(":")
        given = {name: float(value) for name, value in (pair.split("=") for pair in arguments.split(","))}
        demand = (nv.ProbabilityTable({float(value): p for value, p in given.items()}) if family == "table"
                  else FAMILIES[family](**given))
        item = nv.Product(row["price"], row["cost"], row["salvage"], row["shortage_penalty"])
        assert nv.solve(item, demand, objective_of(row)).objective == approx(row["objective"], 1e-8, 1e-8), row


def test_plans(shared):
    for row in rows_of(shared / "reference/plans.csv"):
        demand, products, limits = frames(shared / "data" / row["data"], "demand", "products", "limits")
        best = nv.plan(demand[-int(row.get("last_days", 0)):], products.assign(pack_size=row.get("pack_size", 0)),
                       limits if row["limits"] == "yes" else None, objective_of(row), gap=1e-8)
        assert (best.objective or best.status) == (
            "infeasible" if row["objective"] == "infeasible" else approx(float(row["objective"]), 1e-7)), row


def test_backtests(shared):
    for row in rows_of(shared / "reference/backtests.csv")[:3]:
        weighting = nv.Weighting(same_weekday=row["same_weekday"] == "yes", half_life=row.get("half_life"))
        result = nv.backtest(*frames(shared / "data" / row["data"], "demand", "products"), None, nv.MaxExpectedProfit(),
                             days=row["days"], weighting=weighting)
        assert result.chosen.mean_total_cost == approx(row["mean_total_cost"], 1e-6), row


def test_the_long_bakery_is_the_wide_one(shared):
    long, products, limits = frames(shared / "data/bakery", "long", "products", "limits")
    assert nv.plan(long, products, limits).objective == approx(3307.76531941)


def test_weekly_columns_of_many_shops_are_forecast(shared):
    sales, in_stock = frames(shared / "data/weekly", "sales", "in_stock")
    coming = nv.forecast(sales, in_stock=in_stock)
    assert (len(coming.products), coming.date) == (599, pd.Timestamp(sales.columns[-1]) + pd.Timedelta(days=7))


def test_prophets_file(shared):
    frame = pd.read_csv(next((shared / "exports/forecast-file").glob("*.csv")))
    assert nv.solve(nv.Product(5, 2), nv.read_forecast(frame, for_date="2025-03-14")).order == approx(72)
