"""Heuristics for controlled random search. Each makes a trial point y from the members x."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from stochopt.engine import Array, Box, Dice, Scope, Series, StepKind, marks
from stochopt.engine.arrays import Mask
from stochopt.methods.crs.reflection import Proposal, with_best
from stochopt.methods.shared import differential as de
from stochopt.methods.shared.crossover import CROSS
from stochopt.methods.shared.differential import adaptive_f, best_2, rand_1
from stochopt.methods.shared.gaussian import mutation_steps
from stochopt.methods.shared.uniform import DRAW

LEAST_SIGMA = 1e-4
LEAST_F = 0.4


def de_rand(
    x: Array, values: Array, dice: Dice, F: float | None, CR: float, masks: Iterator[Mask]
) -> Proposal:
    i, r1, r2, r3 = dice.distinct(len(x), 4).tolist()
    F = F or adaptive_f(float(values.min()), float(values.max()), LEAST_F)
    u = rand_1(x[r1], x[r2], x[r3], F)
    taken = next(masks)  # binomial crossover: each gene comes from u with chance CR
    y = np.where(taken, u, x[i])
    return y, DE_RAND(i=i, donors=[r1, r2, r3], F=F, mutant=u, taken=taken, crossed=y, CR=CR)


def de_best(
    x: Array, values: Array, dice: Dice, F: float, CR: float, masks: Iterator[Mask]
) -> Proposal:
    best, i, r1, r2, r3, r4 = with_best(dice.distinct(len(x), 6).tolist(), values)
    u = best_2(x[r1], x[r2], x[r3], x[r4], F, x[best])
    taken, donors = next(masks), [r1, r2, r3, r4]
    y = np.where(taken, u, x[i])
    return y, DE_BEST(i=i, donors=donors, leader=best, F=F, mutant=u, taken=taken, crossed=y, CR=CR)


def es_two_points(x: Array, values: Array, dice: Dice, k: float) -> Proposal:
    best, r1, r2 = with_best(dice.distinct(len(x), 3).tolist(), values)
    sigma = k * abs(x[r1] - x[r2]) + LEAST_SIGMA
    z = dice.rng.standard_normal(len(sigma))
    y = x[best] + sigma * z
    return y, BY_TWO(r1=r1, r2=r2, k=k, parent=x[best], deviation=sigma, z=z, mutant=y)


def es_population(x: Array, values: Array, dice: Dice, k: float, best: bool) -> Proposal:
    i, show = (values.argmin(), BY_ALL) if best else (dice.index(len(x)), ANY_BY_ALL)
    sigma = k * np.ptp(x, axis=0) + LEAST_SIGMA
    z = dice.rng.standard_normal(len(sigma))
    y = x[i] + sigma * z
    return y, show(i=i, k=k, parent=x[i], deviation=sigma, z=z, mutant=y)


def blind(x: Array, values: Array, dice: Dice, box: Box) -> Proposal:
    y = box.sample(dice, 1)[0]
    return y, DRAW(sample=y)


# How the heuristics are shown


def _extent(v: Scope) -> dict[str, object]:
    low, high = v.points.min(axis=0), v.points.max(axis=0)
    return {"extent_from": low, "extent_to": high, "extent": high - low}


THREE_AND_PARTNER = replace(
    de.PICK_THREE,
    title="Pick four members",
    sentence="The base r₁ is member {r1:nth}, r₂ is member {r2:nth} and r₃ is member {r3:nth}. "
    "Their mutant will be crossed with xᵢ, member {i:nth}.",
)
FOUR_AND_PARTNER = replace(
    de.PICK_FOUR,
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
    derive=_extent,
)

DE_RAND = Series(THREE_AND_PARTNER, de.DIFFERENCE, de.ADD_ONE, CROSS)
DE_BEST = Series(FOUR_AND_PARTNER, de.TWO_DIFFERENCES, de.ADD_TWO, CROSS)
_SCATTER = mutation_steps("best", "scatter").kinds
_SCATTER_ANY = mutation_steps("xᵢ", "scatter", lead="Chance picks member {i:nth} as xᵢ.").kinds
BY_TWO = Series(MEASURE_TWO, *_SCATTER)
BY_ALL = Series(MEASURE_ALL, *_SCATTER)
ANY_BY_ALL = Series(MEASURE_ALL, *_SCATTER_ANY)
