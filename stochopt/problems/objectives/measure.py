"""What a method is told about a batch of points: a row of values for each."""

from collections.abc import Sequence
from dataclasses import replace
from math import nan
from typing import Any

import numpy as np

from stochopt.engine import Array, StepKind, marks
from stochopt.engine.evaluation.measure import Measure
from stochopt.engine.spaces.objectives import FORBIDDEN, spots


def check_rules(problem: Any) -> Any:
    if problem.constraints and problem.constraints.weight:
        raise ValueError("Several objectives rank forbidden points, so they take no weight.")
    return problem


class Vectors(Measure):
    """The detail of a value is its point's violation, if there are constraints."""

    def __init__(self, problem: Any) -> None:
        super().__init__(problem)
        self._problem = check_rules(problem)

    def many(self, points: Array) -> tuple[Array, Sequence[float] | None, float]:
        if not (constraints := self._problem.constraints):
            return self._minimised(points), None, nan
        violations = np.array([constraints.violation(point) for point in points])
        forbidden, ranked = violations > 0, constraints.handling != "barrier"
        called = ~forbidden
        if ranked and not self._problem.count:  # only a call can tell how many objectives there are
            shield = self._problem.shield
            called = np.array([not (shield and shield.violation(point)) for point in points])
        found = self._minimised(points[called])
        values = np.full((len(points), found.shape[1]), np.inf)
        values[called] = found
        if ranked and self._problem.count:
            # Deb's rule: these are dominated by every point that is less far out.
            further = np.log1p(violations[forbidden, None])
            values[forbidden] = FORBIDDEN * (1 + further)
        return values, violations.tolist(), nan

    def _minimised(self, points: Array) -> Array:
        values = self._problem.signs * self._problem.values(points)
        values[~np.isfinite(values).all(axis=1)] = np.inf
        return values

    def shown(self, value: Any, detail: float | None) -> tuple[StepKind, dict[str, Any]]:
        kind = INFEASIBLE if detail else EVALUATE if np.isfinite(value).all() else UNDEFINED
        return kind, {"trial_spot": spots(value)} | ({"violation": detail} if detail else {})


EVALUATE = StepKind(
    "evaluate",
    "Evaluate",
    "Evaluation {nfe}: at y = {trial} the objectives are {f_trial:value}. "
    "That is its place on the objective plane.",
    marks=(
        marks.dots("trial", "trial", label="y"),
        marks.dots("trial_spot", "trial", label="y", pane=True),
    ),
)
UNDEFINED = replace(
    EVALUATE,
    title="Undefined here",
    sentence="Evaluation {nfe}: at y = {trial} an objective has no finite value. "
    "Every point with values dominates it.",
)
INFEASIBLE = replace(
    EVALUATE,
    title="Forbidden",
    sentence="Evaluation {nfe}: y = {trial} breaks the constraints by {violation} on average. "
    "Every feasible point with values dominates it.",
    event="Forbidden point",
)
