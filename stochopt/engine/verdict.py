"""Whether a run that has ended may call itself a success, and what it says."""

from typing import Any, Literal, NamedTuple

import numpy as np

from stochopt.engine.confirmation import Finding, beside_forbidden_ground
from stochopt.engine.evaluator import Evaluator
from stochopt.engine.job import Job

PLATEAU = "Every value seen was the same: only a plateau was found."
ON_EDGE = "It ended against forbidden ground, where it can stall. With tol=auto that is checked."
EQUALLY_GOOD = "Many points are equally good."
BETTER_NEARBY = "But a point nearby is better."
NOISY = "But the same point gave two different values. If f is random, say noisy=True."
NO_OPTIMA = "No optimum has settled yet."
UNCONFIRMED = "No budget was left to check the answer."
NOT_SETTLED = "When it was checked, the answer was no minimum."

Reason = Literal[
    "converged", "finished", "gave up", "plateau", "budget", "callback", "no value", "infeasible"
]


class Stop(NamedTuple):
    """Why a search has ended."""

    reason: Reason
    message: str
    scattered: bool = False
    """The members' values agree, but the members have not gathered."""
    unchecked: bool = False
    """It lacks only the check to be a success."""

    @property
    def by_itself(self) -> bool:
        return self.reason in ("converged", "finished")

    def adding(self, sentence: str) -> "Stop":
        return self._replace(message=f"{self.message} {sentence}")


def claim(job: Job, evaluator: Evaluator, plateau: bool, stop: Stop) -> tuple[bool, Stop]:
    """Whether the run has met its own rule at a usable point, and its ending with any doubt."""
    problem, measure, incumbent = evaluator.problem, evaluator.measure, evaluator.incumbent
    success = stop.by_itself or (stop.reason == "budget" and not job.has_stopping_rule)
    if failure := incumbent.failure(evaluator.count):
        return False, Stop("infeasible", failure)
    if not np.isfinite(incumbent.value).all():
        return False, Stop("no value", problem.no_value(evaluator.count))
    if plateau:
        if stop.reason == "converged" and job.auto:
            stop = Stop("plateau", "The search has shrunk to a point.")
        return success and not job.auto, stop.adding(PLATEAU)
    if measure.penalty and (doubt := measure.penalty.doubt(incumbent.benchmark, success)):
        return False, stop.adding(doubt)
    # A fixed tolerance allows no further evaluations, so a stall cannot be told from a minimum.
    walker = job.method.single_start and problem.dim > 1 and stop.by_itself
    if walker and isinstance(job.tol, float) and beside_forbidden_ground(evaluator, job.tol):
        return False, stop.adding(ON_EDGE)
    return success, stop


def verdict(
    job: Job, claimed: bool, stop: Stop, finding: Finding | None, extras: dict[str, Any]
) -> tuple[bool, Stop]:
    """Under `auto`, a claim to have found a minimum stands only if the check has confirmed it."""
    if finding is Finding.NOISE:
        return False, stop.adding(NOISY)
    if claimed and "xl" in extras and not len(extras["xl"]):
        return False, stop.adding(NO_OPTIMA)
    if not (claimed and job.needs_confirming):
        return claimed, stop
    if finding is Finding.LEVEL or (finding is Finding.MINIMUM and stop.scattered):
        return True, stop.adding(EQUALLY_GOOD)
    if finding is Finding.MINIMUM:
        return True, stop
    if finding is Finding.BETTER:
        # A method without a stopping rule has gone on since the check.
        return False, stop.adding(BETTER_NEARBY if job.has_stopping_rule else NOT_SETTLED)
    if not job.method.confirm:  # a user's own method is taken at its word
        return stop.by_itself, stop
    return False, stop.adding(UNCONFIRMED) if stop.by_itself else stop._replace(unchecked=True)
