"""What a forbidden point is charged: its units, its weight, and the signs that it is too weak."""

from math import ceil, inf, log10

import numpy as np

from stochopt.engine.arrays import Array
from stochopt.engine.evaluation.constraints import Constraint, Constraints
from stochopt.engine.showing.steps import HEAVIER, HIGHER, PENALISED, RANKED

WEIGHT = 10
"""The penalty per unit of mean violation, as a multiple of the size of the first value.
Much more, and an equality becomes a gorge too narrow to follow."""
PROBES = 32
SMALL_RANGE, USUAL_RANGE = 0.5, 10
"""A constraint whose range over the box is small is scaled up to the usual range."""
STEEP = 500
"""An equality whose range is this many widths of the box is softened to the usual range."""
SLIGHT = 1e-3
"""A smaller violation, or a smaller relative gain, is what any search leaves along a boundary."""
FAR = 0.02
"""As a share of the largest violation seen."""
MOST_RAISES = 6
HEADROOM, HIGHEST_CEILING = 100, 1e150
"""The ceiling of feasible-first is the next power of ten above this multiple of the first value."""
LURED = "The best point found, penalty included, lies on forbidden ground."
SQUEEZED = "The values of f were too far above the first one to be told apart."
UNDERCUT = "A forbidden point did better, even with its penalty."


def unit_of(constraint: Constraint, probes: Array) -> Array:
    """For each entry, the violation that counts as 1."""
    values = np.array([constraint.values(point) for point in probes])
    values[~np.isfinite(values)] = np.nan
    # The limits belong to the range, in case the probes have missed the ground that meets them.
    high = np.fmax(np.fmax.reduce(values), constraint.lower)
    low = np.fmin(np.fmin.reduce(values), constraint.upper)
    extent, width = high - low, max(USUAL_RANGE, np.ptp(probes, axis=0).max())
    steep = (constraint.lower == constraint.upper) & (extent > STEEP * width)
    return np.where((extent > 0) & (extent < SMALL_RANGE) | steep, extent / USUAL_RANGE, 1.0)


class Penalty:
    """Adds a weight times the excess to f. The weight is chosen, and raised if need be."""

    charged, raised = PENALISED, HEAVIER

    def __init__(self, constraints: Constraints) -> None:
        self._each = constraints.each
        self.units: Array | float = 1.0
        self.gauged: list[tuple[Constraint, Array | float]] = [(each, 1.0) for each in self._each]
        self.weight = constraints.weight
        self.span = inf
        """The range of f so far, without the penalty."""
        self._lowest, self._highest, self._furthest = inf, -inf, 0.0
        self._lowest_charged = (inf, 0.0)
        """The lowest value that the method was given at this weight, and the excess there."""
        self._raises = 0

    def gauge(self, probes: Array) -> None:
        """Take the constraints' units from their values at these points."""
        units = [unit_of(each, probes) for each in self._each]
        self.units = np.concatenate(units)
        # An equality holds more tightly in small units, but never more loosely in large ones.
        self.gauged = [
            (each, unit.clip(max=1)) for each, unit in zip(self._each, units, strict=True)
        ]

    def violation(self, point: Array) -> tuple[float, float]:
        """The mean violation as the user wrote it, and the excess: the same in our units."""
        each = np.concatenate([rule.violations(point, unit) for rule, unit in self.gauged])
        return float(each.sum()) / len(each), float((each / self.units).sum()) / len(each)

    def value(self, own: float, excess: float) -> float:
        """What the method is told."""
        return own + excess * (self.weight or 1) if excess else own

    def charge(self, own: float, excess: float) -> float:
        """The same, for an evaluation that counts."""
        if own == inf:
            return inf
        self.weight = self.weight or self._first_weight(max(1.0, abs(own)))
        value = self.value(own, excess)
        if value < inf:
            self._lowest, self._highest = min(self._lowest, own), max(self._highest, own)
            self.span, self._furthest = self._highest - self._lowest, max(self._furthest, excess)
            self._lowest_charged = min(self._lowest_charged, (value, excess))
        return value

    def doubt(self, feasible: float, success: bool) -> str | None:
        """What speaks against a run whose best feasible value is this."""
        return UNDERCUT if success and self._undercuts(feasible) else None

    def raise_weight(self, feasible: float) -> bool:
        """Raise the weight if the search was drawn well into forbidden ground, and say if so."""
        if not self._drawn_outside(feasible) or self._raises == MOST_RAISES:
            return False
        self.weight = WEIGHT * max(self.weight or 1, self.span / self._furthest)
        self._lowest_charged, self._raises = (inf, 0.0), self._raises + 1
        return True

    def plainly_too_weak(self, feasible: float) -> bool:
        """Whether a search that is still under way has been drawn far into forbidden ground."""
        _, excess = self._lowest_charged
        far = self._drawn_outside(feasible) and excess > FAR * self._furthest
        return far and self._raises < MOST_RAISES

    def _first_weight(self, size: float) -> float:
        return WEIGHT * size

    def _drawn_outside(self, feasible: float) -> bool:
        value, excess = self._lowest_charged
        return excess > SLIGHT and value < feasible

    def _undercuts(self, feasible: float) -> bool:
        """Whether a forbidden point, penalty and all, has clearly beaten this feasible value."""
        value = self._lowest_charged[0]
        return feasible - value > SLIGHT * max(abs(value), min(1.0, self.span))


class SetPenalty(Penalty):
    """The user's weight, on the violation in the user's units."""

    def gauge(self, probes: Array) -> None:
        super().gauge(probes)
        self.units = np.ones_like(self.units)

    def plainly_too_weak(self, feasible: float) -> bool:
        return False

    def raise_weight(self, feasible: float) -> bool:
        return False

    def doubt(self, feasible: float, success: bool) -> str | None:
        if not (self._drawn_outside(feasible) or self._undercuts(feasible)):
            return None
        return f"{LURED} A weight of {self.weight:g} may be too small."


class Ranking(Penalty):
    """Deb's rules as one number, so that every method can follow them.

    The weight is a ceiling. A forbidden point lies above it by its excess, whatever its f. A value
    of f beyond half of the ceiling is squeezed in below it, which keeps the order.
    """

    charged, raised = RANKED, HIGHER

    def value(self, own: float, excess: float) -> float:
        ceiling = self.weight or HEADROOM
        if excess:
            return ceiling * (1 + excess)
        return own if not ceiling / 2 < own < inf else ceiling - ceiling**2 / (4 * own)

    def charge(self, own: float, excess: float) -> float:
        if own == inf and excess:  # f need not be defined on forbidden ground
            self.weight = self.weight or HEADROOM
            return self.value(own, excess)
        return super().charge(own, excess)

    def plainly_too_weak(self, feasible: float) -> bool:
        return self.value(feasible, 0) != feasible < HIGHEST_CEILING / HEADROOM

    def doubt(self, feasible: float, success: bool) -> str | None:
        return SQUEEZED if success and self.value(feasible, 0) != feasible else None

    def raise_weight(self, feasible: float) -> bool:
        """Squeezed values agree too soon, so an answer among them needs a higher ceiling."""
        if self.value(feasible, 0) == feasible or self.weight == HIGHEST_CEILING:
            return False
        self.weight = self._first_weight(feasible)
        return True

    def _first_weight(self, size: float) -> float:
        return min(10.0 ** ceil(log10(min(HEADROOM * size, HIGHEST_CEILING))), HIGHEST_CEILING)


def penalty_of(constraints: Constraints) -> Penalty | None:
    if constraints.handling == "penalty":
        return (SetPenalty if constraints.weight else Penalty)(constraints)
    return Ranking(constraints) if constraints.handling == "feasible-first" else None
