"""NSGA-II (Deb, Pratap, Agarwal and Meyarivan 2002): a GA that ranks by fronts and crowding."""

import numpy as np

from stochopt.engine import (
    END_OF_GENERATION,
    Box,
    Derived,
    Dice,
    Indices,
    Method,
    Options,
    Search,
    option,
    population_option,
    share_option,
)
from stochopt.engine.spaces.objectives import ObjectiveBox
from stochopt.methods.pareto.nsga2_steps import CROSS, JOIN, MUTATE, TOURNAMENT
from stochopt.methods.pareto.population import start
from stochopt.methods.pareto.ranking import CHILDREN, MEMBERS, Ranked, crowding_distances, select
from stochopt.methods.pareto.variation import polynomial, simulated_binary


def _index(label: str, help: str) -> float:
    return option(20.0, label, help, low=0, high=1e6, slider=(0, 50, 1), more=True)


class Nsga2Options(Options):
    population: int = population_option(100)
    crowding: bool = option(
        True, "Crowding distance", "Within a front, prefer lonely members. Off, draw lots."
    )
    crossover_rate: float = share_option(
        0.9,
        "Crossover rate",
        "The chance that a child is crossed, and not just copied from its first parent.",
        more=True,
    )
    crossover_index: float = _index(
        "Crossover index η", "The higher it is, the nearer a crossed gene stays to a parent's."
    )
    mutation_rate: float = share_option(
        Derived("1/d", lambda _, problem: 1 / problem.dim),
        "Mutation rate",
        "The chance that a gene mutates.",
        more=True,
    )
    mutation_index: float = _index("Mutation index η", "The higher it is, the shorter a mutation.")


def search(box: Box, dice: Dice, options: Nsga2Options) -> Search:
    N = options.population
    crossing = options.crossover_rate, options.crossover_index
    mutating = options.mutation_rate, options.mutation_index
    points, values = yield from start(box, dice, N)
    parents = yield from select(points, values, N, dice, options.crowding)
    while True:
        # Each line treats all children at once, a row for each.
        rivals, a = tournaments(parents, dice)
        yield TOURNAMENT.each(rivals=rivals, a=a)
        _, b = tournaments(parents, dice)

        crossed = simulated_binary(parents.points[a], parents.points[b], *crossing, box, dice)
        yield CROSS.each(b=b, crossed=crossed)
        mutants = polynomial(crossed, *mutating, box, dice)
        yield MUTATE.each(y=mutants, mutates=(mutants != crossed).any(axis=1))
        children, f_children = yield mutants
        yield JOIN.each()

        points = np.concatenate([parents.points, children])
        values = np.concatenate([parents.values, f_children])
        parents = yield from select(points, values, N, dice, options.crowding)
        yield END_OF_GENERATION


def tournaments(parents: Ranked, dice: Dice) -> tuple[Indices, Indices]:
    """Pairs of rivals, and the winners: by front, then by crowding distance, then the first."""
    N, fronts, crowding = len(parents.points), parents.fronts, parents.crowding
    first = dice.rng.permutation(N)
    second = (first + dice.rng.integers(1, N, N)) % N
    level = fronts[second] == fronts[first]
    upset = np.where(level, crowding[second] > crowding[first], fronts[second] < fronts[first])
    return np.column_stack([first, second]), np.where(upset, second, first)


def code(options: Nsga2Options) -> str:
    return f"""
P ← N random points, evaluated  # start
repeat: peel P into fronts  # sort
    {"measure the crowding on each front" if options.crowding else "(crowding is ignored)"}  # crowd
    P ← the best N, by front and {"crowding" if options.crowding else "by lot"}  # cut
    N times: a, b ← winners of two duels  # tournament
        y ← crossover of a and b, mutated  # cross mutate
        evaluate y; it joins the children  # evaluate join
    add the children to P
until the budget is spent  # stop
"""


NSGA2 = Method(
    "nsga2",
    "NSGA-II",
    search,
    Nsga2Options,
    code=code,
    listing=(search, tournaments, select, crowding_distances, simulated_binary, polynomial),
    scene=(*CHILDREN, *MEMBERS),
    searches=(ObjectiveBox.name,),
)
