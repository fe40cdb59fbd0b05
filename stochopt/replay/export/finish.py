"""How a run ended, in the terms by which a race ranks it."""

from math import isfinite
from typing import NamedTuple

from stochopt.engine import Box
from stochopt.engine.problem import BEST_VALUE
from stochopt.replay.recording import Recording

_DIGITS = 9
"""Scores that agree this far differ by rounding alone."""


class Finish(NamedTuple):
    variable: str
    """The picture's variable that follows the score."""
    name: str
    sign: float
    """Makes the smaller score the better."""
    optimum: float | None
    """Where it is known, and can be found."""
    near: float | None
    """The error that counts as finding it; None if it has to be hit exactly."""
    found: int | None
    """The evaluation that found it."""
    score: float | None
    """At the end, as an error if there is an optimum. None if the run found nothing."""
    since: int
    """The evaluation that first reached that score."""


def finish_of(trace: Recording) -> Finish:
    problem, outcome, score = trace.problem, trace.outcome, trace.problem.score
    by_value = score.entry == BEST_VALUE
    course = outcome.history if by_value else outcome.scores
    last = course[-1][1] if by_value and course else outcome.extras.get(score.entry)
    optimum = score.optimum
    found = None if optimum is None else next((n for n, f in course if problem.found(f)), None)

    def judged(value: float) -> float:
        return float(f"{value if optimum is None else abs(value - optimum):.{_DIGITS}g}")

    final = judged(last) if last is not None and isfinite(last) else None
    return Finish(
        "f_best" if by_value else score.entry,
        "value" if by_value else score.name,
        score.sign,
        optimum,
        problem.near if isinstance(problem.space, Box) else None,
        found,
        final,
        next((count for count, value in course if judged(value) == final), outcome.nfev),
    )
