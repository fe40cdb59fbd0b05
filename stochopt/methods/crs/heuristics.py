"""Heuristics for controlled random search. Each makes one trial point from the population."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from stochopt.engine import Array, Box, Dice, Series, StepKind, marks
from stochopt.engine.showing.steps import Step
from stochopt.methods.crs.reflection import beside, reflection, simplex_with_best
from stochopt.methods.shared.crossover import CROSS, cross_one, masks
from stochopt.methods.shared.differential import (
    ADD_ONE,
    ADD_TWO,
    DIFFERENCE,
    PICK_FOUR,
    PICK_THREE,
    TWO_DIFFERENCES,
    adaptive_f,
    one_difference,
    two_differences,
)
from stochopt.methods.shared.gaussian import GaussianMutation
from stochopt.methods.shared.uniform import DRAW

Proposal = tuple[Array, Step]
"""A trial point, and the step that shows how it was made."""
Propose = Callable[[Array, Array], Proposal]
"""Takes the members and their values."""

LEAST_SIGMA = 1e-4
LEAST_F = 0.4
_factor = np.array
"""An array multiplies by an array of one number in two thirds of the time that a float takes."""
_LEAST_SIGMA = _factor(LEAST_SIGMA)


def refl(
    box: Box, dice: Dice, U: tuple[float, float], worst: bool = True, with_best: bool = False
) -> Propose:
    """y = g + U (g − v) in a random simplex."""
    dim, reflect = box.dim, reflection(box.dim, dice, *U, worst)
    if with_best:
        return lambda points, values: reflect(points, values, simplex_with_best(values, dim, dice))
    return lambda points, values: reflect(points, values, dice.distinct(len(values), dim + 1))


def de_rand(box: Box, dice: Dice, F: float | None, CR: float = 0.5) -> Propose:
    """Cross u = r₁ + F (r₂ − r₃) with a fourth member. With no F, Ali and Törn's rule sets it."""
    genes, fixed = masks("bin", dice, box.dim, CR), _factor(F or 0)

    def propose(points: Array, values: Array) -> Proposal:
        drawn = dice.distinct(len(points), 4)
        i, donors, scale = drawn.item(0), drawn[1:], F or adaptive_f(values, LEAST_F)
        u, taken = one_difference(points, donors, fixed if F else scale), next(genes)
        y = cross_one(points[i], u, taken)
        return y, DE_RAND(i=i, donors=donors, F=scale, mutant=u, taken=taken, crossed=y, CR=CR)

    return propose


def de_best(box: Box, dice: Dice, F: float, CR: float = 0.5) -> Propose:
    """Cross u = best + F (r₁ + r₂ − r₃ − r₄) with a sixth member."""
    genes, scale = masks("bin", dice, box.dim, CR), _factor(F)

    def propose(points: Array, values: Array) -> Proposal:
        best = int(values.argmin())
        drawn = beside(best, len(points), 5, dice)
        i, donors = drawn.item(1), drawn[2:]
        u, taken = two_differences(points, best, donors, scale), next(genes)
        y = cross_one(points[i], u, taken)
        return y, DE_BEST(
            i=i, donors=donors, leader=best, F=F, mutant=u, taken=taken, crossed=y, CR=CR
        )

    return propose


def es_two_points(box: Box, dice: Dice, k: float) -> Propose:
    """Mutate the best, with σ = k |r₁ − r₂| from two other members."""
    scale = _factor(k)

    def propose(points: Array, values: Array) -> Proposal:
        best = int(values.argmin())
        _, r1, r2 = beside(best, len(points), 2, dice).tolist()
        sigma = abs(points[r1] - points[r2]) * scale + _LEAST_SIGMA
        y, step = BY_TWO.one(points[best], sigma, dice.rng.standard_normal(box.dim))
        step.update(r1=r1, r2=r2, k=k)
        return y, step

    return propose


def es_population(box: Box, dice: Dice, k: float, best: bool = True) -> Propose:
    """Mutate the best or a random member, with σ = k times the population's extent."""
    mutation, scale = BY_ALL if best else ANY_BY_ALL, _factor(k)

    def propose(points: Array, values: Array) -> Proposal:
        columns = points.T.copy()  # faster to reduce than rows
        low, high = np.minimum.reduce(columns, 1), np.maximum.reduce(columns, 1)
        sigma = (high - low) * scale + _LEAST_SIGMA
        i = values.argmin() if best else dice.index(len(points))
        y, step = mutation.one(points[i], sigma, dice.rng.standard_normal(box.dim))
        step.update(i=i, extent_from=low, extent_to=high, k=k)
        return y, step

    return propose


def blind(box: Box, dice: Dice) -> Propose:
    """A uniform point of the box."""

    def propose(points: Array, values: Array) -> Proposal:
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
