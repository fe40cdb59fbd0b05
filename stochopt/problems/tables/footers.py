"""Whether a row at the end of a table may hold statistics, and not data."""

import re
from collections.abc import Container, Iterator
from itertools import filterfalse, pairwise
from string import ascii_uppercase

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
HINT = re.compile(rf"\b(?:{_WORD}|{_LESSER})\b", re.IGNORECASE)
_MENTION = re.compile(rf"\b(?:{_WORD})\b|^(?:range|slope|intercept|count|spread)$", re.IGNORECASE)
_LONGEST_FOOTER, _LONG_TABLE = 10, 2000


def footer_starts(
    rows: list[Row], header: Row | None, after_blank: Container[int], named: bool
) -> Iterator[int]:
    """The places of those last rows whose label or numbers may be a footer's."""
    for place in range(max(len(rows) - _LONGEST_FOOTER, 1), len(rows)):
        above, rest = rows[max(place - 99, 0) : place], rows[place:]
        row, apart = rest[0], rest[0].line in after_blank and len(rest) <= place
        words = [k for k, c in enumerate(row.cells) if not (is_value(c) or MISSING.fullmatch(c))]
        label = row.cells[words[0]] if words else ""
        new = not any(label in each.cells for each in above)
        hinted = new and bool(HINT.search(label))
        sizes = {len(_stem(cell)) for cell in cells_of([*above, row], min(words, default=0))}
        # The more a row looks like a footer, the more statistics it is compared with.
        tried = 5 if hinted else 2 if apart or len(sizes) > 1 or not label.isascii() else 1
        if (
            (new and _MENTION.search(label))
            or (hinted and apart and not words[1:])
            or any(_is_odd(k, above, rest, header, apart, named) for k in words)
            or ((place < _LONG_TABLE or not rest[1:]) and _sums_up(row, rows[:place], tried))
        ):
            yield place


def _is_odd(
    k: int, above: list[Row], rest: list[Row], header: Row | None, apart: bool, named: bool
) -> bool:
    """Whether the labels of the `rest`, in column `k`, do not go on from those above.

    Where rows are `named`, as cities are, only a break in a series such as 1, 2 or A, B counts.
    """
    stems, (stem, *below) = ([*map(_stem, cells_of(rows, k))] for rows in (above, rest))
    numbers = rest[0].shape
    if len(numbers) < 2 or len(stems) < 2 or rest[0].is_comment:
        return False
    if stem in stems or below.count(stem) > 1 or (stems[-1], stem) in pairwise(ascii_uppercase):
        return False
    if k > min(numbers) and ("0" in stems or ("" in stems and header and header.cell(k))):
        return False  # a value such as <0.1, or a column of remarks
    numbered = "0" not in stem and all("0" in each or not each for each in stems)
    lettered = len(stems) > 2 and all((len(each) == 1) != (len(stem) == 1) for each in stems)
    coded = apart and len(stems) > 2 and len({*map(len, stems)}) == 1 and len(stem) != len(stems[0])
    grouped = 2 * len({*stems}) <= len(stems)
    # A footer lasts to the end, so an odd name between ordinary ones starts none.
    unlike = {*map(_style, stems)}.isdisjoint(map(_style, [stem, *below[-1:]]))
    return numbered or lettered or coded or (not named and (apart or grouped or unlike))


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


def _sums_up(row: Row, data: list[Row], tried: int) -> bool:
    """Whether it has one of the first so many of: sums, means, deviations, minima and maxima."""
    columns = [k for k, cell in enumerate(row.cells) if is_number(cell)]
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
