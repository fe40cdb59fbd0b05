"""A box whose points have several values, and the order among those: dominance.

A method asks for points by the batch, and is answered with a row of values for each. An undefined
point has +inf in every objective.
"""

import numpy as np

from stochopt.engine.arrays import Array, Mask
from stochopt.engine.spaces.box import Box

MAX_OBJECTIVES = 5
FORBIDDEN = 1e300
"""A point that breaks a constraint gets this and more: the further out, the more."""


class ObjectiveBox(Box):
    name = "objectives"


def dominates(a: Array, b: Array) -> Mask:
    """Row by row: a is worse in no objective, and better in one."""
    return np.logical_and((a <= b).all(axis=-1), (a < b).any(axis=-1))


def undominated(values: Array) -> Mask:
    """The rows that no other dominates. Of equal rows, the first counts."""
    import moocore  # only here, so that no other page waits for it

    return moocore.is_nondominated(values) if len(values) else np.zeros(0, dtype=bool)


def bounded(values: Array) -> Array:
    """The values, clipped so that their differences are finite."""
    return values.clip(-2 * FORBIDDEN, 2 * FORBIDDEN)


def spots(values: Array) -> Array:
    """Places on the objective plane. An undefined or forbidden point has none."""
    first_two = np.asarray(values)[..., :2]
    return np.where(np.abs(first_two) < FORBIDDEN, first_two, np.nan)
