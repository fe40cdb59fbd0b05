"""A run that has been checked, and is ready for the driver."""

import secrets
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from stochopt.engine.checks import whole_number
from stochopt.engine.method import Method
from stochopt.engine.options import Options
from stochopt.engine.problem import Problem
from stochopt.engine.repeats import repeats_of
from stochopt.engine.spaces.box import Box
from stochopt.engine.stopping import AUTO, Tol, read_tol

EVALS_PER_DIM = 20_000
DEFAULT_TOL = AUTO


@dataclass(frozen=True)
class Job:
    """One run, checked and ready. The same job always makes the same evaluations."""

    method: Method
    problem: Problem
    options: Options
    seed: int
    budget: int
    tol: Tol
    """None if the run has no convergence test."""
    auto: bool = False
    """`tol` was given as `auto`, whether or not the method has a convergence test."""

    @property
    def has_stopping_rule(self) -> bool:
        """False if the run is meant to spend its whole budget."""
        rule = self.method.stops_by_itself
        return self.tol is not None or (rule(self.options) if callable(rule) else rule)

    @property
    def needs_confirming(self) -> bool:
        """Whether a success has to be a local minimum, of one function on a box."""
        space = self.problem.space
        return self.auto and self.problem.settles and isinstance(space, Box) and any(space.width)

    @property
    def repeats(self) -> int:
        return repeats_of(self.options)

    @property
    def own_options(self) -> Options:
        """The options without those that the problem has added, as the method declared them."""
        own = self.method.options
        if type(self.options) is own:
            return self.options
        return own.model_construct(**own.among(dict(self.options)))


def prepare(
    method: Method,
    problem: Problem,
    options: Mapping[str, Any] | None = None,
    seed: Any = None,
    max_evals: Any = None,
    tol: Any = DEFAULT_TOL,
) -> Job:
    if problem.space.name not in method.searches:
        raise ValueError(method.misfit(problem.space.name))
    if max_evals is None and method.budget:
        max_evals = min(method.budget.usual(problem.dim), method.budget.at_most)
    elif max_evals is None:
        max_evals = problem.usual_budget or EVALS_PER_DIM * problem.dim
    tol = read_tol(tol)
    offered = problem.method_options(method.options)
    if isinstance(options, Mapping) and "repeats" in options.keys() - offered.specs().keys():
        raise ValueError("repeats needs a noisy problem: add noise or, in Python, say noisy=True.")
    chosen = offered.resolve(options, problem)
    job = Job(
        method,
        problem,
        chosen,
        settled_seed(seed),
        whole_number(max_evals, "The budget (max_evals)", 1),
        tol if method.convergence(chosen) and problem.settles else None,
        auto=tol == AUTO,
    )
    if method.budget and job.budget > (most := method.budget.at_most * job.repeats):
        raise ValueError(
            f"{method.id} is for small budgets, and slows with every evaluation. "
            f"Set the budget to at most {most:,}, not {job.budget:,}."
        )
    if job.repeats > (searching := job.budget - problem.reserve(job.budget)):
        raise ValueError(
            f"repeats must be at most {searching:,}, which is what this budget has for the search."
        )
    return job


def settled_seed(seed: Any) -> int:
    if seed is None:
        return secrets.randbits(32)
    if isinstance(seed, np.random.Generator):
        return int(seed.integers(2**32))
    return whole_number(seed, "seed", 0)
