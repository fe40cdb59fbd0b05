"""The (μ+λ) and (μ,λ) evolution strategies (Schwefel 1977): μ parents have λ mutated offspring."""

from collections import deque
from dataclasses import replace
from typing import Literal

import numpy as np

from stochopt.engine import (
    END_OF_GENERATION,
    Array,
    Ask,
    Box,
    Derived,
    Dice,
    Either,
    Method,
    Options,
    Part,
    Problem,
    Scope,
    Search,
    StepKind,
    marks,
    option,
)
from stochopt.engine.arrays import with_row
from stochopt.engine.options import MAX_POPULATION
from stochopt.engine.showing.steps import BEST
from stochopt.methods.es.one_fifth import (
    COUNT,
    LARGEST_SIGMA,
    RATE_CHART,
    SIGMA_CHART,
    grow_option,
    one_fifth,
    shrink_option,
    sigma_option,
    step_size,
)
from stochopt.methods.es.survival import SELECT, survivors
from stochopt.methods.shared.gaussian import mutation_steps
from stochopt.methods.shared.population import agreeing, agreement, quantile_option, until


class EsOptions(Options):
    parents: int = option(
        Derived("10·d", lambda _, problem: 10 * problem.dim),
        "Parents μ",
        "The number of members that survive each generation.",
        low=1,
        high=MAX_POPULATION,
        slider=(1, 20, 1),
        members=True,
    )
    offspring: int = option(
        Derived("4·parents", lambda given, _: 4 * given["parents"]),
        "Offspring λ",
        "The number of children in a generation; at least as many as there are parents.",
        low=1,
        high=4 * MAX_POPULATION,
        slider=(1, 140, 1),
        members=True,
    )
    selection: Literal["plus", "comma"] = option(
        "plus", "Selection", "Plus lets the parents compete with their offspring; comma does not."
    )
    sigma: float = sigma_option(1 / 6)
    adapt: Literal["one-fifth", "self", "none"] = option(
        "one-fifth",
        "Adapt σ",
        "By the one-fifth success rule; by letting each member inherit its own σ; or not at all.",
    )
    window: int = option(
        50,
        "Window n",
        "The success rate is measured over this many of the latest children.",
        low=1,
        high=10_000,
        slider=(5, 200, 5),
        more=True,
    )
    shrink: float = shrink_option()
    grow: float = grow_option()
    quantile: float = quantile_option()

    def check(self, problem: Problem) -> None:
        if self.offspring < self.parents:
            raise ValueError(
                f"offspring must be at least {self.parents}, one for each parent, "
                f"not {self.offspring}."
            )


def search(box: Box, dice: Dice, options: EsOptions) -> Search:
    mu, sigma = options.parents, options.sigma
    # The parents come first in the pool, and their offspring after them.
    size = mu + options.offspring
    pool, pool_values = np.empty((size, box.dim)), np.empty(size)
    sigmas = np.full((size, box.dim), sigma)  # each member's own, as shares of the box's sides
    # Whether each of the latest children beat its parent. At first a fifth are taken to have.
    recent = deque((dice.rng.random(options.window) < 0.2).tolist(), options.window)

    points, values = yield box.first_population(dice, mu)
    yield START(points=points, values=values, sigmas=sigmas[:mu], sigma=sigma)
    while True:
        pool[:mu], pool_values[:mu] = points, values
        for first in range(mu, size, mu):  # a sweep gives each parent one child
            count = min(mu, size - first)
            born = slice(first, first + count)
            if options.adapt == "self":
                sigmas[born] = yield from inherit(sigmas[:mu], count, dice)
            else:
                sigmas[born] = sigma
            deviation = sigmas[born] * box.width
            z = dice.rng.standard_normal((count, box.dim))
            mutants = points[:count] + deviation * z
            yield MUTATE.each(parent=points[:count], deviation=deviation, z=z, mutant=mutants)
            pool[born], pool_values[born] = yield mutants
            success = pool_values[born] < values[:count]
            yield JUDGE.each(success=success)

            recent.extend(success.tolist())
            successes = recent.count(True)
            if options.adapt == "one-fifth":
                sigma = yield from one_fifth(
                    sigma, successes, options.window, options.shrink, options.grow
                )
            else:
                yield COUNT(successes=successes, rate=successes / options.window)

        kept = survivors(pool_values, mu, options.selection)
        new, old = pool_values[kept[0]], values.min()
        yield SELECT[options.selection](
            pool=pool, pool_values=pool_values, kept=kept, gains=new < old, loses=new > old
        )
        points, values = pool[kept], pool_values[kept]
        sigmas[:mu] = sigmas[kept]
        yield NEXT(points=points, values=values, sigmas=sigmas[:mu])
        yield END_OF_GENERATION
        # A lone parent always agrees with itself, so its offspring have to agree with it too.
        judged = (points, values) if mu > 1 else (pool, pool_values)
        yield agreement(*judged, options.quantile)


def inherit(sigmas: Array, count: int, dice: Dice) -> Part[Array]:
    """The children's σ: the mean of the parent's and a mate's, times a log-normal factor."""
    parents, dim = sigmas.shape
    mates = dice.others(parents, 1)[0, :count] if parents > 1 else np.zeros(1, dtype=np.intp)
    blend = (sigmas[:count] + sigmas[mates]) / 2
    draws = dice.rng.standard_normal((count, 1 + dim))
    # One draw scales all coordinates alike, and the others each their own (Schwefel's rates).
    factors = np.exp(draws[:, :1] / (2 * dim) ** 0.5 + draws[:, 1:] / (2 * dim**0.5) ** 0.5)
    yield INHERIT.each(mate=mates, blend=blend, factors=factors)
    return np.minimum(blend * factors, LARGEST_SIGMA)


# How the search is shown


def _new_parents(v: Scope) -> dict[str, object]:
    own = v.adapt == "self"
    radii = (v.sigmas if own else v.sigma) * (v.upper - v.lower)
    view = np.concatenate([v.points - 2 * radii, v.points + 2 * radii]).clip(v.lower, v.upper)
    return {
        "reaches": radii * np.ones_like(v.points),
        "view": np.array([view.min(axis=0), view.max(axis=0)]),
        "brood": np.full((v.offspring, v.dim), np.nan),
        "born": 0,
        "f_first": v.values.min(),
        "f_last": v.values.max(),
        "step_size": step_size(v, np.median(v.sigmas) if own else v.sigma),
    }


def _join_brood(v: Scope) -> dict[str, object]:
    return {"brood": with_row(v.brood, v.born, v.trial), "born": v.born + 1}


_REACHES = marks.ellipse(
    "points", "reaches", "trial", fill=0.08, scale=0.35, legend="σ", loose=True
)
START = StepKind(
    "start",
    "The first parents",
    "μ = {parents} random points are evaluated. The best has f = {f_first:value} and the worst "
    "{f_last:value}. They will have λ = {offspring} offspring.",
    marks=(_REACHES,),
    derive=_new_parents,
    ends_trial=True,
)
NEXT = replace(
    START,
    line="select",
    title="The next parents",
    sentence="The survivors are the new parents. The best has f = {f_first:value} and the worst "
    "{f_last:value}.",
    marks=(marks.dots("dying", "past", legend="died", loose=True), _REACHES),
)

MUTATE = mutation_steps("xᵢ", title="Parent {i:nth} of {parents} has a child")
INHERIT = StepKind(
    "inherit",
    "The child inherits a σ",
    "Parents {i:nth} and {mate:nth} average their σ to {mean_sigma}. Chance then multiplies "
    "that by {factors}.",
    marks=(
        marks.ellipse(
            "points[i]", "reaches[i]", "first", fill=0.1, scale=0.6, legend="σᵢ", loose=True
        ),
        marks.ellipse(
            "points[mate]", "reaches[mate]", "second", fill=0.1, scale=0.6, legend="σⱼ", loose=True
        ),
        marks.dots("points[i]", "target", label="xᵢ"),
        marks.dots("points[mate]", "chosen", label="mate xⱼ"),
    ),
    derive=lambda v: {"mean_sigma": v.blend * (v.upper - v.lower)},
)

_SUCCEEDS = "f(y) = {f_trial:value}, and its parent has {values[i]:value}. Is y a success?"
JUDGE = Either(
    "success",
    StepKind(
        "judge",
        "No success",
        "f(y) = {f_trial:value} is no better than its parent's {values[i]:value}. It still waits "
        "for the selection, as child {born} of {offspring}.",
        marks=(marks.dots("trial", "trial", label="y: no success"),),
        panel=RATE_CHART,
        derive=_join_brood,
        ends_trial=True,
        ask=Ask(_SUCCEEDS, answer="No"),
    ),
    StepKind(
        "judge",
        "A success",
        "f(y) = {f_trial:value} is better than its parent's {values[i]:value}. It waits for the "
        "selection, as child {born} of {offspring}.",
        marks=(marks.dots("trial", "trial", label="y: a success"),),
        panel=RATE_CHART,
        derive=_join_brood,
        ends_trial=True,
        ask=Ask(_SUCCEEDS, answer="Yes"),
    ),
)


def code(options: EsOptions) -> str:
    inheriting = "σ ← the mean of σᵢ and a mate's σⱼ, mutated  # inherit"
    adapting = "adapt σ by the 1/5 rule" if options.adapt == "one-fifth" else "count the successes"
    return f"""
P ← μ random points, evaluated  # start
repeat
    until Q has λ children: for each xᵢ in P
        {inheriting if options.adapt == "self" else ""}
        y ← xᵢ + σ z, with z drawn from N(0, I)  # mutate
        mirror y into the box; evaluate f(y)  # mirror evaluate
        Q gets y; a success if it is better than xᵢ  # judge
        after the last xᵢ: {adapting}  # adapt
    P ← the μ best of {"P and Q" if options.selection == "plus" else "Q alone"}  # select
{until(options)}  # stop
"""


def listing(options: EsOptions) -> tuple[object, ...]:
    adaptation: dict[str, list[object]] = {"one-fifth": [one_fifth], "self": [inherit], "none": []}
    return search, survivors, *adaptation[options.adapt]


ES = Method(
    "es",
    "(μ+λ) or (μ,λ) evolution strategy",
    search,
    EsOptions,
    code=code,
    listing=listing,
    scene=(
        marks.dots("brood", "trial", scale=0.65, legend="child in Q"),
        marks.dots("points", "member", legend="parent"),
        BEST,
    ),
    follow=("view",),
    chart=SIGMA_CHART,
    converged=agreeing,
)
