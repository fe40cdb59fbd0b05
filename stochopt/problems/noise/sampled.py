"""The measure of a noisy problem. It keeps what was drawn, so a picture need draw nothing."""

from collections.abc import Sequence
from math import nan
from typing import Any, NamedTuple

import numpy as np

from stochopt.engine import Array, StepKind
from stochopt.engine.evaluation.measure import Measure
from stochopt.engine.showing.steps import EVALUATE
from stochopt.problems.noise import steps


class Reading(NamedTuple):
    """The detail of a noisy evaluation."""

    standing: Any
    """The detail of the measure beneath."""
    point: Array
    drawn: dict[str, Array]
    row: int


class Sampled(Measure):
    """Another measure, with what was drawn for each of its values."""

    def __init__(self, problem: Any, plain: Measure) -> None:
        super().__init__(problem)
        self._problem, self._plain, self.penalty = problem, plain, plain.penalty

    def one(self, point: Any) -> tuple[float, Reading]:
        self._problem.drawn = {}  # a barrier draws nothing
        value, standing = self._plain.one(point)
        return value, Reading(standing, point, self._problem.drawn, 0)

    def many(self, points: Any) -> tuple[Array, Sequence[Reading], float]:
        if type(self._plain) is not Measure:
            told, readings = zip(*map(self.one, points), strict=True)
            return np.array(told), readings, min(told)
        values, _, lowest = self._plain.many(points)
        drawn = self._problem.drawn
        return values, [Reading(None, x, drawn, row) for row, x in enumerate(points)], lowest

    def peek(self, points: Any) -> Array:
        return self._plain.peek(points) if self._problem.truth else np.full(len(points), nan)

    def shown(self, value: float, detail: Reading) -> tuple[StepKind, dict[str, Any]]:
        problem = self._problem
        kind, fields = self._plain.shown(value, detail.standing)
        drawn = {name: rows[detail.row] for name, rows in detail.drawn.items()}
        samples = problem.sign * drawn["samples"] if drawn else np.full(problem.repeats, nan)
        true = problem.sign * drawn["truth"] if "truth" in drawn else problem.true_at(detail.point)
        if kind is EVALUATE and problem.repeats > 1:
            kind = steps.AVERAGED_KNOWN if problem.truth else steps.AVERAGED
        elif kind is EVALUATE and problem.truth:
            kind = steps.TOLD
        own = {"f_repeats": samples, "f_true": true}
        return kind, fields | own | problem.pictured(detail.point, drawn)
