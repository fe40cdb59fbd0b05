"""The rows of a table that may hold statistics or comments, and not data."""

import re

import numpy as np

from stochopt.problems.tables.numbers import MISSING, Numbers, is_number
from stochopt.problems.tables.sheet import Row, cells_of

# In English, Czech, Polish and German. The lesser words may also be names, such as Max or SE.
_WORD = (
    r"(?:sub)?totals?|sums?|means?|averages?|avg|medi[aá]na?|deviation|variance|minimum|maximum"
    r"|st(?:d|andard)?\.? ?(?:dev|err|error)|celkem|součet|průměr|odchylka|suma|razem|średnia"
    r"|odchylenie|summe|gesamt|mittelwert|standardabweichung"
)
_LESSER = (
    r"grand|values?|standard|error|std?|s\.?[de]\.?m?|min|max|lowest|highest|range|spread|cv|iqr"
    r"|slope|intercept|count|n|[σøμ]|směrodatná|rozptyl|rozpětí|rozstęp|spannweite"
)
SUMMARY = re.compile(rf"(?:(?:{_LESSER})\W+)?(?:{_WORD})(?:\W+(?:{_LESSER}))?\W*", re.IGNORECASE)
HINT = re.compile(rf".*\b(?:{_WORD})\b.*|(?>(?:{_LESSER})\b\W*)+", re.IGNORECASE | re.DOTALL)
_SERIES = re.compile(rf"\d|^(?:inf|{MISSING.pattern})$", re.IGNORECASE), re.compile("^[A-Za-z]$")
_LONGEST_FOOTER, _LONG_TABLE = 10, 2000


def odd_rows(rows: list[Row]) -> list[Row]:
    """Comments, or else a few that break a series of labels, the last among them, or a footer."""
    marked = [row for row in rows if row.cells[0][:1] == "#"]
    if len(marked) < len(rows) and (comments := [row for row in marked if row.is_comment]):
        return comments
    # A depot or a blank sample comes first, with a label of its own kind. Edges lead to a node.
    labels = cells_of(rows, 0)
    known = {labels[0], *cells_of(rows, 1)}
    for series in _SERIES:
        odd = [k for k, label in enumerate(labels) if k and not series.search(label)]
        if 3 * len(odd) < len(rows) and len(rows) - 1 in odd and labels[-1] not in known:
            return [rows[k] for k in odd if labels[k] not in known]
    for k in range(1, len(rows))[-_LONGEST_FOOTER:]:
        label = rows[k].word or labels[k]
        new = not (re.search(r"\d", label) or any(label in row.cells for row in rows[:k][-99:]))
        apart = rows[k].line > rows[k - 1].line + 1 and k > 2 * (len(rows) - k)
        hinted = HINT.fullmatch(label) and HINT.fullmatch(rows[-1].word)
        if new and (hinted or (apart and len(label) != 1)):
            return rows[k:]
        if (k < _LONG_TABLE or k == len(rows) - 1) and _sums_up(rows[k], rows[:k], new or apart):
            return rows[k:]
    return []


def _sums_up(row: Row, data: list[Row], marked: bool) -> bool:
    """Whether its numbers are the columns' sums or, if it is `marked`, their means or spreads."""
    columns, fits = [k for k, cell in enumerate(row.cells) if is_number(cell)], np.True_
    number = Numbers(decimal="comma" if "," in "".join(map(row.cell, columns)) else "point")
    for k in columns:
        texts = [*filter(is_number, cells_of([*data, row], k))]
        *values, own = number.each(texts, [0] * len(texts))
        if len(values) < (3 if marked else 4):
            return False
        with np.errstate(all="ignore"):
            spread = np.std(values, ddof=1)
            known = [sum(values), np.mean(values), spread, spread**2, spread / len(values) ** 0.5]
            fits = fits & (np.abs(np.array(known if marked else known[:1]) - own) < spread / 100)
        if not fits.any():
            return False
    return len(columns) > 1  # one number matches by chance too often
