"""A quadratic model of the latest values, which ranks samples in place of f while it can.

It follows N. Hansen, A Global Surrogate Assisted CMA-ES (2019), but is fitted at most three times
in a generation, and rests after it has failed.
"""

from contextlib import suppress

import numpy as np

from stochopt.engine import END_OF_GENERATION, Array, Indices, Part

MAX_DIM = 25
"""A fit takes time as d⁶, so beyond this there is no model."""
CHECKS = (0.1, 0.4)
"""The shares of a generation that have been evaluated when the model is judged."""
TRUSTED, HOPEFUL = 0.75, 0.6
"""Of Kendall's τ between the model and f."""
LATEST, LONGEST_REST = 15, 20
BATCH_PER_DIM = 10
"""A large generation pauses this often, so that the driver can check the answer in time."""


class Quadratic:
    """A weighted least-squares fit to the better points, with as many terms as they can bear."""

    def __init__(self, points: Array, values: Array, centre: Array, root: Array) -> None:
        n, d = points.shape
        best = values.argsort()[: max(3 * n // 4, d + 2)]
        self.pairs = np.triu_indices(d)
        if len(best) < 1.1 * (d + 1) * (d + 2) / 2:  # only the squares, or only a plane
            squares = np.arange(d if len(best) >= 1.1 * (2 * d + 1) else 0)
            self.pairs = squares, squares
        # Where the samples' ellipse is a circle, the equations are well conditioned.
        self.centre, self.root, self.inverse = centre, root, np.linalg.inv(root)
        weights = np.linspace(20, 1, len(best))
        terms = self.terms(points[best])
        terms *= weights
        normal = terms @ terms.T
        np.fill_diagonal(normal, normal.diagonal() * (1 + 1e-11) + 1e-300)
        self.factors = np.linalg.solve(normal, terms @ ((values[best] - values.min()) * weights))

    def terms(self, points: Array) -> Array:
        """A column for each point: 1, its coordinates, and their products."""
        z = self.inverse @ (points - self.centre).T
        return np.concatenate([np.ones((1, len(points))), z, z[self.pairs[0]] * z[self.pairs[1]]])

    def __call__(self, points: Array) -> Array:
        return np.asarray(self.factors @ self.terms(points))

    def bottom(self) -> Array | None:
        """Its minimum, if it has one."""
        d = len(self.centre)
        half = np.zeros((d, d))
        half[self.pairs] = self.factors[d + 1 :]
        with suppress(np.linalg.LinAlgError):
            np.linalg.cholesky(half + half.T)
            step = self.root @ np.linalg.solve(half + half.T, self.factors[1 : d + 1])
            return self.centre - step if np.isfinite(step).all() else None
        return None


class Screen:
    """Stands between CMA-ES and f."""

    def __init__(self, d: int, population: int) -> None:
        self.points, self.values = np.empty((0, d)), np.empty(0)
        self.room = max(population, (d + 1) * (d + 2)) if d <= MAX_DIM else 1
        self.model: Quadratic | None = None
        self.failures = self.rest = 0

    def rank(self, points: Array, mean: Array, root: Array) -> Part[tuple[Array, Array]]:
        """Values to rank the points by, and their true values: NaN where none was needed."""
        true = np.full(len(points), np.nan)
        if self.rest or len(self.values) < len(mean) + 2:
            self.rest, self.model = max(0, self.rest - 1), None
        else:
            with suppress(np.linalg.LinAlgError):
                if (guesses := (yield from self.guess(points, true, mean, root))) is not None:
                    self.failures = 0
                    return guesses, true
            self.failures += 1
            self.rest = min(self.failures // 2, LONGEST_REST)
        yield from self.evaluate(points, true, np.flatnonzero(np.isnan(true)))
        return true, true

    def guess(self, points: Array, true: Array, mean: Array, root: Array) -> Part[Array | None]:
        """Evaluate the most promising points, until the model orders the latest ones as f does."""
        self.model = self.model or Quadratic(self.points, self.values, mean, root)
        guesses = self.model(points)
        for share in CHECKS:
            left, count = np.flatnonzero(np.isnan(true)), 1 + int(share * len(points))
            order = left[guesses[left].argsort()]
            yield from self.evaluate(points, true, order[: count - len(points) + len(left)])
            if np.isinf(true).any():  # the model knows nothing of forbidden ground
                break
            self.model = Quadratic(self.points, self.values, mean, root)
            guesses, latest = self.model(points), max(LATEST, int(1.2 * count))
            tau = kendall(self.model(self.points[-latest:]), self.values[-latest:])
            if tau >= TRUSTED:
                return np.asarray(guesses - guesses.min() + np.nanmin(true))
            if not tau >= HOPEFUL:
                break
        return None

    def evaluate(self, points: Array, true: Array, rows: Indices) -> Part[None]:
        """Fill in these rows of `true`, and remember them, the best for longest."""
        size = BATCH_PER_DIM * points.shape[1]
        for start in range(0, len(rows), size):
            if start:
                yield END_OF_GENERATION
            batch = rows[start : start + size]
            points[batch], true[batch] = yield points[batch]
        rows = rows[true[rows] < np.inf]
        rows = rows[(-true[rows]).argsort()]
        self.points = np.concatenate([self.points, points[rows]])[-self.room :]
        self.values = np.concatenate([self.values, true[rows]])[-self.room :]

    def bottom(self) -> Array | None:
        return self.model.bottom() if self.model and not self.rest else None


def kendall(a: Array, b: Array) -> float:
    """The share of pairs that both put in the same order, less the share that they do not."""
    agreement = np.sign(a[:, None] - a) * np.sign(b[:, None] - b)
    return float(agreement.sum()) / (len(a) * (len(a) - 1))
