"""Simulated annealing where there are no distances, and a move is one small change."""

from collections.abc import Callable
from dataclasses import replace
from math import ceil, exp, inf
from typing import Any, ClassVar

import numpy as np

from stochopt.engine import END_OF_GENERATION, Dice, Either, Indices, Part, Search, StepKind, option
from stochopt.methods.sa import metropolis
from stochopt.methods.sa.cooling import schedule
from stochopt.methods.sa.sa import COLDEST, HOTTEST, LEVELS, SAMPLES, SaOptions


class MoveOptions(SaOptions):
    # A move has no size. As class variables, these two are no longer options.
    neighbourhood: ClassVar[None]  # type: ignore[misc, assignment]
    reach: ClassVar[None]  # type: ignore[misc, assignment]
    heat: float = option(
        1.0,
        "Heat",
        "T₀ as a multiple of the scale of f: the median change of f in some moves from the start.",
        above=0,
        high=1e6,
        slider=(0.01, 3, 0.01),
        only={"start_temperature": None},
    )
    decades: float = option(
        1.5,
        "Decades of cooling",
        "Tₑ is T₀ divided by ten this many times.",
        low=0,
        high=100,
        slider=(0, 4, 0.1),
        only={"end_temperature": None},
        more=True,
    )


def sample_moves(budget: int, options: MoveOptions) -> int:
    """How many moves from the start are tried, and not taken, to find the scale of f."""
    return 0 if options.start_temperature else min(SAMPLES, budget // 5)


def anneal(
    here: Indices,
    values: Any,
    neighbour: Callable[[Indices], Part[tuple[Indices, float]]],
    start_step: Callable[..., Any],
    budget: int,
    dice: Dice,
    options: MoveOptions,
) -> Search:
    """`values` are the start's, then those of some moves from it, which give the scale of f."""
    value, changes = float(values[0]), np.abs(values[1:] - values[0])
    changes = changes[(changes > 0) & (changes < inf)]
    scale = float(np.median(changes)) if len(changes) else 1.0
    start = options.start_temperature or min(max(options.heat * scale, COLDEST), HOTTEST)
    end = min(start, options.end_temperature or start / 10**options.decades)
    remaining = max(1, budget - len(values))
    moves = options.moves or ceil(remaining / LEVELS)
    levels = ceil(remaining / moves)

    yield start_step(here=here, f_here=value, temperature=start, share=1.0, **metropolis.RULE)
    temperature, accepted = start, 0
    for level in range(levels):
        if level:
            share = float(schedule(options.cooling, level, levels, end / start, options.alpha))
            temperature = max(start * share, COLDEST)
            yield COOL(temperature=temperature, share=share, rate=accepted / moves)
            yield END_OF_GENERATION
        accepted = 0
        for _ in range(moves):
            trial, trial_value = yield from neighbour(here)
            if trial_value <= value:
                yield NO_WORSE(here=trial, f_here=trial_value, f_y=trial_value)
            else:
                loss = trial_value - value
                chance, draw = exp(-loss / temperature), dice.random()
                yield WEIGH(loss=loss, chance=chance, f_y=trial_value, defined=trial_value < inf)
                if draw >= chance:
                    yield UNLUCKY(draw=draw)
                    continue
                yield LUCKY(draw=draw, here=trial, f_here=trial_value)
            here, value, accepted = trial, trial_value, accepted + 1
    yield END_OF_GENERATION
    return "The last level of the schedule is done."


# How the search is shown


def code(start: str, move: str) -> str:
    return f"""
x ← {start};  T ← T₀  # start
repeat
    y ← x, with {move}  # propose
    evaluate f(y)  # evaluate
    if y is no worse than x: x ← y  # better
    else: p ← exp(−Δf / T)  # chance
        draw u from [0, 1);  if u < p: x ← y  # draw
    at the end of a level: lower T  # cool
until the budget is spent  # stop
"""


def _without_points(kind: Any) -> Any:
    """A step of the Metropolis rule, with its words and chart but nothing on a landscape."""
    if isinstance(kind, Either):
        return Either(kind.variable, *map(_without_points, kind.kinds))
    if not isinstance(kind, StepKind):
        return kind
    return replace(kind, marks=(), sentence=kind.sentence.replace("f_trial", "f_y"))


NO_WORSE, WEIGH, LUCKY, UNLUCKY = map(
    _without_points, (metropolis.NO_WORSE, metropolis.WEIGH, metropolis.LUCKY, metropolis.UNLUCKY)
)
COOL = StepKind(
    "cool",
    "Cool",
    "This level accepted {rate:percent} of its moves. The next has T = {temperature}.",
    ends_trial=True,
)
