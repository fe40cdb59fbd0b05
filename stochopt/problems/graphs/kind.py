"""The kind `graph`: a built-in or the user's own, the cities added, and the task."""

import copy
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import lru_cache
from itertools import permutations, product
from pathlib import Path
from typing import Any, get_args

from stochopt.engine import Options, option
from stochopt.engine.job import Job
from stochopt.engine.spaces.graph import Graph
from stochopt.problems.graphs.builtin import BUILT_IN, built_in
from stochopt.problems.graphs.network import Network, read_points
from stochopt.problems.graphs.reading import read_network
from stochopt.problems.graphs.routing import Routing, Task, pose_task
from stochopt.problems.kind import Call, InPython, Kind, Limit, Posed, named_file
from stochopt.problems.link_text import for_link, from_link
from stochopt.problems.tables.choices import CARRIED, Choices, Question
from stochopt.problems.tables.files import read_file
from stochopt.problems.tables.table import report

MAX_NODES = 200
"""In a link."""
MAX_STEPS = 2_000_000
"""Tours × nodes: every tour is recorded, node by node."""
TOURS = 5000
PACKED, KEPT, FILE = "graph:", "file:", "file="
_FULL_COLONY = 25
_FEW_NODES = 8


class Errand(Options):
    task: Task | None = option(None, "Task", "None is the graph's usual one.", widget=False)
    start: str = option("", "From", "A node's name; the first by default.", widget=False)
    goal: str = option("", "To", "A node's name; the last by default.", widget=False)
    cities: str = option("", "Added cities", "As x,y;x,y;…", widget=False)


class ErrandInFile(Errand, Choices):
    pass


class OnGraph(Kind):
    name = "graph"
    space = Graph.name
    line_up = ("aco", "aco variant=ant-system")
    kept_as = (KEPT,)

    def __init__(self) -> None:
        self.kept: Callable[[], Mapping[str, Network]] = dict
        """Gives the current visitor's graphs that are too large for a link, by their settings."""

    def built_ins(self) -> dict[str, str]:
        return {name: each.title for name, each in BUILT_IN.items()}

    def claims(self, text: str) -> bool:
        return super().claims(text) or text.strip().startswith((PACKED, KEPT, FILE))

    def parameters(self, function: str) -> type[Options]:
        return ErrandInFile if function.strip().startswith(FILE) else Errand

    def make(
        self, function: str, bounds: Any = None, dim: Any = None, shift: Any = None, **given: Any
    ) -> Routing:
        if bounds is not None or shift is not None or dim not in (None, 2):
            raise ValueError("A graph takes no bounds, dimension or shift.")
        errand: Any = self.parameters(function).resolve(given, None)
        name, choices = self.named(function), Choices.of(Choices.among(given))
        network = built_in(name) if name else self._own(function.strip(), choices)
        task = errand.task or (BUILT_IN[name].task if name else "round-trip")
        return copy.copy(_routing(network, errand.cities, task, errand.start, errand.goal))

    def _own(self, function: str, choices: Choices) -> Network:
        if function.startswith(PACKED):
            return _unpack(function.removeprefix(PACKED))
        if function.startswith(FILE):
            file = named_file(function, FILE)
            return _read(file, file.stat().st_mtime_ns if file.exists() else None, choices)
        if function not in self.kept():
            raise ValueError("That graph was too large to travel in a link. Load its file again.")
        return self.kept()[function]

    def solved_in_advance(self) -> Iterator[Routing]:
        for network in map(built_in, BUILT_IN):
            nodes = range(size := len(network.names))
            ends = permutations(nodes, 2) if size <= _FEW_NODES else [(0, size - 1)]
            for (start, goal), task in product(ends, get_args(Task)):
                yield Routing(network, task, start, goal)

    def in_python(self, posed: Posed) -> InPython:
        problem: Any = posed.problem
        function, graph, keywords = posed.query["function"], problem.space, dict[str, Any]()
        if graph.start or not graph.round_trip:
            keywords["start"] = graph.names[graph.start]
        if not graph.closed:
            keywords["goal"] = graph.names[graph.goal]
        if cities := dict(posed.parameters)["cities"]:
            keywords["cities"] = read_points(cities).tolist()
        source = function if function in BUILT_IN else problem.network.text
        call = Call("graph", (source, problem.task), keywords)
        return InPython(call, {}, "problem.names_along(trace.result.x)")

    def lesson_limit(self, job: Job) -> Limit:
        """Each iteration has frames of its own, so a small colony gets fewer tours."""
        specs, nodes = job.options.specs(), job.problem.size
        ants = next((count for name, count in job.options if specs[name].members), 0)
        most = MAX_STEPS * min(ants or _FULL_COLONY // 5, _FULL_COLONY) // (_FULL_COLONY * nodes)
        members = f" and {ants} to an iteration" * bool(ants)
        return Limit(
            most,
            f"With {nodes} nodes{members}, a lesson can record {most:,} tours. "
            "Lower the budget, or use `stochopt route`.",
        )

    def budget(self, size: int) -> int:
        return TOURS


GRAPH = OnGraph()


def as_setting(network: Network) -> str:
    """The `function` of a user's graph: the graph itself if it fits, or else just its key."""
    return for_link(network.text, PACKED, KEPT)


@lru_cache(16)
def _read(file: Path, changed: int | None, choices: Choices) -> Network:
    """A cluster's worker outlives an edit of the file, so its time is part of the key."""
    data = read_file(file)
    try:
        network = read_network(data, choices=choices)
    except Question as question:
        raise replace(question, text=f"{file.name}: {question.text}") from None
    except ValueError as error:
        raise ValueError(f"{file.name}: {error}") from None
    report(network.reading, network.notes, f"{file.name}: ")
    return network


@lru_cache(32)
def _unpack(packed: str) -> Network:
    return read_network(
        from_link(packed, "graph").decode(errors="replace"), MAX_NODES, False, CARRIED
    )


# A page resolves its settings several times, and the optimum takes a moment to find.
@lru_cache(64)
def _routing(network: Network, cities: str, task: Task, start: str, goal: str) -> Routing:
    if cities:
        network = network.with_cities(cities, MAX_NODES)
    return pose_task(network, task, start or None, goal or None)
