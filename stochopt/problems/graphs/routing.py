"""The problem of finding a short route through a network."""

from typing import Any, Literal, cast, get_args

import numpy as np

from stochopt.engine import Array, Chart, Indices, Overlay, Problem, marks
from stochopt.engine.checks import unknown
from stochopt.engine.showing.views import Plane, View
from stochopt.engine.spaces.graph import Graph
from stochopt.problems.graphs.exact import NoRoute, shortest_route
from stochopt.problems.graphs.network import Network
from stochopt.problems.stored import key_of, stored_or

Task = Literal["round-trip", "path", "visit-all", "cycle"]

_MOST_NAMED, _MOST_COSTED, _LONGEST_NAME = 32, 24, 14


class Routing(Problem):
    space: Graph
    name = "a graph"
    best_template = "a route of length {f_best:value}"
    found_template = "No route is shorter: an exact method has checked."

    def __init__(self, network: Network, task: Task, start: int = 0, goal: int = -1) -> None:
        self.network, self.task = network, task
        closed = task in ("round-trip", "cycle")
        goal = start if closed else goal % len(network.names)
        if goal == start and not closed:
            raise ValueError("A path needs two different ends. To come back, choose a cycle.")
        visit_all = task in ("round-trip", "visit-all")
        self.space = Graph(network.names, network.costs, start, goal, visit_all)
        self.space.shortcut = network.shortcut
        self._proved = stored_or(self._prove, self._key)
        shortest, self.impossible = self._proved
        """`impossible` is why there is no route, if that is proved."""
        if shortest is not None:
            self.optima = shortest[None].astype(float)
            self.f_opt = self.value(shortest)

    def _prove(self) -> tuple[Indices | None, str | None]:
        try:
            return shortest_route(self.space), None
        except NoRoute as proof:
            return None, str(proof)
        except ModuleNotFoundError:  # in a browser the optimum is unknown, as on a large graph
            return None, None

    def _key(self) -> str:
        graph = self.space
        # Processors round a distance differently. Only built-in graphs are ever looked up.
        return key_of((self.task, graph.names, graph.start, graph.goal), graph.costs.round(9))

    def exact_answers(self) -> dict[str, Any]:
        return {self._key(): self._proved}

    def values(self, points: Array | Indices) -> Array:
        routes = points.astype(np.intp, copy=False)
        return np.where(self.space.completed(routes), self.space.distances(routes), np.inf)

    def found(self, value: float) -> bool | None:
        return None if self.f_opt is None else value <= self.f_opt * (1 + 1e-9)

    def no_value(self, tries: int) -> str:
        if self.impossible:
            return self.impossible
        exists = "There may be none" if self.f_opt is None else "There is one, but it is rare"
        return f"No valid route was found in {tries:,} tours: all came to a dead end. {exists}."

    def names_along(self, route: Indices) -> list[str]:
        """From the start; a closed route names it again at the end."""
        nodes = list(dict.fromkeys(route.tolist()))
        first = nodes.index(self.space.start)
        nodes = nodes[first:] + nodes[:first] + [self.space.start] * self.space.closed
        return [self.space.names[node] for node in nodes]

    def __call__(self, route: Any) -> float:
        """The length of a route given by names, or infinity if it does not do the task."""
        graph, nodes = self.space, [self.network.node(str(name)) for name in route]
        simple = 0 < len(set(nodes)) == len(nodes) - graph.closed
        if not simple or (nodes[0] != graph.start and not graph.round_trip):
            return np.inf
        return self.value(np.pad(nodes, (0, graph.dim - len(nodes)), "edge"))

    def __repr__(self) -> str:
        return f"<{self.task} on a graph of {self.space.size} nodes>"

    @property
    def size(self) -> int:
        return self.space.size

    @property
    def bounds(self) -> list[tuple[float, float]]:
        """Of the map, with room for the labels."""
        low, high = self.network.places.min(axis=0), self.network.places.max(axis=0)
        side = (high - low).max() or max(1.0, np.abs(low).max())
        # Nodes in a line must not be stretched across the picture.
        room = np.maximum(0.06 * side, (0.5 * side - (high - low)) / 2)
        return list(zip((low - room).tolist(), (high + room).tolist(), strict=True))

    def views(self) -> tuple[View, ...]:
        (left, right), (bottom, top) = self.bounds
        return (Plane((left, bottom, right, top)),)

    def scenery(self) -> Overlay:
        graph = self.space
        names = [
            n if len(n) <= _LONGEST_NAME else f"{n[: _LONGEST_NAME - 1]}…" for n in graph.names
        ]
        variables = {
            "places": self.network.places,
            "names": names,
            "named": graph.size <= _MOST_NAMED,
        }
        variables |= {"start_node": graph.start, "goal_node": graph.goal}
        scale = 1.5 if graph.size <= _MOST_NAMED else 0.9
        drawn = [
            marks.dots("places", "helper", scale=scale, labels="names", when="named"),
            marks.dots("places", "helper", scale=scale, when="!named"),
        ]
        if not graph.round_trip:
            drawn.append(marks.dots("places[start_node]", "target", scale=1.15, legend="start"))
        if not graph.closed:
            drawn.append(marks.dots("places[goal_node]", "chosen", scale=1.25, legend="goal"))
        if self.network.metric is None and (costed := _cost_labels(graph, self.network.places)):
            variables |= costed
            drawn.insert(0, marks.text("cost_places", "past", labels="costs"))

        curves = [
            marks.samples("f_trial", scale=0.6, opacity=0.6, loose=True, legend="tours"),
            marks.curve("f_best", legend="best"),
        ]
        if self.f_opt is not None:
            variables["f_shortest"] = self.f_opt
            curves.append(marks.level("f_shortest", "accepted", scale=0.5, dash=True))
        title = "Length" if self.f_opt is None else "Length (optimum {f_shortest:value})"
        if graph.shortcut:
            (ends, tours), title = graph.shortcut, title.replace(")", ", once open)")
            variables |= {"shut": self.network.places[list(ends)], "opened": False}
            legend = f"closed for {tours} tours"
            drawn.insert(0, marks.path("shut", "past", dash=True, when="!opened", legend=legend))
        return Overlay(variables, tuple(drawn), Chart(title, tuple(curves), x="tours"))


def pose_task(network: Network, task: str, start: object = None, goal: object = None) -> Routing:
    """The ends are names. By default a route leads from the first node to the last."""
    if task not in get_args(Task):
        raise unknown("task", task, get_args(Task))
    first = 0 if start is None else network.node(str(start))
    last = len(network.names) - 1
    last = last * (first != last) if goal is None else network.node(str(goal))
    return Routing(network, cast(Task, task), first, last)


def _cost_labels(graph: Graph, places: Array) -> dict[str, object]:
    """For a graph with few edges, each cost and where to write it."""
    costs = graph.costs
    once = np.triu(np.ones_like(costs, dtype=bool)) | (costs != costs.T)
    tails, heads = np.nonzero(np.isfinite(costs) & once)
    if not 0 < len(tails) <= _MOST_COSTED:
        return {}
    # Where the two directions differ, each cost stands to the right of its own arrow.
    differ = np.isfinite(costs[heads, tails]) & (costs != costs.T)[tails, heads]
    starts, ends = places[tails], places[heads]
    right = (ends - starts)[:, ::-1] * [1, -1]
    right *= 0.04 * np.ptp(places, axis=0).max() / (np.hypot(*right.T)[:, None] + 1e-300)
    spots = (starts + ends) / 2 + differ[:, None] * right
    return {"cost_places": spots, "costs": costs[tails, heads]}
