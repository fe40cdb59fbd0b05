"""Controlled random search (Price 1977): reflect a random simplex, replace the worst member."""

from functools import partial
from typing import Literal

from stochopt.engine import (
    END_OF_GENERATION,
    Box,
    Dice,
    Method,
    Options,
    Problem,
    Search,
    option,
    population_option,
)
from stochopt.engine.options import need_population
from stochopt.engine.showing.steps import BEST, MEMBERS
from stochopt.methods.crs.members import DISCARD, REPLACE
from stochopt.methods.crs.reflection import Factor, reflect, with_best
from stochopt.methods.shared.outside import WALL_LINES, Wall, bring_inside, wall_option
from stochopt.methods.shared.population import (
    SIZE_CHART,
    WORST,
    agreeing,
    agreement,
    quantile_option,
    start,
    until,
)


class CrsOptions(Options):
    population: int = population_option()
    factor: Literal["random", "fixed"] = option(
        "random", "Factor U", "Draw the reflection factor for each trial, or fix it at 1."
    )
    alpha: float = option(
        4.0,
        "Range α",
        "The mean of U is α / 2. A uniform U lies between margin and α − margin.",
        above=0,
        high=1e6,
        slider=(0.2, 8, 0.1),
        only={"factor": "random"},
    )
    distribution: Literal["uniform", "log-normal"] = option(
        "uniform",
        "Distribution of U",
        "A log-normal U has the same mean, but no upper limit.",
        only={"factor": "random"},
        more=True,
    )
    log_sigma: float = option(
        0.5,
        "Deviation of ln U",
        "The larger it is, the more often U is very small or very large.",
        above=0,
        high=10,
        slider=(0.1, 2, 0.1),
        only={"factor": "random", "distribution": "log-normal"},
        more=True,
    )
    margin: float = option(
        0.0,
        "Margin s",
        "How much is cut from both ends of the range of U.",
        low=0,
        slider=(0, 3, 0.05),
        only={"factor": "random", "distribution": "uniform"},
        more=True,
    )
    simplex: Literal["random", "best"] = option(
        "random", "Simplex", "All vertices at random, or the best member always among them."
    )
    vertex: Literal["worst", "random"] = option(
        "worst", "Reflected vertex", "Which vertex of the simplex is reflected.", more=True
    )
    wall: Wall = wall_option()
    quantile: float = quantile_option()

    def check(self, problem: Problem) -> None:
        need_population(self.population, problem.dim + 1, f"a simplex at d = {problem.dim}")
        if self.specs()["margin"].applies(dict(self)) and self.margin >= self.alpha / 2:
            raise ValueError(
                f"margin must be below alpha / 2 = {self.alpha / 2:g}, not {self.margin:g}."
            )

    def factor_range(self) -> Factor:
        if self.factor == "fixed":
            return Factor(1.0, 1.0)
        log_sigma = self.log_sigma if self.distribution == "log-normal" else 0.0
        return Factor(self.margin, self.alpha - self.margin, log_sigma)


def search(box: Box, dice: Dice, options: CrsOptions) -> Search:
    points, values = yield from start(box, dice, options.population)  # random points, evaluated
    rules = options.factor_range(), options.vertex == "worst", options.simplex == "best"
    propose = partial(reflect, points, values, dice, *rules)
    yield agreement(points, values, options.quantile)
    while True:
        for _ in range(options.population):
            reflected, steps = propose()
            yield steps
            if options.wall != "mirror":
                reflected = yield from bring_inside(options.wall, box, dice, reflected, propose)
            y, f_y = yield reflected

            worst = values.argmax()
            if f_y < values[worst]:
                points[worst], values[worst] = y, f_y
                yield REPLACE(points=points, values=values)
                yield agreement(points, values, options.quantile)
            else:
                yield DISCARD()
        yield END_OF_GENERATION


# How the search is shown


def code(options: CrsOptions) -> str:
    simplex = "d + 1 random members" if options.simplex == "random" else "the best and d others"
    vertex = "its worst vertex" if options.vertex == "worst" else "a random vertex"
    reflection = "g + (g − v)"
    if options.factor == "random":
        low, high = options.margin, options.alpha - options.margin
        reflection = f"g + U (g − v), with U random in [{low:g}, {high:g})"
        if options.distribution == "log-normal":
            reflection = f"g + U (g − v), with U log-normal, of mean {options.alpha / 2:g}"
    wall = WALL_LINES[options.wall]
    if options.wall == "mirror":
        wall = "if y is outside the box: mirror it back"
    return f"""
P ← N random points, evaluated  # start
repeat
    simplex ← {simplex};  v ← {vertex}  # pick
    g ← the centroid of the other vertices  # centroid
    y ← {reflection}  # reflect
    {wall}  # mirror
    evaluate f(y)  # evaluate
    if y is better than the worst of P: replace that  # replace
{until(options)}  # stop
"""


def listing(options: CrsOptions) -> tuple[object, ...]:
    return search, reflect, Factor, *([with_best] if options.simplex == "best" else [])


CRS = Method(
    "crs",
    "Controlled random search",
    search,
    CrsOptions,
    code=code,
    listing=listing,
    scene=(MEMBERS, WORST, BEST),
    follow=("points",),
    chart=SIZE_CHART,
    converged=agreeing,
)
