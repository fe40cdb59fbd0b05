"""Constraints on a point, and the three ways of holding a method to them."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

import numpy as np

from stochopt.engine.arrays import Array
from stochopt.engine.showing.expression import Tree

Handling = Literal["barrier", "penalty", "feasible-first"]

EQUALITY_TOLERANCE = 1e-4


class Constraint(NamedTuple):
    """lower ≤ fun(x) ≤ upper, entry by entry. Equal limits make an equality."""

    fun: Callable[[Array], Any]
    lower: Any
    upper: Any
    tree: Tree = None

    @property
    def has_equality(self) -> bool:
        return bool(np.any(self.lower == self.upper))

    def values(self, point: Array) -> Array:
        return np.asarray(self.fun(point.copy()), dtype=float).reshape(-1)

    def violations(self, point: Array, unit: Array | float = 1.0) -> Array:
        value = self.values(point)
        excess = np.fmax(np.fmax(self.lower - value, value - self.upper), 0)
        if (equal := self.lower == self.upper) is not False:
            excess[equal & (excess <= EQUALITY_TOLERANCE * unit)] = 0
        excess[np.isnan(value)] = np.inf
        return excess


@dataclass(frozen=True)
class Constraints:
    each: tuple[Constraint, ...]
    handling: Handling = "barrier"
    weight: float | None = None
    """Of a penalty, per unit of mean violation. None has it chosen, and raised if need be."""

    @property
    def projected(self) -> bool:
        """The automatic penalty first moves a point onto the equalities, if it can."""
        automatic = self.handling == "penalty" and self.weight is None
        return automatic and any(each.has_equality for each in self.each)

    def violation(self, point: Array) -> float:
        """The mean over all constraints; zero if the point is feasible."""
        violations = np.concatenate([each.violations(point) for each in self.each])
        return float(violations.sum()) / len(violations)

    def trees(self) -> tuple[Tree, tuple[Tree, ...]]:
        """What can be drawn: a tree that is positive on forbidden ground, and the equalities."""
        typed = [each for each in self.each if each.tree is not None]
        walls = [each.tree for each in typed if not each.has_equality]
        equalities = tuple(each.tree for each in typed if each.has_equality)
        return ("max", *walls) if walls[1:] else next(iter(walls), None), equalities
