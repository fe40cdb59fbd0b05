"""Beside the curve of a student's solution, that of the built-in method with the same settings."""

from importlib import import_module
from typing import Any

import numpy as np

from stochopt.engine import Method, Overlay, marks
from stochopt.engine.discovery import declared_in
from stochopt.engine.driver import run
from stochopt.engine.job import Job, prepare
from stochopt.exercises.catalogue import Exercise

_GHOST = marks.path("ghost", "past", dash=True, scale=1.8, until="nfe", legend="built-in")


def with_ghost(job: Job, exercise: Exercise | None, given: dict[str, Any] | None) -> Overlay | None:
    """There is none where it would cost calls of a user's own objective or constraint."""
    problem = job.problem
    if not (exercise and given is not None and problem.tree() is not None and problem.settles):
        return None
    # The registry would import every method, which takes a browser a second.
    method = next(declared_in(import_module(f"stochopt.methods.{exercise.built_in}"), Method))
    if problem.constraints and not all(each.tree for each in problem.constraints.each):
        return None
    side: Any = getattr(problem.space, "width", np.ones(1))
    try:
        options = exercise.translate(float(side.mean()), **given)
        outcome = run(prepare(method, problem, options, job.seed, job.budget, None))
    except (ValueError, TypeError, ZeroDivisionError):  # it does not take these settings
        return None
    if not (history := [each for each in outcome.history if np.isfinite(each[1])]):
        return None
    # Many corners, so that the line ends level with the student's.
    counts, values = np.transpose(history)
    clock = np.sort([*counts, *np.linspace(counts[0], outcome.nfev, 300).round()])
    steps = values[counts.searchsorted(clock, "right") - 1].repeat(2)[:-1]
    return Overlay({"ghost": np.column_stack([clock.repeat(2)[1:], steps])}, curves=(_GHOST,))
