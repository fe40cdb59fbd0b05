"""A graph problem from Python."""

from os import PathLike
from typing import Any

from stochopt.engine.checks import quoted
from stochopt.problems.graphs.builtin import BUILT_IN, built_in
from stochopt.problems.graphs.network import MAX_NODES
from stochopt.problems.graphs.reading import read_network
from stochopt.problems.graphs.routing import Routing, pose_task
from stochopt.problems.tables.choices import Choices
from stochopt.problems.tables.files import read_file
from stochopt.problems.tables.table import report


def graph(
    source: str | PathLike[str],
    task: str = "round-trip",
    *,
    start: str | int | None = None,
    goal: str | int | None = None,
    cities: Any = None,
    one_way: bool = False,
    **reading: Any,
) -> Routing:
    """A problem for the method `aco`. Its `names_along(result.x)` spells out the route.

    source   a built-in's name, a file, or the text of one
    task     "round-trip", "path", "visit-all" (a path through all nodes) or "cycle"
    start    a node's name; the first node by default, and the last for `goal`
    cities   (x, y) pairs to add
    one_way  each row of a table of edges leads in one direction only
    reading  how a table is read, such as encoding="cp1252" or decimal="comma"
    """
    choices = Choices.of(reading)
    if not isinstance(source, str | PathLike):
        raise ValueError(f"source must be a built-in, a file or text, not {quoted(source)}.")
    if isinstance(source, str) and source in BUILT_IN:
        network = built_in(source)
    else:
        data = source if isinstance(source, str) and "\n" in source else read_file(source)
        network = read_network(data, one_way=one_way, choices=choices)
        report(network.reading, network.notes)
    if cities is not None:
        network = network.with_cities(cities, MAX_NODES)
    return pose_task(network, task, start, goal)
