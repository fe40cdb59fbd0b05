"""Round trips as orders of the nodes, the move that alters one, and how that is shown.

A trip is a row of nodes that begins and ends with the start, which no move displaces.
"""

from math import inf
from typing import Any

import numpy as np

from stochopt.engine import Array, Dice, Either, Indices, Scope, StepKind, marks
from stochopt.engine.spaces.graph import Graph

_LARGE, _MOST_ROADS = 60, 500


def need_round_trip(method: str, problem: Any) -> None:
    if not problem.space.round_trip:
        raise ValueError(
            f"{method} reorders a round trip through all nodes, and this task is '{problem.task}'. "
            "Choose the round trip, or the method aco."
        )
    if problem.space.shortcut:
        raise ValueError(f"{method} cannot wait for an edge that opens later. Choose aco.")


def random_trips(graph: Graph, dice: Dice, count: int) -> Indices:
    trips = np.full((count, graph.dim), graph.start)
    others = np.delete(np.arange(graph.size), graph.start)
    trips[:, 1:-1] = dice.rng.permuted(np.tile(others, (count, 1)), axis=1)
    return trips


def alter(trip: Indices, graph: Graph, dice: Dice) -> tuple[Indices, bool]:
    """Reverse a random segment, and say whether it was shifted instead.

    Where direction matters, reversing spoils every edge of the segment. So there, half of the
    moves keep its direction and shift it behind the segment that follows.
    """
    altered, places = trip.copy(), graph.size - 1
    if places < 2:
        return altered, False
    first, last = sorted((1 + dice.distinct(places, 2)).tolist())
    segment = trip[first : last + 1]
    shifted = not graph.symmetric and dice.random() < 0.5
    if shifted:
        cut = 1 + dice.index(last - first)
        altered[first : last + 1] = np.concatenate([segment[cut:], segment[:cut]])
    else:
        altered[first : last + 1] = segment[::-1]
    return altered, shifted


class Tolls:
    """Ranks the trips that have no length: a missing edge costs more than any real trip."""

    def __init__(self, graph: Graph) -> None:
        exists = np.isfinite(graph.costs)
        self.toll = 2 * float(graph.costs.max(axis=1, where=exists, initial=0).sum()) or 1.0
        self.costs = np.where(exists, graph.costs, self.toll)

    def one(self, trip: Indices, length: float) -> float:
        return length if length < inf else float(self.costs[trip[:-1], trip[1:]].sum())

    def many(self, trips: Indices, lengths: Array) -> Array:
        return np.array([self.one(*each) for each in zip(trips, lengths.tolist(), strict=True)])


# How trips are shown


def opening(v: Scope) -> dict[str, object]:
    """For the first step, which must set `_graph` and `toll`."""
    graph, exists = v._graph, np.isfinite(v._graph.costs)
    roads = np.argwhere(np.triu(exists | exists.T))
    sparse = not graph.complete and len(roads) <= _MOST_ROADS
    shown = {"boldness": 1.0 if graph.size <= _LARGE else 0.5, "routed": v.f_best < inf}
    return shown | ({"roads": roads} if sparse else {})


def edges_only_in(trip: Indices, other: Indices, graph: Graph) -> Indices:
    """Shape (edges, 2): the ends of those that the other trip lacks."""
    tails, heads = trip[:-1], trip[1:]
    following = np.empty(graph.size, dtype=np.intp)
    following[other[:-1]] = other[1:]
    shared = (following[tails] == heads) | (graph.symmetric & (following[heads] == tails))
    return np.column_stack([tails, heads])[~shared]


def difference(v: Scope, before: Indices, after: Indices) -> dict[str, object]:
    """The variables that the marks `EXCHANGE` read."""
    gained = edges_only_in(after, before, v._graph)
    count = len(gained)
    return {
        "gained": gained,
        "lost": edges_only_in(before, after, v._graph),
        "exchanged": f"{count or 'no'} edge{'s' * (count > 1)}",
    }


def _missing(v: Scope) -> dict[str, object]:
    edges = np.column_stack([v.trial[:-1], v.trial[1:]])
    missing = edges[np.isinf(v._graph.costs[v.trial[:-1], v.trial[1:]])]
    return {"missing": missing, "gaps": len(missing)}


ROADS = marks.path("places[roads]", "past", scale=5, opacity=0.22, legend="edge of the graph")
BEST_TRIP = marks.path(
    "places[best]",
    "best",
    weight="boldness",
    scale=2.3,
    opacity=0.55,
    when="routed",
    legend="best trip so far",
)
EXCHANGE = (
    marks.path("places[lost]", "rejected", dash=True, scale=0.8, legend="edge given up"),
    marks.path("places[gained]", "trial", scale=1.3, legend="new edge"),
)
SHIFT: dict[str, Any] = {
    "title": "Shift a segment",
    "sentence": "Direction matters here, so this time a segment keeps its direction and is shifted "
    "along the trip. That exchanges {exchanged}.",
}
MEASURE = Either(
    "whole",
    StepKind(
        "evaluate",
        "No such road",
        "Tour {nfe}: y needs edges that do not exist, {gaps} in all. Each is charged {toll}, more "
        "than any real trip, so y counts as {f_y:value}.",
        marks=(marks.path("places[missing]", "worst", scale=2, legend="missing edge"),),
        derive=_missing,
        event="Missing edge",
    ),
    StepKind(
        "evaluate",
        "Measure",
        "Tour {nfe}: y has the length {f_y:value}.",
        derive=lambda v: {"routed": True},
    ),
)
