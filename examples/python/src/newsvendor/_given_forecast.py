"""Forecasts that other tools made: quantiles, intervals and sample paths."""

from __future__ import annotations

import copy
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from . import _core
from ._demand import Demand
from ._distributions import Clipped, Distribution, Quantiles, Sample
from ._frame import as_pandas, is_path, is_table, tables_in
from ._joint import JointForecast
from ._names import require_products, text
from ._notes import note
from ._reader import Reader
from ._result import axes, plain
from ._sales import Wanted, read_past
from ._values import Floats, date_of, day_number, floats, name_index

_NAME = "the forecast"
_UNNAMED = "demand"
_FEW_DAYS = 60  # The worst 5% are then under three days.


@dataclass(frozen=True, repr=False, eq=False)
class GivenForecast(JointForecast):
    """Another tool's forecast of one day or run of days, clipped at zero.

    Attributes:
        date: The first day that is covered, or None if the forecast has no dates.
    """

    date: pd.Timestamp | None
    cover_days: int
    notes: Sequence[str]
    _labels: Sequence[Any]
    _paths: Floats | None  # A row for each sample path.
    _quantiles: Sequence[Mapping[float, float]]  # Without paths, those of each product.
    _history: Any = None
    _correlation: Any = None

    @property
    def products(self) -> pd.Index:
        return name_index(self._labels, "product")

    def plot(self, ax: Any = None) -> Any:
        """The median and the 80% interval of the 25 best sellers. Returns the axes."""
        shown = self.quantiles((0.1, 0.5, 0.9)).nlargest(25, 0.5).iloc[::-1]
        ax = axes(ax, "Units", "", "Median and 80% interval")
        ax.hlines(range(len(shown)), shown[0.1], shown[0.9])
        ax.plot(shown[0.5], range(len(shown)), "o")
        ax.set_yticks(range(len(shown)), [plain(label) for label in shown.index])
        return ax

    def _marginal(self, position: int) -> Distribution:
        if self._paths is None:
            return Clipped(Quantiles(self._quantiles[position]))
        return Sample(self._paths[:, position])

    def _scenarios_of(self, names: Sequence[str]) -> Demand:
        alone = len(names) == 1
        known = self._names()
        positions = [0] if alone and known == [_UNNAMED] else require_products(names, known, "the forecast")
        labels = [self._labels[at] for at in positions]
        if self._history is None and self._correlation is None and not alone:
            remedy = "give read_forecast a history of past sales, or a correlation"
            if self._paths is None:
                raise ValueError("the forecast has each product's quantiles, but not how the products move together, "
                                 f"which decides the worst days: {remedy}. 0 is independence, which understates risk")
            note("sample paths with the same number count as one scenario. If the tool drew each product alone, "
                 f"that is independence, which understates risk: {remedy}")
        if self._paths is not None and (alone or self._history is None and self._correlation is None):
            return Demand(self._paths[:, positions], labels)
        laws = [self._marginal(position)._law() for position in positions]
        if self._history is None or alone:
            return Demand(_core.copula_scenarios(laws, 0.0 if alone else self._correlation_of(names)), labels)
        past = self._history(names)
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
        held = f"{len(self._quantiles[0])} quantiles" if self._paths is None else f"{len(self._paths)} sample paths"
        return {"date": self.date and self.date.date(), "from": held}

    def _details(self) -> pd.DataFrame:
        return self.quantiles((0.1, 0.5, 0.9))


def _gluonts_frame(forecast: Any) -> pd.DataFrame:
    if not hasattr(forecast, "start_date"):
        raise ValueError(f"a forecast must be a path, a DataFrame or one of GluonTS, not {type(forecast).__name__}")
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


def _as_table(reader: Reader, source: Any) -> Any:
    if isinstance(source, Mapping):
        return pd.concat([reader.pandas(_as_table(reader, part), _NAME).assign(product=text(name))
                          for name, part in source.items()])
    if is_table(source) or isinstance(source, pd.Series):
        return source
    parts = [reader.pandas(part, _NAME) if is_table(part) else _gluonts_frame(part)
             for part in (source if hasattr(source, "__iter__") else [source])]
    return pd.concat(parts) if parts else pd.DataFrame()


def _read_history(history: Any, reading: Mapping[str, Any], names: Sequence[str]) -> Demand:
    return read_past(Reader(reading), history, names, Wanted(allows_gaps=True, name="history"))


def read_given(reader: Reader, source: Any, for_date: Any, cover_days: int, width: float | None = None
               ) -> GivenForecast:
    if not isinstance(cover_days, (int, np.integer)) or cover_days < 1:
        raise ValueError(f"cover_days is {cover_days}, but must be a whole number of at least 1")
    found = reader.call(_core.read_forecast, reader.source(_as_table(reader, source), _NAME, "date"),
                        None if for_date is None else day_number(for_date, "for_date"), cover_days, width)
    reader.tell(found)
    frame = reader.frames.get(_NAME)
    labels = {} if frame is None else frame.labels_by_name(None) | frame.labels_by_name(frame.find("product"))
    return GivenForecast(None if found["day"] is None else date_of(found["day"]), cover_days, reader.notes,
                         [labels.get(name, name) if name else _UNNAMED for name in found["names"]],
                         found["paths"], found["quantiles"])


def read_forecast(source: Any, *, for_date: Any = None, cover_days: int = 1, history: Any = None,
                  correlation: float | pd.DataFrame | None = None, model: str | None = None,
                  interval_width: float | None = None, **reading: Any) -> GivenForecast:
    """Reads what Prophet, statsforecast, GluonTS, Chronos or another tool forecast. Crossing quantiles are sorted.

    Args:
        source: A table of quantiles, intervals or sample paths; GluonTS forecasts; or a dict of these by product.
        for_date: The day to take. It is needed if there are several.
        cover_days: Sample paths are summed over this many days.
        history: Past sales. Many products are then joined by the ranks of those days.
        correlation: Or they are joined by a Gaussian copula: one number for all pairs, or a frame by product.
        model: Which to take, where the columns hold several.
        interval_width: The probability between bounds whose headings do not say it. Prophet's default is 0.8.
        reading: As for `read_sales`.
    """
    if history is not None and correlation is not None:
        raise ValueError("give a history or a correlation, not both")
    reader = Reader(reading)
    reader.flags += [] if model is None else [("--map", f"forecast={model}")]
    given = read_given(reader, source, for_date, cover_days, interval_width)
    if history is not None:  # Which of its products count is known only to a plan.
        copies = [table if is_path(table) else as_pandas(table, "history").copy() for table in tables_in(history)]
        history = partial(_read_history, copies, reading)
    return replace(given, _history=history, _correlation=copy.deepcopy(correlation))
