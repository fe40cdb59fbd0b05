"""The numbers of a column, all read in one way, and values written so as to leave no doubt."""

import csv
import datetime
import io
import math
import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from stochopt.engine.checks import quoted
from stochopt.problems.tables.choices import Question

LARGEST = 1e100
"""Squares and their sums must still fit in a float."""
UNCOMPUTED = "=…"
"""Stands for a workbook's formula that was saved without its value."""
MISSING = re.compile(r"[-–—.?]*|#?n[./]?[ad]\.?|-?nan|<na>|null|none|missing|#[a-z/0_]+[!?]", re.I)
_PLAIN_SIGNS = str.maketrans("−–—‐‑\xa0\u202f\u2009’．，－", "-----   '.,-")
_EITHER_WAY = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_HUNDREDS = re.compile(r"[-+]?\d{1,3}")
_PLAIN = re.compile(r"[-+]?[0-9]+(?:([.,])[0-9]+)?(?:[eE][-+]?[0-9]+)?")
_FORM = _PLAIN_SIGNS | str.maketrans("23456789", "1" * 8)
_FORMATS = {".": "decimal points", ",": "decimal commas"}
# A number groups its thousands with one sign throughout, so 1 650,125 has a decimal comma.
_WRITTEN_WITH = {
    mark: re.compile(
        rf"[-+]?(?=[{mark}]?\d)(\d*|[1-9]\d{{0,2}}([ '{other}])\d{{3}}(\2\d{{3}})*)"
        rf"([{mark}]\d*)?([eE][-+]?\d+)?"
    )
    for mark, other in (".,", ",.")
}


class Stored(str):
    """A workbook's or a DataFrame's own number, which says nothing about those typed as text."""


def cell_text(value: object) -> str:
    if isinstance(value, str):
        return value.strip()
    if isinstance(value, (float, np.floating)) and math.isfinite(value):
        text = str(value).removesuffix(".0")
        return Stored(f"{text}0" if text[-4:-3] == "." and _EITHER_WAY.fullmatch(text) else text)
    if isinstance(value, datetime.timedelta) and value.days >= 0:
        minutes, seconds = divmod(value.total_seconds(), 60)
        return f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:09.6f}".removesuffix(".000000")
    return "" if value is None else str(value).strip()


def as_csv(header: list[str], rows: Iterable[Sequence[object]]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(map(cell_text, r) for r in (header, *rows))
    return f"sep=,\n{text.getvalue()}"


def is_number(cell: str) -> bool:
    """Whether the cell is a finite number under either decimal mark."""
    return bool(_PLAIN.fullmatch(cell) or _marks(cell.translate(_PLAIN_SIGNS)))


def _marks(text: str) -> list[str]:
    return [mark for mark, pattern in _WRITTEN_WITH.items() if pattern.fullmatch(text)]


def _telling(cells: Iterable[str]) -> dict[str, str]:
    """The forms of number that only one decimal mark explains. `1.` may be an ordinal."""
    typed = "\0".join([cell for cell in cells if not isinstance(cell, Stored)])
    texts = {*typed.translate(_FORM).split("\0")}
    return {t: marks[0] for t in texts if t[-1:].isdigit() and len(marks := _marks(t)) == 1}


@dataclass
class Numbers:
    """Reads the cells of one column. `others` are those of the whole table."""

    cells: Sequence[str] = ()
    others: Iterable[str] = ()
    separator: str = ""
    decimal: str | None = None
    formats: set[str] = field(default_factory=set)
    """In words, what the cells read so far were written with."""
    notes: list[str] = field(default_factory=list)

    def __call__(self, cell: str, line: int, what: str = "", largest: float = LARGEST) -> float:
        """The cell's value. If `what` names it, it must be finite and not too large."""
        text = cell if cell.isascii() else cell.translate(_PLAIN_SIGNS)
        if marks := _marks(text):
            mark = self._settle(text, line) if _EITHER_WAY.fullmatch(text) else marks[0]
            bare = text.replace(" ", "").replace("'", "").replace("." if mark == "," else ",", "")
            self.formats.update(["grouped thousands"] * (bare != text))
            if mark in text and not isinstance(cell, Stored):
                self.formats.add(_FORMATS[mark])
            text = bare.replace(",", ".")
        elif not cell:
            raise ValueError(f"Line {line}: {what or 'a number'} is missing.")
        elif cell == UNCOMPUTED:
            advice = "Open the workbook in a spreadsheet, recalculate it and save it."
            raise ValueError(f"Line {line} has a formula with no stored value. {advice}")
        elif not re.fullmatch("[-+]?(inf|infinity|nan)", text.lower()):
            raise ValueError(f"Line {line}: {quoted(cell)} is not a number.")
        if not abs(value := float(text)) <= largest and what:
            raise ValueError(f"Line {line}: {what}, {quoted(cell)}, is not within ±{largest:g}.")
        return value

    def each(
        self, cells: Sequence[str], lines: Iterable[int], what: str = "", largest: float = LARGEST
    ) -> list[float]:
        """Plain numbers are read all at once, which is several times faster."""
        text = "\0".join(cells)
        mark = "," if "," in text else "."
        with suppress(ValueError):  # cell by cell, the fault gets its line
            if not re.search(rf"[^-+0-9eE\0{mark}]", text):
                values = [*map(float, text.replace(",", ".").split("\0"))]
                doubtful = mark in text and next(filter(_EITHER_WAY.fullmatch, cells), "")
                if max(map(abs, values)) <= largest and (
                    not doubtful or self._settle(doubtful, 0) == mark
                ):
                    if any(mark in cell and not isinstance(cell, Stored) for cell in cells):
                        self.formats.add(_FORMATS[mark])
                    return values
        return [self(cell, line, what, largest) for cell, line in zip(cells, lines, strict=True)]

    def _settle(self, text: str, line: int) -> str:
        if mark := {"point": ".", "comma": ","}.get(self.decimal or "") or self._mark:
            return mark
        own, other = ("point", "comma") if "." in text else ("comma", "point")
        answers = {own: f"{float(text.replace(',', '.')):g}", other: text[:-4] + text[-3:]}
        raise Question(f"Line {line}: which number is {quoted(text)}?", "decimal", answers)

    @cached_property
    def _mark(self) -> str | None:
        """The decimal mark for numbers such as 1.510, if the rest leaves no doubt."""
        texts = {*"\0".join(self.cells).translate(_PLAIN_SIGNS).split("\0")}
        doubtful = [*filter(_EITHER_WAY.fullmatch, texts)]
        sign, *more = {text[-4] for text in doubtful}
        told = (own := _telling(self.cells)) or _telling(self.others)
        if more or len(marks := {*told.values()}) > 1:
            return None
        if own and marks == {sign}:
            return sign
        # Thousands stand beside plain hundreds, where decimals would be written 990.000 or 1.51.
        whole = max((abs(int(text)) for text in filter(_HUNDREDS.fullmatch, texts)), default=0)
        padded = whole > 0 and any(text[-1] == "0" for text in doubtful)
        grouped = padded or (whole and any(whole > 5 * abs(int(t[:-4])) + 5 for t in doubtful))
        if marks - {sign}:
            english = marks == {"."} and self.separator != ";"
            certain = grouped or english or any(sign in text for text in told)
            return marks.pop() if certain else None
        # Spreadsheets of every language write tabs and semicolons, so those say nothing.
        if not marks and sign == "." and self.separator in (",", " ", "|") and not grouped:
            self.notes.append(f"Numbers such as {min(doubtful)} were read as decimals.")
            return sign
        return sign if marks and not padded else None
