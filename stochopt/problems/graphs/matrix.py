"""A table of distances, with the nodes' names above it, beside it, both or neither."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from stochopt.engine.checks import quoted
from stochopt.problems.graphs.cells import NO_EDGE, as_csv, read_cost
from stochopt.problems.graphs.columns import TOTALS, counts_up, find_columns, without_comments
from stochopt.problems.graphs.headings import HEAD_ROOM, reading
from stochopt.problems.graphs.network import (
    Network,
    check_size,
    distinct,
    from_costs,
    name_key,
    tidy,
)
from stochopt.problems.tables import Row, Table, is_number

_NOTHING = re.compile(r"|x|nan?|n/a|[-−]1([.,]0*)?|[-−]?0+([.,]0*)?(e[-+]0+)?", re.IGNORECASE)
_NAME_THEM = "For distances, put the same names across and down, in words."


class Matrix(NamedTuple):
    names: list[str]
    rows: list[Row]
    """The costs alone, with the columns in the order of the rows. A row may end early."""
    notes: tuple[str, ...] = ()

    def cell(self, row: int, column: int) -> str:
        return "".join(self.rows[row].cells[column : column + 1])

    @property
    def diagonal(self) -> set[str]:
        return {self.cell(node, node) for node in range(len(self.rows))}


def find_matrix(table: Table) -> Matrix | None:
    if found := _find(table):
        return found
    line, cells = table.rows[-1]
    if cells[0].casefold().rstrip(":") in TOTALS and (
        found := _find(replace(table, rows=table.rows[:-1]))
    ):
        return found._replace(
            notes=(*found.notes, f"Line {line}, {quoted(cells[0])}, was left out.")
        )
    return None


def _find(table: Table) -> Matrix | None:
    every, bare = table.rows, without_comments(table.rows)
    if len(bare) < len(every):  # a node's name may start with #, and so may the header
        for first, rest in _beginnings(every):
            named = _named_twice(first, rest, table.delimiter)
            if named and (first.is_comment or not all(map(_is_cost, named.names))):
                return named
    for first, rest in _beginnings(bare):
        if named := _named_twice(first, rest, table.delimiter):
            return named
        if found := _by_diagonal(None, [first, *rest]) or _by_diagonal(first, rest):
            return found if len(found.rows) > 3 or _has_no_other_reading(found, table) else None
    return None


def _beginnings(rows: list[Row]) -> Iterator[tuple[Row, list[Row]]]:
    """Each row that has only titles above it, with the rows below."""
    for place, (first, second) in enumerate(pairwise(rows[:HEAD_ROOM])):
        yield first, rows[place + 1 :]
        width, numbers = len(first.cells), sum(map(is_number, first.cells))
        if 1 < width == len(second.cells) and (numbers or width <= 3):
            return
        if numbers > 1 and all(map(_is_cost, first.cells[1:])):
            return


def read_matrix(table: Table, matrix: Matrix, max_nodes: int) -> Network:
    names, rows, notes = matrix
    if names[-1].casefold().rstrip(":") in TOTALS:
        notes += (f"The row and the column {quoted(names[-1])} were left out.",)
        names, rows = names[:-1], [Row(line, cells[: len(rows) - 1]) for line, cells in rows[:-1]]
    size = len(rows)
    check_size(size, max_nodes)
    costs = np.full((size, size), np.nan)
    for node, (line, cells) in enumerate(rows):
        if len(cells) > size:
            raise ValueError(f"Line {line} has {len(cells)} costs for {size} nodes.")
        for other, cell in enumerate(cells):
            if cell and other != node:
                costs[node, other] = read_cost(table, cell, line)
    if not _is_idle(Matrix(names, rows)):
        notes += ("The costs on the diagonal, from a node to itself, were left out.",)
    # A road atlas fills in just one triangle.
    if any(np.isnan(half[np.triu_indices(size, 1)]).all() for half in (costs, costs.T)):
        costs = np.fmin(costs, costs.T)
    elif len(lone := np.argwhere(np.isnan(costs) & (costs.T > 0) & np.isfinite(costs.T))):
        tail, head = (quoted(names[node]) for node in lone[0])
        notes += (f"A blank, as from {tail} to {head}, was read as no edge in that direction.",)
    costs[np.isnan(costs)] = np.inf
    network = from_costs(distinct(map(tidy, names)), costs)
    clean = ([name, *row] for name, row in zip(network.names, network.costs.tolist(), strict=True))
    return replace(network, text=as_csv(["", *network.names], clean), notes=notes + network.notes)


def _named_twice(header: Row, rows: list[Row], delimiter: str) -> Matrix | None:
    """The same names across and down, in any order."""
    size = len(rows)
    if not 2 <= size <= len(header.cells):
        return None
    margin = max(len(header.cells) - size - 1, 0)
    corner = "".join(header.cells[-size - 1 : -size])
    names = ["".join(row.cells[margin : margin + 1]) for row in rows]
    across, down = ([name_key(name) for name in side] for side in (header.cells[-size:], names))
    matrix = Matrix(names, [Row(line, cells[margin + 1 :]) for line, cells in rows])
    if not all(across):
        return None
    if sorted(across) != sorted(down):
        _check_names_match(matrix, across, down)
        return None
    if all(map(_is_cost, names)):
        # Numbers may match by chance, and in a symmetric table with no names they always do.
        if any(cell for row in rows for cell in row.cells[:margin]):
            return None
        if across != down or len(header.cells) == size:
            if size == 2 or len(set(down)) < size or is_number(corner):
                return None
            if not _is_idle(_reordered(matrix, across, down)):
                return None
        elif _is_cost(corner) and (corner or matrix.diagonal == {""}):
            return _numbered_or_bare(matrix, header, rows, corner, margin)
    if delimiter == " ":
        _check_aligned(matrix.rows)
    if across == down:
        return matrix
    if len(set(down)) < size:
        raise ValueError(f"Line {header.line}: a name is repeated, so no row has its own column.")
    return _reordered(matrix, across, down)


def _reordered(matrix: Matrix, across: list[str], down: list[str]) -> Matrix:
    order, size = [across.index(name) for name in down], len(down)
    rows = [
        Row(line, [matrix.cell(node, column) for column in order] + cells[size:])
        for node, (line, cells) in enumerate(matrix.rows)
    ]
    return matrix._replace(rows=rows)


def _numbered_or_bare(
    named: Matrix, header: Row, rows: list[Row], corner: str, margin: int
) -> Matrix | None:
    size, names = len(rows), named.names
    if size == 2:
        return None
    if not corner and counts_up(names):
        return named
    could_name = len(set(names)) == size and all(map(str.isdecimal, names))
    if could_name and (counts_up(names) or not corner):
        raise ValueError(
            f"Line {header.line} could name {size} nodes, or hold the distances from the first "
            f"of {size + 1}. {_NAME_THEM}"
        )
    return _bare([Row(line, cells[margin:]) for line, cells in (header, *rows)])


def _bare(rows: list[Row]) -> Matrix:
    note = f"Read as the distances between {len(rows):,} nodes, numbered from 1."
    return Matrix([str(node + 1) for node in range(len(rows))], rows, (note,))


def _by_diagonal(header: Row | None, rows: list[Row]) -> Matrix | None:
    """A square of numbers in which no node is any distance from itself."""
    if (size := len(rows)) < 2 or (header and len(header.cells) < size):
        return None
    width = max(len(row.cells) for row in rows)
    margin = min(next(k for k, cell in enumerate(row.cells) if cell) for row in rows[:HEAD_ROOM])
    across = header.cells[-size:] if header else []
    if header and len(header.cells) > max(width, size + 1):
        return None
    if across and not (all(across) and _are_names(across, size)):
        return None
    down = ["".join(row.cells[margin : margin + 1]) for row in rows]
    for beside in (True, False):
        if not size - 1 <= (columns := width - margin - beside) <= size:
            continue
        matrix = _bare([Row(line, cells[margin + beside :]) for line, cells in rows])
        filled = [cell for row in matrix.rows[:HEAD_ROOM] for cell in row.cells if cell]
        if (
            (columns == size or matrix.diagonal == {""})
            and (not beside or (all(down) and _are_names(down, size)))
            and any(map(is_number, filled))
            and 10 * sum(map(_is_cost, filled)) >= 9 * len(filled)  # a slip is reported later
            and _is_idle(matrix)
        ):
            return _with_names(matrix, across, down if beside else [])
    return None


def _with_names(matrix: Matrix, across: list[str], down: list[str]) -> Matrix:
    """R and pandas number a side that has no names: 1, 2, 3 or V1, V2, V3."""
    sides = [side for side in (down, across) if side]
    own = [side for side in sides if not counts_up([name.lstrip("VX") for name in side])]
    if len(own) == 2:
        note = "The names across differ from those down, and were taken to be in the same order."
        return Matrix(down, matrix.rows, (note,))
    return Matrix((own or sides)[0], matrix.rows) if sides else matrix


def _are_names(cells: list[str], size: int) -> bool:
    return not all(map(_is_cost, cells)) or (size > 2 and counts_up(cells))


def _is_cost(cell: str) -> bool:
    return is_number(cell) or _is_nothing(cell)


def _is_nothing(cell: str) -> bool:
    return cell.casefold() in NO_EDGE or bool(_NOTHING.fullmatch(cell))


def _is_idle(matrix: Matrix) -> bool:
    """Whether the diagonal has only noughts or blanks, or one filler such as 9999."""
    diagonal = matrix.diagonal
    if all(map(_is_nothing, diagonal)):
        return True
    return len(diagonal) == 1 and bool(re.fullmatch(r"9{3,}|10{3,}", min(diagonal)))


def _has_no_other_reading(matrix: Matrix, table: Table) -> bool:
    """Two or three rows may as well be cities or edges. Raises ValueError if that is in doubt."""
    size = len(matrix.rows)
    pairs = [(matrix.cell(a, b), matrix.cell(b, a)) for a in range(size) for b in range(a)]
    try:
        columns = find_columns(table)
    except ValueError:
        numbered = counts_up([matrix.cell(node, 0) for node in range(size)])
        return size == 3 and not numbered and all(_is_cost(cell) for pair in pairs for cell in pair)
    positive = all(not _is_nothing(cell) and cell[0] != "-" for pair in pairs for cell in pair)
    symmetric = all(there == back for there, back in pairs)
    if positive and (not columns.headed or (size == 3 and symmetric)):
        raise ValueError(
            f"Line {matrix.rows[0].line}: the rows could be the distances between {size} nodes, or "
            f"{reading(columns.roles)}. {_NAME_THEM} Otherwise use a header such as name, x, y."
        )
    return False


def _check_names_match(matrix: Matrix, across: list[str], down: list[str]) -> None:
    """Where most names match, the rest are slips, unless the diagonal shows which is which."""
    shared = {name for name in set(across) & set(down) if not _is_cost(name)}
    moved = any(a != b and a in shared for a, b in zip(across, down, strict=True))
    is_matrix = len(shared) > max(len(down) / 2, 1) and all(map(_is_cost, matrix.rows[0].cells))
    if is_matrix and (moved or not _is_idle(matrix)):
        for name, key, row in zip(matrix.names, down, matrix.rows, strict=True):
            if key not in across:
                raise ValueError(f"Line {row.line}: no column is headed {quoted(name)}.")


def _check_aligned(rows: list[Row]) -> None:
    """Between spaces a blank cell cannot be seen, except at the end of a lower triangle's row."""
    lengths = [len(row.cells) for row in rows]
    if not any(lengths == list(range(first, first + len(rows))) for first in (0, 1)):
        for line, cells in rows:
            if len(cells) < len(rows):
                raise ValueError(
                    f"Line {line} has {len(cells)} costs for {len(rows)} nodes. "
                    "Fill every cell, with - for no edge, or separate the columns by commas."
                )
