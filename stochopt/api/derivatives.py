"""SciPy's `jac`: the user's own gradient, for a method that would otherwise estimate it."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from stochopt.api.scipy_arguments import with_args
from stochopt.engine import Array, Box, Dice, Method, Part, Problem, Report, Search
from stochopt.engine.checks import quoted
from stochopt.engine.warning import warn
from stochopt.problems.continuous.function import real

Gradient = Callable[[Array], Any]


def read_jac(jac: Any, fun: Any, args: Any) -> tuple[Any, Gradient | None]:
    """The objective that returns only values, and the gradient. `fun` has its `args` already."""
    if callable(jac):
        return fun, with_args(jac, args)
    if isinstance(jac, str) and jac in ("2-point", "3-point", "cs"):
        if jac != "3-point":
            warn(f"jac={quoted(jac)} has no effect: cg takes central differences, as '3-point'.")
        return fun, None
    if not (jac is None or isinstance(jac, bool | np.bool_)):
        raise ValueError(
            f"jac must be a function, or True if fun returns (value, gradient), not {quoted(jac)}."
        )
    if not jac:
        return fun, None
    if isinstance(fun, Problem) or not callable(fun):
        raise ValueError("jac=True is for a Python function that returns (value, gradient).")
    split = Split(fun)
    return split, lambda _: split.latest


class Split:
    """A gradient is only wanted at the point just evaluated, so it costs no second call."""

    def __init__(self, fun: Callable[[Any], Any]) -> None:
        self._fun, self.__name__ = fun, getattr(fun, "__name__", "f")
        self.latest: Any = None

    def __call__(self, x: Any) -> Any:
        both = self._fun(x)
        if not (isinstance(both, tuple | list) and len(both) == 2):
            raise ValueError(
                f"With jac=True, fun must return (value, gradient), not {quoted(both)}."
            )
        self.latest = both[1]
        return both[0]


def with_gradient(method: Method, problem: Problem, jac: Gradient | None) -> Method:
    """The method, given the gradient of what it minimises, along the coordinates that are free."""
    if jac is None:
        return method
    if reason := _why_unused(method, problem):
        warn(f"jac has no effect: {reason}.")
        return method
    space: Any = problem.space
    free, calls = space.width > 0, 0

    def gradient(point: Array) -> Part[Array]:
        nonlocal calls
        whole = space.lower.copy()
        whole[free] = point
        calls += 1
        yield Report(njev=calls)
        return problem.sign * _call(jac, whole)[free]

    def search(box: Box, dice: Dice, options: Any) -> Search:
        box.gradient = gradient
        yield Report(njev=calls)
        return (yield from method.search(box, dice, options))

    return replace(method, search=search)


def _why_unused(method: Method, problem: Problem) -> str | None:
    if not method.takes_gradient:
        return f"{method.id} has no use for a gradient, as cg has"
    if problem.integers is not None:
        return f"with whole numbers, {method.id} takes finite differences"
    if problem.constraints and (handling := problem.constraints.handling) != "barrier":
        return f"{handling} changes the function, so {method.id} takes finite differences"
    return None


def _call(jac: Gradient, point: Array) -> Array:
    try:
        returned = jac(point.copy())
    except Exception as error:
        error.add_note(f"jac raised this at x = {point.tolist()}.")
        raise
    try:
        slopes: Array = real(returned).astype(float)
    except (TypeError, ValueError, OverflowError):
        got = quoted(returned)
    else:
        if returned is not None and slopes.squeeze().shape == point.squeeze().shape:
            return slopes.reshape(point.shape)
        got = f"shape {slopes.shape}" if slopes.ndim else quoted(returned)
    raise ValueError(
        f"The gradient must be a number for each coordinate, shape {point.shape}, not {got}."
    )
