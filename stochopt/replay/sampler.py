"""Calls a user's own functions for a picture, but only if the run has shown them to be quick."""

from collections.abc import Callable
from functools import cached_property
from math import inf
from time import perf_counter
from typing import Any

import numpy as np
from cachetools import LRUCache

from stochopt.engine import Array
from stochopt.engine.evaluation.repair import rounding

SIZES = (121, 61, 41)
"""Points along a side of the grid. The largest that is quick enough is used."""
SUGGESTED = 11
SECONDS = 1.5
"""What a grid may be expected to take. One that takes twice as long is given up."""
_UNITS = (("days", 86_400), ("hours", 3600), ("minutes", 60))


class Stopwatch:
    """Stands in for a function of a point, or of points as columns."""

    def __init__(self, fun: Callable[[Any], Any]) -> None:
        self.__wrapped__ = fun
        self._calls = self._points = 0
        self._seconds, self._slowest = 0.0, (0.0, 0)

    def __call__(self, x: Any) -> Any:
        start = perf_counter()
        returned = self.__wrapped__(x)
        seconds, points = perf_counter() - start, x.shape[1] if x.ndim == 2 else 1
        self._calls += 1
        self._points += points
        self._seconds += seconds
        if seconds > self._slowest[0]:
            self._slowest = seconds, points
        return returned

    @property
    def per_point(self) -> float:
        """In seconds, and without the slowest call, which may have imported or compiled."""
        seconds, points = self._slowest if self._calls > 2 else (0, 0)
        return (self._seconds - seconds) / (self._points - points) if self._points else inf

    @property
    def batch(self) -> int:
        """The points that a call usually had."""
        return max(1, round(self._points / max(self._calls, 1)))


class Sampler:
    """Our own functions have no stopwatch, and cost nothing worth counting."""

    def __init__(
        self, objective: Stopwatch | None = None, constraints: tuple[Stopwatch, ...] = ()
    ) -> None:
        self._objective, self._constraints = objective, constraints
        self.asked: int | None = None
        """The size that the user has asked for, whatever it costs."""
        self._too_slow = False
        self._slices: LRUCache[bytes, dict[bytes, float]] = LRUCache(4)
        self._violations: dict[bytes, float] = {}

    @cached_property
    def _costs(self) -> tuple[float, float]:
        """Of a point's value and of its constraints, as the run left them."""
        rules = sum(each.per_point for each in self._constraints)
        return self._objective.per_point + rules if self._objective else 0.0, rules

    @property
    def size(self) -> int:
        """Of the landscape's grid; 0 for none."""
        if self.asked is not None:
            return self.asked
        return 0 if self._too_slow else _affordable(self._costs[0])

    @property
    def note(self) -> str:
        """For a picture without a landscape."""
        calls, seconds = SUGGESTED**2, SUGGESTED**2 * self._costs[0]
        unit, length = next(((u, n) for u, n in _UNITS if seconds >= 2 * n), ("seconds", 1))
        wait = f", {seconds / length:,.0f} {unit}" if 2 <= seconds < inf else ""
        return f"trace.sample({SUGGESTED}) adds the landscape: {calls} calls{wait}"

    def values(self, problem: Any, points: Array) -> Array | None:
        """On a slice through the box. None if f turns out slower than the run has shown."""
        if not self._objective:
            return np.asarray(problem.peek(points))
        # f gets only such points as a run could give it.
        points = problem.space.clip(points)
        if problem.integers is not None:
            points = rounding(problem.space, problem.integers)(points)
        rules = problem.constraints
        wall = rules if rules and rules.handling == "barrier" else problem.shield

        def evaluate(batch: Array) -> Any:
            if not wall:
                return problem.peek(batch)
            values = np.full(len(batch), np.nan)
            if (allowed := np.array([not wall.violation(point) for point in batch])).any():
                values[allowed] = problem.peek(batch[allowed])
            return values

        known = self._slices.setdefault(points[0, 2:].tobytes(), {})
        seconds = 2 * SECONDS if self.asked is None else inf
        values = _recalled(evaluate, points, known, self._objective.batch, seconds)
        self._too_slow = values is None
        return values

    def violations(self, problem: Any) -> tuple[Array, Array, Array] | None:
        """x, y and the mean violation over a box of two coordinates, if that is quick."""
        if not (size := _affordable(self._costs[1], (81, SIZES[-1]))):
            return None
        x, y = (np.linspace(low, high, size) for low, high in problem.bounds)
        points = np.reshape(np.meshgrid(x, y), (2, -1)).T

        def evaluate(batch: Array) -> Any:
            return map(problem.constraints.violation, batch)

        seconds = 2 * SECONDS if self._constraints else inf
        if (values := _recalled(evaluate, points, self._violations, 1, seconds)) is None:
            self._costs = self._costs[0], inf
            return None
        return x, y, values.reshape(size, size)


def _affordable(per_point: float, sizes: tuple[int, ...] = SIZES) -> int:
    return next((size for size in sizes if size**2 * per_point <= SECONDS), 0)


def _recalled(
    evaluate: Callable[[Array], Any],
    points: Array,
    known: dict[bytes, float],
    batch: int,
    seconds: float,
) -> Array | None:
    """No point is evaluated twice, not even after an interrupt. None if the time runs out."""
    keys = [point.tobytes() for point in points]
    rows = [*{key: row for row, key in enumerate(keys) if key not in known}.values()]
    deadline = perf_counter() + seconds
    for start in range(0, len(rows), batch):
        if perf_counter() > deadline:
            return None
        part = rows[start : start + batch]
        known.update(zip([keys[row] for row in part], evaluate(points[part]), strict=True))
    return np.array([known[key] for key in keys])
