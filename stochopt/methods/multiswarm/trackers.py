"""One swarm explores, and leaves a small swarm, a tracker, wherever it finds a peak."""

from typing import Any

import numpy as np

from stochopt.engine import Array, Box, Dice, Indices, Part, Scope, StepKind, marks
from stochopt.engine.showing.marks import Mark
from stochopt.engine.showing.steps import BEST
from stochopt.methods.multiswarm.between import sleepers
from stochopt.methods.multiswarm.rules import excluded
from stochopt.methods.multiswarm.swarms import (
    ALL,
    ATTRACTORS,
    CLOSE_UP,
    PARTICLES,
    TERRITORIES,
    UPDATE,
    Swarms,
    around,
    evaluated,
    survey,
)
from stochopt.methods.multiswarm.within import FLY

MOST_TRACKERS = 300
"""Exclusion compares every pair, and a rugged landscape has room for thousands."""
_STATE = ("x", "v", "p", "fx", "fp", "names", "asleep")


class Trackers(Swarms):
    """The rows are the trackers, of which there are none at first."""

    def __init__(self, box: Box, dice: Dice, explorers: int, size: int, radius: float) -> None:
        self.explorer = Swarms(box, dice, 1, explorers)
        super().__init__(box, dice, 1, size)
        self.radius, self.founded = radius, 0
        self.asleep = np.zeros(1, dtype=bool)
        self.drop([0])

    def best(self) -> tuple[Array, float]:
        return super().best() if len(self) else self.explorer.best()

    def found(self, x: Array, v: Array, values: Array) -> None:
        """Add a tracker, whose particles remember where they stand."""
        if len(self) == MOST_TRACKERS:
            self.drop([int(self.fg.argmax())])
        for name, new in zip(_STATE, (x, v, x, values, values, self.founded, False), strict=True):
            setattr(self, name, np.concatenate([getattr(self, name), [new]]))
        self.founded += 1
        self.find_attractors()

    def drop(self, rows: list[int]) -> None:
        for name in _STATE:
            setattr(self, name, np.delete(getattr(self, name), rows, axis=0))
        self.find_attractors()

    def distances(self, points: Array) -> Array:
        """From each point to each attractor, in per cent of the box."""
        offsets = (points[:, None] - self.g) / self.percent
        return np.sqrt(np.einsum("psd,psd->ps", offsets, offsets))

    def offsets(self, radius: float, *shape: int) -> Array:
        """Random vectors, no longer than the radius along any axis."""
        return self.dice.rng.uniform(-radius, radius, (*shape, self.box.dim)) * self.percent

    def shown(self) -> dict[str, Any]:
        explorer = self.explorer
        own = {"explorers": explorer.x[0], "lead": explorer.g[0], "f_lead": explorer.fg[0]}
        return super().shown() | own | {"asleep": self.asleep}


def start(trackers: Trackers, name: str) -> Part[None]:
    yield from trackers.explorer.evaluate()
    territory = trackers.radius * trackers.percent
    yield START(**trackers.shown(), explorer=name, territory=territory, exclusion=True)


def explore(trackers: Trackers) -> Part[None]:
    """A step of plain PSO."""
    explorer = trackers.explorer
    explorer.fly(explorer.velocities(ALL))
    yield from explorer.evaluate()
    yield EXPLORE(**trackers.shown())


def restart_explorers(trackers: Trackers, particles: Indices) -> Part[None]:
    """These particles of the explorer start again, at rest, anywhere in the box."""
    explorer, rows = trackers.explorer, (0, particles)
    explorer.x[rows], explorer.fx[rows] = yield trackers.box.sample(trackers.dice, len(particles))
    explorer.p[rows], explorer.fp[rows], explorer.v[rows] = explorer.x[rows], explorer.fx[rows], 0
    explorer.find_attractors()
    yield RESTART(**trackers.shown(), sent=particles)


def track(trackers: Trackers) -> Part[None]:
    """The trackers that are awake fly. Of two that are close, the worse is then dropped."""
    awake = (~trackers.asleep).nonzero()[0]
    if not len(awake):
        return
    rows = ALL if len(awake) == len(trackers) else awake
    trackers.fly(trackers.velocities(rows), rows)
    yield FLY(points=trackers.x, flying=len(awake))
    improved = yield from trackers.evaluate(rows)
    yield UPDATE(**trackers.shown(), improved_rows=improved)
    if losers := (yield from excluded(trackers, trackers.radius)):
        trackers.drop(losers)
        yield DROP(**trackers.shown())


def regroup(trackers: Trackers, radius: float) -> Part[None]:
    """After a change, refresh the explorer's memories, and redraw each tracker around its g."""
    yield from trackers.explorer.refresh()
    if not len(trackers):
        yield REFRESH(**trackers.shown())
        return
    offsets, trackers.v = trackers.offsets(radius, 2, *trackers.fx.shape)
    offsets[:, 0] = 0
    trackers.x, trackers.fx = yield from evaluated(trackers.box.clip(trackers.g[:, None] + offsets))
    trackers.p, trackers.fp = trackers.x.copy(), trackers.fx.copy()
    trackers.asleep.fill(False)
    trackers.find_attractors()
    yield REGROUP(**trackers.shown())


# How they are shown


def scene(explorer: str, *more: Mark) -> tuple[Mark, ...]:
    return (
        TERRITORIES,
        PARTICLES,
        ATTRACTORS,
        marks.dots("explorers", "helper", scale=1.3, legend=explorer),
        marks.dots("lead", "target", scale=0.7, legend=f"{explorer}'s best"),
        *more,
        BEST,
    )


def surveyed(v: Scope) -> dict[str, object]:
    return sleepers(v) | survey(v)


_LEAD = marks.dots("lead", "chosen", label="{f_lead:value}")
START = StepKind(
    "start",
    "The {explorer} starts alone",
    "The particles of the {explorer} are scattered and evaluated. This swarm only explores. "
    "It will leave smaller swarms behind, to climb the peaks and follow them.",
    derive=surveyed,
    ends_trial=True,
)
EXPLORE = StepKind(
    "explore",
    "The {explorer} flies",
    "It takes a step of plain PSO, and is evaluated. Its best point has {f_lead:value}.",
    marks=(marks.arrow("explored", "explorers", "past", legend="flight"), _LEAD),
    derive=lambda v: {"explored": v.before["explorers"]},
    ends_trial=True,
)
RESTART = StepKind(
    "away",
    "A fresh start",
    "Particles of the {explorer}, {sent_count} in all, forget everything. "
    "They start again anywhere in the box.",
    marks=(marks.dots("explorers[sent]", "chosen", legend="fresh start"),),
    derive=lambda v: {"sent_count": len(v.sent), **surveyed(v)},
    ends_trial=True,
)
DROP = StepKind(
    "exclude",
    "One swarm to a peak",
    "A swarm that loses an exclusion is dropped, as the {explorer} does all the exploring. "
    "That leaves {swarm_count}.",
    derive=surveyed,
    ends_trial=True,
)
REFRESH = StepKind(
    "refresh",
    "Refresh the memories",
    "The {explorer}'s memories are evaluated again. The best now has {f_lead:value}.",
    marks=(_LEAD,),
    derive=surveyed,
    ends_trial=True,
)


def _regrouped(v: Scope) -> dict[str, object]:
    return surveyed(v) | around(v, v.points[v.strengths.argmin()])


REGROUP = StepKind(
    "refresh",
    "Scatter",
    "The {explorer}'s memories are evaluated again. Each other swarm is drawn anew within "
    "{scatter_radius}% of the box of its attractor. The best is now swarm {names[top]:nth}.",
    marks=(marks.dots("attractors[top]", "chosen", label="{strengths[top]:value}"), CLOSE_UP),
    derive=_regrouped,
    ends_trial=True,
    event="Scattering",
)
NEWBORN = marks.dots("points[newest]", "chosen", group="names[newest]", legend="new swarm")
