"""Finds the function inside a problem, so that its calls can be timed or logged."""

import copy
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from stochopt.engine.job import Job
from stochopt.problems.bits.bit_problem import BitFunction
from stochopt.problems.continuous.function import Expression, Function
from stochopt.problems.noise.noisy import Noisy
from stochopt.problems.objectives.returned import Returned
from stochopt.replay.sampler import Sampler, Stopwatch

Called = Function | Returned | Expression
"""A problem whose values all come from calls of its `fun`."""


def called_by(problem: Any) -> Called | None:
    if _wraps(problem):
        return called_by(problem.inner)
    return problem if isinstance(problem, Called) else None


def calling(problem: Any, fun: Callable[[Any], Any]) -> Any:
    """A copy that calls `fun` in place of its own function."""
    changed = copy.copy(problem)
    if _wraps(problem):
        changed.inner = calling(problem.inner, fun)
        return changed
    changed.fun = fun
    if isinstance(problem, Expression):  # a recording looks at it while the run goes on
        changed.peek = problem.peek
    return changed


def _wraps(problem: Any) -> bool:
    return isinstance(problem, BitFunction) or (type(problem) is Noisy and not problem.truth)


def timed(job: Job) -> tuple[Job, Sampler]:
    """The same run with a stopwatch on what the user wrote in Python, and who reads them."""
    problem, objective = copy.copy(job.problem), None
    if isinstance(called := called_by(problem), Function | Returned):
        problem = calling(problem, objective := Stopwatch(called.fun))
    rules = problem.constraints.each if problem.constraints else ()
    rules = tuple(rule if rule.tree else rule._replace(fun=Stopwatch(rule.fun)) for rule in rules)
    if problem.constraints:
        problem.constraints = replace(problem.constraints, each=rules)
    watches = tuple(rule.fun for rule in rules if isinstance(rule.fun, Stopwatch))
    return replace(job, problem=problem), Sampler(objective, watches)
