"""The headings under which forecasting tools write quantiles, intervals and sample paths."""

from __future__ import annotations

import re
from collections.abc import Collection

import numpy as np

from ._notes import listed, note
from ._table import Table

_NUMBER = r"(\d*\.?\d+)"
_INTERVAL = re.compile(rf"(?:(.+)[-_])?(lo|hi)[-_ ]?{_NUMBER}", re.IGNORECASE)  # AutoETS-lo-80, Lo 80
_QUANTILE = re.compile(rf"(?:(.+)[-_])?(?:quantile|ql|q|p)[-_ ]?{_NUMBER}", re.IGNORECASE)  # p10, TimeGPT-q-10
_BARE = re.compile(r"(0?\.\d+)|(\d+\.?\d*) ?%")  # 0.1, 10%
_PATH = re.compile(r"(?:sample|path|draw)[-_ ]?\d+", re.IGNORECASE)
_PROPHET = ("yhat_lower", "yhat_upper")
_POINTS = ("yhat", "mean", "predictions", "forecast", "point forecast")

Levels = dict[float, int]  # For each probability, its column.


def _level(heading: str) -> tuple[str, float] | None:
    """The model, which may be "", and the probability."""
    if found := _INTERVAL.fullmatch(heading):
        width = float(found[3]) / 100
        return found[1] or "", (1 - width if found[2].lower() == "lo" else 1 + width) / 2
    if found := _QUANTILE.fullmatch(heading):
        return found[1] or "", float(found[2]) / (1 if found[2].startswith(("0.", ".")) else 100)
    if found := _BARE.fullmatch(heading):
        return "", float(found[1]) if found[1] else float(found[2]) / 100
    return None


def _models(table: Table) -> dict[str, Levels]:
    models: dict[str, Levels] = {}
    for position in range(table.width):
        if (found := _level(table.headings[position])) and 0 < found[1] < 1:
            models.setdefault(found[0], {})[round(found[1], 12)] = position
    return {model: levels for model, levels in models.items() if len(levels) > 1}


def _are_quantiles(table: Table, levels: Levels) -> bool:
    """Products may be called p1, p2 and so on. Quantiles lie on both sides of the median, and seldom cross."""
    if not any(_QUANTILE.fullmatch(table.headings[at]) for at in levels.values()):
        return True
    is_numbering = {0.01, 0.02, 0.03} <= levels.keys() and max(levels) != 0.99
    if is_numbering or not min(levels) <= 0.5 <= max(levels) or not all(map(table.holds_numbers, levels.values())):
        return False
    steps = np.diff(table.matrix([levels[level] for level in sorted(levels)]), axis=1)
    return bool(np.mean(steps < 0) <= 0.25)


def path_columns(table: Table) -> list[int]:
    found = [at for at in range(table.width) if _PATH.fullmatch(table.headings[at])]
    return found if len(found) > 1 else []


def _numbers_paths(table: Table, products: Collection[int]) -> bool:
    """In a newsagent's sales "draw" is the copies delivered. Draws of a forecast count up for each product and day."""
    sample = table.find("sample", products)
    if sample is None or table.headings[sample].strip().casefold() != "draw":
        return sample is not None
    keys = [at for role in ("date", "shop", "product") if (at := table.find(role, products)) is not None]
    runs = len(set(zip(*(table.codes(at)[0].tolist() for at in keys)))) or 1
    draws = np.unique(table.numbers(sample)) if table.holds_numbers(sample) else np.empty(0)
    counts_up = len(draws) > 1 and draws[0] in (0, 1) and bool((np.diff(draws) == 1).all())
    return counts_up and 2 * len(table.frame) > runs * max(len(draws), 3)


def is_forecast(table: Table, products: Collection[int]) -> bool:
    """`products` are columns that are known to hold sales."""
    if "yhat" in table.headings or _numbers_paths(table, products) or table.find("quantile", products) is not None:
        return True
    return not products and (bool(path_columns(table))
                             or any(_are_quantiles(table, levels) for levels in _models(table).values()))


def quantile_columns(table: Table, model: str | None, interval_width: float | None) -> Levels:
    """Beside intervals, the point forecast stands for the median unless that is given."""
    models = _models(table)
    if all(heading in table.headings for heading in _PROPHET):
        if interval_width is None:
            note("yhat_lower and yhat_upper are read as Prophet's default 80% interval: otherwise give interval_width")
        width = 0.8 if interval_width is None else interval_width
        if not 0 < width < 1:
            raise ValueError(f"interval_width is {width}, but must lie in (0, 1)")
        models["yhat"] = dict(zip((round((1 - width) / 2, 12), round((1 + width) / 2, 12)),
                                  map(table.headings.index, _PROPHET)))
    if not models:
        raise ValueError("the forecast needs quantiles (0.1, p10), intervals (MODEL-lo-80, yhat_lower) or sample "
                         f"paths (sample, sample_0), but has {listed(table.headings[:table.width], 8)}")
    if model is None and len(models) == 1:
        model, = models
    if model is None or model not in models:
        raise ValueError(f"the forecast has the models {listed(list(models))}: choose one with model=")
    levels = models[model]
    is_interval = model == "yhat" or any(_INTERVAL.fullmatch(table.headings[at]) for at in levels.values())
    medians = [f"{model}-median", "median"] if model else ["median"]
    if is_interval:
        medians += [model] if model else _POINTS
    headings = [heading.casefold() for heading in table.headings]
    for heading in map(str.casefold, medians):
        if heading in headings:
            levels.setdefault(0.5, headings.index(heading))
    return dict(sorted(levels.items()))
