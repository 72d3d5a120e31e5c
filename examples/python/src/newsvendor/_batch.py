"""Many separate products with normal demand."""

from __future__ import annotations

from typing import Any

import numpy as np
import numpy.typing as npt
import pandas as pd

from . import _core
from ._model import MeanCVaR, Objective
from ._names import require_distinct, require_products, text
from ._values import floats


def _aligned(values: Any, index: pd.Index, name: str) -> Any:
    if not isinstance(values, pd.Series) or values.index.equals(index):
        return values
    names = [text(label) for label in values.index]
    require_distinct(names, f"the products of {name}")
    return values.iloc[require_products([text(label) for label in index], names, name)]


def optimal_orders(price: npt.ArrayLike, cost: npt.ArrayLike, mean: npt.ArrayLike, standard_deviation: npt.ArrayLike,
                   objective: Objective = MeanCVaR(), *, salvage: npt.ArrayLike = 0,
                   shortage_penalty: npt.ArrayLike = 0) -> Any:
    """The best order of each product under its own normal demand, on vector registers and all threads.

    Each argument is a number, an array or a Series. Contiguous arrays of float64 are not copied. Series are aligned
    by name to the first of them, and the result is then a Series; otherwise it is an array.
    """
    given: dict[str, Any] = {"price": price, "cost": cost, "mean": mean, "standard_deviation": standard_deviation,
                             "salvage": salvage, "shortage_penalty": shortage_penalty}
    index = next((values.index for values in given.values() if isinstance(values, pd.Series)), None)
    arrays = {name: floats(_aligned(values, index, name), name) for name, values in given.items()}
    size = next((len(array) for array in arrays.values() if array.ndim), 1)
    for name, array in arrays.items():
        if array.shape not in ((), (size,)):
            raise ValueError(f"the shape of {name} is {array.shape}, but must be ({size},)")
        if array.ndim:
            arrays[name] = np.ascontiguousarray(array)
        else:  # The library takes an empty array for zeros.
            arrays[name] = np.full(0 if array == 0 and name in ("salvage", "shortage_penalty") else size, array)
    orders = _core.optimal_orders(arrays, objective)
    return orders if index is None else pd.Series(orders, index, name="order", copy=False)
