"""Objectives of our own making, built in or typed. They cost nothing to look at."""

from dataclasses import replace
from functools import cache
from threading import Lock
from typing import Any

import numpy as np
from cachetools import LRUCache, cached

from stochopt.engine import Array, Box, Dice, Overlay
from stochopt.engine.problem import Score
from stochopt.engine.showing.expression import Tree, evaluator
from stochopt.engine.spaces.objectives import undominated
from stochopt.problems.objectives.builtin import BuiltIn
from stochopt.problems.objectives.gauge import Gauge
from stochopt.problems.objectives.problem import Objectives, check_count

SIDE, SCATTERED = 101, 2000
"""The survey of a box: a grid of this side in the plane, and otherwise this many points."""


class Written(Objectives):
    """A built-in's trees hold only at d = 2."""

    has_reference = True

    def __init__(
        self, trees: tuple[Tree, ...], box: Box, name: str, built_in: BuiltIn | None = None
    ) -> None:
        super().__init__(box, name)
        self.trees, self.built_in, self.count = trees, built_in, check_count(len(trees))
        self._each = [evaluator(tree) for tree in trees]

    def values(self, points: Array) -> Array:
        x = points.T
        columns = self.built_in.function(x) if self.built_in else [f(x) for f in self._each]
        # A constant formula gives one number.
        return np.column_stack(np.broadcast_arrays(x[0], *columns)[1:]).astype(float)

    @property
    def gauge(self) -> Gauge:
        if published := self._as_published():
            return published.gauge(self.dim)
        return self._survey()[2]

    @property
    def score(self) -> Score:
        meaning = f"The size of what the front dominates, up to the point {self.gauge.text}"
        return Score("hypervolume", "hypervolume", meaning, sign=-1.0, followed=True)

    def true_front(self) -> Array | None:
        published = self._as_published()
        return _true_front(published) if published and published.pareto_set else None

    def _as_published(self) -> BuiltIn | None:
        """The built-in, unless its front may have been changed."""
        own = self.built_in
        if not own or self.constraints or np.min(self.signs) < 0 or self.integers is not None:
            return None
        whole = np.array([own.interval] * self.dim).T
        needed = own.pareto_set(np.array([0.0, 1.0]), self.dim) if own.pareto_set else whole
        within = Box(whole.T).contains(np.array(self.bounds).T)
        return own if within and self.space.contains(needed) else None

    def surveyed_front(self) -> tuple[Array, Array]:
        """The undominated points of a fixed sample of the box, and their minimised values."""
        return self._survey()[:2]

    def _posing(self) -> Any:
        whole = None if self.integers is None else self.integers.tobytes()
        rules = self.constraints and self.constraints.trees()
        return self.name, tuple(self.bounds), self.maximize, self.senses, whole, rules

    @cached(LRUCache(64), key=_posing, lock=Lock())
    def _survey(self) -> tuple[Array, Array, Gauge]:
        """It depends on no seed, so every run and every method has the same reference point."""
        box = self.space
        if self.dim == 2:
            axes = np.linspace(box.lower, box.upper, SIDE).T
            points = np.reshape(np.meshgrid(*axes), (2, -1)).T
        else:
            points = box.sample(Dice(0), SCATTERED)
        with np.errstate(all="ignore"):
            points = self._allowed(repair(points) if (repair := self.repair()) else points)
            values = self.signs * self.values(points)
            finite = np.isfinite(values).all(axis=1)
            points, values = points[finite], values[finite]
            gauge = Gauge.around(values if len(values) else np.zeros((1, len(self.trees))))
        best = undominated(values)
        return points[best], values[best], gauge

    def _allowed(self, points: Array) -> Array:
        """Those that meet the typed constraints or, where next to none can, come nearest."""
        wall, equalities = self.constraints.trees() if self.constraints else (None, ())
        excess = np.zeros(len(points))
        if wall is not None:
            excess += np.maximum(evaluator(wall)(points.T), 0)
        for tree in equalities:
            excess += np.abs(evaluator(tree)(points.T))
        exact = not equalities and (excess == 0).any()
        return points[excess <= (0 if exact else np.sort(excess)[len(points) // 100])]

    def tree(self) -> Tree:
        """A weighted sum, for the shades of the box. A lesson may set the weight."""
        if (self.dim, self.count) != (2, 2):
            return None
        weight = ("variable", "weight")
        first, second = (
            ("neg", tree) if maximised else tree
            for tree, maximised in zip(self.trees, self.senses or (False, False), strict=True)
        )
        return "+", ("*", weight, first), ("*", ("+", 1.0, ("neg", weight)), second)

    def scenery(self) -> Overlay:
        own = super().scenery()
        return replace(own, variables={**own.variables, "weight": 0.5})


@cache
def _true_front(built_in: BuiltIn) -> Array:
    """It is the same in every dimension."""
    assert built_in.pareto_set
    values = np.column_stack(built_in.function(built_in.pareto_set(np.linspace(0, 1, 50_001), 2).T))
    values = values[undominated(values)]
    return values[values[:, 0].argsort()]
