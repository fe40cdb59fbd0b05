"""A model, bound to its data and to the bounds of its parameters."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from stochopt.engine import Array
from stochopt.engine.showing.expression import Tree, evaluator
from stochopt.problems.fitting.bounds import OPEN, Bounds
from stochopt.problems.fitting.data import Data
from stochopt.problems.fitting.names import read_model
from stochopt.problems.formula.equation import names_in, plain_name, with_names
from stochopt.problems.tables.numbers import LARGEST

_AT_ONCE = 200_000
"""Residuals. More would only take memory."""


@dataclass(frozen=True, eq=False)
class Regression:
    sides: tuple[Tree, Tree]
    """As they were written, with their names."""
    bounds: Bounds
    """Of the parameters that are searched."""
    fixed: Mapping[str, float]
    predictors: Mapping[str, Array]
    observed: Array
    labels: tuple[str, str]
    """For a chart's axes."""
    skipped: int
    """The number of incomplete rows."""
    written: tuple[Tree, ...]
    """The sides for display, in which a column such as `1/T` goes by its heading."""

    def tree(self, columns: Mapping[str, Tree]) -> Tree:
        """The right side, in which the parameters are coordinates."""
        axes = {name: ("x", axis) for axis, name in enumerate(self.bounds)}
        return with_names(self.sides[1], {**axes, **self.fixed, **columns})

    @property
    def full_tree(self) -> Tree:
        """The predictors are further coordinates."""
        return self.tree({n: ("x", k) for k, n in enumerate(self.predictors, len(self.bounds))})

    def totals(self, points: Array, size: Any = np.square, unit: float = 1.0) -> Array:
        """For each row of parameters, the sum of its residuals' sizes."""
        model, step = evaluator(self.full_tree), 1 + _AT_ONCE // len(self.observed)
        sums = []
        for at in range(0, len(points), step):
            fitted = model([*points[at : at + step].T[..., None], *self.predictors.values()])
            sums.append(size((self.observed - fitted) / unit).sum(axis=1))
        return np.concatenate(sums)

    def mapped(self, change: Callable[[Array], Array]) -> Self:
        """With each of its columns changed."""
        predictors = {name: change(values) for name, values in self.predictors.items()}
        return replace(self, predictors=predictors, observed=change(self.observed))

    @property
    def notes(self) -> list[str]:
        rows = "row" if self.skipped == 1 else "rows"
        return [f"Skipped {self.skipped:,} incomplete {rows}."] if self.skipped else []


def words_of(model: str) -> list[str]:
    """What might be the names of columns, before there is a table to tell."""
    return re.findall(r"\w+", plain_name(model[:5000]))


def bind(model: str, data: Data, bounds: Bounds, most: int) -> Regression:
    """The parameters keep the order of their bounds, and those with none follow as written.

    Bounds that the model lacks are left out.
    """
    left, right = sides = read_model(model, data, bounds)
    names = [*names_in(left), *names_in(right)]
    bounds = {**bounds, **{n: OPEN for n in names if n not in bounds and n not in data.names}}
    free = {n: (low, high) for n, (low, high) in bounds.items() if n in names and low < high}
    fixed = {n: low for n, (low, high) in bounds.items() if n in names and low == high}
    if not free:
        raise ValueError("The model has no parameter to fit.")
    if len(free) > most:
        raise ValueError(f"The model has {len(free)} parameters; the limit here is {most}.")

    columns = {name: data.column(name) for name in names if name in data.names}
    complete = ~np.isnan([*columns.values()]).any(axis=0)
    if (count := int(complete.sum())) < len(free):
        raise ValueError(
            f"Too few complete rows: {count}. The model needs one for each parameter, {len(free)}."
        )
    response = evaluator(with_names(left, {name: ("x", name) for name in columns}))
    with np.errstate(all="ignore"):
        observed = response(columns)
    for row in np.flatnonzero(complete & ~(np.abs(observed) <= LARGEST))[:1]:
        raise ValueError(f"Line {data.rows[row].line}: the left side is undefined or too large.")
    predictors = {name: columns[name][complete] for name in names_in(right) if name in columns}
    labels = (
        data.heading(*predictors) if len(predictors) == 1 else "row",
        data.heading(left[1]) if left[0] == "name" else re.split("[:=~≈]", model)[0].strip(),
    )
    skipped = len(data.rows) - count
    headings = {
        n: ("name", data.heading(n)) for n in columns if not _is_short_for(n, data.heading(n))
    }
    written = tuple(with_names(side, headings) for side in sides)
    return Regression(sides, free, fixed, predictors, observed[complete], labels, skipped, written)


def _is_short_for(name: str, heading: str) -> bool:
    """As t is for `t (s)`, but not for `√t`, nor ln for `ln(k)`."""
    return plain_name(heading).startswith(f"{name} ") or not heading
