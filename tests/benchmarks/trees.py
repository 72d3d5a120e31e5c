"""The forecaster's peer: scikit-learn's boosted trees with the quantile loss, one model over all products.

Usage: trees.py DEMAND.csv [DAYS]

DEMAND.csv has a date column and then a column for each product. Prints the seconds that one fit of the three
quantiles takes on the whole file; or with DAYS, the mean cost of their orders over the last DAYS open days.
"""

import sys
import time

import numpy as np
import pandas as pd
from sklearn.ensemble import HistGradientBoostingRegressor

FRACTILES = (0.5, 0.75, 0.9)
FITS = 3


def regressors(sales: pd.DataFrame, days: int) -> tuple[np.ndarray, np.ndarray]:
    """Days by products by regressors, from earlier days alone, and each product's mean before the last days."""
    scale = sales.iloc[:-days].mean().to_numpy()
    scale = np.where(scale > 0, scale, scale.mean())
    weeks = sum(sales.shift(7 * week) for week in range(1, 5)) / 4
    history = [sales.shift(lag) for lag in (1, 2, 3, 7, 14, 364)] + [weeks]
    history += [sales.shift(1).rolling(window, min_periods=1).mean() for window in (7, 28)]
    calendar = [sales.index.dayofweek, sales.index.dayofyear, sales.index.day]
    columns = [part.to_numpy() / scale for part in history] + [scale] + [part.to_numpy()[:, None] for part in calendar]
    return np.stack([np.broadcast_to(column, sales.shape) for column in columns], axis=-1), scale


def fit(inputs: np.ndarray, targets: np.ndarray) -> list[HistGradientBoostingRegressor]:
    rows = inputs.reshape(-1, inputs.shape[-1])
    return [
        HistGradientBoostingRegressor(loss="quantile", quantile=fractile, random_state=0).fit(rows, targets.ravel())
        for fractile in FRACTILES
    ]


def mean_cost(sales: pd.DataFrame, days: int) -> float:
    """Waste and lost margin a day at a price of 1, added over the three fractiles."""
    inputs, scale = regressors(sales, days)
    demand = sales.to_numpy()
    cost = 0.0
    for part in np.array_split(np.arange(len(sales) - days, len(sales)), FITS):
        models = fit(inputs[: part[0]], (demand / scale)[: part[0]])
        for fractile, model in zip(FRACTILES, models):
            scaled = model.predict(inputs[part].reshape(-1, inputs.shape[-1])).reshape(len(part), -1)
            short = demand[part] - np.maximum(scaled, 0) * scale
            cost += np.maximum(fractile * short, (fractile - 1) * short).sum()
    return cost / days


def main() -> None:
    sales = pd.read_csv(sys.argv[1], index_col=0, parse_dates=True).astype(float)
    sales = sales[sales.sum(axis=1) > 0]
    if len(sys.argv) > 2:
        print(mean_cost(sales, int(sys.argv[2])))
        return
    inputs, scale = regressors(sales, 1)
    start = time.perf_counter()
    fit(inputs, sales.to_numpy() / scale)
    print(time.perf_counter() - start)


if __name__ == "__main__":
    main()
