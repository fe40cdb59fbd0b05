"""Simulated annealing: a random walk that takes fewer and fewer worse points as it cools."""

from collections.abc import Callable
from math import ceil, exp, inf
from typing import Any, Literal

import numpy as np

from stochopt.engine import (
    END_OF_GENERATION,
    Array,
    Box,
    Chart,
    Dice,
    Method,
    Options,
    Part,
    Problem,
    Scope,
    Search,
    StepKind,
    marks,
    option,
    past,
)
from stochopt.engine.showing.steps import BEST
from stochopt.methods.sa.cooling import SCHEDULES, schedule
from stochopt.methods.sa.metropolis import RULE, VERDICTS, Steps
from stochopt.methods.shared.walker import surroundings

LEVELS = 100
SAMPLES = 20
COLDEST, HOTTEST = 1e-300, 1e300  # limits on T, so that Δf / T is always defined


class SaOptions(Options):
    cooling: Literal[
        "exponential",
        "fixed-decrement",
        "logarithmic",
        "linear-multiplicative",
        "linear-additive",
        "trigonometric",
    ] = option("exponential", "Cooling", "How the temperature falls from level to level.")
    start_temperature: float | None = option(
        None,
        "Start temperature T₀",
        "In the units of f. With none, it is the heat times the scale of f.",
        low=COLDEST,
        high=HOTTEST,
        more=True,
    )
    end_temperature: float | None = option(
        None,
        "End temperature Tₑ",
        "In the units of f, and at most T₀. With none, the decades of cooling set it.",
        low=COLDEST,
        high=HOTTEST,
        more=True,
    )
    heat: float = option(
        0.1,
        "Heat",
        "T₀ as a multiple of the scale of f: the range of the best quarter of some random samples.",
        above=0,
        high=1e6,
        slider=(0.01, 3, 0.01),
        only={"start_temperature": None},
    )
    decades: float = option(
        5.0,
        "Decades of cooling",
        "Tₑ is T₀ divided by ten this many times.",
        low=0,
        high=100,
        slider=(0, 8, 0.5),
        only={"end_temperature": None},
        more=True,
    )
    neighbourhood: Literal["shrinking", "fixed"] = option(
        "shrinking", "Neighbourhood", "It shrinks in proportion to T, or keeps its size."
    )
    reach: float = option(
        1.0,
        "Reach",
        "The longest move along an axis at T₀, as a share of the box.",
        above=0,
        high=1,
        slider=(0.01, 1, 0.01),
    )
    moves: int | None = option(
        None,
        "Moves per level",
        f"With none, the budget is shared among {LEVELS} levels.",
        low=1,
        high=10**12,
        more=True,
    )
    alpha: float | None = option(
        None,
        "Cooling rate α",
        "The α of the schedule's formula. With none, it is chosen from the number of levels.",
        above=0,
        high=1e12,
        only={
            "cooling": ("exponential", "fixed-decrement", "logarithmic", "linear-multiplicative")
        },
        more=True,
    )

    def check(self, problem: Problem) -> None:
        start, end = self.start_temperature, self.end_temperature
        if start and end and end > start:
            raise ValueError(
                f"end_temperature must be at most start_temperature = {start:g}, not {end:g}."
            )
        if self.cooling == "exponential" and self.alpha and self.alpha > 1:
            raise ValueError(
                f"alpha must be at most 1 for exponential cooling, not {self.alpha:g}."
            )


def search(box: Box, dice: Dice, options: SaOptions) -> Search:
    # Unless it is given, T₀ follows from how much f varies among some random samples.
    samples = 1 if options.start_temperature else min(SAMPLES, 1 + box.budget // 5)
    x, f_x, scale, spent = yield from survey(box, dice, samples)
    offsets = dice.rows(lambda shape: dice.rng.uniform(-1, 1, shape), box.dim)

    def neighbour(x: Array, share: float) -> Part[tuple[Array, float]]:
        """A uniform point near x. The neighbourhood may shrink with `share`, which is T / T₀."""
        reach = options.reach * (share if options.neighbourhood == "shrinking" else 1)
        proposal = x + reach * box.width * next(offsets)
        yield PROPOSE(proposal=proposal)
        return (yield proposal)

    steps = Steps(START, COOL, *VERDICTS)
    return (yield from anneal(x, f_x, scale, box.budget - spent, neighbour, dice, options, steps))


def anneal(
    x: Any,
    f_x: float,
    scale: float,
    budget: int,
    neighbour: Callable[[Any, float], Part[tuple[Any, float]]],
    dice: Dice,
    options: SaOptions,
    show: Steps,
) -> Search:
    start = options.start_temperature or min(max(options.heat * scale, COLDEST), HOTTEST)
    end = min(start, options.end_temperature or start / 10**options.decades)
    moves = options.moves or ceil(max(1, budget) / LEVELS)
    levels = ceil(max(1, budget) / moves)

    T, share, accepted = start, 1.0, 0
    yield show.start(here=x, f_here=f_x, temperature=T, share=share, levels=levels, end=end, **RULE)
    for level in range(levels):
        if level:
            share = float(schedule(options.cooling, level, levels, end / start, options.alpha))
            T = max(start * share, COLDEST)
            yield show.cool(temperature=T, share=share, rate=accepted / moves)
            yield END_OF_GENERATION
        accepted = 0
        for _ in range(moves):
            y, f_y = yield from neighbour(x, share)
            if f_y <= f_x:
                yield show.no_worse(here=y, f_here=f_y, f_y=f_y)
            else:  # the Metropolis rule
                chance, draw = exp(-(f_y - f_x) / T), dice.random()
                yield show.weigh(loss=f_y - f_x, chance=chance, f_y=f_y, defined=f_y < inf)
                if draw >= chance:
                    yield show.unlucky(draw=draw)
                    continue
                yield show.lucky(draw=draw, here=y, f_here=f_y)
            x, f_x, accepted = y, f_y, accepted + 1
    yield END_OF_GENERATION
    return "The last level of the schedule is done."


def survey(box: Box, dice: Dice, count: int) -> Part[tuple[Array, float, float, int]]:
    """Sample the box: the start, its value, the scale of f and the evaluations spent.

    The scale is the range of the best quarter, which steep walls and penalties cannot inflate.
    """
    points, values = yield np.vstack([box.first_point(dice), box.sample(dice, count - 1)])
    spent, finite = count, values < inf
    points, values = points[finite], values[finite]
    while len(values) < (count if spent < box.budget // 10 else 1):
        more, their_values = yield box.sample(dice, count)
        spent, finite = spent + count, their_values < inf
        points, values = np.vstack([points, more[finite]]), np.append(values, their_values[finite])
    gaps = np.sort(values) - values.min()
    scale = gaps[len(gaps) // 4] or gaps[-1] or 1.0
    return points[0], float(values[0]), float(scale), spent


# How the search is shown

_COOLING = {
    "exponential": "T₀ αⁿ",
    "fixed-decrement": "T − α T₀, but not below Tₑ",
    "logarithmic": "T₀ / (1 + α ln(1 + n))",
    "linear-multiplicative": "T₀ / (1 + α n)",
    "linear-additive": "Tₑ + (T₀ − Tₑ) (i − n) / i",
    "trigonometric": "Tₑ + ½ (T₀ − Tₑ) (1 + cos(n π / i))",
}


def code(options: SaOptions) -> str:
    shrink = ";  r ← r₀ T / T₀" if options.neighbourhood == "shrinking" else ""
    return f"""
x ← the start;  T ← T₀;  r ← r₀  # start
repeat
    y ← x + a uniform step within ± r  # propose
    mirror y into the box if need be;  evaluate f(y)  # mirror evaluate
    if y is no worse than x: x ← y  # better
    else: p ← exp(−Δf / T)  # chance
        draw u from [0, 1);  if u < p: x ← y  # draw
    at level n: T ← {_COOLING[options.cooling]}{shrink}  # cool
until the budget is spent  # stop
"""


def _level(v: Scope) -> dict[str, object]:
    radius = v.reach * (v.share if v.neighbourhood == "shrinking" else 1) * (v.upper - v.lower)
    square = {"radius": radius, "corner": v.here - radius, "opposite": v.here + radius}
    return {"longest": radius.max(), "view": surroundings(v, v.here, 3 * radius), **square}


def _start(v: Scope) -> dict[str, object]:
    gauged = ", as you set it" if v.start_temperature else ", gauged from a few random samples"
    return {"gauged": gauged, **_level(v)}


_X = (marks.dots("here", "chosen", label="x"),)
START = StepKind(
    "start",
    "The start",
    "The walk starts at x = {here}, and will cool from T₀ = {temperature}{gauged}. "
    "In a lesson, click to start elsewhere.",
    marks=_X,
    derive=_start,
    ends_trial=True,
)
PROPOSE = StepKind(
    "propose",
    "Propose a move",
    "y = {proposal} is drawn uniformly from the neighbourhood, within r = {longest} of x "
    "along each axis.",
    marks=(
        marks.arrow("here", "proposal", "trial"),
        marks.dots("proposal", "trial", label="y", origin="here"),
    ),
    keep=_X,
    derive=lambda v: {"corner": v.here - v.radius, "opposite": v.here + v.radius},
)
COOL = StepKind(
    "cool",
    "Cool",
    "This level accepted {rate:percent} of its moves. The next has T = {temperature}, "
    "and moves of up to r = {longest}.",
    marks=_X,
    derive=_level,
    ends_trial=True,
)

SA = Method(
    "sa",
    "Simulated annealing",
    search,
    SaOptions,
    code=code,
    listing=lambda options: (search, anneal, schedule, SCHEDULES[options.cooling]),
    scene=(
        marks.rectangle("corner", "opposite", "trial", fill=0.1, scale=0.5, legend="neighbourhood"),
        marks.dots(past("trial", 100), "past", opacity=0.7, legend="latest samples"),
        marks.path(past("here", 40), "member", scale=0.6, opacity=0.8, legend="path of x"),
        marks.dots("here", "member"),
        BEST,
    ),
    follow=("view", "here"),
    chart=Chart(
        "Temperature T = {temperature}",
        (
            marks.curve("rate", "accepted", scale=0.6, legend="share accepted"),
            marks.curve("share", "first", legend="T / T₀"),
        ),
        y_range=(0, 1),
    ),
    single_start=True,
    units=("evaluations", "level"),
)
