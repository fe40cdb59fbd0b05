"""Nodes and the costs between them, as a file or a built-in gives them."""

import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from stochopt.engine import Array
from stochopt.engine.checks import quoted, unknown
from stochopt.engine.spaces.graph import Shortcut
from stochopt.problems.graphs.layout import lay_out
from stochopt.problems.tables.numbers import LARGEST
from stochopt.problems.tables.table import Reading

MAX_NODES = 2000
EARTH_RADIUS_KM = 6371.0088

Metric = Callable[[Array], Array]
"""From the points in the rows, to the distance between every two."""


@dataclass(frozen=True, eq=False)
class Network:
    names: tuple[str, ...]
    costs: Array
    """From the row's node to the column's; infinite with no edge, and on the diagonal."""
    positions: Array | None = None
    metric: Metric | None = None
    """Gives the costs from the positions, if it does. Then cities can be added."""
    text: str = ""
    """A clean file that reads as this network, before any cities were added."""
    notes: tuple[str, ...] = ()
    """What the reader had to assume."""
    shortcut: Shortcut | None = None
    reading: Reading | None = None

    def __post_init__(self) -> None:
        np.fill_diagonal(self.costs, np.inf)

    @cached_property
    def places(self) -> Array:
        return lay_out(self.costs) if self.positions is None else self.positions

    def node(self, name: str) -> int:
        """The number of the node with this name, in any letter case."""
        for key in (tidy, name_key):
            if key(name) in (keys := [key(each) for each in self.names]):
                return keys.index(key(name))
        close = unknown("node", name, self.names)
        if len(self.names) > 12 and "Did you mean" not in str(close):
            first = ", ".join(map(quoted, self.names[:5]))
            raise ValueError(f"Unknown node {quoted(name)}. The names begin {first}.")
        raise close

    def with_cities(self, cities: Any, max_nodes: int) -> "Network":
        if self.metric is None or self.positions is None:
            raise ValueError("Cities can only be added where costs are distances on the map.")
        points = read_points(cities)
        check_size(len(self.names) + len(points), max_nodes)
        names = list(self.names)
        lettered = all(name.isalpha() and name.isupper() for name in names)
        for _ in points:
            names.append(letters(len(names)) if lettered else str(len(names) + 1))
        positions = np.concatenate([self.positions, points])
        costs = self.metric(positions)
        return replace(self, names=distinct(names), costs=costs, positions=positions)


def read_points(cities: Any) -> Array:
    """From (x, y) pairs, or from a link's x,y;x,y;…"""
    try:
        pairs = [c.split(",") for c in cities.split(";")] if isinstance(cities, str) else cities
        points = np.array([(float(x), float(y)) for x, y in pairs]).reshape(-1, 2)
        if (np.abs(points) <= LARGEST).all():
            return points
    except (TypeError, ValueError):
        pass
    raise ValueError(f"cities must be pairs of finite numbers, x,y;x,y;…, not {quoted(cities)}.")


def check_size(nodes: int, max_nodes: int) -> None:
    if nodes > max_nodes:
        more = f" `stochopt route` takes {MAX_NODES:,}." if max_nodes < nodes <= MAX_NODES else ""
        raise ValueError(f"The graph has {nodes:,} nodes, and the limit is {max_nodes:,}.{more}")
    if nodes < 2:
        raise ValueError(f"A route needs at least 2 nodes, and the graph has {nodes}.")


def tidy(name: str) -> str:
    """Names that look alike are alike."""
    return unicodedata.normalize("NFC", " ".join(name.split()))


def name_key(name: str) -> str:
    """The same for a name in any letter case."""
    return unicodedata.normalize("NFKC", tidy(name)).casefold()


def distinct(names: Iterable[str]) -> tuple[str, ...]:
    """A repeated name gets a number, so that a route says which node it means."""
    taken: dict[str, None] = {}
    copies: Counter[str] = Counter()
    for name in names:
        free = name
        while free in taken:
            copies[name] += 1
            free = f"{name} ({copies[name] + 1})"
        taken[free] = None
    return tuple(taken)


def letters(number: int) -> str:
    """A, B, … Z, AA, AB, … as in a spreadsheet."""
    return (letters(number // 26 - 1) if number >= 26 else "") + chr(ord("A") + number % 26)


def from_cities(names: Sequence[str], points: Array) -> Network:
    return Network(distinct(names), euclidean(points), points, euclidean)


def from_costs(names: Sequence[str], costs: Array) -> Network:
    """Costs as a file lists them, with a note on those that people use for a missing edge."""
    network, notes = Network(tuple(names), costs), []
    if (missing := costs == -1).any():
        costs[missing] = np.inf
        notes.append("A cost of −1 was read as no edge.")
    if len(free := np.argwhere(costs == 0)):
        tail, head = (quoted(names[node]) for node in free[0])
        notes.append(
            f"A cost of 0, as from {tail} to {head}, was read as a free edge. "
            "For no edge, write −1."
        )
    return replace(network, notes=tuple(notes))


def euclidean(points: Array) -> Array:
    x, y = points.T
    return np.hypot(x[:, None] - x, y[:, None] - y)


def great_circle(latitudes: Array, longitudes: Array) -> Array:
    """The angles between places on a sphere; all in radians."""
    north, east = (np.sin((each[:, None] - each) / 2) ** 2 for each in (latitudes, longitudes))
    cosines = np.cos(latitudes)
    return 2 * np.arcsin(np.sqrt((north + np.outer(cosines, cosines) * east).clip(0, 1)))


def on_a_map(latitudes: Array, longitudes: Array) -> Array:
    """Radians to a plane that is true to scale at the middle latitude."""
    return np.degrees(np.column_stack([longitudes * np.cos(latitudes.mean()), latitudes]))
