"""Moves a point onto the constraints that it misses, by Newton's method. It never calls f."""

import numpy as np

from stochopt.engine.arrays import Array, Mask
from stochopt.engine.evaluation.constraints import Constraint
from stochopt.engine.spaces.box import Box

MOST_STEPS = 20
DIFFERENCE = 1e-7
"""The step of a finite difference, as a share of the side."""
ARRIVED = 1e-12
"""A point is on a constraint if it misses by no more than a step of this share would mend."""


class Projection:
    """Only the `movable` axes change, and they stay in the box. Steps are shares of its sides."""

    def __init__(
        self, constraints: tuple[Constraint, ...], box: Box, movable: Mask, inequalities: bool
    ) -> None:
        self._each, self._box = constraints, box
        self._sides = np.where(movable, box.width, 0.0)
        centre = box.lower + box.width / 2
        limits = [np.broadcast_arrays(c.lower, c.upper, c.values(centre)) for c in constraints]
        self._lower, self._upper, values = map(np.concatenate, zip(*limits, strict=True))
        self._equal = self._lower == self._upper
        self._minded = self._equal | inequalities
        # A long step gives a linear constraint's slopes exactly, and they hold everywhere.
        self._usual_slopes = self._slopes(centre, values, 0.25)

    def __call__(self, points: Array) -> Array:
        return self._one(points) if points.ndim == 1 else np.array([*map(self._one, points)])

    def _one(self, start: Array) -> Array:
        """If there is no way onto the constraints, the point comes back as it was."""
        for linear in (True, False):
            if (found := self._newton(start, linear)) is not None:
                return found
        return start.copy()

    def _newton(self, start: Array, linear: bool) -> Array | None:
        point, slopes, active = start.copy(), self._usual_slopes, self._equal.copy()
        for _ in range(2 if linear else MOST_STEPS):
            values = self._values(point)
            slack = ARRIVED * np.abs(slopes).sum(axis=1)
            excess = np.where(self._minded, values - values.clip(self._lower, self._upper), 0)
            if not np.isfinite(excess).all():
                return None
            if (np.abs(excess) <= slack * self._equal).all():
                return point
            if not linear:
                slopes = self._slopes(point, values, DIFFERENCE)
            active |= excess != 0
            # An inequality is aimed at from just inside, so that rounding cannot break it.
            miss = excess + np.sign(excess) * slack * ~self._equal
            point = self._step(point, slopes[active], miss[active])
        return None

    def _step(self, point: Array, slopes: Array, miss: Array) -> Array:
        """The shortest step that mends the miss. An axis that meets a wall stops there."""
        sizes = np.abs(slopes).sum(axis=1) + np.finfo(float).tiny
        slopes, miss = slopes / sizes[:, None], (miss / sizes).clip(-1e6, 1e6)
        free = self._sides > 0
        while free.any():
            wanted = point - free * self._sides * np.linalg.lstsq(slopes * free, miss)[0]
            reached = self._box.clip(wanted)
            if not (stopped := reached != wanted).any():
                return reached
            shares = np.divide(reached - point, self._sides, np.zeros(len(point)), where=stopped)
            point, miss = np.where(stopped, reached, point), miss + slopes @ shares
            free = free & ~stopped
        return point

    def _values(self, point: Array) -> Array:
        return np.concatenate([each.values(point) for each in self._each])

    def _slopes(self, point: Array, values: Array, share: float) -> Array:
        """A row for each constraint. The differences are taken away from the upper walls."""
        slopes = np.zeros((len(values), len(point)))
        for axis in self._sides.nonzero()[0]:
            beside, step = point.copy(), share * self._sides[axis]
            beside[axis] += step if point[axis] + step <= self._box.upper[axis] else -step
            run = (beside[axis] - point[axis]) / self._sides[axis]
            slopes[:, axis] = (self._values(beside) - values) / run
        return np.where(np.isfinite(slopes), slopes, 0.0)
