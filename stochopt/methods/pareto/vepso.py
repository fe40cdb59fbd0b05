"""Vector-evaluated PSO (Parsopoulos, Tasoulis and Vrahatis 2004): a swarm for each objective."""

import numpy as np

from stochopt.engine import (
    END_OF_GENERATION,
    Ask,
    Box,
    Dice,
    Either,
    Method,
    Options,
    Search,
    StepKind,
    population_option,
)
from stochopt.engine.spaces.objectives import MAX_OBJECTIVES, ObjectiveBox
from stochopt.methods.pareto.flight import (
    MEMORY,
    PARTICLES,
    TURN,
    Swarm,
    land,
    open_turn,
    start_swarm,
)
from stochopt.methods.pareto.population import twice
from stochopt.methods.shared.velocity import constricted
from stochopt.methods.shared.walls import Wall, landing_line, wall_option


class VepsoOptions(Options):
    population: int = population_option(20, low=MAX_OBJECTIVES)
    wall: Wall = wall_option()


def search(box: Box, dice: Dice, options: VepsoOptions) -> Search:
    """Swarm k judges its memories by objective k, and is guided by the best of swarm k − 1."""
    w, c, _ = constricted(2.05, 2.05)
    swarm = yield from start_swarm(box, dice, options.population)
    everyone, objectives = np.arange(options.population), swarm.f_x.shape[1]
    own = everyone % objectives  # each particle's swarm, and the objective that it cares for
    yield SPLIT(colours=own, swarms=objectives)
    while True:
        leaders = [k + objectives * swarm.f_p[k::objectives, k].argmin() for k in range(objectives)]
        previous = (own - 1) % objectives
        guides = np.array(leaders)[previous]
        g = swarm.p[guides]
        yield GUIDE.each(**swarm.shown, g=g, _f_g=swarm.f_p[guides], own=own, previous=previous)

        y = yield from swarm.fly(g, w, c, dice)
        yield from swarm.land(y, box, options.wall)
        f_y, f_p = swarm.f_x[everyone, own], swarm.f_p[everyone, own]
        yield REMEMBER.each(improves=f_y < f_p)
        swarm.remember(f_y < f_p)
        yield END_OF_GENERATION


# How the search is shown

SPLIT = StepKind(
    "start",
    "A swarm for each objective",
    "The particles are dealt into {swarms} swarms, each in its own colour. Each swarm judges "
    "points by one objective, and ignores the rest.",
    ends_trial=True,
)
GUIDE = StepKind(
    "guide",
    "A guide from the other swarm",
    "Particle {i:nth} remembers its best point p in objective {own:nth}. But its guide g is the "
    "best that swarm {previous:nth} has found in objective {previous:nth}, so it flies in between.",
    keep=TURN,
    derive=open_turn,
)


def _verdict(moves: bool, title: str, sentence: str) -> StepKind:
    return StepKind(
        "remember",
        title,
        "Only objective {own:nth} counts in this swarm. " + sentence,
        marks=(
            *MEMORY,
            *twice("trial", "trial_spot", "accepted" if moves else "rejected", label="y"),
        ),
        derive=land,
        clears=True,
        ends_trial=True,
        ask=Ask(
            "This swarm cares for objective {own:nth}. Does y replace the memory p?",
            answer="Yes" if moves else "No",
        ),
    )


REMEMBER = Either(
    "improves",
    _verdict(False, "The memory stays", "There y is no better than p, so p stays."),
    _verdict(True, "A new memory", "There y is better than p, and takes its place."),
)

CODE = """
deal N random particles into swarms  # start
repeat: for each particle x of swarm k
    g ← the previous swarm's best  # guide
    v ← χ (v + c r₁ (p − x) + c r₂ (g − x))  # inertia cognitive social
    y ← x + v  # fly
    {land}
    x ← y;  p ← y if it is better in objective k  # remember
until the budget is spent  # stop
"""

VEPSO = Method(
    "vepso",
    "Vector-evaluated PSO",
    search,
    VepsoOptions,
    code=lambda options: CODE.format(land=landing_line(options.wall)),
    listing=(search, Swarm.fly, Swarm.land, Swarm.remember),
    scene=PARTICLES,
    searches=(ObjectiveBox.name,),
)
