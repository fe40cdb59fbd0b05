"""What a run would answer if it stopped now."""

from collections.abc import Generator, Sequence
from math import inf, nan
from typing import Any

import numpy as np

from stochopt.engine.arrays import Array
from stochopt.engine.evaluation.constraints import Constraints
from stochopt.engine.evaluation.measure import Standing

PATIENCE_PER_DIM = 1000
"""Evaluations without nearing the feasible region, after which it is taken to be empty."""

Closing = Generator[Any, None, str | None]
"""It yields batches and steps, and may return a reason to doubt the answer."""


class Incumbent:
    """The best point so far. A subclass may rank otherwise, or keep more than one."""

    hopeless = False
    """True ends the run, because there seems to be no feasible point."""

    def __init__(self) -> None:
        self.history: list[tuple[int, float]] = []
        """The evaluation and the minimised value at which each new best was found."""
        self.forget()

    def forget(self) -> None:
        """The landscape has changed."""
        self.x: Any = None
        self.value = inf
        self.bar = nan
        """Values from this up need not be offered. While it is NaN, all must be."""

    def offer(self, count: int, point: Any, value: Any, detail: Any) -> bool:
        """Consider evaluation number `count`, and say whether there is something new to show."""
        if value >= self.bar:
            return False
        self.x, self.value, self.bar = point.copy(), value, value
        self.history.append((count, value))
        return True

    def offer_all(
        self, before: int, points: Any, values: Array, details: Sequence[Any] | None
    ) -> None:
        bar = self.bar
        for row, value in enumerate(values.tolist()):
            if not value >= bar:
                self.offer(before + row + 1, points[row], value, details and details[row])
                bar = self.bar

    def advise(self, count: int, points: Any) -> None:
        """Note the points that the method recommends. Only a noisy run has a use for them."""

    def closing(self, left: int, early: bool, finished: bool) -> Closing | None:
        """The stage that follows the search, if there is one. It may spend `left` evaluations.

        The search may have ended `early`, and its method may have `finished` by itself.
        """
        return None

    def vetted(self, entries: dict[str, Any]) -> dict[str, Any]:
        """Those of the method's entries for the result that can be trusted."""
        return entries

    @property
    def benchmark(self) -> float:
        """A forbidden point has to beat this value to cast doubt on the answer."""
        return self.value

    def opening(self) -> dict[str, Any]:
        """The picture's variables before there is anything to show."""
        return {}

    def shown(self) -> dict[str, Any]:
        return {"best": self.x, "f_best": self.value}

    def report(self) -> dict[str, Any]:
        """Further entries for the result."""
        return {}

    def scores(self) -> list[tuple[int, float]]:
        """For a `Score` that is followed: each evaluation at which it was taken, and its value."""
        return []

    def failure(self, count: int) -> str | None:
        """The message for a run that has found no feasible point, or None if it has found one."""
        return None


class FeasibleFirst(Incumbent):
    """A feasible point ranks above any other, and infeasible ones rank by their violation."""

    def __init__(self, dim: int, constraints: Constraints) -> None:
        super().__init__()
        self.violation = 0.0
        self._dim, self._constraints = dim, constraints
        self._nearer_at, self._nearest = 0, inf

    def offer(self, count: int, point: Any, value: float, detail: Standing) -> bool:
        if detail.violation < 0.99 * self._nearest:
            self._nearer_at, self._nearest = count, detail.violation
        if self._nearest and count - self._nearer_at >= PATIENCE_PER_DIM * self._dim:
            self.hopeless = True
        if self.x is not None and detail >= (self.violation, self.value):
            return False
        self.x, (self.violation, self.value) = point.copy(), detail
        if not self.violation:
            self.history.append((count, self.value))
        return not self.violation

    def opening(self) -> dict[str, Any]:
        return {"best": np.full(self._dim, np.nan), "f_best": inf}

    def report(self) -> dict[str, Any]:
        return {"violation": self.violation}

    def failure(self, count: int) -> str | None:
        if not self.violation:
            return None
        handling, advice = self._constraints.handling, ""
        if handling == "barrier":
            advice = ", or too few for a barrier: try a penalty"
        elif handling == "feasible-first" and any(c.has_equality for c in self._constraints.each):
            advice = ", or too few for ranking to find: an equality needs a penalty"
        advice += ", or the penalty's weight is too small" * bool(self._constraints.weight)
        return f"No feasible point was found in {count:,} tries. There may be none{advice}."
