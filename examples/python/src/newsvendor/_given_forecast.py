"""Forecasts that other tools made: quantiles, intervals and sample paths."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from . import _core
from ._demand import Demand
from ._distributions import Clipped, Distribution, Quantiles, Sample
from ._forecast_columns import path_columns, quantile_columns
from ._joint import JointForecast
from ._names import require_products, text
from ._notes import listed, note
from ._result import axes, plain
from ._sales import Reading, dated_table, read_sales
from ._table import Floats, Integers, Table, date_of, date_text, day_number, floats

_UNNAMED = "demand"
_FEW_DAYS = 60  # The worst 5% are then under three days.


@dataclass(frozen=True, repr=False, eq=False)
class GivenForecast(JointForecast):
    """Another tool's forecast of one day or run of days, clipped at zero.

    Attributes:
        date: The first day that is covered, or None if the forecast has no dates.
    """

    date: pd.Timestamp | None
    _demand: Demand  # A row for each sample path, or for each level.
    _levels: Sequence[float] | None
    _history: Any
    _correlation: Any

    @property
    def products(self) -> pd.Index:
        return self._demand.columns

    def plot(self, ax: Any = None) -> Any:
        """The median and the 80% interval of the 25 best sellers. Returns the axes."""
        shown = self.quantiles((0.1, 0.5, 0.9)).nlargest(25, 0.5).iloc[::-1]
        ax = axes(ax, "Units", "", "Median and 80% interval")
        ax.hlines(range(len(shown)), shown[0.1], shown[0.9])
        ax.plot(shown[0.5], range(len(shown)), "o")
        ax.set_yticks(range(len(shown)), [plain(label) for label in shown.index])
        return ax

    def _marginal(self, position: int) -> Distribution:
        values = self._demand.values[:, position]
        return Sample(values) if self._levels is None else Clipped(Quantiles(dict(zip(self._levels, values.tolist()))))

    def _scenarios_of(self, names: Sequence[str]) -> Demand:
        alone = len(names) == 1
        known = self._names()
        positions = [0] if alone and known == [_UNNAMED] else require_products(names, known, "the forecast")
        labels = [self._demand.labels[at] for at in positions]
        if self._history is None and self._correlation is None and not alone:
            remedy = "give read_forecast a history of past sales, or a correlation"
            if self._levels is not None:
                raise ValueError("the forecast has each product's quantiles, but not how the products move together, "
                                 f"which decides the worst days: {remedy}. 0 is independence, which understates risk")
            note("sample paths with the same number count as one scenario. If the tool drew each product alone, "
                 f"that is independence, which understates risk: {remedy}")
        if self._levels is None and (alone or self._history is None and self._correlation is None):
            return Demand(self._demand.values[:, positions], labels)
        laws = [self._marginal(position)._law() for position in positions]
        if self._history is None or alone:
            return Demand(_core.copula_scenarios(laws, 0.0 if alone else self._correlation_of(names)), labels)
        past = read_sales(self._history, Reading(names, name="history"))
        if len(past.values) < _FEW_DAYS:
            note(f"history has only {len(past.values)} days, and each gives one scenario: the worst days are a guess")
        with past.faults_by_name(allows_gaps=True):
            return Demand(_core.rank_scenarios(laws, past), labels, past.weights)

    def _correlation_of(self, names: Sequence[str]) -> float | Floats:
        given = self._correlation
        if not isinstance(given, pd.DataFrame):
            if np.ndim(given):
                raise ValueError("correlation must be a number, or a DataFrame with the products on both axes")
            return float(floats(given, "correlation"))
        rows, columns = (require_products(names, [text(label) for label in axis], "correlation") for axis in given.axes)
        return floats(given.iloc[rows, columns], "correlation")

    def _summary(self) -> dict[str, Any]:
        count = len(self._demand.values)
        return {"date": self.date and self.date.date(),
                "from": f"{count} sample paths" if self._levels is None else f"{count} quantiles"}

    def _details(self) -> pd.DataFrame:
        return self.quantiles((0.1, 0.5, 0.9))


def _gluonts_frame(forecast: Any) -> pd.DataFrame:
    if not hasattr(forecast, "start_date"):
        raise ValueError(f"a forecast must be a DataFrame or one of GluonTS, not {type(forecast).__name__}")
    if hasattr(forecast, "samples"):
        values, headings = forecast.samples, [f"sample_{number}" for number in range(len(forecast.samples))]
    elif hasattr(forecast, "forecast_keys"):
        values, headings = forecast.forecast_array, forecast.forecast_keys
    else:
        headings = [level / 100 for level in (1, *range(5, 100, 5), 99)]
        values = np.array([forecast.quantile(level) for level in headings])
    if values.ndim != 2:
        raise ValueError("a multivariate GluonTS forecast does not name its products: "
                         "give a dict of copy_dim(position) by name")
    frame = pd.DataFrame(values.T, columns=headings)
    return frame.assign(date=forecast.index, product=_UNNAMED if forecast.item_id is None else forecast.item_id)


def _as_frame(source: Any) -> Any:
    if isinstance(source, Mapping):
        return pd.concat([_as_frame(part).assign(product=text(name)) for name, part in source.items()])
    if isinstance(source, (pd.DataFrame, pd.Series)):
        return pd.DataFrame(source)
    if hasattr(source, "__iter__") and not isinstance(source, str):
        return pd.concat(map(_gluonts_frame, source), ignore_index=True)
    return _gluonts_frame(source)


def _covered_rows(table: Table, for_date: Any, cover_days: int) -> tuple[Table, Integers, int | None]:
    """The rows of the covered days, how long after the first each lies, and that first day."""
    date = table.find("date")
    if date is None:
        if for_date is not None or cover_days != 1:
            table.require("date")
        return table, np.zeros(len(table.frame), np.int64), None
    codes, days = table.day_codes(date)
    span = f"it runs from {date_text(days[0])} to {date_text(days[-1])}"
    if for_date is None and len(days) > cover_days:
        raise ValueError(f"the forecast has several days, so choose one with for_date in read_forecast: {span}")
    first = int(days[0]) if for_date is None else day_number(for_date, "for_date")
    offsets, known = days[codes] - first, set(days.tolist())
    for day in range(first, first + cover_days):
        if day not in known:
            raise ValueError(f"the forecast has no row for {date_text(day)}: {span}")
    covered = (offsets >= 0) & (offsets < cover_days)
    return dated_table(table.frame[covered], table.name), offsets[covered], first


def _by_product(table: Table, offsets: Integers, columns: Sequence[int], sample: int | None) -> Demand:
    """Sums over the days, with a row for each of the columns or for each value of `sample`."""
    product = table.find("product")
    nowhere = np.zeros(len(offsets), np.int64)
    owners, labels = (nowhere, [_UNNAMED]) if product is None else table.product_codes(product)
    paths = nowhere if sample is None else table.codes(sample)[0]
    counts = np.zeros((len(labels), paths.max() + 1, offsets.max() + 1), np.int64)
    np.add.at(counts, (owners, paths, offsets), 1)
    if (counts != 1).any():
        owner, path, offset = np.argwhere(counts != 1)[0]
        raise ValueError(f'the forecast has {counts[owner, path, offset]} rows for "{labels[owner]}" where it needs '
                         f"one: for each day{'' if sample is None else ' and sample'}")
    values = table.matrix(columns)
    if not np.isfinite(values).all():
        row, column = np.argwhere(~np.isfinite(values))[0]
        raise table.fault(columns[column], row, "must be finite")
    sums = np.zeros((*counts.shape[:2], len(columns)))
    np.add.at(sums, (owners, paths), values)
    return Demand(sums.reshape(len(labels), -1).T, labels)


def _clipped_paths(table: Table, offsets: Integers) -> Demand | None:
    """None if the table has none. Each day is clipped before the days are added."""
    sample, columns = table.find("sample"), path_columns(table)
    if sample is None and not columns:
        return None
    keys = [table.find(role) for role in ("date", "shop", "product", "sample")]
    if not columns:
        quantity = table.find("quantity")
        columns = [quantity] if quantity is not None else [
            at for at in range(table.width) if at not in keys and table.holds_numbers(at)]
    is_wide = sample is not None and table.find("product") is None and table.find("quantity") is None
    if not columns or sample is not None and not is_wide and len(columns) > 1:
        raise ValueError('sample paths need one column of values, such as "quantity"')
    clipped = pd.DataFrame({**{table.headings[at]: table.column(at) for at in keys if at is not None},
                            **{table.headings[at]: np.maximum(table.numbers(at), 0) for at in columns}})
    narrow = Table(clipped.set_axis(table.frame.index.to_flat_index().rename(None)), table.name)
    paths = _by_product(narrow, offsets, range(narrow.width - len(columns), narrow.width), narrow.find("sample"))
    return Demand(paths.values.reshape(-1, len(columns)), [table.labels[at] for at in columns]) if is_wide else paths


def _quantiles(table: Table, offsets: Integers, model: str | None, width: float | None) -> tuple[Demand, list[float]]:
    """With a row for each level, and those levels, rising."""
    level = table.find("quantile")
    if level is None:
        columns = quantile_columns(table, model, width)
        return _by_product(table, offsets, list(columns.values()), None), list(columns)
    given = _by_product(table, offsets, [table.require("quantity")], level)
    levels = floats(table.codes(level)[1], f'"{table.headings[level]}" of the forecast')
    order = np.argsort(levels)
    return Demand(given.values[order], given.labels), (levels[order] / (100 if levels.max() > 1 else 1)).tolist()


def read_forecast(source: Any, *, for_date: Any = None, cover_days: int = 1, history: pd.DataFrame | None = None,
                  correlation: float | pd.DataFrame | None = None, model: str | None = None,
                  interval_width: float | None = None) -> GivenForecast:
    """Reads what Prophet, statsforecast, GluonTS, Chronos or another tool forecast. Crossing quantiles are sorted.

    Args:
        source: A frame of quantiles, intervals or sample paths; GluonTS forecasts; or a dict of these by product.
        for_date: The day to take. It is needed if there are several.
        cover_days: Sample paths are summed over this many days.
        history: Past sales. Many products are then joined by the ranks of those days.
        correlation: Or they are joined by a Gaussian copula: one number for all pairs, or a frame by product.
        model: Which to take, where the columns hold several.
        interval_width: What Prophet was given, as its columns do not say. Its default is 0.8.
    """
    if history is not None and correlation is not None:
        raise ValueError("give a history or a correlation, not both")
    if not isinstance(cover_days, (int, np.integer)) or cover_days < 1:
        raise ValueError(f"cover_days is {cover_days}, but must be a whole number of at least 1")
    whole = dated_table(_as_frame(source), "the forecast")
    if whole.frame.empty:
        raise ValueError("the forecast is empty")
    table, offsets, day = _covered_rows(whole, for_date, cover_days)
    date = None if day is None else date_of(day)
    if paths := _clipped_paths(table, offsets):
        return GivenForecast(date, paths, None, history, correlation)
    if cover_days > 1:
        raise ValueError("the quantiles of days do not add up to those of their sum: cover_days needs sample paths")
    given, levels = _quantiles(table, offsets, model, interval_width)
    if crossing := np.flatnonzero((np.diff(given.values, axis=0) < 0).any(axis=0)).tolist():
        note(f"sorted the quantiles of {listed([given.labels[at] for at in crossing])}, which cross")
    return GivenForecast(date, Demand(np.sort(given.values, axis=0), given.labels), levels, history, correlation)
