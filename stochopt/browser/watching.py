"""Records a student's function: on a landscape of their choice, or as a check has run it."""

from collections.abc import Callable
from functools import wraps
from itertools import count
from typing import Any, NamedTuple

import numpy as np

from stochopt.api.ghost import with_ghost
from stochopt.engine import Box, Overlay, Problem, marks
from stochopt.engine.checks import whole_number
from stochopt.engine.debugger.errors import Mistake, described, located
from stochopt.engine.job import Job, prepare
from stochopt.engine.showing.views import Backdrop, Plane
from stochopt.exercises.catalogue import Exercise
from stochopt.exercises.observing import SEED, global_seed, trial_seed
from stochopt.exercises.reading import Hint
from stochopt.exercises.rules import check_of
from stochopt.methods.plugins import as_method
from stochopt.problems.continuous.function import Expression
from stochopt.problems.continuous.kind import BOX, FORMULA_BOUNDS
from stochopt.problems.continuous.notation import read_bounds
from stochopt.replay.export.trace import Trace

FILE = "your code"
MAX_EVALS = 10_000
_BEYOND = 30
"""The evaluations that are shown after a finding's."""
_COULD = "where it could have been"


class Watched(NamedTuple):
    trace: Trace | None
    mistake: Mistake | None
    """The exception that ended the run. The trace then goes up to it."""


def watch(
    function: Callable[..., Any],
    exercise: Exercise | None,
    landscape: str,
    bounds: str,
    evals: Any,
    seed: Any,
    options: dict[str, Any],
) -> Watched:
    written = None if BOX.named(landscape) else read_bounds(bounds or FORMULA_BOUNDS)
    problem = BOX.make(landscape, written, 2)
    evals, seed = whole_number(evals, "Evaluations", 1, MAX_EVALS), whole_number(seed, "Seed", 0)
    given = exercise.read(options) if exercise else None

    def record(job: Job) -> Trace:
        return Trace(job, with_ghost(job, exercise, given))

    return _watched(function, given, problem, seed, evals, record)


def watch_finding(
    function: Callable[..., Any], exercise: Exercise, number: int, evaluation: int, hint: Hint
) -> Watched:
    trial, seed = check_of(exercise).trials[number], trial_seed(SEED, number)

    @wraps(function)
    def in_the_box(f: Any, _lower: Any, _upper: Any, rng: Any, **options: Any) -> None:
        function(f, trial.box.lower.copy(), trial.box.upper.copy(), rng, **options)

    # A check mirrors nothing, so the driver's walls are put out of reach.
    everywhere = Box([(-1e100, 1e100)] * trial.dim)
    problem = Expression(lambda x: trial.values(x.T), everywhere, "the check's landscape")
    box = (*trial.box.lower[:2].tolist(), *trial.box.upper[:2].tolist())
    plane = Plane(box, Backdrop(trial.tree()), shade="f" if trial.dim == 2 else "f of x₁, x₂")
    overlay = _pointing(hint, evaluation, plane)
    with global_seed(seed):
        given, evals = dict(trial.options), evaluation + _BEYOND
        return _watched(in_the_box, given, problem, seed, evals, lambda job: Trace(job, overlay))


def _watched(
    function: Callable[..., Any],
    given: dict[str, Any] | None,
    problem: Problem,
    seed: int,
    evals: int,
    record: Callable[[Job], Trace],
) -> Watched:
    mistakes: list[Mistake] = []

    @wraps(function)
    def guarded(*arguments: Any, **options: Any) -> None:
        try:
            function(*arguments, **options)
        except (Exception, SystemExit) as error:
            mistakes.append(located(error, [FILE]) or Mistake(described(error), None))

    job = prepare(as_method(guarded, True, given), problem, None, seed, evals)
    try:
        trace = record(job)
    except ValueError:
        if not mistakes:
            raise
        return Watched(None, mistakes[0])  # it came before the first evaluation
    return Watched(trace, mistakes[0] if mistakes and trace.outcome.reason != "budget" else None)


def _pointing(hint: Hint, evaluation: int, plane: Plane) -> Overlay:
    """Draws the hint on that evaluation's frame alone, and keeps it in view there."""
    shown: list[Any] = []
    variables: dict[str, Any] = {}

    def add(draw: Any, role: str, *parts: Any, **style: Any) -> None:
        names = [f"hint{len(variables) + k}" for k in range(len(parts))]
        for name, part in zip(names, parts, strict=True):
            variables[name] = np.asarray(part)[..., :2] if np.ndim(part) else part
        shown.append(draw(*names, role, when="at_finding", **style))

    if hint.lines:
        alone = hint.dots is None and not hint.rectangle
        add(marks.line, "accepted" if alone else "helper", *hint.lines, legend=_COULD * alone)
    if hint.rectangle:
        add(marks.rectangle, "accepted", *hint.rectangle, fill=0.15, legend=_COULD)
    if hint.circle:
        add(marks.circle, "accepted", *hint.circle, fill=0.15, legend="where it would mostly be")
    if hint.members is not None:
        add(marks.dots, "chosen", hint.members, legend="the rule starts from")
    if hint.dots is not None:
        add(marks.dots, "accepted", hint.dots, scale=0.55, legend=_COULD)
    points = [np.reshape(each, (-1, 2)) for each in variables.values() if np.ndim(each)]
    if hint.circle:
        points += [points[-1] + side * hint.circle[1] for side in (-1, 1)]
    calls = count(1)

    def sketch(point: Any) -> dict[str, Any]:
        here = next(calls) == evaluation
        kept = np.concatenate([*points, [point[:2]]]) if here else np.full((1, 2), np.nan)
        return {"at_finding": here, "kept": kept}

    return Overlay(
        variables, tuple(shown), follow=("kept",), sketch=sketch, reshape=lambda _: plane
    )
