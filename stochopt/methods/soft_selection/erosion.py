"""Erosion: fit Gaussians to a trapped population, and subtract them from the fitness for good."""

from collections import deque

import numpy as np

from stochopt.engine import Array, Box, Indices, Part
from stochopt.methods.soft_selection.erosion_steps import ERODE, FIT, SPLIT, TRAP
from stochopt.methods.soft_selection.gaussians import GaussianSum, exponents_of, heights_at
from stochopt.methods.soft_selection.options import ErosionOptions


def trapped(history: deque[float], fitness: Array, band: float) -> Part[bool]:
    """Note the best fitness. Is it positive, and about what it was a full window ago?"""
    now = float(fitness.max())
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
    mean, deviations = moments(points[members])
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
    mean = points.sum(axis=0) / len(points)
    return mean, np.sqrt(((points - mean) ** 2).sum(axis=0) / len(points))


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

    solved = milp(
        -heights.sum(axis=0),
        constraints=LinearConstraint(heights, ub=fitness),
        bounds=Bounds(0, limits),
        options={"presolve": False},
    )
    return np.zeros(len(limits)) if solved.x is None else np.fmax(solved.x, 0)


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
        # A Gaussian for each cluster, with its mean and its deviation along each axis.
        centres, deviations = np.stack([moments(shares[each]) for each in clusters], axis=1)
        deviations = np.fmax(deviations, self.options.min_deviation)
        yield FIT(centres=box.lower + centres * box.width, deviations=deviations * box.width)

        # A linear programme weighs them so that they remove most fitness, but leave none below 0.
        heights = heights_at(shares, exponents_of(centres, deviations))
        weights = deepest_weights(heights, fitness)
        used = weights > 0
        self.worn.add(centres[used], deviations[used], weights[used])
        left = np.fmax(fitness - heights.dot(weights), 0)
        yield ERODE(weights=weights, fitness=left)
        return left

    def _in_shares(self, points: Array) -> Array:
        return (points - self.box.lower) / self.box.width
