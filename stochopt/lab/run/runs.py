"""One run of an experiment, from its description to its row of results."""

import copy
import random
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache
from math import inf, nan
from typing import Any, NamedTuple

import numpy as np

from stochopt.engine import Box, Dice, Search, driver
from stochopt.engine.job import Job
from stochopt.engine.problem import BEST_VALUE
from stochopt.lab.plan.cell import Cell, CellKey
from stochopt.lab.run.fingerprint import fingerprint

OUTCOMES = ("correct", "slow", "premature", "failed")
UNRATED = "unrated"
"""The outcome where the optimum is unknown, or moves."""
CHECKPOINTS = 60


class Row(NamedTuple):
    contender: str
    function: str
    dim: int
    run: int
    seed: int
    fun: float
    nfev: int
    nfev_near: int | None
    outcome: str
    scores: tuple[tuple[str, float], ...] = ()
    """The entries of the result that the problem's `score` names."""
    curve: tuple[float, ...] = ()
    """At each of `checkpoints`: the score, the error, or the value if the optimum is unknown."""
    fingerprint: str = ""
    """Of the code and the files that made it; empty in the oldest results."""

    @property
    def cell(self) -> CellKey:
        return self.contender, self.function, self.dim

    def entry(self, name: str) -> Any:
        """The value in a column of the results; None if it is empty."""
        return getattr(self, name) if name in self._fields else dict(self.scores).get(name)


@cache
def checkpoints(budget: int) -> list[int]:
    spaced = np.geomspace(min(10, budget), budget, CHECKPOINTS)
    return list(np.unique(spaced.round().astype(int)).tolist())


def make_run(
    cell: Cell, run: int, nudge: float = 0.0, on_generation: Callable[[int], None] | None = None
) -> Row:
    """`nudge` widens the box by this share, to show what rounding does to the run."""
    made_by = fingerprint(cell)
    return measure_run(cell, run, nudge, on_generation)._replace(fingerprint=made_by)


def measure_run(
    cell: Cell, run: int, nudge: float = 0.0, on_generation: Callable[[int], None] | None = None
) -> Row:
    """A row without its fingerprint, which the browser's Python cannot make."""
    job = cell.job(run)
    if cell.has_code:  # whatever it draws from these, the run can then be repeated
        random.seed(job.seed)
        np.random.seed(divmod(job.seed, 2**32))  # noqa: NPY002
    problem, suite = job.problem, cell.task.kind.suite
    if nudge and isinstance(problem.space, Box):
        job = _nudged(job, nudge)
    generation_ends: list[int] = []

    def note_end(x: Any, fun: float, nfev: int, nit: int) -> bool:
        if cell.count_near == "generation":
            generation_ends.append(nfev)
        if on_generation:
            on_generation(nfev)
        return bool(suite and fun - (problem.f_opt or 0) <= suite.targets[-1])

    watched = suite or on_generation or cell.count_near == "generation"
    result = driver.run(job, callback=note_end if watched else None)
    fun = nan if np.ndim(result.fun) else float(result.fun)
    if result.reason == "infeasible":
        fun = problem.sign * inf
    score = problem.score
    names = sorted({score.entry, *score.beside} & result.extras.keys())
    scores = tuple((name, result.extras[name]) for name in names)
    row = Row(*cell.key, run, job.seed, fun, result.nfev, None, UNRATED, scores)
    if not score.followed:
        return row
    course, digits = (result.history, 7) if score.entry == BEST_VALUE else (result.scores, 5)
    # Under constraints the history starts only with the first feasible point.
    counts, values = zip((0, score.sign * inf), *course, strict=True)
    if score.optimum is not None:
        values, digits = tuple(score.sign * (value - score.optimum) for value in values), 3
        hits = (count for count, error in zip(counts, values, strict=True) if error < problem.near)
        near = next(hits, None)
        if near and cell.count_near == "generation":
            near = [*generation_ends, result.nfev][bisect_left(generation_ends, near)]
        # A schedule that is cut to fit the budget ends with it, and has not stopped by itself.
        early = result.reason in ("finished", "plateau", "callback") and result.nfev < job.budget
        stopped = early or result.reason == "converged"
        row = row._replace(nfev_near=near, outcome=OUTCOMES[2 * (near is None) + (not stopped)])
    return row._replace(curve=_curve(counts, values, cell.budget, result.nfev, digits))


def _nudged(job: Job, nudge: float) -> Job:
    def search(box: Box, dice: Dice, options: Any) -> Search:
        step = nudge * (abs(box.upper) + box.width) * (box.width > 0)
        bounds = np.column_stack([box.lower, box.upper + step])
        wider = copy.copy(box)
        Box.__init__(wider, bounds, box.x0, box.start_region)
        return job.method.search(wider, dice, options)

    return replace(job, method=replace(job.method, search=search))


def _curve(
    counts: Sequence[int], values: Sequence[float], budget: int, spent: int, digits: int
) -> tuple[float, ...]:
    marks = checkpoints(budget)
    reached = marks[: bisect_left(marks, spent) + 1]
    return tuple(float(f"{values[bisect_right(counts, at) - 1]:.{digits}g}") for at in reached)
