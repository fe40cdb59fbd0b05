"""Evaluation on a method's behalf, within the budget: repair, then measure, then the incumbent."""

from collections.abc import Callable
from dataclasses import dataclass
from math import inf
from typing import Any, Protocol

import numpy as np

from stochopt.engine.arrays import Array
from stochopt.engine.problem import Problem
from stochopt.engine.showing.steps import Step, StepKind


@dataclass(slots=True)
class Evaluation:
    outside: Any
    """The point that the method asked for, if it had to be mirrored."""
    unrounded: Any
    """The point inside the box, if it then had to be rounded."""
    point: Any
    value: float
    cost: int
    """The number of evaluations of which the value is the mean."""
    best: dict[str, Any] | None
    """The incumbent's variables, if this evaluation has changed them."""
    change: Step | None
    """The change of landscape that came just before it."""
    kind: StepKind
    fields: dict[str, Any]


class Watcher(Protocol):
    """Follows a run without influencing it."""

    look: Callable[[Any], Array]
    """The evaluator sets this to its `peek`."""

    def step(self, step: Step) -> None: ...
    def evaluated(self, evaluations: list[Evaluation], batch: bool) -> None: ...
    def end_of_generation(self) -> None: ...
    def end_of_search(self) -> None: ...


class Evaluator:
    def __init__(self, problem: Problem, budget: int, watcher: Watcher | None) -> None:
        self.problem = problem
        self.budget = budget
        self.watcher = watcher
        self.count = 0
        self.cost = 1
        """The evaluations that one candidate takes."""
        self.repair, self.measure = problem.repair(), problem.measure()
        self.incumbent = problem.incumbent()
        self._admit = problem.space.admit
        self._next_change = problem.period or inf
        if watcher:
            watcher.look = self.peek

    def allow(self, evaluations: int, repeats: int = 1) -> None:
        """Set the budget for the next stage of a run, in which a value is a mean of `repeats`."""
        self.cost = repeats
        self.problem.set_repeats(repeats)
        self.budget = self.count + evaluations - evaluations % repeats

    def peek(self, points: Any) -> Array:
        """The values that the method would be given, at no cost."""
        return self.measure.peek(self.repair(points) if self.repair else points)

    def one(self, asked: Any) -> tuple[Any, float]:
        change = self._change() if self.count == self._next_change else None
        point = inside = self._admit(asked)
        if self.repair:
            point = self.repair(inside)
        value, detail = self.measure.one(point)
        self.count += self.cost
        if self.watcher:
            outside = None if inside is asked else asked.copy()
            seen = self._describe(outside, inside, point, value, detail, change)
            self.watcher.evaluated([seen], batch=False)
        elif value >= self.incumbent.bar:
            return point, value
        else:
            self.incumbent.offer(self.count, point, value, detail)
        if self.incumbent.hopeless:
            self.budget = self.count
        return point, value

    def many(self, asked: Any) -> tuple[Any, Array]:
        """Rows beyond the budget are not evaluated, and get +inf."""
        inside = self._admit(asked)
        points = self.repair(inside) if self.repair else inside
        room = min(self.budget, self._next_change) - self.count
        if self.watcher or self.cost > 1 or not 0 < len(points) <= room:
            values = self._in_parts(asked, inside, points)
        else:
            values, details, lowest = self.measure.many(points)
            if not lowest >= self.incumbent.bar:
                self.incumbent.offer_all(self.count, points, values, details)
            self.count += len(values)
        if self.incumbent.hopeless:
            self.budget = self.count
        return points, values

    def _in_parts(self, asked: Any, inside: Any, points: Any) -> Array:
        """For a batch that is watched, repeated, or cut by the budget or a change of landscape."""
        values: list[Any] = []
        seen: list[Evaluation] = []
        moved = (asked != inside).any(axis=1).tolist()
        while (start := len(values)) < len(points) and self.count < self.budget:
            change = self._change() if self.count == self._next_change else None
            room = int(min(self.budget, self._next_change)) - self.count
            rows = points[start : start + room // self.cost]
            part, details, _ = self.measure.many(rows)
            values += part.tolist()
            if not self.watcher and self.cost == 1:
                self.incumbent.offer_all(self.count, rows, part, details)
                self.count += len(rows)
                continue
            for row, detail in enumerate(details or [None] * len(rows), start):
                self.count += self.cost
                if not self.watcher:
                    self.incumbent.offer(self.count, points[row], values[row], detail)
                    continue
                outside, point = asked[row].copy() if moved[row] else None, points[row]
                seen.append(
                    self._describe(outside, inside[row], point, values[row], detail, change)
                )
                change = None
        if self.watcher:
            self.watcher.evaluated(seen, batch=True)
        beyond = np.full(np.shape(values[:1])[1:], inf)  # a value may be a vector
        return np.array(values + [beyond] * (len(points) - len(values)))

    def _describe(
        self, outside: Any, inside: Any, point: Any, value: Any, detail: Any, change: Step | None
    ) -> Evaluation:
        """Offer the point to the incumbent, and describe all that happened to it."""
        improved = self.incumbent.offer(self.count, point, value, detail)
        best = self.incumbent.shown() if improved else None
        unrounded = inside.copy() if self.repair and inside.tolist() != point.tolist() else None
        kind, fields = self.measure.shown(value, detail)
        point = point.copy()
        return Evaluation(outside, unrounded, point, value, self.cost, best, change, kind, fields)

    def _change(self) -> Step:
        self._next_change += self.problem.period or inf
        self.incumbent.forget()
        return self.problem.change()
