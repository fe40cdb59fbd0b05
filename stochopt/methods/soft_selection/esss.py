"""Soft selection (Galar 1989): every member may breed, in proportion to its fitness, and dies.

With deterioration of the objective function (Obuchowicz 1997, in Orzechowski's form), a trapped
population wears down the hill that it stands on.
"""

from collections import deque

import numpy as np

from stochopt.engine import (
    END_OF_GENERATION,
    Array,
    Box,
    Chart,
    Dice,
    Method,
    Part,
    Scope,
    Search,
    StepKind,
    marks,
)
from stochopt.engine.arrays import with_row
from stochopt.engine.showing.steps import BEST, MEMBERS
from stochopt.methods.shared.gaussian import mutation_steps
from stochopt.methods.shared.roulette import shares_of, spin_many, wheel_panel
from stochopt.methods.soft_selection.erosion import Erosion, crunch, trapped
from stochopt.methods.soft_selection.erosion_steps import close_up, eroded_backdrop, overview
from stochopt.methods.soft_selection.options import ErosionOptions, EsssOptions


def search(box: Box, dice: Dice, options: EsssOptions) -> Search:
    points, values = yield box.first_population(dice, options.population)
    zero = zero_of_fitness(values)
    fitness = np.fmax(zero - values, 0)
    yield START(points=points, values=values, fitness=fitness, zero=zero)
    while True:
        points, values = yield from breed(box, dice, options, points, fitness)
        fitness = np.fmax(zero - values, 0)
        yield NEXT(points=points, values=values, fitness=fitness)
        yield END_OF_GENERATION


def search_with_erosion(box: Box, dice: Dice, options: ErosionOptions) -> Search:
    erosion = Erosion(box, options)
    history: deque[float] = deque(maxlen=options.window + 1)

    points, values = yield box.first_population(dice, options.population)
    zero = zero_of_fitness(values)
    fitness = np.fmax(zero - values, 0)
    yield START(points=points, values=values, fitness=fitness, zero=zero)
    while True:
        if (yield from trapped(history, fitness, options.stagnation)):
            fitness = yield from erosion.erode(points, fitness)
            history.clear()
        points, values = yield from breed(box, dice, options, points, fitness)
        fitness = np.fmax(zero - values - erosion.depth(points), 0)
        yield NEXT(points=points, values=values, fitness=fitness)
        yield END_OF_GENERATION


def zero_of_fitness(values: Array) -> float:
    """The minimised value that has no fitness: the worst one at the start, but at least 0."""
    return float(values.max(initial=0, where=np.isfinite(values)))


def breed(
    box: Box, dice: Dice, options: EsssOptions, points: Array, fitness: Array
) -> Part[tuple[Array, Array]]:
    """A child for every place in the population, with its value."""
    picked, pointers = spin_many(fitness, dice, len(points))  # chances in proportion to fitness
    yield SPIN.each(picked=picked, pointer=pointers)
    parents, z = points[picked], dice.rng.standard_normal(points.shape)
    sigma = np.full(points.shape, options.sigma * box.width)
    limit = np.full(points.shape, options.max_step * box.width)
    mutants = parents + np.clip(sigma * z, -limit, limit)
    yield MUTATE.each(parent=parents, deviation=sigma, z=z, mutant=mutants, limit=limit)
    return (yield mutants)


# How the search is shown

MUTATE = mutation_steps(
    lead="σ is {sigma:percent} of the box's side. So, before any cut,", cut=True
)


def _survey(v: Scope) -> dict[str, object]:
    return {
        "shares": shares_of(v.fitness),
        "top_fitness": v.fitness.max(),
        "top_uneroded": max(v.zero - v.values.min(), 0),
        "children": np.full_like(v.points, np.nan),
        **overview(v),
    }


def _start(v: Scope) -> dict[str, object]:
    rule = "how much better f is than at the worst of them"
    if not v.zero:
        rule = "the height f" if v.sign < 0 else "the depth of f below zero"
    if hasattr(v, "stagnation"):
        rule += ", less any erosion"
    return {"rule": rule, "floor": [[-v.zero]], "fittest": v.values.argmin(), **_survey(v)}


START = StepKind(
    "start",
    "The first population",
    "{population} members are drawn and evaluated, the best with f = {values[fittest]:value}. "
    "From now on, fitness means {rule}.",
    derive=_start,
    ends_trial=True,
)


def _spin(v: Scope) -> dict[str, object]:
    colours = np.zeros(len(v.points)) - 1
    colours[v.picked] = 1
    first = {} if v.i else {"chances": 0.7 * np.sqrt(v.shares / v.shares.max()), **close_up(v)}
    return {"sector_colours": colours, **first}


SPIN = StepKind(
    "spin",
    "Spin the roulette for child {i:nth}",
    "The pointer stops on a member with fitness {fitness[picked]}, which has "
    "{shares[picked]:percent} of the wheel. The fittest has {top_fitness}.",
    marks=(
        marks.dots("points", "chosen", weight="chances", opacity=0.6, legend="area: its chance"),
        marks.dots("points[picked]", "target", label="x"),
    ),
    panel=wheel_panel("The roulette", group="sector_colours"),
    derive=_spin,
)


BORN = StepKind(
    "evaluate",
    "The child is kept",
    "The child has f = {f_trial:value}, and its parent {values[picked]:value}. "
    "Better or worse, it takes a place in the next generation.",
    marks=(marks.dots("trial", "accepted", label="f(y) = {f_trial:value}"),),
    derive=lambda v: {"children": with_row(v.children, v.i, v.trial)},
    ends_trial=True,
)
NEXT = StepKind(
    "next",
    "The next generation",
    "The children replace all their parents, even the best. Their fitness is {mean_fitness} "
    "on average, and {top_fitness} at most.",
    derive=lambda v: {"mean_fitness": v.fitness.mean(), **_survey(v)},
    ends_trial=True,
)

_BREED = """
    for each of the N places in Q:
        x ← a member, by a roulette on fitness  # spin
        y ← x + σ z, cut to the longest step; mirror it  # mutate mirror
        evaluate f(y); Q gets y, better or worse  # evaluate
"""
_FIRST = "P ← N random points, evaluated; repeat:  # start\n"
_LAST = "    P ← Q  # next\nuntil the budget is spent  # stop"
_ERODE = """
    if the best fitness has hardly changed:  # trap
        crunch P into clusters; fit a Gaussian to each  # crunch fit
        subtract them, leaving no fitness below 0  # erode
"""
_SCENE = (MEMBERS, marks.dots("children", "accepted", scale=0.6, legend="child, in Q"), BEST)
_FITNESS = marks.curve("top_fitness", "member", scale=0.7, legend="fitness")
_UNERODED = marks.curve("top_uneroded", "trial", scale=0.5, legend="uneroded")

ESSS = Method(
    "esss",
    "ESSS",
    search,
    EsssOptions,
    code=_FIRST + _BREED + _LAST,
    listing=(search, zero_of_fitness, breed),
    scene=_SCENE,
    follow=("focus",),
    chart=Chart("Best of the generation", (_FITNESS,)),
    evaluate=BORN,
)
ESSS_DOF = Method(
    "esss-dof",
    "ESSS-DOF, with erosion",
    search_with_erosion,
    ErosionOptions,
    code=_FIRST + _ERODE + _BREED + _LAST,
    listing=(search_with_erosion, breed, trapped, Erosion, crunch),
    scene=_SCENE,
    follow=("focus",),
    chart=Chart("Best of the generation", (_UNERODED, _FITNESS)),
    backdrop=eroded_backdrop,
    evaluate=BORN,
)
