"""Three hills with saddles between them, after the experiment in Orzechowski's paper."""

from typing import Any

import numpy as np

from stochopt.engine import Array, Box
from stochopt.problems.continuous.box_problem import BoxProblem
from stochopt.problems.continuous.landscape import Static

HILLS = ((1.0, 3.0, 3.0), (1.5, 6.5, 3.5), (2.0, 5.0, 6.5))
"""The height and the centre of each."""
START = Box([(0, 1), (0, 1)])

_HEIGHTS, _XS, _YS = np.array(HILLS).T


def three_peaks(point: Array) -> Any:
    x, y = point[..., None]
    return np.exp(-((x - _XS) ** 2 + (y - _YS) ** 2) / 2).dot(_HEIGHTS)


def _summit() -> Array:
    """The other hills' slopes draw the top a little off the highest one's centre."""
    centres = np.column_stack([_XS, _YS])
    top = centres[_HEIGHTS.argmax()]
    for _ in range(20):  # where the gradient is zero, the point is this mean of the centres
        pulls = _HEIGHTS * np.exp(-((top - centres) ** 2).sum(axis=1) / 2)
        top = pulls.dot(centres) / pulls.sum()
    return top


class _StartsInACorner(Static):
    def build(self, box: Box, shift: Array | None, parameters: Any) -> BoxProblem:
        if box.contains(np.array([START.lower, START.upper])):
            box = Box(box.bounds, start_region=START)
        problem = super().build(box, shift, parameters)
        problem.near = 0.01  # the task is to find the highest hill, not to measure it
        return problem


THREE_PEAKS = _StartsInACorner(
    "three-peaks",
    "Three peaks",
    box=((0, 10), (0, 10)),
    dims=(2, 2),
    function=three_peaks,
    formula=" + ".join(f"{h} exp(-((x - {x})^2 + (y - {y})^2)/2)" for h, x, y in HILLS),
    latex=r"\sum_{k=1}^3 h_k \, e^{-\lVert \mathbf x - \mathbf c_k \rVert^2 / 2}",
    note="To be maximised. A search starts in the corner, next to the lowest of the three hills.",
    optima=(tuple(_summit().tolist()),),
    f_opt=float(three_peaks(_summit())),
    maximize=True,
)
