"""Species-based PSO (Parrott and Li 2006): a particle follows the best of its own surroundings."""

from dataclasses import replace
from itertools import chain

import numpy as np

from stochopt.engine import (
    END_OF_GENERATION,
    Ask,
    Box,
    Derived,
    Dice,
    Either,
    Indices,
    Options,
    Part,
    Scope,
    Search,
    Series,
    StepKind,
    marks,
    option,
    population_option,
)
from stochopt.methods.pso.niching.groups import distances, move, restart, start, velocities
from stochopt.methods.pso.niching.groups_steps import (
    COLOURS,
    TURN,
    grouped_method,
    guide_step,
    restart_step,
    ungrouped,
)
from stochopt.methods.pso.pso import Swarm


class SpeciesOptions(Options):
    population: int = population_option(40)
    radius: float = option(
        Derived("0.1·d", lambda _, problem: problem.dim / 10),
        "Species radius r",
        "How far from its seed a species reaches, as a share of the box's side.",
        above=0,
        high=1000,
        slider=(0.01, 1, 0.01),
    )
    capacity: int = option(
        10,
        "Capacity",
        "The most members that a species may have. Its worst ones beyond that start afresh.",
        low=1,
        slider=(1, 50, 1),
    )


def search(box: Box, dice: Dice, options: SpeciesOptions) -> Search:
    """PSO in which a particle's guide g is the seed of its species, not the best of the swarm."""
    swarm = Swarm(box, dice, options)
    optima = yield from start(swarm, options.radius)
    while True:
        species = yield from speciate(swarm, options.radius)
        species = [members[: options.capacity] for members in species]
        seed_of = np.full(swarm.size, -1)
        for members in species:
            seed_of[members] = members[0]
        yield from restart(swarm, np.flatnonzero(seed_of < 0), SURPLUS)

        # Until the next sorting, a restarted particle is its own guide.
        guides = swarm.bests[np.where(seed_of < 0, np.arange(swarm.size), seed_of)]
        standing = np.where(seed_of < 0, 2, seed_of == np.arange(swarm.size))  # for the picture
        yield GUIDE.each(standing=standing, g=guides)
        yield from move(swarm, velocities(swarm, guides))
        leaders = [members[swarm.f_bests[members].argmin()] for members in species]
        yield from optima.review(swarm, leaders)  # it lists those that have settled
        yield END_OF_GENERATION


def speciate(swarm: Swarm[SpeciesOptions], radius: float) -> Part[list[Indices]]:
    """The members of each species, best first, so that the first is its seed."""
    free = swarm.f_bests.argsort(kind="stable")
    free = free[swarm.f_bests[free] < np.inf]
    species = []
    yield DISSOLVE(radii=radius * swarm.box.width)
    while len(free):
        within = distances(swarm, swarm.bests[free], swarm.bests[free[0]]) <= radius
        species.append(free[within])
        yield FOUND(founder=free[0], members=species[-1])
        free = free[~within]
    return species


# How the search is shown

DISSOLVE = StepKind(
    "sort",
    "Sort the personal bests",
    "Species are formed afresh in every generation. No particle belongs to one yet, and the "
    "personal bests are ranked from best to worst.",
    derive=lambda v: {"_was": v.group, **ungrouped(v)},
    ends_trial=True,
)


def _found(v: Scope) -> dict[str, object]:
    """A species keeps the colour that its seed had, unless a better one has taken it."""
    was, taken = v._was.tolist(), v.hues.tolist()
    wishes = chain([was[v.founder]], (c for c in COLOURS if c not in was), COLOURS)
    hue = next((c for c in wishes if c >= 0 and c not in taken), was[v.founder])
    group = v.group.copy()
    group[v.members] = hue = hue if hue >= 0 else COLOURS[v.founder % len(COLOURS)]
    centres = np.concatenate((v.centres, v.bests[v.founder, None]))
    counts = {"kinds": len(centres), "kin": len(v.members) - 1}
    return {"group": group, "centres": centres, "hues": np.array([*taken, hue], float), **counts}


FOUND = StepKind(
    "seed",
    "Seed {kinds}",
    "The best p that is still free, with f = {f_bests[founder]:value}, becomes a seed. "
    "The free bests within its disc join its species. They number {kin}.",
    marks=(
        marks.line("bests[founder]", "bests[members]", scale=0.5, opacity=0.6),
        marks.dots("bests[founder]", "chosen", label="seed"),
    ),
    derive=_found,
    ends_trial=True,
    ask=Ask("Which personal best becomes the next seed?", point="bests[founder]", among="bests"),
)
SURPLUS = restart_step(
    "No room",
    "A species keeps only its best {capacity}. Those beyond that, and any that know no finite "
    "value, forget their p and start afresh anywhere: {fresh}.",
)
_OWN_DISC = marks.ellipse("g", "radii", "target", dash=True, legend="its species", loose=True)
_MEMBER = replace(TURN, marks=(_OWN_DISC, *TURN.marks))
GUIDE = Series(
    Either("standing", _MEMBER, _MEMBER, TURN),
    Either(
        "standing",
        guide_step(
            "It follows its seed",
            "Its guide is the seed of its own species, g = {g}, whatever other species have found. "
            "It is pulled towards p and g, as in plain PSO.",
        ),
        guide_step(
            "It is a seed",
            "It leads its own species, so its guide g is its own p. Nothing draws it to any other.",
        ),
        guide_step(
            "It has no species yet",
            "It has just started afresh. Until the next sorting, its guide g is its own p.",
        ),
    ),
)

CODE = """
scatter N particles x with velocities v;  p ← x  # start
repeat: rank all p, and set them free  # sort
    while any is free: the best is a seed; those within r join it  # seed
    restart the members beyond a species' capacity  # restart
    for each particle: g ← the seed of its species  # guide
        v ← inertia + pull to p + pull to g;  y ← x + v  # fly
        stop y at a wall; evaluate f(y)  # wall evaluate
        x ← y;  if y is better than p: p ← y  # remember
    probe each seed at rest; if none is better, list it  # settle
until the budget is spent  # stop
"""

SPECIES = grouped_method(
    "pso-species",
    "Species-based PSO",
    search,
    SpeciesOptions,
    CODE,
    (speciate, velocities, move, restart),
    "species",
)
