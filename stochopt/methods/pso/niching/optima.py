"""The list of settled optima, which is a run's `xl` and `funl`."""

from collections.abc import Iterable
from math import inf
from typing import Any

import numpy as np

from stochopt.engine import Array, Box, Part, Report
from stochopt.methods.pso.niching.optima_steps import (
    AT_REST,
    FLAT,
    FORBIDDEN,
    RELIST,
    SETTLE,
    SLIDE,
    STRAGGLER,
)
from stochopt.methods.pso.pso import Swarm
from stochopt.methods.shared.velocity import remember

STEP = 1e-5
"""The length of a probe, as a share of the box's side."""
PATIENCE = 8
"""The generations for which a group's best has to rest before it is probed; then 16, 32, …"""
APART = 0.01
"""Two optima that are nearer than this share of the side count as one, if no radius is less."""


class OptimaList:
    def __init__(self, box: Box, radius: float) -> None:
        self.box, self.step = box, np.maximum(STEP * box.width, box.grain)
        self.points, self.values = np.empty((0, box.dim)), np.empty(0)
        self.apart = min(APART, radius)
        self.rests: dict[bytes, int] = {}

    def review(self, swarm: Swarm[Any], leaders: Iterable[int]) -> Part[bool]:
        """List each leader's best once it is at rest and no probe beats it. True if one is so."""
        # The box is ruled into cells one probe wide. A best that stays in its cell is at rest.
        places = np.rint((swarm.bests - self.box.lower) / self.step).astype(int)
        cells = {i: bytes(places[i]) for i in leaders}
        self.rests = {cell: self.rests.get(cell, 0) + 1 for cell in cells.values()}
        unbeaten = False
        for i, cell in cells.items():
            rest = self.rests[cell]
            if rest >= PATIENCE and rest.bit_count() == 1 and swarm.f_bests[i] < inf:
                unbeaten |= yield from self.examine(swarm, i, rest)
        return unbeaten

    def examine(self, swarm: Swarm[Any], i: int, rest: int) -> Part[bool]:
        point, value = swarm.bests[i].copy(), swarm.f_bests.item(i)
        gaps = np.linalg.norm((self.points - point) / self.box.width, axis=1)
        if len(gaps) and gaps[known := gaps.argmin()] < self.apart:
            if value < self.values[known]:
                yield from self.enter(int(known), point, value)
            return True
        yield AT_REST(resting=point, f_resting=value, rest=rest)
        probes, probed = yield around(point, self.step)
        if probed.min() < value and probed.max() < inf:
            yield STRAGGLER()
            return False
        better = yield from along_crease(self.box, point, value, probed, STEP * self.box.width)
        if better or probed.min() < value:
            # On an edge nearly every move is worse, so the swarm alone would stay there.
            swarm.bests[i], swarm.f_bests[i] = better or (probes[probed.argmin()], probed.min())
            yield SLIDE(i=i, bests=swarm.bests, f_bests=swarm.f_bests)
            return False
        if (probed == value).all():
            yield FLAT()
            return True
        yield SETTLE() if (yield from self.enter(len(gaps), point, value)) else FORBIDDEN()
        return True

    def enter(self, row: int, point: Array, value: float) -> Part[bool]:
        """Replace a row of the list, or add one. A penalty can let a forbidden point settle."""
        points = np.vstack([self.points[:row], point, self.points[row + 1 :]])
        values = np.r_[self.values[:row], value, self.values[row + 1 :]]
        if feasible := (yield _best_first(points, values)):
            self.points, self.values = points, values
        yield from self.publish()
        return bool(feasible)

    def publish(self) -> Part[None]:
        yield _best_first(self.points, self.values)
        yield RELIST(listed=self.points, f_listed=self.values)


def around(point: Array, step: Array) -> Array:
    """The points a step away along each axis: first those above, then those below."""
    return point + np.vstack([np.diag(step), -np.diag(step)])


def along_crease(
    box: Box, point: Array, value: float, probed: Array, step: Array
) -> Part[tuple[Array, float] | None]:
    """A better point along a slanting edge or crease, from the values `probed` around this one.

    Go 100 steps aside, and find the crease again along the steepest axis, by halving steps.
    """
    if box.dim == 1:
        return None
    rises = probed.reshape(2, -1).min(axis=0) - value
    rises[(rises == inf) | (box.grain > 0)] = 0
    steps, steepest = np.diag(step), rises.argmax()
    aside = 100 * np.delete(steps, steepest, axis=0)
    points, values = yield point + np.vstack([aside, -aside])
    for length in np.outer(2.0 ** np.arange(8, -1, -1), [1, -1]).flat:
        moved, f_moved = yield points + length * steps[steepest]
        remember(moved, f_moved, points, values)
    # Getting nearer to the crease gains about one probe's rise, so ask for twice that.
    best = values.argmin()
    return (points[best], values[best]) if values[best] < value - 2 * abs(rises[steepest]) else None


def _best_first(points: Array, values: Array) -> Report:
    order = values.argsort(kind="stable")
    return Report(xl=points[order], funl=values[order])
