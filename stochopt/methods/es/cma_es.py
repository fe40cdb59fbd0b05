"""CMA-ES (Hansen and Ostermeier 2001): learn the mean, shape and size of a normal distribution.

Equation numbers are those of N. Hansen, The CMA Evolution Strategy: A Tutorial (2016), whose
negative weights are the option `active`. A Cholesky factor stands in for the symmetric root of C,
as in Krause, Arbonès and Igel (2016). The restarts are Auger and Hansen's (2005), and the cut of
a mirrored shift is Hansen's (2011).
"""

from collections import deque
from math import exp, log, sqrt
from typing import Literal

import numpy as np

from stochopt.engine import (
    END_OF_GENERATION,
    Array,
    Box,
    Derived,
    Dice,
    Method,
    Options,
    Progress,
    Search,
    option,
)
from stochopt.engine.options import MAX_POPULATION
from stochopt.methods.es.cma_es_steps import (
    AXES_CHART,
    EVALUATE,
    MOVE,
    RANK,
    RESHAPE,
    RESIZE,
    RESTART,
    SAMPLE,
    SCENE,
    START,
)
from stochopt.methods.es.one_fifth import sigma_option

MEMORY = 10  # a few samples can agree by chance, so the bests of this many generations must too
SMALLEST_SIGMA = 1e-150
SETTLED = 1e-12
"""A restart comes when the values agree to this share of their size, or the steps of the box's."""


class CmaOptions(Options):
    population: int = option(
        Derived("4 + ⌊3 ln d⌋", lambda _, problem: 4 + int(3 * log(problem.dim))),
        "Samples λ",
        "The number of points drawn in a generation. The better half steers the search.",
        low=2,
        high=MAX_POPULATION,
        slider=(4, 100, 1),
        members=True,
    )
    sigma: float = sigma_option(0.2)
    covariance: bool = option(
        True, "Learn the covariance C", "Without this, the ellipse only changes its size."
    )
    restarts: Literal["none", "ipop"] = option(
        "none", "Restarts", "With ipop, a search that has settled starts again with twice the λ."
    )
    active: bool = option(
        True,
        "Learn from the worse half too",
        "The active update: C also shrinks along the steps that failed.",
        only={"covariance": True},
        more=True,
    )


class Rates:
    """The weights and learning rates, which follow from d and λ (equations 49 to 58)."""

    def __init__(self, d: int, population: int) -> None:
        weights = log((population + 1) / 2) - np.log(np.arange(1, population // 2 + 1))
        self.weights = weights / weights.sum()
        self.mass = mass = 1 / float(self.weights @ self.weights)  # μ_eff
        self.c_sigma = (mass + 2) / (d + mass + 5)
        self.damping = 1 + 2 * max(0, sqrt((mass - 1) / (d + 1)) - 1) + self.c_sigma
        self.c_c = (4 + mass / d) / (d + 4 + 2 * mass / d)
        self.c_1 = 2 / ((d + 1.3) ** 2 + mass)
        self.c_mu = min(1 - self.c_1, 2 * (mass - 2 + 1 / mass) / ((d + 2) ** 2 + mass))
        self.random_length = sqrt(d) * (1 - 1 / (4 * d) + 1 / (21 * d * d))  # E‖N(0, I)‖

        # The sizes of the worse half's negative weights. Their sum keeps C positive definite.
        blame = np.log(np.arange(len(weights), population) + 1) - log((population + 1) / 2)
        total = 1 + 2 * blame.sum() ** 2 / (blame @ blame) / (mass + 2)
        if c_mu := self.c_mu:
            total = min(total, 1 + self.c_1 / c_mu, (1 - self.c_1 - c_mu) / (d * c_mu))
        self.blame = total * blame / blame.sum()


def search(box: Box, dice: Dice, options: CmaOptions) -> Search:
    population, circle = options.population, np.diag(box.width)
    (mean,), _ = yield box.first_population(dice, 1)
    while True:
        ending = yield from descend(box, dice, options, mean, circle, population)
        if options.restarts == "none":
            return ending
        population = min(2 * population, MAX_POPULATION)
        yield RESTART(population=population)
        (mean,), _ = yield (box.start_region or box).sample(dice, 1)


def descend(
    box: Box, dice: Dice, options: CmaOptions, mean: Array, root: Array, population: int
) -> Search:
    """The numbers in brackets are equations of Hansen's tutorial (2016)."""
    d, rates = box.dim, Rates(box.dim, population)
    weights, c_sigma, c_c = rates.weights, rates.c_sigma, rates.c_c
    c_1, c_mu, mu = rates.c_1, rates.c_mu, len(weights)
    sigma, C = options.sigma, root @ root.T
    p_sigma, p_c, filled = np.zeros(d), np.zeros(d), 0.0
    bests: deque[float] = deque(maxlen=MEMORY)

    yield START(mean=mean, C=C, sigma=sigma, weights=weights, again=population > options.population)
    while True:
        z = dice.rng.standard_normal((population, d))
        samples = mean + z @ (sigma * root.T)  # (38–40)
        yield SAMPLE.each(sample=samples)
        points, values = yield samples

        order = values.argsort(kind="stable")
        yield RANK(points=points, values=values, order=order)
        ranked = (points[order] - mean) / sigma
        steps, failed = ranked[:mu], ranked[mu:]
        shift = weights @ steps
        mean = mean + sigma * shift  # (41, 42)
        yield MOVE(mean=mean)

        # The shift as it would be if C were round. Mirroring can make it huge, so then it is cut.
        if points is samples:
            round_shift = weights @ z[order[:mu]]
        else:
            round_shift = np.linalg.solve(root, shift)
            round_shift /= max(1, sqrt(rates.mass * (round_shift @ round_shift)) / (sqrt(d) + 2))

        # Both paths are fading sums of the shifts: (43) and (45).
        p_sigma = (1 - c_sigma) * p_sigma + sqrt(c_sigma * (2 - c_sigma) * rates.mass) * round_shift
        length = sqrt(p_sigma @ p_sigma) / rates.random_length
        filled = 1 - (1 - filled) * (1 - c_sigma) ** 2
        steady = length < (1.4 + 2 / (d + 1)) * sqrt(filled)  # h_σ: false while σ is far too small
        p_c = (1 - c_c) * p_c + (steady * sqrt(c_c * (2 - c_c) * rates.mass)) * shift

        if options.covariance:
            kept = 1 - c_1 - c_mu + (0 if steady else c_1 * c_c * (2 - c_c))
            gain = steps.T @ (weights[:, None] * steps)
            if options.active:  # (46): of a failed step, only the direction counts
                rounded = np.linalg.solve(root, failed.T)
                # A mirrored point was never drawn. Blaming it would flatten C against the wall.
                shares = rates.blame * (points == samples).all(axis=1)[order[mu:]]
                blame = shares * d / np.maximum((rounded**2).sum(axis=0), 1e-100)
                gain += shares.sum() * C - (blame * failed.T) @ failed
            C = kept * C + np.outer(p_c, c_1 * p_c) + c_mu * gain  # (47)
            try:
                root = np.linalg.cholesky(C)
            except np.linalg.LinAlgError:
                return "The ellipse has become too thin for floating-point numbers."
            yield RESHAPE(C=C, p_c=p_c)

        sigma *= exp(min(1, c_sigma / rates.damping * (length - 1)))  # (44)
        yield RESIZE(sigma=sigma, length=length, lengthen=length > 1)
        yield END_OF_GENERATION

        bests.append(values[order[0]])
        spread = max(values[order[-1]], *bests) - min(bests)
        if options.restarts == "none":
            yield Progress(spread, points=points, values=values)
        elif len(bests) == MEMORY and has_settled(spread, min(bests), sigma**2 * C.diagonal(), box):
            return None
        if not sigma > SMALLEST_SIGMA:
            return "The ellipse has become too small for floating-point numbers."


def has_settled(spread: float, best: float, variances: Array, box: Box) -> bool:
    return spread <= SETTLED * abs(best) or bool((variances <= (SETTLED * box.width) ** 2).all())


# How the search is shown


def code(options: CmaOptions) -> str:
    reshape = "stretch C along their steps and the path of m  # reshape"
    if options.active:
        reshape = "stretch C along good steps, narrow it along bad ones  # reshape"
    ending = "until the values agree or the budget is spent  # stop"
    if options.restarts == "ipop":
        ending = "    if it has settled: double λ, and start anywhere  # restart\n"
        ending += "until the budget is spent  # stop"
    return f"""
m ← the starting point;  C ← a circle  # start
repeat
    λ times: y ← a draw from N(m, σ²C)  # sample
        mirror y into the box; evaluate f(y)  # mirror evaluate
    keep the better half, weighted by rank  # rank
    m ← their weighted mean  # move
    {reshape if options.covariance else ""}
    raise σ if the path of m is long, else shrink it  # resize
{ending}
"""


CMA_ES = Method(
    "cma-es",
    "CMA-ES",
    search,
    CmaOptions,
    code=code,
    listing=(descend, Rates),
    scene=SCENE,
    follow=("view",),
    chart=AXES_CHART,
    converged=lambda options: "the latest values agree" if options.restarts == "none" else None,
    single_start=True,
    evaluate=EVALUATE,
)
