"""From whatever a user gives as demand to the scenarios of a plan."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from . import _core
from ._demand import Demand
from ._given_forecast import read_given
from ._joint import JointForecast
from ._reader import Reader
from ._sales import NotSales, Wanted, read_past
from ._shop import ShopTables
from ._values import day_number, floats


@dataclass(frozen=True, kw_only=True)
class Weighting:
    """Which past days count, and how much, in a plan without a forecast.

    Attributes:
        since: Leaves out the days before this date.
        skip_closed_days: Leaves out the days on which nothing sold.
        same_weekday: Keeps the days on the planned day's weekday.
        half_life: A day's weight halves with each such number of days of age.
    """

    since: Any = None
    skip_closed_days: bool = False
    same_weekday: bool = False
    half_life: float | None = None

    @property
    def _since(self) -> int | None:
        return None if self.since is None else day_number(self.since, "since")


@dataclass(frozen=True)
class Days:
    """The days to plan for, and those to plan from."""

    weighting: Weighting | None = None
    for_date: Any = None
    cover_days: int = 1

    @property
    def needs_dates(self) -> bool:
        rule = self.weighting or Weighting()
        return rule.same_weekday or any(given is not None for given in (self.for_date, rule.since, rule.half_life))


def scenarios_of(reader: Reader, demand: Any, products: ShopTables | Sequence[str], days: Days = Days()) -> Demand:
    names = products.shop.names if isinstance(products, ShopTables) else products
    if isinstance(demand, JointForecast):
        if days.weighting or days.for_date is not None or days.cover_days != 1:
            raise ValueError("a forecast has chosen its days: give for_date and cover_days to it, and no weighting")
        reader.notes += [remark for remark in demand.notes if remark not in reader.notes]
        return replace(demand._scenarios_of(names), is_forecast=True, cover_days=demand.cover_days,
                       planned_day=demand.date and day_number(demand.date, "date"))
    if isinstance(demand, (np.ndarray, memoryview)):
        return _weighted(_unlabelled(demand, names), days)
    try:
        past = read_past(reader, demand, products, Wanted(days.needs_dates, days.cover_days != 1))
    except NotSales:
        given = read_given(reader, demand, days.for_date, days.cover_days)
        return scenarios_of(reader, given, names, Days(days.weighting))
    past = _weighted(past, days)
    if len(names) > 1 and (past.days is not None or past.stamps is not None) and (closed := _core.closed_days(past)):
        reader.warn(f"nothing sold on {len(closed)} of the days, first {past.row_text(closed[0])}, and the plan takes "
                    "them for its worst. If the shop was closed, give weighting=Weighting(skip_closed_days=True)")
    return past


def _unlabelled(array: Any, names: Sequence[str]) -> Demand:
    values = floats(array, "demand")
    if values.ndim == 1 and len(names) == 1:
        values = values[:, np.newaxis]
    if values.ndim != 2 or values.shape[1] != len(names):
        raise ValueError(f"the shape of demand is {values.shape}, but must be (scenarios, {len(names)} products)")
    return Demand(values, names)


def _weighted(past: Demand, days: Days) -> Demand:
    if days.weighting is None and days.for_date is None and days.cover_days == 1:
        return past
    day = None if days.for_date is None else day_number(days.for_date, "for_date")
    if past.days is not None and days.cover_days != 1:  # No run may reach the planned day.
        day = int(past.days[-1]) + 1 if day is None else day
        end = max(1, int(np.searchsorted(past.days, day)))
        past = Demand(past.values[:end], past.labels, None if past.weights is None else past.weights[:end],
                      past.days[:end])
    if days.cover_days != 1:
        past.require_valid()
    values, weights = _core.weighted_runs(past, days.weighting or Weighting(), day, days.cover_days)
    values = past.values if values is None else values
    kept = np.flatnonzero(weights)
    return Demand(values[kept], past.labels, weights[kept], None if past.days is None else past.days[kept],
                  None if past.stamps is None else past.stamps[kept], planned_day=day, cover_days=days.cover_days)
