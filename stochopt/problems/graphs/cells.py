"""Coordinates and costs in a table's cells, and the clean table that a link carries."""

import csv
import io
import math
from collections.abc import Iterable, Sequence

from stochopt.engine.checks import quoted
from stochopt.problems.graphs.network import LARGEST
from stochopt.problems.tables import Table, cell_text

NO_EDGE = {"inf", "infinity", "∞", "-", "–", "—"}


def read_number(table: Table, cell: str, line: int, what: str, largest: float = LARGEST) -> float:
    if not cell:
        raise ValueError(f"Line {line}: {what} is missing.")
    value = table.number(cell, line)
    if not abs(value) <= largest:
        raise ValueError(
            f"Line {line}: {what} must be a finite number within ±{largest:g}, not {quoted(cell)}."
        )
    return value


def read_cost(table: Table, cell: str, line: int) -> float:
    """It may be −1, which `from_costs` takes for no edge."""
    if cell.casefold() in NO_EDGE:
        return math.inf
    if (cost := read_number(table, cell, line, "the cost")) < 0 and cost != -1:
        raise ValueError(f"Line {line}: the cost {quoted(cell)} is negative.")
    return cost


def as_csv(header: list[str], rows: Iterable[Sequence[object]]) -> str:
    """The first line leaves no doubt about the delimiter."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(header)
    for row in rows:
        writer.writerow(map(cell_text, row))
    return f"sep=,\n{text.getvalue()}"
