"""Evolutionary PSO (Miranda and Fonseca 2002): each particle evolves weights of its own."""

from dataclasses import replace
from typing import Any

import numpy as np

from stochopt.engine import (
    END_OF_GENERATION,
    Array,
    Ask,
    Box,
    Dice,
    Either,
    Options,
    Part,
    Progress,
    Scope,
    Search,
    Series,
    StepKind,
    marks,
    option,
    population_option,
)
from stochopt.methods.pso.core.options import borrowed
from stochopt.methods.pso.core.steps import SURVEY, WEIGHTS_CHART, landed, single_out, swarm_method
from stochopt.methods.pso.pso import Swarm
from stochopt.methods.shared.velocity import G, P, X, name_points
from stochopt.methods.shared.walls import WALL_LINES, Wall, meet_walls


def _first(label: str, high: float) -> Any:
    help = "With none, each particle draws its own from [0, 1)."
    return option(None, label, help, low=0, high=high, more=True)


class EpsoOptions(Options):
    population: int = population_option(20)
    mutation: float = option(
        0.2,
        "Mutation of the weights",
        "The standard deviation of what a copy adds to each weight.",
        low=0,
        high=2,
        slider=(0, 1, 0.05),
    )
    first_w: float | None = _first("First inertia", 1)
    first_c: float | None = _first("First c₁ and c₂", 2)
    wall: Wall = borrowed("wall")


def search(box: Box, dice: Dice, options: EpsoOptions) -> Search:
    """Each particle has its own w, c₁, c₂ and blur s, and races a copy with mutated ones."""
    swarm = Swarm(box, dice, options)
    yield from swarm.start()
    weights = dice.rng.random((swarm.size, 4))
    for columns, first in ((slice(0, 1), options.first_w), (slice(1, 3), options.first_c)):
        if first is not None:
            weights[:, columns] = first
    while True:
        yield Progress(swarm.disagreement(), points=swarm.points, values=swarm.values)
        sigma = swarm.bests.std(axis=0)
        for i in range(swarm.size):
            copy = weights[i] + options.mutation * dice.rng.standard_normal(4)
            twins = np.array([weights[i], copy.clip(0, [1, 2, 2, 2])])
            winner, improves = yield from race(swarm, i, twins, sigma)
            weights[i] = twins[winner]
            memory = {"bests": swarm.bests, "f_bests": swarm.f_bests, "improves": improves}
            yield SURVIVE(winner=winner, weights=weights, **memory)
        yield SURVEY()
        yield END_OF_GENERATION


def race(swarm: Swarm[Any], i: int, twins: Array, sigma: Array) -> Part[tuple[int, bool]]:
    """Particle i moves by each row of weights. The better move counts, and may set a new best."""
    x, p, g = swarm.points[i], swarm.bests[i], swarm.bests[swarm.f_bests.argmin()]
    rng, (w, c1, c2, s) = swarm.dice.rng, twins.T[:, :, None]
    blurred = g + s * sigma * rng.standard_normal((2, len(x)))
    r1, r2 = rng.random((2, 2, len(x)))
    v = w * swarm.velocities[i] + c1 * r1 * (p - x) + c2 * r2 * (blurred - x)
    yield COPY(i=i, g=g, own=twins[0], mutated=twins[1], blurred=blurred)
    y = meet_walls(swarm.plain.wall, swarm.box, x + v, v)
    yield FORK(forks=swarm.box.mirror(y))
    y, values = yield y
    winner = int(values[1] < values[0])
    swarm.velocities[i] = v[winner]
    yield RACED(y=y[winner], f_won=values[winner], lost=y[1 - winner], f_lost=values[1 - winner])
    return winner, swarm.place(i, y[winner], values[winner])


# How the search is shown

COPY = StepKind(
    "copy",
    "Particle {i:nth} is copied",
    "Its w, c₁, c₂ and blur s are {own}. The copy's are mutated, to {mutated}. "
    "Each aims at a point scattered round g, the more widely the larger its s.",
    keep=(X, P, G, marks.dots("blurred", "helper", group="sides", legend="blurred g")),
    derive=lambda v: {**single_out(v), **name_points(v), "sides": [4, 1]},
)
FORK = StepKind(
    "fly",
    "Both move",
    "Each adds up its inertia and its two pulls, with its own weights and random factors. "
    "The original lands on y = {forks[0]}, and the copy on y′ = {forks[1]}.",
    marks=(marks.dots("forks", "candidate", labels="names", group="sides", origin="x"),),
    keep=(marks.arrow("x", "forks", group="sides"),),
    derive=lambda v: {"names": ["y: original", "y′: copy"]},
)
RACED = Series()


def _survived(v: Scope) -> dict[str, object]:
    note = " The point is also its new personal best." * v.improves
    means = dict(zip(("w", "c1", "c2"), v.weights.mean(axis=0), strict=False))
    return {**landed(v, v.y), **means, "gains": v.gains + v.improves, "note": note}


SURVIVE = Either(
    "winner",
    *(
        StepKind(
            "survive",
            f"The {who.lower()} survives",
            f"{verdict}, so the particle goes on with {which} weights.{{note}}",
            marks=(marks.dots("lost", "rejected"), marks.dots("y", "accepted", label=who.lower())),
            derive=_survived,
            ends_trial=True,
            ask=Ask("Which of the two will survive?", answer=who),
        )
        for who, verdict, which in (
            ("Original", "The copy's {f_lost:value} is no better than {f_won:value}", "its old"),
            ("Copy", "The copy's {f_won:value} is better than {f_lost:value}", "the mutated"),
        )
    ),
)


def _code(options: EpsoOptions) -> str:
    return f"""
scatter N particles, each with its own w, c₁, c₂ and s  # start
repeat: for each particle
    copy it, and mutate the copy's weights  # copy
    for both: g′ ← g + s σ ⊗ z, with z normal  # copy
        v ← w v + c₁ r₁ ⊗ (p − x) + c₂ r₂ ⊗ (g′ − x);  y ← x + v  # fly
        {WALL_LINES[options.wall]}; evaluate f(y)  # fly
    the better survives, with its weights;  update p  # survive
until the values agree or the budget is spent  # stop
"""


EPSO = swarm_method(
    "pso-epso",
    "Evolutionary PSO",
    search,
    EpsoOptions,
    code=_code,
    listing=(search, race),
    chart=replace(WEIGHTS_CHART, title="The mean weights", y_range=(0, 2)),
)
