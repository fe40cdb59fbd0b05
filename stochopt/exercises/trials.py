"""The runs that a check asks for, and what is known of each afterwards: its evaluated points."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from typing import Any, Literal

import numpy as np

from stochopt.engine import Array, Box
from stochopt.engine.plain import is_outside
from stochopt.engine.showing.expression import Tree, evaluator

CELL = 1 / 150
"""The period of the ground `cells`."""


@dataclass(frozen=True, eq=False)
class Trial:
    """Its values are unusual, so that an ignored or swapped parameter shows."""

    dim: int
    budget: int
    """In different points. A program may evaluate a point twice."""
    options: Mapping[str, float] = field(default_factory=dict)
    _: KW_ONLY
    ground: Literal["bowl", "rough", "valley", "cells"] = "bowl"
    """A bowl with soft or sharp ripples; a narrow one; or small dips all over a box of side 1."""
    least: float = 0.4
    """The share of the budget that a program must use. With 0, even an error is excused."""
    for_show: bool = False
    """It decides nothing. It is in the plane, where a fault found elsewhere is easier to see."""

    @cached_property
    def box(self) -> Box:
        """No two axes are alike. In a side of 1, a step and a share of the box are the same."""
        axis = np.arange(self.dim) % 7
        lower = -3.0 - axis if self.ground != "cells" else 0.25 * axis - 1
        width = 1 if self.ground == "cells" else 11 + axis % 3
        return Box(np.column_stack([lower, lower + width]))

    def values(self, points: Array) -> Any:
        """Some are negative, so a best value that starts at 0 shows."""
        return np.add.reduce(self._terms([points]), axis=-1)

    def tree(self) -> Tree:
        """The terms of the first two coordinates, for a picture."""
        return ("+", *(self._term(("x", k), float(self._centre[k]), k) for k in (0, 1)))

    @cached_property
    def _centre(self) -> Array:
        return self.box.lower + self.box.width * (0.5 + 0.07 * np.sin(1.0 + np.arange(self.dim)))

    @cached_property
    def _terms(self) -> Any:
        return evaluator(self._term(("x", 0), self._centre, np.arange(self.dim)))

    def _term(self, x: Tree, centre: Any, axis: Any) -> Tree:
        z = ("+", x, -centre)

        def ripple(height: float, frequency: float) -> Tree:
            wave = ("sin", ("*", z, frequency))
            return ("*", wave, wave, height)

        if self.ground == "cells":
            return ("+", ripple(4.5, np.pi / CELL), -2.0)
        if self.ground == "valley":
            return ("+", ("*", z, z, 30.0**axis), -2.0)
        ripples = [ripple(5, 2.3), ripple(1.5, 19)] if self.ground == "rough" else [ripple(1, 1.1)]
        return ("+", ("*", z, z, 1 + 0.5 * axis), *ripples, -2.0)

    @property
    def setting(self) -> str:
        return ", ".join(f"{name} = {v:g}" for name, v in {"d": self.dim, **self.options}.items())


class Run:
    """The evaluations of one trial. The values are computed here, and never taken on trust."""

    def __init__(self, trial: Trial, calls: Array) -> None:
        self.trial, self.box, self.dim, self.calls = trial, trial.box, trial.dim, calls
        self.options: Any = trial.options
        places: dict[bytes, int] = {}
        self.order = [places.setdefault(row.tobytes(), len(places)) for row in calls]
        """For each call, which of the different points it was."""
        self.first_calls = np.unique(self.order, return_index=True)[1]
        self.points: Array = calls[self.first_calls]
        self.rows, self.bounds = self.points.tolist(), trial.box.bounds
        with np.errstate(all="ignore"):
            self.values: list[float] = trial.values(self.points).tolist()
        self.tolerance = 1e-10 * float(self.box.width.max())

    def __len__(self) -> int:
        return len(self.points)

    @cached_property
    def leaves_the_box(self) -> bool:
        return is_outside(self.box, self.points)

    @property
    def has_stalled(self) -> bool:
        """It went on calling f, but with points that it had evaluated before."""
        return len(self) < self.trial.budget < len(self.calls) / 3

    def evaluation(self, point: int) -> int:
        """Counted from 1, as the player does."""
        return int(self.first_calls[min(point, len(self) - 1)]) + 1

    def repeats_before(self, point: int) -> list[int]:
        """The earlier points that were evaluated again just before this one."""
        return self.order[self.first_calls[point - 1] + 1 : self.first_calls[point]]

    def outside(self, points: Array) -> Any:
        """For each coordinate. A program may also treat the wall itself as outside."""
        return (points <= self.box.lower) | (points >= self.box.upper)

    def at(self, points: Any) -> Array:
        return self.points.take(points, axis=0)
