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
from stochopt.engine.confirmation import AGAIN, Finding, confirm
from stochopt.engine.dice import Dice
from stochopt.engine.evaluator import Evaluator, Watcher
from stochopt.engine.job import Job
from stochopt.engine.neighbours import RADIUS
from stochopt.engine.problem import Problem
from stochopt.engine.protocol import (
    END_OF_GENERATION,
    IS_WATCHED,
    Failed,
    Progress,
    Recommend,
    Report,
    Search,
)
from stochopt.engine.showing.steps import Step
from stochopt.engine.stopping import Stopping
from stochopt.engine.verdict import Reason, Stop, claim, verdict

MOST_RESTARTS = 20
"""Of a method from one start, each after the check has found a better neighbour."""
LATE_SHARE, LATE_PER_DIM = 0.02, 100
"""A run that goes on to the end is checked in this last share of its budget, if that has this
many evaluations per coordinate."""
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
    unchecked: bool = False
    """It was meant to spend its budget, which left too little to check the answer."""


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
        driver = _Driver(job, evaluator, callback)
        stop = driver.close(driver.search())
        incumbent = evaluator.incumbent
        extras = incumbent.vetted(driver.extras) | problem.report() | incumbent.report()
        scores, plateau = incumbent.scores(), driver.only_plateau()
        claimed, stop = claim(job, evaluator, plateau, stop)
        success, stop = verdict(job, claimed, stop, driver.finding(), extras)
    sign = problem.sign
    return Outcome(
        x=incumbent.x,
        fun=problem.signs * incumbent.value + 0.0,
        nfev=evaluator.count,
        nit=driver.generations,
        success=success,
        reason=stop.reason,
        message=stop.message,
        history=[(count, sign * value) for count, value in incumbent.history],
        extras=extras,
        scores=scores,
        plateau=plateau,
        unchecked=stop.unchecked,
    )


class _Ended(BaseException):
    """The search is over. Its argument is the `Stop`."""


class _Driver:
    def __init__(self, job: Job, evaluator: Evaluator, callback: Callback | None) -> None:
        self.job, self.evaluator, self.callback = job, evaluator, callback
        self.space: Any = evaluator.problem.space
        self.stopping = Stopping(job.tol, self.space)
        self.extras: dict[str, Any] = {}
        self.generations = self._generation_start = 0
        self._checks = job.needs_confirming and job.method.confirm
        self._finding: Finding | None = None
        self._checked: Any = None
        reserve = LATE_SHARE * job.budget
        late = self._checks and reserve >= LATE_PER_DIM * self.space.dim
        self._late_check = job.budget - reserve if late else inf
        self._next_review = job.budget / 4 if self._checks and not job.has_stopping_rule else inf

    def search(self) -> Stop:
        """Run the method, and again if the penalty was too weak or the answer is no minimum."""
        job, evaluator = self.job, self.evaluator
        dice, start, restarts = Dice(job.seed), None, 0
        while True:
            with closing(self._start(dice, start)) as search:
                stop = self._drive(search)
            if not stop.by_itself:
                return stop
            if self._raise_penalty():
                dice, start, self.stopping = Dice(job.seed), None, Stopping(job.tol, self.space)
                continue
            if not (self._checks and evaluator.count < evaluator.budget):
                return stop
            if not claim(job, evaluator, self.only_plateau(), stop)[0]:
                return stop
            again = job.method.single_start and job.has_stopping_rule and restarts < MOST_RESTARTS
            self._check(follow=again)
            if not (again and self._finding is Finding.BETTER):
                return stop
            if evaluator.count >= evaluator.budget:
                return stop
            start, restarts, self._finding = evaluator.incumbent.x, restarts + 1, None
            if evaluator.watcher:
                evaluator.watcher.step(AGAIN())

    def close(self, stop: Stop) -> Stop:
        """The incumbent's closing stage, which has what the search has left of the budget."""
        evaluator, watcher = self.evaluator, self.evaluator.watcher
        left, early = self.job.budget - evaluator.count, evaluator.count < evaluator.budget
        if not (stage := evaluator.incumbent.closing(left, early, stop.reason == "finished")):
            return stop
        evaluator.allow(left)
        if watcher:
            watcher.end_of_search()
        while True:
            try:
                item = next(stage)
            except StopIteration as end:
                return Stop("gave up", stop.message).adding(end.value) if end.value else stop
            if not isinstance(item, Step):
                evaluator.many(item)
            elif watcher:
                watcher.step(item)

    def only_plateau(self) -> bool:
        problem, incumbent = self.evaluator.problem, self.evaluator.incumbent
        return problem.reports_plateau and self.stopping.only_plateau(incumbent.value)

    def finding(self) -> Finding | None:
        """What the last check found. It confirms nothing if the answer has moved away since."""
        if self._finding is Finding.MINIMUM:
            moved = (
                np.abs(self.evaluator.incumbent.x - self._checked) > 2 * RADIUS * self.space.width
            )
            return Finding.BETTER if moved.any() else self._finding
        return self._finding

    def _check(self, follow: bool = False, only_noise: bool = False) -> None:
        incumbent, penalty = self.evaluator.incumbent, self.evaluator.measure.penalty
        scale = min(self.stopping.highest - incumbent.value, penalty.span if penalty else inf)
        self._finding = confirm(self.evaluator, scale, follow, only_noise)
        self._checked = incumbent.x

    def _review_penalty(self) -> None:
        """A method without a stopping rule would leave no budget for a heavier penalty."""
        penalty, count = self.evaluator.measure.penalty, self.evaluator.count
        self._next_review = (
            count + (self.job.budget - count) / 4 if 2 * count < self.job.budget else inf
        )
        if penalty and count < self.job.budget and penalty.plainly_too_weak(self._feasible()):
            raise _Ended(Stop("finished", "The penalty was too weak."))

    def _feasible(self) -> float:
        incumbent = self.evaluator.incumbent
        return inf if incumbent.failure(self.evaluator.count) else incumbent.value

    def _raise_penalty(self) -> bool:
        """Raise a penalty that has proved too weak. The method's values are then stale."""
        evaluator = self.evaluator
        penalty, feasible = evaluator.measure.penalty, self._feasible()
        if not (penalty and evaluator.count < evaluator.budget and penalty.raise_weight(feasible)):
            return False
        if evaluator.watcher:
            evaluator.watcher.step(penalty.raised(penalty_weight=penalty.weight))
        return True

    def _start(self, dice: Dice, start: Any) -> Search:
        job, evaluator, space = self.job, self.evaluator, copy.copy(self.space)
        space.budget = (evaluator.budget - evaluator.count) // evaluator.cost
        if job.problem.integers is not None:
            space.grain = job.problem.integers.astype(float)
        if start is not None:
            space.x0, space.resumed = start, True
        return job.method.search(space, dice, job.own_options)

    def _drive(self, search: Search) -> Stop:
        job, evaluator, stopping = self.job, self.evaluator, self.stopping
        send, watcher = search.send, evaluator.watcher
        note, followed = stopping.note, job.problem.settles
        one, ndarray = evaluator.one, np.ndarray
        unwatched = () if watcher else Step
        penalty = evaluator.measure.penalty
        spent = Stop("budget", f"The budget of {job.budget:,} {job.method.units[0]} is spent.")
        cut_short = False

        def respond(item: Any) -> Any:
            """The answer to one thing that the method asks. Raises `_Ended` to end the search."""
            nonlocal cut_short
            if type(item) is ndarray:
                if evaluator.count >= evaluator.budget:
                    raise _Ended(spent)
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
                raise _Ended(spent)
            if isinstance(item, Step):
                if watcher:
                    watcher.step(item)
            elif type(item) is Progress:
                within = stopping.met(item, penalty.span if penalty else inf)
                if item.stage_tol is not None:
                    return within is not None
                if within is not None:
                    raise _Ended(self._converged(within))
            elif item is END_OF_GENERATION:
                self._end_generation()
            elif type(item) is Report:
                return self._report(item.entries)
            elif type(item) is Recommend:
                points = evaluator.repair(item.points) if evaluator.repair else item.points
                evaluator.incumbent.advise(evaluator.count, points)
            elif item is IS_WATCHED:
                return watcher is not None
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
                except StopIteration as end:
                    if cut_short:
                        return spent
                    if isinstance(end.value, Failed):
                        return Stop("gave up", end.value.message)
                    return Stop("finished", str(end.value or "The method has finished."))
                answer = respond(item)
        except _Ended as ended:
            stop: Stop = ended.args[0]
            return stop

    def _converged(self, within: float, scattered: bool = False) -> Stop:
        test, words = self.job.method.convergence(self.job.options), self.stopping.words(within)
        return Stop("converged", f"Converged: {test} to within {words}.", scattered)

    def _report(self, entries: dict[str, Any]) -> bool:
        problem = self.evaluator.problem
        for name, value in entries.items():
            self.extras[name] = problem.sign * value if name.startswith("fun") else value
        rules = problem.constraints
        return not (rules and any(map(rules.violation, entries.get("xl", ()))))

    def _end_generation(self) -> None:
        job, evaluator, stopping = self.job, self.evaluator, self.stopping
        incumbent, count = evaluator.incumbent, evaluator.count
        self.generations += 1
        if evaluator.watcher:
            evaluator.watcher.end_of_generation()
        if self.callback:
            fun = evaluator.problem.signs * incumbent.value
            if self.callback(incumbent.x, fun, count, self.generations):
                raise _Ended(Stop("callback", "The callback asked to stop."))
        if stopping.scattered is not None and stopping.has_waited(count, incumbent.value):
            raise _Ended(self._converged(stopping.scattered, scattered=True))
        if count >= self._next_review:
            self._review_penalty()
        # Another generation as long as the last would leave too little for the check.
        if 2 * count - self._generation_start > self._late_check:
            self._late_check = inf
            if incumbent.value < inf and not (incumbent.failure(count) or self.only_plateau()):
                self._check(only_noise=job.has_stopping_rule)
        self._generation_start = count
