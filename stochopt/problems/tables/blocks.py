"""Which lines below the headings are the table. A second block of rows is a question."""

import re
from itertools import pairwise

import numpy as np

from stochopt.engine.checks import listed, quoted
from stochopt.problems.tables.choices import Question
from stochopt.problems.tables.numbers import MISSING, Numbers, is_number
from stochopt.problems.tables.sheet import Row, is_value

# In English, Czech, Polish and German. The lesser words may also be names, such as Max or SE.
_WORD = (
    r"(?:sub)?totals?|sums?|means?|averages?|avg|median|deviation|std?\.? ?dev|celkem|součet"
    r"|průměr|odchylka|suma|razem|średnia|odchylenie|summe|gesamt|mittelwert|standardabweichung"
)
_LESSER = r"grand|values?|standard|error|std?|s\.?[de]\.?m?|min|max|count|n|směrodatná"
SUMMARY = re.compile(rf"(?:(?:{_LESSER})\W+)?(?:{_WORD})(?:\W+(?:{_LESSER}))?\W*", re.IGNORECASE)
_MENTION, _HINT = (re.compile(rf"\b(?:{each})\b", re.I) for each in (_WORD, f"{_WORD}|{_LESSER}"))


def find_rows(
    rows: list[Row], usual: frozenset[int], header: Row | None, chosen: bool
) -> list[Row]:
    """`usual` is the shape of most. If the user has `chosen` the lines, there is no question."""
    data: list[Row] = []
    starts, parted, summed = [], False, False
    tagged = chosen or all(row.cells[0][:1] == "#" for row in rows)
    for place, (row, after) in enumerate(pairwise(rows + rows[-1:])):
        own, label = row.shape, next((c for c in row.cells if c and not is_value(c)), "")
        apart, last = row.line > rows[place - 1].line + 1, place >= len(rows) - 10
        struck = label[:1] == "#" and 0 in usual - own and not MISSING.fullmatch(label)
        if row.is_comment or struck:
            # `#A1,2,4` may be a row with a label, or one that was commented out.
            labelled = usual <= own and label[:2].strip() != "#"
            if not (labelled and (tagged or re.search(r"\d", label))):
                parted |= apart and 0 in usual
                continue
            parted |= not tagged
        if re.fullmatch(r":?[-=_]{3,}:?", row.cells[-1]) and not own:
            continue
        if (header and row.cells == header.cells) or not (own or _is_unfilled(row, usual, apart)):
            parted = True
            continue
        if data and not chosen and not MISSING.fullmatch(label or "0"):
            alone = sum(map(bool, row.cells)) == len(own) + 1
            if (alone and SUMMARY.fullmatch(label)) or (summed and _HINT.search(label)):
                parted = summed = True
                continue
            if parted and label and not usual <= own:
                continue  # a note under the table
            parted |= last and _may_be_a_footer(row, label, data, apart)
            if row.line > data[-1].line + 1 and usual - {min(usual)}:  # a second run starts again
                old, new = ([r.cell(min(usual)) for r in two] for two in (data[:2], (row, after)))
                parted |= old == new and len({*new}) == 2
        starts += [len(data)] * (not data or (parted and not chosen))
        data.append(row)
        parted = summed = False
    if not data:
        raise ValueError("No row of the table has numbers.")
    if starts[1:]:
        blocks = [data[a:b] for a, b in zip(starts, [*starts[1:], None], strict=True)]
        spans = {f"{b[0].line}-{b[-1].line}": f"those from {quoted(b[0].text, 24)}" for b in blocks}
        answers = dict([*spans.items()][:4]) | ({",".join(spans): "all"} if len(spans) < 30 else {})
        doubt = f"The rows fall into blocks, on lines {listed([*spans], 4)}. Which are the table?"
        raise Question(doubt, "lines", answers)
    return data


def _is_unfilled(row: Row, usual: frozenset[int], apart: bool) -> bool:
    """Whether a row with no numbers belongs to the table, as `A,B,far` and `C,n/a,n/a` do."""
    words, width = sum(not MISSING.fullmatch(row.cell(k)) for k in usual), len(row.cells)
    named = 0 not in usual and all(map(row.cell, range(min(usual)))) and ":" not in row.label
    if words:
        return named and not apart and words == 1 and width > max(usual)
    return width > min(usual) or (named and not apart and (width > 1 or " " not in row.label))


def _may_be_a_footer(row: Row, label: str, data: list[Row], apart: bool) -> bool:
    """By its label, or because it has the sums or the means of the columns above."""
    column = row.cells.index(label) if label else 0
    lengths = {0 if is_value(cell := each.cell(column)) else len(cell) for each in data[-99:]}
    alike = (0 if is_value(row.cells[column]) else len(label)) in lengths
    if _MENTION.search(label) or (apart and not alike and len(lengths) == 1 < len(data) - 1):
        return not any(each.cell(column) == label for each in data[-99:])
    columns = [k for k, cell in enumerate(row.cells) if is_number(cell)]
    hinted = bool(_HINT.search(label))
    odd = apart or lengths != {len(label)} or not label.isascii()
    if len(data) < 3 or not (hinted or (odd and columns[1:])):
        return False
    number = Numbers(decimal="comma" if "," in "".join(map(row.cell, columns)) else "point")
    fits = np.ones(2 + 3 * hinted, bool)
    for k in columns:
        *above, own = (number(r.cell(k), 0) for r in (*data, row) if is_number(r.cell(k)))
        with np.errstate(all="ignore"):
            spread = np.std(values := (above or [0]) * (1 + (len(above) < 2)), ddof=1)
            known = np.array([sum(values), np.mean(values), spread, min(values), max(values)])
            fits &= np.abs(known - own)[: len(fits)] < spread / 100
    return bool(columns and fits.any())
