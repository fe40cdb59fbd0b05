"""From a user's file or pasted text to a network."""

from dataclasses import replace
from typing import Any

import numpy as np

from stochopt.engine import Array
from stochopt.engine.checks import quoted
from stochopt.problems.graphs import network as networks
from stochopt.problems.graphs.columns import counts_up, find_roles, kinds_named
from stochopt.problems.graphs.matrix import NO_EDGE, find_matrix, is_idle, is_symmetric
from stochopt.problems.graphs.network import MAX_NODES, Network, check_size, name_key, tidy
from stochopt.problems.graphs.tsplib import is_tsplib, read_tsplib
from stochopt.problems.tables.choices import Choices, Question
from stochopt.problems.tables.files import decode, gunzipped
from stochopt.problems.tables.footers import SUMMARY
from stochopt.problems.tables.layout import find_table
from stochopt.problems.tables.numbers import LARGEST, Numbers, as_csv
from stochopt.problems.tables.sheet import Row, cells_of, is_workbook, read_sheet
from stochopt.problems.tables.table import Table

_SPARE_ROWS = 5000
_YES = {"yes", "y", "true", "1", "x", "ano", "pravda", "tak", "prawda"}
_NO = {"no", "n", "false", "0", "", "ne", "nepravda", "nie", "fałsz"}


def read_network(
    data: bytes | str, most: int = MAX_NODES, one_way: bool = False, choices: Choices | None = None
) -> Network:
    """At `most` so many nodes. With `one_way`, a listed edge leads in one direction only."""
    data, choices = gunzipped(data), choices or Choices()
    if not is_workbook(data) and is_tsplib(text := decode(data, choices.encoding)[0]):
        return read_tsplib(text, most)
    sheet = read_sheet(data, choices, most_rows := most**2 + _SPARE_ROWS)
    if len(sheet.rows) == most_rows:
        raise ValueError(f"The table has more rows than the limit of {most:,} nodes allows.")
    matrix = find_matrix(sheet) if (given := choices.columns) in (None, "distances") else None
    labels = {row.label for row in sheet.rows[:60] if not row.label.isdecimal()}
    twice = matrix and matrix.header and {*matrix.headings} <= labels & {*matrix.header.cells}
    triangle = matrix and [len(row.cells) for row in matrix.rows] == [1, 2, 3]
    if matrix and (given or twice or triangle or len(matrix.rows) > 3):
        return _distances(matrix, most)
    # Two or three rows of distances may as well be cities or edges.
    try:
        roles = find_roles(table := find_table(sheet, lambda cells: len(kinds_named(cells)), 1))
    except ValueError:
        if matrix and matrix.rows[2:] and not counts_up(cells_of(matrix.rows, 0)):
            return _distances(matrix, most)
        raise
    if matrix and is_symmetric(matrix) and (matrix.rows[2:] or not kinds_named(table.headings)):
        answers = {"distances": "", ",".join(sorted(roles, key=roles.__getitem__)): ""}
        raise Question("The rows could be a table of distances, or not.", "columns", answers)
    return _edges(table, roles, most, one_way) if "from" in roles else _cities(table, roles, most)


def _costs(number: Numbers, cells: list[str], lines: list[int]) -> Array:
    """They may be −1, which `from_costs` takes for no edge."""
    absent = {*filter(NO_EDGE.fullmatch, {*cells})}
    costs = np.array(number.each(["0" if c in absent else c for c in cells], lines, "the cost"))
    for k in np.flatnonzero((costs < 0) & (costs != -1)):
        raise ValueError(f"Line {lines[k]}: the cost {quoted(cells[k])} is negative.")
    return np.where([cell in absent for cell in cells], np.inf, costs) if absent else costs


def _cities(table: Table, roles: dict[str, int], most: int) -> Network:
    check_size(len(table.rows), most)
    axes = {"x": LARGEST, "y": LARGEST} if "x" in roles else {"lat": 90, "lon": 360}
    values = {axis: table.column(roles[axis], axis, largest) for axis, largest in axes.items()}
    names = networks.distinct(map(tidy, table.names(roles.get("name"))))
    text = as_csv([*axes, "name"], zip(*values.values(), names, strict=True))
    reading = table.reading({k: (role, values.get(role, names)) for role, k in roles.items()})
    points = np.array([*values.values()]).T
    if "x" in roles:
        return replace(networks.from_cities(names, points), text=text, reading=reading)
    angles, note = np.radians(points).T, "Costs are great-circle distances in km."
    costs = networks.EARTH_RADIUS_KM * networks.great_circle(*angles)
    return Network(names, costs, networks.on_a_map(*angles), None, text, (note,), reading=reading)


def _edges(table: Table, roles: dict[str, int], most: int, one_way: bool) -> Network:
    cells: dict[str, Any] = {role: cells_of(table.rows, k) for role, k in roles.items()}
    ends = list(zip(cells["from"], cells["to"], strict=True))
    keys = {name: name_key(name) for name in dict.fromkeys(n for pair in ends for n in pair if n)}
    spelt = {key: tidy(name) for name, key in reversed(keys.items())}
    node = {key: number for number, key in enumerate(dict.fromkeys(keys.values()))}
    check_size(len(names := [spelt[key] for key in node]), most)

    listed: dict[tuple[int, int], tuple[float, bool, int]] = {}
    lines = [row.line for row in table.rows]
    cells["cost"] = _costs(table.numbers(roles["cost"]), cells["cost"], lines).tolist()
    for k, ((tail, head), cost, line) in enumerate(zip(ends, cells["cost"], lines, strict=True)):
        if not (tail and head):
            raise ValueError(f"Line {line}: an edge needs a node at both ends.")
        way = cells["oneway"][k].casefold() if "oneway" in roles else "yes" * one_way
        if way not in _YES and way not in _NO:
            raise ValueError(f"Line {line}: 'oneway' must be yes or no, not {quoted(way)}.")
        edge = node[keys[tail]], node[keys[head]]
        before, _, earlier = listed.setdefault(edge, (cost, way in _YES, line))
        if before != cost:
            clash = f"{quoted(tail)} to {quoted(head)} costs {cost:g}, but {before:g}"
            raise ValueError(f"Line {line}: the edge from {clash} on line {earlier}. Keep one.")

    back = {(j, i): e for (i, j), e in listed.items() if not e[1] and (j, i) not in listed}
    costs = np.full((len(names), len(names)), np.inf)
    for edge, (cost, _, _) in (listed | back).items():
        costs[edge] = cost
    if back and "oneway" not in roles and any(i != j and (j, i) in listed for i, j in listed):
        table.notes.append("Edges that are listed in one direction only were read as two-way.")
    if len({*map(tidy, keys)}) > len(names):
        table.notes.append("Names that differ only in letter case were read as one node.")
    clean = ([c, names[i], names[j], "yes" * d] for (i, j), (c, d, _) in listed.items())
    text = as_csv(["cost", "from", "to", "oneway"], clean)
    reading = table.reading({k: (role, cells[role]) for role, k in roles.items()})
    return replace(networks.from_costs(names, costs), text=text, reading=reading)


def _distances(table: Table, most: int) -> Network:
    if SUMMARY.fullmatch(table.headings[-1]):
        table.headings.pop()
        table.rows = [Row(line, cells[: len(table.headings)]) for line, cells in table.rows[:-1]]
    names, size, notes = networks.distinct(map(tidy, table.headings)), len(table.rows), table.notes
    check_size(size, most)
    costs, number = np.full((size, size), np.nan), table.numbers(*range(size))
    # Between spaces a blank cell cannot be seen, except at the end of a lower triangle's row.
    lower = {len(row.cells) - node for node, row in enumerate(table.rows)} in ({0}, {1})
    for node, (line, cells) in enumerate(table.rows):
        if len(cells) > size or (len(cells) < size and table.sheet.separator == " " and not lower):
            raise ValueError(f"Line {line} has {len(cells)} costs for {size} nodes. No edge is -.")
        given = [other for other, cell in enumerate(cells) if cell and other != node]
        costs[node, given] = _costs(number, [cells[k] for k in given], [line] * len(given))
    if not is_idle(table):
        notes.append("The costs on the diagonal, from a node to itself, were left out.")
    # A road atlas fills in just one triangle.
    if any(np.isnan(half[np.triu_indices(size, 1)]).all() for half in (costs, costs.T)):
        costs = np.fmin(costs, costs.T)
    elif len(lone := np.argwhere(np.isnan(costs) & (costs.T > 0) & np.isfinite(costs.T))):
        tail, head = (quoted(names[node]) for node in lone[0])
        notes.append(f"A blank, as from {tail} to {head}, was read as no edge in that direction.")
    network = networks.from_costs(names, costs := np.where(np.isnan(costs), np.inf, costs))
    text = as_csv(["", *names], ([n, *row] for n, row in zip(names, costs.tolist(), strict=True)))
    used = {k: (name, costs[:, k].tolist()) for k, name in enumerate(names[:20])}
    reading = table.reading(used, f"the distances between {size:,} nodes")._replace(headings=[])
    return replace(network, text=text, reading=reading)
