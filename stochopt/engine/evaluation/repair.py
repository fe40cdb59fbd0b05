"""What is done to a candidate, once its space has admitted it, before it is measured."""

from collections.abc import Callable
from typing import Any

import numpy as np

from stochopt.engine.arrays import Array, Mask
from stochopt.engine.spaces.box import Box

Repair = Callable[[Any], Any]
"""Takes one candidate or rows of them, and leaves its argument as it is."""


def rounding(box: Box, integers: Mask) -> Repair:
    low, high = np.ceil(box.lower), np.floor(box.upper)

    def rounded(points: Array) -> Array:
        return np.where(integers, np.rint(points).clip(low, high) + 0.0, points)

    return rounded
