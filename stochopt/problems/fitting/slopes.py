"""The slopes of a model along its parameters, by the chain rule.

Finite differences would need a step that suits each parameter's units, and would blur the line
between a parameter that has little effect and one that has none.
"""

from collections.abc import Callable, Collection, Iterator, Sequence
from typing import Any

import numpy as np

from stochopt.engine.showing.expression import BINARY, CONSTANTS, UNARY, Tree, special

Slopes = dict[int, Any]
"""By parameter; those that have no effect are left out."""

_PARTIALS: dict[str, Callable[[Any, Any, Any], tuple[Any, Any]]] = {
    "+": lambda a, b, value: (1.0, 1.0),
    "*": lambda a, b, value: (b, a),
    "over": lambda a, b, value: (1 / b, -value / b),
    "^": lambda a, b, value: (b * a ** (b - 1), value * np.log(a)),
    "min": lambda a, b, value: (a <= b, a > b),
    "max": lambda a, b, value: (a >= b, a < b),
    "mod": lambda a, b, value: (1.0, -np.floor(a / b)),
    "atan2": lambda a, b, value: (b / (a * a + b * b), -a / (a * a + b * b)),
    "hypot": lambda a, b, value: (a / value, b / value),
}
_SLOPES: dict[str, Callable[[Any, Any], Any]] = {
    "neg": lambda a, value: -1.0,
    "exp": lambda a, value: value,
    "abs": lambda a, value: np.sign(a),
    "cbrt": lambda a, value: value / (3 * a),
    "erf": lambda a, value: 2 / np.sqrt(np.pi) * np.exp(-a * a),
    "erfc": lambda a, value: -2 / np.sqrt(np.pi) * np.exp(-a * a),
    "gamma": lambda a, value: value * special("digamma")(a),
} | dict.fromkeys(("floor", "ceil", "round", "sign"), lambda a, value: 0.0)


def with_slopes(
    tree: Tree, x: Sequence[Any], along: Collection[int], per: float = 1.0
) -> tuple[Any, Slopes]:
    """The tree's value at x, and its slopes along some coordinates, `per` so long a step."""
    if not isinstance(tree, tuple) or tree[0] in CONSTANTS:
        return np.float64(CONSTANTS[tree[0]] if isinstance(tree, tuple) else tree), {}
    name, first, *rest = tree
    if name == "x":
        return x[first], {first: per} if first in along else {}
    a, along_a = with_slopes(first, x, along, per)
    if name in UNARY:
        value = UNARY[name](a)
        return value, _chained(along_a, _slope(name, a, value)) if along_a else {}
    for operand in rest:
        how = "over" if isinstance(operand, tuple) and operand[0] == "over" else name
        b, along_b = with_slopes(operand[1] if how == "over" else operand, x, along, per)
        value = BINARY.get(how, np.divide)(a, b)
        by_a, by_b = _PARTIALS[how](a, b, value) if along_a or along_b else (0, 0)
        a, along_a = value, _chained(along_a, by_a)
        for axis, slope in _chained(along_b, by_b).items():
            along_a[axis] = along_a[axis] + slope if axis in along_a else slope
    return a, along_a


def _slope(name: str, a: Any, value: Any) -> Any:
    if name in _SLOPES:
        return _SLOPES[name](a, value)
    # For an analytic function an imaginary step loses nothing to rounding, so it can be tiny.
    step = 1e-20 * np.abs(a) + 1e-200
    return UNARY[name](a + 1j * step).imag / step


def _chained(slopes: Slopes, factor: Any) -> Slopes:
    if isinstance(factor, float) and factor == 1:
        return slopes
    return {axis: slope * factor for axis, slope in slopes.items()}


def linear_axes(tree: Tree, count: int) -> list[int]:
    """Some of the first `count` coordinates, in all of which together the tree is linear."""
    axes: list[int] = []
    for axis in range(count):
        if degree(tree, {*axes, axis}) <= 1:
            axes.append(axis)
    return axes


def degree(tree: Tree, axes: set[int]) -> int:
    """0 for a constant, 1 for linear, and more for anything else."""
    if not isinstance(tree, tuple):
        return 0
    if tree[0] == "x":
        return tree[1] in axes
    degrees = [degree(operand, axes) for operand in tree[1:]]
    return max(degrees) if tree[0] == "+" else sum(degrees) * (1 if tree[0] in ("*", "neg") else 2)


def subtrees(tree: Tree) -> Iterator[Tree]:
    """All but its numbers, each before those within it."""
    if isinstance(tree, tuple):
        yield tree
        for operand in tree[1:]:
            yield from subtrees(operand)


def axes_in(tree: Tree) -> list[int]:
    """Its coordinates, each once, from left to right."""
    return [*dict.fromkeys(part[1] for part in subtrees(tree) if part[0] == "x")]
