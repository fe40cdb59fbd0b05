"""The real-coded genetic algorithm: a gene is the coordinate itself, and crossover a blend."""

from dataclasses import replace
from typing import ClassVar

import numpy as np

from stochopt.engine import (
    END_OF_GENERATION,
    Ask,
    Box,
    Dice,
    Either,
    Method,
    Scope,
    Search,
    Series,
    StepKind,
    marks,
    option,
    share_option,
)
from stochopt.methods.ga import ga, ga_steps
from stochopt.methods.ga.options import GaOptions
from stochopt.methods.ga.selection_steps import PARENTS, SELECT
from stochopt.methods.shared.population import SIZE_CHART, START, survey
from stochopt.methods.shared.selection import fitness


class RealOptions(GaOptions):
    # As class variables, these are no longer options.
    encoding: ClassVar[None]  # type: ignore[misc, assignment]
    bits: ClassVar[None]  # type: ignore[misc, assignment]
    cuts: ClassVar[None]  # type: ignore[misc, assignment]
    crossover: ClassVar[None] = None  # type: ignore[misc, assignment]
    mutation_rate: float = share_option(
        0.2,
        "Mutation rate",
        "For each gene of a child, the chance that normal noise is added to it.",
    )
    alpha: float = option(
        0.5,
        "Overreach α",
        "A child's gene lies between its parents', or up to α times their distance beyond them.",
        low=0,
        high=1e6,
        slider=(0, 1.5, 0.05),
    )
    sigma: float = option(
        0.1,
        "Mutation σ, share of the box",
        "The standard deviation of that noise, as a share of the box's side.",
        above=0,
        high=1,
        slider=(0.005, 0.5, 0.005),
        more=True,
    )


def search(box: Box, dice: Dice, options: RealOptions) -> Search:
    elite, alpha = options.elite, options.alpha
    count = options.population - elite
    shape, deviation = (count, box.dim), options.sigma * box.width
    select_a, select_b = SELECT[options.selection]

    points, values = yield box.first_population(dice, options.population)
    order = values.argsort(kind="stable")
    points, values = points[order], values[order]
    yield FIRST(points=points, values=values)
    for _ in ga.generations(options):
        # Each line treats all children at once, a row for each.
        winners, draws = ga.select(values, 2 * count, dice, options)
        yield select_a.each(picked=winners[:count], draw=draws[:count], sibling=False)
        yield select_b.each(picked=winners[count:], draw=draws[count:])
        a, b = points[winners[:count]], points[winners[count:]]

        # Blend crossover, BLX-α (Eshelman and Schaffer 1993)
        crosses = dice.rng.random(count) < options.crossover_rate
        t = dice.rng.uniform(-alpha, 1 + alpha, shape) * crosses[:, None]
        c = a + t * (b - a)
        yield CROSS.each(crosses=crosses, t=t, c=c)

        mutated = dice.rng.random(shape) < options.mutation_rate
        mutants = c + mutated * deviation * dice.rng.standard_normal(shape)
        yield MUTATE.each(mutated=mutated, mutant=mutants, mutates=mutated.any(axis=1))

        points[elite:], values[elite:] = yield mutants
        order = values.argsort(kind="stable")
        points, values = points[order], values[order]
        yield NEXT(points=points, values=values)
        yield END_OF_GENERATION
    return ga.LAST_GENERATION


# How the search is shown


def _generation(v: Scope) -> dict[str, object]:
    return {
        "fitness": fitness(v.values),
        "ranks": np.arange(1, v.population + 1),
        "brood": np.full((v.population - v.elite, v.dim), np.nan),
        "carried": f", beside an elite of {v.elite}" if v.elite else "",
        **survey(v),
    }


def _reach(v: Scope) -> dict[str, object]:
    a, b = v.points[v.a], v.points[v.b]
    beyond = v.alpha * (b - a)
    return {"near": a - beyond, "far": b + beyond}


def _noise(v: Scope) -> dict[str, object]:
    genes = np.flatnonzero(v.mutated) + 1
    deviation = v.mutated * v.sigma * (v.upper - v.lower)
    return {
        "which": f"gene {genes[0]}" if len(genes) == 1 else f"{len(genes)} genes",
        "deviation": deviation,
        "noise": v.mutant - v.c,
    }


FIRST = replace(START, derive=_generation)
NEXT = replace(
    ga_steps.NEXT,
    sentence="The children become the population{carried}. Its best has f = {values[0]:value}.",
    derive=_generation,
)
_CHILD = marks.dots("c", "third", label="c", scale=1.6, origin="points[a]")
_BLEND = StepKind(
    "cross",
    "Blend",
    "The draws are t = {t}. Each gene goes that share of the way from a to b: c = {c}.",
    keep=(_CHILD,),
    ask=Ask("The draws are t = {t}, where 0 is a and 1 is b. Where does c land?", point="c"),
)
_REACH = StepKind(
    "cross",
    "Crossover for child {i:nth} of {rows}",
    "c can land anywhere in the rectangle that a and b span, widened on each side by α = {alpha} "
    "times its size.",
    keep=(
        marks.rectangle("near", "far", "third", fill=0.14, scale=0.5, legend="where c can land"),
        marks.rectangle("points[a]", "points[b]", dash=True, scale=0.7),
        *PARENTS.values(),
    ),
    derive=_reach,
)
_COPY = StepKind(
    "cross",
    "No crossover for child {i:nth} of {rows}",
    "At a rate of {crossover_rate}, this pair happens not to cross over. So c is a copy of a, "
    "at {c}.",
    keep=(_CHILD,),
)
CROSS = Either("crosses", _COPY, Series(_REACH, _BLEND))
_MUTANT = marks.dots("mutant", "trial", label="y", origin="c")
MUTATE = Either(
    "mutates",
    StepKind(
        "mutate",
        "No mutation",
        "No gene happens to mutate, at a chance of {mutation_rate} for each. So y is c.",
        marks=(_MUTANT,),
    ),
    StepKind(
        "mutate",
        "Mutation",
        "Chance picks {which} for normal noise. The step is {noise}, and leads to y = {mutant}.",
        marks=(
            marks.ellipse("c", "deviation", "trial", fill=0.12, scale=0.5, legend="σ", loose=True),
            _MUTANT,
        ),
        keep=(marks.arrow("c", "mutant", "trial", legend="mutation"),),
        derive=_noise,
        event="Mutation",
    ),
)


def code(options: RealOptions) -> str:
    source = f"a pool of {options.pool}, filled by" if options.pool else "P, by"
    return f"""
P ← N random points, evaluated  # start
repeat
    fill Q with children:
        a, b ← parents from {source} {options.selection}  # select
        c ← a + t (b − a), each gene's t in [−α, 1 + α)  # cross
        y ← c, with normal noise on some genes  # mutate
        mirror y into the box; evaluate f(y); Q gets y  # evaluate mirror
    P ← Q{f", and an elite of {options.elite} from P" if options.elite else ""}  # next
{ga.until(options)}  # stop
"""


GA_REAL = Method(
    "ga-real",
    "Real-coded genetic algorithm",
    search,
    RealOptions,
    code=code,
    listing=lambda options: (search, *ga.operators(options)),
    scene=ga_steps.SCENE[1:],  # there is no grid
    follow=("points",),
    chart=SIZE_CHART,
    evaluate=ga_steps.EVALUATE,
)
