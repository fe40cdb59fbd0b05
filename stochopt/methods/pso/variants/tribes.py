"""TRIBES (Clerc 2003): a swarm with no weights, which finds its own size and topology."""

from dataclasses import replace
from math import dist, hypot
from typing import Any

import numpy as np

from stochopt.engine import Array, Ask, Box, Dice, Options, Part, Scope, Search, StepKind, marks
from stochopt.engine.arrays import Mask
from stochopt.methods.pso.core.options import PsoOptions, borrowed
from stochopt.methods.pso.core.steps import LISTEN, START, code, jump_step, swarm_method
from stochopt.methods.pso.variants.turnover import SIZE_CHART, ResizableSwarm
from stochopt.methods.shared.walls import Wall


class TribesOptions(Options):
    wall: Wall = borrowed("wall")


class TribesSwarm(ResizableSwarm[PsoOptions]):
    """A jump between random points near p and g replaces the velocity rule. Tribes that
    improve lose a particle, and each of the others adds one to a new tribe.
    """

    def start(self) -> Part[None]:
        self.tribe, self.due, self.move_step = np.zeros(1, dtype=int), 1, MOVE
        yield from self.scatter(self.box.first_population(self.dice, 1))
        yield ALONE(**self.state(), **self.network.shown(), _groups=self.tribe, population=1)

    def members(self) -> list[Any]:
        """The members of each tribe, from the best memory to the worst."""
        ranking = self.f_bests.argsort(kind="stable")
        return [ranking[self.tribe[ranking] == tribe] for tribe in np.unique(self.tribe)]

    def link(self) -> None:
        """A particle hears its tribe, and a tribe's best also hears the other tribes' bests."""
        tribes = self.members()
        heard = {i: members for members in tribes for i in members.tolist()}
        chiefs = [members.item(0) for members in tribes]
        heard |= {chief: np.array(sorted({*heard[chief].tolist(), *chiefs})) for chief in chiefs}
        self.network.neighbours = [heard[i] for i in range(self.size)]

    def before_generation(self) -> Part[None]:
        self.f_before, self.f_known = self.f_bests.copy(), self.f_bests
        yield from ()

    def velocity(self, i: int) -> Part[Array]:
        p, g = self.bests[i], self.bests[guide := self.guide(i)]
        heard = self.network.neighbours[i].tolist()
        others = [guide] if guide != i else [k for k in heard if k != i]
        gaps = [dist(p.tolist(), self.bests[k].tolist()) for k in others]
        radius = min(gaps) if gaps else hypot(*self.box.width) / 4
        a, b = np.array([p, g]) + radius * in_ball(self.dice, 2, self.box.dim)
        yield HEAR(
            i=i, guide=guide, g=g, f_guide=self.f_bests[guide], _links=self.network.neighbours
        )
        yield BALLS(radius=radius, a=a, b=b)
        return a / 3 + 2 * b / 3 - self.points[i]

    def after_generation(self) -> Part[None]:
        improved = self.f_bests < self.f_before
        if self.generation + 1 >= self.due:
            yield from self.adapt(improved)
        elif improved.any():
            self.link()

    def adapt(self, improved: Mask) -> Part[None]:
        tribes = self.members()
        good = [each for each in tribes if improved[each].sum() > len(each) * self.dice.random()]
        leaving = [each[-1] for each in good if each[-1] != self.f_bests.argmin()]
        births = len(tribes) - len(good)
        thriving = np.concatenate([np.empty(0, dtype=int), *good])
        yield JUDGE(thriving=thriving, good=len(good), bad=births)
        staying = yield from self.turn_over(leaving, births)
        unused = min(set(range(len(tribes) + 1)) - set(self.tribe.tolist()))
        self.tribe = np.append(self.tribe[staying], np.full(births, unused))
        sizes = np.unique(self.tribe, return_counts=True)[1]
        links = int(sizes @ sizes) + len(sizes) * (len(sizes) - 1)
        self.due = self.generation + 1 + (links + 1) // 2
        self.link()
        yield self.turnover_step(staying, len(leaving), _groups=self.tribe)


def in_ball(dice: Dice, count: int, dim: int) -> Array:
    """Uniform points of the unit ball."""
    z = dice.rng.standard_normal((count, dim))
    return z / np.linalg.norm(z, axis=1, keepdims=True) * dice.rng.random((count, 1)) ** (1 / dim)


def search(box: Box, dice: Dice, options: TribesOptions) -> Search:
    plain = PsoOptions.model_construct(population=1, wall=options.wall)
    return TribesSwarm(box, dice, plain).fly()


# How the search is shown

ALONE = replace(
    START,
    title="A tribe of one",
    sentence="The swarm starts as one random particle, with f = {values[fittest]:value}. "
    "It has no velocity and no weights, and will grow as it needs.",
    marks=(),
)


def _hear(v: Scope) -> Any:
    v.neighbours = v._links  # they change whenever a tribe gets a new best
    return LISTEN.derive and LISTEN.derive(v)


HEAR = replace(LISTEN, derive=_hear)
BALLS = StepKind(
    "balls",
    "A point in each ball",
    "Round p and g go balls of radius {radius}, {reach}. The points a and b are drawn from them.",
    keep=(
        marks.circle("p", "radius", "second", scale=0.3, fill=0.1, legend="round p"),
        marks.circle("g", "radius", "third", scale=0.3, fill=0.1, legend="round g"),
        marks.dots("a", "second", label="a"),
        marks.dots("b", "third", label="b"),
    ),
    derive=lambda v: {
        "reach": "the distance between them"
        if v.guide != v.i
        else ("the distance to the nearest other best" if v.voices > 1 else "as it hears no other")
    },
)
MOVE = jump_step(
    "It jumps to y = ⅓ a + ⅔ b = {y}, nearer to the point that came from its guide.",
    marks.line("a", "b", dash=True, scale=0.5),
    ask=Ask("Where is y = ⅓ a + ⅔ b?", point="y"),
)
JUDGE = StepKind(
    "judge",
    "The tribes are judged",
    "The more of its members have just improved, the likelier a tribe is good. Good: {good}; each "
    "drops its worst, unless that is the leader. Bad: {bad}; each adds a particle to a new tribe.",
    marks=(marks.dots("points[thriving]", "chosen", legend="in a good tribe"),),
    derive=lambda v: {"flying": False, "focus": np.arange(len(v.points))},
    event="Adaptation",
)

TRIBES = swarm_method(
    "pso-tribes",
    "TRIBES",
    search,
    TribesOptions,
    code=lambda options: code(
        options,
        start="one tribe of one particle x;  p ← x  # start",
        listen="    g ← the best p of its tribe; for that one, of all tribes  # listen",
        inertia="",
        cognitive="    a, b ← random points within ‖p − g‖ of p and of g  # balls",
        social="",
        fly="    y ← ⅓ a + ⅔ b  # fly",
        after_generation="then, if due: judge each tribe by its improvements  # judge\n"
        "    good ones shrink; bad ones found a new tribe  # turnover",
        stop="until the budget is spent  # stop",
    ),
    listing=(TribesSwarm, in_ball, ResizableSwarm.turn_over),
    chart=SIZE_CHART,
    converged=None,
)
