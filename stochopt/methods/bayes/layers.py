"""The model as landscapes: `Process.predict` written as trees, so that any zoom is exact."""

from typing import Any

import numpy as np

from stochopt.engine import Scope
from stochopt.engine.showing.expression import Tree
from stochopt.engine.showing.views import Layer


def variables(v: Scope) -> dict[str, object]:
    """The variables that the trees read."""
    from scipy.linalg import solve_triangular

    model = v._model
    return {
        "anchors": np.column_stack([v.points, v.unit * model.weights]),
        "whitening": solve_triangular(model.L, np.eye(len(model.L)), lower=True),
        "reach": model.length * (v.upper - v.lower),
        "reach_x": model.length * (v.upper[0] - v.lower[0]),
        "reach_y": model.length * (v.upper[-1] - v.lower[-1]),
        "height": v.unit * model.height,
        "bar": v.level + v.unit * (v._y.min() - v.xi),
        "own_sign": v.sign,
    }


def _variable(name: str) -> Tree:
    return "variable", name


def _apart(axis: int, reach: str) -> Tree:
    gap = "+", ("x", axis), ("neg", ("column", axis))
    return "^", ("*", gap, ("over", _variable(reach))), 2


_K = "matern", ("sqrt", ("+", _apart(0, "reach_x"), _apart(1, "reach_y")))
_MEAN = "+", _variable("level"), ("rows", "+", "anchors", ("*", _K, ("column", 2)))
_UNKNOWN = "+", 1, ("neg", ("squares", "whitening", "anchors", _K))
_SIGMA = "*", ("sqrt", ("max", _UNKNOWN, 0)), _variable("height")


def layers(options: Any) -> tuple[Layer, ...]:
    tree: Tree = "improvement", ("+", _variable("bar"), ("neg", _MEAN)), _SIGMA
    score = Layer("Acquisition", "expected gain", tree, ("score", "choose"), sign=-1, tinted=True)
    if options.acquisition == "bound":
        tree = "*", ("+", _MEAN, ("*", _SIGMA, -options.kappa)), _variable("own_sign")
        score = score._replace(shade="bound", tree=tree, sign=None)
    return (
        Layer("Mean", "μ", ("*", _MEAN, _variable("own_sign")), ("fit", "update")),
        Layer("Uncertainty", "σ", _SIGMA, sign=-1, tinted=True),
        score,
    )
