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
    f, x = values.tolist(), around.item
    # Plain floats are faster at this. Along a fixed coordinate, there is no slope to measure.
    runs = [x(axis, axis) - x(dim + axis, axis) for axis in range(dim)]
    slopes = [(f[axis] - f[dim + axis]) / run if run else nan for axis, run in enumerate(runs)]
    gradient = np.array(slopes)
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
    for axis, (x, (low, high)) in enumerate(zip(point.tolist(), box.bounds, strict=True)):
        h = STEP * min(max(abs(x), 1.0), 10.0 * (high - low)) + grains[axis]
        probes[axis, axis] = high if x + h > high else x + h
        probes[dim + axis, axis] = low if x - h < low else x - h
    return probes


def along_walls(box: Box, point: Array, direction: Array) -> tuple[Array, float]:
    """The direction less its parts that push against a wall, and its largest factor in the box."""
    free, limit = direction, np.inf
    moves = zip(point.tolist(), direction.tolist(), box.bounds, strict=True)
    for axis, (x, move, (low, high)) in enumerate(moves):
        room = high - x if move > 0 else x - low
        # A step that was capped at a wall can end a rounding error short of it.
        if room <= 1e-14 * max(high - low, abs(x)):
            free = free.copy()
            free[axis] = 0
        elif move:
            limit = min(limit, room / abs(move))
    return free, limit
