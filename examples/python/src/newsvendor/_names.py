"""Finds products by name."""

from __future__ import annotations

import difflib
import unicodedata
from collections import Counter
from collections.abc import Sequence
from itertools import count
from typing import Any

from ._notes import listed

ABSENT = -1


def text(label: Any) -> str:
    """101, 101.0 and "101" are one name: pandas chooses among them by what else a column holds."""
    if type(label) is str:
        return label
    if isinstance(label, tuple):
        return "/".join(map(text, label))
    return str(int(label)) if isinstance(label, float) and label.is_integer() else str(label)


def folded(name: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", name).casefold().replace("_", " ").split())


def unspaced(name: str) -> str:
    return folded(name).replace(" ", "").replace("-", "")


def locate(wanted: Sequence[str], among: Sequence[str]) -> list[int]:
    """Where each name stands, or ABSENT. Case and spacing count only where they tell two names apart."""
    exact = dict(zip(among, count()))
    positions = [exact.get(name, ABSENT) for name in wanted]
    if ABSENT not in positions:
        return positions
    loose: dict[str, int] = {}
    for position, name in enumerate(map(folded, among)):
        loose[name] = ABSENT if name in loose else position
    return [loose.get(folded(name), ABSENT) if position == ABSENT else position
            for name, position in zip(wanted, positions)]


def locate_products(wanted: Sequence[str], among: Sequence[str]) -> list[int]:
    """As `locate`, but one side may put the name of a single shop before each product."""
    positions = locate(wanted, among)
    if max(positions, default=0) == ABSENT:
        positions = locate(_without_shop(wanted), among)
    if max(positions, default=0) == ABSENT:
        positions = locate(wanted, _without_shop(among))
    return positions


def _without_shop(names: Sequence[str]) -> Sequence[str]:
    shops = {name.partition("/")[0] for name in names if "/" in name}
    return [name.split("/", 1)[-1] for name in names] if len(shops) == 1 else names


def require_products(wanted: Sequence[str], among: Sequence[str], owner: str) -> list[int]:
    positions = locate_products(wanted, among)
    if ABSENT in positions:
        missing = [name for name, position in zip(wanted, positions) if position == ABSENT]
        near = difflib.get_close_matches(missing[0], among[:10_000], n=1, cutoff=0.5)
        hint = f'the nearest name there is "{near[0]}"' if near else f"it has {listed(among)}"
        raise ValueError(f"there is nothing in {owner} for the product {listed(missing)}; {hint}")
    if len(set(positions)) < len(positions):
        require_distinct([among[position] for position in positions], f"the products, as named in {owner},")
    return positions


def require_distinct(names: Sequence[str], owner: str) -> None:
    if len(set(names)) < len(names):
        repeated = [name for name, times in Counter(names).items() if times > 1]
        raise ValueError(f"{owner} must have distinct names, but {listed(repeated)} is repeated")
