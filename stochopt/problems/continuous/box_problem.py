"""What all problems on a box have in common."""

import copy
from typing import Any, Self

import numpy as np

from stochopt.engine import Box, Overlay, Problem, marks
from stochopt.engine.evaluation.incumbent import FeasibleFirst, Incumbent
from stochopt.engine.evaluation.measure import Measure, Restricted
from stochopt.engine.evaluation.repair import Repair, rounding
from stochopt.engine.showing.views import SAMPLED, Backdrop, Plane, View


class BoxProblem(Problem):
    space: Box

    def repair(self) -> Repair | None:
        if self.integers is not None:
            return rounding(self.space, self.integers)
        # CMA-ES is more careful with points that come back as a copy, and seeded runs rely on it.
        return np.copy if self.constraints else None

    def measure(self) -> Measure:
        free = self.constraints is None and self.integers is None
        return Measure(self) if free else Restricted(self, self.constraints)

    def incumbent(self) -> Incumbent:
        constraints = self.constraints
        return FeasibleFirst(self.dim, constraints.handling) if constraints else Incumbent()

    def views(self) -> tuple[View, ...]:
        (left, right), (bottom, top) = [*self.bounds, (-1.0, 1.0)][:2]
        backdrop = SAMPLED if (tree := self.tree()) is None else Backdrop(tree)
        forbidden, equalities = None, ()
        if self.constraints and self.dim == 2:
            forbidden, equalities = self.constraints.trees()
        return (Plane((left, bottom, right, top), backdrop, forbidden, equalities),)

    def scenery(self) -> Overlay:
        walls = {"lower": self.space.lower, "upper": self.space.upper}
        if self.optima is None:
            return Overlay(walls)
        optimum = marks.dots("optima", "optimum", legend="optimum")
        return Overlay(walls | {"optima": self.optima}, (optimum,))

    @property
    def bounds(self) -> list[tuple[float, float]]:
        return self.space.bounds

    def starting_at(self, x0: Any) -> Self:
        moved = copy.copy(self)
        moved.space = self.space.starting_at(x0)
        return moved

    def within(self, box: Box) -> Self:
        """The same function on another box."""
        if box.dim != self.dim:
            raise ValueError(f"{self.name} has {self.dim} coordinates, but the box has {box.dim}.")
        if box.bounds == self.bounds:
            return self
        moved = copy.copy(self)
        moved.space = box
        # A larger box may hold better points, and a smaller one may leave the optimum out.
        smaller = Box(self.bounds).contains(np.array([box.lower, box.upper]))
        if not (smaller and self.optima is not None and box.contains(self.optima)):
            moved.optima = moved.f_opt = None
        return moved

    def __call__(self, x: Any) -> Any:
        """The value at a point of shape (d,), or the values at points of shape (d, n)."""
        x = np.asarray(x, dtype=float)
        if x.shape[:1] != (self.dim,) or x.ndim > 2:
            raise ValueError(
                f"{self.name} takes shape ({self.dim},) or ({self.dim}, n), not {x.shape}."
            )
        with np.errstate(all="ignore"):
            return float(self.peek(x[None])[0]) if x.ndim == 1 else self.peek(x.T)
