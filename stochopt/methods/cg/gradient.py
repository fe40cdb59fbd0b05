"""The gradient, given or by finite differences, and what the walls allow of a direction."""

from math import isfinite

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
    d = box.dim
    around, values = yield probes(box, point)
    gradient = (values[:d] - values[d:]) / (around[:d] - around[d:]).diagonal()
    if not isfinite(gradient.dot(gradient)):
        forward, backward = ((values - value) / (around - point).sum(axis=1)).reshape(2, d)
        for fallback in (forward, backward, 0):
            gradient = np.where(np.isfinite(gradient), gradient, fallback)
    return gradient


def probes(box: Box, point: Array, step: float = STEP) -> Array:
    """A step h up each axis, and then a step down. On whole numbers h is at least 1."""
    d = box.dim
    grains = box.grain.tolist() if isinstance(box.grain, np.ndarray) else [box.grain] * d
    around = np.full((2 * d, d), point, dtype=float)
    for axis, (x, (low, high)) in enumerate(zip(point.tolist(), box.bounds, strict=True)):
        h = step * min(max(abs(x), 1, (high - low) / 1000), 10 * (high - low)) + grains[axis]
        around[axis, axis], around[d + axis, axis] = min(x + h, high), max(x - h, low)
    return around


def side_scales(box: Box) -> Array:
    """Each side as a share of the longest, in whole powers of ten, so that like sides have 1.

    In these units, a coordinate in millionths moves as readily as one in millions.
    """
    shares = np.maximum(box.width / box.width.max(), 1e-100)
    return np.asarray(10 ** np.trunc(np.log10(shares)))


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
