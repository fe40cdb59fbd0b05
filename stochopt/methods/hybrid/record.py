"""What the stages share: the best point that any of them has found."""

from math import inf
from typing import Any, TypeVar

import numpy as np

from stochopt.engine import Array, Part

T = TypeVar("T")
HOPELESS = 0.03
"""A stage gives up when what it still gains is below this share of its distance from the record."""


class Record:
    """The best point so far, its value, and the evaluations spent."""

    def __init__(self, point: Array, value: float) -> None:
        self.point, self.value, self.spent = point, value, 1

    def follow(self, stage: Part[T]) -> Part[T]:
        """Run a stage, and note all that it evaluates."""
        answer: Any = None
        while True:
            try:
                item = stage.send(answer)
            except StopIteration as end:
                result: T = end.value
                return result
            answer = yield item
            if isinstance(item, np.ndarray):
                self._note(*answer)

    def _note(self, points: Array, values: Any) -> None:
        self.spent += 1 if points.ndim == 1 else len(points)
        if points.ndim == 2:
            points, values = points[values.argmin()], values.min()
        if values < self.value:
            self.point, self.value = points.copy(), float(values)


def is_hopeless(gain: float, value: float, record: float) -> bool:
    """Whether a stage at this value, which has lately gained so much, will stay behind."""
    return gain < HOPELESS * (value - record) < inf
