"""Reads the TSP and ATSP files of TSPLIB (G. Reinelt, 1991), with its own rounding."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from stochopt.engine import Array
from stochopt.engine.checks import quoted, whole_number
from stochopt.problems.graphs.network import Network, check_size, from_costs, on_a_map
from stochopt.problems.tables.numbers import Numbers

_MARKER = re.compile(
    r"^[ \t]*((NODE_COORD|EDGE_WEIGHT|TOUR)_SECTION|(DIMENSION|EDGE_WEIGHT_TYPE)[ \t]*:)",
    re.IGNORECASE | re.MULTILINE,
)
_KEYWORD = re.compile(r"([A-Z_]+)(?:\s*:|\s|$)\s*(.*)", re.IGNORECASE)
_SECTIONS = ("NODE_COORD_SECTION", "EDGE_WEIGHT_SECTION", "DISPLAY_DATA_SECTION")
_METRICS = ["EUC_2D", "EUC_3D", "MAN_2D", "MAN_3D", "MAX_2D", "MAX_3D", "CEIL_2D", "ATT", "GEO"]
_HALVES = ("UPPER", "LOWER", "UPPER_DIAG", "LOWER_DIAG")
_TRIANGLES = [f"{half}_{order}" for half in _HALVES for order in ("ROW", "COL")]


def _radians(points: Array) -> Array:
    """From degrees and minutes, written DDD.MM, with TSPLIB's value of π."""
    degrees = np.trunc(points)
    return (3.141592 * (degrees + 5 * (points - degrees) / 3) / 180).T


def _distances(kind: str, points: Array) -> Array:
    """By TSPLIB's formulas, operation by operation: hypot, say, rounds some halves down."""
    if kind == "GEO":
        north, east = _radians(points)
        q1, q2 = np.cos(east[:, None] - east), np.cos(north[:, None] - north)
        cosine = 0.5 * ((1 + q1) * q2 - (1 - q1) * np.cos(north[:, None] + north))
        return np.floor(6378.388 * np.arccos(cosine.clip(-1, 1)) + 1)
    gaps = points.T[:, :, None] - points.T[:, None]
    if kind == "ATT":
        return np.ceil(np.sqrt((gaps**2).sum(axis=0) / 10))
    lengths = np.linalg.norm(gaps, {"MAN": 1, "MAX": np.inf}.get(kind[:3], 2), axis=0)
    return np.ceil(lengths) if kind == "CEIL_2D" else np.floor(lengths + 0.5)


class _Entry(NamedTuple):
    line: int
    value: str
    content: list[tuple[int, str]]
    """Of a section: its lines, with their numbers."""


class _File(dict[str, _Entry]):
    def __missing__(self, keyword: str) -> _Entry:
        raise ValueError(f"This TSPLIB file has no {keyword}.")

    def choice(self, keyword: str, known: list[str]) -> str:
        line, value, _ = self[keyword]
        if (word := value.upper().partition(" ")[0]) not in known:
            advice = f"It can be {', '.join(known)}."
            raise ValueError(f"Line {line}: {keyword} {quoted(value)} is not supported. {advice}")
        return word

    def numbers(self, section: str) -> Iterator[tuple[int, list[float]]]:
        number = Numbers(decimal="point")
        for line, text in self[section].content:
            if "," in text:
                raise ValueError(f"Line {line} has a comma. TSPLIB takes points, and spaces.")
            words = text.split()
            yield line, number.each(words, [line] * len(words), "a value")


def is_tsplib(text: str) -> bool:
    return bool(_MARKER.search(text[:100_000]))


def read_tsplib(text: str, max_nodes: int) -> Network:
    file = _split(text)
    if "TYPE" in file:
        file.choice("TYPE", ["TSP", "ATSP"])
    for keyword, entry in file.items():
        if keyword.endswith("_SECTION") and keyword not in _SECTIONS:
            raise ValueError(f"Line {entry.line}: {quoted(keyword)} is not supported.")
    line, written, _ = file["DIMENSION"]
    size = whole_number(written, f"Line {line}: DIMENSION", 0)
    check_size(size, max_nodes)
    kind = file.choice("EDGE_WEIGHT_TYPE", [*_METRICS, "EXPLICIT"])
    if kind == "EXPLICIT":
        drawn = [key for key in _SECTIONS[::-2] if key in file]
        positions = _points(file, drawn[0], size)[1] if drawn else None
        names = tuple(str(node + 1) for node in range(size))
        return replace(from_costs(names, _matrix(file, size)), positions=positions, text=text)
    solid = kind.endswith("3D")
    names, points = _points(file, "NODE_COORD_SECTION", size, 2 + solid)
    costs = _distances(kind, points)
    notes = _notes(kind, points, costs)
    if kind == "GEO":
        return Network(names, costs, on_a_map(*_radians(points)), None, text, notes)
    if solid:  # seen from above, nodes could coincide, so they are laid out by their costs
        return Network(names, costs, None, None, text, notes)
    return Network(names, costs, points, partial(_distances, kind), text, notes)


def _notes(kind: str, points: Array, costs: Array) -> tuple[str, ...]:
    """Where TSPLIB's rules are likely to surprise the file's author."""
    if kind == "GEO":
        note = "GEO reads 50.30 as 50° 30′, but some minutes here are above 60."
        advice = "For decimal degrees, use a table with the columns lat and lon."
        return (f"{note} {advice}",) if (np.abs(points) % 1 > 0.605).any() else ()
    advice = "Scale the coordinates up, or use a table of cities, which is not rounded."
    if ((costs == 0) & (points[:, None] != points).any(axis=2)).any():
        return (f"{kind} rounds some distances here to 0. {advice}",)
    note = f"{kind} rounds distances to whole numbers, here {costs.max():g} at most."
    return (f"{note} {advice}",) if 0 < costs.max() < 10 else ()


def _split(text: str) -> _File:
    file, section = _File(), None
    for line, content in enumerate(map(str.strip, text.split("\n")), 1):
        match = _KEYWORD.fullmatch(content)
        keyword, value = (match[1].upper(), match[2]) if match else ("", "")
        if keyword == "EOF":
            break
        if keyword.endswith("_SECTION"):
            section = file[keyword] = _Entry(line, "", [(line, value)] if value else [])
        elif keyword and (not section or ":" in content):
            file[keyword] = _Entry(line, value, [])
        elif section and content and not content.startswith("#"):
            section.content.append((line, content))
    return file


def _points(file: _File, keyword: str, size: int, axes: int = 2) -> tuple[tuple[str, ...], Array]:
    """The names and the coordinates, in the order of the nodes' numbers."""
    points: dict[float, list[float]] = {}
    for line, (node, *point) in file.numbers(keyword):
        if len(point) != axes:
            wanted = "x and y" if axes == 2 else "x, y and z"
            raise ValueError(f"Line {line}: expected a node, {wanted}: {axes + 1} numbers.")
        if node in points:
            raise ValueError(f"Line {line}: node {node:.15g} is listed twice.")
        points[node] = point
    if len(points) != size:
        line = file[keyword].line
        raise ValueError(f"Line {line}: {keyword} has {len(points)} nodes, not {size}.")
    nodes = sorted(points)
    return tuple(f"{node:.15g}" for node in nodes), np.array([points[node] for node in nodes])


def _matrix(file: _File, size: int) -> Array:
    form = file.choice("EDGE_WEIGHT_FORMAT", ["FULL_MATRIX", *_TRIANGLES])
    listed = np.ones((size, size), bool)
    if form in _TRIANGLES:
        # Of a symmetric matrix, one triangle by columns is the other by rows.
        lower = np.tril(listed, 0 if "DIAG" in form else -1)
        listed = lower if ("LOWER" in form) == ("ROW" in form) else lower.T
    rows, columns = np.nonzero(listed)
    lines = dict(file.numbers("EDGE_WEIGHT_SECTION"))
    weights = np.concatenate([[], *lines.values()])
    if len(weights) != len(rows):
        raise ValueError(
            f"Line {file['EDGE_WEIGHT_SECTION'].line}: {form} with {size} nodes takes "
            f"{len(rows):,} numbers, and the section has {len(weights):,}."
        )
    if len(negative := np.flatnonzero((weights < 0) & (weights != -1) & (rows != columns))):
        line = np.repeat([*lines], [*map(len, lines.values())])[negative[0]]
        raise ValueError(f"Line {line}: the cost {weights[negative[0]]:g} is negative.")
    costs = np.zeros((size, size))
    costs[columns, rows] = weights
    costs[rows, columns] = weights
    return costs
