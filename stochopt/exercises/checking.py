"""`stochopt.check`"""

from collections.abc import Callable
from typing import Any

from stochopt.engine.checks import quoted, whole_number
from stochopt.exercises.catalogue import find_exercise
from stochopt.exercises.judging import judge
from stochopt.exercises.observing import SEED, observe
from stochopt.exercises.program import misfit
from stochopt.exercises.verdict import Finding, Verdict


def check(exercise: str, function: Callable[..., Any], *, seed: int = SEED) -> Verdict:
    """Judge a plain function by the points that it evaluates, whatever its style.

    exercise    blind, crs, es, de, pso, soma, sa or nelder-mead
    function    such as `de(f, lower, upper, rng, N, F, CR)`; its parameters are passed by name

    The result has `passed`, and `findings`, each with a `message` and an `evaluation`.
    """
    chosen, seed = find_exercise(exercise), whole_number(seed, "seed", 0)
    if not callable(function):
        raise ValueError(f"check takes the function itself, not {quoted(function)}.")
    if message := misfit(chosen, function):
        return Verdict(chosen.id, (Finding(message),))
    return judge(chosen, observe(chosen, function, seed))
