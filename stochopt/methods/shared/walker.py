"""What the methods that start from one point have in common."""

import numpy as np

from stochopt.engine import Array, Box, Dice, Part, Scope, StepKind, marks


def foothold(box: Box, dice: Dice, point: Array) -> Part[tuple[Array, float]]:
    """The start and its value. Where f has none there is no way down, so another is drawn."""
    points, values = yield point[None]
    while values[0] == np.inf:
        yield NO_FOOTHOLD()
        points, values = yield box.sample(dice, 1)
    return points[0], float(values[0])


NO_FOOTHOLD = StepKind(
    "start",
    "No place to start",
    "The point {trial} is forbidden or has no value, so another start is drawn at random.",
    marks=(marks.dots("trial", "rejected", label="no start"),),
    ends_trial=True,
)


def surroundings(v: Scope, centre: Array, radius: Array | float) -> Array:
    """Two corners for Follow to keep in view: a window about the centre, slid into the box."""
    half = np.minimum(radius, (v.upper - v.lower) / 2)
    middle = np.minimum(np.maximum(centre, v.lower + half), v.upper - half)
    return np.array([middle - half, middle + half])
