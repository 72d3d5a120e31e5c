"""The demand for one product, from SciPy's distributions and from the library's own."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from types import SimpleNamespace
from typing import Any

import numpy as np
import pandas as pd

from . import _core
from ._values import floats

# A discrete distribution is tabulated out to tails that doubles cannot tell from 0, if that takes this few rows.
_NEGLIGIBLE_TAIL = 1e-15
_ROUNDED_TAIL = 1e-10
_MOST_ROWS = 1_000_000


class Distribution(ABC):
    """Demand, or a yield. Wherever one is wanted, these serve too: a frozen SciPy distribution, any object with
    a `ppf`, and an array or Series of equally likely values.
    """

    @abstractmethod
    def _law(self) -> _core.Law:
        """Made anew for each call, so that the object can be pickled."""

    def ppf(self, probability: float) -> float:
        """The least value whose cumulative probability reaches the given one."""
        return self._law().ppf(probability)

    def _stated_range(self) -> tuple[float, float] | None:
        """Of a forecast by quantiles: the demand outside which it is an extension."""
        return None


def _pairs(mapping: Mapping[float, float], name: str) -> list[tuple[float, float]]:
    return floats(list(dict(mapping).items()), name).tolist()


@dataclass(frozen=True)
class Quantiles(Distribution):
    """Quantiles joined by straight lines, as `Quantiles({0.1: 60, 0.5: 95, 0.9: 140})`. They may not cross."""

    by_probability: Mapping[float, float]

    def _law(self) -> _core.Law:
        return _core.quantiles(_pairs(self.by_probability, "quantiles"))

    def _stated_range(self) -> tuple[float, float]:
        return _core.stated_range(_pairs(self.by_probability, "quantiles"))


@dataclass(frozen=True)
class ProbabilityTable(Distribution):
    """The probability of each value, as `ProbabilityTable({0: 0.3, 1: 0.5, 2: 0.2})`."""

    by_value: Mapping[float, float]

    def _law(self) -> _core.Law:
        return _core.table(_pairs(self.by_value, "a probability table"))


@dataclass(frozen=True, eq=False)
class Sample(Distribution):
    """Observed values, whose probabilities are in proportion to the weights. Two Series are aligned by label."""

    values: Any
    weights: Any = None

    def _law(self) -> _core.Law:
        values, weights = floats(self.values, "demand"), self.weights
        if values.ndim != 1:
            raise ValueError(f"a sample of demand must have one dimension, not {values.ndim}: use plan for many")
        if weights is not None:
            if isinstance(weights, pd.Series) and isinstance(self.values, pd.Series):
                weights = weights.reindex(self.values.index)
            weights = floats(weights, "weights").ravel()
        return _core.sample(np.ascontiguousarray(values), weights)


@dataclass(frozen=True)
class Clipped(Distribution):
    """Any demand, with what lies outside a range moved to its nearer end: demand below zero means no sales."""

    demand: Any
    min: float = 0
    max: float = math.inf

    def _law(self) -> _core.Law:
        return _core.clipped(law_of(self.demand), self.min, self.max)

    def _stated_range(self) -> tuple[float, float] | None:
        return self.demand._stated_range() if isinstance(self.demand, Distribution) else None


@dataclass(frozen=True)
class Truncated(Distribution):
    """Any demand, given that it lies in a range. Unlike `Clipped`, this moves the quantiles inside the range."""

    demand: Any
    min: float = -math.inf
    max: float = math.inf

    def _law(self) -> _core.Law:
        return _core.truncated(law_of(self.demand), self.min, self.max)


def _shifted(family: str, loc: float, *parameters: float) -> _core.Law:
    law = _core.family(family, parameters)
    return _core.shifted(law, loc) if loc else law


# SciPy's parameters, in Boost's terms. None leaves a case to the ppf.
_FAMILIES: dict[str, Callable[..., _core.Law | None]] = {
    "norm": lambda loc, scale: _shifted("normal", 0, loc, scale),
    "truncnorm": lambda a, b, loc, scale: _core.truncated(_shifted("normal", 0, loc, scale),
                                                          loc + a * scale, loc + b * scale),
    "lognorm": lambda s, loc, scale: _shifted("lognormal", loc, math.log(scale), s),
    "gamma": lambda a, loc, scale: _shifted("gamma", loc, a, scale),
    "expon": lambda loc, scale: _shifted("exponential", loc, 1 / scale),
    "weibull_min": lambda c, loc, scale: _shifted("weibull", loc, c, scale),
    "uniform": lambda loc, scale: _shifted("uniform", 0, loc, loc + scale),
    "triang": lambda c, loc, scale: _shifted("triangular", 0, loc, loc + c * scale, loc + scale),
    "beta": lambda a, b, loc, scale: _shifted("beta", loc, a, b) if scale == 1 else None,
    "poisson": lambda mu, loc, scale: _shifted("poisson", loc, mu) if mu else _core.table([(loc, 1)]),
    "binom": lambda n, p, loc, scale: _shifted("binomial", loc, n if n.is_integer() else math.nan, p),
    "nbinom": lambda n, p, loc, scale: _shifted("negative_binomial", loc, n, p),
}


def _native_law(frozen: Any) -> _core.Law | None:
    family = frozen.dist
    names = [*(family.shapes or "").replace(",", " ").split(), "loc", "scale"]
    given = {"loc": 0, "scale": 1, **dict(zip(names, frozen.args)), **frozen.kwds}
    if any(np.ndim(value) for value in given.values()):
        raise ValueError(f"{family.name} has arrays for parameters: give one product's, or use optimal_orders")
    if not given["scale"] > 0:
        raise ValueError(f"the scale of {family.name} is {given['scale']}, but must be above 0")
    if family.name not in _FAMILIES or not type(family).__module__.startswith("scipy."):
        return None
    try:
        return _FAMILIES[family.name](**{name: float(value) for name, value in given.items()})
    except ValueError as error:  # Boost's words are not SciPy's.
        shown = ", ".join(f"{name}={given[name]}" for name in names)
        raise ValueError(f"demand is {family.name}({shown}), but those parameters are not valid") from error


def _tabulated_law(discrete: Any) -> _core.Law:
    family = getattr(discrete, "dist", discrete)
    if hasattr(family, "xk"):
        return _core.sample(floats(family.xk + (discrete.support()[0] - family.xk[0]), "xk"), floats(family.pk, "pk"))
    low, middle = discrete.ppf(_NEGLIGIBLE_TAIL), discrete.ppf(0.5)
    reach = 16
    while reach + middle - low < _MOST_ROWS:
        # Some have only 1 - cdf for the tail, which is rounding long before it is negligible.
        tail = discrete.sf(middle + reach)
        if tail < _NEGLIGIBLE_TAIL or tail < _ROUNDED_TAIL and reach * discrete.pmf(middle + reach) < _NEGLIGIBLE_TAIL:
            values = np.arange(low, middle + reach + 1, dtype=np.float64)
            return _core.sample(values, floats(discrete.pmf(values), "the pmf"))
        reach *= 2
    raise ValueError(f"the tail of demand reaches beyond {_MOST_ROWS:,} values: give a continuous distribution, "
                     "or a ProbabilityTable of the values that matter")


def _has(source: Any, *names: str) -> bool:
    return all(hasattr(source, name) for name in names)


def law_of(demand: Any) -> _core.Law:
    if isinstance(demand, Distribution):
        return demand._law()
    if _has(demand, "freeze", "shapes") and not hasattr(demand, "xk") and (demand.shapes or demand.name in _FAMILIES):
        raise ValueError(f"{demand.name} needs its parameters, as in {demand.name}({demand.shapes or 'loc, scale'})")
    if _has(demand, "icdf", "iccdf", "ccdf"):  # SciPy's newer classes.
        is_smooth = np.isfinite(demand.pdf(demand.median()))
        demand = SimpleNamespace(ppf=demand.icdf, isf=demand.iccdf, cdf=demand.cdf, sf=demand.ccdf,
                                 **({"pdf": demand.pdf} if is_smooth else {"pmf": demand.pmf}))
    if not hasattr(demand, "ppf"):
        if isinstance(demand, (str, Mapping)) or np.ndim(demand) == 0:
            raise ValueError(f"demand is {demand!r}, but must be a distribution or an array of past demand")
        return Sample(demand)._law()
    law = _native_law(demand) if _has(demand, "dist", "args", "kwds") else None
    if law is None and _has(demand, "pmf", "sf"):
        law = _tabulated_law(demand)
    return law or _core.by_ppf(demand, _has(demand, "isf", "cdf", "sf", "pdf"))
