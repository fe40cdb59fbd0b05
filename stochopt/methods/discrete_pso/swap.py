"""PSO on round trips (after Clerc 2004): a particle moves by swapping nodes."""

from dataclasses import replace
from math import inf
from typing import Any

import numpy as np

from stochopt.engine import (
    END_OF_GENERATION,
    Chart,
    Dice,
    Either,
    Indices,
    Method,
    Options,
    Problem,
    Scope,
    Search,
    StepKind,
    marks,
    population_option,
    share_option,
)
from stochopt.engine.spaces.graph import Graph
from stochopt.methods.discrete_pso.swarm import NEWS, REMEMBER, Swarm, pseudo_code, turn
from stochopt.methods.shared import round_trips
from stochopt.methods.shared.round_trips import EXCHANGE, MEASURE, Tolls, alter, random_trips


class SwapOptions(Options):
    population: int = population_option(12)
    c1: float = share_option(
        0.5, "Cognitive chance c₁", "To take a node's place from p.", more=True
    )
    c2: float = share_option(0.5, "Social chance c₂", "To take a node's place from g.", more=True)
    reversal: float = share_option(
        0.5, "Chance of a reversal", "Of a random segment, after the swaps."
    )

    def check(self, problem: Problem) -> None:
        round_trips.need_round_trip("pso-swap", problem)


def search(graph: Any, dice: Dice, options: SwapOptions) -> Search:
    """A position is a round trip. Swaps of nodes move it towards p, and then towards g."""
    tolls = Tolls(graph)
    trips, lengths = yield random_trips(graph, dice, options.population)
    swarm = Swarm(trips, tolls.many(trips, lengths))
    yield START(_graph=graph, toll=tolls.toll, **swarm.shown())
    while True:
        g = swarm.g
        own = [towards(x, p, options.c1, dice) for x, p in zip(swarm.x, swarm.p, strict=True)]
        social = [towards(trip, g, options.c2, dice) for trip in own]
        yield TO_P.each(swapped=np.array(own))
        yield TO_G.each(swapped=np.array(social))

        y, moves = np.array(social), np.zeros(len(social), dtype=np.intp)
        for i in np.flatnonzero(dice.rng.random(len(y)) < options.reversal):
            y[i], shifted = alter(y[i], graph, dice)  # reverse or shift a random segment
            moves[i] = 1 + shifted
        yield ALTER.each(swapped=y, move=moves)

        y, lengths = yield y
        values = tolls.many(y, lengths)  # the lengths, with a penalty for each missing road
        yield MEASURE.each(f_y=values, whole=lengths < inf)
        yield REMEMBER.each(better=swarm.move(y, values))
        yield SHARE(**swarm.shown())
        yield END_OF_GENERATION


def towards(trip: Indices, target: Indices, chance: float, dice: Dice) -> Indices:
    """At each place where the two differ, by chance, swap in the target's node."""
    nodes, wanted = trip.tolist(), target.tolist()
    place_of = trip[:-1].argsort().tolist()
    for place in np.flatnonzero(trip != target).tolist():
        node, new = nodes[place], wanted[place]
        if node != new and dice.random() < chance:
            other = place_of[new]
            nodes[place], nodes[other] = new, node
            place_of[new], place_of[node] = place, other
    return np.array(nodes)


# How the search is shown

CODE = pseudo_code(
    "x ← the nodes in a random order",
    "y ← x;  where y differs from p, perhaps swap in p's node  # own",
    "where y differs from g, perhaps swap in g's node  # social",
    "perhaps reverse a random segment of y  # alter",
)
_MOST_DRAWN = 600
"""Edges of the other particles."""


def _swarm(v: Scope) -> dict[str, object]:
    g = v._p[v._f_p.argmin()]
    strays = sum(len(round_trips.edges_only_in(x, g, v._graph)) for x in v._x)
    agreement = 100 * (1 - strays / (len(v._x) * v._graph.size))
    return {"trips": v._x[: _MOST_DRAWN // v.dim + 1], "agreement": agreement}


def _to_p(v: Scope) -> dict[str, object]:
    return turn(v, v.i) | round_trips.difference(v, v._x[v.i], v.swapped)


def _further(v: Scope) -> dict[str, object]:
    return round_trips.difference(v, v.before["swapped"], v.swapped)


_Y = marks.path("places[swapped]", "member", scale=0.8, legend="y")
START = StepKind(
    "start",
    "The swarm starts",
    "Each of the {population} particles is a round trip, with the nodes in a random order.",
    derive=lambda v: round_trips.opening(v) | _swarm(v),
    ends_trial=True,
)
TO_P = StepKind(
    "own",
    "Particle {i:nth} of {rows} swaps towards p",
    "y starts as x. At each place where its own best has another node, it swaps that in with "
    "chance {c1}. This exchanges {exchanged}.",
    marks=(
        marks.path("places[p]", "first", scale=2.3, opacity=0.3, legend="own best p"),
        *EXCHANGE,
    ),
    keep=(_Y,),
    derive=_to_p,
)
TO_G = StepKind(
    "social",
    "And towards g",
    "Likewise with the swarm's best and chance {c2}. This exchanges {exchanged}.",
    marks=(marks.path("places[g]", "second", scale=2.3, opacity=0.3, legend="g"), *EXCHANGE),
    derive=_further,
)
_REVERSE = StepKind(
    "alter",
    "Reverse a segment",
    "By chance, one segment of y is run backwards. That exchanges {exchanged}.",
    marks=EXCHANGE,
    derive=_further,
    event="Reversal",
)
ALTER = Either("move", None, _REVERSE, replace(_REVERSE, **round_trips.SHIFT))
SHARE = replace(NEWS, derive=lambda v: turn(v, v.i) | _swarm(v))

SWAP = Method(
    "pso-swap",
    "Swapping PSO",
    search,
    SwapOptions,
    code=CODE,
    listing=(search, towards, Swarm),
    scene=(
        round_trips.ROADS,
        marks.path("places[trips]", "past", scale=0.7, opacity=0.25, legend="particles"),
        round_trips.BEST_TRIP,
    ),
    chart=Chart(
        "Edges shared with g, %", (marks.curve("agreement", "first"),), x="tours", y_range=(0, 100)
    ),
    evaluate=None,
    units=("tours", "generation"),
    searches=(Graph.name,),
)
