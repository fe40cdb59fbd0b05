"""Levenberg–Marquardt from many starts at once, as whole arrays.

`least_squares` takes one start, and spends most of a small fit's time between its steps.
"""

import numpy as np

from stochopt.engine import Array
from stochopt.problems.fitting.squares import RIDGE, Squares, normalised


def descend(squares: Squares, starts: Array, steps: int, best: float) -> tuple[Array, Array]:
    """Where they end, and their values. One that is too slow to catch up with the best stops."""
    points, values = squares.completed(starts)
    damping = np.full(len(points), 1e-2)
    moving = np.flatnonzero(values < np.inf)
    for step in range(steps):
        if not len(moving):
            break
        parts = squares.batches(len(moving), len(squares.lower))
        moved = [_moved(squares, points[moving[k]], damping[moving[k]]) for k in parts]
        trials, tried = squares.completed(np.concatenate(moved))
        gains = values[moving] - tried
        better = gains > 0
        points[moving[better]], values[moving[better]] = trials[better], tried[better]
        damping[moving] *= np.where(better, 0.2, 8)
        lag = values[moving] - min(best, values.min())
        level = np.abs(gains) <= 1e-9 * values[moving] + squares.rounding**2
        hopeless = better & (gains < 0.01 * lag) & (step > 3)
        moving = moving[~(level | hopeless | (damping[moving] > 1e4))]
    return points, values


def _moved(squares: Squares, points: Array, damping: Array) -> Array:
    residuals, slopes = squares.linearised(points)
    slopes, lengths = normalised(slopes)
    downhill = -(slopes @ residuals[..., None])[..., 0]
    free = np.where(downhill < 0, points > squares.lower, points < squares.upper)
    eye = np.eye(points.shape[1])
    normal = slopes @ slopes.swapaxes(1, 2) * (free[:, None] & free[..., None]) + RIDGE * eye
    # The linear parameters follow freely, so only what they cannot make up for is damped.
    linear, curvature = squares.linear, np.diagonal(normal, axis1=1, axis2=2)
    shared = normal[:, linear]
    curvature = curvature - (shared * np.linalg.solve(shared[..., linear], shared)).sum(axis=1)
    normal += (damping[:, None] * np.abs(curvature))[..., None] * eye
    step = np.linalg.solve(normal, (downhill * free)[..., None])[..., 0] / lengths
    return np.clip(points + step, squares.lower, squares.upper)
