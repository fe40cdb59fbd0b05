"""What a run would answer now: of all the feasible points evaluated, those that none dominates."""

from collections.abc import Sequence
from math import inf, nan
from typing import Any

import numpy as np

from stochopt.engine import Array
from stochopt.engine.evaluation.incumbent import FeasibleFirst, Incumbent
from stochopt.engine.evaluation.measure import Standing
from stochopt.engine.spaces.objectives import spots, undominated

MOST_DRAWN = 200
"""A picture has room for this many. A larger front is thinned, and redrawn less often."""
GROWTH, WATCHED_GROWTH = 1.05, 1.01
"""Points wait until the run is this much longer, so sorting costs little more than the run."""


class Archive(Incumbent):
    bar = nan

    def __init__(self, problem: Any) -> None:
        self.history = []
        self._problem = problem
        self._first = FeasibleFirst(problem.dim, problem.constraints)
        """Stands in until there is a feasible point with values."""
        self._points, self._values = np.empty((0, problem.dim)), np.empty((0, 2))
        self._waiting: list[tuple[Array, Array]] = []
        self._count = 0
        self._scores: list[tuple[int, float]] = []
        self._scored_at = 0

    @property
    def x(self) -> Array:
        self._sort()
        return self._points if len(self._points) else self._first.x[None]

    @property
    def value(self) -> Array:  # type: ignore[override]
        self._sort()
        return self._values if len(self._values) else np.full((1, self._problem.count or 2), inf)

    def offer_all(
        self, before: int, points: Array, values: Array, details: Sequence[float] | None
    ) -> None:
        self._admit(before, points, values, details)
        if self._count >= GROWTH * self._scored_at and self._problem.has_reference:
            self._score()

    def offer(self, count: int, point: Array, value: Any, detail: float | None) -> bool:
        """Only a watched run offers its points one by one."""
        few = 0 < len(self._values) <= MOST_DRAWN
        if few and (self._values <= value).all(axis=1).any():
            self._count = count
            return False
        self._admit(count - 1, point[None], np.array([value]), [detail or 0.0])
        if due := bool(self._waiting) and (few or count >= WATCHED_GROWTH * self._scored_at):
            self._score()
        return due

    def _admit(
        self, before: int, points: Array, values: Array, violations: Sequence[float] | None
    ) -> None:
        self._count = before + len(points)
        broken = np.array(violations or [0.0] * len(points))
        usable = np.isfinite(values).all(axis=1) & (broken == 0)
        if self._first.violation or self._first.value == inf:
            for row, point in enumerate(points):
                own = 0.0 if usable[row] else inf
                self._first.offer(before + row + 1, point, own, Standing(float(broken[row]), own))
            self.hopeless = self._first.hopeless
        if usable.any():
            self._waiting.append((points[usable], values[usable]))

    def _sort(self) -> None:
        """Merge the waiting points into the front, in the order of the first objective."""
        if not self._waiting:
            return
        parts = [(self._points, self._values)] * bool(len(self._points)) + self._waiting
        points, values = map(np.concatenate, zip(*parts, strict=True))
        kept = undominated(values).nonzero()[0]
        kept = kept[np.lexsort(values[kept].T[::-1])]
        self._points, self._values, self._waiting = points[kept], values[kept], []

    def _score(self) -> None:
        self._sort()
        volume = self._problem.gauge.hypervolume(self._values) if len(self._values) else 0.0
        self._scores.append((self._count, volume))
        self._scored_at = self._count

    def scores(self) -> list[tuple[int, float]]:
        return self._scores

    def report(self) -> dict[str, Any]:
        problem, entries = self._problem, dict[str, Any]()
        if problem.has_reference:
            self._score()
            reference = problem.signs * problem.gauge.reference + 0.0
            entries = {"hypervolume": self._scores[-1][1], "reference": reference}
        return entries | (self._first.report() if problem.constraints else {})

    def failure(self, count: int) -> str | None:
        return self._first.failure(count)

    def opening(self) -> dict[str, Any]:
        return self._problem.picture(self._points, self._values, 0.0)

    def shown(self) -> dict[str, Any]:
        return self._problem.picture(self._points, self._values, self._scores[-1][1])


def thinned(points: Array, values: Array) -> tuple[Array, Array]:
    """At most `MOST_DRAWN` of a sorted front, with both its ends, as places in the two views."""
    rows = np.linspace(0, len(points) - 1, min(len(points), MOST_DRAWN)).round().astype(int)
    return points[rows, :2], spots(values[rows])
