"""The least sum of squares: rounds of a global search, each finished by a local one.

The global search leaves out the parameters in which the model is linear. They follow from the
others exactly (separable least squares: Golub and Pereyra 1973).
"""

from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from stochopt.engine import Array, Box, Problem
from stochopt.problems.continuous.function import Expression
from stochopt.problems.fitting.bounds import OPEN
from stochopt.problems.fitting.descent import descend
from stochopt.problems.fitting.guesses import Guesses
from stochopt.problems.fitting.slopes import axes_in
from stochopt.problems.fitting.squares import Minimum, Squares
from stochopt.problems.fitting.twins import Twins
from stochopt.problems.fitting.waves import Wave, turns

Explore = Callable[[Problem, int, int], Array]
"""Gets a problem, a seed and a budget, and returns the best point that it finds."""

LEAST_ROUNDS, MOST_ROUNDS = 2, 10
CONFIRMATIONS = 5
"""The search ends after a round with no gain, once this many fresh starts have reached its best."""
EVALS_PER_PARAMETER = 200
STARTS, DRAWS_PER_PARAMETER = 24, 12
"""Each start is the best of its own draws, so that they do not all lie in the widest dip."""
SHORT, LONG = 60, 1000
"""Steps downhill: for every start, and further ones for the best."""


class Found(NamedTuple):
    minimum: Minimum
    confirmed: bool
    """More than one round has reached it."""
    gaps: Array
    """How far equally good fits lie apart, in each parameter."""
    waves: list[Wave]


def search(whole: Squares, explore: Explore | None, seed: int, most_rows: int) -> Found:
    """With more than `most_rows`, the rounds see a sample, and only the last polish sees all."""
    rng, origin = np.random.default_rng(seed), np.clip(0.0, whole.lower, whole.upper)
    if not whole.searched:
        start = whole.completed(origin[None])[0][0]
        return Found(whole.polish(start, LONG), True, 0 * origin, [])
    # A phase that ran into its bound would stick there, so it turns freely until the end.
    regression, phases = whole.regression, turns(whole)
    names = [*regression.bounds]
    regression = replace(
        regression, bounds={**regression.bounds} | {names[k]: OPEN for k in phases}
    )
    if whole.rows > most_rows:
        sample = np.sort(rng.choice(whole.rows, most_rows, replace=False))
        regression = regression.mapped(lambda column: column[sample])
    part = Squares(regression)
    rounds = _Rounds(part, rng, explore)
    rounds.run(origin)
    if rounds.least == np.inf:
        return Found(Minimum(origin, np.inf, False), False, 0 * origin, [])

    twins = Twins(part, rounds.guesses.waves)
    equals = rounds.points[part.as_good(rounds.values, rounds.least)]
    best = twins.plainest(equals)
    if whole.rows > most_rows:
        # Another dip may be the deepest once all rows count.
        _, distinct = np.unique(np.log(rounds.values).round(4), return_index=True)
        rivals = np.array([best, *rounds.points[distinct[1:8]]])
        best = rivals[rounds.handicapped(rivals, whole.values(rivals)).argmin()]
    for axis, turn in phases.items():
        if not (low := whole.lower[axis]) <= best[axis] <= whole.upper[axis]:
            best[axis] = min(low + (best[axis] - low) % turn, whole.upper[axis])
    confirmed = rounds.fresh_hits() > 1 or rounds.rounds_at_best() > 1
    return Found(whole.polish(best, LONG), confirmed, twins.gaps(equals), rounds.guesses.waves)


class _Rounds:
    def __init__(self, squares: Squares, rng: np.random.Generator, explore: Explore | None) -> None:
        self._squares, self._rng, self._explore = squares, rng, explore
        self.guesses = Guesses(squares, rng)
        self.points, self.values = np.empty((0, len(squares.lower))), np.empty(0)
        """Where each descent has ended."""
        self._fresh: list[Array] = []
        """By round, the values of the descents that owe nothing to an earlier one."""
        self._bests: list[float] = []
        self.least = np.inf

    def run(self, origin: Array) -> None:
        squares = self._squares
        for count in range(1, MOST_ROUNDS + 1):
            before = self.least
            starts = self._starts(self.guesses, origin, squares.searched, STARTS)
            self._fresh.append(self._descend(np.array([*starts, *self._explored(origin)])))
            self._bests.append(self._mended(self.points[-len(self._fresh[-1]) :], self._fresh[-1]))
            gained = not squares.as_good(before, self.least)
            confirmed = self.fresh_hits() >= CONFIRMATIONS or self.rounds_at_best() >= 3
            if count >= LEAST_ROUNDS and confirmed and not gained:
                break

    def fresh_hits(self) -> int:
        return int(self._squares.as_good(np.concatenate(self._fresh), self.least, 1e-6).sum())

    def rounds_at_best(self) -> int:
        return int(self._squares.as_good(np.array(self._bests), self.least, 1e-6).sum())

    def _starts(self, guesses: Guesses, base: Array, axes: list[int], count: int) -> Array:
        draws = guesses.draw(count * DRAWS_PER_PARAMETER * len(axes), base, axes)
        values = self.handicapped(*self._squares.completed(draws)).reshape(count, -1)
        return draws.reshape(count, -1, len(base))[np.arange(count), values.argmin(axis=1)]

    def _explored(self, origin: Array) -> list[Array]:
        """The method's best point. Its coordinates are quantiles of the guesses."""
        if not self._explore:
            return []
        axes, levels = self._squares.searched, np.linspace(0, 1, 500)
        quantiles = np.sort(self.guesses.draw(len(levels), origin, axes), axis=0)

        def points(shares: Array) -> Array:
            moved = np.tile(origin, (shares.size // len(axes), 1))
            for axis, share in zip(axes, shares, strict=True):
                moved[:, axis] = np.interp(share, levels, quantiles[:, axis])
            return moved

        def total(shares: Array) -> Array:
            _, values = self._squares.completed(points(shares))
            return values if shares.ndim > 1 else values[0]

        problem = Expression(total, Box([(0, 1)] * len(axes)), "fit")
        seed = int(self._rng.integers(2**32))
        return [*points(self._explore(problem, seed, EVALS_PER_PARAMETER * len(axes)))]

    def _mended(self, points: Array, values: Array) -> float:
        """One term may have gone astray while the rest fit, so each is drawn again in turn."""
        squares, groups = self._squares, _groups(self._squares)
        point, value = points[values.argmin()], float(values.min())
        for _ in squares.searched if value < np.inf else ():
            aimed = self.guesses.aimed_at(squares.residuals(point))
            count = max(3, STARTS // (2 * len(groups)))
            starts = np.concatenate([self._starts(aimed, point, axes, count) for axes in groups])
            values = self._descend(starts, value)
            if squares.as_good(value, values.min(), 1e-4):
                return min(value, values.min())
            point, value = self.points[values.argmin() - len(values)], float(values.min())
        return value

    def _descend(self, starts: Array, to_beat: float = np.inf) -> Array:
        points, values = descend(self._squares, starts, SHORT, to_beat)
        values = self.handicapped(points, values)
        if values[k := values.argmin()] < self.least:
            further, lower = descend(self._squares, points[[k]], LONG, np.inf)
            if (lower := self.handicapped(further, lower))[0] < values[k]:
                points[k], values[k] = further[0], lower[0]
        self.points = np.concatenate([self.points, points])
        self.values = np.concatenate([self.values, values])
        self.least = float(self.values.min())
        return values

    def handicapped(self, points: Array, values: Array) -> Array:
        for wave in self.guesses.waves:
            values = np.fmin(values * wave.handicaps(points), np.inf)
        return values


def _groups(squares: Squares) -> list[list[int]]:
    """Parameters to draw again together: those of a term, or else neighbours."""
    axes, tree = squares.searched, squares.tree
    terms = tree[1:] if tree[0] == "+" else [tree]
    groups = [tuple(axis for axis in axes_in(term) if axis in axes) for term in terms]
    groups += [pair for group in groups if len(group) > 2 for pair in pairwise(group)]
    return [[*group] for group in dict.fromkeys(groups) if group]
