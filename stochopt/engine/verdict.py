"""Whether a run that has ended may call itself a success."""

from typing import Literal

import numpy as np

from stochopt.engine.edges import StallsOnEdges, may_have_stalled
from stochopt.engine.evaluation.measure import Restricted
from stochopt.engine.evaluator import Evaluator
from stochopt.engine.job import Job

PLATEAU = "Every value seen was the same: only a plateau was found."
ON_EDGE = "It stopped against forbidden ground, where this method can stall short of a minimum."

Reason = Literal[
    "converged", "finished", "gave up", "plateau", "budget", "callback", "no value", "infeasible"
]


def verdict(
    job: Job, evaluator: Evaluator, plateau: bool, reason: Reason, message: str
) -> tuple[bool, Reason, str]:
    """Whether the run has succeeded, and its ending with whatever casts doubt on that."""
    problem, measure, incumbent = evaluator.problem, evaluator.measure, evaluator.incumbent
    rule = job.method.stops_by_itself
    by_budget = job.tol is None and not (rule(job.options) if callable(rule) else rule)
    success = reason in ("converged", "finished") or (reason == "budget" and by_budget)
    if failure := incumbent.failure(evaluator.count):
        success, reason, message = False, "infeasible", failure
    elif not np.isfinite(incumbent.value).all():
        success, reason, message = False, "no value", problem.no_value(evaluator.count)
    elif plateau:
        if reason == "converged" and job.plateau_fails:
            reason, message = "plateau", "The search has shrunk to a point."
        success, message = success and not job.plateau_fails, f"{message} {PLATEAU}"
    elif (penalty := measure.penalty) and (doubt := penalty.doubt(incumbent.benchmark, success)):
        success, message = False, f"{message} {doubt}"
    elif success and isinstance(test := job.method.converged, StallsOnEdges):
        tol = job.tol if isinstance(job.tol, float) else 0.0
        if isinstance(measure, Restricted) and may_have_stalled(
            test, problem, incumbent.x, tol, measure.trail
        ):
            success, message = False, f"{message} {ON_EDGE}"
    return success, reason, message
