"""Simulated annealing where there are no distances, and a move is one small change."""

from dataclasses import replace
from math import inf
from typing import Any, ClassVar

import numpy as np

from stochopt.engine import Array, Either, StepKind
from stochopt.engine.options import option_of
from stochopt.methods.sa.metropolis import VERDICTS, Steps
from stochopt.methods.sa.sa import SAMPLES, SaOptions


class MoveOptions(SaOptions):
    # A move has no size. As class variables, these two are no longer options.
    neighbourhood: ClassVar[None]  # type: ignore[misc, assignment]
    reach: ClassVar[None]  # type: ignore[misc, assignment]
    heat: float = option_of(
        SaOptions,
        "heat",
        default=1.0,
        help="T₀ as a multiple of the scale of f: the median change of f in some moves from "
        "the start.",
    )
    decades: float = option_of(SaOptions, "decades", default=1.5, slider=(0, 4, 0.1))


def sample_moves(budget: int, options: MoveOptions) -> int:
    """How many moves from the start are tried, and not taken, to find the scale of f."""
    return 0 if options.start_temperature else min(SAMPLES, budget // 5)


def scale_of(values: Array) -> float:
    """The median change of f. `values` are the start's, and then those of some moves from it."""
    changes = np.abs(values[1:] - values[0])
    changes = changes[(changes > 0) & (changes < inf)]
    return float(np.median(changes)) if len(changes) else 1.0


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
    return kind and replace(kind, marks=())


def steps_from(start: Any) -> Steps:
    return Steps(start, COOL, *_VERDICTS)


_VERDICTS = [*map(_without_points, VERDICTS)]
COOL = StepKind(
    "cool",
    "Cool",
    "This level accepted {rate:percent} of its moves. The next has T = {temperature}.",
    ends_trial=True,
)
