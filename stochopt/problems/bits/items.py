"""A user's items, from a table with a name, a weight and a value in each row."""

import os
import re
import warnings
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from stochopt.engine.checks import quoted
from stochopt.engine.spaces.bits import MAX_BITS
from stochopt.problems.bits.knapsack import Items
from stochopt.problems.graphs.cells import as_csv, read_number
from stochopt.problems.graphs.columns import TOTALS, fitted, with_whole_names, without_comments
from stochopt.problems.graphs.headings import HEAD_ROOM, listing, words_of
from stochopt.problems.graphs.network import tidy
from stochopt.problems.kind import FOLDER_VARIABLE
from stochopt.problems.link_text import for_link, from_link
from stochopt.problems.tables import Row, Table, gunzipped, is_number, read_file, read_table

PACKED, FILE = "items:", "items="
# In English, Czech and Polish, without accents.
_HEADINGS = {
    "weight": "weight weights w mass size volume kg vaha hmotnost waga masa",
    "value": "value values v profit price worth utility benefit hodnota cena wartosc zysk",
    "name": "name names item items thing object nazev predmet polozka vec nazwa przedmiot",
}
_CAPACITY = re.compile(
    r"#? ?(?:capacity|kapacita|nosnost|pojemność) ?(?:[(\[].*[)\]])?[ :=]*([-−+\d].*)?", re.I
)
_WANTED = "Head the columns name, weight and value."


def read_items(data: bytes | str, capacity: float | None = None) -> Items:
    """A row such as `capacity, 15` may stand above or below. The argument takes its place."""
    table = read_table(gunzipped(data), most=MAX_BITS + 2 * HEAD_ROOM)
    rows, stated = _without_capacity(table)
    roles, rows, notes = _columns(rows, table.delimiter)
    if rows and (label := next(filter(None, rows[-1].cells)).casefold().rstrip(":")) in TOTALS:
        notes.append(f"Line {rows.pop().line}, {quoted(label)}, was left out.")
    if not rows or len(rows) > MAX_BITS or len(table.rows) == MAX_BITS + 2 * HEAD_ROOM:
        raise ValueError(f"The table must have from 1 to {MAX_BITS:,} items.")

    weights, values = (
        np.array([_amount(table, cells[roles[role]], line, role) for line, cells in rows])
        for role in ("weight", "value")
    )
    given = (tidy(row.cells[roles["name"]]) if "name" in roles else "" for row in rows)
    names = tuple(name or str(number) for number, name in enumerate(given, 1))
    if not (capacity := capacity or stated):
        capacity = float(f"{weights.sum() / 2:.12g}") or 1.0
        notes.append(f"No row gives the capacity, so it is half of the total weight: {capacity:g}.")
    return Items(weights, values, capacity, names, (*table.notes, *notes))


def _amount(table: Table, cell: str, line: int, what: str) -> float:
    if (number := read_number(table, cell, line, f"the {what}")) < 0:
        raise ValueError(f"Line {line}: the {what} {quoted(cell)} is negative.")
    return number


def _without_capacity(table: Table) -> tuple[list[Row], float | None]:
    rows, capacity = [], None
    for row in table.rows:
        found = [_CAPACITY.fullmatch(cell) for cell in row.cells]
        rest = (match[1] if match else cell for match, cell in zip(found, row.cells, strict=True))
        cells = [cell for cell in rest if re.search(r"\d", cell or "")] if any(found) else []
        if not cells:
            rows.append(row)
        elif capacity or len(cells) > 1:
            raise ValueError(f"Line {row.line}: the capacity must be one number, given once.")
        elif not (capacity := _amount(table, cells[0], row.line, "capacity")):
            raise ValueError(f"Line {row.line}: the capacity must be above 0.")
    return rows, capacity


def _columns(rows: list[Row], delimiter: str) -> tuple[dict[str, int], list[Row], list[str]]:
    """The column of each role, the rows of the items, and what had to be assumed."""
    for place, (line, cells) in enumerate(rows[:HEAD_ROOM]):
        if delimiter == " ":
            cells = [cell for cell in cells if not re.fullmatch(r"#|[(\[].*[)\]]", cell)]
        if not (roles := _roles(cells, line)):
            continue
        below = [row for row in without_comments(rows[place + 1 :]) if row.cells != cells]
        spare = [k for k, cell in enumerate(cells) if cell and k not in roles.values()]
        notes = []
        if "name" not in roles and spare:
            roles["name"] = spare.pop(0)
            notes.append(f"The column {quoted(cells[roles['name']])} was read as the names.")
        if spare:
            notes.append(f"Left out {listing(cells[k] for k in spare)}. Each row is one item.")
        if delimiter == " " and roles.get("name") == 0 and len(cells) == 3:
            below = with_whole_names(below)
        return roles, fitted(below, len(cells), delimiter), notes

    rows = without_comments(rows)
    rows = with_whole_names(rows) if delimiter == " " else rows
    if not rows:
        raise ValueError("There is nothing to read: no items.")
    line, cells = rows[0]
    if len(cells) not in (2, 3) or not all(map(is_number, cells[-2:])):
        raise ValueError(f"Line {line}: {quoted(' | '.join(cells))} was not understood. {_WANTED}")
    order = ("name", "weight", "value")[-len(cells) :]
    note = f"With no header, the columns were read as {', '.join(order)}."
    return {role: k for k, role in enumerate(order)}, fitted(rows, len(cells), delimiter), [note]


def _roles(cells: list[str], line: int) -> dict[str, int] | None:
    """None if the row is no header."""
    found: dict[str, list[int]] = {}
    for column, cell in enumerate(cells):
        words = set(words_of(re.sub(r"[(\[].*", "", cell)))
        fitting = [role for role, known in _HEADINGS.items() if words & {*known.split()}]
        if fitting and fitting[:2] != ["weight", "value"]:
            found.setdefault(fitting[0], []).append(column)
    if not {"weight", "value"} <= found.keys() or any(map(is_number, cells)):
        return None
    for role in ("weight", "value"):
        if len(found[role]) > 1:
            both = listing(cells[column] for column in found[role])
            raise ValueError(f"Line {line}: each of {both} could be the {role}. Keep just one.")
    return {role: columns[0] for role, columns in found.items()}


def as_text(items: Items) -> str:
    """A clean table that reads as these items."""
    rows = zip(items.weights.tolist(), items.values.tolist(), items.names, strict=True)
    return as_csv(["weight", "value", "name"], [*rows, ("capacity", items.capacity)])


def as_setting(items: Items) -> str:
    """The `function` that carries the items in a link."""
    if not (packed := for_link(as_text(items), PACKED, "")).startswith(PACKED):
        raise ValueError(
            "The table is too long for a link. Shorten the names, or round the numbers."
        )
    return packed


def items_named(function: str, capacity: float | None) -> Items:
    """Those that a link carries or, for a command, those of a file."""
    if (function := function.strip()).startswith(PACKED):
        return read_items(from_link(function.removeprefix(PACKED), "table of items"), capacity)
    if not (folder := os.environ.get(FOLDER_VARIABLE)):
        raise ValueError(f"{FILE}PATH works on the command line only.")
    return items_of(
        Path(folder, Path(function.removeprefix(FILE).strip('"')).expanduser()), capacity
    )


def items_of(source: Any, capacity: float | None) -> Items:
    """From a file, the text of one, or a DataFrame. What was assumed becomes a warning."""
    if hasattr(source, "to_csv"):
        source = as_csv([str(name) for name in source.columns], source.to_numpy(object).tolist())
    if not isinstance(source, str | PathLike):
        raise ValueError(f"items must be a file, its text or a DataFrame, not {quoted(source)}.")
    is_text = isinstance(source, str) and "\n" in source
    items = read_items(str(source) if is_text else read_file(source), capacity)
    for note in items.notes:
        warnings.warn(note, stacklevel=2)
    return items
