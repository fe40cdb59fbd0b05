"""A Gaussian process: the surface that some values suggest, and how sure that is.

The equations are those of C. E. Rasmussen and C. K. I. Williams, Gaussian Processes for Machine
Learning (2006), algorithm 2.1.
"""

import numpy as np

from stochopt.engine import Array
from stochopt.engine.showing.expression import matern

JITTER = 1e-10
"""Far above the rounding in 500 rows, so that even repeated points can be factorised."""


def standardised(values: Array) -> tuple[Array, float, float]:
    """Values of mean 0 and deviation 1, with the level and the unit that turn them back.

    An undefined value counts as the worst so far, which keeps the search away from it.
    """
    known = values[np.isfinite(values)]
    if not len(known) or known.min() == known.max():
        return np.zeros(len(values)), float(known[0]) if len(known) else 0.0, 1.0
    size = np.abs(known).max()  # squares of huge or tiny values would leave the floats
    shrunk = np.fmin(values, known.max()) / size
    return (shrunk - shrunk.mean()) / shrunk.std(), size * shrunk.mean(), size * shrunk.std()


def distances(a: Array, b: Array) -> Array:
    from scipy.spatial.distance import cdist  # not at the top: Python in a browser has no SciPy

    return cdist(a, b)


class Process:
    """A Gaussian process through the values y at x. Points `length` apart correlate by about ½."""

    def __init__(self, x: Array, y: Array, length: float) -> None:
        from scipy.linalg import cho_solve, cholesky

        self.x, self.length = x, length
        K = matern(distances(x, x) / length) + JITTER * np.eye(len(x))
        self.L = cholesky(K, lower=True, check_finite=False)
        self.weights = cho_solve((self.L, True), y, check_finite=False)
        self.height = float(np.sqrt(max(float(y @ self.weights), 0) / len(y))) or 1.0
        """The likeliest deviation of the surface, far from all points."""
        self.likelihood = -len(y) * np.log(self.height) - np.log(self.L.diagonal()).sum()
        """Its logarithm, up to a constant."""

    def predict(self, at: Array) -> tuple[Array, Array]:
        """The mean μ and the standard deviation σ at each row."""
        from scipy.linalg import solve_triangular

        k = matern(distances(self.x, at) / self.length)
        v = solve_triangular(self.L, k, lower=True, check_finite=False)
        return self.weights @ k, self.height * np.sqrt(np.maximum(1 - (v * v).sum(axis=0), 0))


def likeliest(x: Array, y: Array, before: Process | None = None) -> Process:
    """The likeliest of a dozen length scales, with a prior that favours the middle ones.

    With many values the choice changes slowly, so only the scales next to `before`'s are tried.
    """
    usual = 0.25 * np.sqrt(x.shape[1])
    lengths = usual * 1.5 ** np.arange(-6, 6)
    if before and len(x) > 40:
        lengths = lengths[np.abs(np.log(lengths / before.length)) < 0.5]
    models = (Process(x, y, length) for length in lengths.tolist())
    return max(models, key=lambda model: model.likelihood - np.log(model.length / usual) ** 2 / 2)
