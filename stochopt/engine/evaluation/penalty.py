"""The penalty on a forbidden point: its units, its weight, and the signs that it is too weak."""

from math import inf

import numpy as np

from stochopt.engine.arrays import Array
from stochopt.engine.evaluation.constraints import Constraint, Constraints

WEIGHT = 10
"""The penalty per unit of mean violation, as a multiple of the size of the first value.
Much more, and an equality becomes a gorge too narrow to follow."""
PROBES = 32
FAINT, USUAL_RANGE = 0.5, 10
"""A constraint whose range over the box is below the first is magnified to the second."""
STEEP = 500
"""An equality whose range is this many widths of the box is softened to the usual range."""
SLIGHT = 1e-3
"""A smaller violation, or a smaller relative gain, is what any search leaves along a boundary."""
MOST_RAISES = 6


def unit_of(constraint: Constraint, probes: Array) -> Array:
    """For each entry, the violation that counts as 1."""
    values = np.array([constraint.values(point) for point in probes])
    values[~np.isfinite(values)] = np.nan
    # The limits belong to the range, in case the probes have missed the ground that meets them.
    high = np.fmax(np.fmax.reduce(values), constraint.lower)
    low = np.fmin(np.fmin.reduce(values), constraint.upper)
    extent, width = high - low, max(USUAL_RANGE, np.ptp(probes, axis=0).max())
    steep = (constraint.lower == constraint.upper) & (extent > STEEP * width)
    return np.where((extent > 0) & (extent < FAINT) | steep, extent / USUAL_RANGE, 1.0)


class Penalty:
    def __init__(self, constraints: Constraints) -> None:
        self._each = constraints.each
        self._units: Array | float = 1.0
        self._gauged: list[tuple[Constraint, Array | float]] = [(each, 1.0) for each in self._each]
        self.weight: float | None = None
        self.span = inf
        """The range of f so far, without the penalty."""
        self._lowest, self._highest, self._furthest = inf, -inf, 0.0
        self._lure = (inf, 0.0)
        """The lowest value that the method was given at this weight, and the excess there."""
        self._raises = 0

    def gauge(self, probes: Array) -> None:
        """Take the constraints' units from their values at these points."""
        units = [unit_of(each, probes) for each in self._each]
        self._units = np.concatenate(units)
        # An equality holds more tightly in small units, but never more loosely in large ones.
        self._gauged = [
            (each, unit.clip(max=1)) for each, unit in zip(self._each, units, strict=True)
        ]

    def violation(self, point: Array) -> tuple[float, float]:
        """The mean violation as the user wrote it, and the excess: the same in our units."""
        each = np.concatenate([rule.violations(point, unit) for rule, unit in self._gauged])
        return float(each.sum()) / len(each), float((each / self._units).sum()) / len(each)

    def charge(self, own: float, excess: float) -> float:
        """The value with its penalty."""
        if own == inf:
            return inf
        self.weight = self.weight or WEIGHT * max(1.0, abs(own))
        value = own + excess * self.weight if excess else own
        if value < inf:
            self._lowest, self._highest = min(self._lowest, own), max(self._highest, own)
            self.span, self._furthest = self._highest - self._lowest, max(self._furthest, excess)
            self._lure = min(self._lure, (value, excess))
        return value

    def undercuts(self, feasible: float) -> bool:
        """Whether a forbidden point, penalty and all, has clearly beaten this feasible value."""
        value = self._lure[0]
        return feasible - value > SLIGHT * max(abs(value), min(1.0, self.span))

    def stiffen(self, feasible: float) -> bool:
        """Raise the weight if the search was drawn well into forbidden ground, and say if so."""
        value, excess = self._lure
        if excess <= SLIGHT or value >= feasible or self._raises == MOST_RAISES:
            return False
        self.weight = WEIGHT * max(self.weight or 1, self.span / self._furthest)
        self._lure, self._raises = (inf, 0.0), self._raises + 1
        return True
