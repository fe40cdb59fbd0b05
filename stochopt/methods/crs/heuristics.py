"""Heuristics for controlled random search. Each makes one trial point from the population."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from stochopt.engine import Array, Box, Dice, Series, StepKind, marks
from stochopt.engine.showing.steps import Step
from stochopt.methods.crs.members import Members
from stochopt.methods.crs.reflection import reflection, with_best
from stochopt.methods.shared.crossover import CROSS, cross_one, masks
from stochopt.methods.shared.differential import (
    ADD_ONE,
    ADD_TWO,
    DIFFERENCE,
    PICK_FOUR,
    PICK_THREE,
    TWO_DIFFERENCES,
    adaptive_f,
)
from stochopt.methods.shared.gaussian import GaussianMutation
from stochopt.methods.shared.uniform import DRAW

Proposal = tuple[Array, Step]
"""A trial point, and the step that shows how it was made."""
Propose = Callable[[], Proposal]

LEAST_SIGMA = 1e-4
LEAST_F = 0.4
_factor = np.array
"""An array multiplies by an array of one number in two thirds of the time that a float takes."""
_LEAST_SIGMA = _factor(LEAST_SIGMA)
_TWO_LESS_TWO = np.array([1.0, 1.0, -1.0, -1.0])


def refl(
    box: Box, dice: Dice, P: Members, U: tuple[float, float], worst: bool = True, best: bool = False
) -> Propose:
    """y = g + U (g − v) in a random simplex, which may have to hold the best."""
    reflect = partial(reflection(box.dim, dice, *U, worst), P.points, P.values)
    draws = dice.samples(len(P.rows), box.dim + 1)
    if best:
        return lambda: reflect(with_best(next(draws), P.best))
    return map(reflect, draws).__next__


def de_rand(box: Box, dice: Dice, P: Members, F: float | None, CR: float = 0.5) -> Propose:
    """Cross u = r₁ + F (r₂ − r₃) with a fourth member. With no F, Ali and Törn's rule sets it."""
    genes, fixed = masks("bin", dice, box.dim, CR), _factor(F or 0)
    x, draws = P.rows, dice.samples(len(P.rows), 4)

    def propose() -> Proposal:
        i, r1, r2, r3 = (drawn := next(draws)).tolist()
        scale = F or adaptive_f(P.f_best, P.f_worst, LEAST_F)
        u, taken = x[r1] + (x[r2] - x[r3]) * (fixed if F else scale), next(genes)
        y = cross_one(x[i], u, taken)
        return y, DE_RAND(i=i, donors=drawn[1:], F=scale, mutant=u, taken=taken, crossed=y, CR=CR)

    return propose


def de_best(box: Box, dice: Dice, P: Members, F: float, CR: float = 0.5) -> Propose:
    """Cross u = best + F (r₁ + r₂ − r₃ − r₄) with a sixth member."""
    genes, scale = masks("bin", dice, box.dim, CR), _factor(F)
    x, draws = P.rows, dice.samples(len(P.rows), 6)

    def propose() -> Proposal:
        drawn = with_best(next(draws), P.best)
        i, donors = drawn.item(1), drawn[2:]
        u, taken = x[P.best] + _TWO_LESS_TWO.dot(P.points.take(donors, 0)) * scale, next(genes)
        y = cross_one(x[i], u, taken)
        return y, DE_BEST(
            i=i, donors=donors, leader=P.best, F=F, mutant=u, taken=taken, crossed=y, CR=CR
        )

    return propose


def es_two_points(box: Box, dice: Dice, P: Members, k: float) -> Propose:
    """Mutate the best, with σ = k |r₁ − r₂| from two other members."""
    x, draws, scale = P.rows, dice.samples(len(P.rows), 3), _factor(k)

    def propose() -> Proposal:
        best, r1, r2 = with_best(next(draws), P.best).tolist()
        sigma = abs(x[r1] - x[r2]) * scale + _LEAST_SIGMA
        y, step = BY_TWO.one(x[best], sigma, dice.rng.standard_normal(box.dim))
        step.update(r1=r1, r2=r2, k=k)
        return y, step

    return propose


def es_population(box: Box, dice: Dice, P: Members, k: float, best: bool = True) -> Propose:
    """Mutate the best or a random member, with σ = k times the population's extent."""
    mutation, scale = BY_ALL if best else ANY_BY_ALL, _factor(k)

    def propose() -> Proposal:
        columns = P.points.T.copy()  # faster to reduce than rows
        low, high = np.minimum.reduce(columns, 1), np.maximum.reduce(columns, 1)
        sigma = (high - low) * scale + _LEAST_SIGMA
        i = P.best if best else dice.index(len(P.rows))
        y, step = mutation.one(P.rows[i], sigma, dice.rng.standard_normal(box.dim))
        step.update(i=i, extent_from=low, extent_to=high, k=k)
        return y, step

    return propose


def blind(box: Box, dice: Dice, P: Members) -> Propose:
    """A uniform point of the box."""

    def propose() -> Proposal:
        sample: Array = box.sample(dice, 1)[0]
        return sample, DRAW(sample=sample)

    return propose


# How the heuristics are shown

THREE_AND_PARTNER = replace(
    PICK_THREE,
    title="Pick four members",
    sentence="The base r₁ is member {r1:nth}, r₂ is member {r2:nth} and r₃ is member {r3:nth}. "
    "Their mutant will be crossed with xᵢ, member {i:nth}.",
)
FOUR_AND_PARTNER = replace(
    PICK_FOUR,
    title="Pick five members",
    sentence="The base is the best, member {leader:nth}. Members {donors:nth} are r₁ to r₄. "
    "The mutant will be crossed with xᵢ, member {i:nth}.",
)
MEASURE_TWO = StepKind(
    "measure",
    "Measure two members",
    "Members {r1:nth} and {r2:nth} lie {extent} apart along the axes. σ is k = {k} times that, "
    "plus 0.0001 so that it never vanishes.",
    keep=(
        marks.rectangle("points[r1]", "points[r2]", dash=True, scale=0.7, legend="spread"),
        marks.dots("points[r1]", "chosen", label="r₁"),
        marks.dots("points[r2]", "chosen", label="r₂"),
    ),
    derive=lambda v: {"extent": abs(v.points[v.r1] - v.points[v.r2])},
)
MEASURE_ALL = StepKind(
    "measure",
    "Measure the population",
    "Along the axes the population spans {extent}. σ is k = {k} times that, "
    "plus 0.0001 so that it never vanishes.",
    keep=(marks.rectangle("extent_from", "extent_to", dash=True, scale=0.7, legend="spread"),),
    derive=lambda v: {"extent": v.extent_to - v.extent_from},
)

DE_RAND = Series(THREE_AND_PARTNER, DIFFERENCE, ADD_ONE, CROSS)
DE_BEST = Series(FOUR_AND_PARTNER, TWO_DIFFERENCES, ADD_TWO, CROSS)
BY_TWO = GaussianMutation("best", "scatter", first=MEASURE_TWO)
BY_ALL = GaussianMutation("best", "scatter", first=MEASURE_ALL)
ANY_BY_ALL = GaussianMutation(
    "xᵢ", "scatter", lead="Chance picks member {i:nth} as xᵢ.", first=MEASURE_ALL
)
