"""The sum of squares, with the residuals measured by the size of the data."""

from typing import Any, NamedTuple

import numpy as np

from stochopt.engine import Array
from stochopt.engine.showing.expression import Tree, evaluator
from stochopt.problems.fitting.regression import Regression
from stochopt.problems.fitting.scales import decades
from stochopt.problems.fitting.slopes import axes_in, linear_axes, with_slopes

RIDGE = 1e-13
"""Added to normal equations with a unit diagonal, so that they can always be solved."""
_SHORT_STEP = 2.0**-12
"""Per whole step of b, the slope of exp(b·year) would overflow long before its value."""
_AT_ONCE = 30_000
"""Numbers in a batch, so that it stays in the processor's cache."""


class Minimum(NamedTuple):
    point: Array
    value: float
    settled: bool


class Squares:
    def __init__(self, regression: Regression) -> None:
        self.regression, self.tree = regression, regression.full_tree
        self._model, self.columns = evaluator(self.tree), [*regression.predictors.values()]
        self.lower, self.upper = np.array([*regression.bounds.values()]).T
        self.closed = np.isfinite(self.upper - self.lower)
        self.least, self.most = decades(regression)
        count = len(self.lower)
        self.linear = linear_axes(self.tree, count)
        self.searched = [k for k in axes_in(self.tree) if k < count and k not in self.linear]
        """The other parameters, as they stand in the model from left to right."""
        self.rows = len(regression.observed)
        self.unit = float(np.abs(regression.observed).max()) or 1.0
        self.rounding = 1e-15 * np.sqrt(self.rows)

    def sizes(self, point: Array) -> Array:
        """What counts as a large change of each parameter."""
        unbounded = np.maximum(np.abs(point), 10**self.most)
        return np.where(self.closed, self.upper - self.lower, unbounded)

    def values(self, points: Array) -> Array:
        return np.fmin(self.regression.totals(points, unit=self.unit), np.inf)

    def value(self, point: Array) -> float:
        return float(self.values(point[None])[0])

    def as_good(self, values: Array | float, best: float, within: float = 1e-7) -> Any:
        """To within a share of the best, or the rounding of the residuals."""
        return (np.sqrt(values) <= np.sqrt(best * (1 + within)) + self.rounding) & (values < np.inf)

    def residuals(self, point: Array) -> Array:
        return (self._model([*point, *self.columns]) - self.regression.observed) / self.unit

    def jacobian(self, point: Array) -> Array:
        return self.linearised(point[None])[1][0].T

    def linearised(self, points: Array) -> tuple[Array, Array]:
        """The residuals by point and row, and their slopes by point, parameter and row."""
        residuals, slopes = self._along(points, [*range(points.shape[1])], _SHORT_STEP)
        slopes[~np.isfinite(slopes)] = 0  # as in 0·log 0, where the model is defined and flat
        return residuals, slopes

    def _along(self, points: Array, axes: list[int], per: float = 1.0) -> tuple[Array, Array]:
        fitted, along = with_slopes(self.tree, [*points.T[..., None], *self.columns], axes, per)
        slopes = np.empty((len(points), len(axes), self.rows))
        for k, axis in enumerate(axes):
            np.divide(along[axis], self.unit * per, out=slopes[:, k])
        return (fitted - self.regression.observed) / self.unit, slopes

    def batches(self, count: int, depth: int) -> list[slice]:
        step = 1 + _AT_ONCE // (self.rows * depth)
        return [slice(at, at + step) for at in range(0, count, step)]

    def completed(self, points: Array) -> tuple[Array, Array]:
        """The points with their linear parameters solved for, and their values."""
        points, values = points.copy(), np.empty(len(points))
        points[:, self.linear] = 0
        for part in self.batches(len(points), 1):
            if self.linear:
                points[part, self.linear], values[part] = self._solved(points[part])
            else:
                values[part] = self.values(points[part])
        return points, np.where(np.isfinite(points).all(axis=1), values, np.inf)

    def slope(self, tree: Tree, point: Array, axis: int) -> Any:
        """Of a part of the model along a parameter or a column: one number, if all rows agree."""
        return np.float64(with_slopes(tree, [*point, *self.columns], [axis])[1][axis])

    def _solved(self, points: Array) -> tuple[Array, Array]:
        rest, basis = self._along(points, self.linear)
        basis, lengths = normalised(basis)
        eye = np.eye(len(self.linear))
        normal = np.nan_to_num(basis @ basis.swapaxes(1, 2)) + RIDGE * eye
        right = -basis @ rest[..., None]
        shares = np.linalg.solve(normal, right)[..., 0]
        low, high = self.lower[self.linear] * lengths, self.upper[self.linear] * lengths
        if (held := (shares < low) | (shares > high)).any():
            # Those that have crossed a bound stay on it, and the others make up for that.
            right = np.where(held[..., None], shares.clip(low, high)[..., None], right)
            shares = np.linalg.solve(np.where(held[..., None], eye, normal), right)[..., 0]
        solved = (shares / lengths).clip(self.lower[self.linear], self.upper[self.linear])
        residuals = rest + ((solved * lengths)[:, None] @ basis)[:, 0]
        return solved, np.fmin(np.einsum("ij,ij->i", residuals, residuals), np.inf)

    def polish(self, start: Array, steps: int) -> Minimum:
        from scipy.optimize import least_squares  # slow to import

        begun = Minimum(start, self.value(start), False)
        # In these units every parameter has the same effect on the curve.
        units = np.minimum(1 / normalised(self.jacobian(start).T)[1], self.sizes(start))
        bounds = np.array([self.lower, self.upper]) / units
        # A distant bound would only distort the trust region.
        bounds = np.where(np.abs(bounds - start / units) < 1e6, bounds, [[-np.inf], [np.inf]])

        def residuals(scaled: Array) -> Array:
            return self.residuals(scaled * units)

        def jacobian(scaled: Array) -> Array:
            return self.jacobian(scaled * units) * units

        try:
            found = least_squares(
                residuals,
                start / units,
                jacobian,
                (bounds[0], bounds[1]),
                x_scale="jac",
                ftol=1e-13,
                xtol=1e-15,
                gtol=None,
                max_nfev=steps,
            )
        except ValueError:  # the model is undefined right beside the start
            return begun
        point = np.clip(found.x * units, self.lower, self.upper)
        ended = Minimum(point, self.value(point), found.status > 0 or found.cost == 0)
        gained = ended.value <= begun.value and np.isfinite(point).all()
        return ended if gained else begun._replace(settled=ended.settled)


def normalised(vectors: Array) -> tuple[Array, Array]:
    """Scaled to length 1 along the last axis, and their lengths, none of which is quite 0."""
    lengths = np.sqrt(np.einsum("...i,...i->...", vectors, vectors))
    # The squares overflow or vanish in the likes of exp(b·year).
    if (extreme := (lengths > 1e140) | (lengths < 1e-140)).any():
        largest = np.abs(vectors[extreme]).max(axis=-1, keepdims=True) + 1e-305
        shrunk = np.linalg.norm(vectors[extreme] / largest, axis=-1)
        lengths[extreme] = np.maximum(shrunk, 1) * largest[:, 0]
    return vectors / lengths[..., None], lengths
