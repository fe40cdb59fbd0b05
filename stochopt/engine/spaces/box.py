"""The search space of every continuous method."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from stochopt.engine.arrays import Array, Indices, Mask
from stochopt.engine.checks import quoted
from stochopt.engine.dice import Dice
from stochopt.engine.protocol import Part

MAX_DIM = 1000
# Squared distances and a few reflections must still fit in a float.
_LARGEST_BOUND = 1e100
_FEW = 100
"""Up to this many coordinates, one point is tested faster in plain floats."""
_NONE = np.empty(0, dtype=np.intp)


class Box:
    """An interval per coordinate, with the place where a search starts."""

    name = "box"
    budget = 0
    """The evaluations that the run may make, for a method with a schedule. The driver sets it."""
    grain: Array | float = 0.0
    """The shortest useful step: 1 on a whole-number axis, else 0. The driver sets it."""
    resumed = False
    """`x0` is where an earlier search has led, and takes the place of any other start."""
    gradient: Callable[[Array], Part[Array]] | None = None
    """The user's `jac`, as a piece of a search. It is for the point that was evaluated last."""

    def __init__(self, bounds: Any, x0: Any = None, start_region: "Box | None" = None) -> None:
        self.lower, self.upper = _read_bounds(bounds)
        self.width: Array = self.upper - self.lower
        self.dim = len(self.lower)
        self._small_point = self.lower.shape if self.dim <= _FEW else None
        self._lows, self._highs = self.lower.tolist(), self.upper.tolist()
        self._bounds = list(zip(self._lows, self._highs, strict=True))
        self._core = max(self._lows), min(self._highs)
        """The interval that lies within every axis's. In a cube, that is all there is to test."""
        self.x0 = None if x0 is None else self.read_point(x0, "x0")
        self.start_region = start_region

    @property
    def bounds(self) -> list[tuple[float, float]]:
        return self._bounds.copy()

    def written(self, point: Array) -> dict[str, Any]:
        return {f"x{axis}": x for axis, x in enumerate(point.tolist(), 1)}

    def starting_at(self, x0: Any) -> "Box":
        return Box(self.bounds, x0, self.start_region)

    def along(self, axes: Mask) -> "Box":
        """The same box, with only these coordinates."""
        part = Box(
            np.array(self.bounds)[axes],
            None if self.x0 is None else self.x0[axes],
            self.start_region and self.start_region.along(axes),
        )
        part.budget, part.resumed = self.budget, self.resumed
        part.grain = self.grain[axes] if isinstance(self.grain, np.ndarray) else self.grain
        return part

    def sample(self, dice: Dice, count: int) -> Array:
        """`count` points, uniform over the whole box."""
        return self.lower + self.width * dice.rng.random((count, self.dim))

    def first_population(self, dice: Dice, count: int) -> Array:
        """`count` points from the starting region; the first is `x0` if one was given."""
        points = (self.start_region or self).sample(dice, count)
        if self.x0 is not None:
            points[0] = self.x0
        return points

    def first_point(self, dice: Dice) -> Array:
        return self.first_population(dice, 1).reshape(self.dim)

    def contains(self, points: Array) -> bool:
        return not len(self._outside(points))

    def _outside(self, points: Array) -> Indices:
        """The flat indices of the coordinates that lie outside."""
        if not points.size:
            return _NONE
        # The position of an extreme is found several times faster than the extreme itself.
        least, most = points.item(points.argmin()), points.item(points.argmax())
        if self._core[0] <= least <= most <= self._core[1]:
            return _NONE
        return (~((self.lower <= points) & (points <= self.upper))).ravel().nonzero()[0]

    def admit(self, points: Array) -> Array:
        """The points as they will be evaluated: the same object, or a mirrored copy."""
        if points.shape == self._small_point:
            low, high = self._core
            for x in points.tolist():
                if not low <= x <= high:
                    return self._mirror_one(points)
            return points
        if points.shape[-1:] != (self.dim,) or points.ndim > 2:
            raise ValueError(
                f"A method must ask for a point of shape ({self.dim},) or for points of "
                f"shape (n, {self.dim}), not {points.shape}."
            )
        return self.mirror(points)

    def mirror(self, points: Array) -> Array:
        """Fold the coordinates that lie outside back in, as often as it takes."""
        if not len(outside := self._outside(points)):
            return points
        axes, mirrored = outside % self.dim, points.astype(float)
        low, high, width = self.lower[axes], self.upper[axes], self.width[axes]
        folded = high - np.abs((points.take(outside) - low) % (width + width) - width)
        # Rounding can leave a fold just outside, and fmax turns a diverged NaN into the wall.
        mirrored.put(outside, np.fmax(folded, low))
        return mirrored

    def _mirror_one(self, point: Array) -> Array:
        """`mirror` in plain floats, which for one point are several times faster."""
        mirrored, lows, highs = point, self._lows, self._highs
        for axis, x in enumerate(point.tolist()):
            if not lows[axis] <= x <= highs[axis]:
                low, high = lows[axis], highs[axis]
                folded = high - abs((x - low) % (2 * (width := high - low)) - width)
                if mirrored is point:
                    mirrored = point.astype(float)
                mirrored[axis] = folded if folded > low else low
        return mirrored

    def clip(self, points: Array) -> Array:
        return np.fmin(np.fmax(points, self.lower), self.upper)

    def redraw(self, dice: Dice, points: Array) -> Array:
        """Replace the coordinates that lie outside with uniform ones."""
        if self.contains(points):
            return points
        inside = (self.lower <= points) & (points <= self.upper)
        return np.where(inside, points, self.lower + self.width * dice.rng.random(points.shape))

    def read_point(self, value: Any, name: str) -> Array:
        """A user's point, checked to lie in the box. One that misses by rounding is moved in."""
        try:
            point = np.atleast_1d(np.array(value, dtype=float))
        except (TypeError, ValueError, OverflowError):
            raise ValueError(f"{name} must be a list of numbers, not {quoted(value)}.") from None
        if point.shape != (self.dim,):
            raise ValueError(f"{name} needs {self.dim} coordinates, not {quoted(value)}.")
        for axis, (x, (low, high)) in enumerate(zip(point, self.bounds, strict=True), 1):
            if not low - _slack(low, high) <= x <= high + _slack(high, low):
                raise ValueError(
                    f"Coordinate x{axis} of {name} is {x:.15g}, outside [{low:.15g}, {high:.15g}]."
                )
        return self.clip(point)


def _slack(wall: float, opposite: float) -> float:
    """The rounding of arithmetic on the bounds, or of the wall in single precision."""
    single = min(1e-7 * abs(wall), 1e-5 * abs(wall - opposite))
    return max(single, 4 * math.ulp(max(abs(wall), abs(opposite))))


def _read_bounds(bounds: Any) -> tuple[Array, Array]:
    try:
        if hasattr(bounds, "lb"):
            bounds = np.column_stack(np.broadcast_arrays(bounds.lb, bounds.ub))
        pairs = np.array(list(bounds), dtype=float)
    except (TypeError, ValueError, OverflowError):
        pairs = np.empty(0)
    if pairs.ndim != 2 or pairs.shape[1] != 2 or not len(pairs):
        raise ValueError(
            "bounds must be a (low, high) pair per coordinate, such as [(-5, 5), (-5, 5)], "
            f"not {quoted(bounds)}."
        )
    if len(pairs) > MAX_DIM:
        raise ValueError(f"The dimension must be at most {MAX_DIM:,}, not {len(pairs):,}.")
    for axis, (low, high) in enumerate(pairs.tolist(), 1):
        subject = f"The bounds of coordinate x{axis}, [{low:g}, {high:g}],"
        if not (math.isfinite(low) and math.isfinite(high)):
            raise ValueError(f"{subject} must be finite.")
        if max(abs(low), abs(high)) > _LARGEST_BOUND:
            raise ValueError(f"{subject} must lie within ±{_LARGEST_BOUND:g}.")
        if low > high:
            raise ValueError(f"{subject} are reversed: the lower must be below the upper.")
    return pairs[:, 0].copy(), pairs[:, 1].copy()
