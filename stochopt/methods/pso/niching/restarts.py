"""The simplest way to many optima: let one swarm settle, note where, and start again."""

import numpy as np

from stochopt.engine import END_OF_GENERATION, Box, Dice, Options, Search, Series, population_option
from stochopt.methods.pso.niching.groups import move, restart, start, velocities
from stochopt.methods.pso.niching.groups_steps import TURN, grouped_method, guide_step, restart_step
from stochopt.methods.pso.niching.optima import OptimaList
from stochopt.methods.pso.pso import Swarm

STALLED = 30
"""A swarm whose best has rested for this many generations is given up, settled or not."""


class RestartOptions(Options):
    population: int = population_option(10)


def search(box: Box, dice: Dice, options: RestartOptions) -> Search:
    """Plain PSO, scattered again whenever its best point has settled or stalled."""
    swarm = Swarm(box, dice, options)
    optima = yield from start(swarm)
    while True:
        guides = swarm.bests[np.full(swarm.size, swarm.f_bests.argmin())]
        yield GUIDE.each(g=guides)
        yield from move(swarm, velocities(swarm, guides))
        settled = yield from optima.review(swarm, [int(swarm.f_bests.argmin())])
        yield END_OF_GENERATION
        if settled or max(optima.rests.values()) >= STALLED:
            yield from restart(swarm, np.arange(swarm.size), AGAIN)


# How the search is shown

GUIDE = Series(
    TURN,
    guide_step(
        "It follows the swarm's best",
        "When this generation began, the best p of the whole swarm was g = {g}. "
        "The particle is pulled towards p and g, as in plain PSO.",
    ),
)
AGAIN = restart_step(
    "A fresh swarm",
    "This swarm gets no further. Its {fresh} particles forget everything and are scattered again. "
    "Nothing keeps them from an optimum that is already listed.",
)

CODE = """
scatter N particles x with velocities v;  p ← x  # start
repeat
    for each particle: g ← the best p in the swarm  # guide
        v ← inertia + pull to p + pull to g;  y ← x + v  # fly
        stop y at a wall; evaluate f(y)  # wall evaluate
        x ← y;  if y is better than p: p ← y  # remember
    probe g if at rest; if none is better, list it  # settle
    if g has settled or the swarm has stalled: scatter again  # restart
until the budget is spent  # stop
"""

RESTARTS = grouped_method(
    "pso-restarts",
    "PSO with restarts",
    search,
    RestartOptions,
    CODE,
    (velocities, move, restart, OptimaList.review),
)
