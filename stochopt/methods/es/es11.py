"""The (1+1) evolution strategy (Rechenberg 1973): mutate one point, and keep the better."""

from typing import Literal

import numpy as np

from stochopt.engine import (
    END_OF_GENERATION,
    Ask,
    Box,
    Dice,
    Method,
    Options,
    Scope,
    Search,
    StepKind,
    marks,
    option,
    past,
)
from stochopt.engine.showing.steps import ACCEPTED, BEST, REJECTED
from stochopt.methods.es.one_fifth import (
    COUNT,
    RATE_CHART,
    SIGMA_CHART,
    grow_option,
    one_fifth,
    shrink_option,
    sigma_option,
    step_size,
)
from stochopt.methods.shared.gaussian import mutation_steps


class Es11Options(Options):
    sigma: float = sigma_option(0.1)
    adapt: Literal["none", "one-fifth"] = option(
        "none", "Adapt σ", "Keep σ constant, or steer it by the one-fifth success rule."
    )
    window: int = option(
        10,
        "Round n",
        "Successes are counted, and σ is adapted, once in this many trials.",
        low=1,
        high=1_000_000,
        slider=(5, 100, 5),
    )
    shrink: float = shrink_option()
    grow: float = grow_option()


def search(box: Box, dice: Dice, options: Es11Options) -> Search:
    sigma = options.sigma
    (x,), (f_x,) = yield box.first_population(dice, 1)
    yield START(x=x, f_x=f_x, sigma=sigma)
    normal_draws = dice.rows(dice.rng.standard_normal, box.dim)
    while True:
        deviation, successes = sigma * box.width, 0  # σ is a share of the box's sides
        for _ in range(options.window):
            z = next(normal_draws)
            mutant = x + deviation * z
            yield MUTATE(parent=x, deviation=deviation, z=z, mutant=mutant)
            y, f_y = yield mutant
            if f_y < f_x:
                x, f_x = y, f_y
                successes += 1
                yield MOVE(x=x, f_x=f_x)
            else:
                yield STAY()

        if options.adapt == "one-fifth":
            sigma = yield from one_fifth(
                sigma, successes, options.window, options.shrink, options.grow
            )
        else:
            yield COUNT(successes=successes, rate=successes / options.window)
        yield END_OF_GENERATION


# How the search is shown


def _surroundings(v: Scope) -> dict[str, object]:
    radii = v.sigma * (v.upper - v.lower)
    view = np.array([v.x - 2.2 * radii, v.x + 2.2 * radii]).clip(v.lower, v.upper)
    return {"points": v.x[None], "reaches": radii, "view": view}


_REACH = marks.ellipse("x", "reaches", "trial", fill=0.12, scale=0.5, legend="σ", loose=True)
START = StepKind(
    "start",
    "The first parent",
    "The search starts at x = {x}, where f = {f_x:value}. Its mutations have σ = {step_size}, "
    "which is {sigma:percent} of the box's side.",
    marks=(_REACH, marks.dots("x", "target", label="x")),
    derive=lambda v: {"step_size": step_size(v, v.sigma), **_surroundings(v)},
    ends_trial=True,
)

MUTATE = mutation_steps()

_MOVES = "f(y) = {f_trial:value} and f(x) = {%s:value}. Will y replace its parent x?"
STAY = StepKind(
    "select",
    "The parent stays",
    "f(y) = {f_trial:value} is no better than f(x) = {f_x:value}, so y is thrown away.",
    marks=(REJECTED,),
    panel=RATE_CHART,
    derive=_surroundings,
    ends_trial=True,
    ask=Ask(_MOVES % "f_x", answer="No"),
)
MOVE = StepKind(
    "select",
    "A success",
    "f(y) = {f_trial:value} is better than f(x) = {f_parent:value}, so y is the next parent.",
    marks=(ACCEPTED,),
    panel=RATE_CHART,
    derive=lambda v: {"f_parent": v.before["f_x"], **_surroundings(v)},
    ends_trial=True,
    event="Success",
    ask=Ask(_MOVES % "f_parent", answer="Yes"),
)


def code(options: Es11Options) -> str:
    rule = f"σ ← {options.grow:g} σ if over 1/5 succeeded, {options.shrink:g} σ if under"
    return f"""
x ← the starting point, evaluated  # start
repeat
    {options.window} times:
        y ← x + σ z, with z drawn from N(0, I)  # mutate
        mirror y into the box; evaluate f(y)  # mirror evaluate
        if y is better than x: x ← y, a success  # select
    {rule if options.adapt == "one-fifth" else "count the successes, but keep σ"}  # adapt
until the budget is spent  # stop
"""


ES11 = Method(
    "es11",
    "(1+1) evolution strategy",
    search,
    Es11Options,
    code=code,
    listing=lambda options: (search, one_fifth) if options.adapt == "one-fifth" else (search,),
    scene=(
        marks.dots(past("trial", 60), "past", legend="latest children"),
        marks.path(past("x", 500), "member", scale=0.7, legend="path of x"),
        BEST,
    ),
    follow=("view",),
    chart=SIGMA_CHART,
    single_start=True,
    units=("evaluations", "round"),
)
