"""A table of polars, pyarrow or any other library with the Arrow C stream interface, as a pandas frame."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from . import _core

_NULL = np.iinfo(np.int64).min
_TIME_UNITS = {"D": "D", "s": "s", "m": "ms", "u": "us", "n": "ns"}


def _column(kind: str, data: bytes, texts: list[str] | None) -> Any:
    """`kind` is Arrow's format string, such as "tsu:Asia/Tokyo" for stamps in microseconds."""
    if kind == "g":
        return np.frombuffer(data, np.float64)
    values = np.frombuffer(data, np.int64)
    if texts is not None:
        return pd.Categorical.from_codes(np.maximum(values, -1), texts)
    if kind.startswith("t"):
        times = pd.DatetimeIndex(values.view(f"datetime64[{_TIME_UNITS[kind[2]]}]"))
        if kind.startswith("tt"):
            return times.time
        return times.tz_localize("UTC").tz_convert(kind[4:]) if kind[4:] else times
    nulls = values == _NULL
    if kind == "b":
        return pd.arrays.BooleanArray(values > 0, nulls)
    return pd.arrays.IntegerArray(values, nulls) if nulls.any() else values


def from_arrow(table: Any) -> pd.DataFrame:
    columns = _core.arrow_columns(table.__arrow_c_stream__())
    frame = pd.DataFrame({position: _column(*rest) for position, (_, *rest) in enumerate(columns)})
    frame.columns = pd.Index([name for name, *_ in columns], dtype=object)
    return frame
