"""PSO with dynamic neighbours (Hu and Eberhart 2002): near in one objective, best in another."""

import numpy as np

from stochopt.engine import (
    END_OF_GENERATION,
    Array,
    Ask,
    Box,
    Dice,
    Indices,
    Method,
    Options,
    Problem,
    Scope,
    Search,
    Series,
    StepKind,
    marks,
    option,
    population_option,
)
from stochopt.engine.options import need_population
from stochopt.engine.spaces.objectives import ObjectiveBox, bounded, dominates, spots
from stochopt.methods.pareto.flight import PARTICLES, TURN, Swarm, open_turn, start_swarm
from stochopt.methods.pareto.population import twice
from stochopt.methods.shared.walls import Wall, landing_line, wall_option

PULL = 1.494


class NeighbourOptions(Options):
    population: int = population_option(20)
    neighbours: int = option(
        3,
        "Neighbours",
        "How many memories, nearest in the first objective, a particle chooses its guide from.",
        low=1,
        high=100,
        slider=(1, 20, 1),
    )
    wall: Wall = wall_option()

    def check(self, problem: Problem) -> None:
        need_population(self.population, self.neighbours, f"{self.neighbours} neighbours")


def search(box: Box, dice: Dice, options: NeighbourOptions) -> Search:
    """Of the memories nearest to a particle in objective 1, the best in objective 2 guides it."""
    N = options.population
    swarm = yield from start_swarm(box, dice, N)
    everyone = np.arange(N)
    # Beyond two objectives, the particles share out those after the first.
    aims = 1 + everyone % (swarm.f_x.shape[1] - 1)
    while True:
        near = nearest(swarm.f_p[:, 0], swarm.f_x[:, 0], options.neighbours)
        guides = near[everyone, swarm.f_p[near, aims[:, None]].argmin(axis=1)]
        g, f_g = swarm.p[guides], swarm.f_p[guides]
        yield GUIDE.each(
            **swarm.shown, g=g, _f_g=f_g, near_x=swarm.p[near], _f_near=swarm.f_p[near], aim=aims
        )

        w = dice.rng.uniform(0.5, 1, N)
        y = yield from swarm.fly(g, w, PULL, dice)
        yield from swarm.land(y, box, options.wall)
        yield from swarm.remember_dominant()
        yield END_OF_GENERATION


def nearest(line: Array, places: Array, count: int) -> Indices:
    """For each place, the `count` entries of the line that are nearest to it."""
    order, width = line.argsort(kind="stable"), min(2 * count, len(line))
    # They are within `count` steps of where the place would be sorted in.
    first = (np.searchsorted(line[order], places) - count).clip(0, len(line) - width)
    window = order[first[:, None] + np.arange(width)]
    gaps = np.abs(bounded(line[window]) - bounded(places[:, None]))
    return np.take_along_axis(window, gaps.argsort(axis=1, kind="stable")[:, :count], axis=1)


# How the search is shown


def _neighbours(v: Scope) -> dict[str, object]:
    return open_turn(v) | {"near_spots": spots(v._f_near), "x_first": v.spots[v.i, 0]}


_NEIGHBOURS = (
    marks.rule("x_first", "second", dash=True, scale=0.5, pane=True),
    *twice("near_x", "near_spots", "second", scale=1.3, legend="neighbour's memory"),
)
GUIDE = Series(
    StepKind(
        "near",
        "Find the neighbours",
        "Of all the swarm's memories, these {neighbours} are nearest to particle {i:nth} in the "
        "first objective. They need not be near it in the box.",
        marks=(*_NEIGHBOURS, *twice("x", "spots[i]", "target", label="x")),
        derive=_neighbours,
    ),
    StepKind(
        "guide",
        "Choose a guide",
        "The neighbour that is best in objective {aim:nth} is the guide g. So the particle is "
        "drawn to the front, at about its own value of the first objective.",
        marks=_NEIGHBOURS,
        keep=TURN,
        ask=Ask(
            "Which neighbour becomes the guide? Click it in the box.", point="g", among="near_x"
        ),
    ),
)

CODE = """
scatter N particles; evaluate them  # start
repeat: for each particle x, with memory p
    find the memories nearest to x in f₁  # near
    g ← the best of those in f₂  # guide
    v ← w v + c r₁ (p − x) + c r₂ (g − x)  # inertia cognitive social
    y ← x + v  # fly
    {land}
    x ← y;  p ← y if it dominates p  # remember
until the budget is spent  # stop
"""

DYNAMIC_NEIGHBOURS = Method(
    "pso-dynamic-neighbours",
    "PSO with dynamic neighbours",
    search,
    NeighbourOptions,
    code=lambda options: CODE.format(land=landing_line(options.wall)),
    listing=(search, nearest, Swarm, dominates),
    scene=PARTICLES,
    searches=(ObjectiveBox.name,),
)
