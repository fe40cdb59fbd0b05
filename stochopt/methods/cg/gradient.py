"""The gradient, given or by finite differences, and what the walls allow of a direction."""

from math import nan

import numpy as np

from stochopt.engine import Array, Box, Part

STEP = 1e-6


def gradient_at(box: Box, point: Array, value: float) -> Part[Array]:
    """At the point just evaluated: the user's own gradient if there is one, and it is finite."""
    if box.gradient and np.isfinite(given := (yield from box.gradient(point))).all():
        return given
    return (yield from differences(box, point, value))


def differences(box: Box, point: Array, value: float) -> Part[Array]:
    """Central differences, for 2·d evaluations. Next to a wall or a hole they are one-sided."""
    dim = box.dim
    around, values = yield _probes(box, point)
    f, x, gradient = values.item, around.item, np.empty(dim)
    for axis in range(dim):  # plain floats are faster at this
        run = x(axis, axis) - x(dim + axis, axis)
        gradient[axis] = (f(axis) - f(dim + axis)) / run if run else nan
    if not gradient.dot(gradient) < np.inf:
        sides = ((values - value) / (around - point).sum(axis=1)).reshape(2, dim)
        for fallback in (*sides, 0):
            gradient = np.where(np.isfinite(gradient), gradient, fallback)
    return gradient


def _probes(box: Box, point: Array) -> Array:
    """A step up each axis, and then a step down. Plain floats are faster at this."""
    dim = box.dim
    grains = box.grain.tolist() if isinstance(box.grain, np.ndarray) else [box.grain] * dim
    probes = np.empty((2 * dim, dim))
    probes[:] = point
    for axis, (low, high) in enumerate(box.bounds):
        x, widest = point.item(axis), 10.0 * (high - low)
        scale = abs(x) if abs(x) > 1 else 1.0
        h = STEP * (scale if scale < widest else widest) + grains[axis]
        probes[axis, axis] = high if x + h > high else x + h
        probes[dim + axis, axis] = low if x - h < low else x - h
    return probes


def along_walls(box: Box, point: Array, direction: Array) -> tuple[Array, float]:
    """The direction less its parts that push against a wall, and its largest factor in the box."""
    free, limit = direction, np.inf
    for axis, (low, high) in enumerate(box.bounds):
        x, move = point.item(axis), direction.item(axis)
        room = high - x if move > 0 else x - low
        # A step that was capped at a wall can end a rounding error short of it.
        if room <= 1e-14 * max(high - low, abs(x)):
            free = free.copy()
            free[axis] = 0
        elif move and room / abs(move) < limit:
            limit = room / abs(move)
    return free, limit
