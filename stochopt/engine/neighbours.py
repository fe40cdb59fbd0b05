"""The neighbours of an answer, and the search for the lowest of them.

Steps along the axes miss the way down a slanting valley, a crease or an edge. So the lowest point
of a whole ring about the answer is sought, which beyond two dimensions is a sphere. If even that
is higher than the answer, a minimum lies within the ring.
"""

from itertools import combinations, islice, product
from math import inf, sqrt
from typing import cast

import numpy as np

from stochopt.engine.arrays import Array
from stochopt.engine.evaluation.projection import Projection
from stochopt.engine.evaluator import Evaluator
from stochopt.engine.spaces.box import Box

RADIUS = 3e-3
"""Of the widest ring, as a share of each side. A population gathers to a third of this."""
NARROW = 0.15
"""The search of a ring ends when its directions are this close, in radians, and ..."""
SETTLED = 0.1
"""... their values differ by this share of their height above the answer."""
FINEST = 1e-12
"""Directions this close are the same."""
EFFORT_PER_AXIS, MOST_EFFORT = 300, 3000
"""The directions that the search of one ring may try, besides the axes."""
MOST_AXES = 50
"""With more, a simplex gets nowhere for that effort, so only the steepest way is tried."""
MOST_PAIRS = 200


class BudgetSpent(Exception):
    """No evaluation is left for another neighbour."""


class Neighbours:
    """Evaluates points near `centre`. Distances are shares of the box's sides."""

    def __init__(self, evaluator: Evaluator, centre: Array, value: float) -> None:
        problem = evaluator.problem
        self._evaluator, self._constraints = evaluator, problem.constraints
        self.box = box = cast(Box, problem.space)
        self.centre, self.value = centre, value
        whole = np.zeros(box.dim, bool) if problem.integers is None else problem.integers
        self.whole, self.real = whole & (box.width > 0), ~whole & (box.width > 0)
        self.tried: list[Array] = []
        self._project = self._constraints and Projection(
            self._constraints.each, box, self.real, inequalities=True
        )

    def rise(self, point: Array) -> float:
        """Above the centre. Forbidden ground is infinitely high, and costs no evaluation."""
        if self._constraints and self._constraints.violation(point):
            return inf
        if self._evaluator.count >= self._evaluator.budget:
            raise BudgetSpent
        points, values = self._evaluator.many(point[None])
        self.tried.append(points[0])
        return values.item() - self.value

    def allowed(self, point: Array) -> Array:
        """The point, moved into the box and onto the constraints that it misses."""
        point = self.box.clip(point)
        if repair := self._evaluator.repair:
            point = repair(point)
        return self._project(point) if self._project else point

    def beyond(self, point: Array, factor: float) -> Array:
        return self.allowed(self.centre + factor * (point - self.centre))

    def whole_steps(self) -> list[Array]:
        """A step of 1 along each whole-number axis, and then along two at once."""
        axes = np.eye(self.box.dim)[self.whole]
        pairs = islice(combinations(axes, 2), MOST_PAIRS // 4)
        steps = [*axes, *-axes]
        steps += [s * a + t * b for a, b in pairs for s, t in product((1, -1), repeat=2)]
        return [self.allowed(x) for step in steps if self.box.contains(x := self.centre + step)]

    def is_open(self, radius: float) -> bool:
        """Whether no wall, repair or rounding can move a point off this ring."""
        if self._project or self._evaluator.repair or not self.real.all():
            return False
        reach = 2 * radius * self.box.width
        inside = self.box.contains(self.centre - reach) and self.box.contains(self.centre + reach)
        return inside and bool((reach > 1e-12 * abs(self.centre)).all())

    def on_ring(self, direction: Array, radius: float) -> Array | None:
        """A point that a wall deflects slides along it. None if the wall stops it."""
        point, sides = self.centre.copy(), self.box.width[self.real]
        point[self.real] += radius * sides * direction
        for _ in range(3):
            point = self.allowed(point)
            distance = float(np.linalg.norm((point - self.centre)[self.real] / sides))
            if distance > 0.99 * radius:
                return point
            if not distance > 1e-6 * radius:
                break
            point = self.centre + (point - self.centre) * radius / distance
        return None


class Ring:
    """The search of one ring. It ends early at a point that is lower by more than `enough`."""

    def __init__(
        self, near: Neighbours, radius: float, enough: float, hint: Array | None = None
    ) -> None:
        self._near, self.radius, self._enough = near, radius, enough
        self._open, self._reach = near.is_open(radius), radius * near.box.width
        count = int(near.real.sum())
        self._left = 2 * count + min(EFFORT_PER_AXIS * count, MOST_EFFORT)
        self.lowest, self.highest = inf, 0.0
        """The least rise above the centre, and the largest finite one."""
        self.point = near.centre
        self.direction = np.zeros(0)
        """Where the rise is least."""
        self._known: dict[bytes, float] = {}
        self._search(np.eye(count), hint)

    def _search(self, axes: Array, hint: Array | None) -> None:
        rises = np.array([[self._rise(way) for way in (axis, -axis)] for axis in axes])
        if hint is not None and len(hint):
            self._rise(hint)
        too_shallow = self.radius < RADIUS and rises.max() <= self._enough
        if len(axes) == 1 or self.lowest == inf or too_shallow:
            return
        if len(axes) > MOST_AXES:
            downhill = np.nan_to_num(rises[:, 1] - rises[:, 0], posinf=0, neginf=0)
            if downhill.any():
                self._rise(_unit(downhill))
            return
        self._descend(axes * np.where(rises[:, :1] <= rises[:, 1:], 1, -1))
        if self.direction is hint:
            self._descend(self._about(hint))
        # A valley or an edge crosses the ring twice, and the other end may be the lower.
        opposite, inwards = -self.direction, (rises < inf) @ np.array([1.0, -1.0])
        for _ in range(3):  # beside an edge, it may lie just beyond
            if self._rise(opposite) == inf and inwards.any():
                opposite = _unit(opposite + 0.3 * _unit(inwards))
        self._descend(self._about(opposite))
        # A simplex can stall on a crease, so it starts afresh for as long as that gains much.
        while len(axes) > 2 and not self._over():
            before = self.lowest
            self._descend(self._about(self.direction))
            if not before - self.lowest > SETTLED * abs(before):
                break

    def is_level(self, rounding: float) -> bool:
        """Whether its lowest point is as high as the centre, as nearly as a search can tell."""
        return abs(self.lowest) <= rounding + 10 * FINEST * self.highest

    def _over(self) -> bool:
        return self.lowest < -self._enough or self._left <= 0

    def _rise(self, direction: Array) -> float:
        if self._over():
            return inf
        self._left -= 1
        point: Array | None
        if self._open:  # the same point as `on_ring` gives, several times sooner
            point = self._near.centre + self._reach * direction
        elif (point := self._near.on_ring(direction, self.radius)) is None:
            return inf
        if (rise := self._known.get(key := point.tobytes())) is None:
            rise = self._known[key] = self._near.rise(point)
        if rise < self.lowest:
            self.lowest, self.point, self.direction = rise, point, direction
        if self.highest < rise < inf:
            self.highest = rise
        return rise

    def _about(self, direction: Array) -> Array:
        """A simplex of directions: this one, and others a little to each side of it."""
        count = len(direction)
        turned = np.random.default_rng(self._left).standard_normal((count, count - 1))
        sideways = np.linalg.qr(np.column_stack([direction, turned]))[0].T[1:]
        return _unit(np.vstack([direction, direction + 0.3 * sideways]))

    def _descend(self, simplex: Array) -> None:
        """Nelder and Mead's search, among directions."""
        rises, calm = np.array([self._rise(direction) for direction in simplex]), 0
        while not self._over():
            order = rises.argsort(kind="stable")
            simplex, rises = simplex.take(order, axis=0), rises[order]
            best, second_worst, worst = rises.item(0), rises.item(-2), rises.item(-1)
            if best == inf or _within(simplex, FINEST):
                return
            # Vertices on either side of a crease can agree by chance, but not for long.
            calm = (
                calm + 1 if worst - best <= SETTLED * abs(best) and _within(simplex, NARROW) else 0
            )
            if calm == len(simplex):
                return
            centroid = _unit(np.add.reduce(simplex[:-1]) / (len(simplex) - 1))
            onwards = centroid - simplex[-1]
            rise = self._rise(new := _unit(centroid + onwards))
            if rise < best:
                further = _unit(centroid + 2 * onwards)
                if (other := self._rise(further)) < rise:
                    new, rise = further, other
            elif not rise < second_worst:
                share, limit = (0.5, rise) if rise < worst else (-0.5, worst)
                new = _unit(centroid + share * onwards)
                if not (rise := self._rise(new)) < limit:
                    simplex[1:] = _unit(simplex[0] + simplex[1:])
                    rises[1:] = [self._rise(direction) for direction in simplex[1:]]
                    continue
            simplex[-1], rises[-1] = new, rise


def _within(simplex: Array, distance: float) -> bool:
    """Whether all its vertices are this close to the first. One coordinate mostly rules it out."""
    if not abs(simplex.item(-1, 0) - simplex.item(0, 0)) < distance:
        return False
    gaps = np.abs(simplex - simplex[0])
    return bool(gaps.item(gaps.argmax()) < distance)


def _unit(vectors: Array) -> Array:
    """One vector, or each row, at length 1. `np.linalg.norm` takes longer than an evaluation."""
    squares = np.add.reduce(vectors * vectors, -1)
    return vectors / (sqrt(squares) if vectors.ndim == 1 else np.sqrt(squares)[:, None])
