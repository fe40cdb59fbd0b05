"""The roulette wheel: draw an index with a chance in proportion to its weight.

Any weights make a valid wheel. Negative and undefined ones count as zero, infinite ones share
the whole wheel, and if none is positive all have the same chance.
"""

from bisect import bisect_right
from itertools import accumulate
from math import inf
from typing import Unpack

import numpy as np

from stochopt.engine import Array, Chart, Dice, Indices, marks
from stochopt.engine.showing.marks import Style

# Below this total, pointer × total could round up to the rim and pick an empty sector.
_LEAST_TOTAL = 1e-300


def shares_of(weights: Array | list[float]) -> Array:
    """The chance of each index."""
    sizes = np.fmax(weights, 0.0)
    largest = sizes[sizes.argmax()]
    sizes = sizes / largest if 0 < largest < inf else (sizes == largest).astype(float)
    return np.asarray(sizes / sizes.sum())


def edges_of(weights: Array | list[float]) -> list[float]:
    """Where each sector ends. A list is fastest."""
    sizes = weights if isinstance(weights, list) else weights.tolist()
    edges = list(accumulate(sizes))
    if not (_LEAST_TOTAL < edges[-1] < inf and min(sizes) >= 0):
        edges = shares_of(sizes).cumsum().tolist()
    return edges


def spin(edges: list[float], dice: Dice) -> tuple[int, float]:
    """One draw: the index, and where in [0, 1) the pointer stopped."""
    pointer = dice.random()
    return bisect_right(edges, pointer * edges[-1]), pointer


def spin_many(weights: Array, dice: Dice, count: int) -> tuple[Indices, Array]:
    """`count` independent draws: the indices, and where the pointer stopped for each."""
    edges = np.fmax(weights, 0.0).cumsum()
    if not _LEAST_TOTAL < edges[-1] < inf:
        edges = shares_of(weights).cumsum()
    pointers = dice.rng.random(count)
    return edges.searchsorted(pointers * edges[-1], side="right"), pointers


# How a spin is shown


def wheel_panel(title: str, pointer: str = "pointer", **style: Unpack[Style]) -> Chart:
    """A step's `panel`. Its `derive` sets the variable `shares` with `shares_of`.

    `labels` names the sectors and `group` colours them. Several pointers may be shown at once.
    """
    return Chart(title, (marks.wheel("shares", pointer, **style),), x="", axes=False)
