"""Bayesian optimisation (Močkus 1975; Jones, Schonlau and Welch 1998): think before evaluating."""

from collections.abc import Callable
from functools import partial
from itertools import product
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
    Search,
    option,
)
from stochopt.engine.arrays import Mask
from stochopt.engine.evaluation.repair import rounding
from stochopt.engine.method import Budget
from stochopt.engine.showing.expression import improvement, matern
from stochopt.methods.bayes.bayes_steps import CHOOSE, CUT, FIT, SCENE, SCORE, START, UPDATE
from stochopt.methods.bayes.layers import layers
from stochopt.methods.bayes.process import Process, likeliest, standardised

SMALL_GRID = 2000
"""In a larger one, a budget of at most 500 leaves enough new points to find some by chance."""


class BayesOptions(Options):
    acquisition: Literal["improvement", "bound"] = option(
        "improvement", "Acquisition", "Score by expected improvement, or by a confidence bound."
    )
    xi: float = option(
        0.0,
        "Exploration ξ",
        "An improvement counts only beyond this many standard deviations of the values so far.",
        low=0,
        high=100,
        stops=(0, 0.001, 0.01, 0.03, 0.1, 0.3, 1, 3),
        only={"acquisition": "improvement"},
    )
    kappa: float = option(
        2.0,
        "Exploration κ",
        "The bound lies κ standard deviations from the mean. With 0, only the mean counts.",
        low=0,
        high=1000,
        slider=(0, 10, 0.5),
        only={"acquisition": "bound"},
    )
    length: float | None = option(
        None,
        "Length scale ℓ",
        "How far a value tells of its neighbours, as a share of the box's side. By default it is "
        "fitted to the values.",
        low=0.001,
        high=100,
        stops=(0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2),
    )
    initial: int = option(
        Derived("2·d + 1", lambda _, problem: 2 * problem.dim + 1),
        "Random points first",
        "They give the first model something to go by.",
        low=1,
        high=10_000,
        slider=(1, 20, 1),
        more=True,
    )


def search(box: Box, dice: Dice, options: BayesOptions) -> Search:
    points, values = yield without_repeats(box.first_population(dice, options.initial), box)
    yield START(points=points, values=values)

    def score(model: Process, at: Array) -> Array:
        mean, sigma = model.predict((at - box.lower) / box.width)
        if options.acquisition == "bound":
            return options.kappa * sigma - mean
        return improvement(y.min() - options.xi - mean, sigma)

    def score_if_new(model: Process, at: Array) -> Array:
        return np.where(are_among(at, points), -np.inf, score(model, at))

    model = None
    while True:
        x = (points - box.lower) / box.width
        y, level, unit = standardised(values)
        # Unless the length scale is given, the likeliest of a dozen is taken.
        model = Process(x, y, options.length) if options.length else likeliest(x, y, model)
        yield FIT(_model=model, _y=y, level=level, unit=unit)
        yield SCORE()

        leads = points[values.argsort()[:4]]
        chosen = highest(partial(score, model), leads, box, dice)
        if are_among(chosen, points):  # it has nothing more to tell, so take the best new point
            chosen = highest(partial(score_if_new, model), leads, box, dice)
            if are_among(chosen, points):
                return "Every point of the box has been evaluated."
        yield CHOOSE(chosen=chosen)
        point, value = yield chosen

        points, values = np.vstack([points, point]), np.append(values, value)
        yield UPDATE(points=points, values=values)
        yield END_OF_GENERATION


def highest(score: Callable[[Array], Array], leads: Array, box: Box, dice: Dice) -> Array:
    """The model is cheap, so it is searched by brute force: all over, then ever closer.

    A peak beside one of the best points can be too narrow to hit by chance, so those are leads.
    """

    def around(centres: Array, reach: float, count: int) -> Array:
        steps = reach * box.width * dice.rng.standard_normal((count, *centres.shape))
        steps[0] = 0
        return rounded(box.clip(centres + steps), box)

    spread = all_over(box, dice)
    leads = np.vstack([leads, spread[score(spread).argsort()[-8:]]])
    for reach in (0.1, 0.04, 0.015, 0.005, 0.001):
        tried = around(leads, reach, 20)
        scores = score(tried.reshape(-1, box.dim)).reshape(tried.shape[:2])
        leads = tried[scores.argmax(axis=0), np.arange(len(leads))]
    return leads[scores.max(axis=0).argmax()]


def all_over(box: Box, dice: Dice) -> Array:
    """Random points or, in a small box of whole numbers, every point, so that none is missed."""
    low, high = np.ceil(box.lower), np.floor(box.upper)
    if np.all(box.grain) and np.prod(high - low + 1) <= SMALL_GRID:
        return np.array([*product(*map(np.arange, low, high + 1))])
    return rounded(box.sample(dice, 500), box)


def are_among(at: Array, points: Array) -> Mask:
    return np.asarray((at[..., None, :] == points).all(axis=-1).any(axis=-1))


def without_repeats(points: Array, box: Box) -> Array:
    """Less those that are rounded to the same point as an earlier one."""
    _, first = np.unique(rounded(points, box), axis=0, return_index=True)
    return points[np.sort(first)]


def rounded(points: Array, box: Box) -> Array:
    return rounding(box, np.greater(box.grain, 0))(points)


# How the search is shown


def code(options: BayesOptions) -> str:
    length = f"with ℓ = {options.length:g}" if options.length else "with the likeliest ℓ"
    score = "the improvement to be expected there"
    if options.acquisition == "bound":
        score = f"its mean μ, bettered by {options.kappa:g} σ"
    return f"""
data ← a few random points, evaluated  # start
repeat
    fit a model to the data, {length}  # fit
    score every point by {score}  # score
    y ← the new point with the best score  # choose mirror
    evaluate f(y)  # evaluate
    add y and f(y) to the data  # update
until the budget is spent  # stop
"""


BAYES = Method(
    "bayes",
    "Bayesian optimisation",
    search,
    BayesOptions,
    code=code,
    listing=(search, Process, matern, improvement, highest),
    scene=SCENE,
    chart=CUT,
    layers=layers,
    budget=Budget(lambda dim: 20 * dim + 20, in_lesson=150, at_most=500),
    units=("evaluations", "round"),
)
