"""A function on a box, whether built in, typed or written in Python."""

from collections.abc import Callable
from typing import Any

import numpy as np

from stochopt.engine import Array, Box
from stochopt.engine.checks import quoted
from stochopt.engine.method import SEVERAL_ON_BITS
from stochopt.engine.showing.expression import Tree
from stochopt.problems.continuous.box_problem import BoxProblem


class Misfit(ValueError):
    """What a Python function has returned shows that it needs a method on another space."""

    def __init__(self, message: str, space: str = Box.name) -> None:
        super().__init__(message)
        self.space = space


class Function(BoxProblem):
    """`fun` takes a point of shape (d,) or, if `vectorized`, points of shape (d, n)."""

    def __init__(
        self,
        fun: Callable[[Any], Any],
        box: Box,
        name: str = "f",
        vectorized: bool = False,
    ) -> None:
        self.fun = fun
        self.space = box
        self.name = name
        self.vectorized = vectorized

    def value(self, point: Array) -> float:
        if self.vectorized:
            return super().value(point)
        try:
            value = self.fun(point.copy())
        except Exception as error:
            error.add_note(f"The objective raised this at x = {point.tolist()}.")
            raise
        return (
            float(value) if isinstance(value, float) else float(_numbers(value, 1, self.space)[0])
        )

    def values(self, points: Array) -> Array:
        if not self.vectorized:
            return np.array([self.value(points[row]) for row in range(len(points))])
        try:
            values = self.fun(points.T.copy())
        except Exception as error:
            error.add_note(f"The objective raised this on the points {points.tolist()}."[:2000])
            raise
        return _numbers(values, len(points), self.space)

    def read(self, returned: Any, count: int, columns: bool) -> Array:
        """What `fun` returned for so many points, given as `columns` or not: shape (1, count)."""
        return _numbers(returned, count, self.space)[None]


class Expression(BoxProblem):
    """A function of our own making: it takes shape (d,) and (d, n) alike, and never raises."""

    def __init__(self, fun: Callable[[Any], Any], box: Box, name: str, tree: Tree = None) -> None:
        self.fun = fun
        self.space = box
        self.name = name
        self.formula = tree

    def value(self, point: Array) -> float:
        return float(self.fun(point))

    def values(self, points: Array) -> Array:
        values = self.fun(points.T)
        if type(values) is np.ndarray and values.base is None and values.ndim:
            return values
        # A constant formula gives one number, and the formula "x" a view of the points.
        return np.full(len(points), values, dtype=float)

    def read(self, returned: Any, count: int, columns: bool) -> Array:
        return np.full((1, count), returned, dtype=float)

    def tree(self) -> Tree:
        return self.formula if self.dim == 2 else None


def real(returned: Any) -> Any:
    """What a user's function returned, as an array. A masked or complex value is undefined."""
    values = np.asarray(returned)
    if values.dtype.kind == "c":
        values = np.where(values.imag == 0, values.real, np.nan)
    if isinstance(returned, np.ma.MaskedArray):
        values = np.where(np.ma.getmaskarray(returned), np.nan, values)
    return values


def _numbers(returned: Any, count: int, space: Any) -> Array:
    """What an objective returned, as `count` floats."""
    if type(returned) is np.ndarray and returned.dtype == float and returned.shape == (count,):
        return returned
    values: Array = real(returned)
    if values.size == count and returned is not None and values.dtype.kind not in "US":
        try:
            return values.astype(float, copy=False).reshape(count)
        except OverflowError:
            return np.full(count, np.inf)
        except (TypeError, ValueError):
            pass
    wanted = "one number" if count == 1 else f"{count} numbers, one per column of its argument"
    got = f"shape {values.shape}" if values.size != count else quoted(returned)
    message = f"The objective must return {wanted}, but returned {got}."
    if values.size > count and values.size % count == 0:
        if space.name != Box.name:
            raise ValueError(f"{message} {SEVERAL_ON_BITS}")
        raise Misfit(f"{message} For several objectives,", "objectives")
    raise ValueError(message)
