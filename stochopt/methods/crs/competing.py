"""CRS with competing heuristics (Tvrdík): those that succeed get picked more often."""

from dataclasses import replace
from typing import Any, Literal

from stochopt.engine import (
    END_OF_GENERATION,
    Box,
    Derived,
    Dice,
    Method,
    Options,
    Problem,
    Search,
    option,
    population_option,
    share_option,
)
from stochopt.engine.showing.steps import BEST
from stochopt.methods.crs.catalogue import (
    Name,
    code_lines,
    functions_of,
    heuristic,
    heuristics_option,
    need_members,
)
from stochopt.methods.crs.members import DISCARD, REPLACE, replaced
from stochopt.methods.shared.contest import (
    CHANCES,
    COUNT,
    MEMBERS_BY_MAKER,
    SPIN,
    WEIGH,
    Contest,
    made_by_pick,
    weight,
)
from stochopt.methods.shared.outside import WALL_LINES, Wall, bring_inside, wall_option
from stochopt.methods.shared.population import WORST, agreeing, agreement, quantile_option, until
from stochopt.methods.shared.roulette import spin


class CompetingOptions(Options):
    population: int = population_option()
    heuristics: tuple[Name, ...] = heuristics_option()
    credit: Literal["weight", "count"] = option(
        "weight", "Credit", "A success earns a weight from 0 to 1 by its size, or always 1."
    )
    delta: float = share_option(
        Derived("1/(5h) for h heuristics", lambda given, _: 1 / (5 * len(given["heuristics"]))),
        "Reset below δ",
        "When any chance falls below δ, all become equal again. With 0 they never do.",
        slider=(0, 0.2, 0.005),
    )
    prior: float = option(
        Derived(
            "0.5 by weight, 2 by count", lambda given, _: 2.0 if given["credit"] == "count" else 0.5
        ),
        "Starting credit",
        "What every heuristic has at first and after a reset. More makes the chances steadier.",
        above=0,
        high=1e6,
        slider=(0.5, 20, 0.5),
        more=True,
    )
    wall: Wall = wall_option()
    quantile: float = quantile_option()

    def check(self, problem: Problem) -> None:
        need_members(self.population, self.heuristics, problem.dim)


def search(box: Box, dice: Dice, options: CompetingOptions, steps: tuple[Any, ...] = ()) -> Search:
    show_spin, show_success, show_failure = steps or STEPS
    competitors = [(name, heuristic(name).does) for name in options.heuristics]
    contest = Contest(competitors, options.prior, options.delta)

    points, values = yield from contest.start(box, dice, options.population)  # random points
    heuristics = [heuristic(name).build(box, dice, points, values) for name in options.heuristics]
    yield agreement(points, values, options.quantile)
    while True:
        for _ in range(options.population):
            pick, pointer = spin(contest.wheel, dice)  # chances in proportion to the credits
            yield show_spin(pick=pick, pointer=pointer)
            y, construction = heuristics[pick]()
            yield construction
            if options.wall != "mirror":
                y = yield from bring_inside(options.wall, box, dice, y, heuristics[pick])
            y, f_y = yield y

            worst = values.argmax()
            if f_y < values[worst]:
                gain = weight(f_y, float(values[values.argmin()]), float(values[worst]))
                points[worst], values[worst] = y, f_y
                yield show_success(points=points, values=values)
                if options.credit == "weight":
                    yield from contest.reward(pick, gain, WEIGH)
                elif options.credit == "count":
                    yield from contest.reward(pick, 1, COUNT)
                yield agreement(points, values, options.quantile)
            else:
                yield show_failure()
        yield END_OF_GENERATION


FOUR = ("refl-near", "refl-far", "refl-best", "de-adaptive")


class FourOptions(Options):
    population: int = population_option(low=4)
    wall: Wall = wall_option()
    quantile: float = quantile_option()

    def check(self, problem: Problem) -> None:
        need_members(self.population, FOUR, problem.dim)

    def in_full(self) -> CompetingOptions:
        return CompetingOptions.model_construct(
            **dict(self), heuristics=FOUR, credit="weight", delta=0.05, prior=0.5
        )


def search_with_four(box: Box, dice: Dice, options: FourOptions) -> Search:
    """CRS4HC: the same search, with fixed heuristics and rules of credit."""
    return search(box, dice, options.in_full())


# How the search is shown

STEPS = (
    SPIN,
    replace(REPLACE, derive=lambda v: made_by_pick(v, v.worst) | replaced(v), ends_trial=False),
    replace(DISCARD, panel=CHANCES),
)


def code(options: CompetingOptions) -> str:
    earned = "the weight w" if options.credit == "weight" else "1"
    return f"""
P ← N random points;  each heuristic's credit ← {options.prior:g}  # start
repeat: pick a heuristic, with chances q by credit  # spin
{code_lines(options.heuristics)}
    {WALL_LINES[options.wall]}; evaluate f(y)  # mirror evaluate
    if y is better than the worst of P: replace that,  # replace
        add {earned} to the credit; reset if any q < δ  # credit reset
{until(options)}  # stop
"""


CRS_COMPETING = Method(
    "crs-competing",
    "CRS with competing heuristics",
    search,
    CompetingOptions,
    code=code,
    listing=lambda options: (search, Contest.reward, weight, *functions_of(options.heuristics)),
    scene=(MEMBERS_BY_MAKER, WORST, BEST),
    follow=("points",),
    chart=CHANCES,
    converged=agreeing,
)
CRS4HC = replace(
    CRS_COMPETING,
    id="crs4hc",
    name="CRS4HC: four competing heuristics",
    search=search_with_four,
    options=FourOptions,
    code=lambda options: code(options.in_full()),
    listing=(FourOptions.in_full, search, Contest.reward, weight, *functions_of(FOUR)),
)
