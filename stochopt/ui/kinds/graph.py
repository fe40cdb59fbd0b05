"""The widgets of a problem on a graph: the graph, the task, a file to load, and cities to click."""

import math
from typing import Any

import numpy as np
import streamlit as st

from stochopt.engine.options import as_text
from stochopt.engine.spaces.graph import Graph
from stochopt.problems.graphs.builtin import BUILT_IN
from stochopt.problems.graphs.columns import ROLES
from stochopt.problems.graphs.kind import GRAPH, KEPT, MAX_NODES, PACKED, as_setting
from stochopt.problems.graphs.network import Network
from stochopt.problems.graphs.reading import read_network
from stochopt.problems.graphs.routing import Routing
from stochopt.problems.link_text import keep
from stochopt.problems.tables.choices import Choices
from stochopt.ui import address_bar
from stochopt.ui.address import Address
from stochopt.ui.kinds import Controls
from stochopt.ui.shell import literal
from stochopt.ui.table_dialog import Loaded, Upload, loader
from stochopt.ui.widgets import Form

TASKS = {
    "round-trip": "Round trip through all",
    "path": "Shortest path",
    "visit-all": "Path through all",
    "cycle": "Shortest cycle",
}
OWN = "own"
_FORMATS = (
    "A TSPLIB file, or a table of cities (name, x, y), of edges (from, to, cost) or of distances, "
    f"as text or a workbook. At most {MAX_NODES} nodes."
)


def _kept() -> dict[str, Network]:
    """Large graphs stay in the visitor's own session, where no one else's link can reach."""
    return st.session_state.setdefault("graphs", {})


GRAPH.kept = _kept


def _switch_to(function: str) -> dict[str, str]:
    """Nodes and added cities belong to the graph that is being left."""
    return {"function": function, "task": "none", "start": "", "goal": "", "cities": ""}


def _controls(address: Address, more: bool) -> None:
    if more:
        return
    problem: Any = address.lesson.job.problem
    function, own = address.lesson.query["function"], address.typed.own.get(GRAPH.name)
    address.form.draw(
        st.selectbox,
        "graph",
        function if function in BUILT_IN else OWN,
        "Graph",
        [*BUILT_IN, *([OWN] if own else [])],
        convert=lambda name: _switch_to(own if own and name == OWN else name),
        format_func=lambda name: "Your own graph" if name == OWN else BUILT_IN[name].title,
    )
    loader(address, _UPLOAD)
    if problem.network.metric and not address.chapter.settings_only:
        _clicked_cities(address)
    with st.container():
        if function.startswith(KEPT):
            st.warning(
                "This graph is too large for a link. It stays in this tab until you reload; "
                "to share it, send the file too."
            )
        notes = problem.network.notes
        if function.startswith(PACKED):
            notes = [*notes, "The link carries this graph."]
        if notes:
            st.caption(literal(" ".join(notes)))
    _task(address, problem)


def _task(address: Address, problem: Routing) -> None:
    graph, form = problem.space, address.form
    start, goal = graph.names[graph.start], graph.names[graph.goal]

    def ends(first: str, last: str) -> dict[str, str]:
        """Choosing one end as the other swaps the two."""
        if graph.closed:
            return {"start": first, "goal": ""}
        return {"start": goal, "goal": start} if first == last else {"start": first, "goal": last}

    form.draw(st.selectbox, "task", problem.task, "Task", TASKS, format_func=TASKS.__getitem__)
    with st.container():
        if not graph.round_trip:
            left, right = st.columns(2, gap="xsmall")
            form.draw(
                left.selectbox,
                "start",
                start,
                "Through" if graph.closed else "From",
                graph.names,
                convert=lambda name: ends(name, goal),
            )
            if not graph.closed:
                form.draw(
                    right.selectbox,
                    "goal",
                    goal,
                    "To",
                    graph.names,
                    convert=lambda name: ends(start, name),
                )
        if problem.impossible:
            st.warning(literal(problem.impossible))


def _read(source: bytes | str, choices: Choices, own: dict[str, str]) -> Loaded:
    network = read_network(source, MAX_NODES, own.get("one_way") == "true", choices)
    function = as_setting(network)
    kept = _kept() if function.startswith(KEPT) else {}
    settings, notes = _switch_to(function), network.notes
    notes = notes if network.reading else (f"It has {len(network.names):,} nodes.", *notes)
    return Loaded(settings, network.reading, notes, lambda: keep(kept, function, network))


def _one_way(form: Form) -> None:
    form.draw(st.toggle, "one_way", form.values.get("one_way") == "true", "Edges are one-way")


_EXAMPLE = "from,to,cost\nHome,School,4\nSchool,Park,2.5\nPark,Home,3"
_UPLOAD = Upload("graph", _FORMATS, _EXAMPLE, _read, ROLES, _one_way)


def _added() -> list[str]:
    # From the address itself, which a click may have changed since the page was drawn.
    return list(filter(None, address_bar.get("cities", "").split(";")))


def _clicked_cities(address: Address) -> None:
    def undo() -> None:
        problem: Any = address.lesson.job.problem
        dropped, query = problem.space.names[-1], address.lesson.query
        ends = {key: "" for key in ("start", "goal") if query[key] == dropped}
        address.change({"cities": ";".join(_added()[:-1]), **ends})

    with st.container(horizontal=True, vertical_alignment="center", wrap=False, gap="xsmall"):
        st.caption("Click the map to add a city.")
        if address.lesson.query["cities"]:
            st.button("Undo", type="tertiary", on_click=undo)


def _add_city(address: Address, x: float, y: float) -> None:
    problem: Any = address.lesson.job.problem
    if problem.network.metric:
        # A thousandth of the map is finer than a pixel, and keeps the link short.
        digits = 3 - math.floor(math.log10(np.ptp(problem.bounds, axis=1).max()))
        city = as_text([round(x, digits), round(y, digits)])
        earlier = _added() if address.lesson.query["cities"] or not address.ignored else []
        address.change({"cities": ";".join([*earlier, city])})


CONTROLS = Controls(Graph.name, "Graph", _controls, lambda lesson: _add_city)
