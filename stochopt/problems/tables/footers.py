"""Whether a row at the end of a table may hold statistics, and not data."""

import re
from itertools import filterfalse

import numpy as np

from stochopt.problems.tables.numbers import MISSING, Numbers, is_number
from stochopt.problems.tables.sheet import Row, cells_of, is_value

# In English, Czech, Polish and German. The lesser words may also be names, such as Max or SE.
_WORD = (
    r"(?:sub)?totals?|sums?|means?|averages?|avg|median|deviation|variance|minimum|maximum"
    r"|st(?:d|andard)?\.? ?(?:dev|err|error)|celkem|součet|průměr|odchylka|suma|razem|średnia"
    r"|odchylenie|summe|gesamt|mittelwert|standardabweichung"
)
_LESSER = r"grand|values?|standard|error|std?|s\.?[de]\.?m?|min|max|range|slope|count|n|směrodatná"
SUMMARY = re.compile(rf"(?:(?:{_LESSER})\W+)?(?:{_WORD})(?:\W+(?:{_LESSER}))?\W*", re.IGNORECASE)
_MENTION, HINT = (re.compile(rf"\b(?:{each})\b", re.I) for each in (_WORD, f"{_WORD}|{_LESSER}"))
_BARE = re.compile("range|slope|intercept|count|spread", re.IGNORECASE)


def has_odd_label(
    above: list[Row], rest: list[Row], header: Row | None, apart: bool, named: bool
) -> bool:
    """Whether the first row of the `rest` has a label that does not go on from those above.

    Where rows are `named`, as cities are, only a break in a series such as 1, 2 or A, B counts.
    """
    row, *below = rest
    numbers = row.shape
    for k, label in enumerate(row.cells if len(numbers) > 1 < len(above) else ()):
        if k in numbers or MISSING.fullmatch(label):
            continue
        stem, stems = _stem(label), [*map(_stem, cells_of(above, k))]
        if stem in stems or [*map(_stem, cells_of(below, k))].count(stem) > 1:
            continue
        if k > min(numbers) and ("0" in stems or ("" in stems and header and header.cell(k))):
            continue  # a value such as <0.1, or a column of remarks
        numbered = "0" not in stem and all("0" in each or not each for each in stems)
        lettered = len(stems) > 2 and all((len(each) == 1) != (len(stem) == 1) for each in stems)
        grouped = 2 * len({*stems}) <= len(stems)
        unlike = apart or grouped or _style(stem) not in map(_style, stems)
        if numbered or lettered or (unlike and not named):
            return True
    return False


def words_among_numbers(rows: list[Row]) -> list[Row]:
    """Such as a row of statistics after each group, in a table whose other rows are numbered."""
    firsts = cells_of(rows, 0)
    words = {*filterfalse(re.compile(r"\d").search, firsts)}
    words = {word for word in words if not (MISSING.fullmatch(word) or is_value(word))}
    found = [row for row in rows if row.cells[0] in words] if words else []
    if firsts[0] in words or 3 * len(found) > len(rows):
        return []
    return [row for row in found if len(row.shape) > 1]


def _stem(cell: str) -> str:
    """The same for S9 and S10, and for all numbers."""
    return "0" if is_value(cell) else re.sub(r"\d+", "0", cell)


def _style(label: str) -> tuple[bool, ...]:
    """The same for Brno and New York, but not for blank, CV or Yield (%)."""
    has_signs = bool(re.search(r"[^\w .'#-]", label))
    return label.isupper(), label[:1].isupper(), has_signs


def may_be_a_summary(row: Row, label: str, data: list[Row], set_apart: bool) -> bool:
    """By its label, or because it has the sums or the means of the columns above."""
    cells = [each.cell(row.cells.index(label) if label else 0) for each in (*data[-99:], row)]
    *above, size = (0 if is_value(cell) else len(re.sub(r"\d+", "0", cell)) for cell in cells)
    new = bool(label) and not any(label in each.cells for each in data[-99:])
    hinted, odd = new and HINT.search(label), {*above} != {size}
    out_of_series = odd and len({*above}) == 1 < len(data) - 1
    mentions = _MENTION.search(label) or _BARE.fullmatch(label)
    if new and (mentions or (set_apart and (hinted or out_of_series))):
        return True
    columns = [k for k, cell in enumerate(row.cells) if is_number(cell)]
    # The more a row looks like a footer, the more statistics it is compared with.
    tried = 5 if hinted else 2 if set_apart or odd or not label.isascii() else 1
    if len(data) < 3 + (tried == 1) or len(columns) < 1 + (tried < 5):
        return False
    number = Numbers(decimal="comma" if "," in "".join(map(row.cell, columns)) else "point")
    fits = np.ones(tried, bool)
    for k in (k for k in columns if fits.any()):
        texts = [*filter(is_number, cells_of([*data, row], k))]
        *earlier, own = number.each(texts, [0] * len(texts))
        values = np.array(earlier if earlier[2:] else [0, 0])
        with np.errstate(all="ignore"):
            spread = values.std(ddof=1)
            known = np.array([values.sum(), values.mean(), spread, values.min(), values.max()])
            fits &= np.abs(known - own)[:tried] < spread / 100
    return bool(fits.any())
