"""A Python function that returns a vector. It is called only when a method asks."""

import copy
from collections.abc import Callable
from typing import Any, Self

import numpy as np

from stochopt.engine import Array, Box
from stochopt.engine.checks import quoted
from stochopt.problems.continuous.function import Misfit, real
from stochopt.problems.objectives.gauge import Gauge
from stochopt.problems.objectives.problem import Objectives, check_count

_FLAT = "Return the objectives alone, in one flat list, and give any constraints as constraints."


class Returned(Objectives):
    """No reference point for a hypervolume could be fixed without calling the function."""

    _gauge: Gauge | None = None

    def __init__(self, fun: Callable[[Any], Any], box: Box, name: str, vectorized: bool) -> None:
        super().__init__(box, name)
        self.fun, self.vectorized = fun, vectorized

    def begin(self, seed: int) -> Self:
        return copy.copy(self)

    @property
    def gauge(self) -> Gauge | None:
        """For the picture alone, from the run's first values."""
        return self._gauge

    def values(self, points: Array) -> Array:
        if self.vectorized and len(points):
            found = list(self._call(points.T, len(points)).T)
        else:
            found = [self._call(point, 1)[:, 0] for point in points]
        values = np.full((len(points), self.count or 2), np.nan)
        for row, each in enumerate(found):
            values[row] = each
        if not self._gauge and (finite := np.isfinite(values).all(axis=1)).any():
            self._gauge = Gauge.around(self.signs * values[finite])
        return values

    def _call(self, x: Array, count: int) -> Array:
        try:
            returned = self.fun(x.copy())
        except Exception as error:
            error.add_note(f"The objective raised this at x = {x.T.tolist()}."[:2000])
            raise
        return self.read(returned, count, x.ndim == 2)

    def read(self, returned: Any, count: int, columns: bool) -> Array:
        """A row for each objective. A lone NaN stands for all of them."""
        values = _numbers(returned)
        if columns and values.shape[-1:] != (count,):
            raise ValueError(f"The objective must return shape (m, {count}), not {values.shape}.")
        if sum(length > 1 for length in values.shape[: values.ndim - columns]) > 1:
            raise ValueError(f"The objective returned shape {values.shape}. {_FLAT}")
        values = values.reshape(-1, count)
        if len(values) == 1 and np.isfinite(values).any():
            raise Misfit("The objective must return several numbers, but returned one. For one,")
        if len(values) > 1 and len(values) != (self.count or len(values)):
            raise ValueError(
                f"There were {self.count} values, then {len(values)}. The objective must always "
                "return as many, and as many as any list in maximize has."
            )
        self.count = check_count(len(values)) if len(values) > 1 else self.count
        return values


def _numbers(returned: Any) -> Array:
    try:
        values = real(returned)
        if values.size and values.dtype.kind not in "US" and None not in values.ravel().tolist():
            return values.astype(float)
    except OverflowError:
        return np.full(values.shape, np.inf)
    except (TypeError, ValueError):
        pass
    nested = isinstance(returned, list | tuple) and any(map(np.iterable, returned))
    advice = f" {_FLAT}" * nested
    raise ValueError(
        f"The objective must return a vector of numbers, not {quoted(returned)}.{advice}"
    )
