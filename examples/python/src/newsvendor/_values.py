"""Numbers, dates and names, as the extension takes them and as results show them."""

from __future__ import annotations

import datetime
import re
from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
import numpy.typing as npt
import pandas as pd

Floats: TypeAlias = npt.NDArray[np.float64]
Integers: TypeAlias = npt.NDArray[np.int64]

_ISO_DATE = re.compile(r"\d{4}-\d\d-\d\d")
_EPOCH = datetime.date(1970, 1, 1).toordinal()


def floats(values: Any, name: str) -> Floats:
    """Doubles, in the caller's own memory if they are that already."""
    try:
        if isinstance(values, np.ma.MaskedArray):
            values = np.where(values.mask, np.nan, values.data)
        array = np.asarray(values)
        if array.dtype.kind in "cmM":
            raise TypeError(f"it holds {array.dtype}")
        array = array.astype(np.float64, copy=False)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{name} must be numbers: {error}") from None
    return array if min(array.strides, default=1) > 0 else array.copy()


def is_blank(cell: Any) -> bool:
    return not cell.strip() if isinstance(cell, str) else bool(pd.isna(cell))


def day_number(date: Any, name: str) -> int:
    """Days since 1970. A time counts for the day that it shows, whatever its zone."""
    try:
        day = date if isinstance(date, datetime.date) else datetime.date.fromisoformat(iso_date(str(date)))
        return day.toordinal() - _EPOCH
    except ValueError:
        raise ValueError(f'{name} is "{date}", but must be a date, or text such as 2025-03-14: '
                         "see pandas.to_datetime") from None


def iso_date(cell: str) -> str:
    """The date that the text starts with, or ""."""
    shown = _ISO_DATE.match(cell.strip())
    return shown[0] if shown else ""


def date_of(day: int) -> pd.Timestamp:
    return pd.Timestamp(datetime.date.fromordinal(int(day) + _EPOCH))


def date_text(day: int) -> str:
    return str(date_of(day).date())


def date_index(days: Any) -> pd.DatetimeIndex:
    return pd.DatetimeIndex(np.asarray(days, np.int64).astype("datetime64[D]").astype("datetime64[ns]"), name="date")


def name_index(labels: Sequence[Any], name: str) -> pd.Index:
    if type(labels[0]) is str:
        return pd.Index(np.fromiter(labels, object), object, name=name)
    return pd.Index(labels, name=name, tupleize_cols=False)
