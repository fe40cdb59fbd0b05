"""Random starting points that suit the model and its data, whatever their units and bounds."""

from collections.abc import Sequence
from copy import copy
from typing import Self

import numpy as np

from stochopt.engine import Array
from stochopt.engine.showing.expression import Tree
from stochopt.problems.fitting.slopes import axes_in, degree, subtrees, with_slopes
from stochopt.problems.fitting.squares import Squares
from stochopt.problems.fitting.waves import waves_in

_DECADES_IN_BOUNDS = 6
_NEWTON_STEPS = 8


class Guesses:
    def __init__(self, squares: Squares, rng: np.random.Generator) -> None:
        self._squares, self._rng = squares, rng
        self.waves, self._centres = waves_in(squares), _centres(squares)
        self._aim(squares.regression.observed - np.median(squares.regression.observed))

    def aimed_at(self, residuals: Array) -> Self:
        """Guesses that put peaks and steps where these are large, and waves where they swing."""
        aimed = copy(self)
        aimed._aim(np.nan_to_num(residuals))
        return aimed

    def _aim(self, residuals: Array) -> None:
        residuals = residuals / (np.abs(residuals).max() or 1)
        weights = residuals**2 / (residuals @ residuals or 1) + 1 / len(residuals)
        self._row_chances = weights / weights.sum()
        self._peaks = [wave.peaks(residuals) for wave in self.waves]

    def draw(self, count: int, base: Array, axes: Sequence[int]) -> Array:
        """Copies of `base`, with new values for these parameters."""
        points, rng = np.tile(base, (count, 1)), self._rng
        for axis in axes:
            points[:, axis] = self._values(count, axis)
        for wave, (rates, heights) in zip(self.waves, self._peaks, strict=True):
            if wave.axis in axes and heights.any():
                chosen = rng.choice(rates, count, p=heights**4 / (heights**4).sum())
                chosen /= rng.choice([1, 1, 1, 2], count)  # sin² swings twice as fast as sin
                self._offer(points, wave.axis, wave.tuned(points, chosen), 0.7)
        for axis, offset in self._centres.items():
            if axis in axes:
                self._offer(points, axis, self._zero_of(offset, points, axis), 0.6)
        return points

    def _offer(self, points: Array, axis: int, values: Array, share: float) -> None:
        """A share of the points take these values, where the bounds allow."""
        inside = (values > self._squares.lower[axis]) & (values < self._squares.upper[axis])
        taken = inside & (self._rng.random(len(points)) < share)
        points[taken, axis] = values[taken]

    def _values(self, count: int, axis: int) -> Array:
        """Of the likely sizes. Between two bounds, some are spread evenly and some by decades."""
        squares, rng = self._squares, self._rng
        low, high = squares.lower[axis], squares.upper[axis]
        margin = rng.choice([0.5, 1, 1.5, 4], count)
        sizes = 10 ** rng.uniform(squares.least[axis] - margin, squares.most[axis] + margin)
        likely = sizes * rng.choice([1, 1, -1], count)
        inside = (likely > low) & (likely < high)
        if not squares.closed[axis]:
            return np.where(inside, likely, low + sizes if low > -np.inf else high - sizes)
        small = max(-low, high) / 10**_DECADES_IN_BOUNDS
        first, last = np.arcsinh([low / small, high / small])
        by_decades = small * np.sinh(rng.uniform(first, last, count))
        spread = np.where(rng.random(count) < 0.5, rng.uniform(low, high, count), by_decades)
        return np.where(inside & (rng.random(count) < 0.5), likely, spread).clip(low, high)

    def _zero_of(self, offset: Tree, points: Array, axis: int) -> Array:
        """Values of a parameter that put the offset's zero near a row, or just outside the data."""
        rng, count = self._rng, len(points)
        rows = rng.choice(len(self._row_chances), count, p=self._row_chances)
        x = [*points.T]
        for column in self._squares.columns:
            span = np.ptp(column)
            near = column[rows] + span / len(column) * rng.uniform(-0.5, 0.5, count)
            gap = span * 10 ** rng.uniform(-3, 0.5, count)
            beyond = np.where(rng.random(count) < 0.5, column.min() - gap, column.max() + gap)
            x.append(np.where(rng.random(count) < 0.8, near, beyond))
        for _ in range(1 if degree(offset, {axis}) == 1 else _NEWTON_STEPS):
            value, slopes = with_slopes(offset, x, [axis])
            x[axis] = x[axis] - value / slopes[axis]
        return x[axis]


def _centres(squares: Squares) -> dict[int, Tree]:
    """The parameters that place a feature along a column, each with its offset, such as x − m."""
    centres, count = dict[int, Tree](), len(squares.lower)
    for part in subtrees(squares.tree):
        if part[0] != "+":
            continue
        terms = [axes_in(term) for term in part[1:]]
        with_data = {axis for axes in terms if max(axes, default=0) >= count for axis in axes}
        own = [axis for axis in axes_in(part) if axis not in with_data and axis in squares.searched]
        if with_data and own and part is not squares.tree:
            centres[own[0]] = part
    return centres
