"""Demand for many products, as the extension reads it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from ._names import require_products, text
from ._values import Floats, Integers, date_index, date_text, name_index

_LARGEST_FORECAST_INPUT = 1e15


@dataclass(frozen=True, eq=False)
class Demand:
    """A row for each scenario or day, and a column for each product: `scenarios`, or a `daily_history`."""

    values: Floats
    labels: Sequence[Any]
    weights: Floats | None = None
    days: Integers | None = None  # Rising.
    stamps: Any = None  # Without `days`, the dates as the user wrote them, if any.
    features: Floats | None = None
    product_features: Sequence[Floats] = ()
    feature_names: Sequence[str] = ()  # The shop's first.
    sold_out: Floats | None = None  # Above 0 where stock ran out.
    delivered: Floats | None = None
    columns_are_guessed: bool = False  # Nothing said which of a wide frame's columns are products.
    is_forecast: bool = False
    learnt_from: tuple[Demand, Any] | None = None  # The past and the request, from which a report forecasts anew.
    planned_day: int | None = None
    cover_days: int = 1

    @property
    def names(self) -> list[str]:
        return [text(label) for label in self.labels]

    @property
    def day_numbers(self) -> list[int]:
        return [] if self.days is None else self.days.tolist()

    @property
    def columns(self) -> pd.Index:
        return name_index(self.labels, "product")

    @property
    def index(self) -> pd.Index:
        if self.days is not None:
            return date_index(self.days)
        if self.stamps is not None:
            return pd.Index(self.stamps, name="date")
        return pd.RangeIndex(len(self.values), name="scenario")

    def frame(self) -> pd.DataFrame:
        return pd.DataFrame(self.values, self.index, self.columns, copy=False)

    def row_text(self, row: int) -> str:
        if self.days is not None:
            return f"on {date_text(self.days[row])}"
        return f"in row {row}" if self.stamps is None else f"on {self.stamps[row]}"

    def of_products(self, names: Sequence[str], owner: str) -> Demand:
        positions = require_products(names, self.names, owner)
        if positions == list(range(len(self.labels))):
            return self
        return replace(self, values=self.values[:, positions], labels=[self.labels[at] for at in positions],
                       product_features=[feature[:, positions] for feature in self.product_features],
                       sold_out=None if self.sold_out is None else self.sold_out[:, positions],
                       delivered=None if self.delivered is None else self.delivered[:, positions])

    def require_valid(self, allows_gaps: bool = False, most: float = np.inf) -> None:
        faults = (self.values < 0) | (np.isinf(self.values) if allows_gaps else ~np.isfinite(self.values))
        faults |= self.values > most
        if faults.any():
            row, column = map(int, np.unravel_index(faults.argmax(), faults.shape))
            value = self.values[row, column]
            advice = ": use dropna, or fillna(0) if nothing sold" if np.isnan(value) else ""
            if self.columns_are_guessed:
                advice += ". If it is no product, name the products or the features"
            rule = f"at most {most:g} for a forecast" if most < value < np.inf else "finite and at least 0"
            raise ValueError(f'the demand for "{self.labels[column]}" {self.row_text(row)} is {value:g}, '
                             f"but must be {rule}{advice}") from None

    @contextmanager
    def faults_by_name(self, allows_gaps: bool = False, is_learnt: bool = False) -> Iterator[None]:
        """The library finds a bad cell during its first pass, but knows it by its numbers alone."""
        try:
            yield
        except ValueError:
            self.require_valid(allows_gaps, _LARGEST_FORECAST_INPUT if is_learnt else np.inf)
            raise
