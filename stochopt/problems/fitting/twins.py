"""Chooses the plainest of equally good fits: a width of s and not −s, a phase within one turn."""

import numpy as np

from stochopt.engine import Array
from stochopt.problems.fitting.slopes import axes_in, degree, subtrees
from stochopt.problems.fitting.squares import Squares
from stochopt.problems.fitting.waves import Wave, angles_in


class Twins:
    def __init__(self, squares: Squares, waves: list[Wave]) -> None:
        self._squares, self._waves = squares, waves
        count = len(squares.lower)
        # A phase moves its angle alike in all rows.
        self._phases = {
            axis: angle
            for angle in reversed(angles_in(squares.tree))
            for axis in axes_in(angle)
            if axis < count and degree(angle, {axis}) == 1
            if np.ndim(squares.slope(angle, np.ones(count), axis)) == 0
        }
        # In t − t0, the plain value is near the first time, and not near 0.
        self._origins = np.zeros(count)
        for axis, angle in self._phases.items():
            for part in subtrees(angle):
                for k, column in enumerate(squares.columns, count):
                    if part == ("+", ("x", k), ("neg", ("x", axis))):
                        self._origins[axis] = column.min()

    def plainest(self, points: Array) -> Array:
        """Of these equally good fits, and of their mirror images."""
        point = min(points, key=self._oddness)
        value = self._squares.value(point)
        for _ in range(2 * len(point)):
            images, values = self._squares.completed(self._images(point))
            equal = images[self._squares.as_good(values, value)]
            if (plainer := min([point, *equal], key=self._oddness)) is point:
                break
            point = plainer
        return point.copy()

    def gaps(self, points: Array) -> Array:
        """How far equal fits differ in each parameter, but for unbounded signs and phases."""
        closed = self._squares.closed
        gaps = np.ptp(np.where(closed, points, np.abs(points)), axis=0)
        gaps[[axis for axis in self._phases if not closed[axis]]] = 0
        return gaps

    def _images(self, point: Array) -> Array:
        squares, phases = self._squares, [*self._phases]
        images = [point]
        for axis in (k for k in squares.searched if point[k] < 0 and k not in phases):
            for flipped in ([axis], [axis, *phases]):
                images.append(image := point.copy())
                image[flipped] *= -1
        for image in images.copy():
            for axis, angle in self._phases.items():
                half_turn = np.pi / squares.slope(angle, image, axis)
                nearest = np.rint((image[axis] - self._origins[axis]) / half_turn)
                for halves in nearest + np.array([-1, 0, 1]):
                    images.append(turned := image.copy())
                    turned[axis] -= halves * half_turn
        return np.clip(images, squares.lower, squares.upper)

    def _oddness(self, point: Array) -> list[float]:
        phases = [*self._phases]
        measures = [
            sum(wave.rates(point[None])[0] for wave in self._waves),
            (np.delete(point, phases) < 0).sum(),
            (np.delete(point, [*phases, *self._squares.linear]) < 0).sum(),
            np.abs(point - self._origins)[phases].sum(),
            *point[self._squares.searched],
        ]
        # Rounding errors must not choose between fits.
        return [float(f"{measure:.3g}") for measure in measures]
