"""A table of distances, with the nodes' names above it, beside it, both or neither."""

import re
from collections.abc import Iterator
from itertools import product

from stochopt.engine.checks import quoted
from stochopt.problems.graphs.columns import counts_up
from stochopt.problems.graphs.network import name_key
from stochopt.problems.tables.choices import Question
from stochopt.problems.tables.footers import SUMMARY
from stochopt.problems.tables.numbers import is_number
from stochopt.problems.tables.sheet import Row, Sheet
from stochopt.problems.tables.table import Table

NO_EDGE = re.compile(r"inf|infinity|[∞–—-]", re.IGNORECASE)
_NOTHING = re.compile(rf"{NO_EDGE.pattern}||x|nan?|n/a|([-−]1|[-−]?0+)([.,]0*)?(e[-+]0+)?", re.I)


def find_matrix(sheet: Sheet) -> Table | None:
    """Its headings are the nodes' names, and its rows have the costs alone, in the same order."""
    tops = (True, False) if sheet.choices.header is None else (sheet.choices.header > 0,)
    for rows in _extents(sheet):
        found = [m for way in product(tops, (True, False)) if (m := _square(sheet, rows, *way))]
        if found and found[0].header and not found[-1].header:
            named, (line, (corner, *_)) = found[0], rows[0]
            numbered = not corner and (counts_up(named.headings) or diagonal(named) != {""})
            if _is_cost(corner) and not numbered:
                answers = {str(line): f"{len(named.rows)} nodes", "0": f"{len(rows)} nodes"}
                raise Question(f"Line {line} could be names, or distances.", "header", answers)
        if found:
            return found[0]
    return None


def _extents(sheet: Sheet) -> Iterator[list[Row]]:
    """The rows without any titles, footers or comments. A name may start with # too."""
    header = sheet.choices.header
    every = [row for row in sheet.rows if row.line == header] + sheet.body
    for rows in ([row for row in every if not row.is_comment], every):
        end, widest = len(rows), max((len(row.cells) for row in rows), default=0)
        while end and (SUMMARY.fullmatch(rows[end - 1].label) or not rows[end - 1].shape):
            end -= 1
        titles = next((k for k, row in enumerate(rows[:50]) if header or len(row.shape) > 1), 50)
        for start, stop in product(range(titles + 1), range(end, len(rows) + 1)[:10]):
            if 2 <= stop - start <= widest + 2:
                yield rows[start:stop]


def _square(sheet: Sheet, rows: list[Row], top: bool, side: bool) -> Table | None:
    """The table with names at the `top` or at the `side`, if that fits."""
    header, body = rows[0] if top else None, rows[top:]
    size, margin = len(body), min(row.cells.index(row.label) for row in body)
    if size < 2 or (header and not size <= len(header.cells) <= size + margin + 1):
        return None
    across, down = rows[0].cells[-size:] * top, [row.cell(margin) for row in body] * side
    costs = [Row(line, cells[margin + side :]) for line, cells in body]
    if not (top or costs[0].cells) and all(_NOTHING.fullmatch(r.cells[-1]) for r in body[1:]):
        return None  # a title, over a triangle that has its diagonal
    keys, order = [*map(name_key, across)], [*map(name_key, down)]
    same = top and sorted(keys) == sorted(order) and (keys == order or len({*keys}) == size)
    if same and keys != order:
        places = [keys.index(key) for key in order]
        costs = [Row(row.line, [*map(row.cell, places), *row.cells[size:]]) for row in costs]
    # R and pandas number a side that has no names: 1, 2, 3 or V1, V2, V3.
    sides = [names for names in (down, across) if names]
    own = [names for names in sides if same or not counts_up([n.lstrip("VX") for n in names])]
    table = Table(sheet, header, [*own, *sides, [str(k + 1) for k in range(size)]][0], costs)
    if not all(across + down) or (same and (sheet.choices.header or not all(map(_is_cost, down)))):
        return table if all(across + down) else None
    filled, width = [c for r in costs[:50] for c in r.cells if c], max(len(r.cells) for r in costs)
    numbered = same and len({*keys}) == size > 2 and all(map(str.isdecimal, keys))
    numbered = numbered and not any(c and _is_cost(c) for c in rows[0].cells[:-size])
    are_names = (not all(map(_is_cost, s)) or (size > 2 and counts_up(s)) for s in sides)
    square = width == size or (width == size - 1 and diagonal(table) == {""})
    numeric = any(map(is_number, filled)) and sum(map(_is_cost, filled)) >= 0.9 * len(filled)
    if not (square and numeric and (numbered or all(are_names))):
        return None
    if own[1:] and not same:
        shared = {*keys} & {*order}
        moved = any(a != b and a in shared for a, b in zip(keys, order, strict=True))
        if len(shared) > size / 2 and (moved or not is_idle(table)):
            row = next((r for r in body if name_key(r.label) not in shared), body[-1])
            raise ValueError(f"Line {row.line}: no column is headed {quoted(row.label)}.")
        table.notes.append("The names across differ from those down, and were paired in order.")
    return table if is_idle(table) or (not sides and size > 3 and is_symmetric(table)) else None


def _is_cost(cell: str) -> bool:
    return is_number(cell) or bool(_NOTHING.fullmatch(cell))


def diagonal(table: Table) -> set[str]:
    return {row.cell(node) for node, row in enumerate(table.rows)}


def is_idle(table: Table) -> bool:
    """Whether the diagonal has only noughts or blanks, or one filler such as 9999."""
    filler = re.fullmatch(r"9{3,}|10{3,}", " ".join(cells := diagonal(table)))
    return bool(filler) or all(map(_NOTHING.fullmatch, cells))


def is_symmetric(table: Table) -> bool:
    """And with a real cost between every two nodes."""
    pairs = ((r.cell(b), table.rows[b].cell(a)) for a, r in enumerate(table.rows) for b in range(a))
    return all(a == b and not _NOTHING.fullmatch(a) and a[0] != "-" for a, b in pairs)
