"""DEPSO (Zhang and Xie 2003): after each flight, the personal bests make one generation of DE."""

from dataclasses import replace

import numpy as np

from stochopt.engine import Part, Scope, StepKind, marks, population_option, share_option
from stochopt.methods.pso.core.options import VariantOptions
from stochopt.methods.pso.core.steps import code
from stochopt.methods.pso.pso import Swarm, variant
from stochopt.methods.shared.crossover import CROSS, binomial
from stochopt.methods.shared.differential import MUTATIONS, best_2
from stochopt.methods.shared.duel import WAITING, duel

F = 0.5
"""The mean of two differences, added to the best, is DE's best/2 with this scale."""


class DepsoOptions(VariantOptions):
    population: int = population_option(20, low=MUTATIONS["best/2"].members)
    CR: float = share_option(
        0.9, "Crossover rate CR", "The higher it is, the more coordinates come from the mutant."
    )


class DepsoSwarm(Swarm[DepsoOptions]):
    """After each generation of PSO, the personal bests make one generation of DE/best/2/bin.

    The mutant is best + F (r₁ − r₃ + r₂ − r₄), from four random personal bests.
    """

    def after_generation(self) -> Part[None]:
        bests, f_bests = self.bests, self.f_bests
        yield HAND_OVER(points=bests, values=f_bests)
        mutants = yield from MUTATIONS["best/2"].make(bests, f_bests, self.dice, F)
        taken = binomial(self.dice, self.size, self.box.dim, self.options.CR)
        crossed = np.where(taken, mutants, bests)
        yield CROSS.each(taken=taken, crossed=crossed)
        yield from duel(bests, f_bests, crossed)
        yield HAND_BACK(points=self.points, bests=bests, f_bests=f_bests)


# How the search is shown


def _hand_over(v: Scope) -> dict[str, object]:
    return {"resting": v.before["points"], "evolving": True, "flying": False, "F": F}


HAND_OVER = StepKind(
    "donors",
    "The memories evolve",
    "The particles rest. Their {population} personal bests become the members xᵢ of one "
    "generation of differential evolution.",
    derive=_hand_over,
    ends_trial=True,
    event="Evolution",
)
HAND_BACK = StepKind(
    "next",
    "Back to the swarm",
    "The survivors of the duels are the new personal bests, {wins} of them improved. "
    "The particles fly on from where they rested.",
    derive=lambda v: {"evolving": False, "gains": v.gains + v.wins},
    ends_trial=True,
)

DEPSO = variant(
    "pso-de",
    "PSO with differential evolution",
    DepsoSwarm,
    DepsoOptions,
    scene=(
        marks.dots("resting", "past", when="evolving", legend="resting", loose=True),
        marks.dots("points", "memory", when="evolving", scale=1.3, legend="member"),
        replace(WAITING, style={**WAITING.style, "when": "evolving", "legend": "winner"}),
    ),
    unless="evolving",
    listing=(DepsoSwarm, best_2, binomial, duel),
    code=lambda options: code(
        options,
        factors="rand rand",  # here r₁ and r₂ are donors
        after_generation="then, each p as xᵢ: u ← best + ½ (r₁ − r₃ + r₂ − r₄)  # donors mutate\n"
        "    y ← crossover of u and xᵢ; it replaces xᵢ if better  # cross duel next",
    ),
)
