"""Cooperative PSO (van den Bergh and Engelbrecht 2004): a swarm for each part of the vector."""

from dataclasses import dataclass

import numpy as np

from stochopt.engine import (
    Array,
    Either,
    Indices,
    Part,
    Scope,
    StepKind,
    marks,
    option,
    population_option,
)
from stochopt.methods.pso.core.options import RuleOptions
from stochopt.methods.pso.core.steps import code, take_off
from stochopt.methods.pso.pso import Swarm, variant


class CooperativeOptions(RuleOptions):
    population: int = population_option(10)
    hybrid: bool = option(
        False, "Hybrid", "A swarm on all axes takes a turn too, and swaps bests with the others."
    )
    parts: int | None = option(
        None,
        "Parts",
        "The swarms among which the axes are shared out; with none, one for each axis.",
        low=1,
        more=True,
    )


@dataclass
class Subswarm:
    """A swarm between its turns, with its own coordinates only."""

    axes: Indices
    x: Array
    v: Array
    p: Array
    f_p: Array
    stale: bool = True
    """Its bests have not been evaluated in the present context."""
    disagreement: float = np.inf


class CooperativeSwarm(Swarm[CooperativeOptions]):
    """Each generation of PSO belongs to one subswarm, which searches only its own axes.

    Its other coordinates are those of the context b, which joins the bests of all subswarms.
    """

    def start(self) -> Part[None]:
        yield from super().start()
        every = np.arange(self.box.dim)
        parts = np.array_split(every, min(self.options.parts or len(every), len(every)))
        x, v = self.points, self.velocities
        self.subswarms = [
            Subswarm(axes, x[:, axes], v[:, axes], x[:, axes], self.f_bests.copy())
            for axes in [*parts, *[every] * self.options.hybrid]
        ]
        self.b, self.f_b = self.points[self.values.argmin()].copy(), self.values.min()

    def before_generation(self) -> Part[None]:
        turn = self.generation % len(self.subswarms)
        sub = self.sub = self.subswarms[turn]
        self.whole = self.options.hybrid and sub is self.subswarms[-1]
        if self.whole:
            k = self.overwrite(sub, self.b)
            sub.f_p[k], sub.stale = self.f_b, False
        # On the other axes x = p = b and v = 0, so the velocity rule moves nothing there.
        self.points[:], self.bests[:], self.velocities[:] = self.b, self.b, 0
        self.points[:, sub.axes], self.velocities[:, sub.axes] = sub.x, sub.v
        self.bests[:, sub.axes], self.f_bests[:] = sub.p, sub.f_p
        if sub.stale:
            self.bests[:], self.f_bests[:] = yield self.bests.copy()
        context = {"b": self.b, "axes": sub.axes, "turn": turn, "_subswarms": self.subswarms}
        yield TURN(**self.state(), **context, whole=self.whole, stale=sub.stale)
        yield from super().before_generation()

    def after_generation(self) -> tuple[()]:
        sub, best = self.sub, self.f_bests.argmin()
        sub.x, sub.v, sub.p = (a[:, sub.axes] for a in (self.points, self.velocities, self.bests))
        sub.f_p, sub.disagreement = self.f_bests.copy(), super().disagreement()
        if self.whole:
            for other in self.subswarms[:-1]:
                self.overwrite(other, self.bests[best])
                other.stale = True
        elif not np.array_equal(self.bests[best], self.b):
            self.b, self.f_b = self.bests[best].copy(), self.f_bests[best]
            for other in self.subswarms:
                other.stale = True
        sub.stale = False
        return ()

    def overwrite(self, sub: Subswarm, point: Array) -> int:
        """A random particle of the first half, but not the subswarm's best, takes over a point."""
        leader = sub.f_p.argmin()
        rows = [k for k in range(max(2, self.size // 2)) if k != leader]
        k = rows[self.dice.index(len(rows))]
        sub.x[k] = sub.p[k] = point[sub.axes]
        return k

    def disagreement(self) -> float:
        return max(sub.disagreement for sub in self.subswarms)


# How the search is shown


def _turn(v: Scope) -> dict[str, object]:
    """Of the swarms that rest, only those that the plane can tell from b are drawn."""
    resting = [np.empty((0, v.dim))]
    for sub in (sub for k, sub in enumerate(v._subswarms) if k != v.turn and sub.axes[0] < 2):
        resting.append(np.tile(v.b, (len(sub.x), 1)))
        resting[-1][:, sub.axes] = sub.x
    along = np.arange(v.dim) == np.arange(min(v.dim, 2))[:, None]
    cross = {"arm_from": np.where(along, v.lower, v.b), "arm_to": np.where(along, v.upper, v.b)}
    again = " Its bests are evaluated again there." * v.stale
    colours = {"group": np.full(len(v.points), v.turn), "resting": np.concatenate(resting)}
    return {**take_off(v), **cross, **colours, "again": again}


TURN = Either(
    "whole",
    *(
        StepKind(
            "chore",
            title,
            sentence,
            marks=(marks.dots("b", "chosen", label="b"),),
            derive=_turn,
            ends_trial=True,
            event="Next swarm",
        )
        for title, sentence in (
            (
                "The turn of swarm {turn:nth}",
                "It moves along axis {axes:nth} only. The other coordinates come from the context "
                "b = {b}, which joins the bests of all the swarms.{again}",
            ),
            (
                "The turn of the whole-vector swarm",
                "It moves along all axes at once. One of its particles takes over the context b, "
                "and afterwards its best is handed to one particle of each other swarm.",
            ),
        )
    ),
)

COOPERATIVE = variant(
    "pso-cooperative",
    "Cooperative PSO",
    CooperativeSwarm,
    CooperativeOptions,
    listing=(CooperativeSwarm, Subswarm),
    scene=(
        marks.line("arm_from", "arm_to", scale=0.5, opacity=0.6, legend="through b", loose=True),
        marks.dots("resting", "past", scale=1.3, legend="resting", loose=True),
    ),
    code=lambda options: code(
        options,
        start="scatter N particles; each swarm takes its own axes  # start",
        chore="put the next swarm into b",
        listen="    g ← the best p of this swarm  # listen",
        stop="b ← its best; until all values agree or the budget is spent  # stop",
    ),
)
