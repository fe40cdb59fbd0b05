"""Whether a row of a table may hold statistics, and not data."""

import re

import numpy as np

from stochopt.problems.tables.numbers import MISSING, Numbers, is_number
from stochopt.problems.tables.sheet import Row, cells_of, is_value

# In English, Czech, Polish and German. The lesser words may also be names, such as Max or SE.
_WORD = (
    r"(?:sub)?totals?|sums?|means?|averages?|avg|medi[aá]na?|deviation|variance|minimum|maximum"
    r"|st(?:d|andard)?\.? ?(?:dev|err|error)|celkem|součet|průměr|odchylka|suma|razem|średnia"
    r"|odchylenie|summe|gesamt|mittelwert|standardabweichung"
)
_LESSER = r"grand|values?|standard|error|std?|s\.?[de]\.?m?|min|max|range|slope|count|n|směrodatná"
SUMMARY = re.compile(rf"(?:(?:{_LESSER})\W+)?(?:{_WORD})(?:\W+(?:{_LESSER}))?\W*", re.IGNORECASE)
HINT = re.compile(rf"\b(?:{_WORD}|{_LESSER})\b", re.IGNORECASE)
_MENTION = re.compile(rf"\b(?:{_WORD})\b|^(?:range|slope|intercept|count|spread)$", re.IGNORECASE)
_DIGIT = re.compile(r"\d")
_LONG_TABLE = 2000
_SERIES = {"numbered", "capital letter", "small letter"}


def is_footer(rows: list[Row], place: int, after_blank: bool, named: bool) -> bool:
    """Whether the label or the numbers of the row at this `place` may be a footer's.

    Where rows are `named`, as cities are, a label may be of any kind unless it breaks a series.
    """
    row, column = rows[place], rows[place].word_column or 0
    label, *below = cells_of(rows[place:], column)
    above = cells_of(rows[max(place - 99, 0) : place], column)
    # The first of a fit's rows is often a blank sample, with a label of its own kind.
    kinds = {*map(_kind, above if named else above[1:])}
    apart = after_blank and place > max(len(below), 1)
    next_letter = len(label) == 1 and above[-1] == chr(ord(label) - 1)
    in_series = _DIGIT.search(label) and ("numbered" in kinds or len(below) > 1)
    new = not (next_letter or in_series or label in above)
    if new and _MENTION.search(label):
        return True
    # A footer lasts to the end, so an odd name between ordinary ones starts none.
    unlike = kinds.isdisjoint(map(_kind, [label, *below[-1:]]))
    odd = (unlike and (apart or kinds <= _SERIES)) if named else (unlike or apart)
    # Words to the right of the numbers may be remarks, or values such as <0.1.
    is_label = len(row.shape) > 1 and (column < min(row.shape) or "numbered" not in kinds)
    if new and odd and is_label and (apart or place > 2) and not row.is_comment:
        return True
    hinted = new and bool(HINT.search(label))
    # One number matches by chance too often, except in a row such as `Max,,57`.
    if (len(row.shape) < 2 and not (hinted and "" in row.cells)) or (place > _LONG_TABLE and below):
        return False
    return _sums_up(row, rows[:place], new, marked=apart or hinted)


def words_among_numbers(rows: list[Row]) -> list[Row]:
    """Such as a row of statistics after each group, in a table whose other rows are numbered."""
    found = [row for row in rows if not _DIGIT.search(row.cells[0]) and row.word_column == 0]
    if 3 * len(found) > len(rows) or rows[0] in found:
        return []
    return [row for row in found if len(row.shape) > 1]


def _kind(label: str) -> str:
    """The same for 7, S10 and none at all, or for Brno and New York, but not for CV and Yield."""
    if _DIGIT.search(label) or MISSING.fullmatch(label) or is_value(label):
        return "numbered"
    if re.search(r"[^\w .'#-]", label):
        return "with signs"
    if len(label) == 1:
        return "capital letter" if label.isupper() else "small letter"
    return "capitals" if label.isupper() else "name" if label[0].isupper() else "word"


def _sums_up(row: Row, data: list[Row], new: bool, marked: bool) -> bool:
    """Whether all of its numbers are one statistic of the columns above.

    Any row may hold sums, and one with a `new` label means or spreads. Data often match an extreme
    or a median by chance, so those count only in a row that is `marked` by a hint or a blank line.
    """
    columns, fits = [k for k, cell in enumerate(row.cells) if is_number(cell)], np.True_
    number = Numbers(decimal="comma" if "," in "".join(map(row.cell, columns)) else "point")
    for k in columns:
        texts = [*filter(is_number, cells_of([*data, row], k))]
        *values, own = number.each(texts, [0] * len(texts))
        if len(values) < (3 if new or marked else 4):
            return False
        with np.errstate(all="ignore"):
            known, spread = [np.sum(values)], np.std(values, ddof=1)
            if new or marked:
                known += [np.mean(values), spread, spread**2, spread / len(values) ** 0.5]
            if marked:
                known += [*np.percentile(values, [0, 50, 100]), np.ptp(values), len(values)]
            fits = fits & (np.abs(np.array(known) - own) < spread / 100)
        if not fits.any():
            return False
    return bool(columns)
