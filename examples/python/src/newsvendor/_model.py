"""A product, the objectives, and the options of a search."""

from __future__ import annotations

import math
from dataclasses import KW_ONLY, dataclass, fields
from numbers import Number
from typing import Any, ClassVar, Literal, TypeAlias

from . import _core

Loss: TypeAlias = Literal["net_loss", "total_cost", "excess_cost", "opportunity_cost"]


@dataclass(frozen=True)
class Product:
    """The prices of one product, per unit, and the rules for ordering it. It needs salvage < cost < price.

    Attributes:
        price: What a sale brings.
        cost: What an ordered unit costs.
        salvage: What a leftover brings; negative if disposal costs money.
        shortage_penalty: The goodwill lost with each unit of unmet demand.
        min_order: Above 0, it forces a purchase.
        max_order: The largest order.
        pack_size: Orders are multiples of it; 0 allows any amount.
        on_hand: Stock that is already paid for.
        fixed_cost: Paid once if anything is ordered.
        min_if_ordered: The minimum order quantity: an order is 0, or at least this.
        min_service_level: A floor on P(stock >= demand).
        min_fill_rate: A floor on E[sales] / E[demand].
        yield_: The share of an order that can be sold. For one product it may be a distribution.
    """

    price: float
    cost: float
    salvage: float = 0
    shortage_penalty: float = 0
    _: KW_ONLY
    min_order: float = 0
    max_order: float = math.inf
    pack_size: float = 0
    on_hand: float = 0
    fixed_cost: float = 0
    min_if_ordered: float = 0
    min_service_level: float = 0
    min_fill_rate: float = 0
    yield_: Any = 1

    def __post_init__(self) -> None:
        _core.validate_product(self._fields())

    def __repr__(self) -> str:
        given = ((field.name, getattr(self, field.name), field.default) for field in fields(self))
        shown = (f"{name}={value!r}" for name, value, default in given
                 if not isinstance(value, Number) or value != default)
        return f"Product({', '.join(shown)})"

    def _has_random_yield(self) -> bool:
        return not isinstance(self.yield_, Number)

    def _fields(self) -> dict[str, float]:
        """Without a yield that is random."""
        given = {name.rstrip("_"): value for name, value in vars(self).items()}
        return {**given, "yield": 1} if self._has_random_yield() else given


PRODUCT_COLUMNS = tuple(field.name.rstrip("_") for field in fields(Product))


@dataclass(frozen=True)
class Objective:
    """What to optimise. Every objective's `beta` and `loss` also set the VaR and CVaR that are reported.

    Attributes:
        beta: The CVaR is the mean loss over the worst 1 - beta of outcomes.
        loss: "net_loss" is minus the profit. "total_cost" is the sum of "excess_cost", which leftovers cause,
            and "opportunity_cost", which unmet demand causes.
    """

    kind: ClassVar[str]
    beta: float = 0.95
    _: KW_ONLY
    loss: Loss = "net_loss"

    def __post_init__(self) -> None:
        _core.validate_objective(self)


@dataclass(frozen=True)
class MeanCVaR(Objective):
    """The greatest E[profit] - lam * CVaR."""

    kind = "mean_cvar"
    lam: float = 1


@dataclass(frozen=True, kw_only=True)
class MaxExpectedProfit(Objective):
    """The greatest expected profit, under a ceiling on the CVaR if one is given."""

    kind = "max_expected_profit"
    max_cvar: float | None = None


@dataclass(frozen=True, kw_only=True)
class MinCVaR(Objective):
    """The least CVaR, above a floor on the expected profit if one is given."""

    kind = "min_cvar"
    min_expected_profit: float | None = None


@dataclass(frozen=True, kw_only=True)
class MinShortfall(Objective):
    """The least expected shortfall of the profit below `target`. For `plan`, and not for `solve`."""

    kind = "min_shortfall"
    target: float = 0
    min_expected_profit: float | None = None


@dataclass(frozen=True, kw_only=True)
class MinMaximalLoss(Objective):
    """The least loss in the worst scenario. For `plan`, and not for `solve`."""

    kind = "min_maximal_loss"
    min_expected_profit: float | None = None


@dataclass(frozen=True)
class Search:
    """What the extension reads as `solve_options`."""

    gap: float | None
    time_limit: float | None
    threads: int

    def __post_init__(self) -> None:
        _core.validate_search(self)
