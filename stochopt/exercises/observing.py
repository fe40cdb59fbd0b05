"""The half of a check that runs the student's code. All that comes of it is lists of points."""

import random
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

import numpy as np

from stochopt.engine import Array, plain
from stochopt.engine.calling import RunOver
from stochopt.engine.debugger.errors import Mistake, described, located
from stochopt.engine.debugger.source import file_of
from stochopt.exercises.catalogue import Exercise
from stochopt.exercises.program import Unusable, function_in
from stochopt.exercises.rules import check_of
from stochopt.exercises.trials import Trial

SEED = 1
MOST_REPEATS = 25
"""Calls for each different point. `min(pop, key=f)` at every step is wasteful, but right."""


class Observation(NamedTuple):
    calls: Array
    mistake: Mistake | None = None
    """The exception that ended the run."""
    note: str | None = None


def observe(exercise: Exercise, function: Callable[..., Any], seed: int) -> list[Observation]:
    """One for each of the exercise's trials, up to the first that fails with an exception."""
    observations = []
    for number, trial in enumerate(check_of(exercise).trials):
        observations.append(_observe(trial, function, trial_seed(seed, number)))
        if observations[-1].mistake and trial.least:
            break
    return observations


def observe_code(exercise: Exercise, code: str, file: str) -> list[Observation] | Mistake:
    try:
        return observe(exercise, function_in(code, file, exercise), SEED)
    except Unusable as error:
        return error.mistake


def trial_seed(seed: int, number: int) -> int:
    return 100 * seed + number


@contextmanager
def global_seed(seed: int) -> Iterator[None]:
    """A program that draws from `np.random` is judged alike each time, and can be shown again."""
    states = np.random.get_state(), random.getstate()  # noqa: NPY002
    np.random.seed(seed % 2**32)  # noqa: NPY002
    random.seed(seed)
    try:
        yield
    finally:
        np.random.set_state(states[0])  # noqa: NPY002
        random.setstate(states[1])


def _observe(trial: Trial, function: Callable[..., Any], seed: int) -> Observation:
    calls: list[Array] = []
    values: dict[bytes, float] = {}
    notes: list[str] = []

    def evaluate(point: Array) -> float:
        if len(values) >= trial.budget or len(calls) >= MOST_REPEATS * trial.budget:
            raise RunOver
        calls.append(point)
        if (key := point.tobytes()) not in values:
            values[key] = float(trial.values(point))
        return values[key]

    mistake = None
    try:
        with global_seed(seed), np.errstate(all="ignore"):
            rng = np.random.default_rng(seed)
            plain.call(function, trial.box, rng, dict(trial.options), evaluate, notes.append)
    except RunOver:
        pass
    except (Exception, SystemExit) as error:
        if len(values) < trial.budget:  # else it has only turned `RunOver` into something else
            mistake = located(error, [file_of(function)]) or Mistake(described(error), None)
    return Observation(np.reshape(calls, (-1, trial.dim)), mistake, next(iter(notes), None))
