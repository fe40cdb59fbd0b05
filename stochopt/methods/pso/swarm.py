"""Particle swarm optimisation (Kennedy and Eberhart 1995). Start reading at `fly`.

A variant is a subclass of `Swarm` that replaces one of its parts; the loop stays the same.
"""

from collections.abc import Callable, Iterable
from operator import gt
from typing import Any, Generic, TypeVar

import numpy as np

from stochopt.engine import END_OF_GENERATION, Array, Box, Dice, Options, Part, Progress, Search
from stochopt.engine.arrays import Indices
from stochopt.methods.pso.linking import Linked
from stochopt.methods.pso.on_change import Watch
from stochopt.methods.pso.options import PsoOptions, as_plain
from stochopt.methods.pso.swarm_steps import (
    KEEP,
    LIMIT,
    MOVE,
    NEW_LIMIT,
    REMEMBER,
    START,
    STEER,
    SURVEY,
    VERDICT,
    WEIGH,
    whole_move,
)
from stochopt.methods.pso.topology import LINK
from stochopt.methods.pso.walls import AT_WALL, meet_walls
from stochopt.methods.shared.population import spread
from stochopt.methods.shared.velocity import FLY, WEIGHTS, Weights, constricted, remember

Own = TypeVar("Own", bound=Options)


def search(box: Box, dice: Dice, options: PsoOptions) -> Search:
    return fly(Swarm(box, dice, options), all_at_once=options.update == "synchronous")


def fly(swarm: "Swarm[Any]", all_at_once: bool = False) -> Search:
    yield from swarm.start()
    watch = None if swarm.plain.on_change == "none" else Watch(swarm)
    while not swarm.finished:
        if watch:
            yield from watch.respond()
        yield Progress(swarm.disagreement())
        yield from swarm.before_generation()
        swarm.aim()
        yield from move_all(swarm) if all_at_once else move_in_turn(swarm)
        yield from swarm.after_generation()
        swarm.generation += 1
        yield SURVEY()
        yield END_OF_GENERATION
    return swarm.finished


def move_in_turn(swarm: "Swarm[Any]") -> Part[None]:
    """Each particle hears what those before it have found."""
    points, velocities, values = swarm.points, swarm.velocities, swarm.values
    box, wall, bests, f_bests, limits = swarm.box, swarm.plain.wall, swarm.bests, swarm.f_bests, []
    if swarm.vmax is not None:
        vmin, vmax, limits = -swarm.vmax, swarm.vmax, swarm.vmax.tolist()
    own_rule, planned = swarm.own_rule, whole_move(swarm.steer_step, swarm.move_step)
    for i in range(len(points)):
        rule = own_rule and own_rule(i)
        if not rule and (not swarm.news or swarm.foresees(i)):
            yield planned(i=i, _row_of=swarm.moves)
            y = swarm.moves["y"][i]
        else:
            v = yield from rule or swarm.steer(i)
            if limits and any(map(gt, map(abs, v.tolist()), limits)):
                yield LIMIT(wanted=v)
                v = np.minimum(np.maximum(v, vmin), vmax)
            velocities[i], y = v, points[i] + v
            yield swarm.move_step(v=v, y=y)
        if swarm.after_move:
            y = yield from swarm.after_move(i, y)
        if wall != "mirror" and not box.contains(outside := y):
            y, velocities[i] = meet_walls(wall, box, outside, velocities[i])
            yield AT_WALL[wall](hits=True, outside=outside, inside=y, v=velocities[i])

        y, value = yield y  # the driver mirrors it if need be, which leaves v as it is
        points[i] = y
        values[i] = value = swarm.score(y, value)
        if not value < f_bests.item(i):
            yield KEEP(f_landed=value)
            continue
        if not (swarm.divert and (yield from swarm.divert(i, y, value))):
            bests[i], f_bests[i] = y, value
            yield REMEMBER(f_landed=value)
        if value <= swarm.f_news:
            swarm.news = True


def move_all(swarm: "Swarm[Any]") -> Part[None]:
    """The same moves with a row per particle, for when none hears of another's until all land."""
    x, p, f_p = swarm.points, swarm.bests, swarm.f_bests
    if swarm.plain.topology == "global":
        guides = swarm.one_guide()
    else:
        guides = np.array([heard[f_p[heard].argmin()] for heard in swarm.neighbours])
    moves = swarm.plan(guides)
    yield MOVE.each(**moves)
    swarm.velocities[:], y = moves["v"], moves["y"]
    if (wall := swarm.plain.wall) != "mirror":
        outside = y
        y, swarm.velocities[:] = meet_walls(wall, swarm.box, outside, moves["v"])
        hits = (y != outside).any(axis=1)
        yield AT_WALL[wall].each(hits=hits, outside=outside, inside=y, v=swarm.velocities)

    x[:], swarm.values[:] = yield y
    yield VERDICT.each(improves=remember(x, swarm.values, p, f_p), f_landed=swarm.values)


class Swarm(Linked, Generic[Own]):
    """The particles, a row for each, and the parts of the plain method."""

    def __init__(self, box: Box, dice: Dice, options: Own) -> None:
        self.box, self.dice, self.options, self.plain = box, dice, options, as_plain(options)
        self.size = n = self.plain.population
        self.points, self.velocities, self.bests = (np.empty((n, box.dim)) for _ in range(3))
        self.values, self.f_bests = np.empty(n), np.empty(n)
        self.vmax = None if self.plain.vmax is None else self.plain.vmax * box.width
        self.generation = 0
        self.horizon = self.plain.horizon or max(box.budget // n, 1)
        self.wire()
        self.news, self.f_news = True, np.inf
        """Whether a guide may have changed since the plan, and the worst value that could do so."""
        self.finished: str | None = None
        self.prepare()

    def start(self) -> Part[None]:
        yield from self.scatter(self.box.first_population(self.dice, self.size))
        self.finish_wiring()
        yield START(**self.state(), **self.wiring(), limit=self.vmax)
        if self.plain.topology in LINK:
            yield LINK[self.plain.topology]()

    def scatter(self, points: Array) -> Part[None]:
        """Put the particles on these points, with random velocities and no other memory."""
        self.points[:], values = yield points
        self.values[:] = [*map(self.score, self.points, values.tolist())]
        self.velocities[:] = self.first_velocities(len(points))
        self.bests[:], self.f_bests[:] = self.points, self.values

    def first_velocities(self, count: int) -> Array:
        return self.box.width / 6 * self.dice.rng.uniform(-1, 1, (count, self.box.dim))

    def aim(self) -> None:
        """No other particle's move can change these parts, so they are found for all at once."""
        self.inertia = self.weights.w * self.velocities
        self.cognitive = self.r1 * (self.bests - self.points)
        self.own = self.inertia + self.cognitive
        self.moves: dict[str, Any] = {}
        self.news = True

    def plan(self, guides: Indices) -> dict[str, Any]:
        """Where each particle would fly if it followed its guide as that stands, and why."""
        g = self.told.take(guides, axis=0)
        social = self.r2 * (g - self.points)
        v = self.steered = self.own + social
        self.pulls = {
            "guide": guides,
            "g": g,
            "f_guide": self.f_told[guides],
            "carried": self.inertia,
            "cognitive": self.cognitive,
            "social": social,
        }
        limit: dict[str, Any] = {"too_fast": [False] * len(v)}
        if self.vmax is not None:
            limit = {"too_fast": (abs(v) > self.vmax).any(axis=1), "wanted": v}
            v = np.minimum(np.maximum(v, -self.vmax), self.vmax)
        return {**self.pulls, **limit, "v": v, "y": self.points + v}

    def foresees(self, i: int) -> bool:
        """Whether `moves` has the move of particle i. If the guide of all changes, so do they."""
        if not self.news:
            return True
        if self.moves and not self.united:
            guide, then, f_then = self.guide(i), self.moves["guide"], self.moves["f_guide"]
            return bool(guide == then.item(i) and self.f_told.item(guide) == f_then.item(i))
        guides = self.one_guide() if self.united else np.array([*map(self.guide, range(self.size))])
        self.moves, self.news = self.plan(guides), False
        self.velocities[i:] = self.moves["v"][i:]
        self.f_news = (f_guides := self.moves["f_guide"]).item(f_guides.argmax())
        return True

    def one_guide(self) -> Indices:
        """The owner of the best personal best of all, once for each particle."""
        guides: Indices = self.f_told.argmin(0, keepdims=True).repeat(self.size)
        return guides

    def guide(self, i: int) -> int:
        """The owner of the best personal best that particle i hears."""
        heard, f_told = self.neighbours[i], self.f_told
        if len(heard) == self.size:
            return int(f_told.argmin())
        return heard.item(f_told[heard].argmin())

    def place(self, i: int, point: Array, value: float) -> bool:
        """Put a particle on a point that a variant has evaluated. True if that is its new best."""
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

    def state(self) -> dict[str, Array]:
        names = ("points", "velocities", "values", "bests", "f_bests")
        return {name: getattr(self, name) for name in names}

    def improved(self) -> bool:
        """Whether this generation has found a new best for the swarm."""
        return bool(self.f_bests.min() < self.f_record)

    # The parts that a variant can replace

    def prepare(self) -> None:
        """Set up whatever else the swarm has to remember."""

    def before_generation(self) -> Part[None]:
        self.f_record = self.f_bests[self.f_bests.argmin()]
        yield from self.rewire()
        if self.plain.intervals:
            share = np.ptp(self.points, axis=0) / self.plain.intervals
            self.vmax = np.minimum(share, (self.plain.vmax or np.inf) * self.box.width)
            yield NEW_LIMIT(limit=self.vmax)
        self.weights = yield from self.weigh()
        yield WEIGHTS(keeps=self.weights.w, to_p=self.weights.c1, to_g=self.weights.c2)
        self.r1, self.r2 = self.weights.draw(self.dice, self.size, self.box.dim)
        # What the particles hear: the bests themselves, or how they stand at this moment.
        self.told, self.f_told = self.bests, self.f_bests
        if self.plain.update == "synchronous":
            self.told, self.f_told = self.bests.copy(), self.f_bests.copy()

    def weigh(self) -> Part[Weights]:
        plain = self.plain
        if plain.rule == "constriction":
            return constricted(plain.c1, plain.c2, plain.kappa)
        w = plain.inertia
        if plain.schedule != "constant":
            w = falling(self.elapsed) if plain.schedule == "falling" else self.dice.uniform(0.5, 1)
            yield WEIGH[plain.schedule](w=w, T=self.horizon)
        return Weights(w, plain.c1, plain.c2)

    def velocity(self, i: int) -> Part[Array]:
        """The plain velocity, for a variant to build on. It comes from the plan if that holds."""
        if not self.foresees(i):
            return (yield from self.steer(i))
        yield self.steer_step(i=i, _row_of=self.pulls)
        return self.steered[i]

    def steer(self, i: int) -> Part[Array]:
        """w v + c₁ r₁ (p − x) + c₂ r₂ (g − x)"""
        g = self.told[guide := self.guide(i)]
        social = self.r2[i] * (g - self.points[i])
        yield self.steer_step(
            i=i,
            guide=guide,
            g=g,
            f_guide=self.f_told.item(guide),
            carried=self.inertia[i],
            cognitive=self.cognitive[i],
            social=social,
        )
        return self.own[i] + social

    steer_step: Any = STEER
    """Shows the parts of that velocity."""

    move_step: Any = FLY
    """Shows the move by v to y."""

    own_rule: Callable[..., Part[Array] | None] | None = None
    """Takes i, and gives the part that finds its velocity, or None if it goes by the plain rule."""

    after_move: Callable[..., Part[Array]] | None = None
    """Takes i and y, and gives the point at which the particle really lands."""

    divert: Callable[..., Part[bool]] | None = None
    """Takes i, a point y that beats its p, and y's value. True if y is not to become its p."""

    def disagreement(self) -> float:
        """What has to be within `tol` for the run to stop."""
        return spread(self.values)

    def score(self, y: Array, value: float) -> float:
        """The value by which the swarm judges a point."""
        return value

    def after_generation(self) -> Iterable[Any]:
        return ()


def falling(elapsed: float) -> float:
    """Shi and Eberhart's inertia, from 0.9 down to 0.4."""
    return 0.9 - 0.5 * elapsed
