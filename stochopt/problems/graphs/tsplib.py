"""Reads the TSP and ATSP files of TSPLIB (G. Reinelt, 1991), with its own rounding."""

import re
from dataclasses import dataclass, field, replace

import numpy as np

from stochopt.engine import Array, Indices
from stochopt.engine.checks import quoted, whole_number
from stochopt.problems.graphs.network import (
    LARGEST,
    Metric,
    Network,
    check_size,
    from_costs,
    on_a_map,
)

_MARKER = re.compile(
    r"^[ \t]*((NODE_COORD|EDGE_WEIGHT|TOUR)_SECTION|(DIMENSION|EDGE_WEIGHT_TYPE)[ \t]*:)",
    re.IGNORECASE | re.MULTILINE,
)
_KEYWORD = re.compile(r"([A-Z_]+)(?:\s*:|\s|$)\s*(.*)", re.IGNORECASE)
_SECTIONS = ("NODE_COORD_SECTION", "EDGE_WEIGHT_SECTION", "DISPLAY_DATA_SECTION")

Lines = list[tuple[int, str]]


def _radians(points: Array) -> Array:
    """From degrees and minutes, written DDD.MM, with TSPLIB's value of π."""
    degrees = np.trunc(points)
    return (3.141592 * (degrees + 5 * (points - degrees) / 3) / 180).T


# These follow TSPLIB's formulas operation by operation: hypot, say, rounds some halves down.
def _gaps(points: Array) -> Array:
    """By axis, between every two points."""
    return np.abs(points.T[:, :, None] - points.T[:, None])


def _squares(points: Array) -> Array:
    return (_gaps(points) ** 2).sum(axis=0)


def _nearest(values: Array) -> Array:
    return np.floor(values + 0.5)


def _geo(points: Array) -> Array:
    north, east = _radians(points)
    q1, q2 = np.cos(east[:, None] - east), np.cos(north[:, None] - north)
    q3 = np.cos(north[:, None] + north)
    return np.floor(6378.388 * np.arccos((0.5 * ((1 + q1) * q2 - (1 - q1) * q3)).clip(-1, 1)) + 1)


_NORMS: dict[str, Metric] = {
    "EUC": lambda points: _nearest(np.sqrt(_squares(points))),
    "MAN": lambda points: _nearest(_gaps(points).sum(axis=0)),
    "MAX": lambda points: _nearest(_gaps(points).max(axis=0)),
}
METRICS: dict[str, Metric] = {
    **{f"{name}_{axes}D": metric for name, metric in _NORMS.items() for axes in (2, 3)},
    "CEIL_2D": lambda points: np.ceil(np.sqrt(_squares(points))),
    "ATT": lambda points: np.ceil(np.sqrt(_squares(points) / 10)),
    "GEO": _geo,
}
# Of a symmetric matrix, one triangle by columns is the other by rows.
_TRIANGLES = {
    "UPPER_ROW": ("upper", 1),
    "LOWER_COL": ("upper", 1),
    "UPPER_DIAG_ROW": ("upper", 0),
    "LOWER_DIAG_COL": ("upper", 0),
    "LOWER_ROW": ("lower", -1),
    "UPPER_COL": ("lower", -1),
    "LOWER_DIAG_ROW": ("lower", 0),
    "UPPER_DIAG_COL": ("lower", 0),
}


@dataclass
class _File:
    entries: dict[str, tuple[int, str]] = field(default_factory=dict)
    """By keyword, its line and its value."""
    sections: dict[str, Lines] = field(default_factory=dict)

    def entry(self, keyword: str) -> tuple[int, str]:
        if keyword not in self.entries:
            raise ValueError(f"This TSPLIB file has no {keyword}.")
        return self.entries[keyword]

    def choice(self, keyword: str, known: list[str]) -> str:
        line, value = self.entry(keyword)
        if (word := value.upper().partition(" ")[0]) not in known:
            raise ValueError(
                f"Line {line}: {keyword} {quoted(value)} is not supported. "
                f"It can be {', '.join(known)}."
            )
        return word

    def section(self, keyword: str) -> Lines:
        self.entry(keyword)
        return self.sections[keyword]


def is_tsplib(text: str) -> bool:
    return bool(_MARKER.search(text[:100_000]))


def read_tsplib(text: str, max_nodes: int) -> Network:
    file = _split(text)
    if "TYPE" in file.entries:
        file.choice("TYPE", ["TSP", "ATSP"])
    for keyword in file.sections:
        if keyword not in _SECTIONS:
            line = file.entries[keyword][0]
            raise ValueError(f"Line {line}: {quoted(keyword)} is not supported.")
    line, written = file.entry("DIMENSION")
    size = whole_number(written, f"Line {line}: DIMENSION", 0)
    check_size(size, max_nodes)
    kind = file.choice("EDGE_WEIGHT_TYPE", [*METRICS, "EXPLICIT"])
    if kind == "EXPLICIT":
        drawn = [key for key in _SECTIONS[::-2] if key in file.sections]
        positions = _points(file, drawn[0], size)[1] if drawn else None
        names = tuple(str(node + 1) for node in range(size))
        return replace(from_costs(names, _matrix(file, size)), positions=positions, text=text)
    solid = kind.endswith("3D")
    names, points = _points(file, "NODE_COORD_SECTION", size, 2 + solid)
    costs = METRICS[kind](points)
    notes = _notes(kind, points, costs)
    if kind == "GEO":
        return Network(names, costs, on_a_map(*_radians(points)), None, text, notes)
    if solid:  # seen from above, nodes could coincide, so they are laid out by their costs
        return Network(names, costs, None, None, text, notes)
    return Network(names, costs, points, METRICS[kind], text, notes)


def _notes(kind: str, points: Array, costs: Array) -> tuple[str, ...]:
    """Where TSPLIB's rules are likely to surprise the file's author."""
    instead = "or use a table of cities, which is not rounded."
    if kind == "GEO" and (np.abs(points) % 1 > 0.605).any():
        return (
            "GEO reads 50.30 as 50° 30′, but some minutes here are above 60. "
            "For decimal degrees, use a table with the columns lat and lon.",
        )
    if kind != "GEO" and ((costs == 0) & _gaps(points).any(axis=0)).any():
        return (f"{kind} rounds some distances here to 0. Scale the coordinates up, {instead}",)
    if kind != "GEO" and 0 < costs.max() < 10:
        return (
            f"{kind} rounds distances to whole numbers, here {costs.max():g} at most. "
            f"Scale the coordinates up, {instead}",
        )
    return ()


def _split(text: str) -> _File:
    file = _File()
    section: Lines | None = None
    for line, content in enumerate(text.split("\n"), 1):
        content = content.strip()
        if not content or content.startswith("#"):
            continue
        match = _KEYWORD.fullmatch(content)
        keyword = match[1].upper() if match else ""
        if keyword == "EOF":
            break
        if match and keyword.endswith("_SECTION"):
            file.entries[keyword] = (line, "")
            section = file.sections[keyword] = [(line, match[2])] if match[2] else []
        elif match and (section is None or ":" in content):
            file.entries[keyword] = (line, match[2])
        elif section is not None:
            section.append((line, content))
    return file


def _numbers(line: int, content: str) -> Array:
    words = content.replace("−", "-").split()
    try:
        numbers = np.array(words, dtype=float)
    except ValueError:
        numbers = np.array([_number_or_nan(word) for word in words])
    if len(bad := np.flatnonzero(~(np.abs(numbers) <= LARGEST))):
        word = words[bad[0]]
        fault = "is not a number" if np.isnan(numbers[bad[0]]) else "is too large"
        hint = " TSPLIB takes decimal points, and spaces between numbers." if "," in word else ""
        raise ValueError(f"Line {line}: {quoted(word)} {fault}.{hint}")
    return numbers


def _number_or_nan(word: str) -> float:
    try:
        return float(word)
    except ValueError:
        return np.nan


def _points(file: _File, keyword: str, size: int, axes: int = 2) -> tuple[tuple[str, ...], Array]:
    """The names and the coordinates, in the order of the nodes' numbers."""
    points: dict[float, Array] = {}
    for line, content in file.section(keyword):
        node, *point = _numbers(line, content)
        if len(point) != axes:
            wanted = "x and y" if axes == 2 else "x, y and z"
            raise ValueError(f"Line {line}: expected a node, {wanted}, not {quoted(content)}.")
        if node in points:
            raise ValueError(f"Line {line}: node {node:.15g} is listed twice.")
        if len(points) == size:
            raise ValueError(f"Line {line}: there are more nodes than DIMENSION, {size}.")
        points[node] = np.array(point)
    if len(points) < size:
        line = file.entry(keyword)[0]
        raise ValueError(f"Line {line}: {keyword} has {len(points)} of the {size} nodes.")
    nodes = sorted(points)
    return tuple(f"{node:.15g}" for node in nodes), np.array([points[node] for node in nodes])


def _matrix(file: _File, size: int) -> Array:
    form = file.choice("EDGE_WEIGHT_FORMAT", ["FULL_MATRIX", *_TRIANGLES])
    rows, columns = _cells(form, size)
    lines = file.section("EDGE_WEIGHT_SECTION")
    parts = [_numbers(line, content) for line, content in lines]
    weights = np.concatenate([[], *parts])
    if len(weights) != len(rows):
        raise ValueError(
            f"Line {file.entry('EDGE_WEIGHT_SECTION')[0]}: {form} with {size} nodes takes "
            f"{len(rows):,} numbers, and the section has {len(weights):,}."
        )
    if len(negative := np.flatnonzero((weights < 0) & (weights != -1) & (rows != columns))):
        part = np.cumsum([len(part) for part in parts]).searchsorted(negative[0], side="right")
        raise ValueError(f"Line {lines[part][0]}: the cost {weights[negative[0]]:g} is negative.")
    costs = np.zeros((size, size))
    costs[columns, rows] = weights
    costs[rows, columns] = weights
    return costs


def _cells(form: str, size: int) -> tuple[Indices, ...]:
    """The row and the column of each number in the section."""
    if form == "FULL_MATRIX":
        return np.divmod(np.arange(size * size), size)
    half, offset = _TRIANGLES[form]
    return (np.triu_indices if half == "upper" else np.tril_indices)(size, offset)
