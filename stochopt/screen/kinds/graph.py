"""The fields of a problem on a graph: the graph, the task, a file to load, and cities to click."""

import math
from typing import Any

import numpy as np

from stochopt.engine.options import as_text
from stochopt.engine.spaces.graph import Graph
from stochopt.problems.graphs.builtin import BUILT_IN
from stochopt.problems.graphs.kind import GRAPH, KEPT, PACKED
from stochopt.problems.graphs.routing import Routing
from stochopt.screen.address import Address
from stochopt.screen.elements import (
    Button,
    Elements,
    Group,
    Slot,
    Text,
)
from stochopt.screen.form import Form
from stochopt.screen.kinds import Controls

TASKS = {
    "round-trip": "Round trip through all",
    "path": "Shortest path",
    "visit-all": "Path through all",
    "cycle": "Shortest cycle",
}
OWN = "own"


def switch_to(function: str) -> dict[str, str]:
    """Nodes and added cities belong to the graph that is being left."""
    return {"function": function, "task": "none", "start": "", "goal": "", "cities": ""}


def _controls(address: Address, more: bool) -> Elements:
    if more:
        return
    problem: Any = address.lesson.job.problem
    function, own = address.lesson.query["function"], address.typed.own.get(GRAPH.name)
    titles = {name: each.title for name, each in BUILT_IN.items()}
    yield address.form.menu(
        "graph",
        function if function in BUILT_IN else OWN,
        "Graph",
        titles | ({OWN: "Your own graph"} if own else {}),
        lambda name: switch_to(own if own and name == OWN else name),
    )
    yield Slot("upload", "graph")
    if problem.network.metric and not address.chapter.settings_only:
        yield Group("row", [*_clicked_cities(address)])
    yield Group("stack", [*_notes(function, problem)])
    yield address.form.menu("task", problem.task, "Task", TASKS)
    yield Group("stack", [*_ends(address.form, problem)])


def _notes(function: str, problem: Routing) -> Elements:
    if function.startswith(KEPT):
        yield Text(
            "This graph is too large for a link. It stays in this tab until you reload; "
            "to share it, send the file too.",
            "warning",
        )
    notes = [
        *problem.network.notes,
        *["The link carries this graph."] * function.startswith(PACKED),
    ]
    if notes:
        yield Text(" ".join(notes), "caption")


def _ends(form: Form, problem: Routing) -> Elements:
    graph = problem.space
    start, goal = graph.names[graph.start], graph.names[graph.goal]

    def ends(first: str, last: str) -> dict[str, str]:
        """Choosing one end as the other swaps the two."""
        if graph.closed:
            return {"start": first, "goal": ""}
        return {"start": goal, "goal": start} if first == last else {"start": first, "goal": last}

    if not graph.round_trip:
        label = "Through" if graph.closed else "From"
        first = form.menu("start", start, label, graph.names, lambda name: ends(name, goal))
        last = form.menu("goal", goal, "To", graph.names, lambda name: ends(start, name))
        yield Group("columns", [first] if graph.closed else [first, last])
    if problem.impossible:
        yield Text(problem.impossible, "warning")


def _added(address: Address) -> list[str]:
    # From the address itself, which a click may have changed since the page was drawn.
    return list(filter(None, address.visitor.read().get("cities", [""])[-1].split(";")))


def _clicked_cities(address: Address) -> Elements:
    def undo() -> None:
        problem: Any = address.lesson.job.problem
        dropped, query = problem.space.names[-1], address.lesson.query
        ends = {key: "" for key in ("start", "goal") if query[key] == dropped}
        address.change({"cities": ";".join(_added(address)[:-1]), **ends})

    yield Text("Click the map to add a city.", "caption")
    if address.lesson.query["cities"]:
        yield Button("undo", "Undo", undo, rank="tertiary")


def _add_city(address: Address, x: float, y: float) -> None:
    problem: Any = address.lesson.job.problem
    if problem.network.metric:
        # A thousandth of the map is finer than a pixel, and keeps the link short.
        digits = 3 - math.floor(math.log10(np.ptp(problem.bounds, axis=1).max()))
        city = as_text([round(x, digits), round(y, digits)])
        earlier = _added(address) if address.lesson.query["cities"] or not address.ignored else []
        address.change({"cities": ";".join([*earlier, city])})


CONTROLS = Controls(Graph.name, "Graph", _controls, lambda lesson: _add_city)
