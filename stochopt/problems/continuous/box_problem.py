"""What all problems on a box have in common."""

import copy
from typing import Any, Self

import numpy as np

from stochopt.engine import Array, Box, Dice, Overlay, Problem, marks
from stochopt.engine.evaluation.constraints import Constraints
from stochopt.engine.evaluation.incumbent import FeasibleFirst, Incumbent
from stochopt.engine.evaluation.measure import Measure, Restricted
from stochopt.engine.evaluation.penalty import LURED, PROBES
from stochopt.engine.evaluation.projection import Projection
from stochopt.engine.evaluation.repair import Repair, rounding
from stochopt.engine.problem import Ending
from stochopt.engine.showing.views import SAMPLED, Backdrop, Plane, View


class BoxProblem(Problem):
    space: Box
    reports_plateau = True
    axes = Plane.axes
    """Their names. Those that have their own are taken to be in different units."""
    pivot: Array | None = None
    """The point about which it can be rotated."""
    shield: Constraints | None = None
    """Those of the constraints outside which the function is never called, even for a penalty."""

    def repair(self) -> Repair | None:
        rounded = None if self.integers is None else rounding(self.space, self.integers)
        if self.constraints and self.constraints.projected:
            movable = np.ones(self.dim, bool) if self.integers is None else ~self.integers
            project = Projection(self.constraints.each, self.space, movable, inequalities=False)
            return (lambda points: project(rounded(points))) if rounded else project
        # CMA-ES is more careful with points that come back as a copy, and seeded runs rely on it.
        return rounded or (np.copy if self.constraints else None)

    def measure(self) -> Measure:
        free = self.constraints is None and self.integers is None
        objective = _Shielded(self, self.shield) if self.shield else self
        measure = Measure(self) if free else Restricted(objective, self.constraints)
        if measure.penalty:
            probes = self.space.sample(Dice(0), PROBES)
            if self.integers is not None:
                probes = rounding(self.space, self.integers)(probes)
            measure.penalty.gauge(probes)
        return measure

    def incumbent(self) -> Incumbent:
        constraints = self.constraints
        return FeasibleFirst(self.dim, constraints) if constraints else Incumbent()

    def ending(self, result: dict[str, Any]) -> Ending | None:
        if LURED not in result["message"] or self.found(result["fun"]):
            return None
        return Ending("On forbidden ground", f"The best allowed is {self.best_template}.", {})

    def views(self) -> tuple[View, ...]:
        # A missing or a fixed coordinate still needs some room in the picture.
        axes = [*self.bounds, (0.0, 0.0)][:2]
        (left, right), (bottom, top) = [(a, b) if a < b else (a - 1, b + 1) for a, b in axes]
        backdrop = SAMPLED if (tree := self.tree()) is None else Backdrop(tree)
        forbidden, equalities = None, ()
        if self.constraints and self.dim == 2:
            forbidden, equalities = self.constraints.trees()
        box, unlike = (left, bottom, right, top), self.axes != Plane.axes
        return (Plane(box, backdrop, forbidden, equalities, self.axes, unlike=unlike),)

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


class _Shielded:
    """The problem's function, undefined wherever the shield is violated."""

    def __init__(self, problem: Problem, shield: Constraints) -> None:
        self._problem, self._shield = problem, shield
        self.sign = problem.sign

    def peek(self, points: Array) -> Array:
        return self._problem.peek(points)

    def value(self, point: Array) -> float:
        return np.nan if self._shield.violation(point) else self._problem.value(point)

    def values(self, points: Array) -> Array:
        return np.array([self.value(point) for point in points])
