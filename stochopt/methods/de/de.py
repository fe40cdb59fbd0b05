"""Differential evolution (Storn and Price 1997): mutate by differences, cross over, duel."""

from typing import Literal

import numpy as np

from stochopt.engine import (
    END_OF_GENERATION,
    Array,
    Box,
    Dice,
    Method,
    Options,
    Part,
    Problem,
    Search,
    StepKind,
    option,
    population_option,
    share_option,
)
from stochopt.engine.options import need_population
from stochopt.engine.showing.steps import BEST, MEMBERS
from stochopt.methods.shared.crossover import CROSS, CROSSOVERS
from stochopt.methods.shared.differential import MUTATIONS, adaptive_f
from stochopt.methods.shared.duel import WAITING, duel
from stochopt.methods.shared.outside import WALL_LINES, Wall, all_inside, wall_option
from stochopt.methods.shared.population import (
    SIZE_CHART,
    WORST,
    agreeing,
    agreement,
    quantile_option,
    start,
    until,
)


class DeOptions(Options):
    population: int = population_option(low=3)
    F: float = option(
        0.8,
        "Scale F",
        "Multiplies the difference of two members. With 0 no new "
        "coordinate is ever made, and below 0 the difference is reversed.",
        low=-1e6,
        high=1e6,
        slider=(-1, 2, 0.05),
        only={"adaptive": False},
    )
    CR: float = share_option(
        0.5, "Crossover rate CR", "The higher it is, the more coordinates come from the mutant."
    )
    mutation: Literal["rand/1", "best/2", "randrl/1", "current-to-best"] = option(
        "rand/1", "Mutation", "Which members the mutant is built from."
    )
    crossover: Literal["bin", "exp"] = option(
        "bin",
        "Crossover",
        "Binomial decides gene by gene; exponential takes a run of neighbouring genes.",
        more=True,
    )
    adaptive: bool = option(
        False, "Adaptive F", "Set F in each generation by Ali and Törn's rule.", more=True
    )
    F_min: float = option(
        0.45,
        "Smallest F",
        "The floor under the adaptive F.",
        above=0,
        high=1,
        slider=(0.05, 1, 0.05),
        only={"adaptive": True},
        more=True,
    )
    wall: Wall = wall_option()
    quantile: float = quantile_option()

    def check(self, problem: Problem) -> None:
        need_population(self.population, MUTATIONS[self.mutation].members, self.mutation)


def search(box: Box, dice: Dice, options: DeOptions) -> Search:
    mutation, crossover = MUTATIONS[options.mutation], CROSSOVERS[options.crossover]
    N, F, CR = options.population, options.F, options.CR

    def trial_points() -> Part[Array]:
        """Each line treats all members at once, a row for each."""
        mutants = yield from mutation.make(points, values, dice, F)
        taken = crossover(dice, N, box.dim, CR)
        crossed = np.where(taken, mutants, points)
        yield CROSS.each(taken=taken, crossed=crossed)
        return crossed

    points, values = yield from start(box, dice, N)  # random points, evaluated
    while True:
        yield agreement(points, values, options.quantile)
        if options.adaptive:
            F = adaptive_f(float(values.min()), float(values.max()), options.F_min)
            yield ADAPT(F=F)

        # This calls trial_points, and applies the rule for points beyond a wall.
        crossed = yield from all_inside(options.wall, box, dice, trial_points)
        yield from duel(points, values, crossed)
        yield END_OF_GENERATION


# How the search is shown

ADAPT = StepKind(
    "adapt",
    "Adapt F",
    "The values run from {values[fittest]:value} to {values[worst]:value}. By their ratio, "
    "and the floor of {F_min}, this generation uses F = {F}.",
    marks=(WORST,),
    ends_trial=True,
)


def code(options: DeOptions) -> str:
    mutation = MUTATIONS[options.mutation]
    crossover = "binomial" if options.crossover == "bin" else "exponential"
    adapt = "F ← by the ratio of the extreme values; " if options.adaptive else ""
    return f"""
P ← N random points, evaluated  # start
repeat: {adapt}for each xᵢ in P  # adapt
    {mutation.donors_line}  # donors
    {mutation.mutant_line}  # mutate
    y ← {crossover} crossover of u and xᵢ  # cross
    {WALL_LINES[options.wall]}; evaluate f(y)  # mirror evaluate
    Q gets y if it is better than xᵢ, else xᵢ  # duel
then P ← Q  # next
{until(options)}  # stop
"""


def listing(options: DeOptions) -> tuple[object, ...]:
    mutation, crossover = MUTATIONS[options.mutation], CROSSOVERS[options.crossover]
    parts = search, mutation.make, mutation.draw, mutation.formula, crossover, duel
    return (*parts, adaptive_f) if options.adaptive else parts


DE = Method(
    "de",
    "Differential evolution",
    search,
    DeOptions,
    code=code,
    listing=listing,
    scene=(MEMBERS, WAITING, BEST),
    follow=("points",),
    chart=SIZE_CHART,
    converged=agreeing,
)
