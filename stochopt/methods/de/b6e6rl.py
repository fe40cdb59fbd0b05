"""b6e6rl (Tvrdík): differential evolution in which twelve settings of F and crossover compete."""

from dataclasses import replace
from typing import TYPE_CHECKING, Literal

import numpy as np

from stochopt.engine import (
    END_OF_GENERATION,
    Box,
    Dice,
    Method,
    Options,
    Problem,
    Search,
    population_option,
)
from stochopt.engine.options import need_population
from stochopt.engine.showing.steps import BEST, MEMBERS
from stochopt.methods.de.strategies import (
    TWELVE,
    describe,
    six_strategies,
    strategies,
    strategies_option,
)
from stochopt.methods.shared.contest import CHANCES, COUNT, SPIN, Contest
from stochopt.methods.shared.crossover import CROSS, masks
from stochopt.methods.shared.differential import MUTATIONS
from stochopt.methods.shared.duel import NEXT_GENERATION, TARGET_WINS, TRIAL_WINS, WAITING
from stochopt.methods.shared.naming import need_few
from stochopt.methods.shared.population import agreeing, agreement, quantile_option, until
from stochopt.methods.shared.roulette import spin

if TYPE_CHECKING:
    Name = str
else:
    Name = Literal["b6", "e6", "rand/1/bin-0.8/0", "rand/1/bin-0.8/1", "best/2/bin-0.5/0.9"]


class B6e6rlOptions(Options):
    population: int = population_option(low=4)
    strategies: tuple[Name, ...] = strategies_option()
    quantile: float = quantile_option()

    def check(self, problem: Problem) -> None:
        entered = strategies(problem.dim, self.strategies)
        need_few(len(entered), "strategies")
        for each in entered:
            need_population(self.population, MUTATIONS[each.mutation].members, each.mutation)


def search(box: Box, dice: Dice, options: B6e6rlOptions) -> Search:
    N, entered = options.population, strategies(box.dim, options.strategies)
    mutations = {each.mutation: MUTATIONS[each.mutation] for each in entered}
    crossovers = [masks(each.crossover, dice, box.dim, each.CR) for each in entered]
    contest = Contest(describe(entered), prior=2, delta=1 / (5 * len(entered)))

    points, values = yield from contest.start(box, dice, N)  # random points, evaluated
    while True:
        yield agreement(points, values, options.quantile)
        next_points, next_values, best = points.copy(), values.copy(), values.argmin()
        drawn = {name: mutation.draw(values, dice) for name, mutation in mutations.items()}
        for i in range(N):
            pick, pointer = spin(contest.wheel, dice)  # chances in proportion to the credits
            yield SPIN(pick=pick, pointer=pointer, i=i, rows=N, leader=best)
            name, _, F, CR = entered[pick]

            donors = drawn[name][:, i].tolist()
            r = [points[donor] for donor in donors]
            u = mutations[name].formula(*r, F, best=points[best], x=points[i])
            yield mutations[name].steps(donors=donors, F=F, mutant=u)
            taken = next(crossovers[pick])
            crossed = np.where(taken, u, points[i])
            yield CROSS(taken=taken, crossed=crossed, CR=CR)

            trial, value = yield crossed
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


WINS_BEFORE_CREDIT = replace(TRIAL_WINS, ends_trial=False)


def code(options: B6e6rlOptions) -> str:
    first, *others = {MUTATIONS[each.mutation] for each in strategies(2, options.strategies)}
    return f"""
P ← N random points;  each strategy's credit ← 2  # start
repeat: for each xᵢ, pick a strategy by credit  # spin
    {"r₁, r₂, … ← other members" if others else first.donors_line}  # donors
    {"u ← the strategy's mutant" if others else first.mutant_line}  # mutate
    y ← the strategy's crossover of u and xᵢ  # cross
    mirror y into the box; evaluate f(y)  # mirror evaluate
    Q gets y if it is better than xᵢ, else xᵢ  # duel
    if y won: add 1 to the credit; reset if any q < δ  # credit reset
then P ← Q;  {until(options)}  # next stop
"""


def listing(options: B6e6rlOptions) -> tuple[object, ...]:
    mutations = [MUTATIONS[each.mutation] for each in strategies(2, options.strategies)]
    parts = [part for each in mutations for part in (each.draw, each.formula)]
    usual = [six_strategies] if {*TWELVE} & {*options.strategies} else []
    return search, Contest.reward, *usual, *parts


B6E6RL = Method(
    "b6e6rl",
    "b6e6rl: DE with competing strategies",
    search,
    B6e6rlOptions,
    code=code,
    listing=listing,
    scene=(MEMBERS, WAITING, BEST),
    follow=("points",),
    chart=CHANCES,
    converged=agreeing,
)
