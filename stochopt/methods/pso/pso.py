"""Particle swarm optimisation (Kennedy and Eberhart 1995). Start reading at `Swarm.fly`.

A variant is a subclass of `Swarm` that replaces some of its methods.
"""

from collections.abc import Iterable
from functools import wraps
from typing import Any, Generic, TypeVar

import numpy as np

from stochopt.engine import (
    END_OF_GENERATION,
    Array,
    Box,
    Dice,
    Method,
    Options,
    Part,
    Progress,
    Search,
)
from stochopt.engine.showing.steps import Step
from stochopt.methods.pso.core.on_change import ChangeResponse
from stochopt.methods.pso.core.options import PsoOptions, as_plain
from stochopt.methods.pso.core.steps import (
    KEEP,
    LIMIT,
    LIMIT_SOME,
    LISTEN,
    NEW_LIMIT,
    REMEMBER,
    START,
    STEER,
    SURVEY,
    VERDICT,
    WEIGH,
    swarm_method,
)
from stochopt.methods.pso.core.topology import LINK, Network
from stochopt.methods.shared.population import spread
from stochopt.methods.shared.velocity import (
    FLY,
    THREE_PARTS,
    WEIGHTS,
    Weights,
    constricted,
    remember,
)
from stochopt.methods.shared.walls import AT_WALL, meet_walls

AnyOptions = TypeVar("AnyOptions", bound=Options)
ALL = slice(None)


class Swarm(Generic[AnyOptions]):
    """Row i holds particle i: its position x, its velocity v and its personal best p."""

    move_step: Any = FLY
    """Shows the move by v to y."""

    def __init__(self, box: Box, dice: Dice, options: AnyOptions) -> None:
        self.box, self.dice, self.options, self.plain = box, dice, options, as_plain(options)
        self.size = n = self.plain.population
        self.points, self.velocities, self.bests = (np.empty((n, box.dim)) for _ in range(3))
        self.values, self.f_bests = np.empty(n), np.empty(n)
        self.vmax = None if self.plain.vmax is None else self.plain.vmax * box.width
        self.generation = 0
        self.horizon = self.plain.horizon or max(box.budget // n, 1)
        self.network = Network(self.plain, box, dice)
        self.finished: str | None = None
        self.prepare()

    def fly(self) -> Search:
        """The loop. Particle i has a position x, a velocity v and a personal best p."""
        yield from self.start()  # it calls `scatter`
        changes = None if self.plain.on_change == "none" else ChangeResponse(self)
        while not self.finished:
            if changes:
                yield from changes.respond()
            # The run ends when the particles agree.
            yield Progress(self.disagreement(), points=self.points, values=self.values)
            yield from self.before_generation()
            yield from self.move()
            yield from self.after_generation()  # only variants do something here
            self.generation += 1
            yield SURVEY()
            yield END_OF_GENERATION
        return self.finished

    def move(self) -> Part[None]:
        """One particle after another, so each can follow a best that has just been found."""
        for i in range(self.size):
            v = yield from self.velocity(i)
            if self.vmax is not None and np.count_nonzero(abs(v) > self.vmax):
                yield LIMIT(wanted=v)
                v = v.clip(-self.vmax, self.vmax)
            self.velocities[i], y = v, self.points[i] + v
            yield self.move_step(v=v, y=y)
            yield from self.land(i, y)

    def velocity(self, i: int) -> Part[Array]:
        """v ← w v + c₁ r₁ (p − x) + c₂ r₂ (g − x), with r₁ and r₂ random for each coordinate."""
        x, v, p, k = self.points[i], self.velocities[i], self.bests[i], self.guide(i)
        g, f_g = self.known[k], self.f_known[k]
        inertia = self.weights.w * v
        cognitive = self.c1_r1[i] * (p - x)
        social = self.c2_r2[i] * (g - x)
        yield STEER(
            i=i, guide=k, g=g, f_guide=f_g, carried=inertia, cognitive=cognitive, social=social
        )
        return inertia + cognitive + social

    def guide(self, i: int) -> int:
        """Among the neighbours of particle i, the one with the best p. That p is its g."""
        neighbours = self.network.neighbours[i]
        if len(neighbours) == self.size:
            return int(self.f_known.argmin())
        return neighbours.item(self.f_known[neighbours].argmin())

    def land(self, i: int, y: Array) -> Part[None]:
        """Evaluate y. If it is outside the box, by default it is mirrored and v turns inwards."""
        wall, outside, v = self.plain.wall, y, self.velocities[i]
        if (y := meet_walls(wall, self.box, y, v)) is not outside:
            yield AT_WALL[wall](hits=True, outside=outside, inside=y)
        y, value = yield y  # with wall=mirror, y may come back mirrored, and v stays as it is
        yield self.remember(i, y, value)

    def remember(self, i: int, y: Array, value: float) -> Step:
        """The particle always moves to y. Its personal best follows only if y is better."""
        self.points[i], self.values[i] = y, value
        if value < self.f_bests[i]:
            self.bests[i], self.f_bests[i] = y, value
            return REMEMBER(f_landed=value)
        return KEEP(f_landed=value)

    def start(self) -> Part[None]:
        yield from self.scatter(self.box.first_population(self.dice, self.size))
        self.network.start(self.points)
        yield START(**self.state(), **self.network.shown(), limit=self.vmax)
        if self.plain.topology in LINK:
            yield LINK[self.plain.topology]()

    def scatter(self, points: Array, rows: Any = ALL) -> Part[None]:
        """Put particles on random points, with random velocities and p = x."""
        self.points[rows], self.values[rows] = yield points
        self.velocities[rows] = self.first_velocities(len(points))
        self.bests[rows], self.f_bests[rows] = self.points[rows], self.values[rows]

    def first_velocities(self, count: int) -> Array:
        return self.box.width / 6 * self.dice.rng.uniform(-1, 1, (count, self.box.dim))

    def before_generation(self) -> Part[None]:
        """Set this generation's neighbours, speed limit, weights and random factors."""
        self.f_record = self.f_bests[self.f_bests.argmin()]
        yield from self.network.rewire(self.generation, self.elapsed, self.points, self.f_bests)
        if self.plain.intervals:
            share = np.ptp(self.points, axis=0) / self.plain.intervals
            self.vmax = np.minimum(share, (self.plain.vmax or np.inf) * self.box.width)
            yield NEW_LIMIT(limit=self.vmax)
        w, c1, c2 = self.weights = yield from self.choose_weights()
        r1, r2 = self.dice.rng.random((2, self.size, self.box.dim))
        self.c1_r1, self.c2_r2 = c1 * r1, c2 * r2
        # The personal bests as the neighbours know them: always up to date, or as they are now.
        self.known, self.f_known = self.bests, self.f_bests
        if self.plain.update == "synchronous":
            self.known, self.f_known = self.bests.copy(), self.f_bests.copy()
        yield WEIGHTS(keeps=w, to_p=c1, to_g=c2)

    def choose_weights(self) -> Part[Weights]:
        plain = self.plain
        if plain.rule == "constriction":
            return constricted(plain.c1, plain.c2, plain.kappa)
        w = plain.inertia
        if plain.schedule != "constant":
            w = falling(self.elapsed) if plain.schedule == "falling" else self.dice.uniform(0.5, 1)
            yield WEIGH[plain.schedule](w=w, T=self.horizon)
        return Weights(w, plain.c1, plain.c2)

    def disagreement(self) -> float:
        """What has to be within `tol` for the run to stop."""
        return spread(self.values)

    def prepare(self) -> None:
        """A variant sets up its own state here."""

    def after_generation(self) -> Iterable[Any]:
        return ()

    # What the variants build with

    @property
    def elapsed(self) -> float:
        """t / T, the clock of every schedule. It stops at 1."""
        return min(self.generation / self.horizon, 1)

    def improved(self) -> bool:
        """Whether this generation has found a new best for the swarm."""
        return bool(self.f_bests.min() < self.f_record)

    def place(self, i: int, point: Array, value: float) -> bool:
        """Put a particle on a point that is already evaluated. True if that is its new best."""
        self.points[i], self.values[i] = point, value
        improved = bool(value < self.f_bests[i])
        if improved:
            self.bests[i], self.f_bests[i] = point, value
        return improved

    def renew(self, rows: Any, points: Array, values: Any, velocities: Array) -> None:
        """Put new particles, which remember nothing else, in these rows."""
        self.points[rows] = self.bests[rows] = points
        self.values[rows] = self.f_bests[rows] = values
        self.velocities[rows] = velocities

    def land_all(self, y: Array) -> Part[None]:
        """Bring every row of y into the box and evaluate it. Then x ← y, and p ← y if better."""
        wall, outside = self.plain.wall, y
        if (y := meet_walls(wall, self.box, y, self.velocities)) is not outside:
            hits = (y != outside).any(axis=1)
            yield AT_WALL[wall].each(hits=hits, outside=outside, inside=y)
        self.points[:], self.values[:] = yield y
        improves = remember(self.points, self.values, self.bests, self.f_bests)
        yield VERDICT.each(improves=improves, f_landed=self.values)

    def state(self) -> dict[str, Array]:
        names = ("points", "velocities", "values", "bests", "f_bests")
        return {name: getattr(self, name) for name in names}


class SynchronousSwarm(Swarm[PsoOptions]):
    def move(self) -> Part[None]:
        """No particle hears of a new best until all have moved, so each line treats all at once."""
        if self.plain.topology == "global":
            k = self.f_bests.argmin(0, keepdims=True).repeat(self.size)
        else:
            k = np.array([each[self.f_bests[each].argmin()] for each in self.network.neighbours])
        x, v, p, g = self.points, self.velocities, self.bests, self.bests.take(k, axis=0)
        yield LISTEN.each(guide=k, g=g, f_guide=self.f_bests[k])
        inertia = self.weights.w * v
        cognitive = self.c1_r1 * (p - x)
        social = self.c2_r2 * (g - x)
        yield THREE_PARTS.each(carried=inertia, cognitive=cognitive, social=social)
        v = inertia + cognitive + social
        if self.vmax is not None:
            yield LIMIT_SOME.each(too_fast=(abs(v) > self.vmax).any(axis=1), wanted=v)
            v = v.clip(-self.vmax, self.vmax)
        self.velocities[:], y = v, x + v
        yield FLY.each(v=v, y=y)
        yield from self.land_all(y)


def falling(elapsed: float) -> float:
    """Shi and Eberhart's inertia, from 0.9 down to 0.4."""
    return 0.9 - 0.5 * elapsed


def search(box: Box, dice: Dice, options: PsoOptions) -> Search:
    kind = SynchronousSwarm if options.update == "synchronous" else Swarm
    return kind(box, dice, options).fly()


def _listing(options: PsoOptions) -> tuple[Any, ...]:
    move: tuple[Any, ...] = (Swarm.move, Swarm.velocity, Swarm.guide, Swarm.land, Swarm.remember)
    if options.update == "synchronous":
        move = (SynchronousSwarm.move, Swarm.land_all)
    weights = constricted if options.rule == "constriction" else Swarm.choose_weights
    start = (Swarm.scatter, Swarm.first_velocities)
    return (Swarm.fly, *move, *start, Swarm.before_generation, weights)


def variant(
    id: str, name: str, kind: type[Swarm[Any]], options: type[Options], **differences: Any
) -> Method:
    """The method that flies a subclass of `Swarm`. By default its listing is that subclass."""

    @wraps(kind, updated=())  # so that the Source tab finds the subclass's file
    def search(box: Box, dice: Dice, options: Options) -> Search:
        return kind(box, dice, options).fly()

    differences.setdefault("listing", (kind,))
    return swarm_method(id, name, search, options, **differences)


PSO = swarm_method("pso", "Particle swarm", search, PsoOptions, listing=_listing)
