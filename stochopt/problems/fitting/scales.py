"""The likely sizes of parameters, by dimensional analysis of the model.

The terms of a sum are alike in size, the argument of exp or sin is near 1, and the whole is like
the data. In logarithms these are linear equations, so in `exp(-t/τ)` they make τ a time.
"""

import numpy as np

from stochopt.engine import Array
from stochopt.engine.showing.expression import CONSTANTS, Tree
from stochopt.problems.fitting.regression import Regression

_POWERS = {"over": -1, "sqrt": 1 / 2, "cbrt": 1 / 3}
_POWERS |= dict.fromkeys(("neg", "abs", "floor", "ceil", "round"), 1)
_SUMS = ("+", "min", "max", "hypot", "mod", "atan2")
_LOOSE = ("ln", "log10", "log2", "sign")
"""Their arguments may well be far from 1."""
_WEAK = 0.05


def decades(regression: Regression) -> tuple[Array, Array]:
    """For each parameter, log₁₀ of its least and of its greatest likely size."""
    count, columns = len(regression.bounds), regression.predictors.values()
    # A size is a row of powers: of the parameters, of the columns, and of ten.
    powers = np.eye(count + len(columns) + 1)
    one, ten = 0 * powers[-1], powers[-1]
    equations = [*_WEAK**2 * powers[:count]]

    def size(tree: Tree) -> Array:
        if not isinstance(tree, tuple):
            return ten * np.log10(abs(tree) or 1)
        name, *operands = tree
        if name == "x":
            return powers[operands[0]]
        if name in CONSTANTS:
            return size(CONSTANTS[name])
        sizes = [size(operand) for operand in operands if name not in _SUMS or operand != 0]
        if name == "*" or name in _POWERS:
            return _POWERS.get(name, 1) * sum(sizes, one)
        if name in _SUMS:
            plainest = min(sizes, key=lambda each: np.count_nonzero(each[:count]), default=one)
            equations.extend(each - plainest for each in sizes)
            return one if name == "atan2" else plainest
        if name == "^":
            base, exponent = operands
            if not sizes[1][:-1].any():
                negative = isinstance(exponent, tuple) and exponent[0] == "neg"
                return sizes[0] * (-1 if negative else 1) * 10 ** min(sizes[1][-1], 2)
            equations.append(sizes[1])
            return sizes[0] if isinstance(base, tuple) and base[0] not in CONSTANTS else one
        equations.append(sizes[0] * (_WEAK if name in _LOOSE else 1))
        return one

    whole = size(regression.full_tree) - size(float(np.abs(regression.observed).max()))
    matrix = np.array([*equations, _WEAK * whole])
    known = np.array([*map(_extremes, columns), (1, 1)])
    solved = np.linalg.lstsq(matrix[:, :count], -matrix[:, count:] @ known)[0].clip(-200, 200)
    return solved.min(axis=1), solved.max(axis=1)


def _extremes(column: Array) -> Array:
    """log₁₀ of a small step between its values, and of the largest."""
    gaps, largest = np.diff(np.unique(column)), np.abs(column).max() or 1.0
    return np.log10([np.quantile(gaps, 0.1) if len(gaps) else largest, largest])
