"""jDE (Brest and others 2006): each member carries its own F and CR, and good ones survive."""

from dataclasses import replace
from typing import Literal

import numpy as np

from stochopt.engine import (
    END_OF_GENERATION,
    Box,
    Chart,
    Dice,
    Method,
    Options,
    Scope,
    Search,
    StepKind,
    marks,
    option,
    population_option,
)
from stochopt.engine.showing.steps import BEST, MEMBERS
from stochopt.methods.shared.crossover import CROSS, binomial
from stochopt.methods.shared.differential import MUTATIONS, TARGET, Mutation, rand_1, three_others
from stochopt.methods.shared.duel import WAITING, duel
from stochopt.methods.shared.population import (
    START,
    agreeing,
    agreement,
    quantile_option,
    survey,
    until,
)

REDRAW = 0.1
"""The chance, for F and for CR, that a trial tries a new value."""
FIRST = (0.5, 0.9)
LOWEST, WIDTH = np.array([0.1, 0.0]), np.array([0.9, 1.0])
"""A new F is uniform on [0.1, 1), and a new CR on [0, 1)."""


class JdeOptions(Options):
    population: int = population_option(low=4)
    inherit: Literal["on-success", "always"] = option(
        "on-success", "Keep new F and CR", "Only if their trial point won, or in any case."
    )
    start: Literal["fixed", "random"] = option(
        "fixed", "First F and CR", "All members start with F = 0.5 and CR = 0.9, or at random."
    )
    quantile: float = quantile_option()


def search(box: Box, dice: Dice, options: JdeOptions) -> Search:
    N = options.population
    points, values = yield box.first_population(dice, N)
    # A row (F, CR) for each member.
    controls = np.tile(FIRST, (N, 1))
    if options.start == "random":
        controls = LOWEST + WIDTH * dice.rng.random((N, 2))
    yield OPEN(points=points, values=values, controls=controls)

    while True:
        yield agreement(points, values, options.quantile)
        chance, fresh = dice.rng.random((2, N, 2))
        tried = np.where(chance < REDRAW, LOWEST + WIDTH * fresh, controls)
        yield TUNE.each(tried=tried)

        F, CR = tried[:, :1], tried[:, 1:]
        mutants = yield from MUTATIONS["rand/1"].make(points, values, dice, F)
        taken = binomial(dice, N, box.dim, CR)
        crossed = np.where(taken, mutants, points)
        yield CROSS.each(taken=taken, crossed=crossed)

        won = yield from duel(points, values, crossed)
        controls = tried if options.inherit == "always" else np.where(won[:, None], tried, controls)
        yield INHERIT(controls=controls)
        yield END_OF_GENERATION


# How the search is shown


def _means(v: Scope) -> dict[str, object]:
    mean_F, mean_CR = v.controls.mean(axis=0)
    return {"mean_F": mean_F, "mean_CR": mean_CR}


def _tune(v: Scope) -> dict[str, object]:
    new_F, new_CR = (v.tried != v.controls[v.i]).tolist()
    tries = ("neither", "a new F", "a new CR", "a new F and a new CR")[new_F + 2 * new_CR]
    return {"F": v.tried[0], "CR": v.tried[1], "own": v.controls[v.i], "tries": tries}


def _inherit(v: Scope) -> dict[str, object]:
    return {"heirs": (v.controls != v.before["controls"]).any(axis=1).sum(), **_means(v)}


MEANS = Chart(
    "Mean F and CR",
    (marks.curve("mean_F", "first", legend="F"), marks.curve("mean_CR", "second", legend="CR")),
    y_range=(0, 1),
)
OPEN = replace(
    START,
    sentence="{members} members are scattered at random, the best with "
    "f = {values[fittest]:value}. Each carries its own F and CR, on average "
    "{mean_F} and {mean_CR}.",
    derive=lambda v: survey(v) | _means(v),
)
TUNE = StepKind(
    "tune",
    "F and CR for member {i:nth}",
    "It carries F = {own[0]} and CR = {own[1]}, and redraws each with a chance of 10%. "
    "It draws {tries}, so this trial has F = {F} and CR = {CR}.",
    keep=(TARGET,),
    panel=Chart(
        "Each member's F and CR",
        (
            marks.dots("controls", "member", scale=0.7, legend="member"),
            marks.arrow("own", "tried", "trial", scale=0.5),
            marks.dots("own", "target", scale=0.8, legend="xᵢ"),
            marks.dots("tried", "trial", scale=0.8, legend="this trial"),
        ),
        x="F",
        y="CR",
        x_range=(0, 1),
        y_range=(0, 1),
    ),
    derive=_tune,
)
INHERIT = StepKind(
    "inherit",
    "F and CR are passed on",
    "New values stay with {heirs} of the {members} members. "
    "The means are now F = {mean_F} and CR = {mean_CR}.",
    derive=_inherit,
    ends_trial=True,
)


def code(options: JdeOptions) -> str:
    who = "winners keep" if options.inherit == "on-success" else "all keep"
    return f"""
P ← N random points, each with its own F and CR  # start
repeat: for each xᵢ, redraw F and CR, each with chance 0.1  # tune
    r₁, r₂, r₃ ← three other members  # donors
    u ← r₁ + F (r₂ − r₃)  # mutate
    y ← binomial crossover of u and xᵢ  # cross
    mirror y into the box; evaluate f(y)  # mirror evaluate
    Q gets y if it is better than xᵢ, else xᵢ  # duel
then P ← Q;  {who} the F and CR that they tried  # next inherit
{until(options)}  # stop
"""


JDE = Method(
    "jde",
    "jDE: self-adaptive DE",
    search,
    JdeOptions,
    code=code,
    listing=(search, Mutation.make, three_others, rand_1, binomial, duel),
    scene=(MEMBERS, WAITING, BEST),
    follow=("points",),
    chart=MEANS,
    converged=agreeing,
)
