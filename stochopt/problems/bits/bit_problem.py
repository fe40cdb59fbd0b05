"""What all problems on bits share: their picture is a table, with a column for each bit."""

import copy
from collections.abc import Callable
from typing import Any, Self, cast

import numpy as np

from stochopt.engine import Array, Chart, Indices, Overlay, Problem, StepKind, marks
from stochopt.engine.checks import quoted
from stochopt.engine.evaluation.incumbent import Incumbent
from stochopt.engine.evaluation.measure import Measure
from stochopt.engine.showing.roles import Role
from stochopt.engine.showing.views import Plane, View
from stochopt.engine.spaces.bits import Bits
from stochopt.problems.continuous.function import Function

# The table runs from x = 0 to 100 and from y = 0 up to TOP. Names stand left of it, values right.
TOP, LEFT, RIGHT, ROW = 124.0, -9.0, 105.5, 3.6
DEFAULT_EVALS = 20_000
EVALUATED = StepKind("evaluate", "Evaluate", "Evaluation {nfe}: f(y) = {f_trial:value}.")


class BitProblem(Problem):
    space: Bits
    best_template = "a string with f = {f_best:value}"
    found_template = "No string is better."
    usual_budget = DEFAULT_EVALS
    room = (8.0, TOP)
    """The heights between which the method draws its own rows."""

    def evaluation(self, value: float) -> StepKind:
        """The step that tells of a string with this minimised value."""
        return EVALUATED

    def of_best(self, string: Indices) -> dict[str, Any]:
        """Further variables that show the best string."""
        return {}

    def measure(self) -> Measure:
        return _Told(self)

    def incumbent(self) -> Incumbent:
        return BestString(self)

    def starting_at(self, x0: Any) -> Self:
        moved = copy.copy(self)
        moved.space = Bits(self.dim, x0)
        return moved

    def __call__(self, string: Any) -> float:
        return self.value(self.space.read(string, "x"))

    def views(self) -> tuple[View, ...]:
        return (Plane((2 * LEFT + 2, 0, 2 * RIGHT - 101, TOP)),)

    def columns(self) -> Array:
        """Where each bit's cells begin and end."""
        return (np.arange(self.dim)[:, None] + [0.06, 0.94]) * 100 / self.dim

    def scenery(self) -> Overlay:
        curves = [
            marks.samples("f_trial", scale=0.6, opacity=0.6, loose=True, legend="trials"),
            marks.curve("f_best", legend="best"),
        ]
        variables = {"_problem": self, "_columns": self.columns(), "_room": self.room}
        title = "Value f"
        if self.f_opt is not None:
            title += " (optimum {optimum_level})"
            variables["optimum_level"] = self.f_opt
            curves.append(marks.level("optimum_level", "accepted", scale=0.5, dash=True))
        return joined(Overlay(variables, chart=Chart(title, tuple(curves))), *self.drawing())

    def drawing(self) -> list[Overlay]:
        """What it draws above and below the method's rows."""
        return [self.row("best", "best", 1)]

    def row(self, string: str, role: Role, bottom: float, when: str = "has_best") -> Overlay:
        """The bits of a variable, with its name and its value."""
        low, high = (np.column_stack([x, np.full(self.dim, bottom)]) for x in self.columns().T)
        middle = bottom + ROW / 2
        start, end = f"{string}_from", f"{string}_to"
        corners = {start: low, end: high + np.array([0, ROW])}
        cells = marks.rectangle(start, end, role, weight=string, fill=1, scale=0, when=when)
        return joined(
            Overlay(corners, (cells,)),
            caption(f"{string}_name", string, LEFT, middle, when),
            caption(f"{string}_value", f"{{f_{string}:value}}", RIGHT, middle, when),
        )


def caption(name: str, words: str, x: float, y: float, when: str = "dim") -> Overlay:
    mark = marks.text(name, label=words, pinned=True, when=when)
    return Overlay({name: np.array([x, y])}, (mark,))


def joined(first: Overlay, *others: Overlay) -> Overlay:
    variables = {key: value for each in (first, *others) for key, value in each.variables.items()}
    return Overlay(variables, sum((each.marks for each in others), first.marks), first.chart)


class _Told(Measure):
    objective: BitProblem

    def shown(self, value: float, detail: Any) -> tuple[StepKind, dict[str, Any]]:
        return self.objective.evaluation(value), {}


class BestString(Incumbent):
    def __init__(self, problem: Any) -> None:
        super().__init__()
        self.problem = problem

    def shown(self) -> dict[str, Any]:
        return super().shown() | {"has_best": True, **self.problem.of_best(self.x)}


class BitFunction(BitProblem):
    def __init__(self, fun: Callable[[Any], Any], space: Bits) -> None:
        self.space, self.name = space, getattr(fun, "__name__", "f")
        self.inner = Function(fun, cast(Any, space))

    def value(self, point: Array) -> float:
        return self.inner.value(point)

    def values(self, points: Array) -> Array:
        return self.inner.values(points)

    def maximised(self) -> Self:
        turned = copy.copy(self)
        turned.maximize = True
        return turned


def bits(fun: Callable[[Any], Any], n: int) -> BitFunction:
    """A problem for `minimize`, in which `fun` gets an array of `n` integers, each 0 or 1."""
    if not callable(fun):
        raise ValueError(f"fun must be a function of an array of bits, not {quoted(fun)}.")
    return BitFunction(fun, Bits(n))
