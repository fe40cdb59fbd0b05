"""The sines and cosines of a model. Their true frequency is too narrow a dip to find by chance."""

from collections import Counter

import numpy as np

from stochopt.engine import Array
from stochopt.engine.showing.expression import Tree
from stochopt.problems.fitting.slopes import axes_in, degree, subtrees, with_slopes
from stochopt.problems.fitting.squares import Squares

_PEAKS, _MOST_HARMONICS = 12, 3
_CYCLES_UNASKED, _MOST_CYCLES = 10_000, 80_000
"""Over the span of the times: where no bounds limit the rate, and where they do."""
_STEPS_PER_PEAK, _CELLS_PER_CYCLE = 4, 6


class Wave:
    """An angle that grows evenly along a column, at a rate that the parameter `axis` sets."""

    def __init__(self, squares: Squares, angle: Tree, column: int, axis: int) -> None:
        self.angle, self.axis, self._column = angle, axis, column
        self._first_row = [values.min() for values in squares.columns]
        self.times = squares.columns[column - len(squares.lower)]
        self._span = np.ptp(self.times)
        low, high = squares.lower[axis], squares.upper[axis]
        ends = np.ones((3, len(squares.lower)))
        ends[:, axis] = low, high, np.clip(0, low, high)
        rates = np.fmin(self.rates(ends), np.inf)
        alone = len(_rate_axes(squares, angle, column)) == 1
        self._slowest, allowed = map(float, (rates.min(), rates.max()) if alone else (0, np.inf))
        likely, fastest = self._slowest + np.array(self._limits())
        self._is_bounded = bool(squares.closed[axis] and rates.max() < np.inf)
        self._likely, self._fastest = min(likely, allowed), allowed if allowed < np.inf else fastest
        self.cycles = self._likely * self._span / (2 * np.pi)
        """About so many likely frequencies can be told apart."""
        self.is_covered = bool(allowed * self._span <= 2 * np.pi * _MOST_CYCLES)
        """The periodogram covers all that its bounds allow."""

    def handicaps(self, points: Array) -> Array:
        """Factors on the sum of squares, because some very fast wave fits any data by chance."""
        if self._is_bounded:
            return np.ones(len(points))
        rates, spare = self.rates(points), max(len(self.times) - points.shape[1], 1)
        by_chance = np.divide(100 * self._fastest, self._likely) ** (2 / spare)
        within = [rates <= 1.001 * self._likely, rates <= self._fastest]
        return np.select(within, [1, by_chance], np.inf)

    def rates(self, points: Array) -> Array:
        """Its angular frequency at each row of parameters."""
        _, slopes = with_slopes(self.angle, [*points.T, *self._first_row], [self._column])
        return np.abs(slopes[self._column]) + np.zeros(len(points))

    def tuned(self, points: Array, rates: Array) -> Array:
        """The values of its parameter that give these rates, if it is a frequency or a period."""
        doubled = points.copy()
        doubled[:, self.axis] *= 2
        now = self.rates(points)
        return points[:, self.axis] * (rates / now) ** (1 / np.log2(self.rates(doubled) / now))

    def peaks(self, residuals: Array) -> tuple[Array, Array]:
        """The strongest rates in the residuals' periodogram, and their heights."""
        times = (self.times - self.times.mean()) / self._span
        level = residuals - residuals.mean() - times * (times @ residuals) / (times @ times)
        rates, heights = self._spectrum(level, self._fastest)
        heights = np.where(rates >= self._slowest, heights, 0)
        heights[rates > self._likely] *= 0.8
        beside = np.pad(heights, 1)
        tops = np.flatnonzero((heights >= beside[:-2]) & (heights >= beside[2:]))
        tops = tops[np.argsort(-heights[tops])[:_PEAKS]]
        return rates[tops], heights[tops]

    def _limits(self) -> tuple[float, float]:
        """The fastest rate that is likely for these times, and the fastest that is tried."""
        gaps = np.diff(np.unique(self.times))
        usual = np.pi / np.median(gaps)
        # Among n random times, the closest two are about 1/n² of the span apart.
        likely = max(np.pi * len(gaps) ** 2 / self._span, usual)
        fastest = max(2 * np.pi * _CYCLES_UNASKED / self._span, usual)
        likely = min(likely, fastest)
        # Times on a grid are all in phase at twice their Nyquist rate. Faster waves are aliases.
        for reach in (2.1 * usual, fastest):
            rates, heights = self._spectrum(np.ones(len(self.times)), reach)
            for rate in rates[(heights > 0.8 * len(self.times)) & (rates > usual)][:1]:
                near = rate + np.linspace(-1, 1, 17) * np.pi / self._span
                agreement = np.abs(np.exp(1j * np.outer(near, self.times)).mean(axis=1))
                if agreement.max() > 0.97:
                    nyquist = near[agreement.argmax()] / 2
                    return min(likely, nyquist), nyquist
        return likely, fastest

    def _spectrum(self, weights: Array, fastest: float) -> tuple[Array, Array]:
        """|Σ weight·exp(i·rate·time)|, by an FFT with the times rounded to a fine grid."""
        cycles = np.clip(fastest * self._span / (2 * np.pi), 2, _MOST_CYCLES)
        size = 2 ** int(np.ceil(np.log2(cycles * _CELLS_PER_CYCLE * _STEPS_PER_PEAK)))
        cells = np.rint((self.times - self.times.min()) / self._span * (size / _STEPS_PER_PEAK))
        count = int(cycles * _STEPS_PER_PEAK) + 1
        heights = np.abs(np.fft.rfft(np.bincount(cells.astype(int), weights, size))[1:count])
        return np.arange(1, count) * 2 * np.pi / (_STEPS_PER_PEAK * self._span), heights


def angles_in(tree: Tree) -> list[Tree]:
    return [*dict.fromkeys(part[1] for part in subtrees(tree) if part[0] in ("sin", "cos", "tan"))]


def waves_in(squares: Squares) -> list[Wave]:
    waves, ones = list[Wave](), np.ones(len(squares.lower))
    for angle in angles_in(squares.tree):
        for column, times in enumerate(squares.columns, len(squares.lower)):
            even = degree(angle, {column}) == 1 and np.ndim(squares.slope(angle, ones, column)) == 0
            if not even or np.ptp(times) == 0:
                continue
            for axis in _rate_axes(squares, angle, column)[:1]:
                if sum(wave.axis == axis for wave in waves) < _MOST_HARMONICS:
                    waves.append(Wave(squares, angle, column, axis))
    return waves


def _rate_axes(squares: Squares, angle: Tree, column: int) -> list[int]:
    """The parameters that change the angle's slope along the column."""
    count = len(squares.lower)
    point = np.sqrt(np.arange(count) + 2.5)
    usual = squares.slope(angle, point, column)
    changed = [squares.slope(angle, point * (1 + row), column) != usual for row in np.eye(count)]
    return [axis for axis in axes_in(angle) if axis < count and changed[axis]]


def turns(squares: Squares) -> dict[int, float]:
    """The phases whose bounds span a whole turn, and the length of that turn."""
    found, ones = {}, np.ones(len(squares.lower))
    uses = Counter(part[1] for part in subtrees(squares.tree) if part[0] == "x")
    for angle in angles_in(squares.tree):
        for term in angle[1:] if isinstance(angle, tuple) and angle[0] == "+" else ():
            axis, *others = axes_in(term) or [-1]
            if others or axis not in squares.searched or uses[axis] > 1 or degree(term, {axis}) > 1:
                continue
            turn = 2 * np.pi / np.abs(squares.slope(term, ones, axis))
            if np.inf > squares.upper[axis] - squares.lower[axis] > 0.999 * turn:
                found[axis] = float(turn)
    return found
