"""The one loop that runs every method."""

import copy
import secrets
from collections.abc import Callable, Mapping
from contextlib import closing
from dataclasses import dataclass
from math import inf
from typing import Any, Literal

import numpy as np

from stochopt.engine.checks import quoted, whole_number
from stochopt.engine.dice import Dice
from stochopt.engine.evaluator import Evaluator, Watcher
from stochopt.engine.method import Method
from stochopt.engine.options import Options
from stochopt.engine.problem import Problem
from stochopt.engine.protocol import END_OF_GENERATION, Progress, Report, Search
from stochopt.engine.showing.steps import Step

EVALS_PER_DIM = 20_000
DEFAULT_TOL = 1e-6

Reason = Literal["converged", "finished", "budget", "callback", "no value", "infeasible"]
Callback = Callable[[Any, float, int, int], bool]
"""Gets the best point, its value, the evaluations and the generations; True stops the run."""


@dataclass(frozen=True)
class Job:
    """One run, checked and ready. The same job always makes the same evaluations."""

    method: Method
    problem: Problem
    options: Options
    seed: int
    budget: int
    tol: float | None
    """None if the run has no convergence test."""


@dataclass(frozen=True)
class Outcome:
    x: Any
    fun: float
    nfev: int
    nit: int
    success: bool
    reason: Reason
    message: str
    history: list[tuple[int, float]]
    """The evaluation and the value at which each new best was found."""
    extras: dict[str, Any]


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
    if max_evals is None:
        max_evals = EVALS_PER_DIM * problem.dim
    tol = read_tol(tol)
    return Job(
        method,
        problem,
        method.options.resolve(options, problem),
        _read_seed(seed),
        whole_number(max_evals, "The budget (max_evals)", 1),
        tol if method.converged and problem.settles else None,
    )


def read_tol(tol: Any) -> float | None:
    if tol is None or str(tol).strip().lower() == "none":
        return None
    try:
        if 0 <= float(tol) < inf:
            return float(tol)
    except (TypeError, ValueError):
        pass
    raise ValueError(f"tol must be a number from 0 up, or none, not {quoted(tol)}.")


def _read_seed(seed: Any) -> int:
    if seed is None:
        return secrets.randbits(32)
    if isinstance(seed, np.random.Generator):
        return int(seed.integers(2**32))
    return whole_number(seed, "seed", 0)


def run(
    job: Job,
    watch: Callable[[Problem], Watcher] | None = None,
    callback: Callback | None = None,
) -> Outcome:
    """Run the job. `watch` is given the run's own problem, and returns who is to follow it."""
    # Infinite and undefined values are ordinary here, so NumPy has nothing to warn of.
    with np.errstate(all="ignore"):
        problem = job.problem.begin(job.seed)
        evaluator = Evaluator(problem, job.budget, watch(problem) if watch else None)
        extras: dict[str, Any] = {}
        with closing(_start(job, problem)) as search:
            reason, message, generations = _drive(job, search, evaluator, callback, extras)
    incumbent = evaluator.incumbent
    extras |= problem.report() | incumbent.report()
    if failure := incumbent.failure(evaluator.count):
        reason, message = "infeasible", failure
    elif not np.isfinite(incumbent.value).all():
        reason, message = "no value", problem.no_value(evaluator.count)
    sign = problem.sign
    return Outcome(
        x=incumbent.x,
        fun=sign * incumbent.value + 0.0,
        nfev=evaluator.count,
        nit=generations,
        success=reason in ("converged", "finished") or (reason == "budget" and job.tol is None),
        reason=reason,
        message=message,
        history=[(count, sign * value) for count, value in incumbent.history],
        extras=extras,
    )


def _start(job: Job, problem: Problem) -> Search:
    space: Any = copy.copy(problem.space)
    space.budget = job.budget
    if job.problem.integers is not None:
        space.grain = job.problem.integers.astype(float)
    return job.method.search(space, Dice(job.seed), job.options)


def _drive(
    job: Job,
    search: Search,
    evaluator: Evaluator,
    callback: Callback | None,
    extras: dict[str, Any],
) -> tuple[Reason, str, int]:
    send, watcher, tol = search.send, evaluator.watcher, job.tol
    one, ndarray = evaluator.one, np.ndarray
    unheard = () if watcher else Step
    answer: Any = None
    generations = 0
    cut_short = False
    while True:
        try:
            item = send(answer)
            while isinstance(item, unheard):
                item = send(None)
        except StopIteration as stop:
            if cut_short:
                break
            return "finished", stop.value or "The method has finished.", generations
        answer = None
        if type(item) is ndarray:
            if evaluator.count >= evaluator.budget:
                break
            if item.ndim == 1:
                answer = one(item)
            else:
                cut_short = item.ndim == 2 and len(item) > evaluator.budget - evaluator.count
                answer = evaluator.many(item)
        elif watcher and isinstance(item, Step):
            # The verdicts on a batch's evaluated rows are real; whatever follows them is not.
            if cut_short and not item.by_row:
                break
            watcher.step(item)
        elif cut_short:
            break
        elif type(item) is Progress:
            if tol is not None and item.measure <= tol:
                within = np.format_float_positional(tol, trim="-") if tol >= 1e-7 else f"{tol:g}"
                message = f"Converged: {job.method.converged} to within {within}."
                return "converged", message, generations
        elif type(item) is Report:
            for name, value in item.entries.items():
                extras[name] = evaluator.problem.sign * value if name.startswith("fun") else value
        elif item is END_OF_GENERATION:
            generations += 1
            if watcher:
                watcher.end_of_generation()
            if callback:
                fun = evaluator.problem.sign * evaluator.incumbent.value
                if callback(evaluator.incumbent.x, fun, evaluator.count, generations):
                    return "callback", "The callback asked to stop.", generations
        else:
            raise ValueError(f"A method yields arrays and steps, not {quoted(item)}.")
    return "budget", f"The budget of {job.budget:,} {job.method.units[0]} is spent.", generations
