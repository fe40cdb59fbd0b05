"""A user's items, from a table with a name, a weight and a value in each row."""

from os import PathLike
from typing import Any

import numpy as np

from stochopt.engine.checks import quoted
from stochopt.engine.spaces.bits import MAX_BITS
from stochopt.problems.bits.capacity import capacity_of, without_capacity
from stochopt.problems.bits.knapsack import Items
from stochopt.problems.graphs.network import tidy
from stochopt.problems.kind import named_file
from stochopt.problems.link_text import for_link, from_link
from stochopt.problems.tables.choices import CARRIED, Choices
from stochopt.problems.tables.files import read_file
from stochopt.problems.tables.layout import by_role, find_table
from stochopt.problems.tables.numbers import as_csv, is_number
from stochopt.problems.tables.sheet import read_sheet
from stochopt.problems.tables.table import Table, report

PACKED, FILE = "items:", "items="
ROLES = ("name", "weight", "value")
# In English, Czech, Polish and German, without accents.
_HEADINGS = {
    "weight": "weight|w|wt|mass|size|volume|kg|vaha|hmotnost|waga|masa|gewicht",
    "value": "value|v|val|p|profit|price|worth|utility|benefit|hodnota|cena|wartosc|zysk|wert",
    "name": "name|item|thing|object|nazev|predmet|polozka|vec|nazwa|przedmiot",
}
_MOST_ROWS = MAX_BITS + 100


def read_items(
    data: bytes | str, capacity: float | None = None, choices: Choices | None = None
) -> Items:
    """The argument `capacity` takes the place of the table's own."""
    whole = read_sheet(data, choices, _MOST_ROWS)
    sheet, stated = without_capacity(whole, bool(capacity))
    table = find_table(sheet, lambda row: {*ROLES[1:]} <= {*by_role(row, _HEADINGS, ROLES)})
    if len(table.rows) > MAX_BITS or len(whole.rows) == _MOST_ROWS:
        raise ValueError(f"The table must have from 1 to {MAX_BITS:,} items.")
    roles = _roles(table)
    amounts = {role: table.column(roles[role], f"the {role}") for role in ("weight", "value")}
    weights, values = map(np.array, amounts.values())
    for place in np.flatnonzero((weights < 0) | (values < 0)):
        raise ValueError(f"Line {table.rows[place].line}: a weight or a value is negative.")
    names = tuple(map(tidy, table.names(roles.get("name"))))
    half = float(f"{weights.sum() / 2:.12g}") or 1.0
    capacity = capacity or capacity_of(table, roles, stated, half)
    used = {k: (role, amounts.get(role, names)) for role, k in roles.items()}
    reading = table.reading(used, f"{{}}; capacity {capacity:.12g}")
    return Items(weights, values, capacity, names, reading)


def _roles(table: Table) -> dict[str, int]:
    headings, first, roles = table.headings, table.rows[0], {}
    if {"weight", "value"} <= (found := by_role(headings, _HEADINGS, ROLES)).keys():
        for role, other in (("weight", "value"), ("value", "weight")):
            if len(columns := {*found[role]} - {*found[other]}) != 1:  # value/weight is neither
                raise table.unclear(doubt=f"which column is the {role}?")
            roles[role] = columns.pop()
        spare = [k for k, heading in enumerate(headings) if heading and k not in roles.values()]
        roles |= {"name": min(spare, key=lambda k: k not in found.get("name", ()))} if spare else {}
        table.note_unused(roles.values())
        return roles
    order = ROLES[-len(filled := [k for k, cell in enumerate(first.cells) if cell]) :]
    # Collections of benchmarks put the capacity above the items, and differ in their order.
    bare = any(all(map(is_number, row.cells)) for row in table.left_out)
    if any(headings) or bare or len(filled) > 3 or not all(map(is_number, first.cells[-2:])):
        orders = (",".join(order), ",".join((*order[:-2], "value", "weight")))
        raise table.unclear(dict.fromkeys(orders if len(headings) <= 3 else (), ""))
    table.notes.append(f"With no headings, the columns were read as {', '.join(order)}.")
    return dict(zip(order, filled, strict=True))


def as_text(items: Items) -> str:
    """A clean table that reads as these items."""
    rows = zip(items.weights.tolist(), items.values.tolist(), items.names, strict=True)
    return as_csv(["weight", "value", "name"], [*rows, ("capacity", items.capacity)])


def as_setting(items: Items) -> str:
    """The `function` that carries the items in a link."""
    if not (packed := for_link(as_text(items), PACKED, "")).startswith(PACKED):
        raise ValueError("The table is too long for a link. Shorten its names or numbers.")
    return packed


def items_named(function: str, capacity: float | None, choices: Choices) -> Items:
    """Those that a link carries or, for a command, those of a file."""
    if (function := function.strip()).startswith(PACKED):
        text = from_link(function.removeprefix(PACKED), "table of items").decode(errors="replace")
        return read_items(text, capacity, CARRIED)
    return items_of(named_file(function, FILE), capacity, choices)


def items_of(source: Any, capacity: float | None, choices: Choices) -> Items:
    """From a file, the text of one, or a DataFrame. What was assumed becomes a warning."""
    if hasattr(source, "to_csv"):
        source = as_csv([*map(str, source.columns)], source.to_numpy(object).tolist())
    if not isinstance(source, str | PathLike):
        raise ValueError(f"items must be a file, its text or a DataFrame, not {quoted(source)}.")
    is_text = isinstance(source, str) and "\n" in source
    items = read_items(str(source) if is_text else read_file(source), capacity, choices)
    report(items.reading)
    return items
