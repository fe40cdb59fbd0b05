"""Erosion: fit Gaussians to a trapped population, and subtract them from the fitness for good."""

from collections import deque

import numpy as np

from stochopt.engine import Array, Box, Indices, Part
from stochopt.methods.soft_selection.erosion_steps import ERODE, FIT, SPLIT, TRAP
from stochopt.methods.soft_selection.gaussians import GaussianSum, exponents_of, heights_at
from stochopt.methods.soft_selection.options import ErosionOptions


def trapped(history: deque[float], fitness: Array, band: float) -> Part[bool]:
    """Note the best fitness. Is it positive, and about what it was a full window ago?"""
    now = float(fitness[fitness.argmax()])
    history.append(now)
    if len(history) != history.maxlen:
        return False
    then = history[0]
    stuck = now > 0 and abs(now - then) <= band * then
    yield TRAP(stuck=stuck, history=history.copy())
    return stuck


def crunch(points: Array, members: Indices, size: float) -> Part[list[Indices]]:
    """Split the members at the mean of their widest axis, until every group is narrow enough."""
    if len(members) == 1:
        return [members]
    mean, deviations = moments(points.take(members, axis=0))
    axis = deviations.argmax()
    if deviations[axis] < size:
        return [members]
    above = points[members, axis] > mean[axis]
    yield SPLIT(members=members, above=above, axis=axis, spread=deviations[axis])
    lower = yield from crunch(points, members[~above], size)
    upper = yield from crunch(points, members[above], size)
    return lower + upper


def moments(points: Array) -> tuple[Array, Array]:
    """The mean and the standard deviation along each axis."""
    mean = np.add.reduce(points) / len(points)
    return mean, np.sqrt(np.add.reduce((points - mean) ** 2) / len(points))


def moments_of_each(points: Array, clusters: list[Indices]) -> tuple[Array, Array]:
    """The same with a row per cluster, all at once."""
    averaging = np.zeros((len(clusters), len(points)))
    for row, members in zip(averaging, clusters, strict=True):
        row[members] = 1 / len(members)
    means = averaging.dot(points)
    return means, np.sqrt(averaging.dot((points - means[averaging.argmax(axis=0)]) ** 2))


def deepest_weights(heights: Array, fitness: Array) -> Array:
    """The α ≥ 0 that removes the most fitness in all, while heights · α ≤ fitness for each member.

    `heights` has a row per member and a column per Gaussian.
    """
    # The solver's tolerances are absolute, so it gets numbers of about 1.
    columns, unit = np.fmax(heights.max(axis=0), 1e-300), fitness.max()
    heights, fitness = heights / columns, fitness / unit
    # Alone, each Gaussian could go no deeper than this.
    limits = np.where(heights > 1e-9, fitness[:, None] / np.fmax(heights, 1e-9), 1).min(axis=0)
    usable = limits > 0
    if np.count_nonzero(usable) > 1:
        limits[usable] = _solve(heights[:, usable], fitness, limits[usable])
    return np.nan_to_num(limits * unit / columns)


def _solve(heights: Array, fitness: Array, limits: Array) -> Array:
    # SciPy takes half a second to import, so it waits until it is needed.
    from scipy.optimize import Bounds, LinearConstraint, milp
    from scipy.sparse import csc_array

    # Left to SciPy, packing the columns would take a third as long as solving.
    rows, columns = heights.shape
    indices = np.tile(np.arange(rows, dtype=np.int32), columns)
    starts = rows * np.arange(columns + 1, dtype=np.int32)
    packed = csc_array((heights.T.ravel(), indices, starts), shape=heights.shape)
    solved = milp(
        -heights.sum(axis=0),
        constraints=LinearConstraint(packed, ub=fitness),
        bounds=Bounds(0, limits),
        options={"presolve": False},
    )
    return np.zeros(columns) if solved.x is None else np.fmax(solved.x, 0)


class Erosion:
    """All Gaussians subtracted so far. It works in shares of the box."""

    def __init__(self, box: Box, options: ErosionOptions) -> None:
        self.box, self.options = box, options
        self.worn = GaussianSum(box.dim)

    def depth(self, points: Array) -> Array:
        """How much fitness has been worn away at each point."""
        return self.worn(self._in_shares(points))

    def erode(self, points: Array, fitness: Array) -> Part[Array]:
        """Wear down the ground under the members, and return the fitness that they have left."""
        box, shares = self.box, self._in_shares(points)
        clusters = yield from crunch(shares, np.arange(len(points)), self.options.cluster)
        centres, deviations = moments_of_each(shares, clusters)
        deviations = np.fmax(deviations, self.options.min_deviation)
        yield FIT(centres=box.lower + centres * box.width, deviations=deviations * box.width)

        heights = heights_at(shares, exponents_of(centres, deviations))
        weights = deepest_weights(heights, fitness)
        used = weights > 0
        self.worn.add(centres[used], deviations[used], weights[used])
        left = np.fmax(fitness - heights.dot(weights), 0)
        yield ERODE(weights=weights, fitness=left)
        return left

    def _in_shares(self, points: Array) -> Array:
        return (points - self.box.lower) / self.box.width
