"""Simulated annealing on round trips (Černý 1985): a move reverses a segment."""

from dataclasses import replace
from functools import partial
from math import inf
from typing import Any

import numpy as np

from stochopt.engine import Dice, Either, Indices, Part, Problem, Search, StepKind, marks
from stochopt.engine.spaces.graph import Graph
from stochopt.methods.sa import sa
from stochopt.methods.sa.discrete import MoveOptions, code, sample_moves, scale_of, steps_from
from stochopt.methods.shared import round_trips
from stochopt.methods.shared.round_trips import MEASURE, Tolls, alter, random_trips


class TripOptions(MoveOptions):
    def check(self, problem: Problem) -> None:
        super().check(problem)
        round_trips.need_round_trip("sa", problem)


def search(graph: Any, dice: Dice, options: TripOptions) -> Search:
    tolls = Tolls(graph)

    def neighbour(x: Indices, share: float) -> Part[tuple[Indices, float]]:
        y, shifted = alter(x, graph, dice)
        yield PROPOSE(_y=y, shifted=shifted)
        _, length = yield y
        value = tolls.one(y, length)
        yield MEASURE(f_y=value, whole=length < inf)
        return y, value

    (x,) = random_trips(graph, dice, 1)
    others = (alter(x, graph, dice)[0] for _ in range(sample_moves(graph.budget, options)))
    values = tolls.many(*(yield np.array([x, *others])))
    # A missing road costs a huge toll. Tolls are taken out, or they would set the scale of f.
    values[1:] = values[0] + (values[1:] - values[0] + tolls.toll / 2) % tolls.toll - tolls.toll / 2
    f_x, scale, left = float(values[0]), scale_of(values), graph.budget - len(values)
    steps = steps_from(partial(START.__call__, _graph=graph, toll=tolls.toll))
    return (yield from sa.anneal(x, f_x, scale, left, neighbour, dice, options, steps))


# How the search is shown

START = StepKind(
    "start",
    "The start",
    "The walk starts on x, the nodes in a random order, and will cool from T₀ = {temperature}.",
    derive=round_trips.opening,
    ends_trial=True,
)
_REVERSE = StepKind(
    "propose",
    "Reverse a segment",
    "y is x with one segment run backwards. That exchanges {exchanged}.",
    keep=round_trips.EXCHANGE,
    derive=lambda v: round_trips.difference(v, v.here, v._y),
)
PROPOSE = Either("shifted", _REVERSE, replace(_REVERSE, **round_trips.SHIFT))

SA_TRIPS = replace(
    sa.SA,
    search=search,
    options=TripOptions,
    code=code("the nodes in a random order", "a random segment reversed"),
    listing=(search, alter, sa.anneal),
    scene=(
        round_trips.ROADS,
        round_trips.BEST_TRIP,
        marks.path("places[here]", "member", scale=0.8, legend="x"),
    ),
    follow=(),
    chart=sa.SA.chart and replace(sa.SA.chart, x="tours"),
    single_start=False,
    evaluate=None,
    units=("tours", "level"),
    searches=(Graph.name,),
)
