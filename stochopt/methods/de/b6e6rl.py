"""b6e6rl (Tvrdík): differential evolution in which twelve settings of F and crossover compete."""

from dataclasses import replace
from functools import cache
from typing import NamedTuple

from stochopt.engine import (
    END_OF_GENERATION,
    Box,
    Dice,
    Method,
    Options,
    Progress,
    Search,
    Series,
    population_option,
)
from stochopt.engine.method import VALUES_AGREE
from stochopt.engine.showing.steps import BEST, MEMBERS
from stochopt.methods.shared.contest import CHANCES, COUNT, SPIN, Contest
from stochopt.methods.shared.crossover import CROSS, cross_one, exponential_rate, masks
from stochopt.methods.shared.differential import (
    ADD_ONE,
    DIFFERENCE,
    PICK_BEST_OF_THREE,
    best_of_three,
    mutants_of,
)
from stochopt.methods.shared.duel import NEXT_GENERATION, TARGET_WINS, TRIAL_WINS, WAITING
from stochopt.methods.shared.population import spread
from stochopt.methods.shared.roulette import spin

SCALES = (0.5, 0.8)


class B6e6rlOptions(Options):
    population: int = population_option(low=4)


class Strategy(NamedTuple):
    F: float
    crossover: str
    CR: float


@cache
def strategies(dim: int) -> list[Strategy]:
    """Six binomial, and six exponential ones whose shares of genes split (1/d, 1) evenly."""
    middle = (1 / dim + 1) / 2
    shares = ((1 / dim + middle) / 2, middle, (middle + 1) / 2)
    rates = {"bin": [0, 0.5, 1], "exp": [exponential_rate(share, dim) for share in shares]}
    return [Strategy(F, kind, CR) for kind in rates for F in SCALES for CR in rates[kind]]


def search(box: Box, dice: Dice, options: B6e6rlOptions) -> Search:
    size, twelve = options.population, strategies(box.dim)
    genes = [masks(each.crossover, dice, box.dim, each.CR) for each in twelve]
    contest = Contest([describe(each) for each in twelve], prior=2, delta=1 / 60)

    points, values = yield from contest.start(box, dice, size)
    while True:
        yield Progress(spread(values))
        next_points, next_values = points.copy(), values.copy()
        donors = best_of_three(values, dice)
        # P stands still for a generation, so all the mutants can be made now.
        mutants = {F: mutants_of(points, donors, F) for F in SCALES}
        for i, own in enumerate(donors.T):
            pick, pointer = spin(contest.wheel, dice)
            yield SPIN(pick=pick, pointer=pointer)
            F, _, CR = twelve[pick]

            u, taken = mutants[F][i], next(genes[pick])
            crossed = cross_one(points[i], u, taken)
            yield BUILD(
                i=i, rows=size, donors=own, F=F, mutant=u, taken=taken, crossed=crossed, CR=CR
            )

            trial, value = yield crossed  # the driver mirrors it if need be, and evaluates it
            if value < values[i]:
                next_points[i], next_values[i] = trial, value
                yield WINS_BEFORE_CREDIT()
                yield from contest.reward(pick, 1, COUNT)
            else:
                yield TARGET_WINS()
        points, values = next_points, next_values
        yield NEXT_GENERATION(points=points, values=values)
        yield END_OF_GENERATION


# How the search is shown


def describe(strategy: Strategy) -> tuple[str, str]:
    F, kind, CR = strategy
    crossover = "binomial" if kind == "bin" else "exponential"
    does = f"uses F = {F:g}, and {crossover} crossover with CR = {round(CR, 3):g}"
    return f"{kind} {F:g}/{round(CR, 2):g}", does


BUILD = Series(PICK_BEST_OF_THREE, DIFFERENCE, ADD_ONE, CROSS)
WINS_BEFORE_CREDIT = replace(TRIAL_WINS, ends_trial=False)

CODE = """
P ← N random points;  each strategy's credit ← 2  # start
repeat: for each xᵢ, pick a strategy by credit  # spin
    r₁, r₂, r₃ ← three others, r₁ the best  # donors
    u ← r₁ + F (r₂ − r₃)  # mutate
    y ← the strategy's crossover of u and xᵢ  # cross
    mirror y into the box; evaluate f(y)  # mirror evaluate
    Q gets y if it is better than xᵢ, else xᵢ  # duel
    if y won: add 1 to the credit; reset if any q < δ  # credit reset
then P ← Q;  until the values agree or the budget is spent  # next stop
"""

B6E6RL = Method(
    "b6e6rl",
    "b6e6rl: DE with competing strategies",
    search,
    B6e6rlOptions,
    code=CODE,
    scene=(MEMBERS, WAITING, BEST),
    follow=("points",),
    chart=CHANCES,
    converged=VALUES_AGREE,
)
