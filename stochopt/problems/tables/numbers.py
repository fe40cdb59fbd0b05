"""The numbers of a column, all read in one way, and values written so as to leave no doubt."""

import csv
import datetime
import io
import math
import re
from collections.abc import Iterable, Sequence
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
_PLAIN = re.compile(r"[-+]?[0-9]+(?:[.,][0-9]+)?(?:[eE][-+]?[0-9]+)?")
_FORM = _PLAIN_SIGNS | str.maketrans("23456789", "1" * 8)
_FORMATS = {".": "decimal points", ",": "decimal commas"}
# A number groups its thousands with one sign throughout, so 1 650,125 has a decimal comma.
# One with an exponent groups none, so 1,234E-05 has one too.
_WRITTEN_WITH = {
    mark: re.compile(
        rf"[-+]?(?=[{mark}]?\d)(\d*|[1-9]\d{{0,2}}([ '{other}])\d{{3}}(\2\d{{3}})*(?!.*[eE]))"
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


def _forms(joined: str) -> list[str]:
    """Of cells that are joined by NULs: 12,5 and 30,9 are both 11,1. A leading 0 is kept."""
    return joined.translate(_FORM).replace("10", "11").split("\0")


def _marks_shown(cells: Iterable[str]) -> set[str]:
    """By the numbers that only one decimal mark explains. `1.` may be an ordinal."""
    forms = {*_forms("\0".join([cell for cell in cells if not isinstance(cell, Stored)]))}
    return {marks[0] for form in forms if form[-1:].isdigit() and len(marks := _marks(form)) == 1}


@dataclass
class Numbers:
    """Reads the cells of one column. `others` are those of the whole table."""

    cells: Sequence[str] = ()
    others: Iterable[str] = ()
    decimal: str | None = None
    formats: set[str] = field(default_factory=set)
    """In words, what the cells read so far were written with."""
    notes: list[str] = field(default_factory=list)
    _groups: dict[str, int] = field(default_factory=dict)

    def __call__(self, cell: str, line: int, what: str = "") -> float:
        return self.each([cell], [line], what)[0]

    def each(
        self, cells: Sequence[str], lines: Iterable[int], what: str = "", most: float = LARGEST
    ) -> list[float]:
        """If `what` names the values, they must be finite and at `most` so large."""
        whole, values = "\0".join(cells).translate(_PLAIN_SIGNS), []
        dotted = whole.replace(" ", "").replace("'", "").replace(",", ".").split("\0")
        for cell, line, text, form in zip(cells, lines, dotted, _forms(whole), strict=bool(cells)):
            if form not in self._groups:
                self._groups[form] = self._count_groups(cell, line, what, most)
            values.append(value := float(text.replace(".", "", self._groups[form])))
            if what and not abs(value) <= most:
                raise ValueError(f"Line {line}: {what}, {quoted(cell)}, is not within ±{most:g}.")
        return values

    def _count_groups(self, cell: str, line: int, what: str, most: float) -> int:
        """How many of its points and commas only group thousands. The same for all of its form."""
        text = cell.translate(_PLAIN_SIGNS)
        if not cell:
            raise ValueError(f"Line {line}: {what or 'a number'} is missing.")
        if cell == UNCOMPUTED:
            advice = "Open the workbook in a spreadsheet, recalculate it and save it."
            raise ValueError(f"Line {line} has a formula with no stored value. {advice}")
        if not ((marks := _marks(text)) or re.fullmatch("[-+]?(inf|infinity|nan)", text.lower())):
            raise ValueError(f"Line {line}: {quoted(cell)} is not a number.")
        mark = [*marks, "."][0]
        if _EITHER_WAY.fullmatch(text):
            mark = text[-4] if most < 1000 else self._settle(text, line)
        if (groups := text.count("," if mark == "." else ".")) or " " in text or "'" in text:
            self.formats.add("grouped thousands")
        if mark in text and not isinstance(cell, Stored):
            self.formats.add(_FORMATS[mark])
        return groups

    def _settle(self, text: str, line: int) -> str:
        if mark := {"point": ".", "comma": ","}.get(self.decimal or "") or self._mark:
            return mark
        own, other = ("point", "comma") if "." in text else ("comma", "point")
        answers = {own: f"{float(text.replace(',', '.')):g}", other: text[:-4] + text[-3:]}
        if _marks_shown(self.cells) - {text[-4]}:  # the likelier comes first
            answers = dict(reversed(answers.items()))
        raise Question(f"Line {line}: which number is {quoted(text)}?", "decimal", answers)

    @cached_property
    def _mark(self) -> str | None:
        """The decimal mark for numbers such as 1.510, if the rest leaves no doubt."""
        texts = {*"\0".join(self.cells).translate(_PLAIN_SIGNS).split("\0")}
        doubtful = [*filter(_EITHER_WAY.fullmatch, texts)]
        sign, *more = {text[-4] for text in doubtful}
        mark, *rivals = (own := _marks_shown(self.cells)) or _marks_shown(self.others) or {""}
        if more or rivals or not mark:
            return None
        if mark != sign and not own:
            self.notes.append(f"Numbers such as {min(doubtful)} were read as thousands.")
        # Unless 1.000,5 shows the grouping, 1.234 under 2,5 may be a slip in typing.
        groups = (sign in text for text in texts - {*doubtful} if is_number(text))
        return mark if mark == sign or not own or any(groups) else None
