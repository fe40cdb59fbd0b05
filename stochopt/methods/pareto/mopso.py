"""MOPSO (Coello Coello, Pulido and Lechuga 2004): guides come from thin parts of an archive."""

import numpy as np

from stochopt.engine import (
    END_OF_GENERATION,
    Array,
    Box,
    Dice,
    Either,
    Method,
    Options,
    Search,
    StepKind,
    marks,
    option,
    population_option,
    share_option,
)
from stochopt.engine.options import MAX_POPULATION
from stochopt.engine.spaces.objectives import ObjectiveBox
from stochopt.methods.pareto.flight import PARTICLES, TURN, Swarm, open_turn, start_swarm
from stochopt.methods.pareto.grid import ARCHIVE, Archive, cell_of_guide, gridded, update_archive


class MopsoOptions(Options):
    population: int = population_option(20)
    cells: int = option(
        30,
        "Grid cells a side",
        "The grid tells thin parts of the archive from crowded ones. With 1, all count alike.",
        low=1,
        high=1000,
        slider=(1, 30, 1),
    )
    archive: int = option(
        100,
        "Archive size",
        "The most points that the archive holds.",
        low=1,
        high=MAX_POPULATION,
        slider=(1, 100, 1),
        members=True,
        more=True,
    )
    inertia: float = share_option(
        0.4, "Inertia w", "The share of its velocity that a particle keeps.", more=True
    )
    mutation_rate: float = option(
        0.5,
        "Mutation rate",
        "The higher it is, the later in the budget mutation fades. With 0 there is none.",
        low=0,
        high=100,
        slider=(0, 5, 0.1),
        more=True,
    )


def search(box: Box, dice: Dice, options: MopsoOptions) -> Search:
    """PSO whose guides come from an archive of the undominated points found so far."""
    N, room, rate = options.population, options.archive, options.mutation_rate
    swarm = yield from start_swarm(box, dice, N)
    archive = yield from update_archive(swarm.x, swarm.f_x, room, options.cells, dice)
    spent = N
    while True:
        # Each line treats all particles at once, a row for each.
        guides = archive.guides(N, dice)
        g = archive.points[guides]
        yield GUIDE.each(**swarm.shown, guide=guides, g=g, _f_g=archive.values[guides])
        aim = yield from swarm.fly(g, options.inertia, 1.0, dice)

        inside = box.clip(aim)
        swarm.v = np.where(inside == aim, swarm.v, -swarm.v)
        yield WALL.each(stopped=inside, hits=(inside != aim).any(axis=1))

        reach = max(0, 1 - spent / box.budget) ** (5 / rate) if rate else 0.0
        y = mutated(inside, reach, box, dice)
        yield MUTATE.each(mutant=y, mutates=(y != inside).any(axis=1), reach=reach)

        swarm.x, swarm.f_x = yield y
        yield from swarm.remember_dominant(coins=dice.rng.random(N) < 0.5)
        points = np.concatenate([archive.points, swarm.x])
        values = np.concatenate([archive.values, swarm.f_x])
        archive = yield from update_archive(points, values, room, options.cells, dice)
        spent += N
        yield END_OF_GENERATION


def mutated(points: Array, reach: float, box: Box, dice: Dice) -> Array:
    """With chance `reach`, one coordinate is drawn anew within that share of the box's side."""
    low, high = box.clip(points - reach * box.width), box.clip(points + reach * box.width)
    axis = dice.rng.integers(box.dim, size=(len(points), 1)) == np.arange(box.dim)
    chance, share = dice.rng.random((2, len(points), 1))
    return np.where(axis & (chance < reach), box.clip(low + share * (high - low)), points)


# How the search is shown

GUIDE = StepKind(
    "guide",
    "Choose a guide",
    "A roulette picks a cell of the grid; the fewer members, the likelier. This one holds "
    "{company}, and had a chance of {cell_chance:percent}. A member of it becomes the guide g.",
    marks=(marks.rectangle("cell_from", "cell_to", "third", fill=0.3, scale=0.6, pane=True),),
    keep=TURN,
    derive=lambda v: open_turn(v) | cell_of_guide(v),
)
WALL = Either(
    "hits",
    None,
    StepKind(
        "wall",
        "Stop at the wall",
        "{y} lies outside the box. The particle stops at {stopped}, and that part of its "
        "velocity is reversed.",
        marks=(marks.dots("stopped", "trial", label="y", origin="y"),),
        event="Wall",
    ),
)
MUTATE = Either(
    "mutates",
    None,
    StepKind(
        "mutate",
        "Mutation",
        "With chance {reach:percent}, one coordinate is drawn anew, up to that share of the box "
        "away. It gives y = {mutant}. Both fade as the budget is spent.",
        marks=(marks.dots("mutant", "trial", label="y", origin="stopped"),),
        keep=(marks.arrow("stopped", "mutant", "trial", scale=0.7),),
        event="Mutation",
    ),
)

CODE = """
scatter N particles; evaluate them  # start
repeat: file the undominated in the archive  # file
    for each particle x, with memory p:
        g ← from a thin cell of the archive  # guide
        v ← w v + r₁ (p − x) + r₂ (g − x)  # inertia cognitive social
        y ← x + v, stopped at a wall  # fly wall
        perhaps mutate y; evaluate it; x ← y  # mutate evaluate
        p ← y if it dominates p, or by a coin  # remember
until the budget is spent  # stop
"""

MOPSO = Method(
    "mopso",
    "Multi-objective PSO",
    search,
    MopsoOptions,
    code=CODE,
    listing=(
        search,
        Archive.guides,
        Swarm.fly,
        mutated,
        Swarm.remember_dominant,
        update_archive,
        gridded,
    ),
    scene=(*PARTICLES, *ARCHIVE),
    searches=(ObjectiveBox.name,),
)
