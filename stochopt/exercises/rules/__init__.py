"""For each exercise, a module with its `CHECK`: the trials, the right rules and the wrong ones."""

from importlib import import_module

from stochopt.exercises.catalogue import Exercise
from stochopt.exercises.reading import Check


def check_of(exercise: Exercise) -> Check:
    check: Check = import_module(f"{__name__}.{exercise.function}").CHECK
    return check
