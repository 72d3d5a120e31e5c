"""What our own forecasts and those of other tools have in common."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Sequence
from typing import Any

import pandas as pd

from ._demand import Demand
from ._distributions import Distribution
from ._names import require_products, text
from ._notes import listed
from ._result import Result


class JointForecast(Result):
    """`plan` takes it as its demand, and `solve` takes `forecast[product]`."""

    date: Any
    cover_days: int
    notes: Sequence[str]  # What was left out or assumed in reading.

    @property
    @abstractmethod
    def products(self) -> pd.Index:
        """The names of the products."""

    @abstractmethod
    def _marginal(self, position: int) -> Distribution:
        """The demand for one product."""

    @abstractmethod
    def _scenarios_of(self, names: Sequence[str]) -> Demand:
        """With a column for each name."""

    @property
    def scenarios(self) -> pd.DataFrame:
        """Equally likely or weighted joint scenarios: a row for each, and a column for each product."""
        return self._scenarios_of(self._names()).frame()

    def quantiles(self, probabilities: Sequence[float] = (0.05, 0.5, 0.95)) -> pd.DataFrame:
        """A row for each product, and a column for each probability."""
        laws = (self._marginal(position)._law() for position in range(len(self.products)))
        return pd.DataFrame([[law.ppf(level) for level in probabilities] for law in laws], self.products, probabilities)

    def __getitem__(self, product: Any) -> Distribution:
        return self._marginal(self._position(product))

    def _names(self) -> list[str]:
        return [text(label) for label in self.products]

    def _position(self, product: Any) -> int:
        """None is the only product."""
        if product is not None:
            return require_products([text(product)], self._names(), "the forecast")[0]
        if len(self.products) > 1:
            raise ValueError(f"the forecast is for {listed(self._names())}: choose one, as in forecast[name]")
        return 0
