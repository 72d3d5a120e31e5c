"""The library's forecaster."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from . import _core
from ._demand import Demand
from ._distributions import Sample
from ._joint import JointForecast
from ._names import require_products, text
from ._notes import listed, note
from ._reader import Reader
from ._result import axes, label_dates
from ._sales import Wanted, read_past
from ._shop import ShopTables
from ._values import Floats, date_index, date_of, day_number, floats

_PLOTTED_DAYS = 42


@dataclass(frozen=True)
class _Target:
    """What the extension reads as a `forecast_target`."""

    day: int | None
    cover_days: int
    features: Floats | None
    product_features: list[Floats]


@dataclass(frozen=True)
class Request:
    for_date: Any = None
    cover_days: int = 1
    future: Mapping[str, Any] | None = None
    threads: int = 0
    recent_days: int = _PLOTTED_DAYS

    def target(self, past: Demand) -> _Target:
        future = dict(self.future or {})
        if unknown := [name for name in future if name not in past.feature_names]:
            raise ValueError(f"future has {listed(unknown)}, which is not among the features")
        if not future:
            return _Target(self._day(past), self.cover_days, None, [])
        shared = len(past.feature_names) - len(past.product_features)
        rows = [_planned_values(future.get(name, np.nan), name, past) for name in past.feature_names]
        for name, row in zip(past.feature_names[:shared], rows):
            if row.min() < row.max():
                raise ValueError(f'"{name}" of future differs by product, but never did in the history')
        of_shop = np.array([[row[0] for row in rows[:shared]]]) if shared else None
        return _Target(self._day(past), self.cover_days, of_shop, [row[np.newaxis] for row in rows[shared:]])

    def _day(self, past: Demand) -> int | None:
        """Last rows without any sales are days to come, whose features are known."""
        if self.for_date is not None:
            return day_number(self.for_date, "for_date")
        end = len(past.values)
        while end > 0 and np.isnan(past.values[end - 1]).all():
            end -= 1
        return past.day_numbers[end] if 0 < end < len(past.values) else None


def _planned_values(given: Any, name: str, past: Demand) -> Floats:
    if not isinstance(given, (Mapping, pd.Series)):
        if np.ndim(given):
            raise ValueError(f'"{name}" of future must be a number, or a Series by product')
        return np.full(len(past.labels), floats(given, f'"{name}" of future'))
    row = np.full(len(past.labels), np.nan)
    by_product = dict(given)
    row[require_products([text(label) for label in by_product], past.names, "demand")] = floats(
        list(by_product.values()), f'"{name}" of future')
    return row


class Forecast(JointForecast):
    """Joint scenarios for one day or run of days, and what lies behind them.

    Attributes:
        date: The first day that is covered.
        days_ahead: From the last day of the history to `date`.
        cover_days: The scenarios are sums over this many days.
        days_learnt: The open days of the history.
        too_little_history: The scenarios rest on a cautious prior more than on past errors.
        mean: Of each product's scenarios.
        spread: Their standard deviation.
        reasons: Each product's level, and the factors by which the day differs from an ordinary one.
    """

    def __init__(self, past: Demand, request: Request, notes: Sequence[str] = ()) -> None:
        if len(past.day_numbers) > 2 and np.diff(past.day_numbers).min() >= 28:
            raise ValueError("the rows of demand lie a month or more apart, but must be days or weeks")
        suspects = np.flatnonzero(np.isnan(past.values[0]))
        if unknown := [past.labels[at] for at in suspects if np.isnan(past.values[:, at]).all()]:
            note(f"demand has only NaN for {listed(unknown)}, so nothing is learnt of it")
        with past.faults_by_name(allows_gaps=True, is_learnt=True):
            found = _core.forecast(past, request.target(past), request)
        self._past, self._request, self.notes = past, request, notes
        self._demand = Demand(found["values"], past.labels, found["weights"])
        self._recent_days, self._recent = found["recent_days"], found["recent"]
        self.date: pd.Timestamp = date_of(found["day"])
        self.days_ahead: int = found["days_ahead"]
        self.cover_days: int = request.cover_days
        self.days_learnt: int = found["days_learnt"]
        self.too_little_history: bool = found["too_little_history"]
        self.mean: pd.Series = pd.Series(found["mean"], past.columns, name="mean")
        self.spread: pd.Series = pd.Series(found["spread"], self.products, name="spread")
        self.reasons: pd.DataFrame = pd.DataFrame(np.column_stack([*found["reasons"].values(), found["features"]]),
                                                  self.products, [*found["reasons"], *past.feature_names])
        if self.too_little_history:
            note(f"the forecast learnt from only {self.days_learnt} open days, so its spread is a cautious guess")

    @property
    def products(self) -> pd.Index:
        return self.mean.index

    @property
    def weights(self) -> pd.Series | None:
        """The probability of each of the `scenarios`, or None if they are equally likely."""
        return None if self._demand.weights is None else pd.Series(self._demand.weights, self._demand.index)

    def plot(self, product: Any = None, ax: Any = None) -> Any:
        """Recent sales of one product, by default the best seller, against the forecast's band. Returns the axes."""
        position = int(self.mean.to_numpy().argmax()) if product is None else self._position(product)
        ax = axes(ax, "", "Units", self.products[position])
        dates = date_index(self._recent_days)
        low, mean, high = (values[:, position] for values in self._recent)
        rows = self._past.index.get_indexer(dates)
        ax.fill_between(dates, low, high, alpha=0.2, linewidth=0, label="90% band")
        ax.plot(dates, mean, linewidth=1, label="Forecast")
        ax.plot(dates, self._past.values[rows, position], "k.", label="Sold")
        if self.cover_days == 1:
            demand = self._marginal(position)
            ax.vlines([self.date], demand.ppf(0.05), demand.ppf(0.95), color="C1")
            ax.plot([self.date], [self.mean.iloc[position]], "o", color="C1", label=str(self.date.date()))
        ax.set_ylim(bottom=0)
        label_dates(ax, dates)
        ax.legend(frameon=False, ncol=4, loc="lower left")
        return ax

    def _marginal(self, position: int) -> Sample:
        return Sample(self._demand.values[:, position], self._demand.weights)

    def _scenarios_of(self, names: Sequence[str]) -> Demand:
        if len(names) < len(self.products) and not self._past.columns_are_guessed:
            return self._demand.of_products(names, "the forecast")
        guess = ", which chose its own columns as it was given no products," * self._past.columns_are_guessed
        past = self._past.of_products(names, f"the forecast{guess}")
        # Products learn from each other, and the other columns may be no products at all.
        own = self if len(names) == len(self.products) else Forecast(past, self._request)
        return replace(own._demand.of_products(names, "the forecast"), learnt_from=(past, self._request))

    def _summary(self) -> dict[str, Any]:
        return {"date": self.date.date(), **self._attributes("days_ahead", "cover_days", "days_learnt")}

    def _details(self) -> pd.DataFrame:
        return pd.concat([self.mean, self.spread, self.reasons], axis=1)


def learnt_days(features: Sequence[str], **marks: Any) -> Wanted:
    return Wanted(keeps_gaps=True, allows_gaps=True, marks=marks,
                  features=[features] if isinstance(features, str) else list(features))


def forecast(demand: Any, products: Any = None, *, for_date: Any = None, cover_days: int = 1,
             features: Sequence[str] = (), future: Mapping[str, Any] | None = None, sold_out: Any = None,
             in_stock: Any = None, delivered: Any = None, threads: int = 0, **reading: Any) -> Forecast:
    """Learns level, weekday, season, holidays and features from dated sales, and forecasts a coming day.

    Args:
        demand: As for `read_sales`. NaN is a cell that is not known. A long table may have the columns `sold_out`,
            `in_stock`, `delivered` or `leftover`.
        products: Names, or a table of products. By default, all that `demand` has.
        for_date: By default the next open day. Only earlier days are learnt.
        cover_days: One order serves this many days.
        features: Columns of `demand` that are known in advance. In a long frame they may differ by product.
        future: The features of the day: a number for each, or a Series by product. Or append the day's rows to
            `demand`, with NaN for the sales. What is not given takes its usual value.
        sold_out: Shaped as `demand`, and true where demand was at least the sales.
        in_stock: The opposite of `sold_out`.
        delivered: Shaped as `demand`. Sales that reach it are sold out.
        threads: The most to use; 0 is all. The result does not depend on it.
        reading: As for `read_sales`.
    """
    reader = Reader(reading)
    past = read_past(reader, demand, ShopTables.or_names(reader, products),
                     learnt_days(features, sold_out=sold_out, in_stock=in_stock, delivered=delivered))
    return Forecast(past, Request(for_date, cover_days, future, threads), reader.notes)
