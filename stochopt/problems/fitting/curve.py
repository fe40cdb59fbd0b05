"""A fit as a problem on a box, drawn as its landscape beside the data and the curves."""

from dataclasses import replace
from functools import cached_property, lru_cache, partial
from typing import Any, Literal

import numpy as np

from stochopt.engine import Array, Box, Chart, Overlay, marks
from stochopt.engine.showing.expression import Tree
from stochopt.engine.showing.marks import Style
from stochopt.engine.showing.views import Backdrop, View
from stochopt.problems.continuous.box_problem import BoxProblem
from stochopt.problems.fitting.estimate import Estimate, estimate
from stochopt.problems.fitting.findings import FitChart, findings_of
from stochopt.problems.fitting.regression import Regression
from stochopt.problems.stored import key_of, stored_or
from stochopt.problems.tables.numbers import LARGEST

Loss = Literal["squares", "absolute"]

MOST_SUMMED = 150
"""Rows that the browser can sum for each pixel. With more, the landscape is sent as a grid."""
MOST_DRAWN = 300
_GRID, _SAMPLES = 81, 160


class Fitting(BoxProblem):
    """Its first two coordinates are drawn, and `first` names the parameters that they are."""

    def __init__(
        self, regression: Regression, first: list[str], loss: Loss, name: str, title: str
    ) -> None:
        self._given = regression
        self.unbounded = [n for n, ends in regression.bounds.items() if np.isinf(ends).any()]
        """The box is drawn around the least-squares fit in these parameters."""
        self.regression = _boxed(regression, first)
        bounds = self.regression.bounds
        self.loss, self.name, self._title = loss, name, title
        self.names, self.space = [*bounds], Box([*bounds.values()])
        self._size = np.square if loss == "squares" else np.abs
        if self.dim <= 3:
            values = (f"{name} = {{best[{k}]}}" for k, name in enumerate(self.names))
            self.best_template = "f = {f_best:value}, with " + " and ".join(values)

    def values(self, points: Array) -> Array:
        return self.regression.totals(points, self._size)

    @property
    def least_squares(self) -> Estimate | None:
        """Found apart from any run; None if there is none, as where the model is undefined."""
        fit = _least_squares(self._given)
        return None if isinstance(fit, str) else fit

    def exact_answers(self) -> dict[str, Any]:
        return {_key(self._given): _least_squares(self._given)}

    @cached_property
    def held(self) -> Array:
        """The point through which the landscape is a slice."""
        if (fit := self.least_squares) is None:
            return (self.space.lower + self.space.upper) / 2
        return np.array([fit.parameters[name] for name in self.names])

    def tree(self) -> Tree:
        """Only for a method that reshapes the landscape, or looks at it."""
        return self._ground() if self.dim == 2 and len(self._rows) <= MOST_SUMMED else None

    def views(self) -> tuple[View, ...]:
        plane: Any = super().views()[0]
        summed = len(self._rows) <= MOST_SUMMED
        backdrop = Backdrop(self._ground()) if summed else Backdrop(None, grid="ground")
        axes = (self.names[0], "".join(self.names[1:2]))
        return replace(plane, backdrop=backdrop, axes=axes, unlike=True), self._chart()

    def scenery(self) -> Overlay:
        plain, across = super().scenery(), self._rows[:, 0]
        data = along = self._rows[:: 1 + (len(across) - 1) // MOST_DRAWN]
        if len(self.regression.predictors) == 1:
            along = np.linspace(across.min(), across.max(), _SAMPLES)[:, None]
        variables = {**plain.variables, "data": data, "along": along}
        if len(across) > MOST_SUMMED:
            variables["ground"] = self._grid()
        if self.optima is not None or not self.least_squares:
            return replace(plain, variables=variables)
        others = ", ".join(self.names[2:])
        others = others if len(others) < 5 else "the rest"
        legend = "least-squares fit" + f"; the slice holds {others} there" * bool(others)
        fit = marks.dots("fit", "optimum", legend=legend)
        return Overlay(variables | {"fit": self.held}, (fit,))

    @cached_property
    def _rows(self) -> Array:
        """What is drawn across and up. Several predictors follow, and rows are drawn in turn."""
        observed, columns = self.regression.observed, [*self.regression.predictors.values()]
        if len(columns) == 1:
            return np.column_stack([*columns, observed])
        return np.column_stack([np.arange(1, len(observed) + 1), observed, *columns])

    def _model(self, sliced: bool) -> Tree:
        predictors = self.regression.predictors
        first = 0 if len(predictors) == 1 else 2
        meanings: dict[str, Tree] = {n: ("column", k) for k, n in enumerate(predictors, first)}
        if sliced and self.dim > 2:
            meanings |= zip(self.names[2:], self.held[2:].tolist(), strict=True)
        return self.regression.tree(meanings)

    def _ground(self) -> Tree:
        miss = ("+", self._model(sliced=True), ("neg", ("column", 1)))
        return ("rows", "+", "data", ("^", miss, 2.0) if self.loss == "squares" else ("abs", miss))

    def _grid(self) -> Array:
        sides = [np.linspace(low, high, _GRID) for low, high in self.bounds[:2]]
        points = np.tile(self.held, (_GRID ** len(sides), 1))
        points[:, :2] = np.reshape(np.meshgrid(*sides), (len(sides), -1)).T
        with np.errstate(all="ignore"):
            return np.resize(self.values(points), (_GRID, _GRID))

    def _chart(self) -> Chart:
        model, rows = self._model(sliced=False), self._rows
        pointed = self._model(sliced=True)
        few = len(rows) < 60
        thin: Style = {"scale": 0.4, "opacity": 1 if few else 0.3}
        drawn = (
            marks.graph("points", "along", model, opacity=0.35, scale=0.5, legend="members"),
            marks.residuals("trial", "data", model, "trial", **thin | {"legend": "residuals"}),
            marks.graph("trial", "along", model, "trial", scale=0.7, legend="last trial"),
            marks.graph("best", "along", model, "helper", scale=2.3, opacity=0.7),
            marks.graph("best", "along", model, "best", scale=0.85, legend="best so far"),
            marks.residuals("pointer_at", "data", pointed, "first", **thin),
            marks.graph("pointer_at", "along", pointed, "first", legend="your pointer"),
            marks.dots("data", "helper", scale=1.1 if few else 0.5, legend="data"),
        )
        title, step = self._title, 1 + (len(rows) - 1) // MOST_DRAWN
        title += f", one row in {step}" * (step > 1)
        across, up = self.regression.labels
        (left, low), (right, high) = rows[:, :2].min(axis=0), rows[:, :2].max(axis=0)
        room = 0.25 * (high - low or abs(high) or 1)
        heights = (low - room, high + room)
        chart = FitChart(title, drawn, across, up, x_range=(left, right), y_range=heights)
        if self.optima is not None:
            return chart
        if isinstance(fit := _least_squares(self._given), str):
            return replace(chart, warnings=(fit,))
        curve = marks.graph("fit", "along", model, "optimum", dash=True, legend="least squares")
        return replace(
            chart,
            marks=(*drawn, curve),
            findings=findings_of(fit),
            warnings=(*fit.notes, *self.regression.notes),
        )


@lru_cache(32)
def _least_squares(regression: Regression) -> Estimate | str:
    """The fit, or why there is none."""
    try:
        solve = partial(estimate, regression, None, seed=1, most_rows=1000)
        return stored_or(solve, partial(_key, regression))
    except ModuleNotFoundError:
        return "The least-squares fit of this model needs SciPy, which only the app has."
    except ValueError as error:
        return str(error)


def _key(regression: Regression) -> str:
    model = regression.sides, regression.bounds, regression.fixed
    return key_of(model, regression.observed, *regression.predictors.values())


def _boxed(regression: Regression, first: list[str]) -> Regression:
    """With finite bounds. A parameter too large for any box, as in a·exp(−b·year), is held."""
    bounds, fixed = {}, {**regression.fixed}
    for name in dict.fromkeys([*first, *regression.bounds]):
        low, high = regression.bounds[name]
        if high - low == np.inf:
            if isinstance(fit := _least_squares(regression), str):
                raise ValueError(fit)
            near, far = _around(fit.parameters[name], fit.errors[name])
            low, high = (low if low > -np.inf else near), (high if high < np.inf else far)
            if not max(-low, high) <= LARGEST:
                fixed[name] = fit.parameters[name]
                continue
        bounds[name] = low, high
    if not bounds:
        raise ValueError(f"The parameters are beyond ±{LARGEST:g}, which is too large to draw.")
    return replace(regression, bounds=bounds, fixed=fixed)


def _around(value: float, error: float) -> tuple[float, float]:
    """Some twenty errors either way, in round numbers so that a link keeps its run."""
    reach = max(20 * error, 1e-6 * abs(value)) if 0 < error < np.inf else abs(value) or 1.0
    step = 10 ** np.floor(np.log10(reach))
    ends = step * np.floor((value - reach) / step), step * np.ceil((value + reach) / step)
    low, high = (float(f"{end:.12g}") for end in ends)
    # Across zero, a width or a rate would only show the mirror image of the landscape.
    if abs(value) > 3 * error:
        return (max(low, 0.0), high) if value > 0 else (low, min(high, 0.0))
    return low, high
