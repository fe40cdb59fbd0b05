"""The knapsack: a bit for each item says whether it is packed."""

from dataclasses import replace
from itertools import accumulate
from typing import Any, NamedTuple

import numpy as np

from stochopt.engine import Array, Indices, Overlay, Scope, StepKind, marks
from stochopt.engine.evaluation.incumbent import Incumbent
from stochopt.engine.showing.marks import Mark
from stochopt.engine.showing.roles import Role
from stochopt.engine.spaces.bits import Bits
from stochopt.problems.bits.bit_problem import (
    LEFT,
    RIGHT,
    ROW,
    TOP,
    BestString,
    BitProblem,
    caption,
    joined,
)
from stochopt.problems.bits.exact import best_packing
from stochopt.problems.tables.table import Reading

_BAGS = {"y": 24.6, "best": 12.8, "optimum": 1.0}
"""The height at which each is drawn."""
_FULL = 80
_LONGEST_LIST = 300
"""In letters. A longer answer would push the charts out of the window."""


class Items(NamedTuple):
    weights: Array
    values: Array
    capacity: float
    names: tuple[str, ...] = ()
    reading: Reading | None = None


def random_items(count: int) -> Items:
    """Weights and values from 1 to 20, of which half of the total weight fits."""
    weights, values = np.floor(1 + 20 * np.random.default_rng(7).random((count, 2))).T
    return Items(weights, values, float(np.ceil(weights.sum() / 2)))


class Knapsack(BitProblem):
    """A packing that is too heavy scores minus its excess, which leads back to those that fit."""

    name = "knapsack"
    maximize = True
    best_template = "worth {f_best:value}{best_names}"
    found_template = "An exact method confirms it."
    room = (29.2, TOP - 13)

    def __init__(self, items: Items) -> None:
        self.items, self.space = items, Bits(len(items.weights))
        self._limit = items.capacity * (1 + 1e-12)  # 0.1 + 0.2 fits into 0.3
        if (best := best_packing(items.weights, items.values, self._limit)) is not None:
            self.optima, self.f_opt = best[None].astype(float), self.value(best)

    def values(self, points: Indices) -> Array:
        loads, worths = points @ self.items.weights, points @ self.items.values
        return np.where(loads <= self._limit, worths, self.items.capacity - loads)

    def found(self, value: float) -> bool | None:
        return None if self.f_opt is None else value >= self.f_opt * (1 - 1e-12)

    def incumbent(self) -> Incumbent:
        return _BestPacking(self)

    def names_in(self, packing: Indices) -> list[str]:
        return [name for name, bit in zip(self.items.names, packing, strict=False) if bit]

    # How it is shown

    def evaluation(self, value: float) -> StepKind:
        return _TOO_HEAVY if value > 0 else _FITS

    def of_best(self, string: Indices) -> dict[str, Any]:
        names = self.names_in(string)
        fit = sum(end <= _LONGEST_LIST for end in accumulate(len(name) + 2 for name in names))
        listed = ", ".join(names[:fit])
        if fit < len(names):
            listed = f"{listed} and {len(names) - fit} more" if fit else f"{len(names)} items"
        return self.bag("best", string) | {"best_names": listed and f" ({listed})"}

    def bag(self, name: str, packing: Indices) -> dict[str, Any]:
        """The packed items end to end. Each point and the next are an item's opposite corners."""
        loads, corners = (packing * self.items.weights).cumsum(), np.zeros((self.dim + 1, 2))
        corners[1:, 0] = np.minimum(_FULL * loads / self.items.capacity, 100).round(1)
        corners[::2, 1], corners[1::2, 1] = _BAGS[name], _BAGS[name] + ROW
        return {f"{name}_bag": corners, f"{name}_load": loads[-1]}

    def drawing(self) -> list[Overlay]:
        items = np.arange(self.dim)
        shared = {"item": items, "next_item": items + 1, "capacity": self.items.capacity}
        for name, y in _BAGS.items():
            shared[f"{name}_frame"] = np.array([[0, y - 0.4], [_FULL, y + ROW + 0.4]])
            shared[f"{name}_notes"] = np.array([[LEFT, y + ROW / 2], [RIGHT, y + ROW / 2]])
        drawn = [self._shelf(), Overlay(shared, _bag("best", "best", "has_best"))]
        drawn.append(self.row("best", "best", _BAGS["best"] + ROW + 1.2))
        if self.optima is not None and self.f_opt is not None:
            best = self.optima[0].astype(np.intp)
            variables = {"optimum": best, "f_optimum": -self.f_opt, **self.bag("optimum", best)}
            drawn.append(Overlay(variables, _bag("optimum", "accepted", "dim")))
            drawn.append(self.row("optimum", "accepted", _BAGS["optimum"] + ROW + 1.2, "dim"))
        return drawn

    def _shelf(self) -> Overlay:
        """Above each bit, its item's weight and value."""
        (left, right), floor = self.columns().T, np.full(self.dim, TOP - 11.5)
        variables = {"shelf": np.column_stack([(left + right) / 2, floor])}
        drawn = []
        bars: list[tuple[str, Role, Array, Array]] = [
            ("weight", "past", left, self.items.weights),
            ("value", "second", right, self.items.values),
        ]
        for name, role, side, sizes in bars:
            variables[f"{name}_bar"] = np.column_stack(
                [side, floor + 11 * sizes / (sizes.max() or 1)]
            )
            drawn.append(
                marks.rectangle("shelf", f"{name}_bar", role, fill=1, scale=0, legend=name)
            )
        return joined(
            Overlay(variables, tuple(drawn)), caption("shelf_name", "items", LEFT, TOP - 7)
        )


class _BestPacking(BestString):
    def report(self) -> dict[str, Any]:
        names = {"packed": self.problem.names_in(self.x)} if self.problem.items.names else {}
        return {"weight": float(self.x @ self.problem.items.weights), **names}

    def failure(self, count: int) -> str | None:
        return f"All {count:,} packings tried were too heavy." if self.value > 0 else None


def _bag(name: str, role: Role, when: str) -> tuple[Mark, ...]:
    items, frame = (f"{name}_bag[item]", f"{name}_bag[next_item]"), f"{name}_frame"
    named: Any = {"legend": "capacity"} if name == "best" else {}
    return (
        marks.rectangle(*items, role, fill=0.55, scale=0, when=when),
        marks.rectangle(*items, "helper", scale=0.3, when=when),
        marks.rectangle(f"{frame}[0]", f"{frame}[1]", when=when, **named),
        marks.text(f"{name}_notes[0]", "past", label="load", pinned=True, when=when),
        marks.text(f"{name}_notes[1]", "past", label=f"{{{name}_load}}", pinned=True, when=when),
    )


def _weigh(v: Scope) -> dict[str, Any]:
    return dict(v._problem.bag("y", v.trial))


_FITS = StepKind(
    "evaluate",
    "Weigh the packing",
    "Evaluation {nfe}: the items of y weigh {y_load}, within the capacity of {capacity}. "
    "So f(y) is their value, {f_trial:value}.",
    keep=_bag("y", "trial", "dim"),
    derive=_weigh,
)
_TOO_HEAVY = replace(
    _FITS,
    title="Too heavy",
    sentence="Evaluation {nfe}: the items of y weigh {y_load}, and the capacity is {capacity}. "
    "So f(y) is minus the excess, {f_trial:value}: worse than any packing that fits.",
    keep=_bag("y", "rejected", "dim"),
    event="Too heavy",
)
