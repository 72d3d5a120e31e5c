"""How a way of planning would have done."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

import numpy as np
import pandas as pd

from . import _core
from ._demand import Demand
from ._figures import Problem
from ._forecast import learnt_days
from ._model import MeanCVaR, Objective, Search
from ._reader import Reader
from ._result import Result, axes, label_dates
from ._sales import read_past
from ._scenarios import Weighting, scenarios_of
from ._shop import Shop, ShopTables
from ._values import Floats, date_of

Policy = Callable[[pd.DataFrame, "pd.Timestamp | None"], Any]

_TOTALS = ("mean_profit", "tail_profit", "mean_total_cost", "value_at_risk", "cvar", "breach_rate", "verdict")


@dataclass(frozen=True, repr=False, eq=False)
class PolicyRecord(Result):
    """What one policy ordered and earned.

    Attributes:
        breach_rate: The share of days whose loss exceeded that day's own VaR.
        verdict: Whether the VaR "held", or was "understated" or "overstated", by a binomial test at the 5% level.
        orders: A row for each scored day, and a column for each product.
        days: The profit, the loss and the VaR of each scored day, and whether that was breached.
    """

    mean_profit: float
    tail_profit: float
    mean_total_cost: float
    value_at_risk: float
    cvar: float
    breach_rate: float
    verdict: str
    orders: pd.DataFrame
    days: pd.DataFrame

    def plot(self, ax: Any = None) -> Any:
        """Each day's loss against its own VaR. Returns the axes."""
        ax = axes(ax, "", "Loss", f"The VaR was exceeded on {self.breach_rate:.1%} of days")
        breaches = self.days[self.days["breached"]]
        ax.plot(self.days.index, self.days["value_at_risk"].to_numpy(), linewidth=1, label="The day's VaR")
        ax.plot(self.days.index, self.days["loss"].to_numpy(), "k.", label="Loss")
        ax.plot(breaches.index, breaches["loss"].to_numpy(), "o", color="C3", label="Above the VaR")
        label_dates(ax, self.days.index)
        ax.legend(frameon=False, ncol=3)
        return ax

    def _summary(self) -> dict[str, Any]:
        return self._attributes(*_TOTALS)


@dataclass(frozen=True, repr=False, eq=False)
class Backtest(Result):
    """The chosen policy beside two baselines that keep the same rules.

    Attributes:
        status: "optimal" if every plan was. After "time_limit" or "infeasible", only the finished days are scored.
        days_out_of_reach: Days on which no plan met the floor on profit or the ceiling on CVaR.
        classical: The greatest expected profit over all earlier days alike.
        mean_demand: The greatest profit if demand were the mean of those days.
        delivered: What the shop really did, if its deliveries are known. Its lost sales were never seen.
        notes: What was left out or assumed in reading.
    """

    status: str
    days_out_of_reach: int
    chosen: PolicyRecord
    classical: PolicyRecord
    mean_demand: PolicyRecord
    delivered: PolicyRecord | None = None
    notes: Sequence[str] = ()

    @cached_property
    def table(self) -> pd.DataFrame:
        """A row of figures for each policy."""
        records = self._records()
        return pd.DataFrame([record._summary() for record in records.values()], pd.Index(list(records), name="policy"))

    @cached_property
    def profits(self) -> pd.DataFrame:
        """A row for each scored day, and a column for each policy."""
        return pd.DataFrame({name: record.days["profit"] for name, record in self._records().items()})

    def plot(self, ax: Any = None) -> Any:
        """How far each policy is ahead of the classical one, summed over the days. Returns the axes."""
        ax = axes(ax, "", "Profit beyond the classical policy's, summed")
        for name, lead in self.profits.sub(self.profits["classical"], axis=0).cumsum().items():
            ax.plot(lead.index, lead.to_numpy(), label=name.replace("_", " "))
        label_dates(ax, self.profits.index)
        ax.legend(frameon=False)
        return ax

    def _records(self) -> dict[str, PolicyRecord]:
        return self._attributes("chosen", "classical", "mean_demand", "delivered")

    def _summary(self) -> dict[str, Any]:
        return {"status": self.status, "days": len(self.chosen.days)}

    def _details(self) -> pd.DataFrame:
        return self.table


def _ask(policy: Policy, shop: Shop, sales: Floats, days: list[int], day: int | None) -> Demand:
    past = Demand(sales, shop.labels, days=np.array(days) if days else None)
    made = scenarios_of(Reader({}), policy(past.frame(), None if day is None else date_of(day)), shop.names)
    made.require_valid()
    return made


def backtest(demand: Any, products: Any, limits: Any = None, objective: Objective = MeanCVaR(), *, days: int = 90,
             forecast: bool = False, policy: Policy | None = None, weighting: Weighting | None = None,
             features: Sequence[str] = (), sold_out: Any = None, in_stock: Any = None, delivered: Any = None,
             closed_loop: bool = False, days_ahead: int = 1, cover_days: int = 1, suppliers: Any = None,
             whole_units: bool = False, gap: float | None = None, time_limit: float | None = None, threads: int = 0,
             **reading: Any) -> Backtest:
    """Plans each of the last days from the days before it alone, and scores it on what was then sold.

    Args:
        days: How many to score.
        forecast: The chosen policy plans from the forecaster. By default it plans from past days, under `weighting`.
        policy: Or it plans from `policy(past, date)`, which gives any demand that `plan` takes.
        closed_loop: `demand` is the true demand, and a policy sees only what its own stock let it sell.
        days_ahead: A day is planned from the days at least this long before it.
        time_limit: In seconds, for the whole backtest.

    The other arguments are those of `plan` and `forecast`.
    """
    if features and not forecast:
        raise ValueError("features are for the forecaster: give forecast=True")
    tables = ShopTables(reader := Reader(reading), products, limits, suppliers, whole_units)
    wanted = replace(learnt_days(features, sold_out=sold_out, in_stock=in_stock, delivered=delivered),
                     ordered=True, keeps_gaps=forecast, allows_gaps=forecast or policy is not None)
    past, shop = read_past(reader, demand, tables, wanted), tables.shop
    with past.faults_by_name(wanted.allows_gaps, is_learnt=forecast):
        found = _core.backtest(Problem(shop, past, objective, Search(gap, time_limit, threads)), {
            "days": days, "weighting": weighting or Weighting(), "forecast": forecast, "closed_loop": closed_loop,
            "policy": policy and partial(_ask, policy, shop), "days_ahead": days_ahead, "cover_days": cover_days})
    index = past.index[found["rows"]]
    records = {name: PolicyRecord(**record["totals"], orders=pd.DataFrame(record["orders"], index, shop.index),
                                  days=pd.DataFrame(record["days"], index))
               for name, record in found["policies"].items()}
    return Backtest(found["status"], found["days_out_of_reach"], **records, notes=reader.notes)
