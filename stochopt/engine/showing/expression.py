"""Expression trees: a function as data, which Python and the player evaluate alike.

    2.5                              a number
    ("x", 0)                         a coordinate
    ("+", a, b, …), ("*", a, b, …)   a factor ("over", b) divides
    ("neg", a), ("^", a, b), ("sin", a), ("max", a, b, …), …
    ("variable", "name")             a number from the trace
    ("rows", "+", "name", a)         `a` summed over the rows of a variable; also "*" and "max"
    ("squares", "M", "name", a)      |M·v|², where v lists `a` for each of the rows
    ("column", 2)                    within these two, an entry of the current row

The last four let a landscape change from frame to frame.
"""

import operator
from collections.abc import Callable
from functools import reduce
from typing import Any

import numpy as np

Tree = Any
Variables = Any
"""Anything with a `get(name, default)`, such as a dictionary or a frame."""
Evaluator = Callable[[Any], Any]


def special(name: str) -> Evaluator:
    """A function of `scipy.special`, imported on first use: Python in a browser has no SciPy."""

    def function(a: Any) -> Any:
        import scipy.special

        return getattr(scipy.special, name)(np.asarray(a, float))

    return function


CONSTANTS = {"pi": np.pi, "e": np.e}
UNARY: dict[str, Evaluator] = {
    "neg": np.negative,
    "abs": np.abs,
    "sqrt": np.sqrt,
    "cbrt": np.cbrt,
    "exp": np.exp,
    "ln": np.log,
    "log10": np.log10,
    "log2": np.log2,
    "sin": np.sin,
    "cos": np.cos,
    "tan": np.tan,
    "cot": lambda a: 1 / np.tan(a),
    "sec": lambda a: 1 / np.cos(a),
    "csc": lambda a: 1 / np.sin(a),
    "asin": np.arcsin,
    "acos": np.arccos,
    "atan": np.arctan,
    "sinh": np.sinh,
    "cosh": np.cosh,
    "tanh": np.tanh,
    "asinh": np.arcsinh,
    "acosh": np.arccosh,
    "atanh": np.arctanh,
    "floor": np.floor,
    "ceil": np.ceil,
    "round": np.rint,
    "sign": np.sign,
    "erf": special("erf"),
    "erfc": special("erfc"),
    "gamma": special("gamma"),
}
BINARY: dict[str, Callable[[Any, Any], Any]] = {
    "+": np.add,
    "*": np.multiply,
    "^": np.power,
    "min": np.minimum,
    "max": np.maximum,
    "mod": np.mod,
    "atan2": np.arctan2,
    "hypot": np.hypot,
}


def matern(r: Any) -> Any:
    """Matérn's correlation of order 5/2, at a distance of r length scales."""
    s = np.sqrt(5) * r
    return (1 + s + s * s / 3) * np.exp(-s)


def improvement(gap: Any, sigma: Any) -> Any:
    """The mean of max(0, gap + σ·Z), for a standard normal Z."""
    sigma = np.maximum(sigma, 1e-300)
    z = np.clip(gap / sigma, -40, 40)
    return gap * special("ndtr")(z) + sigma * np.exp(-z * z / 2) / np.sqrt(2 * np.pi)


# For pictures alone: a user's formula has only the functions above.
_UNARY = UNARY | {"matern": matern}
_BINARY = BINARY | {"improvement": improvement}
# On NumPy's single numbers, the operators give the same as its functions in a tenth of the time.
_UNARY["neg"], _BINARY["+"], _BINARY["*"] = operator.neg, operator.add, operator.mul
_OF_NO_ROWS = {"+": 0.0, "*": 1.0, "max": -np.inf}


def evaluator(tree: Tree, variables: Variables = None, row: Any = None) -> Evaluator:
    """A function of x, shape (d, …). A tree without coordinates gives one number."""
    if not isinstance(tree, tuple):
        return _constant(tree)
    name, *operands = tree
    if name in CONSTANTS:
        return _constant(CONSTANTS[name])
    if name == "x":
        axis = operands[0]
        return lambda x: x[axis]
    if name == "column":
        return _constant(row[operands[0]])
    if name == "variable":
        return _constant((variables or {}).get(operands[0], np.nan))
    if name in ("rows", "squares"):
        how, variable, body = operands
        terms = [evaluator(body, variables, each) for each in (variables or {}).get(variable, ())]
        if name == "squares":
            matrix = (variables or {}).get(how, np.empty((0, 0)))
            return lambda x: (np.tensordot(matrix, [term(x) for term in terms], 1) ** 2).sum(axis=0)
        return lambda x: reduce(BINARY[how], (term(x) for term in terms), _OF_NO_ROWS[how])

    first = evaluator(operands[0], variables, row)
    if name in _UNARY:
        function = _UNARY[name]
        return lambda x: function(first(x))
    rest: list[tuple[Callable[[Any, Any], Any], Evaluator]] = []
    for operand in operands[1:]:
        if isinstance(operand, tuple) and operand[0] == "over":
            rest.append((operator.truediv, evaluator(operand[1], variables, row)))
        else:
            rest.append((_BINARY[name], evaluator(operand, variables, row)))

    def fold(x: Any) -> Any:
        value = first(x)
        for combine, operand in rest:
            value = combine(value, operand(x))
        return value

    return fold


def _constant(number: float) -> Evaluator:
    value = np.float64(number)
    return lambda _: value


def substituted(tree: Tree, coordinates: list[Tree]) -> Tree:
    """The tree with these in place of x₁, x₂, …"""
    if not isinstance(tree, tuple):
        return tree
    if tree[0] == "x":
        return coordinates[tree[1]]
    return tuple(substituted(part, coordinates) for part in tree)
