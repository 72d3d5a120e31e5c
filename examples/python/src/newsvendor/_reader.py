"""Calls the planner's readers, and puts what they say in Python's terms."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

import pandas as pd

from . import _core
from ._frame import Cells, Frame, as_pandas, holds_numbers, is_path, tables_in
from ._notes import Warned, note

_Found = TypeVar("_Found")

OPTIONS = ("map", "overlap", "absent_days", "day_starts", "time_zone", "shop", "sheet", "decimal", "date_order",
           "separator", "encoding")
_KEYWORDS = (*OPTIONS, "for_date", "cover_days", "features", "suppliers", "sold_out", "in_stock", "delivered")
# The notes that are also warnings, as rows or figures of the user's were dropped, merged or changed.
_NOTABLE = ("left out (?!.*(above the header|after the last sale|as closed))", "rows of a day were added up",
            "repeated dates", "never sold", "outweigh", "sorted the quantiles", "yhat_lower")
_DELIBERATE = re.compile(r"^products: (?!.*in packs).*\(max_order is 0\)")  # It is how a program leaves a product out.
_FIRST_ROW_LINE = 3  # In a frame's text, after the line that names the separator and the header.

_VALUE = r'(?:"[^"]*"|[\w+/]+(?:[-:.][\w/]+)*|-\d\d:\d\d)'
_MAP = rf"--map (\w+)=({_VALUE}?)"
_REMEDIES: dict[str, str | Callable[[re.Match[str]], str]] = {
    rf"--map forecast=({_VALUE})": lambda found: f"model={_quoted(found[1])}",
    rf"{_MAP}(?: {_MAP})*": lambda found: _map_argument(found[0]),
    r"--since (\d[-\d]+)": r'weighting=Weighting(since="\1")',
    r"(?:plan with|add) --skip-days ([-,\d]*\d)(?: to leave \w+ out)?": r"drop the rows of \1",
    r"rename them as in \S*lo-95 and \S*hi-95": "give interval_width=0.95",
    r"--overlap (add|latest)|--absent-days (zero|closed)|--decimal (point|comma)|--date-order ([dmy]{3})|"
    rf'--encoding ([-\w]*\d[-\w]*)|--(?:day-starts|time-zone|sheet|shop|separator) ((?=["A-Z\d+-]){_VALUE})':
        lambda found: f"{found[0].split()[0]}={_quoted(found[found.lastindex or 0])}",
    r"(found a (?:Parquet file|folder), [^;]*).*": r"\1; for Parquet, give the frame that read_parquet returns",
    r"leave the flag out": "leave that argument out",
    rf"--({'|'.join(_KEYWORDS).replace('_', '-')})\b=?":
        lambda found: found[1].replace("-", "_") + "=",
}


def _quoted(value: str) -> str:
    return value if value.startswith('"') else f'"{value}"'


def _map_argument(flags: str) -> str:
    roles: dict[str, list[str]] = {}
    for role, heading in re.findall(_MAP, flags):
        roles.setdefault(role, []).append(_quoted(heading))
    pairs = (f'"{role}": ' + (f"[{', '.join(each)}]" if each[1:] else each[0]) for role, each in roles.items())
    return f"map={{{', '.join(pairs)}}}"


def _rows_for_lines(found: re.Match[str]) -> str:
    if found[0] == f"line {_FIRST_ROW_LINE - 1}":
        return "header"
    return "row" + re.sub(r"\d+", lambda line: str(int(line[0]) - _FIRST_ROW_LINE), found[0].removeprefix("line"))


class Reader:
    """For one call of the package, with its options for reading. It gathers the notes."""

    def __init__(self, options: Mapping[str, Any]) -> None:
        self.flags: list[tuple[str, str]] = []
        self.notes: list[str] = []
        self.frames: dict[str, Frame] = {}
        for name, value in options.items():
            if name not in OPTIONS:
                raise TypeError(f"got an unexpected keyword argument {name!r}")
            values = [] if value is None else [value]
            if name == "map" and isinstance(value, Mapping):
                values = [f"{role}={'' if heading is None else heading}" for role, given in value.items()
                          for heading in (given if isinstance(given, (list, tuple)) else [given])]
            self.flags += [("--" + name.replace("_", "-"), str(each)) for each in values]

    def source(self, table: Any, name: str, role: str | None, is_short: bool = False) -> bytes | Cells:
        """`role` is that of an index without a name."""
        if is_path(table):
            if not os.fspath(table):
                raise ValueError(f"the path of {name} is empty")
            return os.fsencode(os.path.expanduser(table))
        self.frames[name] = table if isinstance(table, Frame) else Frame(table, name, role)
        return self.frames[name].cells(is_short)

    def sources(self, given: Any, name: str) -> list[bytes | Cells]:
        tables = [] if given is None else tables_in(given)
        return [self.source(table, f"{name}[{at}]" if tables[1:] else name, "date") for at, table in enumerate(tables)]

    def pandas(self, table: Any, name: str, only_header: bool = False) -> pd.DataFrame:
        """A file's cells are text."""
        if not is_path(table):
            return as_pandas(table, name)
        header, *rows = self.call(_core.read_cells, self.source(table, name, None), only_header)
        return pd.DataFrame(rows, columns=header, dtype=object)

    def call(self, read: Callable[..., _Found], *arguments: Any) -> _Found:
        try:
            return read(*arguments, self.flags)
        except _core.InputError as error:
            raise ValueError(self._in_python(str(error))) from None

    def tell(self, found: Mapping[str, Any], guessed: str = "products") -> None:
        """Keeps each remark once. In the frame called `guessed`, an ignored column of numbers is worth a warning."""
        for remark in [*found["warnings"], *found["notes"]]:
            if (said := self._in_python(remark)) in self.notes:
                continue
            is_grave = remark in found["warnings"] and not _DELIBERATE.search(remark)
            if self._ignores_numbers(remark, guessed):
                self.warn(said if guessed == "products" else f"{said} To choose the columns, name the products.")
            elif is_grave or any(re.search(words, remark) for words in _NOTABLE):
                self.warn(said)
            else:
                self.notes.append(said)

    def warn(self, remark: str) -> None:
        self.notes.append(Warned(remark))
        note(remark)

    def _ignores_numbers(self, remark: str, name: str) -> bool:
        frame = self.frames.get(name)
        return frame is not None and remark.startswith(f"{name}: ignored") and any(
            f'"{heading}"' in remark and holds_numbers(frame.column(at)) for at, heading in enumerate(frame.headings))

    def _in_python(self, message: str) -> str:
        """Flags become keywords, and the lines of a frame's text become the positions of its rows."""
        if re.split("[:,]", message)[0] in self.frames:
            message = re.sub(r"\blines? \d+(?:(?:, | and )\d+(?! more))*\b", _rows_for_lines, message)
        for flag, keyword in _REMEDIES.items():
            message = re.sub(flag, keyword, message)
        return message
