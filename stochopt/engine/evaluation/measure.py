"""What a method is told about a candidate: a value to minimise, which is +inf if undefined."""

from collections.abc import Sequence
from math import inf, isfinite
from typing import Any, NamedTuple, Protocol

import numpy as np

from stochopt.engine.arrays import Array
from stochopt.engine.evaluation.constraints import Constraints
from stochopt.engine.showing.steps import BARRED, EVALUATE, PENALISED, UNDEFINED, StepKind

PENALTY = 10
"""The penalty per unit of mean violation, as a multiple of the size of the first value.
Much more, and an equality becomes a gorge too narrow to follow."""


class Objective(Protocol):
    @property
    def sign(self) -> float: ...
    def value(self, point: Any) -> float: ...
    def values(self, points: Any) -> Array: ...
    def peek(self, points: Any) -> Array: ...


class Measure:
    """Each value comes with a detail, which is for the incumbent and never reaches the method."""

    span = inf
    """The range of the objective's own values so far, where the method is given others."""

    def __init__(self, objective: Objective) -> None:
        self.objective = objective
        self._sign, self._value = objective.sign, objective.value

    def one(self, point: Any) -> tuple[Any, Any]:
        value = self._sign * self._value(point)
        return value if isfinite(value) else inf, None

    def many(self, points: Any) -> tuple[Array, Sequence[Any] | None]:
        values = self._sign * self.objective.values(points)
        if not isfinite(values.item(values.argmin())):  # argmin finds a NaN or −inf if there is one
            values[~np.isfinite(values)] = inf
        return values, None

    def peek(self, points: Any) -> Array:
        """The values for a picture. It costs nothing, and must leave the run as it is."""
        return self._sign * self.objective.peek(points)

    def shown(self, value: Any, detail: Any) -> tuple[StepKind, dict[str, Any]]:
        """The step that tells of an evaluation, and its further variables."""
        return UNDEFINED if value == inf else EVALUATE, {}


class Standing(NamedTuple):
    """In this order, the smaller is the better."""

    violation: float
    value: float
    """Without any penalty."""


class Restricted(Measure):
    """Point by point, under a barrier or a penalty. The detail is a `Standing`."""

    def __init__(self, objective: Objective, constraints: Constraints | None) -> None:
        super().__init__(objective)
        self._constraints = constraints
        self._barrier = constraints is not None and constraints.handling == "barrier"
        self._weight: float | None = None

    def one(self, point: Any) -> tuple[float, Standing]:
        violation = self._constraints.violation(point) if self._constraints else 0.0
        # A barrier also shields the objective from points where it may make no sense.
        own = inf if self._barrier and violation > 0 else super().one(point)[0]
        if self._weight is None and own < inf:
            self._weight = PENALTY * max(1.0, abs(own))
        return own + violation * (self._weight or 1) if violation else own, Standing(violation, own)

    def many(self, points: Any) -> tuple[Array, Sequence[Standing]]:
        values, standings = zip(*map(self.one, points), strict=True)
        return np.array(values), standings

    def peek(self, points: Any) -> Array:
        values = super().peek(points)
        if not self._constraints:
            return values
        violations = np.array([self._constraints.violation(point) for point in points])
        weight = inf if self._barrier else self._weight or 1
        return np.where(violations > 0, values + weight * violations, values)

    def shown(self, value: float, detail: Standing) -> tuple[StepKind, dict[str, Any]]:
        if not detail.violation:
            return super().shown(value, detail)
        return BARRED if value == inf else PENALISED, {"violation": detail.violation}
