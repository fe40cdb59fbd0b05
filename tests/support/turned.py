"""Settings for landscapes that differ only in how they lie to the axes."""

import numpy as np

from tests.support.methods import outcomes

_U, _V = "(0.8x + 0.6y)", "(0.8y - 0.6x)"


def _valley(u, v):
    return {"function": f"({u} - 0.7)^2 + 100({v} - 0.3)^2", "bounds": "-2:2"}


TURNED_RASTRIGIN = {
    "function": f"20 + {_U}^2 + {_V}^2 - 10cos(2pi {_U}) - 10cos(2pi {_V})",
    "bounds": "-5.12:5.12",
}
UPRIGHT_VALLEY, SLANTED_VALLEY = _valley("x", "y"), _valley(_U, _V)


def solved(lesson, runs=10, within=1e-4):
    """The share of runs that get this near to 0, which is the minimum of all these."""
    return np.mean([each.fun < within for each in outcomes(lesson, runs)])
