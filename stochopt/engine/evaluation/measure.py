"""What a method is told about a candidate: a value to minimise, which is +inf if undefined."""

from collections.abc import Sequence
from math import inf, isfinite
from typing import Any, NamedTuple, Protocol

import numpy as np

from stochopt.engine.arrays import Array
from stochopt.engine.evaluation.constraints import Constraints
from stochopt.engine.evaluation.penalty import Penalty, penalty_of
from stochopt.engine.showing.steps import BARRED, EVALUATE, SQUEEZED, UNDEFINED, StepKind


class Objective(Protocol):
    @property
    def sign(self) -> float: ...
    def value(self, point: Any) -> float: ...
    def values(self, points: Any) -> Array: ...
    def peek(self, points: Any) -> Array: ...


class Measure:
    """Each value comes with a detail, which is for the incumbent and never reaches the method."""

    penalty: Penalty | None = None

    def __init__(self, objective: Objective) -> None:
        self.objective = objective
        self._sign, self._value = objective.sign, objective.value

    def one(self, point: Any) -> tuple[Any, Any]:
        value = self._sign * self._value(point)
        return value if isfinite(value) else inf, None

    def many(self, points: Any) -> tuple[Array, Sequence[Any] | None, float]:
        """The values, their details, and the lowest value."""
        values = self.objective.values(points).astype(float)  # a copy, for the method to keep
        if self._sign < 0:
            values = -values
        lowest = values.item(values.argmin())
        if not isfinite(lowest):  # argmin finds a NaN or −inf if there is one
            values[~np.isfinite(values)] = inf
            lowest = values.min()
        return values, None, lowest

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
    """Point by point, under a barrier, a penalty or a ranking. The detail is a `Standing`."""

    def __init__(self, objective: Objective, constraints: Constraints | None) -> None:
        super().__init__(objective)
        self._constraints = constraints
        self.penalty = penalty_of(constraints) if constraints else None

    def one(self, point: Any) -> tuple[float, Standing]:
        if self.penalty:
            violation, excess = self.penalty.violation(point)
            own = super().one(point)[0]
            return self.penalty.charge(own, excess), Standing(violation, own)
        violation = self._constraints.violation(point) if self._constraints else 0.0
        # A barrier also shields the objective from points where it may make no sense.
        own = inf if violation > 0 else super().one(point)[0]
        return own, Standing(violation, own)

    def many(self, points: Any) -> tuple[Array, Sequence[Standing], float]:
        values, standings = zip(*map(self.one, points), strict=True)
        return np.array(values), standings, min(values)

    def peek(self, points: Any) -> Array:
        values = super().peek(points)
        if self.penalty:
            excess = (self.penalty.violation(point)[1] for point in points)
            return np.array([*map(self.penalty.value, values, excess)])
        if self._constraints:
            return np.where([self._constraints.violation(point) for point in points], inf, values)
        return values

    def shown(self, value: float, detail: Standing) -> tuple[StepKind, dict[str, Any]]:
        kind, fields = super().shown(value, detail)
        if self.penalty:
            fields["penalty_weight"] = self.penalty.weight or 1.0
        if detail.violation:
            kind = self.penalty.charged if self.penalty and value < inf else BARRED
            fields["violation"] = detail.violation
        elif value != detail.value:
            kind, fields["f_own"] = SQUEEZED, detail.value
        return kind, fields
