"""How pheromone is shown: as the width of the edges, and in the steps that change it.

Where edges are few, each is drawn in full. Where they are many, those that no ant has marked
share one value of τ and form a pale web, and only the strongest trails are drawn over it.
"""

from dataclasses import replace
from typing import Any

import numpy as np

from stochopt.engine import Array, Chart, Either, Indices, Scope, StepKind, marks
from stochopt.engine.arrays import Mask
from stochopt.engine.spaces.graph import Graph

_FEW_EDGES, _MOST_ARROWS, _MOST_IN_WEB = 30, 60, 500
_LARGE = 60
"""Above this many nodes, lines are half as wide."""
_WIDTHS = 8
"""The player cannot show more different widths, and round numbers compress well."""


def _web(graph: Graph, edges: Mask) -> Mask:
    """All the edges, or if they are too many to play smoothly, each node's cheapest."""
    if edges.sum() <= _MOST_IN_WEB:
        return edges
    near = np.zeros_like(edges)
    cheapest = graph.costs.argsort(axis=1, kind="stable")[:, : max(_MOST_IN_WEB // graph.size, 4)]
    np.put_along_axis(near, cheapest, True, axis=1)
    return edges & (near | near.T if graph.symmetric else near)


def _lay_out(v: Scope) -> dict[str, object]:
    graph = v._graph
    edges = np.triu(v._open) if graph.symmetric else v._open
    count = int(edges.sum())
    few = count <= (_FEW_EDGES if graph.complete else max(_FEW_EDGES, 4 * graph.size))
    drawn = edges if few else _web(graph, edges)
    tails, heads = np.nonzero(drawn)
    starts, ends = v.places[tails], v.places[heads]
    arrows = few and not graph.symmetric and count <= _MOST_ARROWS
    if arrows:
        # The two directions of a street run side by side, and stop short of the nodes.
        along = ends - starts
        along *= np.ptp(v.places, axis=0).max() / (np.hypot(*along.T)[:, None] + 1e-300)
        right = 0.014 * along[:, ::-1] * [1, -1] * drawn[heads, tails][:, None]
        starts, ends = starts + right + 0.025 * along, ends + right - 0.025 * along
    # Ant System's trails outgrow the start, and MAX–MIN's begin at their limit.
    full, boldness = 1.0 if v.variant == "max-min" else 3.0, 1.0 if graph.size <= _LARGE else 0.5
    return {
        "_edges": np.flatnonzero(edges),
        "_full": full,
        "edge_starts": starts,
        "edge_ends": ends,
        "edge_widths": _widths(1.0, full, boldness),
        "boldness": boldness,
        "web": not few,
        "_many": not few,
        "lines": few and not arrows,
        "arrows": arrows,
        "edges": count,
        "hidden": " Only the shortest are drawn, until others carry a trail."
        * (len(tails) < count),
    }


def _lay_out_trails(v: Scope) -> dict[str, object]:
    laid = _lay_out(v)
    return laid | _trails(Scope(**vars(v) | laid))


def _begin(v: Scope) -> dict[str, object]:
    laid = _lay_out_trails(v) if v.uneven else _lay_out(v)
    if v.uneven:
        laid["hidden"] = " Only the strongest are drawn." if laid["_many"] else ""
    return laid | {
        "wanted": _task(v._graph, v.names),
        "alone": v.variant == "max-min" or v.ants == 1,
        "routed": False,
        "f_record": np.inf,
    }


def _opening(v: Scope) -> dict[str, object]:
    tail, head = v._graph.shortcut.ends
    old = v._pheromone.take(v._edges).max()
    return _lay_out_trails(v) | {
        "new_edge": v.places[[tail, head]],
        "new_way": f"{v.names[tail]}–{v.names[head]}",
        "tau_new": v._pheromone[tail, head],
        "tau": old,
    }


def _task(graph: Graph, names: list[str]) -> str:
    start, goal = names[graph.start], names[graph.goal]
    if graph.closed:
        return "round trip through all nodes" if graph.visit_all else f"cycle through {start}"
    return f"path from {start} to {goal}{' through all nodes' * graph.visit_all}"


def _widths(tau: Array | float, full: float, boldness: float) -> Array:
    return np.round(_WIDTHS * boldness * np.asarray(tau) / full) / _WIDTHS


def _trails(v: Scope) -> dict[str, object]:
    """The widths, on a scale that only grows when the pheromone outgrows it."""
    tau, size = v._pheromone.take(v._edges), v._graph.size
    full = max(v._full, tau.max())
    if v.Q and tau.any():  # with a small Q, no trail would be visible
        full = min(full, 3 * tau.max())
    widths = _widths(tau, full, v.boldness)
    if not v._many:
        return {"_full": full, "edge_widths": widths}
    marked = np.flatnonzero((tau > tau.min()) & (widths > 0))
    drawn = np.sort(marked[np.argsort(-tau[marked], kind="stable")[: max(3 * size // 2, 100)]])
    tails, heads = np.divmod(v._edges[drawn], size)
    return {
        "_full": full,
        "edge_widths": widths.min(),
        "web": widths.min() > 0,
        "trail_tails": tails,
        "trail_heads": heads,
        "trail_widths": widths[drawn],
    }


def _evaporated(v: Scope) -> dict[str, object]:
    before, after = (tau.take(v._edges).max() for tau in (v.before["_pheromone"], v._pheromone))
    fate = "A trail that is not renewed fades away" if v.evaporation else "No trail ever fades"
    return {"tau_before": before, "tau": after, "fate": fate, **_trails(v)}


def agreement(routes: Indices, best: Indices, both_ways: bool) -> float:
    """The share of the ants' steps that were along edges of the best route."""
    on_best = np.zeros((routes.shape[1],) * 2, dtype=bool)
    on_best[best[1:], best[:-1]] = both_ways
    on_best[best[:-1], best[1:]] = True
    tails, heads = routes[:, :-1], routes[:, 1:]
    return float(on_best[tails, heads][tails != heads].mean())


def _deposited(v: Scope) -> dict[str, object]:
    leader = v._routes[v._marking[0]]
    return {
        "leader": v._marking[0],
        "marked": leader,
        "f_leader": v._graph.distances(leader[None])[0],
        "depositors": len(v._marking),
        "most_added": v._amounts[0],
        "least_added": v._amounts[-1],
        "agreement": 100 * agreement(v._routes, v.best, v._graph.symmetric),
        **_trails(v),
    }


_TRAIL: dict[str, Any] = {"role": "first", "opacity": 0.65, "scale": 1.2, "legend": "pheromone τ"}
_EDGES = ("edge_starts", "edge_ends")
PHEROMONE = (
    marks.line(
        *_EDGES,
        "first",
        weight="edge_widths",
        when="web",
        scale=0.17,
        opacity=0.3,
        legend="unmarked edges",
    ),
    marks.line(*_EDGES, weight="edge_widths", when="lines", **_TRAIL),
    marks.arrow(*_EDGES, weight="edge_widths", when="arrows", **_TRAIL),
    marks.line("places[trail_tails]", "places[trail_heads]", weight="trail_widths", **_TRAIL),
)
AGREEMENT_CHART = Chart(
    "Steps on the best route, %", (marks.curve("agreement", "first"),), x="tours", y_range=(0, 100)
)

_EVEN_START = StepKind(
    "start",
    "The same pheromone everywhere",
    "Wanted: the shortest {wanted}. Each of the {edges} edges starts with τ = 1.{hidden}",
    derive=_begin,
    ends_trial=True,
)
START = Either(
    "uneven",
    _EVEN_START,
    replace(
        _EVEN_START,
        title="Random pheromone",
        sentence="Wanted: the shortest {wanted}. Each of the {edges} edges starts with a random τ "
        "up to {random_pheromone}.{hidden}",
    ),
)
OPENING = StepKind(
    "",
    "A shortcut opens",
    "The edge {new_way} opens with the τ of a new edge, {tau_new}. The strongest of the old "
    "trails has τ = {tau}.",
    marks=(marks.path("new_edge", "accepted", scale=2.5, opacity=0.4, legend="new edge"),),
    derive=_opening,
    ends_trial=True,
    event="The shortcut opens",
)
EVAPORATE = StepKind(
    "evaporate",
    "Evaporation",
    "Every edge loses {evaporation:percent} of its pheromone: the strongest trail goes from "
    "τ = {tau_before} to {tau}. {fate}.",
    derive=_evaporated,
    ends_trial=True,
    event="Evaporation",
)
_MARKED = marks.path("places[marked]", "accepted", scale=0.7, legend="the iteration's best")
_ONE_DEPOSITS = StepKind(
    "deposit",
    "Deposit",
    "Ant {leader:nth} had this iteration's best route, of length {f_leader:value}. It adds "
    "κ / length = {most_added} to τ on each of its edges.",
    marks=(_MARKED,),
    derive=_deposited,
    ends_trial=True,
)
_ALL_DEPOSIT = StepKind(
    "deposit",
    "Deposit",
    "Each of the {depositors} ants that arrived adds κ / length to τ on its edges: {most_added} "
    "on the shortest route, of length {f_leader:value}, and {least_added} on the longest.",
    derive=_deposited,
    ends_trial=True,
)
DEPOSIT = Either("alone", _ALL_DEPOSIT, _ONE_DEPOSITS)
_LOWER_LIMIT = Either(
    "raised",
    None,
    StepKind(
        "limit",
        "The lower limit",
        "Edges that had faded below τₘₐₓ / 2n = {least} are raised to it, with τₘₐₓ = {most}. "
        "So no edge is ever ruled out, and the ants go on exploring.",
        derive=_trails,
        ends_trial=True,
        event="The lower limit",
    ),
)
LIMIT = Either(
    "lowered",
    _LOWER_LIMIT,
    StepKind(
        "limit",
        "The upper limit",
        "The first pheromone was more than τₘₐₓ = {most} allows. Every edge is brought between "
        "that and τₘₐₓ / 2n = {least}.",
        derive=_trails,
        ends_trial=True,
    ),
)
NOTHING_TO_MARK = StepKind(
    "deposit",
    "Nothing to mark",
    "No ant completed a route in this iteration, so the pheromone stays as it is.",
    ends_trial=True,
)
