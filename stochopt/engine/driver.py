"""The one loop that runs every method."""

import copy
from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass
from math import inf
from typing import Any

import numpy as np

from stochopt.engine.calling import Calling
from stochopt.engine.checks import quoted
from stochopt.engine.dice import Dice
from stochopt.engine.evaluator import Evaluator, Watcher
from stochopt.engine.job import Job
from stochopt.engine.problem import Problem
from stochopt.engine.protocol import END_OF_GENERATION, GaveUp, Progress, Recommend, Report, Search
from stochopt.engine.showing.steps import Step
from stochopt.engine.stopping import Stopping
from stochopt.engine.verdict import Reason, verdict

Callback = Callable[[Any, float, int, int], bool]
"""Gets the best point, its value, the evaluations and the generations; True stops the run."""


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
    scores: list[tuple[int, float]]
    """The course of the problem's score, if it is followed."""
    plateau: bool = False
    """Every finite value was the same."""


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
        evaluator.allow(job.budget - problem.reserve(job.budget), job.repeats)
        extras: dict[str, Any] = {}
        generations = 0
        while True:
            stopping = Stopping(job.tol)
            candidates = (evaluator.budget - evaluator.count) // evaluator.cost
            with closing(_start(job, problem, candidates)) as search:
                reason, message, generations = _drive(
                    job, search, evaluator, stopping, callback, extras, generations
                )
            if reason not in ("converged", "finished") or not _raise_penalty(evaluator):
                break
        reason, message = _close(job, evaluator, reason, message)
        incumbent = evaluator.incumbent
        extras = incumbent.vetted(extras) | problem.report() | incumbent.report()
        scores = incumbent.scores()
    plateau = problem.reports_plateau and stopping.only_plateau(incumbent.value)
    success, reason, message = verdict(job, evaluator, plateau, reason, message)
    sign = problem.sign
    return Outcome(
        x=incumbent.x,
        fun=sign * incumbent.value + 0.0,
        nfev=evaluator.count,
        nit=generations,
        success=success,
        reason=reason,
        message=message,
        history=[(count, sign * value) for count, value in incumbent.history],
        extras=extras,
        scores=scores,
        plateau=plateau,
    )


def _close(job: Job, evaluator: Evaluator, reason: Reason, message: str) -> tuple[Reason, str]:
    """The incumbent's closing stage, which has what the search has left of the budget."""
    left, watcher = job.budget - evaluator.count, evaluator.watcher
    early = evaluator.count < evaluator.budget
    if not (stage := evaluator.incumbent.closing(left, early, reason == "finished")):
        return reason, message
    evaluator.allow(left)
    if watcher:
        watcher.end_of_search()
    while True:
        try:
            item = next(stage)
        except StopIteration as stop:
            return ("gave up", f"{message} {stop.value}") if stop.value else (reason, message)
        if not isinstance(item, Step):
            evaluator.many(item)
        elif watcher:
            watcher.step(item)


def _raise_penalty(evaluator: Evaluator) -> bool:
    """Raise a penalty that has proved too weak. The method's values are then stale."""
    penalty, incumbent = evaluator.measure.penalty, evaluator.incumbent
    feasible = inf if incumbent.failure(evaluator.count) else incumbent.value
    if not (penalty and evaluator.count < evaluator.budget and penalty.raise_weight(feasible)):
        return False
    if evaluator.watcher:
        evaluator.watcher.step(penalty.raised(penalty_weight=penalty.weight))
    return True


def _start(job: Job, problem: Problem, budget: int) -> Search:
    space: Any = copy.copy(problem.space)
    space.budget = budget
    if job.problem.integers is not None:
        space.grain = job.problem.integers.astype(float)
    return job.method.search(space, Dice(job.seed), job.own_options)


class _Ended(BaseException):
    """The run is over. Its arguments are the reason and the message."""


def _drive(
    job: Job,
    search: Search,
    evaluator: Evaluator,
    stopping: Stopping,
    callback: Callback | None,
    extras: dict[str, Any],
    generations: int,
) -> tuple[Reason, str, int]:
    send, watcher = search.send, evaluator.watcher
    note, followed = stopping.note, job.problem.settles
    one, ndarray = evaluator.one, np.ndarray
    unwatched = () if watcher else Step
    penalty = evaluator.measure.penalty
    spent = ("budget", f"The budget of {job.budget:,} {job.method.units[0]} is spent.")
    cut_short = False

    def respond(item: Any) -> Any:
        """The answer to one thing that the method asks. Raises `_Ended` when the run is over."""
        nonlocal cut_short, generations
        if type(item) is ndarray:
            if evaluator.count >= evaluator.budget:
                raise _Ended(*spent)
            if item.ndim == 1:
                answer = one(item)
                if followed and not stopping.latest <= answer[1] < stopping.highest:
                    note(answer[1])
                return answer
            left = evaluator.budget - evaluator.count
            cut_short = item.ndim == 2 and len(item) * evaluator.cost > left
            points, values = evaluator.many(item)
            if followed and stopping.needs_batches:
                stopping.note_all(values)
            return points, values
        # The verdicts on a batch's evaluated rows are real; whatever follows them is not.
        if cut_short and not (isinstance(item, Step) and item.by_row):
            raise _Ended(*spent)
        if isinstance(item, Step):
            if watcher:
                watcher.step(item)
                return True
        elif type(item) is Progress:
            within = stopping.met(item, penalty.span if penalty else inf)
            if item.stage_tol is not None:
                return within is not None
            if within is not None:
                test = job.method.convergence(job.options)
                raise _Ended("converged", f"Converged: {test} to within {stopping.words(within)}.")
        elif type(item) is Report:
            for name, value in item.entries.items():
                extras[name] = evaluator.problem.sign * value if name.startswith("fun") else value
            rules = evaluator.problem.constraints
            return not (rules and any(map(rules.violation, item.entries.get("xl", ()))))
        elif item is END_OF_GENERATION:
            generations += 1
            if watcher:
                watcher.end_of_generation()
            if callback:
                fun = evaluator.problem.sign * evaluator.incumbent.value
                if callback(evaluator.incumbent.x, fun, evaluator.count, generations):
                    raise _Ended("callback", "The callback asked to stop.")
        elif type(item) is Recommend:
            points = evaluator.repair(item.points) if evaluator.repair else item.points
            evaluator.incumbent.advise(evaluator.count, points)
        elif type(item) is Calling:
            return item.answered_by(respond)
        else:
            raise ValueError(f"A method yields arrays and steps, not {quoted(item)}.")
        return None

    answer = None
    try:
        while True:
            try:
                item = send(answer)
                while isinstance(item, unwatched):
                    item = send(None)
            except StopIteration as stop:
                if cut_short:
                    raise _Ended(*spent) from None
                reason: Reason = "gave up" if isinstance(stop.value, GaveUp) else "finished"
                return reason, str(stop.value or "The method has finished."), generations
            answer = respond(item)
    except _Ended as ended:
        return ended.args[0], ended.args[1], generations
